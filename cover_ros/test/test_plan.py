"""The plan service, and what it refuses."""

import math

import numpy as np
import pytest
from cover_msgs.srv import Plan
from geometry_msgs.msg import Quaternion
from peers.messages import ASIDE, JOINTS, LEFT, MIDWAY, RIGHT, arrangement, on_arc, pose
from peers.process import result_of

from cover_sim.controller import nanoseconds, refusal

Status = Plan.Response


def without_rotation():
    where = pose(*ASIDE)
    where.orientation = Quaternion(w=0.0)
    return where


def named_twice():
    twice = arrangement(ball=ASIDE, plank=None)
    twice.obstacles.append(twice.obstacles[0])
    return twice


@pytest.mark.every_distro
def test_a_plan_is_a_trajectory_that_the_controller_would_accept(cell):
    answer = cell.plan()
    assert (answer.success, answer.start, answer.goal) == (True, "right", "left")
    assert (answer.path, answer.fixed_time) == (0, True)
    assert nanoseconds(answer.lookup_time) > 0
    assert answer.trajectory.joint_names == JOINTS
    assert refusal(answer.trajectory, JOINTS, now=0) is None
    np.testing.assert_allclose(answer.trajectory.points[0].positions, RIGHT)
    np.testing.assert_allclose(answer.trajectory.points[-1].positions, LEFT)
    assert not cell.arm.received


def test_speed_scales_time_and_keeps_the_curve(cell):
    full = cell.plan().trajectory.points
    cell.set(speed=0.5)
    for fast, slow in zip(full, cell.plan().trajectory.points, strict=True):
        assert slow.positions == fast.positions
        assert nanoseconds(slow.time_from_start) == 2 * nanoseconds(fast.time_from_start)
        np.testing.assert_allclose(slow.velocities, np.array(fast.velocities) / 2)
        np.testing.assert_allclose(slow.accelerations, np.array(fast.accelerations) / 4)


def test_a_refusal_names_its_cause_and_nothing_moves(cell):
    def given(**poses):
        return {"arrangement": arrangement(**{"plank": None, **poses})}

    cases = [
        (given(ball=MIDWAY), Status.UNCOVERED, "ball"),
        (given(ball=on_arc(RIGHT[0])), Status.START_BLOCKED, "ball"),
        (given(ball=on_arc(LEFT[0])), Status.GOALS_BLOCKED, "ball"),
        (given(ball=(1.5, 0, 0.3)), Status.OUT_OF_REGION, "1.5"),
        (given(ball=(math.nan, 0, 0.3)), Status.INVALID, "ball"),
        (given(ball=without_rotation()), Status.INVALID, "quaternion"),
        (given(), Status.INVALID, "leaves out ball"),
        (given(ball=ASIDE, bäll=ASIDE), Status.INVALID, "bäll"),
        (given(ball=ASIDE, frame="nowhere"), Status.INVALID, "nowhere"),
        ({"arrangement": named_twice()}, Status.INVALID, "ball is reported twice"),
        ({"task": "%s%n"}, Status.INVALID, "%s%n"),
        ({"goals": ["attic"]}, Status.INVALID, "attic"),
        ({"mode": 9}, Status.INVALID, "mode is 9"),
        ({"scratch_timeout": math.nan}, Status.INVALID, "NaN"),
        ({"task": "carry"}, Status.NOT_AT_START, "left"),
    ]
    for fields, status, text in cases:
        answer = cell.plan(execute=True, **fields)
        assert (answer.success, answer.status) == (False, status), answer.message
        assert text in answer.message
        assert not answer.trajectory.points
    assert not cell.arm.received


def test_without_execute_an_arm_at_no_start_gets_a_plan_from_any(cell):
    answer = cell.plan(task="carry")
    assert (answer.success, answer.start) == (True, "left")


def test_a_stored_path_can_be_asked_for_in_reverse(cell):
    answer = cell.plan(mode=Plan.Request.REVERSE, goals=["right"])
    assert (answer.start, answer.goal, answer.fixed_time) == ("left", "right", True)
    np.testing.assert_allclose(answer.trajectory.points[0].positions, LEFT)
    for where, status in [(MIDWAY, Status.UNCOVERED), (on_arc(RIGHT[0]), Status.GOALS_BLOCKED)]:
        blocked = arrangement(ball=where, plank=None)
        answer = cell.plan(mode=Plan.Request.REVERSE, arrangement=blocked)
        assert (answer.status, "ball" in answer.message) == (status, True)


def test_a_quaternion_is_x_y_z_w(cell):
    """The plank reaches into the arc when it points along x, and not when it is turned."""
    for yaw, status in [(0.0, Status.UNCOVERED), (math.pi / 2, Status.SOLVED)]:
        turned = arrangement(ball=None, plank=(0.85, 0, 0.35, yaw))
        assert cell.plan(arrangement=turned).status == status


def test_an_uncovered_arrangement_is_planned_from_scratch_on_request(cell):
    blocked = arrangement(ball=MIDWAY, plank=None)
    search = cell.call_async(Plan, "plan", arrangement=blocked, scratch_timeout=50.0)
    assert cell.plan().fixed_time
    answer = result_of(search)
    assert (answer.success, answer.fixed_time, answer.path) == (True, False, -1)
    np.testing.assert_allclose(answer.trajectory.points[-1].positions, LEFT)
    assert cell.plan(arrangement=blocked, scratch_timeout=1e-9).status == Status.UNCOVERED
