"""What the simulation needs to know of a roadmap."""

import json
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml

from cover_sim.arm import ArmOptions
from cover_sim.mechanism import Mechanism
from cover_sim.scene import Spot, spots_of, things_of

#: The script of the clone, archive or colcon install that this package is part of.
COVER = Path(__file__).parents[3] / "cover"

Region = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Task:
    """An ordinary task."""

    #: The fingers' opening.
    fingers: float
    #: What it holds: kg, and the centre in the tool's frame.
    mass: float
    centre: tuple[float, ...]


@dataclass(frozen=True)
class Grip:
    #: The tool in the object's frame.
    xyz: tuple[float, ...]
    #: The fingers' opening on the object.
    closed: float


@dataclass(frozen=True)
class Fetch:
    """A pick-and-place task, or one of the moves of a job."""

    object: str
    mass: float
    #: The fingers' opening while the hand is empty.
    opened: float
    grips: tuple[Grip, ...]
    supports: frozenset[str]
    spots: dict[str, Spot]
    #: Where its objects stand at first; none if they stand anywhere in their region.
    stands: tuple[Spot, ...]


@dataclass(frozen=True)
class Cell:
    #: At the first start of the first task, and without mass.
    arm: ArmOptions
    #: Each thing's range of x, y, z and yaw.
    regions: dict[str, Region]
    #: Each kind of task, in the scene's order.
    tasks: dict[str, Task]
    fetches: dict[str, Fetch]
    jobs: dict[str, list[Fetch]]
    info: dict[str, Any]
    #: The scene file that the roadmap was built from.
    scene: dict[str, Any]

    @staticmethod
    def read(roadmap: str) -> "Cell":
        """Exits if `cover info` refuses the file; it will have said why."""
        run = subprocess.run([COVER, "info", "--json", "--", roadmap], stdout=subprocess.PIPE)
        if run.returncode:
            raise SystemExit(run.returncode)
        info = json.loads(run.stdout)
        first = next(iter(info["tasks"].values()))
        linkage = info["robot"]["linkage"]
        followers = {j: (f["multiplier"], f["offset"]) for j, f in linkage["followers"].items()}

        def opening(task: dict[str, Any]) -> float:
            driven = (at for joint, at in task["fingers"].items() if joint not in followers)
            return float(max(driven, default=0))

        arm = ArmOptions(
            joints=tuple(info["robot"]["joint_names"]),
            start=tuple(first["starts"][0]["joints"]),
            # A file of format 1 does not say how other joints follow, so those go unreported.
            finger_joints=tuple(
                j for j, at in first["fingers"].items() if j in followers or at == opening(first)
            ),
            followers=followers,
            fingers=opening(first),
            lever=linkage["lever"],
        )
        regions = {
            thing: kind["region"]
            for name, kind in info["obstacles"].items()
            for thing in things_of(name, kind["count"])
        }
        scene = yaml.safe_load(info["source"]) or {}

        def fetch(move: dict[str, Any], written: dict[str, Any], opened: float) -> Fetch:
            pick, place = written["pick"], written["place"]
            return Fetch(
                move["object"],
                info["obstacles"][move["object"]]["mass"],
                opened,
                tuple(Grip(tuple(grip["xyz"]), grip["closed"]) for grip in move["grips"].values()),
                frozenset(end["support"] for end in (pick, place) if "support" in end),
                spots_of(place),
                tuple(spots_of(pick).values()),
            )

        tasks, fetches, jobs = {}, {}, {}
        for name, task in info["tasks"].items():
            if "moves" in task:
                written = {move["pick"]["object"]: move for move in scene["tasks"][name]["moves"]}
                jobs[name] = [fetch(m, written[m["object"]], opening(task)) for m in task["moves"]]
            elif "object" in task:
                fetches[name] = fetch(task, scene["tasks"][name], opening(task))
            else:
                tasks[name] = Task(opening(task), task["load"]["mass"], tuple(task["load"]["xyz"]))
        return Cell(arm, regions, tasks, fetches, jobs, info, scene)

    @property
    def picks(self) -> dict[str, list[Fetch]]:
        """The moves of each task that picks."""
        return {name: [fetch] for name, fetch in self.fetches.items()} | self.jobs

    @property
    def is_franka(self) -> bool:
        """Whether it is one of Franka's arms, with Franka's hand."""
        tools = ("panda_hand_tcp", "fer_hand_tcp", "fr3_hand_tcp")
        return self.info["robot"]["tool_frame"] in tools

    def mechanism(self, urdf: Path | None) -> Mechanism | None:
        """The arm with mass, from its URDF or else as a Franka; None if too little is known."""
        robot, controller = self.info["robot"], self.info["controller"]
        if urdf:
            if not controller:
                raise SystemExit(f"cover_sim: {urdf} needs gains: give the scene a 'controller'")
            gains = controller["stiffness"], controller["damping"]
            return Mechanism(urdf, robot["joint_names"], robot["tool_frame"], *gains)
        if not self.is_franka:
            return None
        preset = "fr3" if robot["tool_frame"] == "fr3_hand_tcp" else "panda"
        panda = Mechanism.panda(COVER.parent / "urdf" / f"{preset}.urdf")
        if not controller:
            return panda
        return replace(panda, stiffness=controller["stiffness"], damping=controller["damping"])
