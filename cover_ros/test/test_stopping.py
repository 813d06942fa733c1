"""Never a jump, always a stop: when the controller or the arm does not do as it was told."""

from itertools import pairwise

import numpy as np
import pytest
from builtin_interfaces.msg import Duration
from cover_msgs.action import Move
from peers.messages import JOINTS, LEFT, RIGHT, arrangement, on_arc
from peers.motions import assert_on_sweep, is_brake, is_hold, stopping_angle
from peers.process import COVER, until
from peers.real_arm import PERIOD, on_both_controllers
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from cover_sim.arm import ArmOptions

Status = Move.Result
pytestmark = on_both_controllers
# Radians. The faults that these tests are about made steps of 0.3 and more.
SMALL = 0.01


def angle(arm):
    return arm.reference(arm.now()).position[0]


def steps(cell):
    """By how much each command, or each cycle, took the reference further from the arm."""
    arm = cell.arm
    if not cell.is_real:
        for time, _ in list(arm.received):
            before = time - 1000
            measured = arm.measured(before).position
            old, new = (arm.reference(at).position - measured for at in (before, time + 10**6))
            yield np.abs(new).max() - np.abs(old).max()
        return
    for a, b in pairwise(list(arm.cycles)):
        old, new = (cycle.reference.position - a.feedback.position for cycle in (a, b))
        speed = max(np.abs(cycle.reference.velocity).max() for cycle in (a, b))
        travel = speed * max(b.stamp - a.stamp, PERIOD) * 1e-9
        yield np.abs(new).max() - np.abs(old).max() - travel


def assert_no_jump_and_at_rest(cell):
    """No command stepped the reference away from the arm, and it stays there after a recovery."""
    arm = cell.arm
    stands = arm.measured(arm.now()).position
    np.testing.assert_allclose(arm.reference(arm.now()).position, stands, atol=SMALL)
    arm.scale(1.0)
    later = arm.reference(arm.now() + 7 * 10**8).position
    np.testing.assert_allclose(later, stands, atol=SMALL)
    assert max(steps(cell), default=0) < SMALL
    arm.recover()


@pytest.fixture(
    scope="module",
    params=[{}, {"action": False}, {"state": False}],
    ids=["action", "topic", "no state"],
)
def any_cell(request, new_cell):
    with new_cell(arm=request.param) as cell:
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


@pytest.mark.stand_in
def test_a_cancel_after_the_motion_was_lost_moves_nothing(cell):
    cell.arm.ignores = lambda trajectory: not is_brake(trajectory) and not is_hold(trajectory)
    motion = cell.move()
    sent = cell.arm.now()
    until(lambda: cell.arm.now() > sent + 0.7e9)
    motion.cancel()

    assert motion.result.status == Status.CANCELED
    assert_no_jump_and_at_rest(cell)
    assert angle(cell.arm) == pytest.approx(RIGHT[0])


@pytest.mark.stand_in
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


def test_a_scaled_motion_arrives_and_can_be_stopped_on_its_path(cell):
    cell.set(speed=1.0)
    cell.arm.scale(0.5)
    assert cell.move().result.success
    cell.set(speed=0.5)
    back = cell.move(mode=Move.Goal.GO_BACK)
    back.wait_until_past(0.2)
    back.cancel()

    assert back.result.status == Status.CANCELED
    assert not (cell.arm.options.state and "frozen" in back.result.message)
    assert_no_jump_and_at_rest(cell)
    assert angle(cell.arm) > RIGHT[0] + 0.1
    assert_on_sweep(np.array([cell.arm.reference(cell.arm.now()).position]))


def test_an_arm_that_is_halted_before_it_sets_off_is_not_left_behind(cell):
    if not cell.arm.options.state:
        # Joint states alone cannot tell a halted arm from one that lags.
        cell.set(max_lag=0.4)
    cell.arm.halt()
    result = cell.move().result

    assert result.status in (Status.NOT_ARRIVED, Status.CONTROLLER_FAILED)
    assert not cell.arm.options.state or "halted" in result.message
    assert_no_jump_and_at_rest(cell)


def test_a_deactivated_controller_ends_the_motion_and_plays_nothing_when_it_is_back(cell):
    motion = under_way(cell)
    cell.arm.deactivate()
    cell.set(max_lag=0.4, brake_timeout=0.4)

    assert motion.result.status in (Status.NOT_ARRIVED, Status.CONTROLLER_FAILED)
    assert cell.move(mode=Move.Goal.RESUME).result.status == Status.CONTROLLER_FAILED
    cell.arm.activate()
    assert_no_jump_and_at_rest(cell)
    assert angle(cell.arm) < LEFT[0] - 0.1
    cell.set(speed=1.0, max_lag=30.0, brake_timeout=30.0)
    assert cell.move(mode=Move.Goal.GO_BACK).result.success


def test_a_motion_that_another_node_takes_over_ends_at_rest(cell):
    motion = under_way(cell)
    raised = [RIGHT[0], RIGHT[1] - 1, *RIGHT[2:]]
    point = JointTrajectoryPoint(positions=raised, time_from_start=Duration(sec=10))
    other = JointTrajectory(joint_names=JOINTS, points=[point])
    if cell.arm.options.action:
        assert cell.send_to_controller(other).accepted
    else:
        cell.arm.follow(other)

    assert motion.result.status == Status.CONTROLLER_FAILED
    assert_no_jump_and_at_rest(cell)


@pytest.mark.real
def test_a_controller_that_glides_from_its_last_command_is_brought_back_to_a_halted_arm(new_cell):
    with new_cell(controller_settings={"interpolate_from_desired_state": True}) as cell:
        cell.reset()
        cell.set(speed=0.25)
        motion = under_way(cell)
        cell.arm.halt()

        assert motion.result.status == Status.NOT_ARRIVED
        assert_no_jump_and_at_rest(cell)


@pytest.mark.stand_in
def test_a_curved_motion_at_full_speed_has_a_stop_in_mid_path(new_cell):
    """From a third of the way on, this path is at its limits, so no plain ramp can stop it."""
    roadmap = COVER.parent / "cover_core/src/test/resources/format-1/cell.cover"
    empty = arrangement(bottle=None, carton=None)
    with new_cell(roadmap=roadmap, arm={"start": ArmOptions.start}) as cell:
        cell.wait_for_arm()
        cell.plan_until(Status.NOT_AT_START, task="carry", arrangement=empty, execute=True)
        motion = cell.move(task="pick", arrangement=empty)
        motion.wait_for(0.37)
        motion.cancel()

        # On a busy machine the cancel may come when the motion is all but over.
        assert motion.result.status in (Status.CANCELED, Status.SOLVED)
        was_in_time = any(f.phase == f.BRAKING and f.progress < 0.9 for f in motion.feedback)
        assert len(cell.arm.received) > 1 or not was_in_time
        assert_no_jump_and_at_rest(cell)


@pytest.mark.real
def test_at_full_speed_an_obstacle_is_met_with_a_brake_that_makes_no_step(cell):
    cell.set(speed=1.0)
    motion = cell.move()
    motion.wait_for(0.1)
    cell.show(ball=on_arc(1.05))

    # On a busy machine the ball may be heard of too late for a brake, or for any stop.
    assert motion.result.status in (Status.PATH_BLOCKED, Status.SOLVED)
    assert_no_jump_and_at_rest(cell)
    if not any(t is None or is_hold(t) for _, t in cell.arm.received[1:]):
        assert stopping_angle(cell.arm) <= LEFT[0]
