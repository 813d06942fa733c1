package dev.cover.internal.ros.execution;

import dev.cover.internal.cycle.Occupancy;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.memory.Memory;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The node's one state of the workcell: the {@link Hand}, where each object was last seen or set
 * down, and the errand on which the arm is. It outlasts stops, roadmaps and restarts. Used under
 * the {@link ArmOwner}'s lock.
 */
final class Belief {
  private static final Logger LOG = LogManager.getLogger();

  /** Tuning: metres from its place in the hand within which an object may have slid. */
  private static final double IN_HAND = 0.06;

  /** Tuning: metres from the tool within which the arm may hide what it has dropped. */
  private static final double UNDER_ARM = 0.35;

  private final WorldStateMonitor world;
  private final Hand hand;
  private final Recollection recollection;
  private final ObjectBeliefs objects;
  private Scene scene;
  private Jitter jitter;

  /** The last pick and place that was started. Its task is empty if there is none. */
  private Remembered.Errand errand = Remembered.Errand.getDefaultInstance();

  /** Those of the course that runs, and otherwise what is perceived. */
  private Arrangement reports;

  /** Whether the object that may be held was seen off its place in the hand. */
  private boolean isSeenAstray;

  private boolean isMoving;

  /**
   * From a damaged state file until the arm is at a named pose: it may be on its way to a grasp.
   */
  private boolean hasLostErrand;

  /** The ROS times at which the last course ended, and the last move began. */
  private long restingSince;

  private long movingSince;

  Belief(WorldStateMonitor world, Scene scene, Memory memory) {
    this.world = world;
    this.scene = scene;
    hand = new Hand(world);
    objects = new ObjectBeliefs(world, hand, scene);
    jitter = new Jitter(scene.movable());
    reports = world.perceivedIn(scene).identifiedBy(objects::identify);
    recollection = new Recollection(memory, world, scene);
    hasLostErrand = recollection.isDamaged();
    restore(recollection.recalled());
  }

  /** Objects are known by their names in another scene. */
  void moveTo(Scene next) {
    scene = next;
    listenTo(world.perceivedIn(next));
    Optional.ofNullable(hand.hold()).ifPresent(Hold::leaveRoadmap);
    objects.moveTo(next);
    jitter = new Jitter(next.movable());
  }

  Jitter jitter() {
    return jitter;
  }

  Hand hand() {
    return hand;
  }

  Remembered.Errand errand() {
    return errand;
  }

  /** Takes in all that has arrived. At rest, only what would otherwise be forgotten matters. */
  void update() {
    update(/* isAll= */ isMoving || hasLostErrand);
    if (hasLostErrand) {
      objects.handleWhatIsUnderHand();
    }
    jitter.update(reports, world.now());
    if (!isMoving && recollection.isDue()) {
      remember(null);
    }
  }

  Remembered.Workcell recalled() {
    return recollection.recalled();
  }

  /**
   * The state from which a task that picks and places is to be planned.
   *
   * @param barred by their numbers, the objects that are not to be picked, and why
   */
  record Now(WorkcellState state, Map<Integer, String> barred) {}

  /**
   * That state, by a request's reports.
   *
   * @param isAtPose whether the arm is at one of the task's poses, and so is to look afresh
   */
  Now now(TaskPlanner task, Arrangement given, boolean isAtPose) throws RefusedException {
    listenTo(given);
    try {
      if (isAtPose) {
        leaveObjects();
      }
      update(/* isAll= */ true);
      hand.requireKnownTo(task);
      hand.requireAnswered();
      for (int number : handledBy(task.task())) {
        object(number).handleAsSeen(reports, number);
      }
      requireKnown();
      WorkcellState state =
          at(world.joints(task.jointNames()).q(), hand.opening(task.task().moves().getFirst()));
      return new Now(state, task.task().choosesObjects() ? barred(task.task(), state) : Map.of());
    } finally {
      listenTo(world.perceivedIn(scene));
    }
  }

  /** One that is seen on its spot, or was, still fills it while the arm hides it. */
  private Map<Integer, String> barred(Task task, WorkcellState state) {
    Map<Integer, String> barred = new HashMap<>();
    for (PickAndPlace move : task.moves()) {
      Occupancy spots = Occupancy.ofPlace(move, state.objects());
      for (int number : move.numbers()) {
        boolean isInDoubt =
            state.object(number) != null
                && !isInHand(number)
                && (object(number).isGuessed() || spots.spotOf(number) < 0);
        String why =
            isInDoubt
                ? object(number).whyNotToPick(reports, number, objects.standsOnSpot(number))
                : "";
        if (!why.isEmpty()) {
          barred.put(number, why + objects.nearMiss(number));
        }
      }
    }
    return barred;
  }

  /** What a job has set down, and no camera shows. */
  List<SnappedPose> outOfView() {
    return IntStream.range(0, objects.size())
        .mapToObj(objects::get)
        .filter(object -> object.isOutOfView() && object.isSupposedHidden())
        .flatMap(object -> Stream.ofNullable(object.pose()))
        .toList();
  }

  /** A client says that all of that has been taken away. */
  void emptySpots() {
    objects.emptySpots();
    remember(null);
  }

  /** What a person could settle, to be added to a refusal; mostly nothing. */
  String doubts(String refusal) {
    StringBuilder doubts = new StringBuilder();
    Held held = Optional.ofNullable(hand.hold()).map(Hold::held).orElse(null);
    for (int i = 0; i < scene.movable().size(); i++) {
      String name = scene.movable().get(i).name();
      if (isInHand(i)
          && (isSeenAstray || (held != null && held.excess() > Guard.graspable(held)))) {
        doubts.append("; %s was seen off its place in the hand: %s".formatted(name, Hand.BY_HAND));
      } else if (!isInHand(i)
          && object(i).isSupposedHidden()
          && (!object(i).staysOnSpot() || refusal.contains(name))) {
        doubts.append(
            "; the hand may hide %s: if it is gone, give it as absent in the arrangement"
                .formatted(name));
      }
    }
    return doubts.toString();
  }

  /** Throws if an object stands where no plan of a task can pick it. */
  void requirePickable(Task task) throws RefusedException {
    for (int number : handledBy(task)) {
      if (task.choosesObjects()) {
        object(number).requirePlaced(objects.nearMiss(number));
      } else {
        object(number).requireInRegion();
      }
    }
  }

  /** A course is about to begin. Its request's poses count as reports. */
  void follow(Course course) throws RefusedException {
    listenTo(course.reports());
    if (!course.request().continues() && !course.told().start().isEmpty()) {
      leaveObjects();
    }
    update(/* isAll= */ true);
    hand.requireKnownTo(course.trail().task());
    isMoving = true;
    for (int number : handledBy(course.trail().task().task())) {
      object(number).setHandled(true);
    }
  }

  /** A course's first leg has been sent. One that is to pick an object says where that stood. */
  void setOut(Course course) {

    Request request = course.request();
    if (request.kind().picks() && !request.continues()) {
      errand = Remembered.Errand.newBuilder().setTask(course.trail().task().name()).build();
    }
    if (request.kind().picks() && (!request.continues() || request.mode() == Request.Mode.RESUME)) {
      errand = Recovery.amended(errand, request);
    }
    for (Plan.Transfer transfer : course.told().transfers().stream().limit(1).toList()) {
      if (transfer.picked() != null) {
        errand = errand.toBuilder().setOrigin(Recollection.write(transfer.picked())).build();
      }
    }
    remember(course.segments().getFirst() instanceof Move move ? move : null);
  }

  /** The course is over, or was refused. */
  void rest(boolean hasArrived) {
    listenTo(world.perceivedIn(scene));
    isMoving = false;
    restingSince = world.now();
    if (hasArrived) {
      IntStream.range(0, objects.size())
          .filter(i -> !isInHand(i))
          .forEach(i -> object(i).noteArrival());
      leaveObjects();
    }
  }

  /** The state with the arm and the fingers at given places. */
  WorkcellState at(double[] q, double fingers) {
    Hold hold = hand.hold();
    List<@Nullable SnappedPose> poses = new ArrayList<>();
    for (int i = 0; i < scene.movable().size(); i++) {
      poses.add(isInHand(i) && !isSeenAstray ? null : object(i).pose());
    }
    return new WorkcellState(q, fingers, hold == null ? null : hold.held(), poses);
  }

  /** Throws if a pose is missing, stale or unusable, or if fingers that matter are not heard of. */
  void requireKnown() throws RefusedException {
    boolean isHandling = false;
    for (int i = 0; i < scene.movable().size(); i++) {
      isHandling |= object(i).isHandled();
      if (!isInHand(i)) {
        object(i).requireKnown(reports, i, world.now());
      }
    }
    for (int i = 0; i < scene.movable().size(); i += Math.max(1, scene.movable().get(i).count())) {
      // The hand hides one of a class, but not all. So their silence means that the camera has
      // failed.
      if (IntStream.range(i, i + scene.movable().get(i).count()).filter(this::waits).count() > 1) {
        reports.current(i);
      }
    }
    if (isHandling) {
      world.opening();
    }
  }

  void requireInSight(int number) throws RefusedException {
    object(number).requireInSight(reports, number);
  }

  /** A grip is about to be sent. Fingers that meet nothing would end at an opening. */
  void beginGrip(Grip grip, double onNothing) throws RefusedException {
    if (grip.isGrasp()) {
      hand.close(grip, onNothing);
      update();
    } else {
      requireRoomToOpen(grip);
      hand.beginRelease(grip);
    }
    remember(null);
  }

  /**
   * An opening may touch what is held. But a grasp that is in doubt may have missed, and left it
   * beside the fingers.
   */
  private void requireRoomToOpen(Grip opening) throws RefusedException {
    Hold hold = hand.hold();
    ObjectBelief object = hold == null || hold.hasCarried() ? null : objects.named(hold.object());
    SnappedPose pose = object == null ? null : object.pose();
    if (hold != null && pose != null && hold.wouldStrike(opening, pose)) {
      throw RefusedException.of(
          ResultCode.PATH_BLOCKED,
          "%s is seen beside the fingers, which would strike it as they open; move it",
          hold.object());
    }
  }

  /** A position controller says where the fingers are. */
  void hearFingers(double opening) {
    letGo(hand.read(opening, /* isMoving= */ true));
  }

  /** The fingers are known to have done what they were sent to do. */
  void endGrip(boolean isGrasp) {
    if (isGrasp) {
      Optional.ofNullable(hand.hold()).ifPresent(Hold::confirm);
    } else {
      letGo(hand.open());
    }
  }

  /** A move is about to be sent, with whatever is held, towards a grip if there is one. */
  void beginMove(Move move, @Nullable Grip next) {
    movingSince = world.now();
    Hold hold = hand.hold();
    if (hold != null) {
      hold.carryTo(next);
      hold.beginMove(movingSince);
      errand = errand.toBuilder().setIsDelivered(false).build();
    }
    remember(move);
  }

  /** An operator says that the hand is open and empty. What it held must be reported anew. */
  void clearHand() throws RefusedException {
    update(/* isAll= */ false);
    hand.requireNoGrip();
    Optional.ofNullable(hand.hold()).ifPresent(hold -> hold.carryTo(null));
    letGo(hand.open());
    remember(null);
  }

  private void update(boolean isAll) {
    if (recollection.isRefutedIn(scene)) {
      objects.forget();
      restore(recollection.recalled());
    }
    restingSince = Math.min(restingSince, world.now());
    // Supports come first, so that the sightings of what they bear are expected where they now are.
    BitSet ridden = objects.ridden();
    ridden.stream().forEach(i -> object(i).update(reports, i, world.now()));
    objects.followSupports();
    Hold hold = hand.hold();
    for (int i = 0; i < scene.movable().size(); i++) {
      if (!ridden.get(i) && (isAll || object(i).isHandled())) {
        object(i).update(reports, i, world.now());
      }
      if (hold != null && isInHand(i)) {
        sightHeld(hold, object(i));
      }
    }
    objects.settle();
    try {
      letGo(hold == null ? null : hand.read(world.opening(), isMoving));
    } catch (RefusedException stale) {
      // An old reading is no evidence.
    }
  }

  /**
   * Cameras report all sorts of things of an object in a moving hand, so sightings are judged at
   * rest, or once the fingers slip. One that is off its place in the hand makes the object an
   * obstacle there as well.
   */
  private void sightHeld(Hold hold, ObjectBelief object) {
    SnappedPose pose = object.pose();
    Held held = hold.held();
    double[] q = world.jointsIfKnown();
    if (pose == null || held == null || q == null) {
      return;
    }
    if (hold.hasLeftItsSite(q)) {
      // Someone has guided the arm away, and the object with it.
      hold.carryTo(null);
    } else if (!hold.hasCarried()) {
      hold.standsAt(pose);
    } else {
      double off = hold.distance(pose, q);
      boolean isOff = off > Guard.graspable(held) + held.excess();
      boolean isSeenAtRest = !isMoving && object.wasSeenAfter(restingSince);
      if (hold.isGrippedAt(world.lastOpening(), world.openingTolerance())) {
        // They grip something, so what is far off, or still where it was, is a camera's mistake.
        isSeenAstray = isSeenAtRest ? isOff && off < IN_HAND && !hold.isAtSite(pose) : isSeenAstray;
      } else if (isSeenAtRest
          || (isSeenDown(hold, object, pose) && (!isMoving || world.reportsFingers()))) {
        isSeenAstray = isOff && !(hold.isReleased() && world.reportsFingers());
      }
    }
  }

  private boolean isSeenDown(Hold hold, ObjectBelief object, SnappedPose pose) {
    return hold.isAsLowAsSite(pose)
        && object.wasSeenAfter(movingSince + (hold.isAtSite(pose) ? Hold.LIFTING : 0));
  }

  private void letGo(@Nullable Hold ended) {
    if (ended == null) {
      return;
    }
    if (ended.hasCarried() || ended.wasSeenClosed() || ended.isReleasedOnSpot()) {
      errand = errand.toBuilder().setIsDelivered(ended.isReleasedOnSpot()).build();
    }
    ObjectBelief object = objects.named(ended.object());

    if (object != null && ended.hasCarried()) {
      // The fingers take a while to close on nothing, and a camera may have seen it land meanwhile.
      SnappedPose seen = object.pose();
      if (seen != null
          && ended.isAsLowAsSite(seen)
          && !ended.isReleased()
          && (isSeenAstray || object.wasSeenAfter(hand.grippedAt()))) {
        object.fellTo(seen, world.now());
      } else {
        object.letGo(
            ended.leftAt(object.kind(), world.jointsIfKnown()), !ended.isReleased(), world.now());
      }

      boolean isOfChoice =
          scene.tasks().stream()
              .anyMatch(task -> task.name().equals(errand.getTask()) && task.choosesObjects());
      if (ended.isReleasedOnSpot() && isOfChoice) {
        objects.keepInMind(object);
      }
      if (!ended.isReleased()) {
        LOG.warn("{} has left the hand", ended.object());
      }
    }
    isSeenAstray = false;
  }

  /** At a named pose the arm hides nothing but what it holds, or has dropped just there. */
  private void leaveObjects() {
    hasLostErrand = false;
    AffineTransformMatrix3D X_WT = objects.toolPose();
    BitSet bearers = objects.bearers();
    for (int i = 0; i < scene.movable().size(); i++) {
      ObjectBelief object = object(i);
      SnappedPose pose = object.isSeenFallen() ? object.pose() : null;
      boolean isUnderArm =
          pose != null
              && X_WT != null
              && ObjectBeliefs.origin(pose).distance(X_WT.apply(Vector3D.ZERO)) < UNDER_ARM;
      object.setHandled(isInHand(i) || isUnderArm || (object.isHandled() && bearers.get(i)));
    }
    objects.reconsider();
  }

  private void listenTo(Arrangement source) {
    reports = source.identifiedBy(objects::identify);
  }

  private static int[] handledBy(Task task) {
    return task.moves().stream().flatMapToInt(move -> IntStream.of(move.numbers())).toArray();
  }

  /** Whether an object stands where a camera has shown it, and not on a spot. */
  private boolean waits(int number) {
    return !isInHand(number) && object(number).isWaiting();
  }

  private void remember(@Nullable Move next) {
    Remembered.Workcell.Builder workcell = Remembered.Workcell.newBuilder();
    hand.write(workcell);
    if (!errand.getTask().isEmpty()) {
      workcell.setErrand(errand).setReportsFingers(world.reportsFingers());
    }
    for (int i = 0; i < scene.movable().size(); i++) {
      SnappedPose pose = object(i).pose();
      if (object(i).isHandled() && pose != null && (isSeenAstray || !isInHand(i))) {
        workcell.putHandled(pose.obstacle().name(), Recollection.write(pose));
      }
      if (object(i).isSeenFallen()) {
        workcell.addFallen(object(i).kind().name());
      }
      if (object(i).isOutOfView()) {
        workcell.addOutOfView(object(i).kind().name());
      }
      Ride ride = object(i).ride();
      if (ride != null && object(i).isHandled()) {
        workcell.putRides(object(i).kind().name(), Recollection.write(ride));
      }
    }
    recollection.keep(scene, workcell, next);
  }

  private void restore(Remembered.Workcell remembered) {
    hand.restore(remembered);
    isSeenAstray = false;
    errand = remembered.getErrand();
    if (remembered.hasGrasped() && remembered.getReportsFingers()) {
      world.expectFingers();
    }
    for (int i = 0; i < scene.movable().size(); i++) {
      Movable kind = scene.movable().get(i);
      Remembered.Pose pose = remembered.getHandledMap().get(kind.name());
      object(i).setHandled(pose != null || isInHand(i));
      if (pose != null) {
        object(i)
            .recall(
                Recollection.read(kind, pose), remembered.getFallenList().contains(kind.name()));
        isSeenAstray |= isInHand(i);
      }
      Ride ride =
          Optional.ofNullable(remembered.getRidesMap().get(kind.name()))
              .map(kept -> Recollection.read(kind, kept))
              .orElse(null);
      if (pose != null && remembered.getOutOfViewList().contains(kind.name())) {
        object(i).keepInMind(ride);
      } else if (pose != null && ride != null) {
        object(i).mount(ride);
      }
    }
  }

  private boolean isInHand(int number) {
    return objects.isInHand(number);
  }

  private ObjectBelief object(int number) {
    return objects.get(number);
  }
}
