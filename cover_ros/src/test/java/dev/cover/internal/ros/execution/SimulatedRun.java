package dev.cover.internal.ros.execution;

import static dev.cover.internal.ros.execution.Faults.NEVER;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.ros.execution.Ask.Verb;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * One seed's story: a cell with random faults, a first request, and more after each result. The
 * judges watch every millisecond, and throw an {@link AssertionError} at the first violation.
 */
final class SimulatedRun {
  /** Milliseconds in which the small arm picks and places. */
  private static final int CYCLE_TIME = 3200;

  /** Those of a cell that picks and places are short, so that runs need not wait long for them. */
  private static final double SHORT_POSE_AGE = 0.5;

  private static final double SHORT_GRIPPER_TIMEOUT = 1;

  final SimulatedCell cell;

  private final Rig rig;
  private final Task task;
  private final Faults faults;
  private final Mishaps mishaps;
  private final Diary diary;
  private final Truth truth;
  private final People people;
  private final ControlJudge control;
  private final TruthJudge judge;
  private final List<Client> clients;
  private final List<Client> unjudged = new ArrayList<>();
  private final double[] home;
  private final int duration;

  /** The path of a plain task's first request; null if the task picks and places. */
  private final Trajectory path;

  /** Draws the controller's faults. Mishaps have their own, so that a new kind changes no fault. */
  private final SplittableRandom random;

  private final SplittableRandom chance;
  private int obstacleAt;
  private boolean hasBegunCycle;
  private int swaps;
  private int carriedFor;

  /** Without mishaps, only the controller and the network fail, and an obstacle may appear. */
  SimulatedRun(Rig rig, long seed, boolean hasMishaps) {
    this.rig = rig;
    random = new SplittableRandom(seed);
    chance = new SplittableRandom(~seed);
    Scene scene = rig.stored.scene();
    boolean hasHand = rig.hasHand();
    int number = hasHand ? 0 : random.nextInt(scene.tasks().size());
    task = scene.tasks().get(number);
    path = hasHand ? null : SimulatedNode.firstPath(rig.roadmap(0), number);
    double speed = hasHand || random.nextBoolean() ? 1 : random.nextDouble(0.25, 1);
    duration =
        hasHand
            ? CYCLE_TIME * (task.isJob() ? 2 : 1)
            : (int) (1000 * path.duration() / speed) + 300;
    faults = hasHand ? faultsOfCycle() : Faults.random(random, duration);
    mishaps = hasMishaps ? Mishaps.random(chance, duration, hasHand) : new Mishaps();
    obstacleAt = faults.obstacleAt;
    Settings settings = settings(speed, hasHand);
    home = hasHand ? rig.stored.tasks().getFirst().starts().getFirst().q() : path.positions()[0];
    double[] start = home.clone();
    start[random.nextInt(start.length)] +=
        random.nextBoolean() ? 0 : random.nextDouble(-2e-3, 2e-3);
    truth = new Truth(scene, task);
    cell =
        new SimulatedCell(rig.roadmap(0), truth, settings, faults, mishaps, start, random, chance);
    diary = cell.diary;
    clients = cell.clients;
    people = new People(cell, chance);
    control = new ControlJudge(cell);
    judge = new TruthJudge(cell, home);
  }

  /** Most controllers work, or few runs would get as far as a grasp. */
  private Faults faultsOfCycle() {
    Faults drawn = Faults.random(random, duration);
    // With a frozen relay and no feedback, nothing true is known of where the arm is.
    drawn.relayFreezesAt = NEVER;
    if (random.nextInt(3) == 0) {
      return drawn;
    }
    Faults healthy = new Faults();
    healthy.cancelAt = drawn.cancelAt;
    healthy.obstacleAt = random.nextBoolean() ? drawn.obstacleAt : NEVER;
    return healthy;
  }

  private Settings settings(double speed, boolean hasHand) {
    Settings usual = SimulatedCell.DEFAULTS;
    return new Settings(
        speed,
        true,
        hasHand ? SHORT_POSE_AGE : usual.maxPoseAge(),
        usual.maxJointStateAge(),
        random.nextBoolean() || faults.scaling < 1 ? usual.maxLag() : 0.3,
        usual.brakeTimeout(),
        usual.goalTolerance(),
        usual.goalTimeout(),
        usual.fingerTolerance(),
        SHORT_GRIPPER_TIMEOUT,
        mishaps.detours);
  }

  void play() {
    if (rig.hasHand()) {
      truth.cargo.forEach(people::stock);
      if (chance.nextInt(3) == 0) {
        people.stock(truth.things.getFirst());
      }
    }
    cell.warmUp();
    if (rig.hasHand()) {
      // The camera and the fingers are slower than the other sensors.
      run(130);
    }
    Client last =
        ask(rig.hasHand() ? Ask.to(Verb.START) : new Ask(Verb.MOVE, task.name(), true, false));
    last.cancelAt = Math.max(faults.cancelAt, cell.now);
    awaitResults(random.nextDouble() < 0.1 ? random.nextInt(duration) : NEVER);
    classify(last);
    checkRest();
    int more = mishaps.moreRequests + (random.nextDouble() < 0.15 ? 1 : 0);
    for (; more > 0 && canGoOn(); more--) {
      if (last.ask.verb() == Verb.START
          && last.answer().code() == ResultCode.SOLVED
          && chance.nextBoolean()) {
        break;
      }
      meddle();
      last = ask(next(last));
      last.cancelAt =
          rig.hasHand() && chance.nextInt(3) == 0 ? cell.now + chance.nextInt(duration / 2) : NEVER;
      int asked = clients.size();
      awaitResults(NEVER);
      diary.require(
          last.answer().code() != ResultCode.BUSY
              || clients.size() > asked
              || (swaps > 0 && last.ask.maySearch()),
          "the node stayed busy");
      checkGoesOn(last);
      checkRest();
    }
    if (rig.hasHand() && canGoOn() && hasNoLastingFault()) {
      recover();
    }
    clients.forEach(
        client -> diary.require(client.answers.size() == 1, "a request has two results"));
  }

  /** The faults and the last things that happened. */
  String history(int lines) {
    return String.join(
        "\n    ",
        Stream.concat(
                Stream.of("faults: " + faults, "mishaps: " + mishaps), diary.last(lines).stream())
            .toList());
  }

  /** The mishaps end, and the cell is left as it is to a client that follows the manual. */
  private void recover() {
    mishaps.end();
    obstacleAt = NEVER;
    truth.things.forEach(thing -> thing.coveredUntil = cell.now);
    if (faults.shutdownAt <= cell.now) {
      restart();
    }
    faults.shutdownAt = NEVER;
    diary.write("the mishaps ended");
    new Attendant(cell, home, this::answerTo, this::run).recover(judge);
    checkRest();
  }

  private Client.Answer answerTo(Ask ask, boolean givesArrangement) {
    Client client = ask(ask, givesArrangement);
    awaitResults(NEVER);
    return client.answer();
  }

  /** No request can move an arm whose controller, network or clock stays broken. */
  private boolean hasNoLastingFault() {
    return faults.lossRate + faults.lateRate == 0
        && faults.haltAt == NEVER
        && faults.clockStopsAt == NEVER
        && Stream.of(faults.holdAt, faults.abortAt).allMatch(at -> at == NEVER || at < cell.now)
        && (faults.silentAt == NEVER || faults.silentAt + faults.silentFor < cell.now)
        && (faults.rescaleAt == NEVER || faults.rescaleAt <= cell.now);
  }

  /**
   * The controller and the fingers finish what they were sent, and a new node may see them do it.
   */
  private void restart() {
    boolean isDamaged = happens(mishaps.damages);
    diary.write(Event.KILLED, "the node was killed" + (isDamaged ? ", and its state damaged" : ""));
    diary.note(truth.held != null, Event.KILLED_WHILE_HOLDING);
    diary.note(isDamaged, Event.DAMAGED_STATE);
    judge.noteKill(isDamaged);
    unjudged.forEach(Client::loseNode);
    unjudged.clear();
    cell.node.kill(isDamaged);
    run(chance.nextInt(500));
    cell.startNode(rig.roadmap(swaps));
    int sent = cell.commands.size();
    for (int i = 0; i < 2 * duration && (!cell.controller.isAtEnd() || cell.hand.isBusy()); i++) {
      tick();
    }
    diary.note(cell.commands.size() > sent, Event.FROZE_ABANDONED_MOVE);
    run(cell.commands.size() > sent ? 1000 : 130);
  }

  /** A freeze that is cut short leaves the controller in a state that the manual warns of. */
  private boolean mayBeKilled() {
    return faults.isHealthy()
        && faults.shutdownAt == NEVER
        && (cell.commands.isEmpty() || !cell.commands.getLast().isHold() || unjudged.isEmpty());
  }

  private void awaitResults(int impatientAt) {
    int deadline = cell.now + 6 * duration + 10_000;
    while (!unjudged.isEmpty()) {
      diary.require(cell.now < deadline, "a request has no result");
      if (cell.now == impatientAt && isArmKnown()) {
        ask(Ask.to(Verb.GO_BACK)).cancelAt = cell.now + random.nextInt(duration);
      }
      if (cell.now == mishaps.intrusionAt && isArmKnown()) {
        intrude();
      }
      if (cell.now == mishaps.leaveAt && isArmKnown()) {
        // A client that has gone cancels nothing, and whoever comes next knows nothing of it.
        unjudged.forEach(
            client -> client.cancelAt = client.cancelAt > cell.now ? NEVER : client.cancelAt);
        diary.write(Event.LEFT, "the clients left");
        ask(any());
      }
      if (cell.now == mishaps.killAt && mayBeKilled()) {
        restart();
      }
      tick();
    }
  }

  private void intrude() {
    diary.events.add(Event.ASKED_WHILE_BUSY);
    if (chance.nextInt(4) == 0) {
      swap();
    } else {
      ask(any()).cancelAt = chance.nextBoolean() ? NEVER : cell.now + chance.nextInt(duration);
    }
  }

  private void checkRest() {
    control.checkRest(
        clients.stream().map(client -> client.answer().message()).toList(), this::tick);
  }

  private boolean canGoOn() {
    boolean isUnconfirmed = rig.hasHand() && diary.has(Event.EXCUSED_UNCONFIRMED_STOP);
    int haltedBy = rig.hasHand() ? cell.now : NEVER - 1;
    return faults.haltAt > haltedBy
        && isArmKnown()
        && !isUnconfirmed
        && !(rig.hasHand() && judge.isWrecked());
  }

  /** With a frozen relay and no feedback, nothing true is known of where the arm is. */
  private boolean isArmKnown() {
    return faults.relayFreezesAt == NEVER
        || (faults.publishesState && faults.publishesFeedback && faults.silentAt == NEVER);
  }

  /** What people do while the arm rests. The next request may come before the node has heard. */
  private void meddle() {
    int pause = 0;
    if (rig.hasHand() && truth.things.getFirst().place != null && chance.nextInt(4) > 0) {
      people.move(truth.things.getFirst(), null);
      pause = 120;
    }
    if (happens(mishaps.nudges)) {
      people.nudge();
      pause = chance.nextInt(250);
    }
    if (happens(mishaps.clears) && !cell.hand.isBusy()) {
      if (truth.held != null) {
        cell.hand.clear();
      }
      if (truth.pinched == null) {
        people.stock(truth.fetched);
      }
      pause = 250;
    }
    if (happens(mishaps.covers)) {
      pause = cover();
    }
    if (happens(mishaps.guides) && mayBeGuided()) {
      cell.guideTo(home);
      diary.write(Event.GUIDED, "a person guided the arm to its start");
      pause = Math.max(pause, 250 + faults.maxLateness);
    }
    if (happens(mishaps.swaps)) {
      swap();
    }
    if (happens(mishaps.kills) && mayBeKilled()) {
      restart();
    }
    run(pause);
    if (happens(mishaps.obstructs)) {
      obstacleAt = cell.now + chance.nextInt(200, 700);
    }
  }

  private boolean mayBeGuided() {
    return !cell.hand.isBusy()
        && faults.relayFreezesAt == NEVER
        && !diary.has(Event.EXCUSED_UNCONFIRMED_STOP)
        && (truth.pinched == null || truth.held != null)
        && truth.things.stream()
            .noneMatch(
                thing ->
                    thing.place != null
                        && truth.touchesArm(thing, thing.place, home, truth.opening));
  }

  /** Hides an object from the camera, and returns the milliseconds until its pose is stale. */
  private int cover() {
    Thing thing = rig.hasHand() && chance.nextInt(4) > 0 ? truth.fetched : truth.things.getFirst();
    int untilStale = (int) (1000 * cell.settings.maxPoseAge()) + 20;
    thing.coveredUntil = cell.now + untilStale + chance.nextInt(1500);
    diary.write(
        Event.POSE_WENT_STALE, "the camera lost " + thing + " until " + thing.coveredUntil + " ms");
    return untilStale;
  }

  private void swap() {
    String refusal = cell.node.load(rig.roadmap(swaps + 1));
    diary.write(refusal.isEmpty() ? "the roadmap was set again" : "no swap: " + refusal);
    diary.note(refusal.isEmpty(), Event.SWAPPED);
    diary.note(refusal.isEmpty() && truth.held != null, Event.SWAPPED_WHILE_HOLDING);
    swaps += refusal.isEmpty() ? 1 : 0;
  }

  /** Mostly what the manual advises, but a plain motion is tempting after a carry that failed. */
  private Ask next(Client last) {
    if (happens(mishaps.whim)) {
      boolean isTempting = truth.held != null || (rig.hasHand() && truth.fetched.hasFallen);
      return isTempting && chance.nextInt(4) > 0 ? plainMotion() : any();
    }
    if (!rig.hasHand()) {
      return Ask.to(random.nextBoolean() ? Verb.MOVE_ON : Verb.GO_BACK);
    }
    boolean isOver = last.answer().code() == ResultCode.SOLVED || last.answer().stage().isEmpty();
    if (last.answer().code() == ResultCode.INVALID
        || !hasBegunCycle
        || (isOver && chance.nextInt(4) == 0)) {
      return Ask.to(Verb.START);
    }
    if (!isOver && chance.nextInt(6) == 0) {
      return Ask.to(Verb.GO_HOME);
    }
    boolean hasPlaced =
        last.answer().code() == ResultCode.SOLVED
            && (last.ask.verb() == Verb.START || last.ask.verb() == Verb.RESUME);
    boolean hasPutBack = last.answer().code() == ResultCode.SOLVED && !hasPlaced;
    return Ask.to(hasPutBack || (!hasPlaced && chance.nextBoolean()) ? Verb.RESUME : Verb.PUT_BACK);
  }

  private Ask plainMotion() {
    return new Ask(Verb.MOVE, anyPlainTask(), true, chance.nextInt(4) > 0);
  }

  private Ask any() {
    Verb[] verbs = Verb.values();
    Verb verb = verbs[chance.nextInt(verbs.length)];
    boolean isNew = verb == Verb.MOVE || verb == Verb.REVERSE;
    boolean execute = (verb.picksAndPlaces() && verb != Verb.START) || chance.nextInt(4) > 0;
    return new Ask(verb, isNew ? anyPlainTask() : "", execute, isNew && chance.nextInt(3) == 0);
  }

  /** The truth has one task's fixed bodies and load, and only the small arm's tasks share them. */
  private String anyPlainTask() {
    List<Task> tasks = rig.stored.scene().tasks();
    return rig.hasHand() && tasks.size() > 1
        ? tasks.get(chance.nextInt(1, tasks.size())).name()
        : task.name();
  }

  private Client ask(Ask ask) {
    return ask(ask, happens(mishaps.whim / 4));
  }

  private Client ask(Ask ask, boolean givesArrangement) {
    List<ObstacleObservation> given = givesArrangement ? cell.arrangement() : List.of();
    diary.note(!given.isEmpty(), Event.GAVE_ARRANGEMENT);
    diary.note(
        truth.held != null && ask.execute() && !ask.verb().picksAndPlaces(),
        Event.ASKED_TO_MOVE_WHILE_HOLDING);
    diary.write("asked for " + ask + (given.isEmpty() ? "" : ", with an arrangement"));
    Client client = cell.submit(ask, given);
    if (ask.verb() == Verb.START && client.isPending() && rig.hasHand()) {

      hasBegunCycle = true;
    }
    unjudged.add(client);
    judgeAnswers();
    return client;
  }

  private void run(int milliseconds) {
    for (int i = 0; i < milliseconds; i++) {
      tick();
    }
  }

  private void tick() {
    playEvents();
    double[] arm = cell.arm;
    cell.tick();
    control.check(arm);
    judge.check();
    judgeAnswers();
  }

  private void playEvents() {
    int now = cell.now;
    if (now == faults.shutdownAt) {
      diary.write("the node began to shut down");
      cell.node.beginShutdown();
    }
    if (now == obstacleAt && (path != null || !cell.commands.isEmpty())) {
      people.obstruct(path == null ? cell.commands.getLast().trajectory() : path, random);
    }
    if (now == mishaps.shiftAt) {
      people.nudge();
    }
    if (now == mishaps.blindAt) {
      cover();
    }
    if (truth.held != null && !cell.hand.isBusy() && cell.isDriven() && now % 10 == 0) {
      carriedFor += 10;
      // A carry begins with a lead-in of a quarter of a second.
      if (carriedFor - 250 >= mishaps.slipAfter && !diary.has(Event.SLIPPED)) {
        cell.hand.slip();
      }
    }
  }

  private void judgeAnswers() {
    for (int i = unjudged.size() - 1; i >= 0; i--) {
      if (!unjudged.get(i).isPending()) {
        Client client = unjudged.remove(i);
        Client.Answer answer = client.answer();
        diary.write(
            client.ask
                + " ended "
                + answer.code()
                + " "
                + answer.stage()
                + (answer.isHolding() ? ", holding: " : ": ")
                + answer.message());
        diary.note(
            answer.code() == ResultCode.PATH_BLOCKED && !judge.isWrecked(),
            Event.STOPPED_FOR_OBSTACLE);
        diary.note(
            client.ask.verb() == Verb.START
                && client.courses > 1
                && !truth.isJob
                && answer.code() == ResultCode.SOLVED,
            Event.DETOURED);
        judge.checkAnswer(client);
      }
    }
  }

  private void classify(Client first) {
    boolean hasBraked = cell.commands.stream().anyMatch(command -> command.leadIn() == 0);
    diary.note(hasBraked && !cell.wasHeldInMotion, Event.BRAKED);
    diary.note(cell.wasHeldInMotion, Event.FROZE);
    if (!faults.isHealthy() || clients.size() > 1 || diary.has(Event.POSE_WENT_STALE)) {
      return;
    }
    if (!rig.hasHand()) {
      control.checkLoneMotion(first);
    } else if (isUneventful()
        && !diary.has(Event.APPEARED)
        && truth.things.getFirst().place == null
        && isCameraGoodEnough()) {
      ResultCode code = first.answer().code();
      diary.require(
          code == ResultCode.SOLVED
              || code == ResultCode.CANCELED
              || (truth.isJob && mayEndJob(code)),
          "a healthy cell ended with " + code + ": " + first.answer().message());
    }
  }

  /** Things may block one another, or stand so near that noise stops a plan with no margin. */
  private boolean mayEndJob(ResultCode code) {
    return code == ResultCode.PARTIAL
        || code == ResultCode.UNCOVERED
        || (code == ResultCode.OBJECT_MOVED && mishaps.noise > 0);
  }

  /** After a plain cancel, the arm is on its path, so it can go on or go back. */
  private void checkGoesOn(Client client) {
    boolean isPlain =
        isUneventful()
            && faults.isHealthyUntil(cell.now)
            && faults.publishesState
            && !diary.has(Event.APPEARED)
            && faults.armDelay == 0
            && mishaps.whim == 0
            && (client.ask.verb() == Verb.RESUME || client.ask.verb() == Verb.PUT_BACK);
    diary.require(
        !isPlain || client.answer().code() != ResultCode.NOT_AT_START,
        "it could not go on after a stop");
  }

  /**
   * Noise needs three tolerances between the fingers and the object. And an arm that is heard of
   * late may hide the object before the node knows it to be on the approach.
   */
  private boolean isCameraGoodEnough() {
    double room = truth.job.opened() - truth.job.grasps().getFirst().closed();
    boolean isHeardAtOnce = faults.armDelay == 0 && faults.jointStatePeriod <= 10;
    return (mishaps.noise == 0 || room > 3 * truth.fetched.kind.tolerance())
        && (mishaps.underHand != Mishaps.Hiding.ABSENT || isHeardAtOnce);
  }

  private boolean isUneventful() {
    return mishaps.gripperFaults == 0
        && mishaps.fingersStopAt > cell.now
        && Stream.of(
                Event.SHIFTED,
                Event.SHIFTED_ON_SPOT,
                Event.SLIPPED,
                Event.CLEARED_HAND,
                Event.GUIDED,
                Event.OVERSHOT,
                Event.KILLED,
                Event.ASKED_WHILE_BUSY,
                Event.LEFT)
            .noneMatch(diary::has);
  }

  private boolean happens(double likelihood) {
    return chance.nextDouble() < likelihood;
  }
}
