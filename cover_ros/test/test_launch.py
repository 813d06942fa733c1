"""launch/panda.launch.py: what it starts, and that its simulation runs."""

import signal
import subprocess
from contextlib import ExitStack

import pytest
import yaml
from launch_double import PROJECT, build_at_once, command, evaluate
from peers.cell import LENIENT
from peers.process import HERE, PATIENCE, until

EVERYTHING = ("robot_state_publisher", "rviz2")
SCENE = HERE / "cell.yaml"


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("COVER_CACHE", str(tmp_path / "cache"))


def test_by_default_it_builds_and_then_simulates_under_names_of_its_own():
    builds = []
    planner, simulation, model, rviz = evaluate(
        EVERYTHING, lambda cmd: builds.append(cmd) or build_at_once(cmd)
    )
    (settings,) = planner.parameters
    scene = str(PROJECT / "config" / "demo.yaml")
    assert [cmd[1:] for cmd in builds] == [
        ["build", scene, "-o", settings["roadmap"], "--if-changed", "--target", "0.98"]
    ]
    assert settings["controller"] == "sim_arm_controller"
    assert planner.remappings == [("joint_states", "sim_joint_states")]
    assert simulation.arguments[-2:] == ["cover_sim", settings["roadmap"]]
    assert "panda_joint7" in model.parameters[0]["robot_description"]
    assert dict(model.remappings)["/tf"] == dict(rviz.remappings)["/tf"] != "/tf"
    with open(rviz.arguments[-1]) as file:
        displays = yaml.safe_load(file)["Visualization Manager"]["Displays"]
    topic = displays[-1]["Topic"]
    assert (topic["Value"], topic["Durability Policy"]) == ("cover/markers", "Transient Local")


def test_on_hardware_nothing_is_simulated():
    arguments = {"controller": "arm", "joint_states": "/franka/joint_states", "namespace": "left"}
    planner, rviz = evaluate(EVERYTHING, scene=SCENE, speed=0.1, **arguments)
    assert planner.parameters[0]["controller"] == "arm"
    assert planner.parameters[0]["speed"] == 0.1
    assert planner.remappings == [("joint_states", "/franka/joint_states")]
    assert (planner.namespace, rviz.namespace, rviz.remappings) == ("left", "left", [])


def test_missing_packages_are_named_and_skipped():
    assert [action.msg.split()[0] for action in evaluate()[2:]] == list(EVERYTHING)
    assert [node.package for node in evaluate(EVERYTHING, rviz=False)[2:]] == [EVERYTHING[0]]


def test_each_scene_has_its_own_cached_roadmap():
    files = [evaluate(scene=scene)[0].parameters[0]["roadmap"] for scene in (SCENE, "", SCENE)]
    assert files[0] == files[2] != files[1]


def test_a_failed_build_starts_nothing():
    with pytest.raises(RuntimeError, match="could not be built"):
        evaluate(run=lambda _: 2)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"scene": "missing.yaml"}, "missing.yaml is not a file"),
        ({"scene": SCENE, "roadmap": SCENE}, "not both"),
        ({"controller": "arm"}, "your own cell"),
        ({"controller": "arm", "scene": SCENE, "cycle": True}, "only when asked"),
        ({"driver": "fer_ros2"}, "your own cell"),
        ({"driver": "../demo", "scene": SCENE}, "one of fer_ros2, franka_ros2, multipanda_ros2"),
        ({"rviz": "nope"}, "true or false"),
    ],
)
def test_bad_arguments_are_refused(arguments, complaint):
    with pytest.raises(ValueError, match=complaint):
        evaluate(**arguments)


def test_no_parameter_file_points_the_simulation_at_a_controller(tmp_path):
    file = tmp_path / "parameters.yaml"
    file.write_text("/**: {ros__parameters: {controller: panda_arm_controller}}")
    with pytest.raises(ValueError, match="real arm"):
        evaluate(params_file=file)


def test_its_simulation_cycles_and_shuts_down_cleanly(roadmap, tmp_path):
    file = tmp_path / "lenient.yaml"
    # This cell has no `controller`, so an arm with mass cannot follow its paths at full speed.
    file.write_text(yaml.dump({"/**": {"ros__parameters": {**LENIENT, "speed": 0.5}}}))
    actions = evaluate(roadmap=roadmap, namespace="launched", cycle=True, params_file=file)
    log = tmp_path / "log"
    with ExitStack() as stack:
        output = stack.enter_context(log.open("w"))
        processes = []
        for node in (action for action in actions if action.kind == "node"):
            # As under a launch that a script put in the background.
            deaf = ["env", "--ignore-signal=INT", *command(node, tmp_path)]
            processes.append(subprocess.Popen(deaf, stdout=output))
            stack.callback(processes[-1].kill)
        until(lambda: "Round 2" in log.read_text(), "a whole round")
        for process in processes:
            process.send_signal(signal.SIGINT)
        assert [process.wait(PATIENCE) for process in processes] == [0, 0]
    assert "left to right" in log.read_text()
