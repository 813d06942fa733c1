package dev.cover.internal.ros.memory;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.cover.internal.plan.Held;
import dev.cover.internal.ros.planning.Request;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Appends each refusal to a file as a line of JSON. A full file replaces the one before it, so the
 * two together have a bounded size. Any thread may add, and none waits for the disk.
 */
public final class RefusalLog implements Consumer<Refusal> {
  private static final Logger LOG = LogManager.getLogger();
  private static final JsonFactory JSON = new JsonFactory();

  /** Tuning: more than so many between two flushes are counted, and not written. */
  private static final int MAX_WAITING = 1024;

  /** A client's own text is cut to so many characters, and its lists to so many names. */
  private static final int MAX_TEXT = 500;

  private static final int MAX_NAMES = 64;

  private final Path file;
  private final Path older;
  private final long maxBytes;
  private final BlockingQueue<Refusal> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
  private final AtomicInteger dropped = new AtomicInteger();
  private boolean isFailing;

  /** Each of its two files ends with the first line that passes {@code maxBytes}. */
  public RefusalLog(Path folder, long maxBytes) {
    file = folder.resolve("refusals.jsonl");
    older = folder.resolve("refusals.1.jsonl");
    this.maxBytes = maxBytes;
  }

  @Override
  public void accept(Refusal refusal) {
    if (!waiting.offer(refusal)) {
      dropped.incrementAndGet();
    }
  }

  /** Writes what has been added. */
  public synchronized void flush() {
    try {
      for (int i = waiting.size(); i > 0; i--) {
        append(lineOf(waiting.remove()));
        isFailing = false;
      }
    } catch (IOException fault) {
      if (!isFailing) {
        LOG.error(
            "cannot write {}: {}; set ROS_HOME to a folder that may be written",
            file,
            fault.toString());
      }
      isFailing = true;
    }
    int lost = dropped.getAndSet(0);
    if (lost > 0 && !isFailing) {
      LOG.warn("{} refusals came too fast to be written to {}", lost, file);
    }
  }

  private void append(String line) throws IOException {
    if (!Files.exists(file)) {
      Files.createDirectories(file.toAbsolutePath().getParent());
    } else if (Files.size(file) >= maxBytes) {
      Files.move(file, older, StandardCopyOption.REPLACE_EXISTING);
    }
    Files.write(
        file,
        line.getBytes(StandardCharsets.UTF_8),
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  private static String lineOf(Refusal refusal) throws IOException {
    StringWriter line = new StringWriter();
    Request request = refusal.request();
    try (JsonGenerator out = JSON.createGenerator(line)) {
      out.writeStartObject();
      out.writeStringField("time", refusal.time().toString());
      out.writeStringField("task", cut(refusal.task()));
      out.writeStringField("mode", request.kind().nameOf(request.mode()));
      if (refusal.isReverse()) {
        out.writeBooleanField("reverse", true);
      }
      out.writeStringField("status", refusal.code().label());
      if (!refusal.stage().isEmpty()) {
        out.writeStringField("stage", refusal.stage());
      }
      out.writeStringField("message", cut(refusal.message()));
      out.writeObjectFieldStart("obstacles");
      for (Map.Entry<String, double @Nullable []> obstacle : refusal.obstacles().entrySet()) {
        write(obstacle.getKey(), obstacle.getValue(), out);
      }
      out.writeEndObject();
      write("joints", refusal.joints(), out);
      Held held = refusal.held();
      if (held != null) {
        out.writeObjectFieldStart("held");
        out.writeStringField("object", held.kind().name());
        out.writeStringField("grasp", held.grasp().name());
        out.writeNumberField("turn", held.turn());
        out.writeEndObject();
      }
      write("goals", request.goals(), out);
      write("grasps", request.grasps(), out);
      write("spots", request.spots(), out);
      out.writeEndObject();
    }
    return line + "\n";
  }

  private static void write(String key, double @Nullable [] numbers, JsonGenerator out)
      throws IOException {
    out.writeFieldName(key);
    if (numbers == null) {
      out.writeNull();
    } else {
      out.writeArray(numbers, 0, numbers.length);
    }
  }

  private static void write(String key, List<String> names, JsonGenerator out) throws IOException {
    if (!names.isEmpty()) {
      String[] some = names.stream().limit(MAX_NAMES).map(RefusalLog::cut).toArray(String[]::new);
      out.writeFieldName(key);
      out.writeArray(some, 0, some.length);
    }
  }

  private static String cut(String text) {
    return text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT) + "...";
  }
}
