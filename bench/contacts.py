"""MuJoCo's own view of what an arm touches in a scene of boxes, cylinders and spheres."""

import os
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from cover_sim.arm import SimulatedArm
from cover_sim.chain import upright
from cover_sim.controller import Vector
from cover_sim.obstacles import SimulatedObstacles

os.environ.setdefault("MUJOCO_GL", "disable")
import mujoco


class Contacts:
    """The fingers may touch the object once they begin to close, and the object its supports."""

    def __init__(self, urdf: Path, scene: dict[str, Any], info: dict[str, Any], task: str) -> None:
        """`info` is what `cover info --json` says of the scene's roadmap."""
        #: Each pair that has touched, and how many metres the held object sank in a support.
        self.found: set[str] = set()
        self.greatest_sink = 0.0
        job = scene["tasks"][task]
        self._tool = info["robot"]["tool_frame"]
        self._opened = info["tasks"][task]["fingers"]
        self._object = job.get("pick", {}).get("object")
        self._supports = {job[end]["support"] for end in ("pick", "place") if end in job}
        self._touches = {
            (link, name)
            for name, body in scene["fixed"].items()
            for link in body.get("touches", ())
        }
        self._movable = list(scene["movable"])
        self._things = {*scene["fixed"], *scene["movable"]}

        spec = specify(urdf, scene)
        self._model = spec.compile()
        self._data = mujoco.MjData(self._model)
        roots = [spec.joint(joint).parent for joint in self._opened]
        self._fingers = {link.name for root in roots for link in (root, *root.find_all("body"))}

    def check_simulation(
        self, arm: SimulatedArm, obstacles: SimulatedObstacles, X_TO: Vector | None
    ) -> None:
        joints = dict(zip(arm.options.joints, arm.measured(arm.now()).position, strict=True))
        fingers = {joint: arm.finger(joint) for joint in arm.options.finger_joints}
        poses = {name: obstacles.pose_of(name) for name in self._movable}
        self.check(joints | fingers, poses, X_TO)

    def check(
        self,
        joints: dict[str, float],
        poses: dict[str, list[float] | None],
        X_TO: Vector | None,
    ) -> None:
        """An obstacle with no pose is the one that is held, at `X_TO` in the tool's frame."""
        model, data = self._model, self._data
        for name, position in joints.items():
            data.joint(name).qpos = position
        is_closing = any(joints[name] != opened for name, opened in self._opened.items())
        mujoco.mj_kinematics(model, data)
        X_WT, tool = np.eye(4), data.body(self._tool)
        X_WT[:3, :3], X_WT[:3, 3] = tool.xmat.reshape(3, 3), tool.xpos
        for name, pose in poses.items():
            move(data, name, upright(pose) if pose else X_WT @ np.asarray(X_TO))
        mujoco.mj_kinematics(model, data)
        mujoco.mj_collision(model, data)
        for contact in data.contact:
            names = [model.body(body).name for body in model.geom_bodyid[contact.geom]]
            if contact.dist < 0 and not self._is_through_support(names, contact):
                self._judge(set(names), -contact.dist, is_closing, X_TO is not None)

    def _is_through_support(self, names: list[str], contact: Any) -> bool:
        """Of faces that just meet, MuJoCo may give the way out through the support's underside."""
        if self._object not in names or not self._supports.intersection(names):
            return False
        support = next(name for name in names if name != self._object)
        is_above = self._data.body(self._object).xpos[2] > self._data.body(support).xpos[2]
        push = contact.frame[2] * (1 if names[1] == self._object else -1)
        return bool(is_above and push < -0.99)

    def _judge(self, names: set[str], depth: float, is_closing: bool, is_held: bool) -> None:
        links, things = names - self._things, names & self._things
        if links and things:
            (link,), (thing,) = links, things
            grips = thing == self._object and link in self._fingers and is_closing
            if not grips and (link, thing) not in self._touches:
                self.found.add(f"{link} touched {thing}")
        elif is_held and self._object in things:
            (other,) = things - {self._object}
            if other in self._supports:
                self.greatest_sink = max(self.greatest_sink, depth)
            else:
                self.found.add(f"{self._object} touched {other}")


def specify(urdf: Path, scene: dict[str, Any]) -> Any:
    """The arm and the scene's bodies. Each movable one has a free joint of its own name."""
    spec = mujoco.MjSpec.from_string(_for_mujoco(urdf))
    for name, entry in {**scene["fixed"], **scene["movable"]}.items():
        body = spec.worldbody.add_body(name=name, pos=entry.get("xyz", [0, 0, 0]))
        mujoco.mju_euler2Quat(body.quat, entry.get("rpy", [0, 0, 0]), "XYZ")
        _add_shape(body, entry)
        if name in scene["movable"]:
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


def _add_shape(body: Any, entry: dict[str, Any]) -> None:
    kinds = mujoco.mjtGeom
    if "box" in entry:
        body.add_geom(type=kinds.mjGEOM_BOX, size=np.array(entry["box"]["size"]) / 2)
    elif "cylinder" in entry:
        size = [entry["cylinder"]["radius"], entry["cylinder"]["height"] / 2, 0]
        body.add_geom(type=kinds.mjGEOM_CYLINDER, size=size)
    else:
        body.add_geom(type=kinds.mjGEOM_SPHERE, size=[entry["sphere"]["radius"], 0, 0])
