"""A pick and place on an arm whose driver wraps its continuous joints, as Kinova's does."""

import re
from dataclasses import replace

import numpy as np
import pytest
from cover_msgs.action import PickPlace
from peers.motions import is_brake, is_hold
from test_pick_place import LINKAGE, FetchCell, build

Status, Mode = PickPlace.Result, PickPlace.Goal
TURN = 2 * np.pi
BENCH = """
  <link name="bench">
    <collision><origin xyz="0 0 -0.05"/><geometry><box size="2 2 0.1"/></geometry></collision>
  </link>
  <joint name="bolt" type="fixed"><parent link="bench"/><child link="l0"/></joint>
</robot>"""


def write_cell(folder):
    """The linkage arm on a bench in its URDF. Its first joint passes pi during the carry."""
    urdf = LINKAGE.with_name("arm.urdf").read_text().replace("</robot>", BENCH)
    urdf = re.sub(r'(name="j[16]") type="revolute"', r'\1 type="continuous"', urdf)
    urdf = urdf.replace('"l1"/><origin', f'"l1"/><origin rpy="0 0 {np.pi}"')
    (folder / "arm.urdf").write_text(urdf)
    (folder / "limits.yaml").write_text(LINKAGE.with_name("limits.yaml").read_text())
    scene = re.sub(r"fixed:\n  bench: .*\n", "", LINKAGE.read_text())
    (folder / "cell.yaml").write_text(scene.replace("joints: [0,", "joints: [3.3,"))
    return folder / "cell.yaml"


def wrap_readings(arm):
    """Returns a list that gets each motion's distance from the reading at which it was sent."""
    counted, follow = arm.measured, arm.follow
    offsets = []

    def wrapped(time, about=0):
        state = counted(time)
        turns = np.rint((state.position - about) / TURN)
        return replace(state, position=state.position - TURN * turns)

    def follow_the_short_way(trajectory):
        """As the controller does with angle_wraparound."""
        first = np.array(trajectory.points[0].positions)
        if not is_brake(trajectory) and not is_hold(trajectory):
            offsets.append(np.abs(first - wrapped(arm.now()).position).max())
        arm.measured = lambda time: wrapped(time, first)
        follow(trajectory)
        arm.measured = wrapped

    arm.measured, arm.follow = wrapped, follow_the_short_way
    return offsets


@pytest.fixture
def cell(ros, tmp_path):
    roadmap = build(write_cell(tmp_path), tmp_path)
    with FetchCell(ros, roadmap, "parallel_command", closed=0.49, can=(0.5, -0.2, 0.03)) as cell:
        yield cell


def test_a_cycle_is_stopped_past_the_wrap_and_resumed(cell):
    offsets = wrap_readings(cell.arm)
    cell.begin()
    cycle = cell.run_into("carry", 0.5)
    cycle.cancel()
    assert (cycle.result.status, cycle.result.holding) == (Status.CANCELED, True)

    result = cell.run(mode=Mode.RESUME).result

    assert result.success, result.message
    assert cell.grips == [True, False]
    assert cell.arm.measured(cell.arm.now()).position[0] == pytest.approx(3.3 - TURN, abs=0.01)
    sent = [point.positions[0] for _, motion in cell.arm.received for point in motion.points]
    assert min(sent) < -np.pi < np.pi < max(sent)
    assert max(offsets) < 0.01
