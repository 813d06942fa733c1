package dev.cover.internal.motion;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.JointSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * RRT-Connect (Kuffner and LaValle, 2000) between many starts and many goals. Every step is proved
 * free. Half of the extensions are {@link ToolRetreats}, without which a tree that begins in a
 * pocket takes a hundred times as long. It is repeatable: only its seed and {@code stop} decide the
 * result.
 */
public final class RrtConnect {
  /** Step lengths in radians. Short ones get out of tight spots, and long ones cross open space. */
  private static final double LONGEST_STEP = 1.6;

  private static final double SHORTEST_STEP = 0.01;

  /** Between two upright configurations this near, a held object leans little. */
  private static final double UPRIGHT_STEP = 0.5;

  /** Tuning: legs of one retreat, enough to leave a shelf or a bin. */
  private static final int MOST_LEGS = 6;

  private final CollisionChecker checker;
  private final SplittableRandom random;
  private final ToolRetreats retreats;
  private final Tree fromStarts = new Tree();
  private final Tree fromGoals = new Tree();

  public RrtConnect(CollisionChecker checker, SplittableRandom random) {
    this.checker = checker;
    this.random = random;
    retreats = new ToolRetreats(checker.robot());
  }

  /** Adds a free start, and as much as is free of a polyline that leads from it. */
  public void addStart(List<double[]> prefix) {
    plant(fromStarts, prefix);
  }

  /** The same for a goal; the polyline begins at the goal. */
  public void addGoal(List<double[]> prefix) {
    plant(fromGoals, prefix);
  }

  /** A free polyline whose ends are the very arrays that were added as a start and a goal. */
  public Optional<List<double[]>> solve(int iterations, TerminationCondition stop) {
    if (fromStarts.nodes.isEmpty() || fromGoals.nodes.isEmpty()) {
      return Optional.empty();
    }
    Optional<List<double[]>> direct = direct();
    if (direct.isPresent()) {
      return direct;
    }
    for (int i = 0; i < iterations && !stop.isExpired(); i++) {
      // The tree that finds it harder to grow gets most of the attempts.
      boolean forward = (fromStarts.nodes.size() <= fromGoals.nodes.size()) != (i % 8 == 7);
      Tree tree = forward ? fromStarts : fromGoals;
      TreeNode added = random.nextBoolean() ? retreat(tree) : extend(tree);
      TreeNode met = added == null ? null : connect(forward ? fromGoals : fromStarts, added.q);
      if (added != null && met != null) {
        return Optional.of(forward ? join(added, met) : join(met, added));
      }
    }
    return Optional.empty();
  }

  private Optional<List<double[]>> direct() {
    record Ends(TreeNode start, TreeNode goal) {}
    return fromStarts.roots().stream()
        .flatMap(start -> fromGoals.roots().stream().map(goal -> new Ends(start, goal)))
        .sorted(Comparator.comparingDouble(ends -> JointSpace.distance(ends.start.q, ends.goal.q)))
        .filter(ends -> checker.isFree(Curve.line(ends.start.q, ends.goal.q)))
        .findFirst()
        .map(ends -> join(ends.start, ends.goal));
  }

  private void plant(Tree tree, List<double[]> prefix) {
    TreeNode parent = null;
    for (double[] q : prefix) {
      TreeNode known = tree.nodes.isEmpty() ? null : tree.nearest(q);
      if (known != null && Arrays.equals(known.q, q)) {
        parent = known;
      } else if (parent == null || checker.isFree(Curve.line(parent.q, q))) {
        parent = tree.add(q, parent, LONGEST_STEP);
      } else {
        return;
      }
    }
  }

  private @Nullable TreeNode extend(Tree tree) {
    double[] target = JointSpace.sample(checker.robot(), random);
    TreeNode near = tree.nearest(target);
    // Far samples always pull the same few nodes at the walls; a random node escapes that.
    if (near.step < LONGEST_STEP / 4 && random.nextInt(3) == 0) {
      near = tree.nodes.get(random.nextInt(tree.nodes.size()));
    }
    double step = random.nextInt(8) == 0 ? LONGEST_STEP * random.nextDouble() : near.step;
    double[] q =
        JointSpace.between(near.q, target, Math.min(1, step / JointSpace.distance(near.q, target)));
    checker.projectUpright(q);
    if (!isFree(near.q, q)) {
      near.step = Math.max(SHORTEST_STEP, near.step * 0.8);
      return null;
    }
    near.step = Math.min(LONGEST_STEP, near.step * 2);
    return tree.add(q, near, Math.min(LONGEST_STEP, 2 * step + SHORTEST_STEP));
  }

  /** Slides the tool from a random node for as long as that is free, and returns the last node. */
  private @Nullable TreeNode retreat(Tree tree) {
    TreeNode from = tree.nodes.get(random.nextInt(tree.nodes.size()));
    Vector3D leg = retreats.leg(from.q, random);
    TreeNode added = null;
    for (int i = 0; i < MOST_LEGS; i++) {
      double[] q = retreats.after(from.q, leg).orElse(null);
      if (q == null || !checker.isFree(Curve.line(from.q, q))) {
        break;
      }
      added = from = tree.add(q, from, LONGEST_STEP);
    }
    return added;
  }

  /** Grows a tree towards q, and returns its node that sees q. */
  private @Nullable TreeNode connect(Tree tree, double[] q) {
    TreeNode near = tree.nearest(q);
    double step = checker.limitsTilt() ? UPRIGHT_STEP : LONGEST_STEP;
    for (int left = (int) (JointSpace.distance(near.q, q) / step); left > 0; left--) {
      double[] next = JointSpace.between(near.q, q, 1.0 / (left + 1));
      checker.projectUpright(next);
      if (!isFree(near.q, next)) {
        return null;
      }
      near = tree.add(next, near, LONGEST_STEP);
    }
    return checker.isFree(Curve.line(q, near.q)) ? near : null;
  }

  private boolean isFree(double[] from, double[] to) {
    return checker.isFree(Curve.point(to)) && checker.isFree(Curve.line(from, to));
  }

  private static List<double[]> join(TreeNode startSide, TreeNode goalSide) {
    List<double[]> path = new ArrayList<>();
    for (TreeNode node = startSide; node != null; node = node.parent) {
      path.add(node.q);
    }
    Collections.reverse(path);
    for (TreeNode node = goalSide; node != null; node = node.parent) {
      path.add(node.q);
    }
    return path;
  }

  private static final class TreeNode {
    final double[] q;
    final @Nullable TreeNode parent;
    double step;

    TreeNode(double[] q, @Nullable TreeNode parent, double step) {
      this.q = q;
      this.parent = parent;
      this.step = step;
    }
  }

  private static final class Tree {
    final List<TreeNode> nodes = new ArrayList<>();
    private double[] coordinates = new double[256];

    TreeNode add(double[] q, @Nullable TreeNode parent, double step) {
      int at = nodes.size() * q.length;
      if (at + q.length > coordinates.length) {
        coordinates = Arrays.copyOf(coordinates, 2 * (at + q.length));
      }
      System.arraycopy(q, 0, coordinates, at, q.length);
      nodes.add(new TreeNode(q, parent, step));
      return nodes.getLast();
    }

    List<TreeNode> roots() {
      return nodes.stream().filter(node -> node.parent == null).toList();
    }

    TreeNode nearest(double[] q) {
      int best = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < nodes.size(); i++) {
        double square = 0;
        for (int j = 0; j < q.length; j++) {
          double apart = coordinates[i * q.length + j] - q[j];
          square += apart * apart;
        }
        if (square < least) {
          least = square;
          best = i;
        }
      }
      return nodes.get(best);
    }
  }
}
