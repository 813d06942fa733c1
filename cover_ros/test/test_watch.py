"""What stops a moving arm, and what does not."""

import itertools

import pytest
from action_msgs.msg import GoalStatus
from cover_msgs.action import Move
from peers.messages import ASIDE, JOINTS, LEFT, RIGHT, arrangement, on_arc
from peers.motions import assert_on_sweep, assert_within_limits, commands, stopping_angle
from peers.process import until
from peers.real_arm import on_both_controllers
from sensor_msgs.msg import JointState

Status = Move.Result
pytestmark = on_both_controllers

# The hand is 0.2 m wide, so it meets a ball on its arc about this many radians early.
REACH = 0.3


@pytest.fixture
def motion(cell):
    """A slow sweep that has just begun."""
    cell.set(speed=0.15)
    motion = cell.move()
    motion.wait_until_past(0.1)
    return motion


@pytest.mark.every_distro
def test_an_obstacle_on_the_path_stops_the_arm_short_of_it_and_it_resumes_later(cell, motion):
    cell.show(ball=on_arc(0.8))
    assert (motion.result.status, motion.status) == (Status.PATH_BLOCKED, GoalStatus.STATUS_ABORTED)
    assert "ball" in motion.result.message
    assert RIGHT[0] < stopping_angle(cell.arm) < 0.8 - REACH
    assert cell.move(mode=Move.Goal.RESUME).result.status == Status.PATH_BLOCKED

    stopped = cell.arm.reference(cell.arm.now()).position
    cell.set(speed=1.0)
    cell.show(ball=ASIDE)
    cell.plan_until(Status.SOLVED, mode=Move.Goal.RESUME)
    rest = cell.move(mode=Move.Goal.RESUME).result
    assert (rest.success, rest.goal) == (True, "left")
    positions = commands([rest.trajectory], measured=stopped)
    assert_within_limits(positions)
    assert_on_sweep(positions)
    assert positions[-1] == pytest.approx(LEFT)


def test_a_stopped_arm_goes_back_though_the_path_ahead_is_blocked(cell, motion):
    cell.show(ball=on_arc(0.8))
    assert motion.result.status == Status.PATH_BLOCKED
    cell.set(speed=1.0)
    back = cell.move(mode=Move.Goal.GO_BACK).result
    assert (back.success, back.goal) == (True, "right"), back.message


@pytest.mark.every_distro
def test_cancel_brakes_along_the_path(cell, motion):
    assert len(motion.cancel().goals_canceling) == 1
    assert (motion.status, motion.result.status) == (GoalStatus.STATUS_CANCELED, Status.CANCELED)
    assert stopping_angle(cell.arm) < LEFT[0]
    assert 0 < motion.result.progress < 1


def test_jitter_and_an_obstacle_behind_the_arm_cause_no_stop(cell):
    cell.set(speed=0.3)
    motion = cell.move()
    motion.wait_until_past(0.5)
    behind = itertools.cycle([on_arc(-0.8, 0.58), on_arc(-0.85, 0.64)])
    cell.stream(f"{cell.name}/obstacles", lambda: arrangement(ball=next(behind)))
    assert motion.result.success, motion.result.message
    assert len(cell.arm.received) == 1
    cell.plan_until(Status.PATH_BLOCKED, mode=Move.Goal.GO_BACK)


def test_a_pose_that_is_seen_later_overrules_the_request(cell):
    cell.silence()
    cell.set(speed=0.15)
    motion = cell.move(arrangement=arrangement(ball=None, plank=None))
    motion.wait_until_past(0.1)
    cell.show(ball=on_arc(0.8))
    assert motion.result.status == Status.PATH_BLOCKED


def lose_the_detector(cell):
    cell.silence()
    cell.set(max_pose_age=0.2)


def lose_the_joint_states(cell):
    cell.arm.publishing = False
    cell.set(max_joint_state_age=0.2)


def freeze_the_relay(cell):
    """Its stamps stay fresh."""
    cell.arm.publishing = False
    held = cell.arm.reference(cell.arm.now()).position.tolist()
    cell.stream("joint_states", lambda: JointState(name=JOINTS, position=held))
    cell.set(max_lag=0.2)


def push_the_arm(cell):
    cell.arm.steady_error = 0.05


@pytest.mark.parametrize(
    ("fault", "status", "text"),
    [
        (lose_the_detector, Status.STALE, "the pose of"),
        (lose_the_joint_states, Status.STALE, "the joint state"),
        (freeze_the_relay, Status.NOT_ARRIVED, "max_lag"),
        pytest.param(push_the_arm, Status.DEVIATED, "clearance", marks=pytest.mark.stand_in),
        (lambda cell: cell.show(ball=(2, 0, 0.3)), Status.OUT_OF_REGION, "ball"),
        (lambda cell: cell.set(allow_execution=False), Status.EXECUTION_DISABLED, "allow_exec"),
    ],
)
def test_a_fault_brakes_the_arm_and_says_why(cell, motion, fault, status, text):
    fault(cell)
    until(lambda: len(cell.arm.received) >= 2, "a brake")
    cell.set(goal_timeout=0.1)
    assert motion.result.status == status
    assert text in motion.result.message
    assert stopping_angle(cell.arm) < LEFT[0]
