"""Each driver's launch configuration, and the doctor, in a cell with that driver's names."""

import os
import subprocess
import sys

import pytest
import yaml
from cover_msgs.action import Move
from cover_msgs.srv import Plan
from geometry_msgs.msg import TransformStamped
from launch_double import PROJECT, command, evaluate
from peers.messages import ASIDE, LEFT
from peers.process import COVER, HERE, NodeProcess
from rclpy.qos import DurabilityPolicy, QoSProfile
from sensor_msgs.msg import JointState
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage

from cover_sim.gripper import SimulatedGripper

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
STOCK = {"p": [600, 600, 600, 600, 250, 150, 50], "d": [30, 30, 30, 30, 10, 10, 5]}

#: The robot, controller, joint states and gripper, as each driver's own launch files have them.
DRIVERS = {
    "multipanda_ros2": ("panda", "panda_arm_controller", "franka/joint_states", "panda_gripper"),
    "fer_ros2": ("fer", "effort_trajectory_controller", "fer/joint_states", "fer_gripper"),
    "franka_ros2": ("fr3", "fr3_arm_controller", "franka/joint_states", "franka_gripper"),
}

CALLER = """
import rclpy
from cover_msgs.srv import Plan
rclpy.init()
node = rclpy.create_node("caller")
client = node.create_client(Plan, "/cover/plan")
assert client.wait_for_service(60)
answer = client.call_async(Plan.Request())
rclpy.spin_until_future_complete(node, answer, timeout_sec=30)
assert answer.done()
"""


def roadmap_for(robot, folder, **changes):
    scene = yaml.safe_load((HERE / "cell.yaml").read_text().replace("panda", robot))
    scene["movable"]["ball"]["region"] = dict(zip("xyz", ASIDE, strict=True))
    del scene["movable"]["plank"]
    (folder / "cell.yaml").write_text(yaml.dump(scene | changes, sort_keys=False))
    file = folder / "cell.cover"
    verify = [COVER, "verify", folder / "cell.yaml", HERE / "cell-paths.json", "-o", file]
    subprocess.run(verify, check=True, stdout=subprocess.DEVNULL)
    return file


def doctor(cell, roadmap, *arguments):
    """Its exit status, and its report on one line."""
    words = ["--ros-args", "-r", f"__ns:={cell.node.get_namespace()}", "-p", f"roadmap:={roadmap}"]
    # A busy machine must not look like a fault.
    words += ["-p", "max_pose_age:=30.0", "-p", "brake_timeout:=1.0", *arguments]
    run = subprocess.run([COVER, "doctor", *words], stdout=subprocess.PIPE, text=True)
    print(run.stdout)
    return run.returncode, " ".join(run.stdout.split())


def describe(cell, urdf):
    cell.publisher(String, "robot_description", LATCHED).publish(String(data=urdf))


def effort_settings(joints):
    gains = {
        f"gains.{joint}.{term}": float(values[j])
        for term, values in STOCK.items()
        for j, joint in enumerate(joints)
    }
    return {"command_interfaces": ["effort"], **gains}


@pytest.mark.parametrize("driver", DRIVERS)
def test_the_launch_file_drives_an_arm_that_the_doctor_finds_well(
    new_cell, tmp_path, monkeypatch, driver
):
    robot, controller, joint_states, gripper = DRIVERS[driver]
    roadmap = roadmap_for(robot, tmp_path, controller={})
    with monkeypatch.context() as patch:
        patch.setenv("ROS_DISTRO", "kilted")
        with pytest.raises(ValueError, match="the driver's distribution"):
            evaluate(["rviz2"], driver=driver, roadmap=roadmap)
        patch.setenv("ROS_DISTRO", "jazzy" if driver == "fer_ros2" else "humble")
        planner, rviz = evaluate(["rviz2"], driver=driver, roadmap=roadmap)
    assert rviz.arguments[:2] == ["-f", f"{robot}_link0"]
    _, _, model = evaluate(["robot_state_publisher"], roadmap=roadmap, rviz=False)
    urdf = model.parameters[0]["robot_description"]

    joints = tuple(f"{robot}_joint{i}" for i in range(1, 8))
    arm = {"controller": controller, "joint_states": joint_states, "joints": joints, "rate": 100}
    launched = command(planner, tmp_path)[5:]
    with new_cell(roadmap=roadmap, arm=arm | {"finger_joints": ()}, arguments=launched) as cell:
        SimulatedGripper(cell.arm, lambda: None, lambda _: None, gripper, "franka")
        fingers = JointState(name=[f"{robot}_finger_joint{i}" for i in (1, 2)], position=[0.04] * 2)
        cell.stream(f"{gripper}/joint_states", lambda: fingers)
        cell.arm.settings.update(effort_settings(joints))
        describe(cell, urdf)
        cell.show(ball=ASIDE)

        file = PROJECT / "config/drivers" / f"{driver}.yaml"
        status, report = doctor(cell, roadmap, "--params-file", file)
        assert status == 0
        for subject in ("controller", "joint names", "gains", "joint states", "rates", "clocks"):
            assert f"ok {subject} " in report
        assert "ok limits" in report and "ok perception ball" in report
        assert f"ok gripper {gripper} offers grasp" in report
        assert not cell.arm.received

        # The node hears this gripper's fingers, which are too wide for the second task.
        assert cell.move().result.success
        assert cell.arm.measured(cell.arm.now()).position == pytest.approx(LEFT)
        assert "finger_joint" in cell.move(task="carry").result.message


@pytest.mark.parametrize("has_action", [True, False])
def test_a_controller_that_rejects_efforts_gets_no_motion_and_the_user_a_remedy(
    new_cell, tmp_path, has_action
):
    roadmap = roadmap_for("panda", tmp_path, controller={"feedforward": True})
    # On the topic, only the lapse of these shows that nothing began.
    brief = {"max_lag": 2.0, "brake_timeout": 2.0}
    with new_cell(roadmap=roadmap, arm={"action": has_action}, **brief) as cell:
        cell.show(ball=ASIDE)
        cell.wait_for_arm()
        cell.plan_until(Plan.Response.NOT_AT_START, task="carry", execute=True)
        before = cell.arm.measured(cell.arm.now()).position
        result = cell.move().result
        assert result.status == Move.Result.CONTROLLER_FAILED
        assert "effort" in result.message and "feedforward" in result.message
        assert cell.arm.measured(cell.arm.now()).position == pytest.approx(before)


def test_the_doctor_says_what_to_do_about_each_fault(new_cell, tmp_path):
    roadmap = roadmap_for("panda", tmp_path, controller={})
    with new_cell(roadmap=roadmap, arm={"rate": 15}) as cell:
        cell.arm.settings.update(effort_settings(cell.arm.options.joints))
        cell.arm.settings["gains.panda_joint3.p"] = 300.0
        cell.arm.settings["interpolation_method"] = "none"
        cell.arm.settings["allow_trajectory_replacement"] = True
        cell.arm.settings["interpolate_from_desired_state"] = True
        describe(cell, (PROJECT / "urdf/panda.urdf").read_text().replace("3.7525", "3.5"))
        link = TransformStamped(child_frame_id="panda_hand_tcp")
        link.header.frame_id = "panda_link0"
        cell.publisher(TFMessage, "/tf_static", LATCHED).publish(TFMessage(transforms=[link]))
        cell.show(ball=(0.0, 0.0, 2.0))
        status, report = doctor(cell, roadmap)
        assert status == 1
        for finding in [
            "Set interpolation_method: splines",
            "Set allow_trajectory_replacement: false",
            "Set interpolate_from_desired_state: false",
            "PROBLEM gains those of panda_joint3",
            "stiffness: [600.0, 600.0, 300.0,",
            "PROBLEM limits the roadmap gives panda_joint6",
            "a relay repeats old values",
            "PROBLEM frames TF has panda_hand_tcp",
            "widen the region",
            "note gripper panda_gripper offers no action",
        ]:
            assert finding in report

        def late():
            state = JointState(name=cell.arm.options.joints, position=LEFT)
            state.header.stamp.sec = cell.now().sec - 5
            return state

        cell.silence()
        cell.stream("late", late)
        status, report = doctor(cell, roadmap, "-p", "controller:=arm", "-p", "joint_states:=late")
        assert "Set the parameter controller to one of" in report
        assert f"{cell.node.get_namespace()}/panda_arm_controller" in report
        assert "PROBLEM clocks" in report and "chrony" in report
        assert "PROBLEM perception no pose of ball" in report

        (tmp_path / "fer").mkdir()
        status, report = doctor(cell, roadmap_for("fer", tmp_path / "fer"))
        assert "PROBLEM joint names the controller drives [panda_joint1" in report
        assert not cell.arm.received


@pytest.mark.every_distro
def test_a_controller_that_splices_is_sent_no_brake(new_cell):
    with new_cell() as cell:
        cell.reset()
        cell.set(speed=0.15)
        cell.arm.settings["allow_trajectory_replacement"] = True
        cell.process.wait_for_log("the controller splices")
        motion = cell.move()
        motion.wait_until_past(0.1)
        motion.cancel()
        assert motion.result.status == Move.Result.CANCELED
        assert "frozen, because the controller splices" in motion.result.message
        assert all(len(sent.points) == 1 for _, sent in list(cell.arm.received)[1:])


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can run a client as another user")
def test_another_user_can_call_the_node_because_it_shares_no_memory(roadmap):
    # This is ROS's default range. With LOCALHOST, rmw chooses the transports itself.
    host = os.environ | {"ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET"}
    node = NodeProcess("--ros-args", "-p", f"roadmap:={roadmap}", env=host)
    try:
        node.wait_for_log("ready")
        # It may read this installation wherever that is, but not write to root's shared memory.
        nobody = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]
        nobody += ["--inh-caps=+dac_read_search", "--ambient-caps=+dac_read_search"]
        client = [*nobody, sys.executable, "-B", "-c", CALLER]
        subprocess.run(client, check=True, env=host | {"ROS_LOG_DIR": "/dev/shm/log"})
    finally:
        node.interrupt()
