package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.JointProjection;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.Objects;

/**
 * Reads the controller's place off the reference that it publishes. Only the controller's own
 * stamps are compared with each other, so the two clocks need not agree.
 */
final class ObservedPlayback implements Playback {
  /** Tuning: radians within which a reference is on the path. Quintics put it there exactly. */
  static final double ON_PATH = 1e-3;

  /** Tuning: seconds by which a controller's stamps may differ from the time that it has played. */
  private static final double STAMP_JITTER = 0.02;

  /** Tuning: a measured rate within this fraction of the reported one differs only by jitter. */
  private static final double RATE_JITTER = 0.05;

  /** In radians or seconds: a smaller change is rounding. */
  private static final double SAME = 1e-9;

  /** In radians: a reference this near a trajectory's last point has come to rest on it. */
  static final double AT_REST = 1e-6;

  private final ControllerLink link;
  private final Clocks clocks;
  private final Trajectory timed;
  private final double leadIn;
  private final JointProjection projection;

  /** A stamp from before the motion was sent, so the motion cannot be older. */
  private final long firstStamp;

  private ControllerState last;
  private double[] reference;
  private double place;
  private double rate;
  private boolean hasSetOff;

  /**
   * One sighting on the path may be of the lead-in, and does not show a scaling that is not
   * reported.
   */
  private boolean isSeenTwice;

  private boolean hasLeftPath;
  private boolean reportsScaling;
  private long lastAdvance;

  /** Nanoseconds by which the controller's clock is known to be ahead of the node's. */
  private long clockLead;

  /** The state is the one that was current when the motion was sent. */
  ObservedPlayback(ControllerLink link, Clocks clocks, Command motion, ControllerState state) {
    this.link = link;
    this.clocks = clocks;
    timed = motion.trajectory();
    leadIn = motion.leadIn();
    projection = new JointProjection(timed);
    firstStamp = state.stamp();
    last = state;
    reference = referenceOf(state, timed.positions()[0]);
    place = -leadIn;
    lastAdvance = clocks.steadyNow();
    clockLead = Math.max(0, state.stamp() - state.received());
  }

  @Override
  public void update() {
    ControllerState state = link.stateWithin(Double.POSITIVE_INFINITY);
    if (state == null || state.stamp() <= last.stamp()) {
      return;
    }
    double[] q = referenceOf(state, reference);
    double before = place;
    reportsScaling = reportsScaling || state.speedScaling() > 0;
    // Under a speed scaling that is not reported, only this shows that the lead-in goes on.
    double[] start = timed.positions()[0];
    boolean isGliding =
        !hasSetOff && JointSpace.distance(q, start) < JointSpace.distance(reference, start) - SAME;
    if (hasSetOff) {
      isSeenTwice = true;
      follow(state, q);
    } else {
      awaitSetOff(state, q);
    }
    lastAdvance = isGliding || place > before + SAME ? clocks.steadyNow() : lastAdvance;
    clockLead = Math.max(clockLead, state.stamp() - state.received());
    reference = q;
    last = state;
  }

  @Override
  public double place() {
    return Math.min(timed.duration(), place + rate * age());
  }

  @Override
  public boolean isOver() {
    return place >= timed.duration();
  }

  @Override
  public Sighting sighting() {
    return new Sighting(last.stamp(), place, isSeenTwice ? rate : 0, age());
  }

  @Override
  public double idleTime() {
    return clocks.since(lastAdvance);
  }

  @Override
  public boolean isAt(double[] q) {
    return JointSpace.distance(reference, q) <= AT_REST;
  }

  @Override
  public void requireOnPath() throws RefusedException {
    if (hasLeftPath) {
      throw new RefusedException(
          ResultCode.CONTROLLER_FAILED,
          "the controller's reference left the trajectory; is another node commanding it?");
    }
  }

  @Override
  public void requireProgress(double patience) throws RefusedException {
    if (idleTime() <= patience) {
      return;
    }
    if (clocks.since(last.heard()) > patience / 2) {
      throw RefusedException.of(
          ResultCode.CONTROLLER_FAILED,
          "the controller's state has been silent for %.3f s",
          clocks.since(last.heard()));
    }
    boolean wasLost = !hasSetOff && link.route() == Controller.Route.TOPIC;
    throw RefusedException.of(
        wasLost ? ResultCode.CONTROLLER_FAILED : ResultCode.NOT_ARRIVED,
        "the controller %s for the max_lag of %.3f s; is it active, with a speed scaling above 0?%s",
        hasSetOff ? "has stood still" : "did not begin to move",
        patience,
        wasLost ? link.adviceIfUnheeded() : "");
  }

  /** A hold's reference is a reading, which the driver may have wrapped. */
  private double[] referenceOf(ControllerState state, double[] near) {
    double[] q = Objects.requireNonNull(state.referenceOf(link.jointNames()));
    return Turns.near(link.arm().robot(), q, near);
  }

  /** The lead-in shows no place, and may lie on the path. But it only ever nears the start. */
  private void awaitSetOff(ControllerState state, double[] q) {
    double[] start = timed.positions()[0];
    double latest = latestPlace(state);
    if (latest > 0
        && JointSpace.distance(q, start) > JointSpace.distance(reference, start) + SAME) {
      JointProjection.Match match = projection.find(q, 0, latest, elapsedUntil(state));
      if (match.time() > 0 && match.distance() <= ON_PATH) {
        hasSetOff = true;
        place = match.time();
        rate = reportedRate(state);
        return;
      }
    }
    place = Math.min(0, place + elapsedUntil(state) * reportedRate(state));
  }

  private void follow(ControllerState state, double[] q) {
    double elapsed = elapsedUntil(state);
    double to = Math.min(place + elapsed + STAMP_JITTER, latestPlace(state));
    JointProjection.Match match =
        projection.find(q, place - STAMP_JITTER, to, place + rate * elapsed);
    hasLeftPath = hasLeftPath || match.distance() > ON_PATH;
    if (hasLeftPath) {
      rate = 0;
      return;
    }
    double reported = reportedRate(state);
    double measured = (match.time() - place) / elapsed;
    boolean isAsReported =
        state.speedScaling() != last.speedScaling()
            || Math.abs(measured - reported) <= RATE_JITTER * reported;
    rate = isAsReported ? reported : Math.clamp(measured, 0, 1);
    // The last microseconds before rest cannot be told from rest.
    boolean isAtEnd =
        to >= timed.duration() && JointSpace.distance(q, Trajectories.position(timed, to)) <= SAME;
    place = isAtEnd ? timed.duration() : match.time();
  }

  /** Zero means paused, unless the controller has never filled the field in. */
  private double reportedRate(ControllerState state) {
    return reportsScaling ? Math.clamp(state.speedScaling(), 0, 1) : 1;
  }

  private double elapsedUntil(ControllerState state) {
    return Trajectories.seconds(state.stamp() - last.stamp());
  }

  /** A controller that is further on than this plays faster than the limits allow. */
  private double latestPlace(ControllerState state) {
    return Trajectories.seconds(state.stamp() - firstStamp) - leadIn + STAMP_JITTER;
  }

  /** A controller whose clock is behind cannot be told from one whose messages are late. */
  private double age() {
    double byStamp = Trajectories.seconds(clocks.rosNow() + clockLead - last.stamp());
    return Math.max(byStamp, clocks.since(last.heard()));
  }
}
