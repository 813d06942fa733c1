"""The peers of soak.py that pick and place. Usage: soak_cycle_peers.py ROLE FOLDER."""

import json
import math
import random
import sys
import threading
import time
from pathlib import Path
from typing import Any

import numpy as np
import rclpy
from cover_msgs.action import PickPlace
from cover_msgs.msg import CycleStep
from cover_msgs.srv import PlanPickPlace
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from soak_peers import RATE, answer_to, arrangement, connect, count, paced

from cover_sim.arm import SimulatedArm
from cover_sim.cell import Cell
from cover_sim.controller import nanoseconds
from cover_sim.cycle import IN_THE_WAY, MOST_TRIES, NOT_YET, SETTLE, STOPS, ask
from cover_sim.hand import SimulatedHand
from cover_sim.obstacles import SimulatedObstacles

#: In radians and seconds. A yaw reaches the node as a quaternion, and so is rounded.
SAME = 1e-6
#: Metres by which the object may miss the pose that the node gave for it.
MOST_MISS = 0.005
#: Seconds into a cycle at which it may be canceled.
LATEST_CANCEL = 4.0


def agrees(answer: PlanPickPlace.Response, expected: dict[str, Any]) -> bool:
    steps = expected.get("steps", [])
    return (
        answer.status == getattr(PlanPickPlace.Response, expected["status"].upper())
        and len(answer.steps) == len(steps)
        and all(map(is_same_step, answer.steps, steps))
    )


def is_same_step(step: CycleStep, expected: dict[str, Any]) -> bool:
    sent = [
        [nanoseconds(p.time_from_start) / 1e9, *p.positions, *p.velocities]
        for p in step.trajectory.points
    ]
    stored = [[p["t"], *p["positions"], *p["velocities"]] for p in expected["trajectory"]["points"]]
    return (
        (step.name, step.fingers) == (expected["name"], expected["fingers"])
        and len(sent) == len(stored)
        and np.allclose(sent, stored, rtol=0, atol=SAME)
    )


def client(folder: Path) -> None:
    node = Node(f"cycle_client_{random.getrandbits(32)}")
    files = ["questions.jsonl", "1.jsonl"]
    cases = list(zip(*((folder / file).read_text().splitlines() for file in files), strict=True))
    plans = connect(node, PlanPickPlace, "/cover/plan_pick_place")
    for _ in paced(RATE / 5):
        question, expected = map(json.loads, random.choice(cases))
        request = PlanPickPlace.Request(arrangement=arrangement(question["obstacles"]))
        if answer := answer_to(node, plans.call_async(request)):
            right = agrees(answer, expected)
            count("right answers" if right else "wrong answers", (question, answer.status))


class Picker:
    """Runs cycles on an arm without mass. It cancels some, and then goes on or puts back."""

    def __init__(self, folder: Path) -> None:
        cell = Cell.read(str(folder / "1.cover"))
        self._object = next(iter(cell.fetches.values())).object
        self._arm = SimulatedArm(cell.arm)
        self._obstacles = SimulatedObstacles(cell.regions, seed=1)
        SimulatedHand(self._arm, self._obstacles, cell)
        self._client = ActionClient(self._arm, PickPlace, "/cover/pick_place")
        executor = SingleThreadedExecutor()
        executor.add_node(self._arm)
        executor.add_node(self._obstacles)
        threading.Thread(target=executor.spin, daemon=True).start()
        self._client.wait_for_server()

    def run_cycle(self) -> None:
        self._obstacles.shuffle()
        mode = PickPlace.Goal.START
        for _ in range(MOST_TRIES):
            time.sleep(SETTLE)
            result = self._run(mode)
            if result.success:
                self._check(result, mode)
                return
            if result.status in IN_THE_WAY and mode == PickPlace.Goal.START:
                count("cycles refused")
                return
            if result.status not in NOT_YET | STOPS | {PickPlace.Result.CANCELED}:
                break
            if result.stage:
                canceled = result.status == PickPlace.Result.CANCELED
                count("cycles canceled" if canceled else "cycles stopped")
                # Once the object has been let go, there is nothing to put back.
                may_undo = canceled and result.stage in ("reach", "grasp", "carry")
                if mode == PickPlace.Goal.START:
                    undoes = may_undo and random.random() < 0.5
                    mode = PickPlace.Goal.PUT_BACK if undoes else PickPlace.Goal.RESUME
        raise SystemExit(f"a cycle could not be ended: {result.message}")

    def _run(self, mode: int) -> Any:
        handle = ask(self._arm, self._client.send_goal_async, PickPlace.Goal(mode=mode))
        if mode == PickPlace.Goal.START and random.random() < 0.3:
            time.sleep(LATEST_CANCEL * random.random())
            ask(self._arm, handle.cancel_goal_async)
        return ask(self._arm, handle.get_result_async).result

    def _check(self, result: Any, mode: int) -> None:
        is_undone = mode == PickPlace.Goal.PUT_BACK
        wanted = (result.picked_pose if is_undone else result.placed_pose).position
        pose = self._obstacles.pose_of(self._object) or [math.inf] * 3
        miss = math.dist(pose[:3], (wanted.x, wanted.y, wanted.z))
        done = "cycles undone" if is_undone else "objects placed"
        if mode == PickPlace.Goal.RESUME:
            count("cycles resumed")
        count(done if miss < MOST_MISS else "wrong answers", f"the object is {miss} m off")


def picker(folder: Path) -> None:
    cell = Picker(folder)
    while True:
        cell.run_cycle()


if __name__ == "__main__":
    rclpy.init()
    {"client": client, "picker": picker}[sys.argv[1]](Path(sys.argv[2]))
