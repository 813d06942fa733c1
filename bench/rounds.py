#!/usr/bin/env python3
"""Runs a scene through the node, on the simulated arm, round after round.

    ./cover exec scripts/isolated python3 bench/rounds.py SCENE ROADMAP --rounds 200

A pick-and-place task must end with the object on its spot, or be refused before the arm moves.
With --task, an ordinary task runs there and back, and half of its motions are canceled at a random
instant. MuJoCo checks the arm for contacts with the scene, which may have boxes, cylinders and
spheres. It exits with 1 after a contact, a DEVIATED, or a round that did not end well.

Another arm needs --urdf, free of xacro, and has mass only if the scene has a `controller`. A mesh's
package:// is looked for in the folders around that file.
"""

import argparse
import json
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

import numpy as np
import rclpy
import yaml
from contacts import Contacts
from cover_msgs.action import Move, PickPlace
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor

from cover_sim.arm import SimulatedArm
from cover_sim.cell import COVER, Cell
from cover_sim.cycle import IN_THE_WAY, NOT_YET, SETTLE, STATUS_NAMES, STOPS, ask
from cover_sim.hand import SimulatedHand
from cover_sim.obstacles import SimulatedObstacles

#: Seconds between two checks for contacts.
PERIOD = 0.01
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
        scene, seed, urdf = yaml.safe_load(options.scene.read_bytes()), options.seed, options.urdf
        self.task, self.scene, self.random = task, scene, random.Random(seed)
        has_mass = cell.is_franka or cell.info["controller"]
        mechanism = cell.mechanism(None if cell.is_franka else urdf) if has_mass else None
        self.arm = SimulatedArm(replace(cell.arm, mechanism=mechanism))
        self.obstacles = SimulatedObstacles(cell.regions, seed)
        self.fetch = cell.fetches.get(task)
        self.hand = SimulatedHand(self.arm, self.obstacles, cell, task) if self.fetch else None
        kind, name = (PickPlace, "pick_place") if self.fetch else (Move, "move")
        self.client = ActionClient(self.arm, kind, f"cover/{name}")
        self.contacts = Contacts(urdf, scene, cell.info, task)
        self.results: Counter[str] = Counter()
        self.faults: list[str] = []
        self.greatest = {"deviation_mm": 0.0, "miss_mm": 0.0}
        self.has_moved = False
        self.arm.create_timer(PERIOD, self._check_contacts)

    def pick_and_place(self) -> None:
        result = self._until_done(PickPlace.Goal(task=self.task), PickPlace.Goal.RESUME)
        if result.success and self.fetch:
            spot = self.scene["tasks"][self.task]["place"]["spots"][result.spot]["xyz"]
            pose = self.obstacles.pose_of(self.fetch.object) or [np.inf] * 3
            miss = float(np.linalg.norm(np.subtract(pose[:3], spot)))
            self.greatest["miss_mm"] = max(self.greatest["miss_mm"], 1000 * miss)
            if miss > self.scene["clearance"]:
                self.faults.append(f"the object ended {miss:.4f} m from its spot")

    def there_and_back(self) -> None:
        """Two motions, of which one is canceled and then carried on."""
        cancels_first = self.random.random() < 0.5
        there = Move.Goal(task=self.task)
        if self._until_done(there, Move.Goal.RESUME, cancels_first).success:
            back = Move.Goal(mode=Move.Goal.GO_BACK)
            self._until_done(back, Move.Goal.GO_BACK, not cancels_first)

    def _until_done(self, goal: Any, going_on: int, cancels: bool = False) -> Any:
        for _ in range(MAX_TRIES):
            time.sleep(SETTLE)
            result = self._run(goal, cancels)
            has_begun = bool(result.stage if self.fetch else result.trajectory.points)
            if has_begun or result.status not in NOT_YET:
                self.results[STATUS_NAMES[result.status]] += 1
            if result.success or (result.status in IN_THE_WAY and not self.has_moved):
                return result
            if result.status not in NOT_YET | STOPS | {Move.Result.CANCELED}:
                break
            if has_begun:
                goal.mode, cancels = going_on, False
        self.faults.append(f"{STATUS_NAMES[result.status]}: {result.message}")
        return result

    def _run(self, goal: Any, cancels: bool) -> Any:
        instant = self.random.random()
        handles: list[Any] = []

        def on_feedback(update: Any) -> None:
            self.has_moved = True
            if cancels and handles and update.feedback.progress > instant * 0.9:
                handles.pop().cancel_goal_async()

        handle = ask(self.arm, self.client.send_goal_async, goal, on_feedback)
        handles.append(handle)
        result = ask(self.arm, handle.get_result_async).result
        self.greatest["deviation_mm"] = max(
            self.greatest["deviation_mm"], 1000 * result.max_deviation
        )
        return result

    def _check_contacts(self) -> None:
        if self.has_moved:
            held = self.hand.X_TO if self.hand else None
            self.contacts.check_simulation(self.arm, self.obstacles, held)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scene", type=Path)
    parser.add_argument("roadmap")
    parser.add_argument("--task", help="default: the first that picks and places")
    parser.add_argument("--urdf", type=Path, default=PANDA, help="of any arm but the Panda")
    parser.add_argument("--rounds", type=int, default=200)
    parser.add_argument("--speed", type=float, default=1.0, help="1 needs a scene's `controller`")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    cell = Cell.read(options.roadmap)
    task = options.task or next(iter(cell.fetches or cell.tasks))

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
            rounds.has_moved = False
            rounds.obstacles.shuffle()
            (rounds.pick_and_place if rounds.fetch else rounds.there_and_back)()
            done += 1
            print(f"round {done}: {dict(rounds.results)}", file=sys.stderr, flush=True)
    finally:
        node.send_signal(signal.SIGINT)
        node.wait()
    executor.shutdown()
    spinning.join()
    faults = rounds.faults + sorted(rounds.contacts.found)
    figures = {**rounds.greatest, "sink_mm": 1000 * rounds.contacts.greatest_sink}
    print(json.dumps({"rounds": done, "results": rounds.results, **figures, "faults": faults}))
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
