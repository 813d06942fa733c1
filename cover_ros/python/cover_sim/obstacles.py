"""Obstacles that stand at random in their regions, reported as a perception system would."""

import math
import random

from cover_msgs.msg import Obstacle, ObstacleArray
from rclpy.node import Node
from std_srvs.srv import Trigger

from cover_sim.cell import Region

PERIOD = 0.05


class SimulatedObstacles(Node):
    """They move only when told to, by `shuffle` or the service `~/shuffle`.

    `jitter` gives the metres by which each report of an obstacle is off, in a random direction.
    """

    def __init__(
        self, regions: dict[str, Region], seed: int, jitter: dict[str, float] | None = None
    ) -> None:
        super().__init__("sim_obstacles")
        self._regions = regions
        self._random = random.Random(seed)
        self._jitter = jitter or {}
        self._noise = random.Random(seed)
        self._poses: dict[str, list[float]] = {}
        self._publisher = self.create_publisher(ObstacleArray, "cover/obstacles", 1)
        self.shuffle()
        self.create_timer(PERIOD, self._publish)
        self.create_service(Trigger, "~/shuffle", self._on_shuffle)

    def shuffle(self) -> None:
        self._poses = {
            name: [self._random.uniform(*region[axis]) for axis in ("x", "y", "z", "yaw")]
            for name, region in self._regions.items()
        }
        self._publish()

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
        for name, (x, y, z, yaw) in self._poses.items():
            obstacle = Obstacle(name=name)
            position, orientation = obstacle.pose.position, obstacle.pose.orientation
            dx, dy, dz = self._error(self._jitter.get(name, 0))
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
            words.append(f"{name}={','.join(f'{value:.3f}' for value in values)}")
        return words

    def _error(self, length: float) -> list[float]:
        direction = [self._noise.gauss(0, 1) for _ in range(3)]
        return [length * part / math.hypot(*direction) for part in direction]

    def _publish(self) -> None:
        self._publisher.publish(self.arrangement())

    def _on_shuffle(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self.shuffle()
        response.success, response.message = True, self.describe()
        return response
