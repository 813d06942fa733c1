"""A simulated cell with an arm that has mass, and a client that runs cycles in it unattended.

The client decides by the node's answers alone, as docs/recovery.md advises. The simulation's truth
only judges those answers.
"""

import gc
import math
import os
import random
import sys
import threading
import time
import traceback
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
from cover_msgs.action import PickPlace
from lives import IN_FLIGHT, Discovery, Lives, mark_of
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from rclpy.task import Future

from cover_sim.arm import SimulatedArm
from cover_sim.cell import COVER, Cell
from cover_sim.chain import tool_pose
from cover_sim.contacts import Contacts
from cover_sim.cycle import IN_THE_WAY, SETTLE, STATUS_NAMES
from cover_sim.hand import SimulatedHand
from cover_sim.obstacles import SimulatedObstacles

Mode, Result = PickPlace.Goal, PickPlace.Result
Poses = dict[str, list[float]]

MODES = {getattr(Mode, name): name for name in ("START", "RESUME", "PUT_BACK", "GO_HOME")}
#: The documented order. An arm that has gone home with the object has not finished.
RECOVERY = (Mode.RESUME, Mode.PUT_BACK, Mode.GO_HOME, Mode.RESUME, Mode.PUT_BACK)
#: Refusals that are to be waited out, and for how many seconds.
TRANSIENT = {
    Result.STALE,
    Result.BUSY,
    Result.NO_CONTROLLER,
    Result.CONTROLLER_FAILED,
    Result.NO_GRIPPER,
    Result.GRIPPER_FAILED,
}
LONGEST_WAIT = 30.0
#: Seconds to wait after a result that says that the arm may still move.
COMING_TO_REST = 3.0
#: How often one cycle may be stopped and taken up again.
MOST_STOPS = 10
#: Seconds for which the node may leave a goal with neither feedback nor an answer.
PATIENCE = 15.0
#: Metres by which the object may miss its place, and radians by which the arm may miss home.
MOST_MISS = 0.005
MOST_OFF_HOME = 0.02
#: Seconds between two checks for contacts.
CONTACT_PERIOD = 0.02

FAULTS = ("wrong answers", "lost answers", "stranded", "contacts")
#: What makes the node drive the simulated arm.
SIMULATED = (
    *("-p", "controller:=sim_arm_controller", "-p", "gripper:=sim_gripper"),
    *("-r", "joint_states:=sim_joint_states"),
)


def say(*words: object) -> None:
    """The second time is as in the node's log. One write, since processes share the stream."""
    now = datetime.now()
    sys.stderr.write(f"[{now:%T} {now.timestamp():.3f}] {' '.join(map(str, words))}\n")
    sys.stderr.flush()


def node_command(roadmap: Path, arguments: Sequence[str], life: int = 0) -> list[str]:
    parameters = ["-p", f"roadmap:={roadmap}", "-p", "speed:=1.0"]
    mark = ["-r", f"/diagnostics:={mark_of(life)}"]
    return [str(COVER), "node", "--ros-args", *parameters, *mark, *arguments]


class StrandedError(Exception):
    """No request takes the arm on or home."""


class Workcell:
    """The arm, the hand, and a camera whose every report is off by half the tolerance."""

    def __init__(self, roadmap: Path, seed: int) -> None:
        self.cell = cell = Cell.read(str(roadmap))
        task, fetch = next(iter(cell.fetches.items()))
        self.object = fetch.object
        self.spots: Poses = {name: list(spot.xyz) for name, spot in fetch.spots.items()}
        self.random = random.Random(seed)
        self.arm = SimulatedArm(replace(cell.arm, mechanism=cell.mechanism(None)))
        self.obstacles = SimulatedObstacles(cell, seed, noise=0.5)
        self.hand = SimulatedHand(self.arm, self.obstacles, cell)
        self.contacts = Contacts(COVER.parent / "urdf/panda.urdf", cell, task)
        self.arrange(self.draw)
        self._last_check = time.monotonic()
        #: The most seconds for which the simulation was held up, since this was last set to 0.
        self.longest_stall = 0.0
        self.arm.create_timer(CONTACT_PERIOD, self._check)
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.arm)
        self.executor.add_node(self.obstacles)
        self._is_stopping = False
        self._spinning = threading.Thread(target=self._spin, daemon=True)

    def start(self) -> None:
        # A full collection of all that was imported would hold the controller up for too long.
        gc.freeze()
        self._last_check = time.monotonic()
        self._spinning.start()

    def stop(self) -> None:
        self._is_stopping = True
        self._spinning.join()

    def draw(self) -> Poses:
        """Uniform in the regions."""
        return {
            name: [self.random.uniform(*region[axis]) for axis in ("x", "y", "z", "yaw")]
            for name, region in self.cell.regions.items()
        }

    def arrange(self, draw: Callable[[], Poses]) -> None:
        """Sets out the first arrangement that can be: in the regions, and with no overlap."""
        while not self.is_possible(poses := draw()):
            pass
        self.obstacles.put_all(poses)

    def is_possible(self, poses: Poses) -> bool:
        return all(
            self.is_in_region(name, pose)
            and all(
                self.obstacles.gap(name, pose, other, poses[other]) > 0
                for other in set(poses) - {name}
            )
            for name, pose in poses.items()
        )

    def is_in_region(self, name: str, pose: Sequence[float]) -> bool:
        region = self.cell.regions[name]
        return all(region[axis][0] <= pose[i] <= region[axis][1] for i, axis in enumerate("xy"))

    def joints(self) -> list[float]:
        return list(self.arm.measured(self.arm.now()).position.tolist())

    def tool(self) -> list[float]:
        return list(tool_pose(self.cell.info["robot"]["chain"], np.array(self.joints()))[:3, 3])

    @property
    def is_holding(self) -> bool:
        return self.hand.X_TO is not None

    @property
    def is_home(self) -> bool:
        return bool(np.allclose(self.joints(), self.cell.arm.start, rtol=0, atol=MOST_OFF_HOME))

    def describe(self) -> str:
        poses = {name: np.round(at, 4).tolist() for name, at in self.obstacles.poses().items()}
        return (
            f"joints {np.round(self.joints(), 4).tolist()}, fingers {self.arm.fingers:.4f}, "
            f"holding {self.is_holding}, {poses}, "
            f"simulation held up for at most {self.longest_stall:.3f} s"
        )

    def _check(self) -> None:
        now = time.monotonic()
        self.longest_stall = max(self.longest_stall, now - self._last_check)
        self._last_check = now
        self.contacts.check(self.arm, self.obstacles, self.hand)

    def _spin(self) -> None:
        """A simulation that has died must not pass for a node that is silent."""
        try:
            while not self._is_stopping:
                self.executor.spin_once()
        except Exception:
            say("the simulation failed:", traceback.format_exc())
            os._exit(70)


class Goal:
    """One request, and what has been heard of it."""

    def __init__(self, mode: int) -> None:
        self.mode = mode
        self.sent = self.last_heard = time.time()
        self.handle: Any = None
        self.feedback: Any = None
        self.has_braked = False
        #: None if the node was killed first, or the answer was lost.
        self.result: Any = None

    def hear(self, message: Any) -> None:
        self.feedback, self.last_heard = message.feedback, time.time()
        self.has_braked |= self.feedback.phase == PickPlace.Feedback.BRAKING

    @property
    def status(self) -> int | None:
        return self.result.status if self.result else None

    @property
    def lacks_room(self) -> bool:
        """Whether the node found that the reports jump by more than the cycle has room for."""
        return self.status == Result.PATH_BLOCKED and "jump by" in self.result.message

    @property
    def was_overtaken(self) -> bool:
        """Whether its plan was out of date before the arm had moved."""
        is_outdated = self.status in (Result.PATH_BLOCKED, Result.OBJECT_MOVED)
        return self.was_refused and is_outdated and not self.lacks_room

    @property
    def has_succeeded(self) -> bool:
        return self.status == Result.SOLVED

    @property
    def was_refused(self) -> bool:
        """A cycle that cannot go on says its old `stage`, so feedback tells whether this began."""
        began = self.feedback or (self.mode == Mode.START and self.result and self.result.stage)
        return bool(self.result and not self.has_succeeded and not began)

    def __str__(self) -> str:
        end = "no result"
        if result := self.result:
            end = f"{STATUS_NAMES[result.status]} in '{result.stage}', holding {result.holding}"
            end += f": {result.message}"
        stage = f"last feedback in '{self.feedback.stage}'" if self.feedback else "no feedback"
        return f"{MODES[self.mode]} sent at {self.sent:.3f}, {stage}, {end}"


class Picker:
    """`count` is told of each event, with a detail if there is one."""

    def __init__(self, workcell: Workcell, lives: Lives, count: Callable[[str, str], None]) -> None:
        self.workcell, self._lives, self._count = workcell, lives, count
        self.greatest = {"deviation_mm": 0.0, "miss_mm": 0.0}
        #: The goals of the present cycle.
        self.goals: list[Goal] = []
        #: Where its object stood at first.
        self.stood: list[float] = []
        self._life = 0
        self._client = ActionClient(workcell.arm, PickPlace, "/cover/pick_place")
        parts = ("send_goal", "cancel_goal", "get_result")
        services = [f"/cover/pick_place/_action/{part}" for part in parts]
        self._discovery = Discovery(workcell.arm, lives, services)
        workcell.start()

    def run_cycle(self, draw: Callable[[], Poses]) -> bool:
        """Whether the node took the arrangement. Either way the arm ends at home, and empty."""
        self.workcell.arrange(draw)
        self.stood = self.workcell.obstacles.poses()[self.workcell.object]
        self.goals, self.workcell.longest_stall = [], 0.0
        time.sleep(SETTLE)
        try:
            return self._run_cycle()
        except StrandedError as error:
            self.fault("stranded", str(error))
            raise
        finally:
            found, self.workcell.contacts.found = self.workcell.contacts.found, set()
            if found:
                self.fault("contacts", ", ".join(sorted(found)))

    def meddle(self, goal: Goal) -> None:
        """Is called again and again while a goal runs."""

    def first_resort(self, stopped: Goal) -> int:
        return int(Mode.RESUME)

    def cancel(self, goal: Goal) -> None:
        self._ask(goal, "cancel", goal.handle.cancel_goal_async)

    def count(self, what: str, detail: str = "") -> None:
        self._count(what, detail)

    def fault(self, what: str, detail: str) -> None:
        self.count(what, f"{detail}\n{self.story()}")

    def story(self) -> str:
        goals = [f"    {goal}" for goal in self.goals[-12:]]
        return "\n".join([*goals, f"    truth: {self.workcell.describe()}"])

    def _run_cycle(self) -> bool:
        goal = self._request(Mode.START)
        # With no word from a node that was killed, only the next one knows whether it began.
        is_in_doubt = False
        while not (goal.result or goal.feedback) and len(self.goals) < MOST_STOPS:
            goal, is_in_doubt = self._request(Mode.START), True
        # A report that comes between the lookup and the motion may block a plan with no margin.
        while goal.was_overtaken and len(self.goals) < MOST_STOPS:
            self.count("starts asked again")
            goal = self._request(Mode.START)
        if goal.was_refused and (goal.status in IN_THE_WAY or goal.lacks_room):
            self.count("cycles refused")
            if goal.lacks_room:
                self.count("cycles refused for jitter")
            return False
        if goal.was_refused and not is_in_doubt and goal.status != Result.CANCELED:
            raise StrandedError("a new cycle is refused, though the last one ended well")
        for _ in range(MOST_STOPS):
            if self._ends_cycle(goal):
                self._judge_end(goal)
                return True
            if goal.status == Result.CONTROLLER_FAILED:
                time.sleep(COMING_TO_REST)
            goal = self._recover(self.first_resort(goal))
        raise StrandedError(f"the cycle was stopped {MOST_STOPS} times")

    def _recover(self, first: int) -> Goal:
        """The first goal that ends the cycle, or is itself stopped."""
        for mode in RECOVERY if first == RECOVERY[0] else (first, *RECOVERY):
            goal = self._request(mode)
            if self._ends_cycle(goal) or not (goal.was_refused or goal.has_succeeded):
                return goal
        raise StrandedError("the cycle can be neither finished nor undone")

    @staticmethod
    def _ends_cycle(goal: Goal) -> bool:
        return goal.has_succeeded and goal.mode != Mode.GO_HOME

    def _request(self, mode: int) -> Goal:
        deadline = None
        while (goal := self._run(mode)).was_refused and goal.status in TRANSIENT:
            deadline = deadline or time.monotonic() + LONGEST_WAIT
            if time.monotonic() > deadline:
                raise StrandedError(f"{LONGEST_WAIT:.0f} s of waiting did not end a refusal")
            self.count("refusals waited out")
            self.goals.pop()
            time.sleep(SETTLE)
        return goal

    def _run(self, mode: int) -> Goal:
        self._life = self._discovery.wait()
        self._client.wait_for_server()
        goal = Goal(mode)
        self.goals.append(goal)
        send = self._client.send_goal_async
        goal.handle = self._ask(goal, "acceptance", lambda: send(Mode(mode=mode), goal.hear))
        if goal.handle and not goal.handle.accepted:
            raise StrandedError("the node rejected the goal")
        if goal.handle and (end := self._ask(goal, "result", goal.handle.get_result_async)):
            goal.result = end.result
            self._judge(goal)
        return goal

    def _ask(self, goal: Goal, what: str, request: Callable[[], Future]) -> Any:
        """Asks on the spinning thread, since rclpy drops an answer that comes too early."""
        asked, answered = time.time(), threading.Event()
        answers: list[Any] = []

        def on_answer(future: Future) -> None:
            answers.append(future.result())
            answered.set()

        self.workcell.executor.create_task(lambda: request().add_done_callback(on_answer))
        while not answered.wait(CONTACT_PERIOD):
            # Only a result may take as long as there is feedback.
            heard = max(asked, goal.last_heard) if what == "result" else asked
            killed = self._lives.killed_at(self._life)
            if killed and answered.wait(SETTLE):
                break
            if killed and killed - heard < IN_FLIGHT:
                self.count("requests cut off by a kill")
                return None
            if killed or time.time() - heard > PATIENCE:
                silence = f"asked for at {asked:.3f}, and nothing was heard after {heard:.3f}"
                self.fault("lost answers", f"the {what} was {silence}")
                return None
            if what == "result" and goal.feedback:
                self.meddle(goal)
        return answers[0]

    def _judge(self, goal: Goal) -> None:
        result, workcell = goal.result, self.workcell
        self._note("deviation_mm", result.max_deviation)
        if workcell.is_holding and not result.holding:
            self.fault("wrong answers", "the hand is said to be empty")
        if result.success and not workcell.is_home:
            self.fault("wrong answers", "the arm is not at home")
        if result.success and goal.mode == Mode.GO_HOME:
            self.count("arms sent home")
        if not (result.success or goal.was_refused):
            self.count(f"stops: {STATUS_NAMES[result.status]}", self.story())

    def _judge_end(self, goal: Goal) -> None:
        workcell, is_undone = self.workcell, goal.mode == Mode.PUT_BACK
        named = workcell.spots.get(goal.result.spot)
        places = [self.stood[:3]] if is_undone else [named] if named else workcell.spots.values()
        pose = workcell.obstacles.poses().get(workcell.object, [math.inf] * 3)
        miss = min(math.dist(pose[:3], place) for place in places)
        if miss > MOST_MISS or goal.result.holding:
            self.fault("wrong answers", f"the object is {miss:.4f} m from {list(places)}")
            return
        self._note("miss_mm", miss)
        self.count("cycles undone" if is_undone else "objects placed")
        if goal.mode == Mode.RESUME:
            self.count("cycles resumed")

    def _note(self, figure: str, metres: float) -> None:
        self.greatest[figure] = max(self.greatest[figure], round(1000 * metres, 2))
