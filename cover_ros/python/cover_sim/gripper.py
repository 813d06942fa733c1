"""A two-fingered gripper behind any of the actions that real ones offer, with their traps."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from control_msgs import action as control
from rclpy.action import ActionServer, CancelResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.task import Future

from cover_sim.arm import SimulatedArm

PERIOD = 0.01
#: m/s of one finger.
DEFAULT_SPEED = 0.05
#: Metres of the whole width by which franka_gripper lets a GripperCommand's grasp miss.
DEFAULT_EPSILON = 0.005
#: ros2_controllers' gripper controllers have reached the goal within this of the joint's position.
GOAL_TOLERANCE = 0.01


@dataclass
class Travel:
    target: float
    speed: float
    #: It is answered once the fingers are this near the target, though they go on.
    tolerance: float
    #: Gets whether the fingers were stopped by an object.
    ended: Future


class SimulatedGripper:
    """Moves the arm's `fingers`. Each position is that of the joint that drives them.

    `obstruction` gives the position at which the fingers meet an object, or None if none is between
    them. `on_grip` hears when they take hold of it, and when they let go. `protocol` is franka,
    franka_command, command or parallel_command.
    """

    def __init__(
        self,
        arm: SimulatedArm,
        obstruction: Callable[[], float | None],
        on_grip: Callable[[bool], None],
        name: str = "sim_gripper",
        protocol: str = "franka_command",
        closes_upwards: bool = False,
    ) -> None:
        self._arm = arm
        self._obstruction = obstruction
        self._on_grip = on_grip
        self._closing = 1 if closes_upwards else -1
        self._travel: Travel | None = None
        self._moved = arm.now()
        self.gripping = False
        #: While this is set, it accepts goals and does nothing.
        self.stuck = False
        #: While this is set, a position controller takes the fingers to have stalled as they set
        #: off. So it does if its driver reports no velocity.
        self.stalls_at_once = False
        arm.create_timer(PERIOD, self._move)
        self._servers = [
            ActionServer(arm, kind, f"{name}/{action}", execute, cancel_callback=self._on_cancel)
            for kind, action, execute in self._actions(protocol)
        ]

    def let_go(self) -> None:
        self._travel = None
        self._set_gripping(False)

    def _actions(self, protocol: str) -> list[tuple[Any, str, Any]]:
        if protocol == "franka":
            # Imported here because only Franka's own stacks have it.
            from franka_msgs import action as franka

            return [(franka.Grasp, "grasp", self._grasp), (franka.Move, "move", self._open)]
        if protocol == "franka_command":
            return [(control.GripperCommand, "gripper_action", self._franka_command)]
        if protocol == "command":
            return [(control.GripperCommand, "gripper_cmd", self._command)]
        return [(control.ParallelGripperCommand, "gripper_cmd", self._parallel_command)]

    async def _grasp(self, goal: ServerGoalHandle) -> Any:
        """Franka's hand closes until it meets something, and then compares the width."""
        request = goal.request
        await self._go(0.0, request.speed / 2)
        miss = 2 * self._arm.fingers - request.width
        return self._franka_result(
            goal, "Grasp", -request.epsilon.inner < miss < request.epsilon.outer
        )

    async def _open(self, goal: ServerGoalHandle) -> Any:
        stalled = await self._go(goal.request.width / 2, goal.request.speed / 2)
        return self._franka_result(goal, "Move", not stalled)

    @staticmethod
    def _franka_result(goal: ServerGoalHandle, kind: str, success: bool) -> Any:
        from franka_msgs import action as franka

        _end(goal, success)
        return getattr(franka, kind).Result(success=success)

    async def _franka_command(self, goal: ServerGoalHandle) -> Any:
        position = goal.request.command.position
        await self._go(position if position >= self._arm.fingers else 0.0)
        reached = abs(2 * (self._arm.fingers - position)) < DEFAULT_EPSILON
        _end(goal, reached)
        return control.GripperCommand.Result(position=2 * self._arm.fingers, reached_goal=reached)

    async def _command(self, goal: ServerGoalHandle) -> Any:
        stalled = await self._control(goal.request.command.position)
        _end(goal, not stalled)
        return control.GripperCommand.Result(
            position=self._arm.fingers, stalled=stalled, reached_goal=not stalled
        )

    async def _parallel_command(self, goal: ServerGoalHandle) -> Any:
        (position,) = goal.request.command.position
        stalled = await self._control(position)
        _end(goal, not stalled)
        result = control.ParallelGripperCommand.Result(stalled=stalled, reached_goal=not stalled)
        result.state.position = [self._arm.fingers]
        return result

    async def _control(self, position: float) -> bool:
        """Whether a position controller says that the fingers stalled."""
        ended = self._go(position, tolerance=GOAL_TOLERANCE)
        if self.stalls_at_once:
            return abs(self._arm.fingers - position) > GOAL_TOLERANCE
        return bool(await ended)

    def _go(self, target: float, speed: float = DEFAULT_SPEED, tolerance: float = 0.0) -> Future:
        ended = Future(executor=self._arm.executor)
        if not self.stuck:
            self._travel = Travel(target, speed / self._arm.options.lever, tolerance, ended)
        return ended

    def _on_cancel(self, _: ServerGoalHandle) -> CancelResponse:
        self.let_go()
        return CancelResponse.ACCEPT

    def _move(self) -> None:
        now, travel = self._arm.now(), self._travel
        seconds, self._moved = (now - self._moved) * 1e-9, now
        if travel is None:
            return
        fingers, reach = self._arm.fingers, travel.speed * seconds
        fingers = min(max(travel.target, fingers - reach), fingers + reach)
        met = self._obstruction()
        stalled = (
            met is not None
            and self._closing * (self._arm.fingers - met) <= 0
            and self._closing * (travel.target - met) > 0
            and self._closing * (fingers - met) >= 0
        )
        self._arm.fingers = met if stalled and met is not None else fingers
        self._set_gripping(stalled)
        if not travel.ended.done() and (
            stalled or abs(fingers - travel.target) <= travel.tolerance
        ):
            travel.ended.set_result(stalled)

    def _set_gripping(self, gripping: bool) -> None:
        if gripping != self.gripping:
            self.gripping = gripping
            self._on_grip(gripping)


def _end(goal: ServerGoalHandle, succeeded: bool) -> None:
    if succeeded:
        goal.succeed()
    else:
        goal.abort()
