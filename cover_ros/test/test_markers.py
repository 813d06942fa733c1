"""The markers, against RViz's rules and against the node's own answers."""

import math
import random
import subprocess

import numpy as np
import pytest
import yaml
from cover_msgs.srv import Plan
from peers.messages import ASIDE, MIDWAY, arrangement
from peers.process import COVER, HERE, until
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.serialization import serialize_message
from visualization_msgs.msg import Marker, MarkerArray

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
Answer = Plan.Response


def xyz(value):
    return (value.x, value.y, value.z)


def named(message, namespace):
    return [marker for marker in message.markers if marker.ns == namespace]


def drawing(cell, ball, plank=None):
    """The markers once they show the obstacles there, checked as RViz would."""
    # The markers show the task of the last request.
    cell.plan(task="sweep")
    cell.show(ball=ball, plank=plank)
    heard = cell.listen(MarkerArray, f"{cell.name}/markers", LATCHED)

    def shows(message):
        wanted = [pytest.approx(place) for place in (ball, plank) if place]
        return [xyz(marker.pose.position) for marker in named(message, "obstacles")] == wanted

    message = until(lambda: heard and shows(heard[-1]) and heard[-1], "the markers")
    assert len(serialize_message(message)) < 1_000_000
    assert len({(marker.ns, marker.id) for marker in message.markers}) == len(message.markers)
    assert (message.markers[0].action, message.markers[0].ns) == (Marker.DELETEALL, "")
    for marker in message.markers[1:]:
        assert_drawable(marker)
    return message


def assert_drawable(marker):
    turn = marker.pose.orientation
    assert (marker.action, marker.header.frame_id) == (Marker.ADD, "panda_link0")
    assert (marker.header.stamp.sec, marker.header.stamp.nanosec) == (0, 0)
    assert math.hypot(*xyz(turn), turn.w) == pytest.approx(1)
    assert np.isfinite([xyz(v) for v in (marker.pose.position, marker.scale, *marker.points)]).all()
    assert marker.color.a > 0
    if marker.type == Marker.TRIANGLE_LIST:
        assert marker.points and len(marker.points) % 3 == 0
        assert xyz(marker.scale) == (1, 1, 1)
    elif marker.type == Marker.LINE_STRIP:
        assert len(marker.points) > 1 and marker.scale.x > 0
    elif marker.type == Marker.TEXT_VIEW_FACING:
        assert marker.text and marker.scale.z > 0
    else:
        assert min(xyz(marker.scale)) > 0


def triangles(marker):
    corners = np.array([xyz(point) for point in marker.points]).reshape(-1, 3, 3)
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2] / 2
    return corners, areas


def meaning(colour):
    """Blue is covered, orange uncovered and red impossible."""
    if colour.b > colour.r:
        return {Answer.SOLVED}
    return {Answer.UNCOVERED} if colour.g > 0.5 else {Answer.START_BLOCKED, Answer.GOALS_BLOCKED}


@pytest.mark.every_distro
def test_a_region_is_tiled_in_the_colours_of_the_answers(cell):
    drawing(cell, MIDWAY)
    region = named(drawing(cell, ASIDE), "region/ball")
    assert len(region) == 3
    assert sum(triangles(marker)[1].sum() for marker in region) == pytest.approx(0.9 * 1.4)
    for marker in region:
        corners, areas = triangles(marker)
        # The middle of these is well inside even a region that is drawn coarsely.
        longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
        thick = corners[2 * areas / longest > 0.015]
        for centre in random.Random(1).choices(thick.mean(axis=1), k=25):
            answer = cell.plan(arrangement=arrangement(ball=tuple(centre), plank=None))
            assert answer.status in meaning(marker.color), centre


def test_paths_and_the_other_regions_follow_an_obstacle(cell):
    # A new pose first, so that no drawing from before the request can pass for an answer.
    blocked, free = drawing(cell, MIDWAY), drawing(cell, ASIDE)
    (path,) = named(free, "paths/chosen")
    assert math.atan2(path.points[0].y, path.points[0].x) == pytest.approx(-0.9)
    assert math.atan2(path.points[-1].y, path.points[-1].x) == pytest.approx(0.9)
    assert not named(free, "paths/blocked")
    assert [marker.ns for marker in blocked.markers if "paths" in marker.ns] == ["paths/blocked"]
    barred = drawing(cell, ASIDE, plank=(0.85, 0, 0.35))
    assert {Answer.SOLVED} in [meaning(marker.color) for marker in named(free, "region/ball")]
    colours = [meaning(marker.color) for marker in named(barred, "region/ball")]
    assert {Answer.UNCOVERED} in colours and {Answer.SOLVED} not in colours


def test_a_huge_scene_still_fits(new_cell, tmp_path):
    faces = 20_000
    with open(tmp_path / "wall.obj", "w") as wall:
        wall.writelines(f"v -3 {i / faces} {i % 2}\n" for i in range(faces + 2))
        wall.writelines(f"f {i + 1} {i + 2} {i + 3}\n" for i in range(faces))
    scene = yaml.safe_load((HERE / "cell.yaml").read_text())
    scene["fixed"]["wall"] = {"mesh": {"file": "wall.obj"}, "xyz": [0, 0, 0], "rpy": [0, 0, 0.5]}
    del scene["tasks"]["carry"]
    for obstacle in scene["movable"].values():
        obstacle["region"] = {"x": [1.05, 1.15], "y": [0.55, 0.65], "z": ASIDE[2]}
    for i in range(2000):
        scene["fixed"][f"pea{i}"] = {"sphere": {"radius": 0.01}, "xyz": [3, i / 1000, 0]}
    (tmp_path / "huge.yaml").write_text(yaml.dump(scene, sort_keys=False))
    command = [COVER, "verify", "huge.yaml", HERE / "cell-paths.json", "-o", "huge.cover"]
    subprocess.run(command, cwd=tmp_path, check=True)

    with new_cell(roadmap=tmp_path / "huge.cover") as cell:
        message = drawing(cell, ASIDE)

    table, outline, *peas = named(message, "fixed")
    assert xyz(table.scale) == pytest.approx((1.6, 1.6, 0.04))
    assert xyz(outline.scale) == pytest.approx((0, 1, 1), abs=1e-3)
    assert outline.pose.orientation.z == pytest.approx(math.sin(0.25))
    assert 1000 < len(peas) < 2000
    assert named(message, "region/ball")
