"""An arm behind a joint_trajectory_controller, with the faults of a real one on request."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from rclpy.context import Context
from rclpy.node import Node
from rclpy.qos import QoSProfile, ReliabilityPolicy
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64
from trajectory_msgs.msg import JointTrajectory

from cover_sim.controller import Playback, State, refusal
from cover_sim.mechanism import Mechanism
from cover_sim.settings import offer_settings

if TYPE_CHECKING:
    from cover_sim.physics import Physics

STOPPED_SPEED = 0.01
KEPT_TRAJECTORIES = 100


@dataclass(frozen=True)
class ArmOptions:
    """The defaults are a Panda at its usual home pose, which tracks perfectly."""

    controller: str = "sim_arm_controller"
    joint_states: str = "sim_joint_states"
    joints: tuple[str, ...] = tuple(f"panda_joint{i}" for i in range(1, 8))
    start: tuple[float, ...] = (0.0, -0.785, 0.0, -2.356, 0.0, 1.571, 0.785)
    finger_joints: tuple[str, ...] = ("panda_finger_joint1", "panda_finger_joint2")
    #: The multiplier and offset of each of those that mimics another.
    followers: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    #: The fingers' opening, and the metres that they move for each unit of it.
    fingers: float = 0.04
    lever: float = 1.0
    #: Seconds by which the arm trails its reference.
    lag: float = 0.0
    #: Radians by which every joint is off its reference.
    steady_error: float = 0.0
    #: Joint states a second.
    rate: float = 100.0
    #: Whether the action is offered beside the topic.
    action: bool = True
    #: Whether the controller publishes its state.
    state: bool = True
    #: Gives the arm mass, and its controller an effort interface. None tracks without dynamics.
    mechanism: Mechanism | None = None


class SimulatedArm(Node):
    """Spin it on one thread; its records may be read from any.

    `steady_error`, `fingers` (also set by the topic `~/fingers`) and `publishing` may be changed
    while it runs. Times are nanoseconds on the node's clock.
    """

    def __init__(
        self, options: ArmOptions, namespace: str = "", context: Context | None = None
    ) -> None:
        super().__init__("sim_arm", namespace=namespace, context=context)
        self.options = options
        self.steady_error = options.steady_error
        self.fingers = options.fingers
        self.publishing = True
        self.scaling = 1.0
        self.active = True
        self._halted: State | None = None
        #: The time and content of each accepted trajectory, and why each other was rejected.
        self.received: deque[tuple[int, JointTrajectory]] = deque(maxlen=KEPT_TRAJECTORIES)
        self.rejected: deque[str] = deque(maxlen=KEPT_TRAJECTORIES)
        self._playbacks = [Playback.hold(self.now(), np.array(options.start, dtype=float))]

        self.physics: Physics | None = None
        if options.mechanism:
            # Imported here so that an arm without mass works where MuJoCo is not installed.
            from cover_sim import physics

            self.physics = physics.Physics(options.mechanism, self.reference, self.now())
        #: The controller's parameters.
        self.settings: dict[str, object] = {"interpolation_method": "splines"}
        offer_settings(self, options.controller, self.settings)
        self._states = self.create_publisher(JointState, options.joint_states, 10)
        # The real controller's "system default" reader is best-effort on Fast DDS.
        lossy = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)
        topic = f"{options.controller}/joint_trajectory"
        self.create_subscription(JointTrajectory, topic, self._on_trajectory, lossy)
        self.create_subscription(Float64, "~/fingers", self._on_fingers, 1)
        self.create_timer(1 / options.rate, self._publish_state)
        # Imported here so that the topic works where control_msgs is not installed.
        if options.action:
            from cover_sim.action import TrajectoryAction

            self._action = TrajectoryAction(self, options.controller, self)
        if options.state:
            from cover_sim.action import StateTopic

            self._state = StateTopic(self, options.controller, options.joints, self)

    def now(self) -> int:
        return int(self.get_clock().now().nanoseconds)

    def reference(self, time: int) -> State:
        """Exactly what was commanded at that time, or will be if nothing replaces it."""
        return self._playback_at(time).sample(time)

    def _playback_at(self, time: int) -> Playback:
        playbacks = self._playbacks
        return next((p for p in reversed(playbacks) if p.received <= time), playbacks[0])

    def measured(self, time: int) -> State:
        if self._halted is not None:
            return self._halted
        if self.physics:
            return self.physics.state_at(time)
        time -= round(self.options.lag * 1e9)
        state = self._playback_at(time).command(time)
        position = state.position + self.steady_error
        return State(position, np.asarray(state.velocity) * self.scaling, np.zeros_like(position))

    def finger(self, joint: str) -> float:
        """The position of one of the fingers' joints."""
        multiplier, offset = self.options.followers.get(joint, (1, 0))
        return float(multiplier * self.fingers + offset)

    @property
    def finished(self) -> bool:
        """With no tolerances set, the controller asks only that time is up and the arm is slow."""
        now = self.now()
        speed = np.abs(np.asarray(self.measured(now).velocity)).max()
        playback = self._playbacks[-1]
        return playback.played(now) >= playback.end and bool(speed <= STOPPED_SPEED)

    def scale(self, scaling: float) -> None:
        """Sets the controller's speed scaling; 0 pauses it."""
        self.scaling = scaling
        self._play(self._playbacks[-1].scaled(self.now(), scaling))

    def halt(self) -> None:
        """Stops the arm while the controller plays on, as a reflex does."""
        self._halted = State.at_rest(self.measured(self.now()).position)

    def recover(self) -> None:
        """Lets a halted arm follow its reference again, wherever that is."""
        self._halted = None

    def deactivate(self) -> None:
        """The controller aborts its goal, commands nothing more, and falls silent."""
        self.active = False
        self.freeze()

    def activate(self) -> None:
        self.active = True

    def freeze(self) -> None:
        """Holds the measured position with no braking, as the controller does on a cancel."""
        self._play(Playback.hold(self.now(), self.measured(self.now()).position))

    def place(self, positions: list[float]) -> None:
        """Puts the reference there at once, as if the arm had been guided by hand."""
        self._play(Playback.hold(self.now(), np.array(positions, dtype=float)))
        if self.physics:
            self.physics.state_at(self.now())
            self.physics.place(np.array(positions, dtype=float))

    def _play(self, playback: Playback) -> None:
        scaled = playback.scaled(playback.received, self.scaling)
        self._playbacks = [*self._playbacks[-KEPT_TRAJECTORIES:], scaled]

    def accepts(self, trajectory: JointTrajectory) -> bool:
        reason = refusal(trajectory, self.options.joints, self.now(), self.physics is not None)
        reason = reason if self.active else "the controller is not active"
        if reason:
            self.rejected.append(reason)
            self.get_logger().error(f"rejected a trajectory: {reason}")
        return reason is None

    def follow(self, trajectory: JointTrajectory) -> None:
        now = self.now()
        self._play(Playback.of(trajectory, self.options.joints, now, self.measured(now)))
        self.received.append((now, trajectory))

    def _on_trajectory(self, trajectory: JointTrajectory) -> None:
        if self.accepts(trajectory):
            self.follow(trajectory)

    def _on_fingers(self, opening: Float64) -> None:
        self.fingers = opening.data

    def _publish_state(self) -> None:
        now = self.get_clock().now()
        if not self.publishing:
            return
        state, fingers = self.measured(now.nanoseconds), self.options.finger_joints
        message = JointState(name=[*self.options.joints, *fingers])
        message.header.stamp = now.to_msg()
        message.position = state.position.tolist() + [self.finger(joint) for joint in fingers]
        message.velocity = np.asarray(state.velocity).tolist() + [0.0] * len(fingers)
        self._states.publish(message)
