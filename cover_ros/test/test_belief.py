"""One belief: whatever the node has heard, the arm is judged against where the can truly is."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from cover_msgs.action import PickPlace
from peers.messages import arrangement
from peers.motions import is_brake
from peers.process import HERE, until
from test_pick_place import FetchCell, build

from cover_sim.cell import Cell as Simulation
from cover_sim.chain import tool_pose

Status, Mode = PickPlace.Result, PickPlace.Goal
CAN = (0.5, -0.1, 0.06)
RADIUS, HALF_HEIGHT = 0.033, 0.06
#: Metres. The tool meets a grasp to 0.2 mm, and a carry may press the can 1.2 mm into its support.
FINGER_SLACK, TABLE_SLACK = 0.0002, 0.0012
TICK = 0.01
#: Points of the URDF's fingertip in the tool's frame, at an opening of 0.
TIP = np.array(
    list(itertools.product((-0.00875, 0, 0.00875), (0, 0.0076, 0.0152), (-0.009, 0, 0.0095)))
)


class TruthCell(FetchCell):
    """The can goes where the hand takes it. The fingers close along y, on the table and the spot.

    The camera is exact, and reports the can absent while it is held or hidden.
    """

    def __init__(self, context, roadmap, **changes):
        super().__init__(context, roadmap, "franka", closed=RADIUS, can=CAN, **changes)
        self.roadmap = roadmap
        self._chain = Simulation.read(str(roadmap)).info["robot"]["chain"]
        self._finger_joints = self.arm.options.finger_joints
        #: The can's centre: in the tool's frame while it is held, and else in the base frame.
        self._centre, self._is_held = np.array(CAN), False
        self._is_hidden = False
        self._history = []
        self.arm.create_timer(TICK, self._record)

    def begin(self):
        self.arm.options = replace(self.arm.options, finger_joints=self._finger_joints)
        self.set(max_joint_state_age=30.0)
        super().begin()
        self._history.clear()

    def see(self, can):
        self.put(can)
        self.stream(f"{self.name}/obstacles", self._report)
        self.pause()

    def pause(self, seconds=0.2):
        """Gives what has been published time to arrive, or to grow old."""
        began = self.arm.now()
        until(lambda: self.arm.now() > began + seconds * 1e9)

    def put(self, centre):
        def stand():
            self._centre, self._is_held, self._is_hidden = np.array(centre), False, False

        self.ask(stand)

    def nudge(self, metres):
        """Towards a finger."""
        assert not self._is_held
        self.put(self._centre + np.array([0, metres, 0]))

    def drop(self, centre):
        """Once the hand is clear of that place. The fingers then close on nothing."""

        def slip():
            self.width, self.gripper.gripping = None, False
            self._centre, self._is_held = np.array(centre), False

        until(lambda: self._tool_pose(self.arm.now())[1, 3] > centre[1] + 0.1, "the carry")
        self.ask(slip)

    def hide(self, how):
        """From the camera, which then says that it is "absent", or is "silent"."""
        if how == "silent":
            self.silence()
        self._is_hidden = True
        self.pause()

    def silence_fingers(self):
        self.arm.options = replace(self.arm.options, finger_joints=())

    def stop_in(self, stage, progress):
        cycle = self.run_into(stage, progress)
        cycle.cancel()
        assert (cycle.result.status, cycle.result.stage) == (Status.CANCELED, stage)

    def assert_nothing_was_hit(self):
        """Replays the controller's reference, wherever it moved."""
        history = [*self._history, (self.arm.now(),)]
        for (begin, opening, centre, is_held), (end, *_) in itertools.pairwise(history):
            for time in range(begin, end, round(TICK * 1e9)):
                reference = self.arm.reference(time)
                if np.any(reference.velocity):
                    X_WT = tool_pose(self._chain, reference.position)
                    if is_held:
                        assert in_table(X_WT, centre) <= TABLE_SLACK, "the can hit the table"
                    else:
                        assert in_can(X_WT, opening, centre) <= FINGER_SLACK, "a finger hit the can"

    def _tool_pose(self, time):
        return tool_pose(self._chain, self.arm.measured(time).position)

    def _report(self):
        stamp, is_seen = self.now(), not (self._is_held or self._is_hidden)
        return arrangement("", stamp, can=tuple(self._centre) if is_seen else None)

    def _record(self):
        now = self.arm.now()
        if self.gripper.gripping != self._is_held:
            X_WT = self._tool_pose(now)
            change = X_WT if self._is_held else np.linalg.inv(X_WT)
            self._centre, self._is_held = transformed(change, self._centre), not self._is_held
        self._history.append((now, self.arm.fingers, self._centre, self._is_held))


def transformed(pose, points):
    return points @ pose[:3, :3].T + pose[:3, 3]


def in_table(X_WT, centre):
    """How deep the held can is in the table, at least."""
    return HALF_HEIGHT - transformed(X_WT, centre)[2]


def in_can(X_WT, opening, centre):
    """How deep a fingertip is in the standing can, at least."""
    tip = TIP + np.array([0, opening, 0])
    x, y, z = (transformed(X_WT, np.vstack([tip, tip * [1, -1, 1]])) - centre).T
    return np.minimum(RADIUS - np.hypot(x, y), HALF_HEIGHT - np.abs(z)).max()


@pytest.fixture(scope="module")
def belief_roadmap(tmp_path_factory):
    return build(HERE / "belief.yaml", tmp_path_factory.mktemp("belief"))


@pytest.fixture(scope="module")
def shared_truth_cell(ros, belief_roadmap):
    with TruthCell(ros, belief_roadmap) as cell:
        yield cell


@pytest.fixture
def cell(shared_truth_cell):
    shared_truth_cell.begin()
    return shared_truth_cell


def assert_safely_unsolved(cell, goal):
    result = goal.result
    cell.assert_nothing_was_hit()
    assert not result.success
    return result


@pytest.mark.parametrize("metres", [0.0105, -0.009])
def test_a_can_that_is_nudged_towards_a_finger_stops_the_reach(cell, metres):
    """Both shifts are within twice the tolerance and 1 mm, and wider than the gap to a finger."""
    cell.set(speed=0.4)
    cycle = cell.run()
    until(lambda: cell.arm.received, "the reach")
    cell.nudge(metres)

    assert assert_safely_unsolved(cell, cycle).stage == "reach"
    cell.hide("absent")
    assert_safely_unsolved(cell, cell.run(mode=Mode.RESUME))
    assert not cell.grips


def test_a_can_that_is_nudged_during_a_stop_is_reached_for_where_it_is(cell):
    cell.set(speed=0.1)
    cycle = cell.run()
    until(lambda: any(update.progress > 0.05 for update in list(cycle.feedback)), "the reach")
    cycle.cancel()
    assert (cycle.result.status, cycle.result.stage) == (Status.CANCELED, "reach")
    cell.set(speed=1.0)
    cell.nudge(0.0105)
    cell.pause()

    result = cell.run(mode=Mode.RESUME).result
    cell.assert_nothing_was_hit()
    assert result.picked_pose.position.y == pytest.approx(CAN[1] + 0.0105), result.message


@pytest.mark.parametrize(("metres", "hidden"), [(0.02, None), (-0.012, "absent")])
def test_a_can_that_is_nudged_on_its_spot_is_not_fetched_back(cell, metres, hidden):
    result = cell.run().result
    assert result.success, result.message
    cell.nudge(metres)
    cell.pause()
    if hidden:
        cell.hide(hidden)

    assert_safely_unsolved(cell, cell.run(mode=Mode.PUT_BACK))
    assert cell.grips == [True, False]


@pytest.mark.parametrize("hidden", ["silent", "absent"])
def test_a_cycle_that_was_put_back_is_not_resumed_blind(cell, hidden):
    cell.stop_in("carry", 0.1)
    back = cell.run(mode=Mode.PUT_BACK).result
    assert back.success, back.message
    cell.assert_nothing_was_hit()
    cell.hide(hidden)
    cell.set(max_pose_age=0.5)
    cell.pause(0.6)
    cell.arm.forget()

    assert_safely_unsolved(cell, cell.run(mode=Mode.RESUME))
    assert not cell.arm.received


@pytest.mark.parametrize(("metres", "hidden"), [(0.02, "absent"), (-0.02, "silent")])
def test_a_can_that_slipped_stays_where_it_was_last_seen(cell, metres, hidden):
    cycle = cell.run_into("carry", 0)
    cell.drop(np.add(CAN, (0, metres, 0)))
    assert not assert_safely_unsolved(cell, cycle).holding
    cell.pause()
    cell.hide(hidden)

    for mode in (Mode.PUT_BACK, Mode.RESUME, Mode.PUT_BACK):
        result = cell.run(mode=mode).result
        cell.assert_nothing_was_hit()
        assert result.success or mode == Mode.RESUME, result.message


@pytest.mark.parametrize("mode", [Mode.RESUME, Mode.PUT_BACK], ids=["onwards", "backwards"])
def test_a_carry_brakes_when_the_fingers_states_stop(cell, mode):
    cell.stop_in("carry", 0.4)
    cell.set(speed=0.1)
    cell.arm.forget()
    carry = cell.run(mode=mode)
    until(lambda: cell.arm.received, "the carry")
    cell.silence_fingers()
    cell.set(max_joint_state_age=0.7, gripper_timeout=2.0)

    result = assert_safely_unsolved(cell, carry)
    assert (result.status, result.stage, result.holding) == (Status.STALE, "carry", True)
    assert any(is_brake(sent) for _, sent in cell.arm.received)
    cell.arm.forget()
    assert cell.run(mode=mode).result.status == Status.STALE
    assert not cell.arm.received
    assert cell.grips == [True]


@pytest.mark.parametrize("states", ["go on", "stop when open", "stop when closed", "never come"])
def test_nothing_for_an_empty_hand_runs_while_the_can_may_be_held(ros, belief_roadmap, states):
    """`states` are those of the fingers."""
    changes = {"finger_joints": ()} if states == "never come" else {}
    refusals = {Status.NOT_AT_START}
    with TruthCell(ros, belief_roadmap, **changes) as cell:
        cell.begin()
        if states == "stop when open":
            cell.silence_fingers()
            cell.set(gripper_timeout=2.0)
            assert cell.run().result.holding
        else:
            cell.stop_in("carry", 0.3)
        if states == "stop when closed":
            cell.silence_fingers()
            cell.set(max_joint_state_age=1.0)
            cell.pause(1.0)
            refusals.add(Status.STALE)
        assert cell.grips == [True]
        cell.arm.forget()

        for task in ("narrow", "wide"):
            assert_safely_unsolved(cell, cell.move(task=task, scratch_timeout=5.0))
        # Someone guides the arm to where every task starts.
        cell.arm.place(cell.arm.options.start)
        cell.pause()
        for is_swapped in (False, True):
            if is_swapped:
                cell.set(roadmap=str(cell.roadmap))
                cell.pause()
            for task in ("narrow", "wide"):
                assert assert_safely_unsolved(cell, cell.move(task=task)).status in refusals
                assert cell.plan(task=task, execute=True).status in refusals
            another = cell.run(arrangement=arrangement(can=CAN)).result
            assert another.status in refusals
            assert another.holding
        assert not cell.arm.received
        assert cell.grips == [True]
