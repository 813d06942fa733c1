package dev.cover.internal.ros.execution;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.scene.SceneReader;
import java.nio.file.Path;
import java.util.List;

/** A scene's roadmap, built once, and loaded twice for each thread so that a run can swap them. */
final class Rig {
  final StoredRoadmap stored;
  private final ThreadLocal<List<LoadedRoadmap>> loaded;

  Rig(StoredRoadmap stored) {
    this.stored = stored;
    loaded =
        ThreadLocal.withInitial(
            () -> List.of(new LoadedRoadmap(stored), new LoadedRoadmap(stored)));
  }

  static Rig of(String scene) {
    return new Rig(
        RoadmapBuilder.build(
            SceneReader.read(Path.of(scene)),
            BuildOptions.defaults().withTarget(0.5),
            BuildListener.SILENT));
  }

  /** The roadmap after so many swaps. */
  LoadedRoadmap roadmap(int swaps) {
    return loaded.get().get(swaps % 2);
  }

  /** Whether its first task picks and places. */
  boolean hasHand() {
    return stored.scene().tasks().getFirst().picks();
  }
}
