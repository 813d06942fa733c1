package dev.cover.internal.ros.execution;

import static dev.cover.internal.ros.execution.Faults.NEVER;

import dev.cover.internal.ros.gripper.Gripper;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Two fingers that slide along the tool's y axis, and the driver that moves them. */
final class SimulatedHand implements Gripper {
  /** Metres between an object and where the fingers expect it, beside its tolerance. */
  static final double THERE = 0.012;

  /** Metres in a millisecond. */
  private static final double SPEED = 1e-4;

  /** Metres that a snatched object is pulled out from between the fingers. */
  private static final double SNATCH = 0.06;

  private enum Fault {
    NONE,
    IGNORES,
    NEVER_ANSWERS,
    REJECTS,
    LATE,
    SNATCHED
  }

  private record Order(
      Gripper.Command command, Consumer<Answer> onAnswer, Fault fault, int dueAt) {}

  /** Told of each command that is not the repeat of one under way. */
  Consumer<Gripper.Command> onCommand = _ -> {};

  /** When the last such command was sent. */
  int commandedAt = Integer.MIN_VALUE;

  /** When the hand lost its object, unless it has taken hold again. */
  int lostAt = NEVER;

  /** When the node first got a state of the fingers that shows the loss. */
  int lossKnownAt = NEVER;

  /** When it first got one in which they had come to rest, on nothing or open. */
  int emptyKnownAt = NEVER;

  /** Whether it was told to open before any state had shown the loss, so that none ever will. */
  boolean isLossMasked;

  /** When the newest state of the fingers that the node has got was measured. */
  int reportedAt = NEVER;

  /** Makes it ignore every command. */
  boolean isDeaf;

  /** When it last took hold. */
  int heldAt;

  /** Where it last set its object down, unless it has taken hold again. */
  Vector3D setDownAt;

  private final SimulatedCell cell;
  private final Truth truth;
  private final SplittableRandom random;
  private Order waiting;
  private Order running;
  private Gripper.Command answered;
  private double target;
  private boolean wasSeenClosed;
  private boolean wasToldToOpen;

  SimulatedHand(SimulatedCell cell, SplittableRandom random) {
    this.cell = cell;
    this.random = random;
    truth = cell.truth;
    target = truth.opening;
  }

  @Override
  public void requireReachable() {}

  @Override
  public double onNothing(Gripper.Command grasp) {
    return emptyOpening();
  }

  /** A command takes the place of any that the driver has yet to begin. */
  @Override
  public void send(Gripper.Command command, Consumer<Answer> onAnswer) {
    Fault fault = isDeaf ? Fault.IGNORES : Fault.NONE;
    // A position controller is asked again, to learn whether the fingers have come to rest.
    if (!command.equals(answered) || !cell.mishaps.answersWithPosition) {
      if (command.isGrasp() && truth.held == null) {
        truth.fetched.fellUnnoticed |=
            truth.isJob && truth.fetched.hasFallen && lossKnownAt == NEVER;
        truth.fetched = nearest();
      }
      onCommand.accept(command);
      commandedAt = cell.now;
      wasToldToOpen = !command.isGrasp();
      isLossMasked |= lostAt != NEVER && lossKnownAt >= cell.now;
      wasSeenClosed &= !command.isGrasp();
      if (random.nextDouble() < cell.mishaps.gripperFaults) {
        fault = Fault.values()[random.nextInt(1, Fault.values().length)];
      }
    }
    cell.diary.write((command.isGrasp() ? "sent a grasp" : "sent a release") + "; fault: " + fault);
    cell.diary.note(fault != Fault.NONE, Event.GRIPPER_FAULT);
    cell.diary.note(fault == Fault.LATE, Event.GRIPPER_LATE);
    int delay = fault == Fault.LATE ? random.nextInt(300, 1800) : 20;
    waiting = new Order(command, onAnswer, fault, cell.now + delay);
  }

  boolean isMoving() {
    return truth.opening != target;
  }

  boolean isBusy() {
    return waiting != null || running != null;
  }

  void tick() {
    if (waiting != null && cell.now >= waiting.dueAt()) {
      begin(waiting);
      waiting = null;
    }
    if (isMoving()) {
      truth.opening = Math.clamp(target, truth.opening - SPEED, truth.opening + SPEED);
    } else if (running != null) {
      finish(running);
      running = null;
    }
  }

  /** The node has got a state of the fingers. */
  void heard(double opening, int measured) {
    reportedAt = reportedAt == NEVER ? measured : Math.max(reportedAt, measured);
    wasSeenClosed |= opening <= closed() && measured == reportedAt;
    if (measured > lostAt && Math.abs(opening - closed()) > cell.settings.fingerTolerance()) {
      lossKnownAt = Math.min(lossKnownAt, cell.now);
      // Fingers that were never seen to close may have yet to.
      if (opening == target && wasSeenClosed) {
        emptyKnownAt = Math.min(emptyKnownAt, cell.now);
      }
    }
  }

  /** The object falls straight down and a little aside, unless there is no room for it to. */
  boolean slip() {
    Thing thing = truth.held;
    Vector3D above = truth.whereIs(thing, cell.arm);
    double aside = random.nextInt(4) == 0 ? 0 : random.nextDouble(0.025);
    double towards = random.nextDouble(2 * Math.PI);
    Vector3D below =
        Vector3D.of(
            above.getX() + aside * Math.cos(towards),
            above.getY() + aside * Math.sin(towards),
            thing.restingHeight());
    double shut = emptyOpening();
    if (!truth.hasRoom(thing, below, cell.arm) || truth.touchesArm(thing, below, cell.arm, shut)) {
      return false;
    }
    lose(below, shut);
    thing.hasFallen = true;
    cell.diary.write(Event.SLIPPED, "slipped: " + thing);
    return true;
  }

  /** A person takes the object away, and opens the fingers. */
  void clear() {
    if (truth.held != null) {
      // To take it from a hand on its spot is as good as to take it from the spot.
      boolean isOnSpot = wasToldToOpen || (truth.held.isSetDown && cell.lastMotion.sent() < heldAt);
      lose(null, truth.job.opened());
      isLossMasked |= isOnSpot;
    } else if (isBetweenFingers(truth.fetched)) {
      truth.fetched.disturb(null, cell.now);
      truth.pinched = null;
    }
    target = truth.job.opened();
    answered = null;
    cell.diary.write(Event.CLEARED_HAND, "a person cleared the hand");
  }

  private void lose(Vector3D place, double opening) {
    truth.held.disturb(place, cell.now);
    truth.held.isSetDown = false;
    truth.held = null;
    truth.pinched = null;
    truth.lookAgain();
    target = opening;
    lostAt = cell.now;
    lossKnownAt = NEVER;
    emptyKnownAt = NEVER;
  }

  private void begin(Order order) {
    Gripper.Command command = order.command();
    if (order.fault() == Fault.IGNORES || order.fault() == Fault.REJECTS) {
      cell.diary.events.add(Event.GRIPPER_FAILED);
      answered = null;
      if (order.fault() == Fault.REJECTS) {
        order.onAnswer().accept(new Answer(Outcome.FAILED, Double.NaN, "rejected"));
      }
      return;
    }
    running = order;
    if (!command.isGrasp()) {
      letGo();
      target = command.open();
    } else if (truth.held == null) {
      if (order.fault() == Fault.SNATCHED) {
        snatch();
      }
      truth.pinched = isBetweenFingers(truth.fetched) ? truth.fetched : null;
      truth.lookAgain();
      target = truth.pinched == null ? emptyOpening() : closed();
    }
  }

  private void finish(Order order) {
    boolean isGrasp = order.command().isGrasp();
    if (isGrasp && truth.pinched != null && truth.held == null) {
      takeHold(truth.pinched);
    } else if (!isGrasp) {
      truth.pinched = null;
      truth.lookAgain();
    }
    answered = order.fault() == Fault.NEVER_ANSWERS ? null : order.command();
    if (answered != null) {
      boolean isPosition = cell.mishaps.answersWithPosition;
      boolean isMissed = isGrasp && truth.held == null && !isPosition;
      order
          .onAnswer()
          .accept(
              new Answer(
                  isMissed ? Outcome.MISSED : Outcome.DONE,
                  isPosition ? truth.opening : Double.NaN,
                  ""));
    }
  }

  /**
   * The fingers push the object to their middle, and leave it where it is along their faces. A hand
   * that has strayed upwards does not take it any lower, as the manual lets it press on its
   * support.
   */
  private void takeHold(Thing thing) {
    AffineTransformMatrix3D tool = truth.tool(cell.arm);
    Vector3D inHand = tool.inverse().apply(thing.place);
    double depth = Math.min(inHand.getZ(), graspDepths().max().orElseThrow());
    thing.place = tool.apply(Vector3D.of(inHand.getX(), 0, depth));
    if (thing.knownAt > commandedAt) {
      // It is not where the node thinks, and no report can say so until it is set down.
      thing.movedAt = cell.now;
      thing.knownAt = NEVER;
    }
    cell.diary.note(cell.diary.has(Event.SHIFTED), Event.GRASPED_AFTER_SHIFT);
    cell.diary.write("took hold of " + thing);
    thing.hasFallen = false;
    thing.fellUnnoticed = false;
    truth.take(thing, cell.arm);
    heldAt = cell.now;
    lostAt = NEVER;
    lossKnownAt = NEVER;
    isLossMasked = false;
    emptyKnownAt = NEVER;
    setDownAt = null;
  }

  private void letGo() {
    Thing thing = truth.held;
    if (thing != null) {
      Vector3D at = truth.whereIs(thing, cell.arm);
      cell.diary.require(
          Math.abs(at.getZ() - thing.restingHeight()) < THERE, "the object was let go in the air");
      thing.place = Vector3D.of(at.getX(), at.getY(), thing.restingHeight());
      thing.isSetDown = true;
      setDownAt = thing.place;
      truth.held = null;
      cell.diary.write("set down " + thing);
    }
  }

  private void snatch() {
    Thing thing = truth.fetched;
    if (isBetweenFingers(thing)) {
      Vector3D aside = truth.tool(cell.arm).applyVector(Vector3D.of(SNATCH, 0, 0));
      Vector3D to = thing.place.add(Vector3D.of(aside.getX(), aside.getY(), 0));
      thing.disturb(truth.hasRoom(thing, to, cell.arm) ? to : null, cell.now);
      cell.diary.write(Event.SNATCHED, "snatched: " + thing);
    }
  }

  /** A grasp far from every thing is for one that has been taken away, if there is such a one. */
  private Thing nearest() {
    Vector3D tool = truth.tool(cell.arm).apply(Vector3D.ZERO);
    return truth.cargo.stream()
        .min(
            Comparator.comparingDouble(
                thing -> thing.place == null ? SNATCH : thing.place.distance(tool)))
        .orElseThrow();
  }

  boolean isBetweenFingers(Thing thing) {
    if (thing.place == null) {
      return false;
    }
    Vector3D inHand = truth.tool(cell.arm).inverse().apply(thing.place);
    double reach = THERE + thing.kind.tolerance();
    return Math.abs(inHand.getX()) < reach
        && Math.abs(inHand.getY()) < reach
        && graspDepths().anyMatch(meant -> Math.abs(meant - inHand.getZ()) < THERE);
  }

  /** How far along the tool's axis each grasp has the object's origin. */
  private DoubleStream graspDepths() {
    return truth.job.grasps().stream()
        .mapToDouble(grasp -> grasp.X_OT().inverse().apply(Vector3D.ZERO).getZ());
  }

  /** Where fingers end that close on nothing. */
  private double emptyOpening() {
    return cell.mishaps.answersWithPosition
        ? cell.robot.linkage().squeezed(truth.job.opened(), closed())
        : 0;
  }

  private double closed() {
    return truth.job.grasps().getFirst().closed();
  }
}
