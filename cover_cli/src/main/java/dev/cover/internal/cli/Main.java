package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.text.Numbers;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs one command, and turns every failure into a message and an exit status. */
@Command(
    name = "cover",
    description =
        "Plans a robot arm's motion by lookup, among obstacles that move in known regions.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "  node      Runs the ROS 2 node: cover node --ros-args -p roadmap:=FILE",
      "  doctor    Checks a live cell against a roadmap, and moves nothing.",
      "  demo      Builds a roadmap and runs it on a simulated arm.",
      "  exec      Runs a command with ROS 2, rclpy and cover_msgs in its environment.",
      "  test      Runs the format and lint checks, and every test.",
      "",
      "Every command has --help. Exit status: 0 done, 1 no plan, 2 bad input or usage."
    })
public final class Main {
  static final int DONE = 0;
  static final int NO_PLAN = 1;
  static final int BAD_INPUT = 2;

  /** A fault of ours, or too little memory: EX_SOFTWARE of sysexits.h. */
  static final int FAULT = 70;

  private static final List<String> COMMANDS =
      List.of("init", "build", "info", "plan", "refusals", "verify", "import", "report", "bench");

  final InputStream in;
  final PrintWriter out;
  final PrintWriter err;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Shows the version.")
  boolean version;

  Main(InputStream in, OutputStream out, OutputStream err) {
    this.in = in;
    this.out = new PrintWriter(out, false, StandardCharsets.UTF_8);
    this.err = new PrintWriter(err, true, StandardCharsets.UTF_8);
  }

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    Interrupt.exit(
        new Main(System.in, new FileOutputStream(FileDescriptor.out), System.err).run(args));
  }

  int run(String... args) {
    int status;
    try {
      status = commandLine(args.length == 0 ? "" : args[0]).execute(args);
    } catch (OutOfMemoryError e) {
      err.println("cover: out of memory; allow more, as with COVER_JAVA_OPTS=-Xmx8g");
      status = FAULT;
    } catch (LinkageError | StackOverflowError | AssertionError e) {
      status = explain(e);
    }
    if (out.checkError()) {
      err.println("cover: cannot write to standard output");
      return BAD_INPUT;
    }
    return status;
  }

  /** Warns without Log4j, which takes longer to start than a lookup command may run. */
  void warn(String message) {
    err.println("[WARN] " + message);
  }

  /** Only the command that is asked for is set up, as each costs start-up time. */
  CommandLine commandLine(String asked) {
    CommandLine line = new CommandLine(this);
    for (String name : COMMANDS.contains(asked) ? List.of(asked) : COMMANDS) {
      line.addSubcommand(name, command(name));
    }
    String release = Main.class.getPackage().getImplementationVersion();
    line.getCommandSpec().version("cover " + Objects.requireNonNullElse(release, "unreleased"));
    return line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
        .registerConverter(Double.class, Main::number)
        .registerConverter(double.class, Main::number)
        .setParameterExceptionHandler((fault, _) -> explainUsage(fault))
        .setExecutionExceptionHandler((fault, _, _) -> explain(fault));
  }

  private static Object command(String name) {
    return switch (name) {
      case "init" -> new InitCommand();
      case "build" -> new BuildCommand();
      case "verify" -> new VerifyCommand();
      case "info" -> new InfoCommand();
      case "plan" -> new PlanCommand();
      case "refusals" -> new RefusalsCommand();
      case "import" -> new ImportCommand();
      case "report" -> new ReportCommand();
      case "bench" -> BenchCommand.withBenchmarks();
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static double number(String text) {
    try {
      return Numbers.parse(text, "its value");
    } catch (BadInputException e) {
      throw new CommandLine.TypeConversionException(e.getMessage());
    }
  }

  private int explainUsage(CommandLine.ParameterException fault) {
    CommandLine line = fault.getCommandLine();
    if (line.getParent() == null && line.getParseResult().originalArgs().isEmpty()) {
      line.usage(err);
      return BAD_INPUT;
    }
    err.println("cover: " + fault.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(fault, err);
    err.println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private int explain(Throwable fault) {
    // Worker threads hand their failures on inside others.
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException || cause instanceof InvalidPathException) {
        err.println("cover: " + cause.getMessage());
        return BAD_INPUT;
      }
    }
    err.println("cover: internal fault: " + fault + "; please report it");
    if (System.getenv("COVER_DEBUG") == null) {
      err.println("Set COVER_DEBUG=1 to see where it arose.");
    } else {
      fault.printStackTrace(err);
    }
    return FAULT;
  }
}
