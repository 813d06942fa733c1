"""The node behaves as one written with rclcpp would."""

import shutil
import subprocess

import pytest
import yaml
from builtin_interfaces.msg import Time
from cover_msgs.action import Move
from peers.messages import ASIDE, LEFT, MIDWAY, arrangement
from peers.motions import stopping_angle
from peers.process import COVER, HERE, NodeProcess, until
from rcl_interfaces import srv
from rcl_interfaces.msg import Log, ParameterEvent, ParameterType
from rclpy.action import get_action_server_names_and_types_by_node
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from rosgraph_msgs.msg import Clock

Status = Move.Result


def value_of(cell, name):
    return cell.call(srv.GetParameters, "get_parameters", names=[name]).values[0]


@pytest.mark.every_distro
def test_all_six_parameter_services_answer(cell):
    names = cell.call(srv.ListParameters, "list_parameters").result.names
    described = cell.call(srv.DescribeParameters, "describe_parameters", names=names).descriptors
    assert all(descriptor.description for descriptor in described)
    assert described[names.index("speed")].floating_point_range[0].to_value == 1
    assert described[names.index("controller")].read_only
    types = cell.call(srv.GetParameterTypes, "get_parameter_types", names=["speed", "none"]).types
    assert list(types) == [ParameterType.PARAMETER_DOUBLE, ParameterType.PARAMETER_NOT_SET]

    changes = [("speed", 0.5), ("speed", 0.0), ("speed", "fast"), ("controller", "x"), ("sped", 1)]
    parameters = [Parameter(name, value=value).to_parameter_msg() for name, value in changes]
    results = cell.call(srv.SetParameters, "set_parameters", parameters=parameters).results
    assert [result.successful for result in results] == [True, False, False, False, False]
    assert all(
        name in result.reason for (name, _), result in zip(changes[1:], results[1:], strict=True)
    )
    assert not cell.try_to_set(speed=0.7, max_pose_age=-1.0).successful
    assert value_of(cell, "speed").double_value == 0.5


def test_the_manual_lists_every_parameter(cell):
    manual = (HERE.parents[1] / "docs/ros.md").read_text()
    names = cell.call(srv.ListParameters, "list_parameters").result.names
    assert [name for name in names if f"| `{name}` |" not in manual] == []


def test_a_change_is_announced(cell):
    events = cell.listen(ParameterEvent, "/parameter_events")

    def announced():
        cell.set(speed=0.4)
        return [e.changed_parameters for e in list(events) if e.node == cell.name]

    assert until(announced)[-1][0].value.double_value == 0.4


@pytest.mark.every_distro
def test_the_log_goes_to_rosout(cell):
    latched = QoSProfile(depth=1000, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    lines = cell.listen(Log, "/rosout", latched)
    cell.plan(task="100%s", execute=True)
    line = until(lambda: [line for line in list(lines) if "100%s" in line.msg])[0]
    assert (line.name, line.level) == (cell.name[1:].replace("/", "."), 30)


@pytest.mark.every_distro
def test_the_graph_shows_the_action(cell):
    namespace = cell.node.get_namespace()
    actions = get_action_server_names_and_types_by_node(cell.node, "cover", namespace)
    assert dict(actions) == {
        f"{cell.name}/move": ["cover_msgs/action/Move"],
        f"{cell.name}/pick_place": ["cover_msgs/action/PickPlace"],
        f"{cell.name}/run_job": ["cover_msgs/action/RunJob"],
    }


@pytest.mark.every_distro
def test_types_are_described(cell):
    services = pytest.importorskip("type_description_interfaces.srv", reason="new since Humble")
    [reader] = cell.node.get_subscriptions_info_by_topic(f"{cell.name}/obstacles")
    described = cell.call(
        services.GetTypeDescription,
        "get_type_description",
        type_name=reader.topic_type,
        type_hash=str(reader.topic_type_hash),
    )
    assert described.successful, described.failure_reason


@pytest.mark.every_distro
def test_diagnostics_give_coverage_ages_refusals_lookup_times_and_deviation(cell):
    cell.arm.steady_error = 0.002
    assert cell.move().result.success
    cell.plan(arrangement=arrangement(ball=MIDWAY, plank=None))
    until(lambda: int(cell.diagnostics()["uncovered"]) > 0)
    values = cell.diagnostics()
    assert 0 < float(values["sweep coverage lower"]) < 1
    assert float(values["ball age (s)"]) >= 0
    assert int(values["refusals"]) >= int(values["uncovered"])
    assert int(values["lookup max (ns)"]) > 0
    assert 0 < float(values["greatest deviation (m)"]) < 0.02


def test_the_roadmap_is_swapped_unless_the_file_is_bad_or_the_arm_moves(cell, roadmap, tmp_path):
    file, scene = tmp_path / "cell.cover", tmp_path / "renamed.yaml"
    shutil.copy(roadmap, file)
    cell.set(roadmap=str(file))
    file.write_bytes(roadmap.read_bytes()[:-9])
    assert str(file) in cell.try_to_set(roadmap=str(file)).reason
    assert not cell.try_to_set(roadmap=str(tmp_path / "none.cover")).successful
    assert value_of(cell, "roadmap").string_value == str(file)

    renamed = yaml.safe_load((HERE / "cell.yaml").read_text().replace("left", "port"))
    del renamed["movable"]["plank"]
    renamed["movable"]["ball"]["region"] = dict(zip("xyz", ASIDE, strict=True))
    scene.write_text(yaml.dump(renamed, sort_keys=False))
    subprocess.run([COVER, "verify", scene, HERE / "cell-paths.json", "-o", file], check=True)
    cell.set(speed=0.05)
    motion = cell.move()
    motion.wait_until_past(0)
    assert "moving" in cell.try_to_set(roadmap=str(file)).reason
    motion.cancel()
    assert motion.result.goal == cell.plan().goal == "left"
    cell.set(roadmap=str(file))
    assert cell.plan().goal == "port"
    cell.set(roadmap=str(roadmap))


@pytest.mark.every_distro
def test_remapping_and_parameter_files_and_execution_turned_off(new_cell, tmp_path):
    file = tmp_path / "parameters.yaml"
    file.write_text(
        "/**: {ros__parameters: {goal_tolerance: 0.02}}\n"
        "/*/planner: {ros__parameters: {finger_tolerance: 0.003, obstacle_frames: [plank=tag]}}\n"
        "/other: {ros__parameters: {goal_tolerance: 0.3}}\n"
    )
    arguments = ["--ros-args", "-r", "__node:=planner", "-r", "~/obstacles:=seen"]
    arguments += ["--params-file", file, "--ros-args"]
    with new_cell(name="planner", arguments=arguments, allow_execution=False) as cell:
        assert value_of(cell, "goal_tolerance").double_value == 0.02
        assert value_of(cell, "finger_tolerance").double_value == 0.003
        assert value_of(cell, "obstacle_frames").string_array_value == ["plank=tag"]
        cell.set(obstacle_frames=[""])
        cell.stream("seen", lambda: arrangement(ball=ASIDE, plank=None))
        cell.plan_until(Status.SOLVED)
        assert cell.plan(execute=True).status == Status.EXECUTION_DISABLED
        assert cell.move().result.status == Status.EXECUTION_DISABLED
        assert "read-only" in cell.try_to_set(allow_execution=True).reason
        assert not cell.arm.received


def test_simulated_time_may_be_late_paused_or_reset(new_cell):
    def tick(seconds):
        cell.stream("/clock", lambda: Clock(clock=Time(sec=seconds)))

    with new_cell(arm=None, use_sim_time=True, max_pose_age=0.001) as cell:
        poses = arrangement(stamp=Time(sec=250), ball=ASIDE, plank=None)
        assert "/clock" in cell.plan(arrangement=poses).message
        tick(250)
        cell.stream("cover/obstacles", lambda: poses)
        cell.plan_until(Status.SOLVED)
        cell.silence()
        assert all(cell.plan().success for _ in range(20))
        tick(260)
        cell.plan_until(Status.STALE, "10.000 s old")
        tick(250)
        cell.plan_until(Status.STALE, "no pose of ball")


@pytest.mark.every_distro
def test_sigint_brakes_the_arm_and_exits_with_zero(new_cell):
    with new_cell() as cell:
        cell.reset()
        cell.set(speed=0.15)
        motion = cell.move()
        motion.wait_until_past(0.1)
        assert cell.process.interrupt() == 0
        assert stopping_angle(cell.arm) < LEFT[0]
        assert "shutting down" in motion.result.message


def test_a_node_that_cannot_start_says_why(roadmap):
    given = ["--ros-args", "-p", f"roadmap:={roadmap}"]
    cases = [
        (NodeProcess(), "roadmap is not set"),
        (NodeProcess(*given, "-p", "speed:=2.0"), "speed is 2.0"),
        (NodeProcess(*given, "--no-such-flag"), "--no-such-flag"),
    ]
    for process, text in cases:
        assert process.wait() == 2
        assert text in process.log
        assert "\tat " not in process.log
