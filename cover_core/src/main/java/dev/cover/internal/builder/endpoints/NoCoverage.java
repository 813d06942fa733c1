package dev.cover.internal.builder.endpoints;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.ContactAdvice;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Says why a task's roadmap answers nothing, by the contact that is commonest. */
public final class NoCoverage {
  /** Tuning: arrangements that are looked at. The cause is nearly always the same in all. */
  private static final int ARRANGEMENTS = 32;

  /** Tuning: configurations of a way at which a contact is looked for. */
  private static final int STEPS = 256;

  /** A contact, where it is, and what its user can change besides the two parts. */
  private record Cause(String place, Contact contact, String remedy) {}

  private NoCoverage() {}

  /** A warning, for a roadmap that solved none of its sampled arrangements. */
  public static String explain(Scene scene, TaskRoadmap roadmap) {
    Task task = roadmap.task();
    World cell = World.of(task, scene.clearance());
    CollisionChecker bare = new CollisionChecker(cell);
    SplittableRandom random = new SplittableRandom(1);
    Map<List<String>, List<Cause>> byParts = new LinkedHashMap<>();
    for (int i = 0; i < ARRANGEMENTS; i++) {
      List<PlacedObstacle> placed = new ArrayList<>();
      for (Movable obstacle : scene.movable()) {
        placed.add(
            PlacedObstacle.of(obstacle, obstacle.region().sample(random), scene.clearance()));
      }
      CollisionChecker checker = bare.in(cell.with(placed));
      atEvery(roadmap.starts(), "start", checker)
          .or(() -> atEvery(roadmap.goals(), "goal", checker))
          .or(() -> onQuickestPath(roadmap, checker))
          .ifPresent(
              cause ->
                  byParts
                      .computeIfAbsent(
                          List.of(cause.contact.link(), cause.contact.other()),
                          _ -> new ArrayList<>())
                      .add(cause));
    }
    return "task %s has a coverage of 0%s: %s"
        .formatted(
            Text.quote(task.name()),
            unlessAbsent(scene, roadmap),
            byParts.values().stream()
                .max(Comparator.comparingInt(List::size))
                .map(List::getFirst)
                .map(c -> c.place + ", " + ContactAdvice.on(c.contact, c.remedy, scene, task))
                .orElseGet(() -> withoutContact(scene, roadmap)));
  }

  /** The growth is measured on a sample from which what comes and goes may be absent. */
  private static String unlessAbsent(Scene scene, TaskRoadmap roadmap) {
    List<String> doors =
        scene.movable().stream().filter(Movable::comesAndGoes).map(Movable::name).toList();
    boolean hasGrown =
        roadmap instanceof PathRoadmap paths
            && Arrays.stream(paths.growth()).anyMatch(share -> share > 0);
    return hasGrown && !doors.isEmpty()
        ? " with every obstacle present, and is solved only without "
            + String.join(" or ", doors)
            + ". If that is not meant"
        : "";
  }

  /** What stands between two poses that no path joins, with the remedies. */
  public static String between(Scene scene, Task task, Terminal start, Terminal goal) {
    CollisionChecker checker = new CollisionChecker(World.of(task, scene.clearance()));
    return deepest(List.of(Curve.line(start.q(), goal.q())), checker)
        .map(
            contact ->
                "On the direct way from %s to %s, %s"
                    .formatted(
                        Text.quote(start.name()),
                        Text.quote(goal.name()),
                        ContactAdvice.on(contact, "Try another --seed, move a pose", scene, task)))
        .orElse("Make room around its poses, lower the clearance, or try another --seed");
  }

  private static Optional<Cause> atEvery(
      List<Terminal> ends, String role, CollisionChecker checker) {
    Terminal first = ends.getFirst();
    return ends.stream().anyMatch(end -> checker.isFree(end.q()))
        ? Optional.empty()
        : checker
            .contact(first.q())
            .map(c -> new Cause("at " + role + " " + Text.quote(first.name()), c, "Move the pose"));
  }

  private static Optional<Cause> onQuickestPath(TaskRoadmap roadmap, CollisionChecker checker) {
    if (!(roadmap instanceof PathRoadmap stored) || stored.paths().isEmpty()) {
      return Optional.empty();
    }
    Trajectory path = stored.paths().getFirst().trajectory();
    return deepest(
            IntStream.range(0, path.times().length - 1).mapToObj(path::segment).toList(), checker)
        .map(contact -> new Cause("on the quickest path", contact, "Move a pose"));
  }

  /** A way that goes through a body first comes too near it, and less clearance would not help. */
  private static Optional<Contact> deepest(List<Curve> way, CollisionChecker checker) {
    List<Contact> contacts = new ArrayList<>();
    double[] q = new double[checker.robot().joints().size()];
    int steps = Math.ceilDiv(STEPS, way.size());
    for (Curve curve : way) {
      for (int i = 0; i < steps; i++) {
        curve.at((double) i / steps, q);
        checker.contact(q).ifPresent(contacts::add);
      }
    }
    return contacts.stream().min(Comparator.comparingDouble(Contact::gap));
  }

  private static String withoutContact(Scene scene, TaskRoadmap roadmap) {
    if (roadmap.stopReason() == StopReason.BUDGET
        || roadmap.stopReason() == StopReason.INTERRUPTED) {
      return "the build ended before it had an answer. Give it more time";
    }
    return roadmap.task().moves().stream()
        .findFirst()
        .map(job -> scene.movable().get(job.object()).className())
        .map(
            object ->
                "no cycle was found for " + object + ". `cover plan` says what stops each grasp")
        .orElse("no path joins a start to a goal. Give it one");
  }
}
