"""What the simulation needs to know of a roadmap."""

import json
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from cover_sim.arm import ArmOptions
from cover_sim.mechanism import Mechanism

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
    """A pick-and-place task."""

    object: str
    mass: float
    #: The fingers' opening while the hand is empty.
    opened: float
    grips: tuple[Grip, ...]


@dataclass(frozen=True)
class Cell:
    #: At the first start of the first task, and without mass.
    arm: ArmOptions
    #: Each obstacle's range of x, y, z and yaw.
    regions: dict[str, Region]
    #: Each kind of task, in the scene's order.
    tasks: dict[str, Task]
    fetches: dict[str, Fetch]
    info: dict[str, Any]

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
        regions = {name: obstacle["region"] for name, obstacle in info["obstacles"].items()}
        tasks, fetches = {}, {}
        for name, task in info["tasks"].items():
            if "object" in task:
                grips = tuple(Grip(tuple(g["xyz"]), g["closed"]) for g in task["grips"].values())
                mass = info["obstacles"][task["object"]]["mass"]
                fetches[name] = Fetch(task["object"], mass, opening(task), grips)
            else:
                tasks[name] = Task(opening(task), task["load"]["mass"], tuple(task["load"]["xyz"]))
        return Cell(arm, regions, tasks, fetches, info)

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
