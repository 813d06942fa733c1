package dev.cover.internal.bench;

import dev.cover.internal.baseline.Arrangement;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** For JMH: lookups back to back, with no clock between them and no arrangement asked twice. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class LookupLoop {
  @Param("")
  String file;

  @Param("0")
  int task;

  private final SplittableRandom random = new SplittableRandom(7);
  private final Arrangement[] batch = new Arrangement[LookupTrial.BATCH];
  private Query query;

  @Setup
  public void load() {
    StoredRoadmap roadmap = RoadmapFile.read(Path.of(file));
    query = Lookup.of(roadmap.scene(), roadmap.tasks().get(task)).newQuery();
    Arrays.setAll(batch, _ -> Arrangement.sample(roadmap.scene(), random));
  }

  @Setup(Level.Invocation)
  public void draw() {
    for (Arrangement arrangement : batch) {
      arrangement.resample(query.lookup().scene(), random);
    }
  }

  @Benchmark
  @OperationsPerInvocation(LookupTrial.BATCH)
  public void lookUp(Blackhole sink) {
    for (Arrangement arrangement : batch) {
      sink.consume(arrangement.lookUp(query));
    }
  }
}
