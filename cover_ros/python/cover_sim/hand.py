"""What the simulated gripper finds between its fingers, and what becomes of it."""

import math
from typing import Any

import numpy as np

from cover_sim.arm import SimulatedArm
from cover_sim.cell import Cell
from cover_sim.chain import tool_pose, upright
from cover_sim.controller import Vector
from cover_sim.gripper import SimulatedGripper
from cover_sim.obstacles import SimulatedObstacles
from cover_sim.scene import Spot, kind_of

#: Metres by which the tool may miss a grasp and still have the object between its fingers.
CAPTURE = 0.01
#: Metres from a spot within which the object is over that spot's support.
OVER_SPOT = 0.03
#: Metres from what bears it within which an object that is let go comes to rest on that.
SETTLING = 0.005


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
        self._regions = cell.regions
        self._moves = [
            move for name in ([task] if task else cell.picks) for move in cell.picks[name]
        ]
        first = self._moves[0]
        self._move, self._closed = first, first.grips[0].closed
        #: The thing that is between the fingers, or was last.
        self.thing = ""
        #: Where it is while it is held: in the tool's frame, as a 4 by 4 matrix.
        self.X_TO: Vector | None = None
        #: The places that would bear it.
        self._rests: list[list[float]] = []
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
            return self._closed
        tool = self._tool_pose()[:3, 3]
        for thing, pose in self._obstacles.poses().items():
            x, y, z = tool - pose[:3]
            for move in self._moves:
                for grip in move.grips if move.object == kind_of(thing) else ():
                    # A grasp may be turned about the object's z axis.
                    radial = math.hypot(x, y) - math.hypot(*grip.xyz[:2])
                    if math.hypot(radial, z - grip.xyz[2]) < CAPTURE:
                        self.thing, self._move, self._closed = thing, move, grip.closed
                        return grip.closed
        return None

    def _on_grip(self, gripping: bool) -> None:
        things = self._obstacles
        if not things:
            return
        X_WT, pose = self._tool_pose(), things.pose_of(self.thing)
        if gripping and pose:
            self.X_TO = np.linalg.inv(X_WT) @ upright(pose)
            things.put(self.thing, None)
            self._rests = [pose, *self._free_spots(things, is_chute=False)]
            self._weigh(self._move.mass, self.X_TO[:3, 3].tolist())
        elif self.X_TO is not None:
            X_WO, self.X_TO = X_WT @ self.X_TO, None
            self._weigh(0, [0, 0, 0])
            x, y, z = X_WO[:3, 3].tolist()
            chutes = self._free_spots(things, is_chute=True)
            if not any(math.dist((x, y), chute[:2]) < OVER_SPOT for chute in chutes):
                rest = self._resting_height((x, y))
                z = rest if abs(z - rest) < SETTLING else z
                things.put(self.thing, [x, y, z, math.atan2(X_WO[1, 0], X_WO[0, 0])])

    def _free_spots(self, things: SimulatedObstacles, is_chute: bool) -> list[list[float]]:
        spots: list[Spot] = [
            spot
            for move in self._moves
            for spot in move.spots.values()
            if move.object == self._move.object and spot.is_chute == is_chute
        ]
        standing = things.poses().values()
        poses = (spot.pose(things.pose_of(spot.support)) for spot in spots)
        return [at for at in poses if all(math.dist(at[:3], p[:3]) > CAPTURE for p in standing)]

    def _resting_height(self, at: Any) -> float:
        near = (rest[2] for rest in self._rests if math.dist(at[:2], rest[:2]) < OVER_SPOT)
        floor = min([self._regions[self.thing]["z"][0], *(rest[2] for rest in self._rests)])
        return min(near, default=floor)

    def _weigh(self, mass: float, centre: list[float]) -> None:
        if self._arm.physics:
            self._arm.physics.hold(mass, centre)
            self._arm.physics.support = None if self.X_TO is None else self._resting_height
