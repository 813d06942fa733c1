"""The real joint_trajectory_controller on mock hardware, where ros2_control is installed."""

import os
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
import yaml
from action_msgs.msg import GoalStatusArray
from control_msgs import msg as control
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile
from sensor_msgs.msg import JointState
from std_msgs.msg import String
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from cover_sim.controller import State, nanoseconds
from peers.process import HERE, PATIENCE, result_of, until

#: The controller's period, in nanoseconds.
PERIOD = 10_000_000
#: Of the 40 ms that the node allows a brake, the controller uses a period to look ahead.
MAX_TRANSIT = 30_000_000
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
TRAJECTORY_CONTROLLER = "joint_trajectory_controller/JointTrajectoryController"
BROADCASTER = "joint_state_broadcaster"
#: A controller that commands zero velocity. While it is active, the mock ignores positions.
REFLEX = "reflex"


def _installed(path):
    prefixes = os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)
    return next((Path(p, path) for p in prefixes if p and Path(p, path).exists()), None)


MANAGER = _installed("lib/controller_manager/ros2_control_node")
needs_ros2_control = pytest.mark.skipif(
    not MANAGER
    or not all(_installed(f"lib/lib{n}.so") for n in ("joint_trajectory_controller", BROADCASTER)),
    reason="ros2_control and ros2_controllers are not installed",
)
#: For a module's `pytestmark`. A test that is marked `stand_in` or `real` runs on that one alone.
on_both_controllers = pytest.mark.parametrize(
    "is_real",
    [pytest.param(False, id="stand-in"), pytest.param(True, id="real", marks=needs_ros2_control)],
    scope="module",
)


class Cycle(NamedTuple):
    """One message of `controller_state`."""

    stamp: int
    #: The controller's own time on the trajectory that it plays.
    played: int
    reference: State
    feedback: State


class RealArm(Node):
    """Has the records and faults of the simulated arm, as far as they can be had from outside.

    `settings` are parameters of the controller. Call `start` once the node is being spun.
    """

    def __init__(self, options, namespace, context, settings=()):
        super().__init__("real_arm", namespace=namespace, context=context)
        self.options = options
        self.fingers = options.fingers
        self.cycles = []
        #: When each trajectory was sent. That of a goal cannot be overheard, and is None.
        self.received = []
        self._settings = dict(settings)
        self._active = set()
        self._scaling = 1.0
        self._goals = set()
        self._own = []
        self._manager = None
        self._callers = {}
        self._folder = tempfile.TemporaryDirectory()
        self._log = Path(self._folder.name, "log")
        self._log_start = 0

        name = options.controller
        self._description = self.create_publisher(String, "robot_description", LATCHED)
        self._commands = self.create_publisher(JointTrajectory, f"{name}/joint_trajectory", 1)
        self._gripper = self.create_publisher(JointState, options.joint_states, 1)
        self._scalings = None
        if hasattr(control, "SpeedScalingFactor"):
            topic = f"{name}/speed_scaling_input"
            self._scalings = self.create_publisher(control.SpeedScalingFactor, topic, LATCHED)
        # Humble's rclpy does not say when a message was sent.
        on_trajectory = (
            (lambda sent: self._on_trajectory(sent, {"source_timestamp": self.now()}))
            if os.environ["ROS_DISTRO"] == "humble"
            else self._on_trajectory
        )
        for kind, topic, callback in [
            (control.JointTrajectoryControllerState, "controller_state", self._on_state),
            (JointTrajectory, "joint_trajectory", on_trajectory),
            (GoalStatusArray, "follow_joint_trajectory/_action/status", self._on_goals),
        ]:
            self.create_subscription(kind, f"{name}/{topic}", callback, 1000)
        self.create_timer(1 / 15, self._publish_fingers)

    def start(self):
        from controller_manager_msgs.srv import ConfigureController, LoadController

        file = Path(self._folder.name, "parameters.yaml")
        file.write_text(yaml.safe_dump(self._configuration(file)))
        self._description.publish(String(data=self._urdf()))
        arguments = ["--params-file", file, "-r", f"__ns:={self.get_namespace()}"]
        # Humble's manager looks for the description under its own name.
        arguments += ["-r", "~/robot_description:=robot_description"]
        with self._log.open("w") as log:
            self._manager = subprocess.Popen(
                [MANAGER, "--ros-args", *arguments], stdout=log, stderr=log
            )
        for name in (BROADCASTER, self.options.controller, REFLEX):
            self._call(LoadController, "load_controller", name=name)
            self._call(ConfigureController, "configure_controller", name=name)
        self.publishing = True
        self.activate()
        until(lambda: self._commands.get_subscription_count() > 1, "the controller's topic")

    def destroy_node(self):
        if self._manager is not None:
            self._manager.send_signal(signal.SIGTERM)
            try:
                self._manager.wait(PATIENCE)
            finally:
                self._manager.kill()
            print(self._log.read_text())
        self._folder.cleanup()
        super().destroy_node()

    def now(self):
        return self.get_clock().now().nanoseconds

    def reference(self, time):
        """That of the first cycle from that time on, which is waited for."""
        return self._cycle_at(time).reference

    def measured(self, time):
        return self._cycle_at(time).feedback

    @property
    def rejected(self):
        lines = self._log.read_text()[self._log_start :].splitlines()
        return [line for line in lines if "[ERROR]" in line and self.options.controller in line]

    @property
    def publishing(self):
        return BROADCASTER in self._active

    @publishing.setter
    def publishing(self, wanted):
        self._switch(BROADCASTER, wanted)

    def scale(self, scaling):
        if scaling == 1 and self._scaling == 1:
            return
        if self._scalings is None:
            pytest.skip("this controller has no speed scaling")
        self._scalings.publish(control.SpeedScalingFactor(factor=scaling))
        until(lambda: self._scaling == scaling, "the speed scaling")

    def halt(self):
        self._switch(REFLEX, True)

    def recover(self):
        """The mock follows positions again only when their controller is activated."""
        if REFLEX in self._active:
            self._switch(REFLEX, False)
            self.deactivate()
            self.activate()

    def activate(self):
        self._switch(self.options.controller, True)
        self._cycle_at(self.now())

    def deactivate(self):
        self._switch(self.options.controller, False)

    def follow(self, trajectory):
        self._own.append(trajectory)
        self._commands.publish(trajectory)

    def freeze(self):
        self._send(self.measured(self.now()).position.tolist(), seconds=10**8)

    def place(self, positions):
        def has_arrived():
            self._send(positions, seconds=0)
            return np.array_equal(self.measured(self.now() + 3 * PERIOD).position, positions)

        until(has_arrived, "the arm to be placed")
        self._cycle_at(self.now() + 3 * PERIOD)

    def forget(self):
        self._log_start = len(self._log.read_text())
        del self.cycles[:-1]
        self.received.clear()

    def was_starved(self):
        """Whether a brake that was sent in good time was not played in good time."""
        if any("ends in the past" not in reason for reason in self.rejected):
            return False
        for sent, brake in self.received:
            if brake is None or nanoseconds(brake.points[0].time_from_start) > 0:
                continue
            stamp = nanoseconds(brake.header.stamp)
            was_timely = stamp + nanoseconds(brake.points[-1].time_from_start) > sent + PERIOD
            soon = [cycle for cycle in self.cycles if sent < cycle.stamp <= sent + MAX_TRANSIT]
            if was_timely and not any(c.played <= c.stamp - stamp + PERIOD for c in soon):
                return True
        return False

    def _cycle_at(self, time):
        until(lambda: self.cycles and self.cycles[-1].stamp >= time, "the controller's state")
        return next(cycle for cycle in self.cycles if cycle.stamp >= time)

    def _send(self, positions, seconds):
        after = Duration(seconds=seconds).to_msg()
        point = JointTrajectoryPoint(positions=positions, time_from_start=after)
        self.follow(JointTrajectory(joint_names=list(self.options.joints), points=[point]))

    def _switch(self, controller, wanted):
        from controller_manager_msgs.srv import SwitchController

        if wanted != (controller in self._active):
            self._call(
                SwitchController,
                "switch_controller",
                strictness=SwitchController.Request.STRICT,
                timeout=Duration(seconds=PATIENCE).to_msg(),
                **{"activate_controllers" if wanted else "deactivate_controllers": [controller]},
            )
            self._active ^= {controller}

    def _call(self, kind, service, **fields):
        if service not in self._callers:
            self._callers[service] = self.create_client(kind, f"controller_manager/{service}")
        client = self._callers[service]
        assert client.wait_for_service(PATIENCE), self._log.read_text()
        assert result_of(client.call_async(kind.Request(**fields))).ok, self._log.read_text()

    def _configuration(self, file):
        name = self.options.controller
        types = {
            name: TRAJECTORY_CONTROLLER,
            REFLEX: TRAJECTORY_CONTROLLER,
            BROADCASTER: "joint_state_broadcaster/JointStateBroadcaster",
        }

        def commanding(interface):
            return {
                "joints": list(self.options.joints),
                "command_interfaces": [interface],
                "state_interfaces": ["position", "velocity"],
            }

        nodes = {
            "controller_manager": {
                "update_rate": 10**9 // PERIOD,
                "enforce_command_limits": False,
                **{key: {"type": kind, "params_file": str(file)} for key, kind in types.items()},
            },
            name: commanding("position") | {"allow_trajectory_replacement": False} | self._settings,
            REFLEX: commanding("velocity"),
        }
        return {f"/**/{node}": {"ros__parameters": values} for node, values in nodes.items()}

    def _urdf(self):
        joints = "".join(
            f"""<joint name="{joint}">
              <command_interface name="position"/><command_interface name="velocity"/>
              <state_interface name="position"><param name="initial_value">{angle}</param>
              </state_interface>
              <state_interface name="velocity"><param name="initial_value">0</param>
              </state_interface>
            </joint>"""
            for joint, angle in zip(self.options.joints, self.options.start, strict=True)
        )
        hardware = f"""<ros2_control name="mock" type="system">
          <hardware>
            <plugin>mock_components/GenericSystem</plugin>
            <param name="calculate_dynamics">true</param>
          </hardware>{joints}</ros2_control>"""
        urdf = (HERE.parents[1] / "urdf" / "panda.urdf").read_text()
        return urdf.replace("</robot>", f"{hardware}</robot>")

    def _on_state(self, message):
        reference, feedback = (
            State(np.array(point.positions), np.array(point.velocities))
            for point in (message.reference, message.feedback)
        )
        played = nanoseconds(message.reference.time_from_start)
        self.cycles.append(Cycle(nanoseconds(message.header.stamp), played, reference, feedback))
        self._scaling = getattr(message, "speed_scaling_factor", 1.0)

    def _on_trajectory(self, trajectory, info):
        if trajectory not in self._own:
            self.received.append((info["source_timestamp"], trajectory))

    def _on_goals(self, message):
        for goal in (status.goal_info for status in message.status_list):
            if bytes(goal.goal_id.uuid) not in self._goals:
                self._goals.add(bytes(goal.goal_id.uuid))
                self.received.append((nanoseconds(goal.stamp), None))

    def _publish_fingers(self):
        names = self.options.finger_joints
        if self.publishing:
            self._gripper.publish(JointState(name=names, position=[self.fingers] * len(names)))
