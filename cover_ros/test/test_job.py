"""A job through the node, with things that stay where they are put and a camera that shuffles."""

import math
import subprocess
import threading
import time
from dataclasses import replace

import pytest
import rclpy
import yaml
from cover_msgs.action import RunJob
from cover_msgs.srv import PlanJob
from peers.process import COVER, PATIENCE, until
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from test_markers import LATCHED
from visualization_msgs.msg import MarkerArray

from cover_sim.arm import SimulatedArm
from cover_sim.cell import Cell
from cover_sim.contacts import Contacts
from cover_sim.cycle import NOT_YET, SETTLE, ask
from cover_sim.hand import SimulatedHand
from cover_sim.obstacles import SimulatedObstacles

Status, Mode = RunJob.Result, RunJob.Goal
TRAY = [0.4, 0.4, 0.0, 0.3]
BOTTLE = [0.78, 0.3, 0.12, 0.0]
CANS = [[0.4, -0.3, 0.055, 0.0], [0.55, -0.15, 0.055, 0.0], [0.4, 0.0, 0.055, 0.0]]
COUNT = 4
PATIENT = (
    "max_pose_age",
    "max_joint_state_age",
    "max_lag",
    "goal_timeout",
    "brake_timeout",
    "gripper_timeout",
)


class Camera(SimulatedObstacles):
    sees_tray = True

    def arrangement(self):
        message = super().arrangement()
        message.obstacles = [
            seen
            for seen in message.obstacles
            if self.sees_tray or seen.name != "can" or seen.pose.position.y < 0.2
        ]
        return message


class Packer:
    def __init__(self, roadmap):
        cell = Cell.read(str(roadmap))
        self.spots = cell.jobs["pack"][0].spots
        self.arm = SimulatedArm(replace(cell.arm, mechanism=cell.mechanism(None)))
        self.things = Camera(cell, seed=1, noise=0.5, detects=True)
        self.hand = SimulatedHand(self.arm, self.things, cell)
        self.contacts = Contacts(COVER.parent / "urdf/panda.urdf", cell)
        self.contacts.watch(self.arm, self.things, self.hand)
        self.action = ActionClient(self.arm, RunJob, "cover/run_job")
        self.service = self.arm.create_client(PlanJob, "cover/plan_job")
        self.markers = []
        self.arm.create_subscription(MarkerArray, "cover/markers", self.markers.append, LATCHED)

    def set_out(self, *cans):
        named = {f"can[{index}]": pose for index, pose in enumerate(cans)}
        self.things.put_all({"tray": TRAY, "bottle": BOTTLE, **named})

    def plan(self, **fields):
        assert self.service.wait_for_service(PATIENCE)
        return self._insist(
            lambda: ask(self.arm, self.service.call_async, PlanJob.Request(**fields))
        )

    def run(self, hear=lambda feedback, handle: None, **fields):
        assert self.action.wait_for_server(PATIENCE)

        def once():
            handles = []
            send, goal = self.action.send_goal_async, RunJob.Goal(**fields)
            handles.append(
                ask(
                    self.arm, send, goal, lambda heard: handles and hear(heard.feedback, handles[0])
                )
            )
            return ask(self.arm, handles[0].get_result_async).result

        return self._insist(once)

    def filled(self):
        cans = [at for name, at in self.things.poses().items() if name.startswith("can")]
        tray = self.things.pose_of("tray")
        return {
            name
            for name, spot in self.spots.items()
            if any(math.dist(spot.pose(tray)[:3], at[:3]) < 0.006 for at in cans)
        }

    @staticmethod
    def _insist(request):
        deadline = time.monotonic() + PATIENCE
        while True:
            time.sleep(SETTLE)
            answer = request()
            if (
                answer.status not in NOT_YET
                or getattr(answer, "stage", "")
                or time.monotonic() > deadline
            ):
                return answer


@pytest.fixture(scope="module")
def shared_packer(ros, tmp_path_factory):
    folder = tmp_path_factory.mktemp("job")
    scene = yaml.safe_load((COVER.parent / "config/demo-tray.yaml").read_bytes())
    scene["movable"]["can"]["count"] = COUNT
    scene["workcell"] = {"x": [0, 1], "y": [-0.6, 0.7], "z": [-0.1, 1]}
    scene["movable"]["tray"]["region"] = {"x": [0.4, 0.5], "y": [0.4, 0.43], "z": 0, "yaw": 0.3}
    (folder / "job.yaml").write_text(yaml.safe_dump(scene, sort_keys=False))
    roadmap = folder / "job.cover"
    build = [COVER, "build", folder / "job.yaml", "-o", roadmap, "--target", "0.5"]
    subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
    values = {"roadmap": roadmap, "speed": 1.0, **dict.fromkeys(PATIENT, 20.0)}
    values |= {"controller": "sim_arm_controller", "gripper": "sim_gripper"}
    names = ["-r", "__ns:=/job"]
    flags = [word for name, value in values.items() for word in ("-p", f"{name}:={value}")]
    command = [COVER, "node", "--ros-args", *flags, *names, "-r", "joint_states:=sim_joint_states"]
    with subprocess.Popen(command) as node:
        rclpy.init(args=["--ros-args", *names])
        try:
            packer, executor = Packer(roadmap), SingleThreadedExecutor()
            executor.add_node(packer.arm)
            executor.add_node(packer.things)
            spinning = threading.Thread(target=executor.spin, daemon=True)
            spinning.start()
            yield packer
            executor.shutdown()
            spinning.join()
        finally:
            node.terminate()
            rclpy.shutdown()


@pytest.fixture
def packer(shared_packer):
    shared_packer.things.sees_tray = True
    shared_packer.contacts.found.clear()
    yield shared_packer
    assert not shared_packer.contacts.found


def test_the_service_plans_a_job_and_ignores_what_is_outside_the_workcell(packer):
    packer.set_out(*CANS[:2], [1.5, 0, 0.055, 0])

    answer = packer.plan()

    assert answer.status == Status.SOLVED, answer.message
    assert [step.name for step in answer.steps] == ["reach", "carry", "reach", "carry", "return"]
    picked = sorted(transfer.picked_pose.position.x for transfer in answer.transfers)
    assert picked == pytest.approx([0.4, 0.55], abs=0.002)
    assert not packer.arm.received


def test_a_can_that_moves_and_one_that_arrives_change_the_plan(packer):
    packer.set_out(*CANS[:2])
    progress = []

    def meddle(feedback, _):
        if feedback.stage != "carry":
            return
        if not progress:
            waiting = [name for name, at in packer.things.poses().items() if at in CANS]
            packer.things.put(waiting[0], [0.58, -0.3, 0.055, 0.0])
            packer.things.put("can[2]", CANS[2])
        progress.append((feedback.moved, feedback.transfer.spot))

    result = packer.run(meddle, spots_emptied=True)

    assert result.status == Status.SOLVED, result.message
    spots = [transfer.spot for transfer in result.transfers]
    assert set(spots) == packer.filled()
    assert list(dict.fromkeys(progress)) == list(zip(range(3), spots, strict=True))
    # They are drawn by a thread that gives way to all else.
    until(
        lambda: any(one.ns == "spots/filled" for shown in packer.markers for one in shown.markers),
        "the filled spots' markers",
    )


def test_after_a_stop_it_goes_on_and_remembers_what_it_set_down_out_of_view(packer):
    packer.things.sees_tray = False
    packer.set_out(*CANS[:2])

    def cancel(feedback, handle):
        if feedback.moved == 1 and feedback.stage == "carry":
            handle.cancel_goal_async()

    stopped = packer.run(cancel, spots_emptied=True)
    resumed = packer.run(mode=Mode.RESUME)
    packer.things.put("can[2]", CANS[2])
    remembering, forgetting = packer.plan(), packer.plan(spots_emptied=True)

    assert (stopped.status, stopped.holding, len(stopped.transfers)) == (Status.CANCELED, True, 1)
    assert (resumed.status, len(resumed.transfers)) == (Status.SOLVED, 1), resumed.message
    assert len(packer.filled()) == 2
    assert remembering.transfers[0].spot not in packer.filled()
    assert forgetting.transfers[0].spot in packer.filled()


def once_under_way(action):
    done = []

    def hear(feedback, _):
        if feedback.stage == "reach" and feedback.progress > 0.3 and not done:
            done.append(action)
            action()

    return hear


@pytest.mark.parametrize("delay", [0, 0.3])
def test_a_can_that_was_seen_in_the_tray_goes_with_it_while_it_is_hidden(packer, delay):
    taken, free = "pocket_0_0_0", "pocket_1_0_0"
    seated, next_place = packer.spots[taken].pose(TRAY), packer.spots[free].pose(TRAY)
    packer.set_out(CANS[0], seated)

    def push():
        # By one pocket, so that the can's old place is beside the tray's pockets.
        tray = [at + to - was for at, to, was in zip(TRAY, next_place, seated, strict=True)]
        packer.things.put_all({**packer.things.poses(), "tray": tray, "can[1]": next_place})

    def hide():
        packer.things.sees_tray = False
        if delay:
            threading.Timer(delay, push).start()
        else:
            push()

    result = packer.run(once_under_way(hide), spots=[taken, free], spots_emptied=True)
    if not result.success:
        result = packer.run(mode=Mode.RESUME)

    assert result.status == Status.SOLVED, result.message
    assert packer.filled() == {taken, free}
    packer.things.put("can[2]", CANS[1])
    assert not packer.plan(spots=[taken, free]).transfers


def test_one_can_too_many_does_not_erase_one_that_is_hidden_on_a_spot(packer):
    taken = "pocket_0_0_0"
    seated = packer.spots[taken].pose(TRAY)
    others = [spot.pose(TRAY) for name, spot in packer.spots.items() if name != taken]
    packer.set_out(CANS[0], seated, *others[: COUNT - 2])

    def meddle():
        packer.things.sees_tray = False
        packer.things.put(f"can[{COUNT}]", CANS[1])

    stopped = packer.run(once_under_way(meddle), spots_emptied=True)
    packer.things.put(f"can[{COUNT}]", None)
    resumed = packer.run(mode=Mode.RESUME)

    assert stopped.status == Status.INVALID
    assert "more often than its count" in stopped.message
    assert resumed.status == Status.SOLVED, resumed.message
    assert len(packer.filled()) == COUNT
