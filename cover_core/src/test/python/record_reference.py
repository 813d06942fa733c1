"""Records kinematics and distances from Pinocchio and Coal, for ReferenceFiguresTest.

Needs `pip install pin==4.1.0 coal==3.0.3 example-robot-data==6.0.0`. The Panda here is the
vendor's model, not ours. Each distance is taken to its meshes and to Qhull's hulls of them.
"""

import json
import sys
from itertools import combinations
from pathlib import Path

import coal
import numpy as np
import pinocchio as pin

FOLDER = Path(__file__).parents[1] / "resources/reference"
SHARE = next(Path(sys.prefix).glob("lib/*/site-packages/cmeel.prefix/share"))
PANDA = SHARE / "example-robot-data/robots/panda_description/urdf/panda.urdf"
# By joint number; the hand and the fingers count as 7.
CAN_TOUCH = {0: (5, 6, 7), 1: (5, 6, 7), 2: (5, 6, 7), 5: (7,)}
CASES = 120
RANDOM = np.random.default_rng(1)


class Model:
    def __init__(self, urdf, tool):
        self.model = pin.buildModelFromUrdf(str(urdf))
        self.geometry = pin.buildGeomFromUrdf(
            self.model, str(urdf), pin.COLLISION, package_dirs=[str(SHARE)]
        )
        self.data, self.placed = self.model.createData(), self.geometry.createData()
        self.tool = self.model.getFrameId(tool)
        self.meshes = [part.geometry for part in self.geometry.geometryObjects]
        self.hulls = [hull_of(shape) for shape in self.meshes]

    def move(self, q):
        pin.framesForwardKinematics(self.model, self.data, np.array(q))
        pin.updateGeometryPlacements(self.model, self.data, self.geometry, self.placed)
        return rounded(self.data.oMf[self.tool].homogeneous[:3].ravel(), 10)

    def gap(self, shapes, obstacle, pose):
        parts = zip(shapes, self.placed.oMg, strict=True)
        return min(distance(shape, at, obstacle, pose) for shape, at in parts)

    def self_gap(self, shapes):
        joints = [min(part.parentJoint, 7) for part in self.geometry.geometryObjects]
        return min(
            distance(shapes[a], self.placed.oMg[a], shapes[b], self.placed.oMg[b])
            for a, b in combinations(range(len(joints)), 2)
            if joints[b] in CAN_TOUCH.get(joints[a], ())
        )

    def vertices(self, first_joint):
        parts = zip(self.geometry.geometryObjects, self.placed.oMg, strict=True)
        return [
            rounded(at.act(corner), 5)
            for part, at in parts
            if part.parentJoint >= first_joint
            for corner in corners_of(part.geometry)
        ]


def hull_of(shape):
    if not isinstance(shape, coal.BVHModelBase):
        return shape
    shape.buildConvexHull(True, "Qt")
    return shape.convex


def corners_of(shape):
    if isinstance(shape, coal.Box):
        return [shape.halfSide * (2 * np.array(signs) - 1) for signs in np.ndindex(2, 2, 2)]
    return np.unique(shape.vertices(), axis=0)


def distance(a, pose_a, b, pose_b):
    request = coal.DistanceRequest()
    request.gjk_tolerance = 1e-10
    return round(max(0.0, coal.distance(a, pose_a, b, pose_b, request, coal.DistanceResult())), 9)


def rounded(values, digits=4):
    return [round(float(value), digits) for value in values]


def case(model, q, whole_q, fingers, number):
    """An obstacle near a random part of the arm."""
    tool = model.move(whole_q)
    size = rounded(RANDOM.uniform(0.01, 0.12, 3))
    kind, obstacle = [
        ("sphere", coal.Sphere(size[0])),
        ("cylinder", coal.Cylinder(*size[:2])),
        ("box", coal.Box(*size)),
    ][number % 3]
    near = model.placed.oMg[int(RANDOM.integers(len(model.meshes)))].translation
    xyz, rpy = rounded(near + RANDOM.normal(0, 0.13, 3)), rounded(RANDOM.uniform(-3, 3, 3))
    pose = pin.SE3(pin.rpy.rpyToMatrix(*rpy), np.array(xyz))
    return {
        "q": q,
        "fingers": fingers,
        "tool": tool,
        "shape": kind,
        "size": size,
        "pose": xyz + rpy,
        "to_meshes": model.gap(model.meshes, obstacle, pose),
        "to_hulls": model.gap(model.hulls, obstacle, pose),
    }


def panda_case(panda, number):
    limits = panda.model.lowerPositionLimit[:7], panda.model.upperPositionLimit[:7]
    q = rounded(RANDOM.uniform(*limits))
    if number % 2:  # Folded, so that the hand comes near the base.
        q[3] = round(RANDOM.uniform(-3.07, -2.7), 4)
    fingers = round(RANDOM.uniform(0, 0.04), 4)
    return case(panda, q, [*q, fingers, fingers], fingers, number) | {
        "self_meshes": panda.self_gap(panda.meshes),
        "self_hulls": panda.self_gap(panda.hulls),
    }


def odd_case(odd, number):
    slide, turn, lift, roll = q = rounded(RANDOM.uniform([-0.3, -6, -1.5, -3], [0.3, 6, 1, 3]))
    jaw = round(RANDOM.uniform(0, 0.8), 4)
    whole_q = [slide, np.cos(turn), np.sin(turn), lift, 0.1 - 2 * lift, roll, jaw, -jaw]
    return case(odd, q, whole_q, jaw, number)


def vertex_case(panda, fingers, first_joint):
    q = [0.4, -0.5, 0.3, -1.9, 0.6, 1.8, -0.7]
    panda.move([*q, fingers, fingers])
    return {"q": q, "fingers": fingers, "vertices": panda.vertices(first_joint)}


def write(name, cases):
    lines = (json.dumps(entry, separators=(",", ":")) for entry in cases)
    (FOLDER / name).write_text("[\n" + ",\n".join(lines) + "\n]\n")


def main():
    panda, odd = Model(PANDA, "panda_hand_tcp"), Model(FOLDER / "odd-arm.urdf", "tip")
    write("panda.json", [panda_case(panda, number) for number in range(CASES)])
    write("odd-arm.json", [odd_case(odd, number) for number in range(CASES // 2)])
    write("panda-vertices.json", [vertex_case(panda, 0.04, 0), vertex_case(panda, 0.0, 8)])


if __name__ == "__main__":
    main()
