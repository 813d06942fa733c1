"""MuJoCo's own view of what an arm touches in a scene of boxes, cylinders and spheres."""

import os
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from cover_sim.arm import SimulatedArm
from cover_sim.cell import Cell
from cover_sim.chain import upright
from cover_sim.controller import Vector
from cover_sim.hand import SimulatedHand
from cover_sim.obstacles import SimulatedObstacles
from cover_sim.scene import kind_of, parts_of, things_of

os.environ.setdefault("MUJOCO_GL", "disable")
import mujoco

#: Seconds between two checks.
PERIOD = 0.01
#: Radians within which the arm is still at its start.
AT_START = 0.005
#: Where a thing that is not in the cell is kept.
AWAY = (0, 0, -100, 0)
#: The cosine above which a contact bears an object, and does not meet its side.
BEARING = 0.9


class Contacts:
    """The fingers may touch the object once they begin to close, and the object what bears it."""

    def __init__(self, urdf: Path, cell: Cell, task: str = "") -> None:
        """For one task, or for all."""
        #: Each pair that has touched, and how many metres the held object sank in what bears it.
        self.found: set[str] = set()
        self.greatest_sink = 0.0
        moves = [move for name, each in cell.picks.items() if task in ("", name) for move in each]
        self._tool = cell.info["robot"]["tool_frame"]
        self._opened = cell.info["tasks"][task or next(iter(cell.picks or cell.tasks))]["fingers"]
        self._bearers = {kind for move in moves for kind in (move.object, *move.supports)}
        fixed = cell.scene.get("fixed", {})
        self._touches = {
            (link, name) for name, body in fixed.items() for link in body.get("touches", ())
        }
        self._movable = list(cell.regions)
        self._things = {*fixed, *self._movable}

        spec = specify(urdf, cell.scene)
        self._model = spec.compile()
        self._data = mujoco.MjData(self._model)
        roots = [spec.joint(joint).parent for joint in self._opened]
        self._fingers = {link.name for root in roots for link in (root, *root.find_all("body"))}

    def watch(
        self, arm: SimulatedArm, obstacles: SimulatedObstacles, hand: SimulatedHand | None
    ) -> None:
        """Checks again and again, once the arm has left where the things were set out around it."""

        def check() -> None:
            if np.abs(arm.measured(arm.now()).position - arm.options.start).max() > AT_START:
                self.check(arm, obstacles, hand)

        arm.create_timer(PERIOD, check)

    def check(
        self, arm: SimulatedArm, obstacles: SimulatedObstacles, hand: SimulatedHand | None
    ) -> None:
        thing, X_TO = (hand.thing, hand.X_TO) if hand else ("", None)
        model, data = self._model, self._data
        joints = dict(zip(arm.options.joints, arm.measured(arm.now()).position, strict=True))
        joints |= {joint: arm.finger(joint) for joint in arm.options.finger_joints}
        for name, position in joints.items():
            data.joint(name).qpos = position
        is_closing = any(joints[name] != opened for name, opened in self._opened.items())
        mujoco.mj_kinematics(model, data)
        X_WT, tool = np.eye(4), data.body(self._tool)
        X_WT[:3, :3], X_WT[:3, 3] = tool.xmat.reshape(3, 3), tool.xpos
        for name in self._movable:
            move(data, name, upright(obstacles.pose_of(name) or AWAY))
        if X_TO is not None:
            move(data, thing, X_WT @ X_TO)
        mujoco.mj_kinematics(model, data)
        mujoco.mj_collision(model, data)
        for contact in data.contact:
            names = {model.body(body).name for body in model.geom_bodyid[contact.geom]}
            links, things = names - self._things, names & self._things
            if contact.dist < 0 and links and things:
                (link,), (touched,) = links, things
                grips = touched == thing and link in self._fingers and is_closing
                if not grips and (link, touched) not in self._touches:
                    self.found.add(f"{link} touched {touched}")
            elif contact.dist < 0 and X_TO is not None and thing in things:
                self._judge_load(thing, (things - {thing}).pop(), contact)

    def _judge_load(self, load: str, other: str, contact: Any) -> None:
        own, its = contact.geom
        push = -contact.frame[2]
        if self._model.body(self._model.geom_bodyid[own]).name != load:
            own, its, push = its, own, -push
        is_above = self._data.geom_xpos[own][2] > self._data.geom_xpos[its][2]
        if kind_of(other) not in self._bearers or not is_above or abs(push) < BEARING:
            self.found.add(f"{load} touched {other}")
        elif push > 0:
            # Of faces that just meet, MuJoCo may also give the way out through the underside.
            self.greatest_sink = max(self.greatest_sink, -contact.dist)


def specify(urdf: Path, scene: dict[str, Any]) -> Any:
    """The arm and the scene's bodies. Each movable thing has a free joint of its own name."""
    spec = mujoco.MjSpec.from_string(_for_mujoco(urdf))
    for kind, entry in {**scene.get("fixed", {}), **scene.get("movable", {})}.items():
        for name in things_of(kind, entry.get("count")):
            body = _place(spec.worldbody.add_body(name=name), entry)
            for part in parts_of(entry):
                _place(_add_shape(body, part), part)
            if kind in scene.get("movable", {}):
                body.add_freejoint(name=name)
    return spec


def move(data: Any, name: str, X_WO: Vector) -> None:
    place = data.joint(name).qpos
    place[:3] = X_WO[:3, 3]
    mujoco.mju_mat2Quat(place[3:], X_WO[:3, :3].flatten())


def _for_mujoco(urdf: Path) -> str:
    """The URDF without what is only drawn, and with the whole path of each mesh."""
    robot = ElementTree.parse(urdf).getroot()
    for link in robot.findall("link"):
        for visual in link.findall("visual"):
            link.remove(visual)
    for mesh in robot.iter("mesh"):
        name = mesh.attrib["filename"].removeprefix("file://").removeprefix("package://")
        paths = (name, name.partition("/")[2])
        files = (folder / path for folder in urdf.resolve().parents for path in paths)
        file = next((file for file in files if file.is_file()), None)
        if file is None:
            raise SystemExit(f"{urdf}: no folder around it has {name}")
        mesh.set("filename", str(file))
    settings = ElementTree.SubElement(robot, "mujoco")
    ElementTree.SubElement(settings, "compiler", fusestatic="false", strippath="false")
    return ElementTree.tostring(robot, encoding="unicode")


def _place(element: Any, entry: dict[str, Any]) -> Any:
    element.pos = np.array(entry.get("xyz", [0, 0, 0]), float)
    mujoco.mju_euler2Quat(element.quat, np.array(entry.get("rpy", [0, 0, 0]), float), "XYZ")
    return element


def _add_shape(body: Any, part: dict[str, Any]) -> Any:
    kinds = mujoco.mjtGeom
    if "box" in part:
        return body.add_geom(type=kinds.mjGEOM_BOX, size=np.array(part["box"]["size"], float) / 2)
    if "cylinder" in part:
        size = [float(part["cylinder"]["radius"]), float(part["cylinder"]["height"]) / 2, 0]
        return body.add_geom(type=kinds.mjGEOM_CYLINDER, size=size)
    return body.add_geom(type=kinds.mjGEOM_SPHERE, size=[float(part["sphere"]["radius"]), 0, 0])
