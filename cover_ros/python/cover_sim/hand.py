"""What the simulated gripper finds between its fingers, and what becomes of it."""

import math

import numpy as np

from cover_sim.arm import SimulatedArm
from cover_sim.cell import Cell
from cover_sim.chain import tool_pose, upright
from cover_sim.controller import Vector
from cover_sim.gripper import SimulatedGripper
from cover_sim.obstacles import SimulatedObstacles

#: Metres by which the tool may miss a grasp and still have the object between its fingers.
CAPTURE = 0.01


class SimulatedHand:
    """The object weighs on the arm and is not seen while it is held. It stays where it is let go.

    That needs simulated obstacles. Without them, every grasp finds the object.
    """

    def __init__(
        self, arm: SimulatedArm, obstacles: SimulatedObstacles | None, cell: Cell, task: str = ""
    ) -> None:
        """For one task that picks, or for all."""
        self._arm = arm
        self._obstacles = obstacles
        self._chain = cell.info["robot"]["chain"]
        self._fetches = [cell.fetches[task]] if task else list(cell.fetches.values())
        first = self._fetches[0]
        self._found = first, first.grips[0].closed
        #: The held object in the tool's frame, as a 4 by 4 matrix.
        self.X_TO: Vector | None = None
        self.gripper = SimulatedGripper(
            arm,
            self._obstruction,
            self._on_grip,
            protocol="franka_command" if cell.is_franka else "command",
            closes_upwards=first.grips[0].closed > first.opened,
        )
        # So does Robotiq's driver, and it is the harder case for the node.
        self.gripper.stalls_at_once = True

    def _tool_pose(self) -> Vector:
        return tool_pose(self._chain, self._arm.measured(self._arm.now()).position)

    def _obstruction(self) -> float | None:
        if self.gripper.gripping or not self._obstacles:
            return self._found[1]
        tool = self._tool_pose()[:3, 3]
        for fetch in self._fetches:
            pose = self._obstacles.pose_of(fetch.object)
            for grip in fetch.grips if pose else ():
                x, y, z = tool - np.asarray(pose)[:3]
                # A grasp may be turned about the object's z axis.
                radial = math.hypot(x, y) - math.hypot(*grip.xyz[:2])
                if math.hypot(radial, z - grip.xyz[2]) < CAPTURE:
                    self._found = fetch, grip.closed
                    return grip.closed
        return None

    def _on_grip(self, gripping: bool) -> None:
        if not self._obstacles:
            return
        fetch, X_WT = self._found[0], self._tool_pose()
        pose = self._obstacles.pose_of(fetch.object)
        if gripping and pose:
            self.X_TO = np.linalg.inv(X_WT) @ upright(pose)
            self._weigh(fetch.mass, self.X_TO[:3, 3].tolist())
            self._obstacles.put(fetch.object, None)
        elif self.X_TO is not None:
            X_WO, self.X_TO = X_WT @ self.X_TO, None
            self._weigh(0, [0, 0, 0])
            yaw = math.atan2(X_WO[1, 0], X_WO[0, 0])
            self._obstacles.put(fetch.object, [*X_WO[:3, 3].tolist(), yaw])

    def _weigh(self, mass: float, centre: list[float]) -> None:
        if self._arm.physics:
            self._arm.physics.hold(mass, centre)
