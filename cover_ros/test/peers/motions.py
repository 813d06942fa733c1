"""Checks of what the controller was sent, on its own interpolation and Franka's own limits."""

from itertools import pairwise

import numpy as np

from cover_sim.controller import Playback, State, nanoseconds
from peers.messages import JOINTS, LEFT, RIGHT
from peers.real_arm import RealArm

SPEED = np.array([2.175, 2.175, 2.175, 2.175, 2.61, 2.61, 2.61])
ACCELERATION = np.array([15, 7.5, 10, 12.5, 15, 20, 20])
JERK = np.array([7500, 3750, 5000, 6250, 7500, 10000, 10000])
CYCLE = 1_000_000


def is_brake(trajectory):
    """Motions and holds begin with a glide."""
    return nanoseconds(trajectory.points[0].time_from_start) == 0


def is_hold(trajectory):
    return not trajectory.points[0].velocities


def commands(trajectories, measured=RIGHT, arrivals=None):
    """The position commands at 1 kHz, if each stamped trajectory arrives 10 ms after its stamp."""
    state = State.at_rest(np.array(measured))
    playbacks = []
    for index, trajectory in enumerate(trajectories):
        stamp = nanoseconds(trajectory.header.stamp)
        received = stamp + 10 * CYCLE if stamp else arrivals[index]
        state = playbacks[-1].sample(received) if playbacks else state
        playbacks.append(Playback.of(trajectory, JOINTS, received, state))
    times = range(playbacks[0].received - 5 * CYCLE, playbacks[-1].end + 5 * CYCLE, CYCLE)
    return np.array(
        [
            next((p for p in reversed(playbacks) if p.received <= time), playbacks[0])
            .sample(time)
            .position
            for time in times
        ]
    )


def assert_within_limits(positions):
    """Differences the commands three times, as the robot does."""
    for order, limit in enumerate([SPEED, ACCELERATION, JERK], start=1):
        peak = np.abs(np.diff(positions, order, axis=0)).max(axis=0) * 1000**order
        assert (peak <= limit * 1.001).all(), f"derivative {order} peaks at {peak}"


def assert_on_sweep(positions):
    """Only joint 1 moves, between its two ends."""
    np.testing.assert_allclose(positions[:, 1:] - RIGHT[1:], 0, atol=1e-7)
    assert RIGHT[0] - 1e-7 <= positions[:, 0].min() <= positions[:, 0].max() <= LEFT[0] + 1e-7


def assert_no_step(cycles):
    """Between the real controller's cycles, its reference keeps the limits of acceleration.

    The velocities that it reports take no account of speed scaling, and its stamps may be a
    fraction of a millisecond off the time that it has played.
    """
    for a, b in pairwise(cycles):
        span = (b.stamp - a.stamp) * 1e-9
        before, after = a.reference.velocity, b.reference.velocity
        assert (np.abs(after - before) <= ACCELERATION * (span + 5e-4)).all(), (a, b)
        step = b.reference.position - a.reference.position - span * (before + after) / 2
        slack = ACCELERATION * span**2 / 4 + np.abs(before) * 5e-4
        assert (np.abs(step) <= slack).all(), (a, b)


def stopping_angle(arm):
    """Joint 1 after a motion and its brake, which must keep to the path and the limits."""
    assert list(arm.rejected) == []
    positions = _recorded_stop(arm) if isinstance(arm, RealArm) else _replayed_stop(arm)
    assert_on_sweep(positions)
    assert np.diff(positions[:, 0]).min() > -1e-9
    return positions[-1, 0]


def _recorded_stop(arm):
    arm.reference(arm.now())
    cycles = list(arm.cycles)
    assert_no_step(cycles)
    assert np.abs(cycles[-1].reference.velocity).max() < 1e-6
    return np.array([cycle.reference.position for cycle in cycles])


def _replayed_stop(arm):
    arrivals, sent = zip(*[pair for pair in arm.received if not is_hold(pair[1])], strict=True)
    assert [is_brake(trajectory) for trajectory in sent] == [False, True]
    positions = commands(sent, arrivals=arrivals)
    assert_within_limits(positions)
    return positions
