package dev.cover.internal.report;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens a page in headless Chromium, with no network, and listens to its console. */
final class Chromium {
  private static final Pattern CONSOLE = Pattern.compile(":CONSOLE[^\\]]*] \"(.*)\", source: ");
  private static final int PATIENCE_SECONDS = 180;

  private Chromium() {}

  static Optional<Path> find() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH"))
        .map(folder -> Path.of(folder, "chromium"))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** The lines that the page logs, up to "done" or its first uncaught error. */
  static List<String> consoleOf(Path page, Path scratch) throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder(
                find().orElseThrow().toString(),
                "--headless",
                "--no-sandbox", // it refuses to run as root otherwise
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--enable-logging=stderr",
                "--window-size=1400,1000",
                "--user-data-dir=" + scratch.resolve("profile"),
                page.toUri().toString())
            .redirectErrorStream(true);
    command.environment().put("TMPDIR", scratch.toString());
    Process browser = command.start();
    CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS).execute(browser::destroy);
    List<String> lines = new ArrayList<>();
    try (BufferedReader log = browser.inputReader(StandardCharsets.UTF_8)) {
      for (String line = log.readLine(); line != null; line = log.readLine()) {
        Matcher said = CONSOLE.matcher(line);
        if (said.find()) {
          lines.add(said.group(1));
          if (said.group(1).equals("done") || said.group(1).startsWith("Uncaught")) {
            break;
          }
        }
      }
    } finally {
      List<ProcessHandle> helpers = browser.descendants().toList();
      browser.destroy();
      browser.waitFor();
      helpers.forEach(ProcessHandle::destroyForcibly);
    }
    return lines;
  }
}
