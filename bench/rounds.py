#!/usr/bin/env python3
"""Runs a scene through the node, on the simulated arm, round after round.

    ./cover exec scripts/isolated python3 bench/rounds.py ROADMAP --rounds 200

A pick-and-place task must end with the object on its spot, or be refused before the arm moves.
Each object of a job must end on the spot that the result names. With --whole, an arrangement is no
round unless the service says that its job can be done. With --task, an ordinary task runs there and
back, and half of its motions are canceled at a random instant. MuJoCo checks the arm for contacts
with the scene, which may have boxes, cylinders and spheres. It exits with 1 after a contact, a
DEVIATED, or a round that did not end well. It also gives the picks per hour, and the time in each
when neither the arm nor the fingers move.

Another arm needs --urdf, free of xacro, and has mass only if the scene has a `controller`. A mesh's
package:// is looked for in the folders around that file.
"""

import argparse
import json
import math
import random
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import rclpy
from cover_msgs.action import Move, PickPlace, RunJob
from cover_msgs.srv import PlanJob
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from stopwatch import Stopwatch

from cover_sim.arm import SimulatedArm
from cover_sim.cell import COVER, Cell
from cover_sim.contacts import Contacts
from cover_sim.cycle import ACTIONS, ENDED, IN_THE_WAY, NOT_YET, SETTLE, STATUS_NAMES, STOPS, ask
from cover_sim.hand import SimulatedHand
from cover_sim.obstacles import SimulatedObstacles
from cover_sim.scene import Spot, kind_of

MAX_TRIES = 20
PANDA = COVER.parent / "urdf" / "panda.urdf"
#: A busy machine holds the simulation up, which must not look like a fault of the arm.
PATIENT = [
    "max_pose_age",
    "max_joint_state_age",
    "max_lag",
    "goal_timeout",
    "brake_timeout",
    "gripper_timeout",
]


class Rounds:
    def __init__(self, options: argparse.Namespace, cell: Cell, task: str) -> None:
        seed, urdf = options.seed, options.urdf
        self.task, self.clearance, self.random = task, cell.info["clearance"], random.Random(seed)
        has_mass = cell.is_franka or cell.info["controller"]
        mechanism = cell.mechanism(None if cell.is_franka else urdf) if has_mass else None
        self.arm = SimulatedArm(replace(cell.arm, mechanism=mechanism))
        self.obstacles = SimulatedObstacles(cell, seed, options.noise, options.detections)
        self.moves = cell.picks.get(task, [])
        hand = SimulatedHand(self.arm, self.obstacles, cell, task) if self.moves else None
        self.kind = RunJob if task in cell.jobs else PickPlace if self.moves else Move
        self.client = ActionClient(self.arm, self.kind, f"cover/{ACTIONS[self.kind]}")
        self.planner = self.arm.create_client(PlanJob, "cover/plan_job")
        self.contacts = Contacts(urdf, cell, task)
        self.contacts.watch(self.arm, self.obstacles, hand)
        self.stopwatch, self.picks = Stopwatch(self.arm), 0
        self.results: Counter[str] = Counter()
        self.faults: list[str] = []
        self.greatest = {"deviation_mm": 0.0, "miss_mm": 0.0}
        self.has_moved = False
        #: What the goals of the present job have set down.
        self.transfers: list[Any] = []

    def run(self, is_whole: bool) -> None:
        self.has_moved = False
        self.obstacles.shuffle(self.moves)
        if self.kind is RunJob:
            while is_whole and not self._can_be_done():
                self.results["passed over"] += 1
                self.obstacles.shuffle(self.moves)
            self.run_job()
        elif self.kind is PickPlace:
            self.pick_and_place()
        else:
            self.there_and_back()

    def pick_and_place(self) -> None:
        result = self._until_done(PickPlace.Goal(task=self.task), PickPlace.Goal.RESUME)
        if result.success:
            self._judge(self.moves[0].object, self.moves[0].spots[result.spot])

    def run_job(self) -> None:
        self.transfers = []
        goal = RunJob.Goal(task=self.task, spots_emptied=True)
        result = self._until_done(goal, RunJob.Goal.RESUME)
        spots = {move.object: move.spots for move in self.moves}
        for transfer in self.transfers:
            self.results["objects placed"] += 1
            self._judge(transfer.object, spots[transfer.object][transfer.spot])
        for left in result.left:
            self.results["objects left"] += 1
            print(f"{left.object} is left: {left.message}", file=sys.stderr)

    def there_and_back(self) -> None:
        """Two motions, of which one is canceled and then carried on."""
        cancels_first = self.random.random() < 0.5
        there = Move.Goal(task=self.task)
        if self._until_done(there, Move.Goal.RESUME, cancels_first).success:
            back = Move.Goal(mode=Move.Goal.GO_BACK)
            self._until_done(back, Move.Goal.GO_BACK, not cancels_first)

    def _can_be_done(self) -> bool:
        self.planner.wait_for_service()
        request = PlanJob.Request(task=self.task, spots_emptied=True)
        for _ in range(MAX_TRIES):
            time.sleep(SETTLE)
            answer = ask(self.arm, self.planner.call_async, request)
            if answer.status not in NOT_YET:
                break
        return answer.status not in IN_THE_WAY | {answer.PARTIAL}

    def _judge(self, kind: str, spot: Spot) -> None:
        self.picks += 1
        if spot.is_chute:
            return
        poses = self.obstacles.poses()
        wanted = spot.pose(poses.get(spot.support))[:3]
        misses = (math.dist(at[:3], wanted) for name, at in poses.items() if kind_of(name) == kind)
        miss = min(misses, default=math.inf)
        self.greatest["miss_mm"] = max(self.greatest["miss_mm"], 1000 * miss)
        if miss > self.clearance:
            self.faults.append(f"{kind} ended {miss:.4f} m from its spot")

    def _until_done(self, goal: Any, going_on: int, cancels: bool = False) -> Any:
        for _ in range(MAX_TRIES):
            time.sleep(SETTLE)
            result = self._run(goal, cancels)
            has_begun = bool(result.stage if self.moves else result.trajectory.points)
            if has_begun or result.status not in NOT_YET:
                self.results[STATUS_NAMES[result.status]] += 1
            self.transfers += getattr(result, "transfers", [])
            if has_begun and result.status not in ENDED and not cancels:
                print(f"stopped: {result.message}", file=sys.stderr)
            # A job that is taken up again may find that it can move nothing more.
            is_given_up = (
                self.kind is RunJob
                and result.status in IN_THE_WAY
                and (result.goal or (self.has_moved and self._goes_home()))
            )
            if (
                is_given_up
                or result.status in ENDED
                or (result.status in IN_THE_WAY and not self.has_moved)
            ):
                return result
            if result.status not in NOT_YET | STOPS | {Move.Result.CANCELED}:
                break
            if has_begun:
                goal, cancels = type(goal)(task=goal.task, mode=going_on), False
        self.faults.append(f"{STATUS_NAMES[result.status]}: {result.message}")
        return result

    def _goes_home(self) -> bool:
        result = self._run(RunJob.Goal(task=self.task, mode=RunJob.Goal.GO_HOME), cancels=False)
        return result.success and not result.holding

    def _run(self, goal: Any, cancels: bool) -> Any:
        instant = self.random.random()
        handles: list[Any] = []

        def on_feedback(update: Any) -> None:
            self.has_moved = True
            if cancels and handles and update.feedback.progress > instant * 0.9:
                handles.pop().cancel_goal_async()

        with self.stopwatch.running():
            handle = ask(self.arm, self.client.send_goal_async, goal, on_feedback)
            handles.append(handle)
            result = ask(self.arm, handle.get_result_async).result
        self.greatest["deviation_mm"] = max(
            self.greatest["deviation_mm"], 1000 * result.max_deviation
        )
        return result


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("roadmap")
    parser.add_argument("--task", help="default: the first that picks and places")
    parser.add_argument("--urdf", type=Path, default=PANDA, help="of any arm but the Panda")
    parser.add_argument("--rounds", type=int, default=200)
    parser.add_argument("--speed", type=float, default=1.0, help="1 needs a scene's `controller`")
    parser.add_argument("--noise", type=float, default=0.0, help="of the reports, in tolerances")
    parser.add_argument("--detections", action="store_true", help="report with vision_msgs")
    parser.add_argument("--whole", action="store_true", help="run only jobs that can be done")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    cell = Cell.read(options.roadmap)
    task = options.task or next(iter(cell.picks or cell.tasks))

    values = {
        "roadmap": json.dumps(options.roadmap),
        "speed": str(options.speed),
        **dict.fromkeys(PATIENT, "20.0"),
    }
    values |= {"controller": "sim_arm_controller", "gripper": "sim_gripper"}
    flags = [word for name, value in values.items() for word in ("-p", f"{name}:={value}")]
    remap = ["-r", "joint_states:=sim_joint_states", "--log-level", "warn"]
    node = subprocess.Popen([str(COVER), "node", "--ros-args", *flags, *remap])
    rclpy.init()
    try:
        rounds = Rounds(options, cell, task)
        executor = SingleThreadedExecutor()
        executor.add_node(rounds.arm)
        executor.add_node(rounds.obstacles)
        spinning = threading.Thread(target=executor.spin, daemon=True)
        spinning.start()
        rounds.client.wait_for_server()
        done = 0
        while done < options.rounds and not rounds.faults:
            rounds.run(options.whole)
            done += 1
            print(f"round {done}: {dict(rounds.results)}", file=sys.stderr, flush=True)
    finally:
        node.send_signal(signal.SIGINT)
        node.wait()
    executor.shutdown()
    spinning.join()
    faults = rounds.faults + sorted(rounds.contacts.found)
    figures = {**rounds.greatest, "sink_mm": 1000 * rounds.contacts.greatest_sink}
    figures |= rounds.stopwatch.figures(rounds.picks)
    print(json.dumps({"rounds": done, "results": rounds.results, **figures, "faults": faults}))
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
