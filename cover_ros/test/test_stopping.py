"""Never a jump, always a stop: when the controller or the arm does not do as it was told."""

import numpy as np
import pytest
from cover_msgs.action import Move
from peers.cell import Cell
from peers.messages import LEFT, RIGHT
from peers.motions import is_brake, is_hold, stopping_angle
from peers.process import until

Status = Move.Result
# Radians. The faults that these tests are about made steps of 0.3 and more.
SMALL = 0.01


def angle(arm):
    return arm.reference(arm.now()).position[0]


def assert_no_jump_and_at_rest(cell):
    """No command stepped the reference away from the arm, and it stays there after a recovery."""
    arm = cell.arm
    for time, _ in list(arm.received):
        before = time - 1000
        measured = arm.measured(before).position
        gaps = [
            np.abs(arm.reference(at).position - measured).max() for at in (before, time + 10**6)
        ]
        assert gaps[1] - gaps[0] < SMALL
    stands = arm.measured(arm.now()).position
    arm.recover()
    arm.scale(1.0)
    later = arm.reference(arm.now() + 10 * 10**9).position
    np.testing.assert_allclose(later, stands, atol=SMALL)


@pytest.fixture(
    scope="module",
    params=[{}, {"action": False}, {"state": False}],
    ids=["action", "topic", "no state"],
)
def any_cell(request, ros, roadmap):
    with Cell(ros, f"/stopping{request.param_index}", roadmap, arm=request.param) as cell:
        yield cell


@pytest.fixture
def cell(any_cell):
    any_cell.reset()
    any_cell.set(speed=0.25)
    return any_cell


def under_way(cell):
    motion = cell.move()
    motion.wait_until_past(0.1)
    return motion


@pytest.mark.parametrize(
    "fault",
    [lambda arm: arm.halt(), lambda arm: arm.freeze(), lambda arm: arm.scale(0.0)],
    ids=["the arm halts", "the controller holds", "the scaling drops to 0"],
)
def test_a_motion_that_stands_still_ends_where_the_arm_is(cell, fault):
    motion = under_way(cell)
    fault(cell.arm)
    cell.set(max_lag=0.4, brake_timeout=0.4)

    assert motion.result.status in (Status.NOT_ARRIVED, Status.CONTROLLER_FAILED)
    assert_no_jump_and_at_rest(cell)


def test_a_scaling_of_0_from_the_start_leaves_the_arm_there(cell):
    cell.arm.scale(0.0)
    cell.set(max_lag=0.4, brake_timeout=0.4)

    assert cell.move().result.status in (Status.NOT_ARRIVED, Status.CONTROLLER_FAILED)
    assert_no_jump_and_at_rest(cell)
    assert angle(cell.arm) == pytest.approx(RIGHT[0])


def test_a_cancel_during_a_pause_is_answered_and_so_is_the_next_goal(cell):
    motion = under_way(cell)
    cell.arm.scale(0.0)
    paused = cell.arm.now()
    until(lambda: cell.arm.now() > paused + 0.3e9)
    motion.cancel()

    # With no state, a pause looks like a halted arm, which ends the motion before the cancel.
    assert motion.result.status == (
        Status.CANCELED if cell.arm.options.state else Status.NOT_ARRIVED
    )
    assert_no_jump_and_at_rest(cell)
    cell.set(speed=1.0)
    assert cell.move(mode=Move.Goal.GO_BACK).result.success


def test_a_cancel_after_the_motion_was_lost_moves_nothing(cell):
    cell.arm.ignores = lambda trajectory: not is_brake(trajectory) and not is_hold(trajectory)
    motion = cell.move()
    sent = cell.arm.now()
    until(lambda: cell.arm.now() > sent + 0.7e9)
    motion.cancel()

    assert motion.result.status == Status.CANCELED
    assert_no_jump_and_at_rest(cell)
    assert angle(cell.arm) == pytest.approx(RIGHT[0])


def test_a_brake_that_is_not_taken_up_ends_in_a_freeze(cell):
    cell.arm.ignores = is_brake
    motion = under_way(cell)
    cell.set(brake_timeout=0.3)
    motion.cancel()

    assert motion.result.status in (Status.CONTROLLER_FAILED, Status.CANCELED)
    assert_no_jump_and_at_rest(cell)
    assert angle(cell.arm) < LEFT[0] - 0.1


def test_a_cancel_brakes_along_the_path(cell):
    motion = under_way(cell)
    motion.cancel()

    assert motion.result.status == Status.CANCELED
    assert stopping_angle(cell.arm) == pytest.approx(angle(cell.arm), abs=1e-6)
