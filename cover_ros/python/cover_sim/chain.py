"""Where an arm's tool is, from the chain that `cover info` gives. Poses are 4 by 4 matrices."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cover_sim.controller import Vector


def tool_pose(chain: dict[str, Any], joints: Vector) -> Vector:
    """The tool in the base frame."""
    X_WF = np.eye(4)
    for axis in chain["axes"]:
        moved = axis["multiplier"] * joints[axis["joint"]] + axis["offset"]
        motion = upright([0, 0, moved, 0] if axis["prismatic"] else [0, 0, 0, moved])
        X_WF = X_WF @ _matrix(axis["pose"]) @ motion
    return X_WF @ _matrix(chain["tool"])


def upright(pose: Sequence[float]) -> Vector:
    """The pose of x, y, z and yaw."""
    x, y, z, yaw = pose
    c, s = math.cos(yaw), math.sin(yaw)
    return np.array([[c, -s, 0, x], [s, c, 0, y], [0, 0, 1, z], [0, 0, 0, 1]])


def _matrix(rows: Sequence[float]) -> Vector:
    return np.reshape([*rows, 0, 0, 0, 1], (4, 4))
