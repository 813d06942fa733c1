"""The simulated arm with mass must be no kinder than a real one."""

import numpy as np
import pytest
from peers.messages import LEFT, RIGHT
from peers.process import COVER

from cover_sim.controller import Playback, State
from cover_sim.mechanism import Mechanism

Physics = pytest.importorskip("cover_sim.physics", reason="MuJoCo is not installed").Physics

SECOND = 10**9
PANDA = Mechanism.panda(COVER.parent / "urdf/panda.urdf")
STIFFNESS = PANDA.stiffness
START = State.at_rest(np.array(RIGHT))


def standing(effort=None):
    return Physics(PANDA, lambda _: State.at_rest(START.position, effort), 0)


def test_its_own_weight_is_compensated():
    assert standing().state_at(2 * SECOND).position == pytest.approx(RIGHT, abs=1e-6)


def test_a_load_sags_until_the_stiffness_bears_it_unless_efforts_do():
    arm = standing()
    arm.hold(2.0, [0, 0, 0])
    sag = arm.state_at(3 * SECOND).position - RIGHT
    # The load hangs that far from the shoulder's axis. Friction bears up to 0.35 Nm of it.
    lever = np.hypot(*arm.tool_pose()[:2, 3])
    assert STIFFNESS[1] * sag[1] == pytest.approx(2.0 * 9.81 * lever, abs=0.4)

    helped = standing(effort=-sag * STIFFNESS)
    helped.hold(2.0, [0, 0, 0])
    assert helped.state_at(3 * SECOND).position == pytest.approx(RIGHT, abs=2e-3)


def test_a_support_bears_a_load_that_sags_onto_it():
    def sag(gap):
        arm = standing()
        height = arm.tool_pose()[2, 3]
        arm.hold(2.0, [0, 0, 0])
        arm.support = lambda _: height - gap
        arm.state_at(3 * SECOND)
        return height - arm.tool_pose()[2, 3]

    assert sag(1.0) > 0.005
    assert 0.002 < sag(0.002) < 0.0025


def test_it_falls_behind_a_quick_motion_and_not_a_slow_one():
    def greatest_error(seconds):
        motion = Playback(0, [0, int(seconds * SECOND)], [START, State.at_rest(np.array(LEFT))])
        arm = Physics(PANDA, motion.sample, 0)
        times = range(0, motion.end, SECOND // 100)
        return max(abs(arm.state_at(t).position[0] - motion.sample(t).position[0]) for t in times)

    assert greatest_error(1) > 0.02
    assert greatest_error(5) < 0.003
