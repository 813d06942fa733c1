"""The peers of soak.py that pick and place. Usage: soak_cycle_peers.py ROLE FOLDER."""

import contextlib
import json
import math
import random
import sys
import threading
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import rclpy
from cover_msgs.msg import CycleStep
from cover_msgs.srv import PlanPickPlace
from lives import Discovery, Lives
from picker import Goal, Mode, Picker, Poses, Result, StrandedError, Workcell, say
from soak_peers import RATE, answer_to, arrangement, connect, count, lean_node, paced

from cover_sim.controller import nanoseconds

#: In radians and seconds. A yaw reaches the node as a quaternion, and so is rounded.
SAME = 1e-6
#: Seconds into a cycle at which it may be canceled.
LATEST_CANCEL = 5.0
#: What is done to the cycles, in an order that is shuffled again and again.
MISHAPS = ("none", "none", "cancel", "cancel", "cancel", "route", "spot", "spot", "both spots")
#: The least metres from the tool at which an obstacle appears, so that the arm can stop in time.
ROOM = {"reach": 0.25, "grasp": 0.25, "carry": 0.45}


def agrees(answer: PlanPickPlace.Response, expected: dict[str, Any]) -> bool:
    steps = expected.get("steps", [])
    return (
        answer.status == getattr(PlanPickPlace.Response, expected["status"].upper())
        and all(getattr(answer, key) == expected.get(key, "") for key in ("goal", "grasp", "spot"))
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
    node = lean_node("cycle_client")
    files = ["questions.jsonl", "1.jsonl"]
    cases = list(zip(*((folder / file).read_text().splitlines() for file in files), strict=True))
    service, lives = "/cover/plan_pick_place", Lives(folder)
    plans = connect(node, PlanPickPlace, service)
    discovery = Discovery(node, lives, [service])
    while True:
        life = discovery.wait()
        plans.wait_for_service()
        for _ in paced(RATE / 5):
            if lives.current() != life:
                break
            question, expected = map(json.loads, random.choice(cases))
            request = PlanPickPlace.Request(arrangement=arrangement(question["obstacles"]))
            asked = plans.call_async(request)
            if answer := answer_to(node, asked, "a cycle", partial(lives.killed_at, life)):
                detail = question, answer.status, answer.message, expected["status"]
                if answer.status == Result.CANCELED and lives.current() != life:
                    count("requests refused by a node that was told to end")
                else:
                    count("right answers" if agrees(answer, expected) else "wrong answers", detail)


def mishaps() -> Iterator[str]:
    while True:
        yield from random.sample(MISHAPS, len(MISHAPS))


class Meddler(Picker):
    """Cancels some cycles, and puts obstacles in the way of others. Those stay until the end."""

    def __init__(self, folder: Path) -> None:
        workcell = Workcell(folder / "1.cover", seed=random.getrandbits(32))
        # The soak times its kills by this file.
        self._holding = folder / "holding"
        self._folder = folder
        self._mishap, self._stage, self._share = "none", "", 0.0
        self._has_meddled = False
        super().__init__(workcell, Lives(folder), self._record)
        threading.Thread(target=self._show_hand, daemon=True).start()

    def run(self) -> None:
        for self._mishap in mishaps():
            stages = ["reach", "reach", "grasp"] if self._mishap == "route" else ["reach", "carry"]
            self._stage = random.choice(stages)
            self._share, self._has_meddled = random.random(), False
            while not self.run_cycle(self.workcell.draw):
                pass
            self._count_blockage()
            with (self._folder / "cycles.log").open("a") as log:
                print(f"{self._mishap}, {self.greatest}\n{self.story()}", file=log)

    def meddle(self, goal: Goal) -> None:
        if self._has_meddled or self._mishap == "none":
            return
        if self._mishap == "cancel":
            if time.time() - goal.sent > self._share * LATEST_CANCEL:
                self._has_meddled = True
                self.cancel(goal)
        elif goal.mode == Mode.START and self._is_time_to_block(goal.feedback):
            blockers, workcell = self._blockers(goal.feedback.spot), self.workcell
            room = min(math.dist(at[:2], workcell.tool()[:2]) for at in blockers.values())
            if room > ROOM[self._stage] and workcell.is_possible(
                workcell.obstacles.poses() | blockers
            ):
                self._has_meddled = True
                for name, pose in blockers.items():
                    workcell.obstacles.put(name, pose)

    def first_resort(self, stopped: Goal) -> int:
        return int(random.choice([Mode.RESUME, Mode.RESUME, Mode.PUT_BACK, Mode.GO_HOME]))

    def _is_time_to_block(self, feedback: Any) -> bool:
        latest = {"reach": 0.8, "grasp": 0, "carry": 0.4}[self._stage]
        return bool(feedback.stage == self._stage and feedback.progress >= self._share * latest)

    def _blockers(self, spot: str) -> Poses:
        workcell = self.workcell
        places = [
            workcell.spots[spot],
            *(at for name, at in workcell.spots.items() if name != spot),
        ]
        if self._mishap == "route":
            # The arm swings about its base, so its route is near the middle of this arc.
            ends = [complex(*at[:2]) for at in (self.stood, places[0])]
            middle = sum(ends) / abs(sum(ends)) * sum(map(abs, ends)) / 2
            places = [[middle.real, middle.imag]]
        names = ["bottle", "carton"] if self._mishap == "both spots" else ["bottle"]
        return {
            name: [*at[:2], workcell.cell.regions[name]["z"][0], 0.0]
            for name, at in zip(names, places, strict=False)
        }

    def _count_blockage(self) -> None:
        if not self._has_meddled or self._mishap == "cancel":
            return
        first = self.goals[0]
        self.count(f"blocked: {self._mishap}")
        if first.has_succeeded and first.has_braked:
            self.count(f"detours: {self._mishap}")
        if first.status == Result.PATH_BLOCKED:
            self.count("blocked cycles ended by the client")

    def _record(self, what: str, detail: str) -> None:
        """A stop that nobody provoked is no fault, but its cause is worth knowing."""
        if what.startswith("stops") and not self._has_meddled and "canceled" not in what:
            say(f"unprovoked {what}: {self.goals[-1]}; {self.workcell.describe()}")
        count(what, detail)

    def _show_hand(self) -> None:
        """On a thread of its own, since a busy disk would hold the controller up."""
        for _ in paced(20):
            if not self.workcell.is_holding:
                self._holding.unlink(missing_ok=True)
            elif not self._holding.exists():
                self._holding.touch()


def picker(folder: Path) -> None:
    meddler = Meddler(folder)
    with contextlib.suppress(StrandedError):
        meddler.run()
    meddler.workcell.stop()


if __name__ == "__main__":
    rclpy.init()
    {"client": client, "picker": picker}[sys.argv[1]](Path(sys.argv[2]))
