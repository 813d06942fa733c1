package dev.cover.internal.bench;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.ros.execution.Rehearsal;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * One run of the node beside the floor service: first cold, then seldom, then idle, then under
 * load.
 */
final class RosTrial {
  /** Calls alternate between the two services in blocks, so both meet the same noise. */
  private static final int BLOCK = 250;

  private static final int LONE_CALLS = 30;
  private static final Duration LONE_PERIOD = Duration.ofMillis(500);

  /** The node's own warm-up keeps the caches warm for about this long after the early calls. */
  private static final Duration NODE_WARM_UP = Duration.ofSeconds(60);

  /** The library's cold lookups are taken as {@code bench lookup} takes them by default. */
  private static final int COLD_LOOKUPS = 100;

  private static final int SWEPT_MEGABYTES = 128;
  private static final Duration LIBRARY_WARM_UP = Duration.ofSeconds(2);

  private static final int MAX_DRAWS = 10_000;
  private static final Duration LOAD_SETTLING = Duration.ofSeconds(3);
  private static final Pattern PAUSE = Pattern.compile("Pause.* ([0-9.]+)ms$", Pattern.MULTILINE);

  private final Path home;
  private final Path file;
  private final Path folder;
  private final int calls;
  private final Lookup lookup;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<String, Double> figures = new LinkedHashMap<>();

  RosTrial(Path home, Path file, Path folder, int calls) {
    this.home = home;
    this.file = file;
    this.folder = folder;
    this.calls = calls;
    StoredRoadmap roadmap = RoadmapFile.read(file);
    lookup = Lookup.of(roadmap.scene(), roadmap.tasks().getFirst());
  }

  /** The figures, by names that end in their units. */
  Map<String, Double> run() throws IOException, InterruptedException {
    NativePeers peers = new NativePeers(home, folder);
    List<String> obstacles = solvableArrangement();
    ProcessBuilder floorProgram = peers.program("floor", obstacles);
    ProcessBuilder loadProgram = peers.program("load", loadArguments(obstacles));
    try (Child client = new Child(peers.program("client", obstacles))) {
      client.await("ready"::equals);
      long began = System.nanoTime();
      try (Child node = new Child(nodeProgram())) {
        node.await(line -> line.contains("ready: "));
        figures.put("ready_s", (System.nanoTime() - began) / 1e9);
        Call first = call(client, "node", 1).getFirst();
        figures.put("first_call_us", (double) first.roundTrip() / 1e3);
        figures.put("first_lookup_us", (double) first.lookup() / 1e3);
        measureLoneLookups(client, "early");
        Thread.sleep(calls < LONE_CALLS ? Duration.ZERO : NODE_WARM_UP);
        measureLoneLookups(client, "lone");
        try (Child floor = new Child(floorProgram)) {
          figures.put("reply_points", (double) floor.numbers()[0]);
          measureIdleThenLoaded(client, loadProgram);
        }
        figures.put("peak_resident_mb", (double) MeasuredBuild.peakBytes(node.pid()) / 1e6);
      }
    }
    Latencies cold = new LookupTrial(lookup, LIBRARY_WARM_UP).cold(COLD_LOOKUPS, SWEPT_MEGABYTES);
    figures.put("library_cold_p50_us", (double) cold.percentile(50) / 1e3);
    figures.put("lone_over_library", ratio("lone_lookup_p50_us", "library_cold_p50_us"));
    figures.put("first_over_library", ratio("first_lookup_us", "library_cold_p50_us"));
    return figures;
  }

  /** In nanoseconds. */
  private record Call(long roundTrip, long lookup) {}

  private static List<Call> call(Child client, String service, int count) throws IOException {
    client.tell(service + " " + count);
    long[] numbers = client.numbers();
    return IntStream.range(0, count)
        .mapToObj(i -> new Call(numbers[2 * i], numbers[2 * i + 1]))
        .toList();
  }

  /** Calls as seldom as a robot does. */
  private void measureLoneLookups(Child client, String phase)
      throws IOException, InterruptedException {
    Latencies lookups = new Latencies();
    for (int i = 0; i < Math.min(calls, LONE_CALLS); i++) {
      Thread.sleep(LONE_PERIOD);
      lookups.add(call(client, "node", 1).getFirst().lookup(), true);
    }
    figures.put(phase + "_lookup_p50_us", (double) lookups.percentile(50) / 1e3);
  }

  private void measureIdleThenLoaded(Child client, ProcessBuilder loadProgram)
      throws IOException, InterruptedException {
    int logged = Files.readString(gcLog()).length();
    measure(client, "idle");
    try (Child load = new Child(loadProgram)) {
      load.await("ready"::equals);
      Thread.sleep(LOAD_SETTLING);
      measure(client, "loaded");
    }
    double[] pauses =
        PAUSE
            .matcher(Files.readString(gcLog()).substring(logged))
            .results()
            .mapToDouble(pause -> Double.parseDouble(pause.group(1)))
            .toArray();
    figures.put("idle_p50_over_floor", ratio("idle_node_p50_us", "idle_floor_p50_us"));
    figures.put("loaded_p99_over_idle", ratio("loaded_node_p99_us", "idle_node_p99_us"));
    figures.put("collector_pauses", (double) pauses.length);
    figures.put("longest_pause_us", 1e3 * Arrays.stream(pauses).max().orElse(0));
  }

  private void measure(Child client, String phase) throws IOException {
    Map<String, Histogram> times = new LinkedHashMap<>();
    List.of("node", "floor").forEach(service -> times.put(service, new Histogram(3)));
    for (int made = 0; made < calls; made += BLOCK) {
      for (Map.Entry<String, Histogram> service : times.entrySet()) {
        call(client, service.getKey(), Math.min(BLOCK, calls - made))
            .forEach(call -> service.getValue().recordValue(call.roundTrip()));
      }
    }
    times.forEach(
        (service, nanos) -> {
          String prefix = phase + "_" + service;
          figures.put(prefix + "_p50_us", nanos.getValueAtPercentile(50) / 1e3);
          figures.put(prefix + "_p99_us", nanos.getValueAtPercentile(99) / 1e3);
          figures.put(prefix + "_max_us", nanos.getMaxValue() / 1e3);
        });
  }

  private double ratio(String above, String below) {
    return Objects.requireNonNull(figures.get(above)) / Objects.requireNonNull(figures.get(below));
  }

  private Path gcLog() {
    return folder.resolve("gc.log");
  }

  /** Started as a user starts it, so the time to be ready includes the script and the JVM. */
  private ProcessBuilder nodeProgram() {
    String script = home.resolve("cover").toString();
    ProcessBuilder node =
        new ProcessBuilder(script, "node", "--ros-args", "-p", "roadmap:=" + file.toAbsolutePath());
    String log = "-Xlog:gc,gc+phases:file=" + gcLog().getFileName();
    node.environment().merge("COVER_JAVA_OPTS", log, (given, added) -> given + " " + added);
    node.environment().put("ROS_LOG_DIR", folder.toString());
    node.environment().put("ROS_HOME", folder.toString());
    return node.directory(folder.toFile());
  }

  private List<String> loadArguments(List<String> obstacles) {
    List<String> names = lookup.scene().robot().jointNames();
    double[] start = lookup.taskRoadmap().starts().getFirst().q();
    List<String> words = new ArrayList<>(List.of(Integer.toString(names.size())));
    for (int j = 0; j < start.length; j++) {
      words.addAll(List.of(names.get(j), Double.toString(start[j])));
    }
    words.addAll(obstacles);
    words.addAll(solvableArrangement());
    return words;
  }

  /** Poses with a plan from the first start, in the words that the C programs take. */
  private List<String> solvableArrangement() {
    Query query = lookup.newQuery();
    query.question().fromStart(0);
    List<Movable> obstacles = lookup.scene().movable();
    for (int draw = 0; draw < MAX_DRAWS; draw++) {
      List<String> words = new ArrayList<>();
      for (int i = 0; i < obstacles.size(); i++) {
        Pose pose = Rehearsal.poseOf(obstacles.get(i), random);
        query.question().obstacle(i).set(pose.x(), pose.y(), pose.z(), 0, 0, pose.qz(), pose.qw());
        words.add(obstacles.get(i).name());
        DoubleStream.of(pose.x(), pose.y(), pose.z(), pose.qz(), pose.qw())
            .forEach(value -> words.add(Double.toString(value)));
      }
      if (query.solve() == Status.SOLVED) {
        return words;
      }
    }
    throw new BadInputException(file + " solves none of " + MAX_DRAWS + " random arrangements");
  }
}
