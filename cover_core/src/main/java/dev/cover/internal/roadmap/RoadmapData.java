package dev.cover.internal.roadmap;

import java.util.List;
import dev.cover.internal.scene.Scene;
/**
 * Everything in a roadmap file.
 *
 * @param tasks in the order of the scene's tasks
 */
public record RoadmapData(Scene scene, long seed, List<TaskRoadmap> tasks) {}
