"""A cell's own program, in miniature: it asks the planner for each task in turn."""

import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from cover_msgs.action import Move, PickPlace, RunJob
from rclpy.action import ActionClient
from rclpy.node import Node
from rclpy.task import Future

from cover_sim.arm import SimulatedArm
from cover_sim.cell import Cell, Task
from cover_sim.controller import nanoseconds
from cover_sim.obstacles import SimulatedObstacles

if TYPE_CHECKING:
    from cover_sim.contacts import Contacts

#: Its statuses include those of Move and PickPlace.
Result = RunJob.Result

#: Seconds for the planner to hear of new poses or fingers.
SETTLE = 0.2
#: Seconds for the planner to appear, and for a motion to end.
PATIENCE = 120.0
MOST_TRIES = 50

ACTIONS = {Move: "move", PickPlace: "pick_place", RunJob: "run_job"}

#: The arm is at a goal, and has done all that can be done.
ENDED = {Result.SOLVED, Result.PARTIAL}
#: Refusals that another arrangement may cure.
IN_THE_WAY = {Result.UNCOVERED, Result.START_BLOCKED, Result.GOALS_BLOCKED}
#: Refusals and stops that waiting may cure: discovery or a message is late.
NOT_YET = {
    Result.OUT_OF_REGION,
    Result.STALE,
    Result.NO_CONTROLLER,
    Result.NO_GRIPPER,
    Result.NOT_AT_START,
    Result.BUSY,
    Result.NOT_ARRIVED,
    Result.OBJECT_MOVED,
}
#: Why a motion that was sent may end early. The arm may be further on than the planner saw.
STOPS = {Result.STALE, Result.NOT_ARRIVED, Result.PATH_BLOCKED, Result.CONTROLLER_FAILED}
STATUS_NAMES = {
    getattr(Result, name): name.lower()
    for name in dir(Result)
    if name.isupper() and name != "SLOT_TYPES"
}


class CycleError(Exception):
    """The cycle cannot go on; the text says why."""


class Cycle:
    """Runs the scene's jobs and pick-and-place tasks, or if it has none, its others.

    Its calls block, so the nodes must be spun on another thread.
    """

    def __init__(
        self,
        arm: SimulatedArm,
        obstacles: SimulatedObstacles | None,
        cell: Cell,
        contacts: "Contacts | None",
    ) -> None:
        self._arm = arm
        self._obstacles = obstacles
        self._cell = cell
        self._contacts = contacts
        self._clients = {
            kind.Goal: ActionClient(arm, kind, f"cover/{name}") for kind, name in ACTIONS.items()
        }

    def run_round(self, number: int) -> None:
        if not all(client.wait_for_server(PATIENCE) for client in self._clients.values()):
            raise CycleError("the planner did not start")
        print(f"Round {number}", flush=True)
        for name in self._cell.fetches:
            self._pick(PickPlace.Goal(task=name))
        for name in self._cell.jobs:
            self._pick(RunJob.Goal(task=name, spots_emptied=True))
        for name, task in () if self._cell.picks else self._cell.tasks.items():
            self._take_up(task)
            self._run_task(name)
        if self._contacts and self._contacts.found:
            raise CycleError(", ".join(sorted(self._contacts.found)))
        if self._contacts:
            print(f"  {'touched':<8}nothing, by MuJoCo's count", flush=True)

    def _pick(self, goal: Any) -> None:
        self._shuffle(goal.task)
        for _ in range(MOST_TRIES):
            time.sleep(SETTLE)
            result = self._move(goal)
            if result.stage or result.status not in NOT_YET:
                print(f"  {goal.task:<8}{outcome(result)}", flush=True)
            if result.status in ENDED:
                return
            if result.stage:
                goal = type(goal)(task=goal.task, mode=goal.RESUME)
            if result.status in IN_THE_WAY and goal.mode == goal.START:
                self._shuffle(goal.task)
            elif result.status not in NOT_YET | STOPS:
                break
        raise CycleError(f"{goal.task} could not be done: {result.message}")

    def _take_up(self, task: Task) -> None:
        self._arm.fingers = task.fingers
        if self._arm.physics:
            self._arm.physics.hold(task.mass, task.centre)

    def _run_task(self, task: str) -> None:
        self._shuffle(task)
        mode = Move.Goal.FORWARD
        for _ in range(MOST_TRIES):
            time.sleep(SETTLE)
            result = self._move(Move.Goal(task=task, mode=mode))
            stopped = result.status in STOPS and bool(result.trajectory.points)
            if stopped or result.status not in NOT_YET:
                print(f"  {task:<8}{outcome(result)}", flush=True)
            if result.success:
                return
            if stopped:
                mode = Move.Goal.RESUME
            if result.status in IN_THE_WAY or result.status == Result.PATH_BLOCKED:
                self._shuffle(task)
            elif result.status not in NOT_YET:
                break
        raise CycleError(f"{task} could not be done: {result.message}")

    def _shuffle(self, task: str) -> None:
        if self._obstacles:
            self._obstacles.shuffle(self._cell.picks.get(task, ()))
            print(f"  {'moved':<8}{self._obstacles.describe()}", flush=True)

    def _move(self, goal: Any) -> Any:
        handle = ask(self._arm, self._clients[type(goal)].send_goal_async, goal)
        if not handle.accepted:
            raise CycleError("the planner rejected the goal")
        return ask(self._arm, handle.get_result_async).result


def outcome(result: Any) -> str:
    lookup = f"lookup {nanoseconds(result.lookup_time) / 1000:.1f} µs"
    deviation = f"deviation {1000 * result.max_deviation:.1f} mm"
    status = STATUS_NAMES[result.status]
    if result.status not in ENDED:
        return f"{status}, {lookup}: {result.message}"
    if isinstance(result, RunJob.Result):
        left = "".join(f"\n  {'left':<8}{one.object}: {one.message}" for one in result.left)
        return f"{status}, {lookup}: {len(result.transfers)} moved, {deviation}{left}"
    if isinstance(result, Move.Result):
        trajectories = [result.trajectory]
        way = f"{result.start} to {result.goal} by path {result.path}"
    else:
        trajectories = [step.trajectory for step in result.steps]
        way = f"grasp {result.grasp}, put on {result.spot}"
    seconds = sum(nanoseconds(sent.points[-1].time_from_start) for sent in trajectories) / 1e9
    return f"solved, {lookup}: {way}, arrived in {seconds:.1f} s, {deviation}"


def ask(node: Node, request: Callable[..., Future], *arguments: Any) -> Any:
    """Makes a request on the spinning thread, since rclpy drops an answer that comes too early."""
    return _answer(_answer(node.executor.create_task(request, *arguments)))


def _answer(future: Future) -> Any:
    done = threading.Event()
    future.add_done_callback(lambda _: done.set())
    if not done.wait(PATIENCE):
        raise CycleError("the planner did not answer")
    return future.result()
