"""A whole pick and place through the node, gripper and all."""

import itertools
import subprocess
from dataclasses import asdict

import numpy as np
import pytest
from cover_msgs.action import PickPlace
from cover_msgs.srv import PlanPickPlace
from peers.cell import Cell, Motion
from peers.messages import arrangement
from peers.process import COVER, HERE, PATIENCE, until
from rclpy.action import ActionClient
from test_markers import LATCHED, assert_drawable, named, triangles, xyz
from visualization_msgs.msg import MarkerArray

from cover_sim.cell import Cell as Simulation
from cover_sim.gripper import SimulatedGripper

Status, Mode = PickPlace.Result, PickPlace.Goal
NAMESPACES = (f"/fetch{number}" for number in itertools.count())
LINKAGE = COVER.parent / "cover_core/src/test/resources/linkage/cell.yaml"
OF_THE_ROBOT = ("joints", "start", "finger_joints", "followers", "fingers", "lever")
CAN = (0.5, -0.2, 0.06)
ASIDE = (0.9, 0.4, 0.2)
OPEN, CLOSED = 0.04, 0.03


class FetchCell(Cell):
    def __init__(self, context, roadmap, protocol, closed=CLOSED, can=CAN, **changes):
        """`changes` are made to the options of the roadmap's arm."""
        options = asdict(Simulation.read(str(roadmap)).arm)
        arm = {name: options[name] for name in OF_THE_ROBOT} | changes
        super().__init__(context, next(NAMESPACES), roadmap, arm, gripper_timeout=30.0)
        self.closed, self.can = closed, can
        #: Where the fingers meet the can, or None if they find none.
        self.width = closed
        #: True for each time that it was gripped, and False for each time that it was let go.
        self.grips = []
        self.gripper = None
        if protocol != "none":
            self.gripper = SimulatedGripper(
                self.arm,
                lambda: self.width,
                self.grips.append,
                "panda_gripper",
                protocol,
                closes_upwards=closed > self.arm.fingers,
            )
        self.client = ActionClient(self.node, PickPlace, f"{self.name}/pick_place")

    def __exit__(self, *_):
        self.ask(self.client.destroy)
        super().__exit__()

    def begin(self):
        """Waits until the node would start a cycle."""
        self.set(speed=1.0, max_pose_age=30.0, gripper_timeout=30.0)
        self.wait_for_arm()
        if self.gripper:
            self.gripper.stuck = False
            self.gripper.let_go()
            until(lambda: self.diagnostics()["gripper"] != "none", "the gripper")
        self.width, self.arm.fingers = self.closed, self.arm.options.fingers
        self.arm.place(self.arm.options.start)
        self.see(can=self.can)
        self.grips.clear()
        self.arm.forget()

    def see(self, ball=ASIDE, **can):
        """Reports these poses, and gives them and the joint states time to arrive."""
        self.show(ball=ball, **can)
        shown = self.arm.now()
        until(lambda: self.arm.now() > shown + 0.2e9)

    def ask_for(self, **fields):
        return self.call(PlanPickPlace, "plan_pick_place", **fields)

    def run(self, **fields):
        assert self.client.wait_for_server(PATIENCE)
        return Motion(self, self.client, PickPlace.Goal(**fields))

    def run_into(self, stage, progress=0.1):
        """A slow cycle that has got that far."""
        self.set(speed=0.5)
        cycle = self.run()
        until(
            lambda: any(f.stage == stage and f.progress >= progress for f in list(cycle.feedback))
        )
        self.set(speed=1.0)
        return cycle

    def is_home(self):
        reference = self.arm.reference(self.arm.now())
        return np.allclose(reference.position, self.arm.options.start, atol=0.01)


def build(scene, folder):
    file = folder / "fetch.cover"
    command = [COVER, "build", scene, "-o", file, "--target", "0.5"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return file


@pytest.fixture(scope="module")
def fetch_roadmap(tmp_path_factory):
    return build(HERE / "fetch.yaml", tmp_path_factory.mktemp("fetch"))


@pytest.fixture(scope="module")
def shared_fetch_cell(ros, fetch_roadmap):
    with FetchCell(ros, fetch_roadmap, "franka") as cell:
        yield cell


@pytest.fixture
def cell(shared_fetch_cell):
    shared_fetch_cell.begin()
    return shared_fetch_cell


@pytest.mark.every_distro
def test_the_service_plans_a_cycle_and_moves_nothing(cell):
    answer = cell.ask_for(grasps=["low"], spots=["far"])

    assert (answer.success, answer.grasp, answer.spot) == (True, "low", "far"), answer.message
    assert [(step.name, step.fingers) for step in answer.steps] == [
        ("reach", OPEN),
        ("carry", CLOSED),
        ("return", OPEN),
    ]
    assert answer.held_pose.position.z == pytest.approx(0.035)
    assert (answer.picked_pose.position.y, answer.placed_pose.position.y) == (-0.2, 0.35)
    assert not cell.arm.received


def test_a_request_that_makes_no_sense_is_refused_by_name(cell):
    assert "unknown grasp 'side'" in cell.ask_for(grasps=["side"]).message
    assert "unknown spot" in cell.ask_for(spots=["shelf"]).message
    assert "absent" in cell.ask_for(arrangement=arrangement(ball=None, can=None)).message
    assert "picks and places" in cell.plan().message
    assert cell.run(mode=7).result.status == Status.INVALID
    assert not cell.arm.received


@pytest.mark.parametrize("protocol", ["franka_command", "command"])
def test_every_gripper_grasps_and_notices_an_empty_hand(ros, fetch_roadmap, protocol):
    """No joint state names the fingers here, so the node has only the gripper's word."""
    with FetchCell(ros, fetch_roadmap, protocol, finger_joints=()) as cell:
        cell.begin()
        cell.width = None
        missed = cell.run().result
        assert missed.status == Status.GRASP_FAILED
        cell.arm.place(cell.arm.options.start)
        cell.see()
        assert "left them closed" in cell.run().result.message
        cell.arm.place(missed.steps[0].trajectory.points[-1].positions)
        cell.see()
        # To closed fingers, Franka's GripperCommand for the grasp is an opening, which succeeds.
        assert cell.run(mode=Mode.RESUME).result.status == Status.GRASP_FAILED
        cell.width = CLOSED
        result = cell.run(mode=Mode.RESUME).result
        assert result.success, result.message
        assert cell.grips == [True, False]


def test_a_linkage_gripper_whose_controller_answers_at_once_is_waited_for(ros, tmp_path):
    roadmap = build(LINKAGE, tmp_path)
    with FetchCell(ros, roadmap, "parallel_command", closed=0.49, can=(0.5, -0.2, 0.03)) as cell:
        cell.gripper.stalls_at_once = True
        cell.begin()
        cell.width = None
        assert cell.run().result.status == Status.GRASP_FAILED
        assert cell.run(mode=Mode.PUT_BACK).result.success
        # On the way to its stop the knuckle passes the grasp's angle, and here it rests near it.
        cell.width = 0.51
        result = cell.run().result
        assert result.success, result.message
        assert cell.grips == [True, False]


def test_nothing_moves_without_a_gripper(ros, fetch_roadmap):
    with FetchCell(ros, fetch_roadmap, "none") as cell:
        cell.begin()
        assert cell.run().result.status == Status.NO_GRIPPER
        assert not cell.arm.received


@pytest.mark.every_distro
def test_a_cycle_runs_whatever_is_reported_of_the_held_object(cell):
    cycle = cell.run_into("carry", 0)
    for report in ((0.5, 0.0, 0.4), None):
        cell.see(can=report)

    assert cycle.result.success, cycle.result.message
    stages = list(dict.fromkeys(update.stage for update in cycle.feedback))
    assert stages == ["reach", "grasp", "carry", "release", "return"]
    assert cell.grips == [True, False]
    assert cell.is_home()


def test_an_object_that_moves_before_the_grasp_stops_the_arm(cell):
    cycle = cell.run_into("reach")
    cell.show(ball=ASIDE, can=(0.5, -0.23, 0.06))

    assert (cycle.result.status, cycle.result.stage) == (Status.OBJECT_MOVED, "reach")
    assert cell.run(mode=Mode.PUT_BACK).result.success
    assert cell.is_home()
    assert not cell.grips
    again = cell.run(mode=Mode.RESUME).result
    assert (again.success, again.picked_pose.position.y) == (True, -0.23), again.message


def test_an_object_that_the_hand_hides_does_not(cell):
    cycle = cell.run_into("reach", 0.9)
    cell.see(can=None)

    assert cycle.result.success, cycle.result.message


def test_an_object_that_is_seen_elsewhere_and_then_hidden_is_not_grasped(cell):
    cell.gripper.stuck = True
    cell.set(gripper_timeout=0.1)
    assert cell.run().result.stage == "grasp"
    cell.gripper.stuck = False
    cell.set(gripper_timeout=30.0)
    cell.see(can=(0.52, -0.2, 0.06))
    cell.see(can=None)

    assert cell.run(mode=Mode.RESUME).result.status == Status.OBJECT_MOVED
    assert not cell.grips


def test_the_hand_does_not_come_down_on_an_object_that_it_lost(cell):
    cycle = cell.run_into("carry", 0.2)
    cell.width = None
    assert (cycle.result.status, cycle.result.holding) == (Status.GRASP_FAILED, False)
    cell.see(can=CAN)
    cell.see(can=None)

    back = cell.run(mode=Mode.PUT_BACK).result
    assert back.success, back.message
    assert [step.name for step in back.steps] == ["return"]
    assert cell.is_home()


@pytest.mark.parametrize(
    ("width", "status"), [(0.035, Status.GRASP_FAILED), (OPEN, Status.GRIPPER_FAILED)]
)
def test_fingers_that_stop_short_may_hold_something(cell, width, status):
    cell.width = width
    result = cell.run().result

    assert (result.status, result.stage, result.holding) == (status, "grasp", True)


def test_fingers_that_close_on_nothing_end_it_by_name(cell):
    cell.width = None
    result = cell.run().result

    assert (result.status, result.stage, result.holding) == (Status.GRASP_FAILED, "grasp", False)
    assert len(cell.arm.received) == 1


def test_a_gripper_that_does_not_answer_ends_it_and_it_can_go_on_later(cell):
    cell.gripper.stuck = True
    cell.set(gripper_timeout=0.3)
    result = cell.run().result

    assert (result.status, result.stage) == (Status.GRIPPER_FAILED, "grasp")
    assert len(cell.arm.received) == 1
    cell.gripper.stuck = False
    cell.set(gripper_timeout=30.0)
    assert cell.run(mode=Mode.RESUME).result.success


def test_a_stop_never_opens_the_hand_and_the_object_can_be_put_back(cell):
    cycle = cell.run_into("carry", 0.3)
    cycle.cancel()

    assert (cycle.result.status, cycle.result.holding) == (Status.CANCELED, True)
    assert cell.grips == [True]
    refused = cell.run().result
    assert (refused.status, refused.holding) == (Status.NOT_AT_START, True)
    back = cell.run(mode=Mode.PUT_BACK).result
    assert (back.success, back.holding) == (True, False), back.message
    assert cell.grips == [True, False]
    assert cell.is_home()


def test_the_markers_show_the_fetchable_region_and_the_planned_cycle(cell):
    heard = cell.listen(MarkerArray, f"{cell.name}/markers", LATCHED)
    assert cell.ask_for(grasps=["high"], spots=["near"]).success

    def shows(message):
        return {"high", "near"} <= {marker.text for marker in message.markers}

    message = until(lambda: heard and shows(heard[-1]) and heard[-1], "the markers")
    for marker in message.markers[1:]:
        assert_drawable(marker)
    area = sum(triangles(marker)[1].sum() for marker in named(message, "region/can"))
    assert area == pytest.approx(0.1 * 0.1)
    (carry,) = named(message, "cycle/carry")
    assert xyz(carry.points[-1]) == pytest.approx((0.5, 0.25, 0.105), abs=2e-4)
