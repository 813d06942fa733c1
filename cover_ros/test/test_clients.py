"""No client can delay another's answers, lose its own, or leave a goal that nobody can cancel."""

import uuid

import pytest
from action_msgs.msg import GoalInfo, GoalStatus, GoalStatusArray
from action_msgs.srv import CancelGoal
from cover_msgs.action import Move, PickPlace
from cover_msgs.srv import Plan, PlanPickPlace
from peers.messages import LEFT
from peers.motions import stopping_angle
from peers.process import PATIENCE, result_of, until
from rcl_interfaces.srv import GetParameters
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_action_status_default
from unique_identifier_msgs.msg import UUID

SendGoal, GetResult = Move.Impl.SendGoalService, Move.Impl.GetResultService
SEND, RESULT, CANCEL = (f"move/_action/{end}" for end in ("send_goal", "get_result", "cancel_goal"))
#: A goal that is refused at once, and so moves nothing.
NONSENSE = Move.Goal(task="?")
MOST_GOALS = 4096


def new_id():
    return UUID(uuid=list(uuid.uuid4().bytes))


class DeafClients:
    """Their requests arrive, and no response can: to the node, they are never discovered."""

    def __init__(self, cell):
        self._cell = cell
        self._node = Node("deaf", context=cell.node.context, start_parameter_services=False)
        self._clients = {}

    def send(self, kind, service, **fields):
        if service not in self._clients:
            # A writer that offers this matches the node's reader; a reader that asks for it, none.
            qos = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
            name = f"{self._cell.name}/{service}"
            self._clients[service] = self._node.create_client(kind, name, qos_profile=qos)
            # The same process's next client is discovered after it.
            witness = self._node.create_client(kind, name)
            assert witness.wait_for_service(PATIENCE)
            self._cell.plan()
        self._clients[service].call_async(kind.Request(**fields))

    def send_goal(self, goal):
        """Returns its id once the node has it."""
        goal_id = new_id()

        def is_known():
            self.send(SendGoal, SEND, goal_id=goal_id, goal=goal)
            # A second goal with the same id is rejected, which the node logs.
            return "its id is in use" in self._cell.process.log[logged:] or self._cell.arm.received

        logged = len(self._cell.process.log)
        until(is_known, "the goal")
        return goal_id

    def leave(self):
        if self._clients:
            self._node.destroy_node()
            self._clients.clear()


@pytest.fixture
def deaf(cell):
    clients = DeafClients(cell)
    yield clients
    clients.leave()


def cancel(cell, **info):
    return cell.call(CancelGoal, CANCEL, goal_info=GoalInfo(**info))


def refused_goal(cell):
    goal_id = new_id()
    assert cell.call(SendGoal, SEND, goal_id=goal_id, goal=NONSENSE).accepted
    return goal_id


@pytest.mark.every_distro
def test_responses_that_cannot_be_delivered_delay_nothing_else(cell, deaf):
    """Each is asked for first. Whoever waits for one has given it up before answering the next."""
    cell.set(speed=0.05)
    motion = cell.move()
    motion.wait_until_past(0)
    requests = [
        (SendGoal, SEND, {"goal": NONSENSE}),
        (GetResult, RESULT, {}),
        (CancelGoal, CANCEL, {"goal_info": GoalInfo(goal_id=new_id())}),
        (PickPlace.Impl.SendGoalService, "pick_place/_action/send_goal", {}),
        (Plan, "plan", {}),
        (PlanPickPlace, "plan_pick_place", {}),
        (GetParameters, "get_parameters", {}),
    ]
    logged = len(cell.process.log)
    for kind, service, fields in requests:
        for _ in range(8):
            named = {"goal_id": new_id()} if hasattr(kind.Request, "goal_id") else {}
            deaf.send(kind, service, **fields, **named)
    for kind, service, fields in requests:
        named = {"goal_id": new_id()} if hasattr(kind.Request, "goal_id") else {}
        cell.call(kind, service, **fields, **named)
    motion.cancel()

    assert motion.result.status == Move.Result.CANCELED
    assert "dropped" not in cell.process.log[logged:]
    assert stopping_angle(cell.arm) < LEFT[0]
    # This shows that they had arrived, and were being tried all the while.
    until(lambda: cell.process.log[logged:].count("dropped") >= len(requests), "the warnings")


@pytest.mark.every_distro
@pytest.mark.parametrize("leaves", [False, True], ids=["it stays", "it leaves"])
def test_a_goal_whose_acceptance_is_not_delivered_does_not_run(cell, deaf, leaves):
    topic = f"{cell.name}/move/_action/status"
    lists = cell.listen(GoalStatusArray, topic, qos_profile_action_status_default)
    goal_id = deaf.send_goal(Move.Goal())
    if leaves:
        deaf.leave()
    # A whole motion gives the node time to run it wrongly, and would itself be refused then.
    assert cell.move().result.success
    assert len(cell.arm.received) == 1
    assert all(entry.goal_info.goal_id != goal_id for heard in lists for entry in heard.status_list)


@pytest.mark.parametrize("is_canceled", [False, True], ids=["as it is", "canceled meanwhile"])
def test_a_goal_whose_acceptance_was_late_starts_when_its_result_is_asked_for(
    cell, deaf, is_canceled
):
    goal_id = deaf.send_goal(Move.Goal())
    assert not cell.arm.received
    if is_canceled:
        assert goal_id in [info.goal_id for info in cancel(cell).goals_canceling]
    end = cell.call(GetResult, RESULT, goal_id=goal_id)

    expected = GoalStatus.STATUS_CANCELED if is_canceled else GoalStatus.STATUS_SUCCEEDED
    assert (end.status, len(cell.arm.received)) == (expected, 0 if is_canceled else 1)


def test_only_a_cancel_of_one_goal_alone_can_fail(new_cell):
    with new_cell(arm=None) as cell:
        ended, now = refused_goal(cell), cell.now()
        cell.call(GetResult, RESULT, goal_id=ended)
        for info, code in [
            ({}, CancelGoal.Response.ERROR_NONE),
            ({"stamp": now}, CancelGoal.Response.ERROR_NONE),
            ({"stamp": now, "goal_id": new_id()}, CancelGoal.Response.ERROR_NONE),
            ({"goal_id": new_id()}, CancelGoal.Response.ERROR_UNKNOWN_GOAL_ID),
            ({"goal_id": ended}, CancelGoal.Response.ERROR_GOAL_TERMINATED),
        ]:
            answer = cancel(cell, **info)
            assert (answer.return_code, answer.goals_canceling) == (code, []), info


def test_goals_are_rejected_before_any_result_is_forgotten(new_cell):
    with new_cell(arm=None) as cell:
        first = refused_goal(cell)
        accepted = 1
        # The client's queue holds ten responses.
        for _ in range(MOST_GOALS // 8 + 1):
            calls = [
                cell.call_async(SendGoal, SEND, goal_id=new_id(), goal=NONSENSE) for _ in range(8)
            ]
            accepted += sum(result_of(call).accepted for call in calls)

        for _ in range(2):
            end = cell.call(GetResult, RESULT, goal_id=first)
            assert end.status == GoalStatus.STATUS_ABORTED
            assert "unknown task" in end.result.message
        assert accepted == MOST_GOALS
        cell.process.wait_for_log("results are kept already")
