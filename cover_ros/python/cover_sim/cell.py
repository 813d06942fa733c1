"""What the simulation needs to know of a roadmap."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

from cover_sim.arm import ArmOptions

#: The script of the clone, archive or colcon install that this package is part of.
COVER = Path(__file__).parents[3] / "cover"

Region = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Cell:
    #: At the first start of the first task.
    arm: ArmOptions
    #: Each obstacle's range of x, y, z and yaw.
    regions: dict[str, Region]
    #: Each task's finger opening, in the scene's order.
    openings: dict[str, float]

    @staticmethod
    def read(roadmap: str) -> "Cell":
        """Exits if `cover info` refuses the file; it will have said why."""
        run = subprocess.run([COVER, "info", "--json", "--", roadmap], stdout=subprocess.PIPE)
        if run.returncode:
            raise SystemExit(run.returncode)
        info = json.loads(run.stdout)
        tasks = info["tasks"]
        openings = {name: max(task["fingers"].values(), default=0) for name, task in tasks.items()}
        name, first = next(iter(tasks.items()))
        arm = ArmOptions(
            joints=tuple(info["robot"]["joint_names"]),
            start=tuple(first["starts"][0]["joints"]),
            # Joints that follow the fingers at another ratio go unreported.
            finger_joints=tuple(j for j, at in first["fingers"].items() if at == openings[name]),
            fingers=openings[name],
        )
        regions = {name: obstacle["region"] for name, obstacle in info["obstacles"].items()}
        return Cell(arm, regions, openings)
