"""The stand-in controller must be as strict, and as lax, as the real one."""

import time

import numpy as np
import pytest
import rclpy
from action_msgs.msg import GoalStatus
from control_msgs.action import FollowJointTrajectory
from rclpy.action import ActionClient
from rclpy.duration import Duration
from rclpy.executors import SingleThreadedExecutor
from rclpy.time import Time
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from cover_sim.arm import ArmOptions, SimulatedArm
from cover_sim.controller import Playback, State, refusal

JOINTS = ["a", "b"]
SECOND = 10**9
NOW = 100 * SECOND
AT_ZERO = State.at_rest(np.zeros(2))


def point(seconds, positions=(0.0, 0.0), **derivatives):
    after = Duration(seconds=seconds).to_msg()
    return JointTrajectoryPoint(time_from_start=after, positions=positions, **derivatives)


def trajectory(*points, names=JOINTS, stamp=0):
    message = JointTrajectory(joint_names=names, points=points)
    message.header.stamp = Time(nanoseconds=stamp).to_msg()
    return message


@pytest.mark.parametrize(
    ("message", "reason"),
    [
        (trajectory(), "no points"),
        (trajectory(point(1), names=["a"]), "joints"),
        (trajectory(point(1), names=["a", "c"]), "joints"),
        (trajectory(point(1), stamp=NOW - 2 * SECOND), "past"),
        (trajectory(point(1), point(1)), "strictly"),
        (trajectory(point(1, [0.0])), "each joint"),
        (trajectory(point(1, accelerations=[0.0])), "each joint"),
        (trajectory(point(1, effort=[0.0, 0.0])), "efforts"),
        (trajectory(point(1, velocities=[0.0, 1e-6])), "at rest"),
    ],
)
def test_rejects(message, reason):
    assert reason in refusal(message, JOINTS, NOW)


def test_steps_to_a_far_first_point_in_any_joint_order():
    message = trajectory(point(0, [5.0, 7.0]), point(1, [5.0, 7.0]), names=["b", "a"])
    assert refusal(message, JOINTS, NOW) is None
    assert list(Playback.of(message, JOINTS, NOW, AT_ZERO).sample(NOW).position) == [7, 5]


@pytest.mark.parametrize(
    ("power", "given"), [(1, []), (3, ["velocities"]), (5, ["velocities", "accelerations"])]
)
def test_enters_a_polynomial_of_its_degree_midway(power, given):
    curve = np.polynomial.Polynomial.basis(power)

    def on_curve(t):
        values = {name: [curve.deriv(k + 1)(t)] * 2 for k, name in enumerate(given)}
        return point(t, [curve(t)] * 2, **values)

    message = trajectory(on_curve(0.0), on_curve(2.0), stamp=NOW - SECOND // 2)
    state = Playback.of(message, JOINTS, NOW, AT_ZERO).sample(NOW)
    found = [state.position[0], state.velocity[0], state.acceleration[0]]
    assert found == pytest.approx([curve.deriv(k)(0.5) for k in range(3)])


def test_goals_are_preempted_cancelled_and_finished():
    context = rclpy.Context()
    context.init()
    options = ArmOptions(joints=JOINTS, start=(0.0, 0.0), lag=0.05, steady_error=0.01)
    arm = SimulatedArm(options, "/stand_in", context)
    executor = SingleThreadedExecutor(context=context)
    executor.add_node(arm)
    client = ActionClient(
        arm, FollowJointTrajectory, f"{options.controller}/follow_joint_trajectory"
    )

    def result(future):
        executor.spin_until_future_complete(future, timeout_sec=20)
        return future.result()

    def send(*points):
        goal = FollowJointTrajectory.Goal(trajectory=trajectory(*points))
        return result(client.send_goal_async(goal))

    try:
        assert client.wait_for_server(20)
        assert not send().accepted
        first, second = send(point(60, [1.0, 1.0])), send(point(60, [-1.0, -1.0]))
        assert result(first.get_result_async()).status == GoalStatus.STATUS_ABORTED
        result(second.cancel_goal_async())
        assert result(second.get_result_async()).status == GoalStatus.STATUS_CANCELED
        assert arm.reference(arm.now() + 60 * SECOND).position[0] > -0.5
        third = send(point(0.2, [0.3, 0.4]))
        assert result(third.get_result_async()).status == GoalStatus.STATUS_SUCCEEDED
        time.sleep(options.lag)
        assert arm.measured(arm.now()).position == pytest.approx([0.31, 0.41])
    finally:
        executor.shutdown()
        client.destroy()
        arm.destroy_node()
        context.shutdown()
