"""An arm with mass under a joint PD controller, simulated by MuJoCo from the arm's URDF.

It behaves as a Franka does on an effort interface: the arm's own weight is compensated and a load's
is not, and the torque is limited in size and in rate. Times are in nanoseconds.
"""

import os
import threading
from collections.abc import Callable, Sequence
from typing import Any
from xml.etree import ElementTree

import numpy as np

from cover_sim.controller import State, Vector
from cover_sim.mechanism import Mechanism

# Nothing is drawn, and MuJoCo would otherwise look for a graphics library.
os.environ.setdefault("MUJOCO_GL", "disable")
import mujoco

TICK = 1_000_000
#: Nm/s, Franka's limit.
MAX_TORQUE_RATE = 1000.0
#: kg m² of each joint's rotor. The planner's model has none, so this is an error that it must bear.
ROTOR_INERTIA = 0.1
#: The friction that the arm does not compensate, as a fraction of each joint's greatest torque.
FRICTION = 0.004
#: rad/s. A slower arm under a steady command need not be simulated.
ASLEEP = 1e-4
#: N/m and N s/m of what a load rests on.
SUPPORT_STIFFNESS = 5e4
SUPPORT_DAMPING = 200.0


class Physics:
    """It catches up with the clock whenever it is asked, so a busy machine does not disturb it."""

    def __init__(self, mechanism: Mechanism, reference: Callable[[int], State], now: int) -> None:
        self._reference = reference
        self._stiffness, self._damping = np.array(mechanism.stiffness), np.array(mechanism.damping)
        self._model, self._max_torque = _compile(mechanism)
        self._data = mujoco.MjData(self._model)
        self._lock = threading.Lock()
        self._time = now
        self._command = np.zeros(len(mechanism.joints))
        self._data.qpos[:] = reference(now).position
        self._load = self._model.body("load").id
        self._sink = 0.0
        #: Gives the height at which the load's centre rests, from where it is. None bears nothing.
        self.support: Callable[[Vector], float] | None = None

    def state_at(self, time: int) -> State:
        """The measured state, with the controller's last command as its effort."""
        with self._lock:
            while self._time + TICK <= time and not self._is_asleep_until(time):
                self._tick()
            self._time = max(self._time, time - (time - self._time) % TICK)
            data = self._data
            return State(
                data.qpos.copy(), data.qvel.copy(), np.zeros_like(data.qvel), self._command
            )

    def place(self, positions: Vector) -> None:
        with self._lock:
            self._data.qpos[:], self._data.qvel[:] = positions, 0

    def hold(self, mass: float, centre: Sequence[float]) -> None:
        """Gives the tool a load in kg, at a point of its frame."""
        with self._lock:
            load = self._model.body("load")
            load.mass[:], load.ipos[:] = max(mass, 1e-6), centre
            mujoco.mj_setConst(self._model, mujoco.MjData(self._model))
            mujoco.mj_kinematics(self._model, self._data)

    def tool_pose(self) -> Vector:
        """The tool in the base frame, as a 4 by 4 matrix."""
        with self._lock:
            mujoco.mj_kinematics(self._model, self._data)
            tool = self._data.body("load")
            X_WT = np.eye(4)
            X_WT[:3, :3], X_WT[:3, 3] = tool.xmat.reshape(3, 3), tool.xpos
            return X_WT

    def _torque(self, time: int) -> Vector:
        wanted, data = self._reference(time), self._data
        torque = self._stiffness * (wanted.position - data.qpos)
        torque += self._damping * (np.asarray(wanted.velocity) - data.qvel)
        return torque if wanted.effort is None else torque + wanted.effort

    def _tick(self) -> None:
        self._time += TICK
        self._command = self._torque(self._time)
        applied, step = self._data.qfrc_applied, MAX_TORQUE_RATE * TICK * 1e-9
        applied += np.clip(self._command - applied, -step, step)
        np.clip(applied, -self._max_torque, self._max_torque, out=applied)
        self._bear_load()
        mujoco.mj_step(self._model, self._data)

    def _bear_load(self) -> None:
        support, centre, before = self.support, self._data.xipos[self._load], self._sink
        self._sink = max(0.0, support(centre) - centre[2]) if support else 0.0
        speed = (self._sink - before) / (TICK * 1e-9)
        force = SUPPORT_STIFFNESS * self._sink + SUPPORT_DAMPING * speed
        self._data.xfrc_applied[self._load, 2] = max(0.0, force) if self._sink else 0.0

    def _is_asleep_until(self, time: int) -> bool:
        data = self._data
        return bool(
            data.time > 0
            and np.abs(data.qvel).max() < ASLEEP
            and np.abs(data.qacc).max() < ASLEEP
            and np.abs(self._torque(time) - data.qfrc_applied).max() < ASLEEP
        )


def _compile(mechanism: Mechanism) -> tuple[Any, Vector]:
    """The model, with no shapes and with the fingers fixed, and each joint's greatest torque."""
    robot = ElementTree.parse(mechanism.urdf).getroot()
    for link in robot.findall("link"):
        for shape in [*link.findall("visual"), *link.findall("collision")]:
            link.remove(shape)
    efforts = {}
    for joint in robot.findall("joint"):
        limit = joint.find("limit")
        if joint.get("name") in mechanism.joints and limit is not None:
            efforts[joint.get("name")] = float(limit.attrib["effort"])
        else:
            joint.set("type", "fixed")
    spec = mujoco.MjSpec.from_string(ElementTree.tostring(robot, encoding="unicode"))
    spec.compiler.fusestatic = False
    spec.option.timestep = TICK * 1e-9
    for body in spec.bodies[1:]:
        body.gravcomp = 1
    spec.body(mechanism.tool).add_body(
        name="load", mass=1e-6, inertia=[1e-9] * 3, ipos=[0, 0, 1e-3], explicitinertial=True
    )
    for name in mechanism.joints:
        spec.joint(name).armature = ROTOR_INERTIA
        spec.joint(name).frictionloss = FRICTION * efforts[name]
    return spec.compile(), np.array([efforts[name] for name in mechanism.joints])
