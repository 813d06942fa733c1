package dev.cover.internal.cycle;

import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The grasps, turns and postures of one lookup, cheapest first. One that fails makes those like it
 * dearer, so that the next attempt is a different one.
 */
final class Candidates {
  /** Tuning: a failure costs those within this many radians of it up to so many seconds. */
  private static final double ALIKE = 0.8;

  private static final double PENALTY = 0.6;

  /** A grasp at one of its turns. */
  record Hold(int grasp, double turn) {}

  /** The candidates of its hold are those from {@code first} up to {@code end}. */
  record Candidate(Hold hold, double[] seed, int first, int end) {}

  private final List<Candidate> all = new ArrayList<>();
  private double[] costs = new double[512];

  Candidates(PickAndPlace job, PostureGrid grid, double[] object, Obstructions obstructions) {
    for (int grasp = 0; grasp < job.grasps().size(); grasp++) {
      int before = all.size();
      for (double turn : job.grasps().get(grasp).turns()) {
        Hold hold = new Hold(grasp, turn);
        List<PostureGrid.Posture> postures = grid.at(grasp, object, object[Region.YAW] + turn);
        int first = all.size();
        for (PostureGrid.Posture posture : postures) {
          if (all.size() == costs.length) {
            costs = Arrays.copyOf(costs, 2 * costs.length);
          }
          costs[all.size()] = posture.cost();
          all.add(new Candidate(hold, posture.q(), first, first + postures.size()));
        }
      }
      if (all.size() == before) {
        obstructions.blame(job.grasps().get(grasp), Obstructions.Stage.ARM).outOfReach();
      }
    }
  }

  /** Takes the cheapest; null if none is left. */
  @Nullable Candidate take() {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < all.size(); i++) {
      if (costs[i] < least) {
        least = costs[i];
        best = i;
      }
    }
    if (best < 0) {
      return null;
    }
    costs[best] = Double.POSITIVE_INFINITY;
    return all.get(best);
  }

  /** Drops every posture of a candidate's hold. */
  void dropHold(Candidate failed) {
    Arrays.fill(costs, failed.first(), failed.end(), Double.POSITIVE_INFINITY);
  }

  void penalize(Candidate failed) {
    for (int i = 0; i < all.size(); i++) {
      if (costs[i] < Double.POSITIVE_INFINITY) {
        costs[i] +=
            PENALTY
                * Math.max(0, 1 - JointSpace.distance(all.get(i).seed(), failed.seed()) / ALIKE);
      }
    }
  }
}
