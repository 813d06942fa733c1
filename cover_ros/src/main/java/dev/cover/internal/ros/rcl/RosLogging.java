package dev.cover.internal.ros.rcl;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.Property;

/** Sends Log4j's events to rcutils, so that levels, formats and /rosout work as in any node. */
final class RosLogging extends AbstractAppender {
  private static final int DEBUG = 10;
  private static final int INFO = 20;
  private static final int WARN = 30;
  private static final int ERROR = 40;

  private final long node;
  private final long loggerName;
  private final boolean rosout;
  private final CFunction.Linked log;
  private final LoggerContext log4j;
  private final List<Appender> replaced;

  /** Log4j must have finished starting, or its own configuration would replace this appender. */
  RosLogging(long node, LoggerContext log4j) {
    super("ros", null, null, true, Property.EMPTY_ARRAY);
    this.node = node;
    this.log4j = log4j;
    loggerName = Rcl.function("rcl_node_get_logger_name").call(node);
    // An rcl without subloggers, which is Humble's, opens and closes /rosout with the node.
    rosout =
        Rcl.has("rcl_logging_rosout_add_sublogger")
            && CFunction.isTrue(Rcl.function("rcl_logging_rosout_enabled").call(0));
    if (rosout) {
      Rcl.check(
          Rcl.function("rcl_logging_rosout_init_publisher_for_node").call(node), "open /rosout");
    }
    NativeLibrary utils = NativeLibrary.load("rcutils");
    log =
        utils
            .function("rcutils_log")
            .link(
                FunctionDescriptor.ofVoid(JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG),
                Linker.Option.firstVariadicArg(4));
    CFunction isEnabled = utils.function("rcutils_logging_logger_is_enabled_for");
    LoggerConfig root = log4j.getConfiguration().getRootLogger();
    replaced = List.copyOf(root.getAppenders().values());
    replaced.forEach(appender -> root.removeAppender(appender.getName()));
    start();
    root.addAppender(this, null, null);
    root.setLevel(CFunction.isTrue(isEnabled.call(loggerName, DEBUG)) ? Level.DEBUG : Level.INFO);
    log4j.updateLoggers();
  }

  /** Synchronized, because rcl's output handlers are not thread-safe. */
  @Override
  public synchronized void append(LogEvent event) {
    if (!isStarted()) {
      return;
    }
    StringWriter text = new StringWriter().append(event.getMessage().getFormattedMessage());
    if (event.getThrown() != null) {
      event.getThrown().printStackTrace(new PrintWriter(text.append(": ")));
    }
    try (Arena arena = Arena.ofConfined()) {
      long source = arena.allocateFrom(event.getLoggerName()).address();
      long functionFileAndLine = arena.allocateFrom(JAVA_LONG, source, source, 0).address();
      log.call(
          functionFileAndLine,
          severity(event.getLevel()),
          loggerName,
          arena.allocateFrom("%s").address(),
          arena.allocateFrom(text.toString()).address());
    }
  }

  private static int severity(Level level) {
    return switch (level.getStandardLevel()) {
      case OFF, FATAL, ERROR -> ERROR;
      case WARN -> WARN;
      case INFO -> INFO;
      case DEBUG, TRACE, ALL -> DEBUG;
    };
  }

  /** Gives Log4j its own appenders back. */
  synchronized void close() {
    LoggerConfig root = log4j.getConfiguration().getRootLogger();
    root.removeAppender(getName());
    replaced.forEach(appender -> root.addAppender(appender, null, null));
    stop();
    if (rosout) {
      Rcl.check(
          Rcl.function("rcl_logging_rosout_fini_publisher_for_node").call(node), "close /rosout");
    }
  }
}
