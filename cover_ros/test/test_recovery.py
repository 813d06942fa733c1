"""Never stranded: after any stop, swap or restart, a request takes the arm on or home."""

import json
import subprocess

import numpy as np
import pytest
from cover_msgs.action import PickPlace
from peers.messages import arrangement
from peers.process import COVER, HERE, until
from std_srvs.srv import Trigger
from test_belief import CAN, RADIUS, TruthCell
from test_pick_place import build

Status, Mode = PickPlace.Result, PickPlace.Goal
SPOTS = {"near": (0.5, 0.25, 0.06), "far": (0.3, -0.45, 0.06)}
ON_NEAR = (0.5, 0.25, 0.15)


class BottleCell(TruthCell):
    bottle = None

    def begin(self):
        self.bottle = None
        self.set(detours=0)
        super().begin()

    def assert_done(self, goal, can):
        """The arm is home, the can stands at a place, and nothing was hit on the way."""
        result = goal.result
        assert (result.success, result.holding) == (True, False), result.message
        self.assert_nothing_was_hit()
        assert self.is_home()
        assert self._centre == pytest.approx(can or SPOTS[result.spot], abs=0.002)
        return result

    def _report(self):
        is_seen = not (self._is_held or self._is_hidden)
        can = tuple(self._centre) if is_seen else None
        return arrangement("", self.now(), can=can, bottle=self.bottle)


@pytest.fixture(scope="module")
def recovery_roadmap(tmp_path_factory):
    return build(HERE / "recovery.yaml", tmp_path_factory.mktemp("recovery"))


@pytest.fixture(scope="module")
def shared_bottle_cell(ros, recovery_roadmap):
    with BottleCell(ros, recovery_roadmap) as cell:
        yield cell


@pytest.fixture
def cell(shared_bottle_cell):
    shared_bottle_cell.begin()
    return shared_bottle_cell


def test_an_arm_that_is_off_its_path_goes_home_and_on_with_the_can(cell):
    cell.stop_in("carry", 0.5)
    cell.arm.place(cell.arm.reference(cell.arm.now()).position + 0.03 * np.eye(7)[0])
    cell.pause()

    home = cell.run(mode=Mode.GO_HOME).result
    assert (home.success, home.holding, cell.grips) == (True, True, [True]), home.message
    assert cell.is_home()
    cell.assert_done(cell.run(mode=Mode.RESUME), None)


@pytest.mark.parametrize("detours", [0, 1])
def test_a_spot_that_is_taken_in_the_reach_stops_it_and_another_is_used(cell, detours):
    cell.set(detours=detours)
    cycle = cell.run_into("reach")
    assert cycle.feedback[-1].spot == "near"
    cell.bottle = ON_NEAR

    if not detours:
        assert (cycle.result.status, cycle.result.stage) == (Status.PATH_BLOCKED, "reach")
        assert not cell.grips
        cycle = cell.run(mode=Mode.RESUME)
    assert cell.assert_done(cycle, None).spot == "far"


def test_a_can_that_slipped_is_picked_again_where_it_stands(cell):
    cycle = cell.run_into("carry", 0.35)
    cell.drop(np.add(CAN, (0, 0.02, 0)))
    assert cycle.result.status == Status.GRASP_FAILED
    cell.width = RADIUS
    cell.pause()

    cell.assert_done(cell.run(mode=Mode.RESUME), None)


def test_the_can_is_put_back_after_a_swap(cell):
    cell.stop_in("carry", 0.5)
    cell.set(roadmap=str(cell.roadmap))

    cell.assert_done(cell.run(mode=Mode.PUT_BACK), CAN)


def test_a_node_that_is_killed_in_a_carry_remembers_the_can_and_its_spot(ros, recovery_roadmap):
    with BottleCell(ros, recovery_roadmap) as cell:
        cell.begin()
        cycle = cell.run(spots=["far"])
        until(lambda: any(f.stage == "carry" for f in list(cycle.feedback)))
        with cell.killed():
            pass
        until(lambda: not np.any(cell.arm.reference(cell.arm.now()).velocity), "the carry's end")
        cell.pause(0.5)

        refused = cell.run().result
        assert (refused.status, refused.holding) == (Status.NOT_AT_START, True)
        assert cell.assert_done(cell.run(mode=Mode.RESUME), None).spot == "far"


@pytest.mark.parametrize("fault", ["damaged", "outdated"])
def test_a_state_file_in_doubt_moves_nothing_until_the_hand_is_cleared(
    ros, recovery_roadmap, fault
):
    with BottleCell(ros, recovery_roadmap, finger_joints=()) as cell:
        cell.begin()
        cell.stop_in("carry", 0.3)
        with cell.killed():
            cell.arm.place(cell.arm.options.start)
            if fault == "damaged":
                file = cell.home / "workcell.state"
                file.write_bytes(file.read_bytes()[:-1])
        cell.pause(0.5)
        cell.arm.forget()

        results = [cell.run(mode=mode).result for mode in range(4)]
        for result in [*results, cell.move(task="narrow").result]:
            assert result.status == Status.NOT_AT_START
            assert "clear_hand" in result.message
        assert all(result.holding for result in results)
        assert not cell.arm.received

        cell.begin()
        assert cell.call(Trigger, "clear_hand").success
        cell.pause()
        cell.assert_done(cell.run(), None)


def test_a_stop_is_logged_as_a_question_that_plan_replays(cell):
    cycle = cell.run_into("carry", 0.05)
    cell.bottle = ON_NEAR
    assert cycle.result.status == Status.PATH_BLOCKED
    log = cell.home / "refusals.jsonl"
    until(lambda: log.exists() and cycle.result.message in log.read_text().splitlines()[-1])

    line = log.read_text().splitlines()[-1]
    assert json.loads(line)["held"]["object"] == "can"
    command = [COVER, "plan", cell.roadmap, "--batch", "-"]
    replay = subprocess.run(command, input=line, capture_output=True, text=True, check=True)
    assert [step["name"] for step in json.loads(replay.stdout)["steps"]] == ["carry", "return"]
    assert cell.assert_done(cell.run(mode=Mode.RESUME), None).spot == "far"
