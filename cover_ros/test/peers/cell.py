"""A node in a namespace of its own, with an arm, a detector and a client around it."""

import os
import threading
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from control_msgs.action import FollowJointTrajectory
from cover_msgs.action import Move
from cover_msgs.srv import Plan
from diagnostic_msgs.msg import DiagnosticArray
from rcl_interfaces.srv import SetParametersAtomically
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.qos import qos_profile_sensor_data

from cover_sim.arm import ArmOptions, SimulatedArm
from cover_sim.controller import nanoseconds, refusal
from peers.messages import ASIDE, RIGHT, arrangement
from peers.motions import is_brake, is_hold
from peers.process import PATIENCE, NodeProcess, result_of, until
from peers.real_arm import RealArm
from peers.stalls import Stalls

ARM = ArmOptions(controller="panda_arm_controller", joint_states="joint_states", start=tuple(RIGHT))

#: Nanoseconds: the age of the state that a brake begins with, and its time for delivery.
MAX_BRAKE_AGE = 50_000_000

# A busy machine must not look like a fault. Tests of these limits lower them.
LENIENT = {
    "speed": 1.0,
    "max_pose_age": 30.0,
    "max_joint_state_age": 30.0,
    "max_lag": 30.0,
    "brake_timeout": 30.0,
    "goal_timeout": 30.0,
    "allow_execution": True,
}


class PatientArm(SimulatedArm):
    """Judges a trajectory as if it had come at its stamp, however long this process was starved."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        #: Says which trajectories it accepts and then does not play.
        self.ignores = lambda _: False

    def accepts(self, trajectory):
        reason = refusal(trajectory, self.options.joints, nanoseconds(trajectory.header.stamp))
        if reason:
            self.rejected.append(reason)
        return reason is None and self.active

    def follow(self, trajectory):
        if not self.ignores(trajectory):
            super().follow(trajectory)

    def forget(self):
        self.received.clear()
        self.rejected.clear()

    def late_brakes(self):
        """The stamp and the arrival of each that came too late to be entered without a step."""
        spans = [
            (nanoseconds(trajectory.header.stamp), time)
            for time, trajectory in list(self.received)
            if is_brake(trajectory) and not is_hold(trajectory)
        ]
        return [(stamp, time) for stamp, time in spans if time - stamp > MAX_BRAKE_AGE]


class Motion:
    """One goal of the Move action."""

    def __init__(self, cell, client, goal):
        self.feedback = []
        self._ask = cell.ask

        def on_feedback(update):
            self.feedback.append(update.feedback)

        self.handle = result_of(self._ask(client.send_goal_async, goal, on_feedback))
        self._outcome = self._ask(self.handle.get_result_async)

    def wait_for(self, progress):
        """Until the motion is past that, or over."""
        until(lambda: self._outcome.done() or any(f.progress > progress for f in self.feedback))

    def wait_until_past(self, progress):
        self.wait_for(progress)
        assert not self._outcome.done(), self.result

    def cancel(self):
        return result_of(self._ask(self.handle.cancel_goal_async))

    @property
    def status(self):
        return result_of(self._outcome).status

    @property
    def result(self):
        return result_of(self._outcome).result


class Cell:
    """`arm` changes the arm's options; None leaves the arm out.

    With `is_real` it has the real controller, whose parameters are `controller_settings`.
    """

    def __init__(
        self,
        context,
        namespace,
        roadmap,
        arm=(),
        arguments=(),
        name="cover",
        is_real=False,
        controller_settings=(),
        **values,
    ):
        self.name = f"{namespace}/{name}"
        self.is_real = is_real
        options = replace(ARM, **{"rate": 50, **dict(arm or ())})
        settings = {"roadmap": roadmap, **LENIENT, **values}
        flags = [word for key, value in settings.items() for word in ("-p", f"{key}:={value}")]
        # The real controller always offers both, so the node is made to look elsewhere.
        offers = {"follow_joint_trajectory": options.action, "controller_state": options.state}
        for offer, is_wanted in offers.items():
            if is_real and not is_wanted:
                flags += ["-r", f"{options.controller}/{offer}:=no_{offer}"]
        self._arguments = ("--ros-args", "-r", f"__ns:={namespace}", *flags, *arguments)
        self.process = NodeProcess(*self._arguments)
        self.node = Node(
            "peer", namespace=namespace, context=context, start_parameter_services=False
        )
        self.arm = None
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self.node)
        if arm is not None:
            self.arm = (
                RealArm(options, namespace, context, controller_settings)
                if is_real
                else PatientArm(options, namespace, context)
            )
            self._executor.add_node(self.arm)
        self._clients = {}
        self._publishers = {}
        self._streams = {}
        self._reports = self.listen(DiagnosticArray, "/diagnostics")
        self._has_found_arm = False
        self._controller = None
        self._move = ActionClient(self.node, Move, f"{self.name}/move")
        self.node.create_timer(0.04, self._publish_streams)
        self._running = True
        self._thread = threading.Thread(target=self._spin, daemon=True)
        self.stalls = Stalls()

    def __enter__(self):
        self._thread.start()
        try:
            if isinstance(self.arm, RealArm):
                self.arm.start()
            self.process.wait_for_log(f"[{self.name[1:].replace('/', '.')}]: ready")
            self.stalls.watch(self.process.thread("cover-watch"), self._thread.native_id)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stalls.close()
        status = self.process.interrupt()
        self._running = False
        self._thread.join()
        for client in filter(None, (self._move, self._controller)):
            client.destroy()
        for node in self._executor.get_nodes():
            node.destroy_node()
        self._executor.shutdown()
        assert status == 0
        assert "[ERROR]" not in self.process.log

    def was_starved(self):
        """Whether brakes were late, and each would have been in time but for the machine."""
        if isinstance(self.arm, RealArm):
            return self.arm.was_starved()
        late = self.arm.late_brakes() if self.arm and not self.arm.rejected else []
        return bool(late) and all(
            time - stamp - self.stalls.between(stamp, time) <= MAX_BRAKE_AGE for stamp, time in late
        )

    @property
    def home(self):
        """The folder of the node's own files."""
        return Path(os.environ["ROS_HOME"], "cover", self.name[1:].replace("/", "."))

    @contextmanager
    def killed(self):
        """The node is dead within the block, and a new one has found the arm after it."""
        self.process.process.kill()
        self.process.wait()
        yield
        self.process = NodeProcess(*self._arguments)
        self.process.wait_for_log("ready")
        self._has_found_arm = False
        self.wait_for_arm()

    def _spin(self):
        while self._running:
            self._executor.spin_once(timeout_sec=0.05)

    def _publish_streams(self):
        for publisher, make in list(self._streams.values()):
            publisher.publish(make())

    def now(self):
        return self.node.get_clock().now().to_msg()

    def publisher(self, kind, topic, qos=qos_profile_sensor_data):
        """Best-effort unless told otherwise, as sensors are."""
        if topic not in self._publishers:
            self._publishers[topic] = self.node.create_publisher(kind, topic, qos)
        return self._publishers[topic]

    def stream(self, topic, make):
        """Publishes what `make` returns again and again, in place of any earlier stream there."""
        self._streams[topic] = (self.publisher(type(make()), topic), make)

    def silence(self):
        self._streams.clear()

    def show(self, frame="", **poses):
        self.stream(f"{self.name}/obstacles", lambda: arrangement(frame, self.now(), **poses))

    def listen(self, kind, topic, qos=10):
        heard = []
        self.node.create_subscription(kind, topic, heard.append, qos)
        return heard

    def ask(self, request, *arguments):
        """Makes an action's request on the spinning thread; rclpy drops an answer that is early."""
        return result_of(self._executor.create_task(request, *arguments))

    def send_to_controller(self, trajectory):
        """Sends a goal as another node would, and returns its handle."""
        if self._controller is None:
            name = f"{ARM.controller}/follow_joint_trajectory"
            self._controller = ActionClient(self.node, FollowJointTrajectory, name)
        assert self._controller.wait_for_server(PATIENCE)
        goal = FollowJointTrajectory.Goal(trajectory=trajectory)
        return result_of(self.ask(self._controller.send_goal_async, goal))

    def call_async(self, kind, service, **fields):
        if service not in self._clients:
            self._clients[service] = self.node.create_client(kind, f"{self.name}/{service}")
            assert self._clients[service].wait_for_service(PATIENCE)
        return self._clients[service].call_async(kind.Request(**fields))

    def call(self, kind, service, **fields):
        return result_of(self.call_async(kind, service, **fields))

    def plan(self, **fields):
        return self.call(Plan, "plan", **fields)

    def plan_until(self, status, text="", **fields):
        """Asks until what was published has been heard, and the answer is the expected one."""
        answers = []

        def expected():
            answers[:] = [self.plan(**fields)]
            return answers[0].status == status and text in answers[0].message

        try:
            until(expected)
        except AssertionError:
            raise AssertionError(f"the answer stayed {answers}") from None
        return answers[0]

    def move(self, **fields):
        assert self._move.wait_for_server(PATIENCE)
        return Motion(self, self._move, Move.Goal(**fields))

    def try_to_set(self, **values):
        parameters = [Parameter(k, value=v).to_parameter_msg() for k, v in values.items()]
        return self.call(
            SetParametersAtomically, "set_parameters_atomically", parameters=parameters
        ).result

    def set(self, **values):
        result = self.try_to_set(**values)
        assert result.successful, result.reason

    def place(self, positions, at_start):
        """Puts the arm somewhere, and waits until the node knows whether that is the start."""
        self.arm.place(positions)
        # Only an arm at the start is answered by lookup.
        until(lambda: self.plan(scratch_timeout=1e-9).fixed_time == at_start, "the joint states")

    def diagnostics(self):
        """The values of the next report."""
        self._reports.clear()
        prefix = self.name[1:] + ":"
        ours = until(
            lambda: [s for r in list(self._reports) for s in r.status if s.name.startswith(prefix)]
        )
        return {pair.key: pair.value for status in ours for pair in status.values}

    def wait_for_arm(self):
        wanted = {"controller": "action" if self.arm.options.action else "topic"}
        if self.arm.options.state:
            wanted["controller state"] = "fresh"
        if not self._has_found_arm:
            until(lambda: wanted.items() <= self.diagnostics().items(), "the controller")
            self._has_found_arm = True

    def reset(self):
        """Frees the path, puts the arm at the start, and waits until the node would move it."""
        self.silence()
        self.set(**LENIENT, obstacle_frames=[""], goal_tolerance=0.01)
        self.arm.publishing, self.arm.fingers = True, 0.04
        self.arm.steady_error = self.arm.options.steady_error
        self.arm.ignores = lambda _: False
        self.arm.activate()
        self.arm.recover()
        self.arm.scale(1.0)
        self.show(ball=ASIDE, plank=None)
        self.wait_for_arm()
        # A request with an unknown task is refused as BUSY for as long as a motion runs.
        self.plan_until(Plan.Response.INVALID, "unknown task", task="?", execute=True)
        self.place(RIGHT, at_start=True)
        self.plan_until(Plan.Response.NOT_AT_START, task="carry", execute=True)
        self.arm.forget()
