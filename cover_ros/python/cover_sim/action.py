"""The parts of the controller that need control_msgs: its state and its action."""

from collections.abc import Sequence
from typing import Protocol

from control_msgs.action import FollowJointTrajectory
from control_msgs.msg import JointTrajectoryControllerState
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.node import Node
from rclpy.task import Future
from trajectory_msgs.msg import JointTrajectory

from cover_sim.controller import State

Result = FollowJointTrajectory.Result

RESULT_PERIOD = 0.05
#: The real one publishes in every cycle, which is 100 to 1,000 times a second.
STATE_RATE = 100


class Arm(Protocol):
    """What these parts need of the arm that the controller drives."""

    active: bool
    scaling: float

    @property
    def finished(self) -> bool: ...
    def reference(self, time: int) -> State: ...
    def measured(self, time: int) -> State: ...
    def accepts(self, trajectory: JointTrajectory) -> bool: ...
    def follow(self, trajectory: JointTrajectory) -> None: ...
    def freeze(self) -> None: ...


class StateTopic:
    """The controller's `controller_state`."""

    def __init__(self, node: Node, controller: str, joints: Sequence[str], arm: Arm) -> None:
        self._node = node
        # Making a message costs more than filling and sending it.
        self._message = JointTrajectoryControllerState(joint_names=joints)
        self._arm = arm
        topic = f"{controller}/controller_state"
        self._publisher = node.create_publisher(JointTrajectoryControllerState, topic, 1)
        node.create_timer(1 / STATE_RATE, self._publish)

    def _publish(self) -> None:
        if not self._arm.active:
            return
        now = self._node.get_clock().now()
        state = self._message
        state.header.stamp = now.to_msg()
        state.reference.positions = self._arm.reference(now.nanoseconds).position.tolist()
        state.feedback.positions = self._arm.measured(now.nanoseconds).position.tolist()
        # Humble has no speed scaling.
        if hasattr(state, "speed_scaling_factor"):
            state.speed_scaling_factor = self._arm.scaling
        self._publisher.publish(state)


class TrajectoryAction:
    """One goal at a time: a new one aborts the old. A goal's tolerances are not checked."""

    def __init__(self, node: Node, controller: str, arm: Arm) -> None:
        self._node = node
        self._arm = arm
        self._goal: ServerGoalHandle | None = None
        self._outcomes: dict[bytes, Future] = {}
        node.create_timer(RESULT_PERIOD, self._poll)
        self._server = ActionServer(
            node,
            FollowJointTrajectory,
            f"{controller}/follow_joint_trajectory",
            self._execute,
            goal_callback=self._on_goal,
            handle_accepted_callback=self._on_accepted,
            cancel_callback=self._on_cancel,
        )

    def _on_goal(self, goal: FollowJointTrajectory.Goal) -> GoalResponse:
        return GoalResponse.ACCEPT if self._arm.accepts(goal.trajectory) else GoalResponse.REJECT

    def _on_accepted(self, goal: ServerGoalHandle) -> None:
        self._arm.follow(goal.request.trajectory)
        self._finish(Result.INVALID_GOAL, "pre-empted by a new goal")
        self._goal = goal
        self._outcomes[bytes(goal.goal_id.uuid)] = Future(executor=self._node.executor)
        goal.execute()

    def _on_cancel(self, goal: ServerGoalHandle) -> CancelResponse:
        if goal is self._goal:
            self._arm.freeze()
            self._finish(Result.SUCCESSFUL)
        return CancelResponse.ACCEPT

    def _poll(self) -> None:
        if not self._arm.active:
            self._finish(Result.INVALID_GOAL, "the controller was deactivated")
        elif self._goal is not None and self._arm.finished:
            self._finish(Result.SUCCESSFUL)

    def _finish(self, code: int, text: str = "") -> None:
        if self._goal is not None:
            outcome = self._outcomes[bytes(self._goal.goal_id.uuid)]
            self._goal = None
            outcome.set_result(Result(error_code=code, error_string=text))

    async def _execute(self, goal: ServerGoalHandle) -> FollowJointTrajectory.Result:
        key = bytes(goal.goal_id.uuid)
        result = await self._outcomes[key]
        del self._outcomes[key]
        if goal.is_cancel_requested:
            goal.canceled()
        elif result.error_code == Result.SUCCESSFUL:
            goal.succeed()
        else:
            goal.abort()
        return result
