"""The stand-in's rules, held against the real joint_trajectory_controller."""

import numpy as np
import pytest
from action_msgs.msg import GoalStatus
from control_msgs.action import FollowJointTrajectory
from peers.messages import JOINTS, RIGHT
from peers.process import result_of, until
from peers.real_arm import on_both_controllers
from rclpy.duration import Duration
from rclpy.time import Time
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from cover_sim.controller import Playback, State, refusal

pytestmark = on_both_controllers
Result = FollowJointTrajectory.Result
SECOND = 10**9
ZEROS = [0.0] * 7


def point(seconds, turn=0.0, **fields):
    positions = (np.array(RIGHT) + turn * np.linspace(1, 0.4, 7)).tolist()
    after = Duration(seconds=seconds).to_msg()
    return JointTrajectoryPoint(time_from_start=after, **{"positions": positions, **fields})


def trajectory(*points, names=JOINTS, stamp=0):
    message = JointTrajectory(joint_names=names, points=points)
    message.header.stamp = Time(nanoseconds=stamp).to_msg()
    return message


def outcome(cell, goal):
    ended = result_of(cell.ask(goal.get_result_async))
    return ended.status, ended.result.error_code


@pytest.mark.real
def test_both_accept_the_same_trajectories(cell):
    now = cell.arm.now()
    verdicts = set()
    for message in [
        trajectory(),
        trajectory(point(0)),
        trajectory(point(1), names=[]),
        trajectory(point(1), names=JOINTS[::-1]),
        trajectory(point(1), names=[*JOINTS[:6], "other"]),
        trajectory(point(1, positions=RIGHT[:6]), names=JOINTS[:6]),
        trajectory(point(1), stamp=now - 2 * SECOND),
        trajectory(point(1), point(1000), stamp=now - 2 * SECOND),
        trajectory(point(1), stamp=now + 1000 * SECOND),
        trajectory(point(1), point(1)),
        trajectory(point(1), point(1 + 2e-9)),
        trajectory(point(1, positions=[], velocities=ZEROS)),
        trajectory(point(1, velocities=[0.0])),
        trajectory(point(1, accelerations=[1.0] * 7)),
        trajectory(point(1, effort=ZEROS)),
        trajectory(point(1, velocities=[1e-7] * 7)),
        trajectory(point(1, velocities=[2e-7] * 7)),
        trajectory(point(10**8, turn=100)),
    ]:
        is_accepted = cell.send_to_controller(message).accepted
        assert is_accepted == (refusal(message, JOINTS, now) is None), message
        verdicts.add(is_accepted)
    assert verdicts == {True, False}


@pytest.mark.real
@pytest.mark.parametrize("given", [[], ["velocities"], ["velocities", "accelerations"]])
@pytest.mark.parametrize("scaling", [1.0, 0.5])
def test_both_glide_and_interpolate_alike(cell, given, scaling):
    moving, resting = ({name: [value] * 7 for name in given} for value in (0.3, 0.0))
    message = trajectory(point(0.2, 0.05, **moving), point(0.5, -0.1, **resting))
    cell.arm.scale(scaling)
    sent = cell.arm.now()
    assert outcome(cell, cell.send_to_controller(message))[0] == GoalStatus.STATUS_SUCCEEDED
    cell.arm.reference(cell.arm.now())

    ours = Playback.of(message, JOINTS, 0, State.at_rest(np.array(RIGHT)))
    ends = [RIGHT, message.points[-1].positions]
    cycles = [
        cycle
        for cycle in list(cell.arm.cycles)
        if cycle.stamp > sent and not any(np.array_equal(cycle.reference.position, q) for q in ends)
    ]
    for cycle in cycles:
        assert cycle.reference.position == pytest.approx(ours.sample(cycle.played).position)
    first, last = cycles[0], cycles[-1]
    theirs = ours.scaled(0, scaling)
    played = theirs.played(last.stamp) - theirs.played(first.stamp)
    assert last.played - first.played == pytest.approx(played, rel=0.1)


@pytest.mark.parametrize("scaling", [1.0, 0.5, 0.0])
def test_a_past_stamp_is_entered_by_the_clock_whatever_the_scaling(cell, scaling):
    cell.arm.scale(scaling)
    ramp = trajectory(point(0), point(2000, 0.2), stamp=cell.arm.now() - 1000 * SECOND)
    goal = cell.send_to_controller(ramp)
    turn = until(lambda: cell.arm.reference(cell.arm.now()).position[0] - RIGHT[0])
    assert turn == pytest.approx(0.1, abs=0.01)
    result_of(cell.ask(goal.cancel_goal_async))


def test_a_goal_ends_by_a_new_goal_a_cancel_or_a_deactivation(cell):
    slow = trajectory(point(1000, 0.5))
    first, second = cell.send_to_controller(slow), cell.send_to_controller(slow)
    assert outcome(cell, first) == (GoalStatus.STATUS_ABORTED, Result.INVALID_GOAL)
    result_of(cell.ask(second.cancel_goal_async))
    assert outcome(cell, second) == (GoalStatus.STATUS_CANCELED, Result.SUCCESSFUL)
    third = cell.send_to_controller(slow)
    until(lambda: len(cell.arm.received) == 3)
    cell.arm.deactivate()
    assert outcome(cell, third) == (GoalStatus.STATUS_ABORTED, Result.INVALID_GOAL)
    assert not cell.send_to_controller(slow).accepted


def test_a_goal_succeeds_with_whatever_the_topic_put_in_its_place(cell):
    goal = cell.send_to_controller(trajectory(point(1000, 0.5)))
    until(lambda: cell.arm.reference(cell.arm.now()).position[0] > RIGHT[0])
    cell.arm.follow(trajectory(point(0.1, -0.05)))
    assert outcome(cell, goal) == (GoalStatus.STATUS_SUCCEEDED, Result.SUCCESSFUL)
    assert cell.arm.reference(cell.arm.now()).position[0] == pytest.approx(RIGHT[0] - 0.05)


def test_a_goal_succeeds_though_the_arm_never_moved(cell):
    cell.arm.halt()
    goal = cell.send_to_controller(trajectory(point(0.1, 0.5)))
    assert outcome(cell, goal) == (GoalStatus.STATUS_SUCCEEDED, Result.SUCCESSFUL)
    assert cell.arm.measured(cell.arm.now()).position == pytest.approx(RIGHT)


def test_the_arm_is_commanded_a_period_ahead_of_a_paused_reference(cell):
    cell.arm.scale(0.0)
    goal = cell.send_to_controller(trajectory(point(0), point(1, 1.0)))
    until(lambda: cell.arm.measured(cell.arm.now()).position[0] > RIGHT[0], "the arm to move")
    now = cell.arm.now()
    assert cell.arm.reference(now).position[0] == pytest.approx(RIGHT[0])
    assert cell.arm.measured(now).position[0] == pytest.approx(RIGHT[0] + 0.01)
    result_of(cell.ask(goal.cancel_goal_async))
