"""What gives a simulated arm its mass."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Mechanism:
    urdf: Path
    #: The URDF's names of the commanded joints and of the tool.
    joints: Sequence[str]
    tool: str
    #: The gains of its PD controller, in Nm/rad and Nm s/rad.
    stiffness: Sequence[float]
    damping: Sequence[float]

    @staticmethod
    def panda(urdf: Path) -> "Mechanism":
        """A preset's arm, with the gains that Franka's drivers ship."""
        joints = [f"{urdf.stem}_joint{i}" for i in range(1, 8)]
        stiffness, damping = [600, 600, 600, 600, 250, 150, 50], [30, 30, 30, 30, 10, 10, 5]
        return Mechanism(urdf, joints, f"{urdf.stem}_hand_tcp", stiffness, damping)
