package dev.cover.internal.builder.endpoints;

import dev.cover.BadInputException;
import dev.cover.internal.builder.setup.ArrangementSample;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.ContactAdvice;
import dev.cover.internal.collision.World;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The configurations that a task starts and ends at. A tool pose has the same solutions in every
 * task, so a task can start wherever the one before it ended.
 */
public record Terminals(List<Terminal> starts, List<Terminal> goals) {

  /**
   * Checks every pose and solves the tool poses.
   *
   * @return one for each of the scene's tasks
   * @throws BadInputException if a pose given as joints is not free, or a task is left with no
   *     start or no goal
   */
  public static List<Terminals> solve(Scene scene, long seed, BuildListener listener) {
    try (Workers workers = new Workers(1)) {
      return solve(
          scene,
          new ToolPoses(scene, new ArrangementSample(scene, seed), workers, seed, List.of()),
          listener);
    }
  }

  public static List<Terminals> solve(Scene scene, ToolPoses toolPoses, BuildListener listener) {
    List<Terminals> all = new ArrayList<>();
    for (Task task : scene.tasks()) {
      CollisionChecker checker = new CollisionChecker(World.of(task, scene.clearance()));
      all.add(
          new Terminals(
              solve(scene, task, task.from(), "start", checker, toolPoses, listener),
              solve(scene, task, task.to(), "goal", checker, toolPoses, listener)));
    }
    return all;
  }

  private static List<Terminal> solve(
      Scene scene,
      Task task,
      List<NamedPose> poses,
      String role,
      CollisionChecker checker,
      ToolPoses toolPoses,
      BuildListener listener) {
    List<Terminal> terminals = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    for (NamedPose pose : poses) {
      String subject =
          "%s: %s '%s' of task '%s'".formatted(pose.origin(), role, pose.name(), task.name());
      switch (pose) {
        case NamedPose.Joints joints -> {
          Optional<Contact> contact = checker.contact(joints.q());
          if (contact.isPresent()) {
            throw new BadInputException(
                subject
                    + " is in collision: "
                    + ContactAdvice.on(contact.get(), "Move the pose", scene, task));
          }
          terminals.add(new Terminal(pose.name(), joints.q()));
        }
        case NamedPose.Tool tool -> {
          List<double[]> free = toolPoses.solutions(tool).stream().filter(checker::isFree).toList();
          free.forEach(q -> terminals.add(new Terminal(pose.name(), q)));
          if (free.isEmpty()) {
            failures.add(subject + " cannot be reached: " + toolPoses.whyNot(tool, task, checker));
          }
        }
      }
    }
    if (terminals.isEmpty()) {
      throw new BadInputException(
          String.join("\n", failures)
              + "\nThe task needs one "
              + role
              + " that can be reached. Move or turn a pose");
    }
    failures.forEach(failure -> listener.warn(failure + ". It is left out"));
    return terminals;
  }
}
