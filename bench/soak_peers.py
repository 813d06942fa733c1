"""The peers of soak.py. Usage: soak_peers.py ROLE FOLDER. Each runs until it is killed."""

import itertools
import json
import math
import os
import random
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import rclpy
from cover_msgs.action import Move
from cover_msgs.msg import Obstacle, ObstacleArray
from cover_msgs.srv import Plan
from geometry_msgs.msg import Point, Pose, Quaternion, TransformStamped
from lives import IN_FLIGHT
from picker import FAULTS, say
from rcl_interfaces.srv import SetParameters
from rclpy.action import ActionClient
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.qos import QoSProfile, qos_profile_sensor_data
from rclpy.serialization import serialize_message
from rclpy.task import Future
from sensor_msgs.msg import JointState
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

from cover_sim.arm import ArmOptions, SimulatedArm

#: Seconds. It is well under the life of a peer, so that a lost answer shows before the kill.
PATIENCE = 15
#: Requests in a second from each client of /cover/plan.
RATE = float(os.environ["COVER_SOAK_RATE"])
#: Poses in one swing of the ball.
SWING = 4400
STARTED = time.time()
counts: Counter[str] = Counter()


def count(what: str, detail: object = "") -> None:
    """A fault is reported at once, since the process may be killed at any moment."""
    counts[what] += 1
    if what in FAULTS:
        say(f"FAULT {what}: {Path(sys.argv[2]).name} {sys.argv[1]} {os.getpid()}: {detail}")
    if what in FAULTS or sys.argv[1] != "poses" or counts[what] >= 1000:
        print(json.dumps(counts), flush=True)
        counts.clear()


def paced(rate: float) -> Iterator[int]:
    began = time.monotonic()
    for turn in itertools.count():
        time.sleep(max(0, began + turn / rate - time.monotonic()))
        yield turn


def answer_to(
    node: Node, future: Future, what: str, killed_at: Callable[[], float | None] = lambda: None
) -> Any:
    """None if the answer is lost, or if the node was killed with the request in flight."""
    sent = time.time()
    killed = None
    while not (future.done() or killed or time.time() - sent > PATIENCE):
        killed = killed_at()
        rclpy.spin_until_future_complete(node, future, timeout_sec=0.2)
    if future.done():
        return future.result()
    if killed and killed - sent < IN_FLIGHT:
        count("requests cut off by a kill")
        return None
    is_seen = "cover" in node.get_node_names()
    count(
        "lost answers",
        f"{what} was asked for at {sent:.3f}, {sent - STARTED:.1f} s into this peer's life; "
        f"the node is {'still' if is_seen else 'not'} in its graph",
    )
    future.add_done_callback(lambda _: say(f"{what} came after {time.time() - sent:.1f} s"))
    return None


def lean_node(role: str) -> Node:
    """Each service that it offered would make each of rclpy's waits dearer."""
    return Node(f"{role}_{random.getrandbits(32)}", start_parameter_services=False)


def connect(node: Node, kind: Any, name: str) -> Any:
    # Each client's queue receives every client's responses, so a shallow one loses its own.
    client = node.create_client(kind, name, qos_profile=QoSProfile(depth=1000))
    client.wait_for_service()
    return client


def arrangement(poses: dict[str, list[float]]) -> ObstacleArray:
    """Each pose is x, y, z and perhaps a yaw."""
    message = ObstacleArray()
    for name, (x, y, z, *yaw) in poses.items():
        turn = Quaternion(z=math.sin(sum(yaw) / 2), w=math.cos(sum(yaw) / 2))
        pose = Pose(position=Point(x=x, y=y, z=z), orientation=turn)
        message.obstacles.append(Obstacle(name=name, pose=pose))
    return message


def agrees(answer: Plan.Response, expected: dict[str, Any]) -> bool:
    points = expected.get("trajectory", {}).get("points", [])
    return (
        answer.status == getattr(Plan.Response, expected["status"].upper())
        and (answer.path, answer.goal) == (expected.get("path", -1), expected.get("goal", ""))
        and [p.positions.tolist() for p in answer.trajectory.points]
        == [p["positions"] for p in points]
    )


def client(node: Node, folder: Path) -> None:
    files = ["questions.jsonl", "1.jsonl", "2.jsonl"]
    cases = list(zip(*((folder / file).read_text().splitlines() for file in files), strict=True))
    plans = connect(node, Plan, "/cover/plan")
    for _ in paced(RATE):
        question, *expected = map(json.loads, random.choice(cases))
        request = Plan.Request(arrangement=arrangement(question["obstacles"]))
        if answer := answer_to(node, plans.call_async(request), "a plan"):
            right = any(agrees(answer, either) for either in expected)
            count(
                "right answers" if right else "wrong answers",
                (question, answer.status, answer.message),
            )


def poses(node: Node, _: Path) -> None:
    """The large ball swings in and out of the arm's way."""
    publisher = node.create_publisher(ObstacleArray, "/cover/obstacles", qos_profile_sensor_data)
    message = arrangement({"small": [0.8, -0.45, 0.05], "large": [0.45, 0.0, 0.1]})
    swing = []
    for turn in range(SWING):
        message.obstacles[1].pose.position.y = 0.35 + 0.14 * math.sin(math.tau * turn / SWING)
        swing.append(serialize_message(message))
    for turn in paced(1000):
        publisher.publish(swing[turn % SWING])
        count("poses")


def garbage(node: Node, _: Path) -> None:
    plans = connect(node, Plan, "/cover/plan")
    topics = {ObstacleArray: "/cover/obstacles", JointState: "/joint_states", TFMessage: "/tf"}
    publishers = {kind: node.create_publisher(kind, topic, 10) for kind, topic in topics.items()}
    for _turn in paced(RATE):
        word = "".join(random.choices("abc/%{}é \n", k=random.choice([1, 8, 300])))
        number = random.choice([math.nan, math.inf, -1e308])
        pose = Pose(position=Point(x=number), orientation=Quaternion(w=random.random()))
        names = [word] * random.choice([1, 200]) if random.random() < 0.9 else ["small", "large"]
        obstacles = [Obstacle(name=name, pose=pose) for name in names]
        bad = ObstacleArray(header=Header(frame_id=word), obstacles=obstacles)
        link = TransformStamped(header=Header(frame_id=word[:4]), child_frame_id=word[:40])
        state = JointState(name=["panda_joint1", word], position=[number])
        message = random.choice([bad, state, TFMessage(transforms=[link])])
        publishers[type(message)].publish(message)
        count("malformed messages")
        request = Plan.Request(arrangement=bad, mode=random.randrange(6), execute=True)
        if answer := answer_to(node, plans.call_async(request), "a refusal"):
            detail = f"mode {request.mode} took {len(names)} of {pose} in the frame {word[:40]!r}"
            count("wrong answers" if answer.success else "malformed requests refused", detail)


def swapper(node: Node, folder: Path) -> None:
    parameters = connect(node, SetParameters, "/cover/set_parameters")
    for _ in paced(0.5):
        name = random.choice(["1", "2", "damaged"])
        value = Parameter("roadmap", value=str(folder / f"{name}.cover")).to_parameter_msg()
        request = SetParameters.Request(parameters=[value])
        if answer := answer_to(node, parameters.call_async(request), "a swap"):
            swapped = answer.results[0].successful
            outcome = "roadmap swaps" if swapped else "roadmap swaps refused"
            count("wrong answers" if swapped and name == "damaged" else outcome, name)


def arm(node: Node, _: Path) -> None:
    """Goes to a goal and home again, and now and then changes its mind."""
    options = ArmOptions(controller="panda_arm_controller", joint_states="joint_states", rate=50)
    executor = rclpy.get_global_executor()
    executor.add_node(SimulatedArm(options))
    moves = ActionClient(node, Move, "/cover/move")
    moves.wait_for_server()
    for mode in itertools.cycle([Move.Goal.FORWARD, Move.Goal.GO_BACK, Move.Goal.REVERSE]):
        rclpy.spin_until_future_complete(node, Future(), timeout_sec=1.5)
        goal = Move.Goal(mode=mode, scratch_timeout=2.0 * (mode == Move.Goal.REVERSE))
        if handle := answer_to(node, moves.send_goal_async(goal), "an acceptance"):
            if random.random() < 0.2:
                rclpy.spin_until_future_complete(node, Future(), timeout_sec=0.6)
                answer_to(node, handle.cancel_goal_async(), "a cancel")
            if end := answer_to(node, handle.get_result_async(), "a result"):
                failed = "motions stopped" if end.result.trajectory.points else "motions refused"
                count("motions that arrived" if end.result.success else failed)


if __name__ == "__main__":
    rclpy.init()
    role = {run.__name__: run for run in (client, poses, garbage, swapper, arm)}[sys.argv[1]]
    role(lean_node(role.__name__), Path(sys.argv[2]))
