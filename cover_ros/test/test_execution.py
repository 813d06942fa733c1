"""Sending a motion, and knowing that it arrived."""

import math

import numpy as np
import pytest
from action_msgs.msg import GoalStatus
from action_msgs.srv import CancelGoal
from control_msgs.action import FollowJointTrajectory
from cover_msgs.action import Move
from cover_msgs.srv import Plan
from peers.messages import ASIDE, JOINTS, LEFT, MIDWAY, RIGHT, arrangement
from peers.motions import assert_on_sweep, assert_within_limits, commands, stopping_angle
from peers.process import until
from peers.real_arm import on_both_controllers
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future
from sensor_msgs.msg import JointState

from cover_sim.controller import nanoseconds

Status = Move.Result
pytestmark = on_both_controllers


@pytest.mark.every_distro
def test_move_gives_feedback_and_succeeds_on_arrival(cell):
    motion = cell.move()
    assert motion.result.success, motion.result.message
    assert (motion.status, motion.result.progress) == (GoalStatus.STATUS_SUCCEEDED, 1.0)
    assert {update.goal for update in motion.feedback} == {"left"}
    assert any(0 < update.progress < 1 for update in motion.feedback)
    [(_, sent)] = cell.arm.received
    assert cell.is_real or sent.points == motion.result.trajectory.points
    assert_within_limits(commands([motion.result.trajectory]))
    assert_on_sweep(commands([motion.result.trajectory]))


def test_one_motion_runs_at_a_time_and_lookups_go_on(cell):
    cell.set(speed=0.05)
    motion = cell.move()
    motion.wait_until_past(0)
    assert cell.plan(execute=True).status == Status.BUSY
    second = cell.move()
    assert (second.status, second.result.status) == (GoalStatus.STATUS_ABORTED, Status.BUSY)
    assert cell.plan().success
    motion.cancel()
    assert motion.result.status == Status.CANCELED


def test_the_lead_in_glides_from_a_start_that_is_slightly_off(cell):
    for offset in (0.5, 0.05):
        cell.place([RIGHT[0] - offset, *RIGHT[1:]], at_start=False)
        assert cell.plan(execute=True).status == Status.NOT_AT_START
    assert not cell.arm.received
    near = (np.array(RIGHT) + 0.005).tolist()
    cell.place(near, at_start=True)
    answer = cell.plan(execute=True)
    assert nanoseconds(answer.trajectory.points[0].time_from_start) > 0
    assert_within_limits(commands([answer.trajectory], measured=near))


def test_the_fingers_must_agree_with_the_task(cell):
    cell.arm.place(LEFT)
    cell.plan_until(Status.NOT_AT_START, "panda_finger_joint", task="carry", execute=True)
    assert not cell.arm.received
    cell.arm.fingers = 0.03
    cell.plan_until(Status.SOLVED, task="carry", execute=True)


def test_joints_are_matched_by_name(cell):
    def stream(names, positions):
        state = JointState(name=names, position=positions, velocity=[math.nan])
        cell.stream("joint_states", lambda: state)

    cell.arm.publishing = False
    stream(JOINTS, [math.nan, *RIGHT[1:]])
    cell.plan_until(Status.STALE, "panda_joint1", task="carry", execute=True)
    stream(["panda_finger_joint1", *JOINTS[::-1]], [0.02, *LEFT[::-1]])
    cell.plan_until(Status.NOT_AT_START, "is at 0.0200", task="carry", execute=True)
    stream(["panda_finger_joint2", "panda_finger_joint1"], [0.01, 0.01])
    cell.plan_until(Status.NOT_AT_START, "is at 0.0100", task="carry", execute=True)
    stream(JOINTS, [])
    cell.process.wait_for_log("one position for each")
    assert not cell.arm.received


@pytest.mark.stand_in
def test_an_arm_that_settles_off_the_goal_has_not_arrived(cell):
    cell.set(goal_timeout=0.2, goal_tolerance=0.001)
    cell.arm.steady_error = 0.003
    motion = cell.move()
    assert (motion.status, motion.result.status) == (GoalStatus.STATUS_ABORTED, Status.NOT_ARRIVED)


def test_a_motion_can_be_retraced_while_it_is_free(cell):
    assert cell.move().result.success
    blocked = arrangement(ball=MIDWAY, plank=None)
    assert cell.move(mode=Move.Goal.GO_BACK, arrangement=blocked).result.status == (
        Status.PATH_BLOCKED
    )
    back = cell.move(mode=Move.Goal.GO_BACK).result
    assert (back.success, back.start, back.goal) == (True, "left", "right")


def test_an_arm_that_stands_anywhere_gets_home_from_scratch(cell):
    cell.place([0.0, -0.3, 0.2, -2.0, 0.0, 1.8, 0.5], at_start=False)
    home = cell.move(mode=Move.Goal.REVERSE, scratch_timeout=50.0).result
    assert (home.success, home.goal, home.fixed_time) == (True, "right", False), home.message
    np.testing.assert_allclose(cell.arm.reference(cell.arm.now()).position, RIGHT, atol=0.01)


@pytest.mark.stand_in
def test_motions_run_back_to_back_with_lag_steady_error_and_slow_joint_states(new_cell):
    with new_cell(arm={"lag": 0.08, "steady_error": 0.002, "rate": 30}) as cell:
        cell.reset()
        assert cell.plan(execute=True).success
        until(lambda: cell.arm.reference(cell.arm.now()).position[0] > LEFT[0] - 1e-3)
        back = cell.move(mode=Move.Goal.REVERSE).result
        assert back.success, back.message
        again = cell.move().result
        assert again.success, again.message
        assert 0 < again.max_deviation < 0.02
        assert len(cell.arm.received) == 3


@pytest.mark.every_distro
@pytest.mark.stand_in
def test_without_the_action_the_motion_and_its_brake_go_to_the_topic(new_cell):
    with new_cell(arm={"action": False}) as cell:
        cell.reset()
        cell.set(speed=0.2)
        answer = cell.plan(execute=True)
        assert answer.success
        assert until(lambda: cell.arm.received)[0][1].points == answer.trajectory.points
        until(lambda: cell.arm.reference(cell.arm.now()).position[0] > -0.85)
        cell.show(ball=(0.42, 0.44, 0.3))
        cell.process.wait_for_log("stopped (path_blocked)")
        assert stopping_angle(cell.arm) < 0.5


@pytest.mark.stand_in
def test_nothing_is_sent_when_no_controller_listens(new_cell):
    with new_cell(arm=None) as cell:
        free = arrangement(ball=ASIDE, plank=None)
        assert "no pose of ball" in cell.plan().message
        assert "no joint state" in cell.plan(arrangement=free, execute=True).message
        cell.stream("joint_states", lambda: JointState(name=JOINTS, position=RIGHT))
        cell.plan_until(Status.NO_CONTROLLER, "joint_trajectory", arrangement=free, execute=True)
        assert cell.plan(mode=Plan.Request.RESUME).status == Status.INVALID


@pytest.mark.stand_in
def test_a_controller_that_rejects_the_goal_is_reported(new_cell):
    with new_cell(arm={"joints": tuple(f"fr3_joint{i}" for i in range(1, 8))}) as cell:
        cell.show(ball=ASIDE, plank=None)
        cell.stream("joint_states", lambda: JointState(name=JOINTS, position=RIGHT))
        cell.wait_for_arm()
        cell.plan_until(Status.CONTROLLER_FAILED, "rejected", execute=True)
        assert not cell.arm.received


@pytest.mark.stand_in
def test_a_goal_that_is_accepted_after_the_node_gave_up_is_canceled_again(new_cell):
    overtaken, canceled_again, cancels = Future(), Future(), []

    async def accept_late(_, response):
        await overtaken
        response.accepted = True
        return response

    def cancel(request, response):
        cancels.append(bytes(request.goal_info.goal_id.uuid))
        (canceled_again if overtaken.done() else overtaken).set_result(True)
        return response

    async def result(_, response):
        await canceled_again
        response.status = GoalStatus.STATUS_CANCELED
        return response

    with new_cell(arm=None, brake_timeout=0.1) as cell:
        for kind, name, serve in [
            (FollowJointTrajectory.Impl.SendGoalService, "send_goal", accept_late),
            (FollowJointTrajectory.Impl.GetResultService, "get_result", result),
            (CancelGoal, "cancel_goal", cancel),
        ]:
            service = f"panda_arm_controller/follow_joint_trajectory/_action/{name}"
            cell.node.create_service(kind, service, serve, callback_group=ReentrantCallbackGroup())
        cell.show(ball=ASIDE, plank=None)
        cell.stream("joint_states", lambda: JointState(name=JOINTS, position=RIGHT))
        cell.plan_until(Status.CONTROLLER_FAILED, "did not answer", execute=True)
        until(lambda: len(cancels) > len(set(cancels)), "a second cancel of the goal")
