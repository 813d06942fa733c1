package dev.cover.internal.bench;

import dev.cover.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Compiles the C programs in {@code bench/ros} against the ROS 2 of this environment. */
final class NativePeers {
  private static final List<String> INTERFACES =
      List.of("cover_msgs", "sensor_msgs", "visualization_msgs");

  private final Path sources;
  private final Path target;

  NativePeers(Path home, Path target) {
    sources = home.resolve("bench/ros");
    this.target = target;
    if (!Files.isDirectory(sources)) {
      throw new BadInputException("this benchmark needs " + sources + ": run it from a clone");
    }
  }

  /** Compiles one, and returns the command that runs it with some arguments. */
  ProcessBuilder program(String name, List<String> arguments)
      throws IOException, InterruptedException {
    String program = target.resolve(name).toString();
    List<String> compile =
        new ArrayList<>(
            List.of("cc", "-O2", "-Wall", "-o", program, sources.resolve(name + ".c").toString()));
    for (String prefix : System.getenv().getOrDefault("AMENT_PREFIX_PATH", "").split(":", -1)) {
      compile.add("-L" + Path.of(prefix, "lib"));
      Path include = Path.of(prefix, "include");
      if (Files.isDirectory(include)) {
        try (Stream<Path> packages = Files.list(include)) {
          packages.filter(Files::isDirectory).forEach(folder -> compile.add("-idirafter" + folder));
        }
      }
    }
    compile.addAll(List.of("-lrcl", "-lrcutils", "-lrosidl_runtime_c", "-lm"));
    for (String messages : INTERFACES) {
      compile.add("-l" + messages + "__rosidl_typesupport_c");
      compile.add("-l" + messages + "__rosidl_generator_c");
    }
    // What the libraries themselves need is found when the program starts.
    compile.add("-Wl,--allow-shlib-undefined");
    if (new ProcessBuilder(compile).inheritIO().start().waitFor() != 0) {
      throw new IOException("cannot compile " + name + ".c");
    }
    return new ProcessBuilder(Stream.concat(Stream.of(program), arguments.stream()).toList());
  }
}
