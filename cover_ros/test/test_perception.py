"""Every way in which a pose reaches the node. All publishers here are best-effort."""

import math

import pytest
from builtin_interfaces.msg import Time
from cover_msgs.srv import Plan
from geometry_msgs.msg import PoseStamped, Quaternion, Vector3
from peers.messages import ASIDE, MIDWAY, arrangement, pose, transform
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage
from vision_msgs.msg import Detection3D, Detection3DArray, ObjectHypothesisWithPose

Status = Plan.Response
LATCHED = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def fix(cell, parent, child, where):
    cell.publisher(TFMessage, "/tf_static", LATCHED).publish(transform(parent, child, where))


def detections(*found):
    return lambda: Detection3DArray(header=Header(frame_id="panda_link0"), detections=list(found))


def detection(where, size=0.08, identity="", classes=()):
    found = Detection3D(id=identity)
    found.bbox.center, found.bbox.size = pose(*where), Vector3(x=size, y=size, z=size)
    for name, score in classes:
        found.results.append(ObjectHypothesisWithPose())
        found.results[-1].hypothesis.class_id, found.results[-1].hypothesis.score = name, score
    return found


def test_a_message_may_update_only_some_obstacles(cell):
    cell.show(ball=MIDWAY)
    cell.plan_until(Status.UNCOVERED, "ball")
    cell.show(ball=None)
    cell.plan_until(Status.SOLVED)


def test_an_unknown_obstacle_is_named_in_the_log_and_the_rest_are_used(cell):
    cell.show(bull=ASIDE, ball=MIDWAY)
    cell.plan_until(Status.UNCOVERED)
    cell.process.wait_for_log("bull")


def test_a_pose_goes_stale_and_so_does_absence(cell):
    cell.set(max_pose_age=0.3)
    cell.show(ball=ASIDE)
    cell.plan_until(Status.STALE, "the pose of plank")
    cell.show(plank=None)
    cell.plan_until(Status.STALE, "the pose of ball")
    assert cell.plan(execute=True).status == Status.STALE
    assert not cell.arm.received


def test_a_stamp_from_another_clock_is_stale(cell):
    for seconds, text in [(250, "use_sim_time"), (2**31 - 1, "ahead")]:
        poses = arrangement(stamp=Time(sec=seconds), ball=ASIDE, plank=None)
        cell.stream(f"{cell.name}/obstacles", lambda poses=poses: poses)
        cell.plan_until(Status.STALE, text)
        assert cell.plan(arrangement=poses).status == Status.STALE


@pytest.mark.parametrize("late", [None, ASIDE])
def test_a_late_report_does_not_replace_a_newer_one(cell, late):
    cell.show(ball=(1.23, 0.6, 0.3))
    cell.plan_until(Status.OUT_OF_REGION, "ball")
    between = cell.now()
    cell.show(ball=MIDWAY)
    cell.plan_until(Status.UNCOVERED, "ball")
    # The stamp is new for the plank, whose refusal shows that the message has been heard.
    message = arrangement(stamp=between, ball=late, plank=(math.inf, 0, 0))
    cell.stream(f"{cell.name}/obstacles", lambda: message)
    cell.plan_until(Status.INVALID, "plank")
    cell.show(plank=None)
    cell.plan_until(Status.UNCOVERED, "ball")
    assert cell.plan(execute=True).status == Status.UNCOVERED
    assert not cell.arm.received


def test_one_sample_of_a_moving_frame_answers_for_no_other_time(cell):
    sample = transform("panda_link0", "wrist_camera", (0, 0, 0), cell.now())
    cell.stream("/tf", lambda: sample)
    cell.show("wrist_camera", ball=ASIDE)
    cell.plan_until(Status.STALE, "no transform of 'wrist_camera'")
    cell.stream("/tf", lambda: transform("panda_link0", "wrist_camera", (0, 0, 0), cell.now()))
    cell.plan_until(Status.SOLVED)


def test_tolerance_absorbs_noise_and_no_more(cell):
    cell.show(ball=(1.23, 0.6, 0.3))
    cell.plan_until(Status.OUT_OF_REGION, "ball")
    cell.show(ball=(1.205, 0.6, 0.295))
    cell.plan_until(Status.SOLVED)
    cell.show(ball=(math.inf, 0.6, 0.3))
    cell.plan_until(Status.INVALID, "not finite")


@pytest.mark.every_distro
def test_each_obstacle_has_a_pose_topic(cell):
    cell.silence()
    cell.stream("cover/pose/ball", lambda: PoseStamped(pose=pose(*MIDWAY)))
    cell.plan_until(Status.UNCOVERED, "ball")


@pytest.mark.every_distro
def test_a_detection_is_matched_by_its_id_or_its_best_class(cell):
    cell.silence()
    cell.stream("cover/detections", detections(detection(MIDWAY, identity="ball")))
    cell.plan_until(Status.UNCOVERED, "ball")
    by_class = detection(ASIDE, identity="7", classes=[("plank", 0.1), ("ball", 0.8)])
    cell.stream("cover/detections", detections(by_class))
    cell.plan_until(Status.SOLVED)
    cell.stream("cover/detections", detections(by_class, by_class))
    cell.plan_until(Status.INVALID, "twice")
    cell.stream("cover/detections", detections(detection(ASIDE, size=0.3, identity="ball")))
    cell.plan_until(Status.INVALID, "larger than in the scene")


@pytest.mark.every_distro
def test_poses_are_moved_into_the_base_frame(cell):
    cell.show("world", ball=(1, 2.61, 0.8))
    cell.plan_until(Status.INVALID, "'world'")
    fix(cell, "world", "panda_link0", (1, 2, 0.5, math.pi / 2))
    cell.plan_until(Status.UNCOVERED, "ball")

    # An optical frame looks along its z, with x to the right and y down; here along the world's x.
    camera = pose(0, 2, 0.8)
    camera.orientation = Quaternion(x=-0.5, y=0.5, z=-0.5, w=0.5)
    cell.stream("/tf", lambda: transform("/world", "optical", camera, cell.now()))
    cell.show("optical", ball=(-1.1, 0, 0.4))
    cell.plan_until(Status.SOLVED)
    cell.show("optical", ball=(-0.61, 0, 1))
    cell.plan_until(Status.UNCOVERED, "ball")


def test_an_obstacle_can_be_a_tf_frame_which_goes_stale_when_its_tag_is_lost(cell):
    cell.set(obstacle_frames=["ball=ball_centre"])
    cell.plan_until(Status.STALE, "ball_centre")
    fix(cell, "tag36h11:3", "ball_centre", (0, 0, -0.04))
    for (x, y, z), status in [(MIDWAY, Status.UNCOVERED), (ASIDE, Status.SOLVED)]:
        tag = (x, y, z + 0.04)
        cell.stream("/tf", lambda tag=tag: transform("panda_link0", "tag36h11:3", tag, cell.now()))
        cell.plan_until(status)
    cell.silence()
    cell.set(max_pose_age=0.3)
    cell.show(plank=None)
    cell.plan_until(Status.STALE, "the pose of ball")
