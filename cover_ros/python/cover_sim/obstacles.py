"""Obstacles that stand at random in their regions, reported as a perception system would."""

import math
import random
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from cover_msgs.msg import Obstacle, ObstacleArray
from rclpy.node import Node
from std_srvs.srv import Trigger

from cover_sim.cell import Cell, Fetch
from cover_sim.scene import kind_of, radius_of

PERIOD = 0.05
#: Draws of one thing's pose, after which it is taken to have no room.
MOST_DRAWS = 100


class SimulatedObstacles(Node):
    """They move only when told to, by `shuffle` or the service `~/shuffle`.

    Each report of a thing is off by `noise` times its tolerance, in a random direction. Things that
    are alike are reported by their kind, in a new order each time. With `detects`, the reports are
    detections, which have a class and no identity.
    """

    def __init__(self, cell: Cell, seed: int, noise: float = 0.0, detects: bool = False) -> None:
        super().__init__("sim_obstacles")
        self._regions = cell.regions
        self._radii = {
            kind: radius_of(body) for kind, body in cell.scene.get("movable", {}).items()
        }
        self._random = random.Random(seed)
        kinds = cell.info["obstacles"]
        self._jitter = {name: noise * kind["tolerance"] for name, kind in kinds.items()}
        self._noise = random.Random(seed)
        self._poses: dict[str, list[float]] = {}
        self._detects = detects
        kind = import_module("vision_msgs.msg").Detection3DArray if detects else ObstacleArray
        self._publisher = self.create_publisher(
            kind, "cover/detections" if detects else "cover/obstacles", 1
        )
        self.shuffle()
        self.create_timer(PERIOD, self._publish)
        self.create_service(Trigger, "~/shuffle", self._on_shuffle)

    def shuffle(self, moves: Sequence[Fetch] = ()) -> None:
        """Sets the things out for some moves, which may want theirs on spots."""
        poses: dict[str, list[float]] = {}
        stands = {move.object: list(move.stands) for move in moves if move.stands}
        supports = {support for move in moves for support in move.supports}
        # The largest first, so that they find room.
        for thing in sorted(self._regions, key=lambda thing: -self._radius(thing)):
            if kind_of(thing) not in stands:
                pose = self._draw(thing, {n: at for n, at in poses.items() if n not in supports})
                poses |= {thing: pose} if pose else {}
        for thing in self._regions:
            if left := stands.get(kind_of(thing)):
                spot = left.pop(0)
                poses[thing] = spot.pose(poses.get(spot.support))
        self._poses = {thing: poses[thing] for thing in self._regions if thing in poses}
        self._publish()

    def poses(self) -> dict[str, list[float]]:
        """Of all that is seen."""
        return dict(self._poses)

    def pose_of(self, name: str) -> list[float] | None:
        """Its x, y, z and yaw; None while it is not seen."""
        return self._poses.get(name)

    def put(self, name: str, pose: list[float] | None) -> None:
        """Moves one obstacle. With None it is no longer reported, as when the hand hides it."""
        others = {other: at for other, at in self._poses.items() if other != name}
        self._poses = others if pose is None else {**others, name: pose}

    def put_all(self, poses: dict[str, list[float]]) -> None:
        self._poses = dict(poses)

    def arrangement(self) -> ObstacleArray:
        message = ObstacleArray()
        message.header.stamp = self.get_clock().now().to_msg()
        for thing, (x, y, z, yaw) in self._noise.sample(
            list(self._poses.items()), len(self._poses)
        ):
            obstacle = Obstacle(name=kind_of(thing))
            position, orientation = obstacle.pose.position, obstacle.pose.orientation
            dx, dy, dz = self._error(self._jitter[obstacle.name])
            position.x, position.y, position.z = x + dx, y + dy, z + dz
            orientation.z, orientation.w = math.sin(yaw / 2), math.cos(yaw / 2)
            message.obstacles.append(obstacle)
        return message

    def describe(self) -> str:
        return " ".join(self.arguments())

    def arguments(self) -> list[str]:
        """The poses in the form that `cover plan` takes."""
        words = []
        for name, pose in self._poses.items():
            values = pose if any(self._regions[name]["yaw"]) else pose[:3]
            words.append(f"{kind_of(name)}={','.join(f'{value:.3f}' for value in values)}")
        return words

    def _draw(self, thing: str, others: dict[str, list[float]]) -> list[float] | None:
        """A pose beside the others. Of things that are alike, one with no room is left out."""
        region = self._regions[thing]
        for _ in range(MOST_DRAWS):
            pose = [self._random.uniform(*region[axis]) for axis in ("x", "y", "z", "yaw")]
            if all(self.gap(thing, pose, *other) > 0 for other in others.items()):
                return pose
        return pose if kind_of(thing) == thing else None

    def gap(self, thing: str, pose: Sequence[float], other: str, at: Sequence[float]) -> float:
        """Between the circles around two things, seen from above."""
        return math.dist(pose[:2], at[:2]) - self._radius(thing) - self._radius(other)

    def _radius(self, thing: str) -> float:
        return self._radii.get(kind_of(thing), 0.0)

    def _error(self, length: float) -> list[float]:
        direction = [self._noise.gauss(0, 1) for _ in range(3)]
        return [length * part / math.hypot(*direction) for part in direction]

    def _publish(self) -> None:
        message = self.arrangement()
        self._publisher.publish(_as_detections(message) if self._detects else message)

    def _on_shuffle(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self.shuffle()
        response.success, response.message = True, self.describe()
        return response


def _as_detections(arrangement: ObstacleArray) -> Any:
    # Imported here because it need not be installed.
    from vision_msgs.msg import Detection3D, Detection3DArray, ObjectHypothesisWithPose

    message = Detection3DArray(header=arrangement.header)
    for obstacle in arrangement.obstacles:
        result = ObjectHypothesisWithPose()
        result.hypothesis.class_id, result.hypothesis.score = obstacle.name, 1.0
        result.pose.pose = obstacle.pose
        message.detections.append(Detection3D(header=arrangement.header, results=[result]))
    return message
