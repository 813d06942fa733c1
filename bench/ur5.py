"""Builds a roadmap for a six-joint UR5, and checks its answers with Pinocchio and Coal.

Needs `pip install pin==4.1.0 coal==3.0.3 example-robot-data==6.0.0 scipy==1.17.1`. Each distinct
trajectory is replayed at 1 kHz through the controller's quintic, against the vendor's meshes.
The scene stays in FOLDER, as an example of how to describe another arm.
"""

import argparse
import json
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import coal
import numpy as np
import pinocchio as pin
from numpy.typing import NDArray
from scipy.interpolate import BPoly

COVER = Path(__file__).resolve().parents[1] / "cover"
SHARE = next(Path(sys.prefix).glob("lib/*/site-packages/cmeel.prefix/share"))
PACKAGE = SHARE / "example-robot-data"
URDF = PACKAGE / "robots/ur_description/urdf/ur5_joint_limited_robot.urdf"
SRDF = PACKAGE / "robots/ur_description/srdf/ur5.srdf"
CLEARANCE, ACCELERATION, JERK = 0.005, 8.0, 400.0
HORIZON = 0.01  # Gaps are measured exactly below this, in metres.
SCENE: dict[str, Any] = {
    "robot": {
        "urdf": str(URDF),
        "srdf": str(SRDF),
        "limits": "limits.yaml",
        "tool": "tool0",
        "packages": {"example-robot-data": str(PACKAGE)},
    },
    "clearance": CLEARANCE,
    "fixed": {
        "table": {"box": {"size": [2, 2, 0.04]}, "xyz": [0, 0, -0.02], "touches": ["base_link"]}
    },
    "movable": {
        "ball": {
            "sphere": {"radius": 0.08},
            "region": {"x": [0.3, 0.8], "y": [-0.6, 0.6], "z": 0.3},
        },
        "carton": {
            "box": {"size": [0.2, 0.1, 0.3]},
            "region": {"x": [0.3, 0.8], "y": [-0.6, 0.6], "z": 0.15, "yaw": 0.5},
        },
    },
    "poses": {
        "home": {"joints": [-1.3, -1.6, 1.4, -1.4, -1.57, 0]},
        "over": {"tool": {"xyz": [0.45, 0.4, 0.12], "rpy": [3.14159, 0, 0]}},
    },
    "tasks": {"reach": {"from": ["home"], "to": ["over"]}},
}

Array = NDArray[np.float64]


def distance(a: Any, pose_a: pin.SE3, b: Any, pose_b: pin.SE3) -> float:
    result = coal.DistanceResult()
    return float(coal.distance(a, pose_a, b, pose_b, coal.DistanceRequest(), result))


def hull_of(shape: Any) -> Any:
    if not isinstance(shape, coal.BVHModelBase):
        return shape
    shape.buildConvexHull(True, "Qt")
    return shape.convex


def placed(body: dict[str, Any], at: list[float]) -> tuple[Any, pin.SE3]:
    """A body of the scene at x, y, z and perhaps yaw."""
    shape = (
        coal.Box(*body["box"]["size"]) if "box" in body else coal.Sphere(body["sphere"]["radius"])
    )
    return shape, pin.SE3(pin.rpy.rpyToMatrix(0, 0, sum(at[3:])), np.array(at[:3], float))


class Arm:
    def __init__(self) -> None:
        self.model = pin.buildModelFromUrdf(str(URDF))
        self.parts = pin.buildGeomFromUrdf(
            self.model, str(URDF), pin.COLLISION, package_dirs=[str(SHARE)]
        )
        self.parts.addAllCollisionPairs()
        pin.removeCollisionPairs(self.model, self.parts, str(SRDF))
        self.shapes = [part.geometry for part in self.parts.geometryObjects]
        for shape in self.shapes:
            shape.computeLocalAABB()
        self.hulls = [hull_of(shape) for shape in self.shapes]
        self.radii = [np.linalg.norm(s.aabb_center) + s.aabb_radius for s in self.shapes]


class Replay:
    """The arm's parts at each millisecond of one trajectory."""

    def __init__(self, arm: Arm, points: list[dict[str, Any]]) -> None:
        self.arm = arm
        states = [[p["positions"], p["velocities"], p["accelerations"]] for p in points]
        self.spline = BPoly.from_derivatives([p["t"] for p in points], np.array(states))
        self.times = np.append(np.arange(0, points[-1]["t"], 1e-3), points[-1]["t"])
        data, parts = arm.model.createData(), arm.parts.createData()
        poses = []
        for q in self.spline(self.times):
            pin.updateGeometryPlacements(arm.model, data, arm.parts, parts, q)
            poses.append([pose.homogeneous for pose in parts.oMg])
        self.poses = np.array(poses)
        steps = np.diff(self.poses, axis=0, prepend=self.poses[:1])
        turns = np.linalg.norm(steps[..., :3, :3], axis=(2, 3))
        # No point of a part moves further between two samples than the change in this.
        self.travel = np.cumsum(np.linalg.norm(steps[..., :3, 3], axis=2) + turns * arm.radii, 0)

    def share_of_limits(self) -> float:
        """The greatest ratio of a position, velocity, acceleration or jerk to its limit."""
        model = self.arm.model
        limits = [model.upperPositionLimit, model.velocityLimit, ACCELERATION, JERK]
        return max(np.max(np.abs(self.spline(self.times, k)) / limits[k]) for k in range(4))

    def tool_error(self) -> float:
        model, goal = self.arm.model, SCENE["poses"]["over"]["tool"]
        data = model.createData()
        pin.framesForwardKinematics(model, data, self.spline(self.times[-1]))
        wanted = pin.SE3(pin.rpy.rpyToMatrix(*goal["rpy"]), np.array(goal["xyz"]))
        return float(np.linalg.norm(pin.log(wanted.actInv(data.oMf[model.getFrameId("tool0")]))))

    def gap_to(self, shape: Any, pose: pin.SE3, first_part: int = 0) -> float:
        parts = range(first_part, len(self.arm.shapes))
        return min(
            self._least(part, self.travel[:, part], lambda _: (shape, pose)) for part in parts
        )

    def gap_to_itself(self) -> float:
        return min(self._between(pair.first, pair.second) for pair in self.arm.parts.collisionPairs)

    def _between(self, a: int, b: int) -> float:
        return self._least(a, self.travel[:, a] + self.travel[:, b], lambda t: self._part(b, t))

    def _part(self, part: int, sample: int) -> tuple[Any, pin.SE3]:
        return self.arm.shapes[part], pin.SE3(self.poses[sample, part])

    def _least(
        self, part: int, travel: Array, other: Callable[[int], tuple[Any, pin.SE3]]
    ) -> float:
        """Passes over the samples that cannot be nearer than the least gap so far."""
        least, sample = HORIZON, 0
        while sample < len(travel):
            mesh, pose = self._part(part, sample)
            # The hull is far quicker to measure, and never further away than its mesh.
            gap = distance(self.arm.hulls[part], pose, *other(sample))
            if gap < least:
                gap = distance(mesh, pose, *other(sample))
            least = min(least, gap)
            sample = int(np.searchsorted(travel, travel[sample] + (gap - least), side="right"))
        return least


def arrangement(random: np.random.Generator) -> dict[str, list[float]]:
    return {
        name: [random.uniform(np.min(span), np.max(span)) for span in body["region"].values()]
        for name, body in SCENE["movable"].items()
    }


def ask(arm: Arm, folder: Path, questions: list[dict[str, list[float]]]) -> list[dict[str, Any]]:
    own = {"max_acceleration": ACCELERATION, "max_jerk": JERK}
    limits = {"joint_limits": dict.fromkeys(list(arm.model.names)[1:], own)}
    scene, roadmap, lines = folder / "ur5.yaml", folder / "ur5.cover", folder / "questions.jsonl"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "limits.yaml").write_text(json.dumps(limits, indent=2))
    scene.write_text(json.dumps(SCENE, indent=2))
    lines.write_text("".join(json.dumps({"obstacles": each}) + "\n" for each in questions))
    subprocess.run([COVER, "build", scene, "-o", roadmap], check=True)
    answers = subprocess.check_output([COVER, "plan", roadmap, "--batch", lines], text=True)
    return [json.loads(line) for line in answers.splitlines()]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--count", type=int, default=1000, help="arrangements to check")
    options = parser.parse_args()
    arm, random = Arm(), np.random.default_rng(1)
    questions = [arrangement(random) for _ in range(options.count)]
    answers = ask(arm, options.folder, questions)

    replays: dict[int, Replay] = {}
    to_obstacles = HORIZON
    for question, answer in zip(questions, answers, strict=True):
        if answer["status"] == "solved":
            if answer["path"] not in replays:
                replays[answer["path"]] = Replay(arm, answer["trajectory"]["points"])
            for name, at in question.items():
                gap = replays[answer["path"]].gap_to(*placed(SCENE["movable"][name], at))
                to_obstacles = min(to_obstacles, gap)
    table = placed(SCENE["fixed"]["table"], SCENE["fixed"]["table"]["xyz"])
    gaps = {
        "obstacles": to_obstacles,
        "table": min(replay.gap_to(*table, first_part=1) for replay in replays.values()),
        "itself": min(replay.gap_to_itself() for replay in replays.values()),
    }
    share = max(replay.share_of_limits() for replay in replays.values())
    error = max(replay.tool_error() for replay in replays.values())
    statuses = Counter(answer["status"] for answer in answers)
    figures = {"least_gaps": gaps, "share_of_limits": share, "tool_error": error}
    print(json.dumps({"answers": statuses, "paths": len(replays)} | figures))
    return int(min(gaps.values()) < CLEARANCE or share > 1 + 1e-6 or error > 1e-4)


if __name__ == "__main__":
    sys.exit(main())
