"""What ros2_controllers' joint_trajectory_controller accepts, and how it plays it.

These are the rules of Jazzy and Kilted with default settings. Times are in nanoseconds.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from builtin_interfaces.msg import Duration, Time
from numpy.typing import NDArray
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

Vector = NDArray[np.float64]

FLOAT_EPSILON = 1.19e-7
#: The period of a controller that runs at 100 Hz.
PERIOD = 10**7


def nanoseconds(time: Time | Duration) -> int:
    return int(time.sec) * 10**9 + int(time.nanosec)


def refusal(
    trajectory: JointTrajectory, joints: Sequence[str], now: int, efforts: bool = False
) -> str | None:
    """Why the controller would reject the trajectory, or None.

    Like the real one, it checks neither limits, nor NaN, nor the distance from where the arm is.
    It takes `efforts` only on an effort interface.
    """
    names, points = list(trajectory.joint_names), trajectory.points
    if len(names) != len(joints) or not set(names) <= set(joints):
        return f"the joints {names} are not the controller's {list(joints)}"
    if not points:
        return "it has no points"
    times = [nanoseconds(point.time_from_start) for point in points]
    stamp = nanoseconds(trajectory.header.stamp)
    if stamp and stamp + times[-1] < now:
        return "it ends in the past"
    if any(later <= earlier for earlier, later in pairwise(times)):
        return "its times do not strictly rise"
    for index, point in enumerate(points):
        derivatives = {len(point.velocities), len(point.accelerations), len(point.effort)}
        if len(point.positions) != len(names) or not derivatives <= {0, len(names)}:
            return f"point {index} does not have one value for each joint"
        if len(point.effort) and not efforts:
            return f"point {index} has efforts"
    if any(abs(velocity) > FLOAT_EPSILON for velocity in points[-1].velocities):
        return "its last point is not at rest"
    return None


@dataclass(frozen=True)
class State:
    """Joint values in the controller's order; a derivative that was not given is None."""

    position: Vector
    velocity: Vector | None = None
    acceleration: Vector | None = None
    effort: Vector | None = None

    @staticmethod
    def at_rest(position: Vector, effort: Vector | None = None) -> "State":
        return State(position, np.zeros_like(position), np.zeros_like(position), effort)


class Playback:
    """The reference that the controller follows from the instant `received` on.

    It enters a trajectory by the clock. From there its own time runs at the speed scaling.
    """

    def __init__(self, received: int, times: list[int], states: list[State]) -> None:
        self.received = received
        self.end = times[-1]
        self._times = times
        self._states = states
        self._entered = received
        self._scaling = 1.0

    def scaled(self, now: int, scaling: float) -> "Playback":
        """The same trajectory, going on from now at another speed scaling."""
        playback = Playback(now, self._times, self._states)
        playback._entered, playback._scaling = self.played(now), scaling
        return playback

    def played(self, time: int) -> int:
        """The controller's own time on the trajectory, at a time of the clock."""
        return self._entered + round((time - self.received) * self._scaling)

    @staticmethod
    def hold(now: int, position: Vector) -> "Playback":
        return Playback(now, [now], [State.at_rest(position)])

    @staticmethod
    def of(
        trajectory: JointTrajectory, joints: Sequence[str], now: int, measured: State
    ) -> "Playback":
        """A first point still ahead is bridged to from `measured`; one gone by is a step."""
        order = [list(trajectory.joint_names).index(joint) for joint in joints]
        start = nanoseconds(trajectory.header.stamp) or now
        times = [start + nanoseconds(point.time_from_start) for point in trajectory.points]
        states = [_state(point, order) for point in trajectory.points]
        if times[0] > now:
            return Playback(now, [now, *times], [measured, *states])
        return Playback(now, times, states)

    def command(self, time: int) -> State:
        """Where a position interface has the arm.

        Each cycle commands the place a whole period ahead, whatever the scaling. So an arm that is
        slowed or paused is ahead of its reference.
        """
        return self._state_at(self.played(time) + round(PERIOD * (1 - self._scaling)))

    def sample(self, time: int) -> State:
        return self._state_at(self.played(time))

    def _state_at(self, time: int) -> State:
        after = bisect_right(self._times, time)
        if after in (0, len(self._times)):
            nearest = self._states[max(after - 1, 0)]
            return State.at_rest(nearest.position, nearest.effort)
        begin, end = self._times[after - 1], self._times[after]
        return _interpolate(
            self._states[after - 1],
            self._states[after],
            (end - begin) * 1e-9,
            (time - begin) / (end - begin),
        )


def _state(point: JointTrajectoryPoint, order: list[int]) -> State:
    def ordered(values: Sequence[float]) -> Vector | None:
        return np.asarray(values)[order] if len(values) else None

    position = np.asarray(point.positions)[order]
    return State(
        position, ordered(point.velocities), ordered(point.accelerations), ordered(point.effort)
    )


def _interpolate(a: State, b: State, span: float, s: float) -> State:
    """Linear, cubic or quintic, by what both ends give; `s` runs from 0 to 1 over `span` s."""
    rise = b.position - a.position
    if a.velocity is None or b.velocity is None:
        terms = [a.position, rise]
    else:
        v0, v1 = a.velocity * span, b.velocity * span
        if a.acceleration is None or b.acceleration is None:
            terms = [a.position, v0, 3 * rise - 2 * v0 - v1, v0 + v1 - 2 * rise]
        else:
            a0, a1 = a.acceleration * span**2, b.acceleration * span**2
            terms = [
                a.position,
                v0,
                a0 / 2,
                10 * rise - 6 * v0 - 4 * v1 - 1.5 * a0 + 0.5 * a1,
                -15 * rise + 8 * v0 + 7 * v1 + 1.5 * a0 - a1,
                6 * rise - 3 * v0 - 3 * v1 - 0.5 * a0 + 0.5 * a1,
            ]
    powers = range(len(terms))
    basis = [
        [s**k for k in powers],
        [k * s ** max(k - 1, 0) / span for k in powers],
        [k * (k - 1) * s ** max(k - 2, 0) / span**2 for k in powers],
    ]
    position, velocity, acceleration = np.array(basis) @ np.array(terms)
    first, last = (0 * position if end.effort is None else end.effort for end in (a, b))
    return State(position, velocity, acceleration, first + s * (last - first))
