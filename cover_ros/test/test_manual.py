"""Does what the tutorial and the README say, with the files and commands read from the pages.

The tests' ROS 2 has no `ros2` command. So the tutorial's `ros2 launch` is given to the double of
the launch API, and its `ros2 topic echo`, which reads the user's own arm, is not run.
"""

import re
import signal
import subprocess
from contextlib import ExitStack, contextmanager

import pytest
import rclpy
from launch_double import PROJECT, evaluate
from peers.process import COVER, PATIENCE, until

TUTORIAL = (PROJECT / "docs/tutorial.md").read_text()
SERVERS = ("./cover node", "./cover exec python3 -m cover_sim")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "cover").symlink_to(COVER)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def terminals():
    with ExitStack() as stack:
        yield stack


def blocks(page):
    """The text before each fenced block, its language and its content."""
    return re.findall(r"(.*?)```(\w+)\n(.*?)```", page, re.DOTALL)


def save(folder, prose, content):
    (folder / re.findall(r"`(\w+\.(?:yaml|py))`", prose)[-1]).write_text(content)


def run(command):
    done = subprocess.run(["bash", "-c", command], capture_output=True, text=True, timeout=600)
    is_refusal = done.stdout.startswith("goals_blocked")
    assert done.returncode == (1 if is_refusal else 0), f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


@contextmanager
def terminal(command):
    """Leaves a command running, and ends it with Ctrl-C."""
    process = subprocess.Popen(
        ["bash", "-c", f"exec {command}"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        yield
        assert process.poll() is None, f"{command} ended by itself"
    finally:
        process.send_signal(signal.SIGINT)
        try:
            process.wait(PATIENCE)
        finally:
            process.kill()


def wait_for_the_arm(ros):
    node = rclpy.create_node("reader", context=ros)
    try:
        until(lambda: node.count_publishers("/sim_joint_states"), "the simulated arm")
    finally:
        node.destroy_node()


def without_figures(output):
    return [re.sub(r"\d[\d.]*", "#", line).rstrip() for line in output.splitlines()]


def test_the_tutorial_prints_what_it_shows(folder, ros, terminals):
    output, compared = "", 0
    for prose, language, content in blocks(TUTORIAL):
        if language in ("yaml", "python"):
            save(folder, prose, content)
        elif language == "text":
            assert set(without_figures(content)) <= set(without_figures(output)), output
            compared += 1
        elif content.startswith(SERVERS) and "--rounds" not in content:
            if content.startswith("./cover node"):
                terminals.close()
            terminals.enter_context(terminal(content))
            if "cover_sim" in content:
                wait_for_the_arm(ros)
        else:
            assert language == "sh"
            output = "".join(map(run, content.splitlines()))
            if "reach.py" in content:
                assert_a_mug_outside_its_region_is_refused(folder)
    assert compared >= 4
    assert "crate" in (folder / "bench.html").read_text()


def assert_a_mug_outside_its_region_is_refused(folder):
    program = folder / "reach.py"
    program.write_text(program.read_text().replace("= 0.4, ", "= 0.9, "))
    assert re.match(r"False .*mug.*region", run("./cover exec python3 reach.py"))


def test_the_tutorials_launch_command_starts_the_node_and_the_arm(folder):
    echo, launch = re.findall(r"`(ros2 [^`]+)`", TUTORIAL)
    assert echo == "ros2 topic echo /joint_states"
    assert launch.startswith("ros2 launch cover_ros panda.launch.py ")
    prose, _, scene = blocks(TUTORIAL)[0]
    save(folder, prose, scene)

    arguments = dict(word.split(":=") for word in launch.split()[4:])
    planner, simulation, *_ = evaluate(("robot_state_publisher", "rviz2"), **arguments)

    assert planner.parameters[0]["controller"] == "sim_arm_controller"
    assert "--no-obstacles" in simulation.arguments


def test_the_readmes_scene_is_solved(folder):
    section = (PROJECT / "README.md").read_text().split("\n## Use it\n")[1]
    (prose, _, scene), (_, _, commands), *_ = blocks(section)
    save(folder, prose, scene)

    assert "\nsolved: " in "".join(map(run, commands.splitlines()))
