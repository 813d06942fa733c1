"""The `cover` script and its set-up."""

import json
import os
import shutil
import signal
import subprocess

import pytest
from peers.process import COVER, PATIENCE, until

SCRIPTS = COVER.parent / "scripts"


def run(*command, cwd=None, **environment):
    return subprocess.run(
        command, cwd=cwd, env={**os.environ, **environment}, capture_output=True, text=True
    )


def set_up(folder, steps):
    """A first-time set-up of the folder, which runs the steps with it as $1."""
    script = f'set -eu; source "$1/common.sh"; fill() {{ {steps}; }}; cached "$2" filling fill'
    return subprocess.Popen(["bash", "-c", script, "-", SCRIPTS, folder], start_new_session=True)


def test_concurrent_set_ups_do_the_work_once(tmp_path):
    racers = [set_up(tmp_path / "x", 'echo ran >>"$1/../count"; sleep 0.3') for _ in range(3)]
    assert [racer.wait(PATIENCE) for racer in racers] == [0, 0, 0]
    assert (tmp_path / "count").read_text() == "ran\n"


def test_a_killed_set_up_is_done_again_from_nothing(tmp_path):
    folder = tmp_path / "x"
    killed = set_up(folder, 'touch "$1/half"; sleep 600')
    until((folder / "half").exists)
    os.killpg(killed.pid, signal.SIGKILL)
    killed.wait()
    assert set_up(folder, 'touch "$1/whole"').wait(PATIENCE) == 0
    assert {file.name for file in folder.iterdir()} == {"whole", ".complete"}


def test_a_failed_step_fails_the_set_up(tmp_path):
    assert set_up(tmp_path / "x", "false; true").wait(PATIENCE) == 2
    assert not (tmp_path / "x" / ".complete").exists()


def test_every_missing_prerequisite_is_named(tmp_path):
    for tool in ("bash", "realpath", "dirname", "cat", "sha256sum", "cut", "rm", "make"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    empty = {"AMENT_PREFIX_PATH": "", "COVER_CACHE": str(tmp_path / "cache")}
    result = run(COVER, "exec", "true", PATH=str(tmp_path), **empty)
    assert result.returncode == 2
    assert all(package in result.stderr for package in ("python3.11-venv", "cmake", "g++"))
    assert "package make" not in result.stderr


@pytest.mark.parametrize("sourced", ["", os.environ["AMENT_PREFIX_PATH"]], ids=["none", "other"])
def test_an_unknown_distribution_is_refused(sourced):
    result = run(COVER, "exec", "true", COVER_ROS_DISTRO="foxy", AMENT_PREFIX_PATH=sourced)
    assert result.returncode == 2
    assert "foxy" in result.stderr


def test_a_lookup_needs_no_ros_and_passes_over_an_old_java(tmp_path, roadmap):
    old = tmp_path / "jdk"
    (old / "bin").mkdir(parents=True)
    (old / "release").write_text('JAVA_VERSION="17.0.15"\n')
    for tool in ("java", "javac"):
        (old / "bin" / tool).symlink_to(shutil.which("false"))
    shutil.copy(roadmap, tmp_path / "é b.cover")
    (tmp_path / "link").symlink_to(COVER)
    result = run(
        *("./link", "plan", "é b.cover", "ball=absent", "plank=absent"),
        cwd=tmp_path,
        JAVA_HOME=str(old),
        PATH=f"{os.environ.get('JAVA_HOME')}/bin:{os.environ['PATH']}",
        LC_ALL="C",
        AMENT_PREFIX_PATH="",
        COVER_CACHE="cache",
    )
    assert (result.returncode, result.stderr) == (0, "")
    assert "solved" in result.stdout
    assert not (tmp_path / "cache" / "ros").exists()


def test_a_build_has_its_kernels_and_no_warning_from_java(tmp_path):
    scene = COVER.parent / "cover_core/src/test/resources/format-1/cell.yaml"
    result = run(COVER, "build", scene, "-o", tmp_path / "a.cover", "--budget", "1", "--json")
    assert result.returncode == 0
    assert json.loads(result.stdout)["tasks"]
    assert "WARNING" not in result.stderr
    assert "Vector kernels" in result.stderr or "this processor's vectors" in result.stderr


def test_a_command_without_the_vector_kernels_advises_no_flag():
    roadmap = COVER.parent / "cover_core/src/test/resources/format-1/cell.cover"
    aside = ("--joints", "0.3,-0.785,0,-2.356,0,1.571,0.785", "--scratch-timeout", "60")
    result = run(COVER, "plan", roadmap, "bottle=absent", "carton=absent", *aside)
    assert (result.returncode, result.stderr) == (0, "")
    assert "planned from scratch" in result.stdout


def test_what_a_benchmarks_own_java_prints_goes_to_standard_error(roadmap):
    brief = ("--lookups", "100", "--cold", "1", "--flush", "1", "--plans", "1", "--seconds", "0.05")
    noisy = "--add-modules=jdk.incubator.vector"
    result = run(COVER, "bench", "lookup", roadmap, *brief, "--json", COVER_JAVA_OPTS=noisy)
    assert result.returncode == 0
    assert json.loads(result.stdout)
    assert result.stderr.count("Using incubator modules") == 2


def test_an_error_of_java_itself_is_shown():
    result = run(COVER, "build", "--help", COVER_JAVA_OPTS="-XX:+NoSuchFlag")
    assert result.returncode != 0
    assert "NoSuchFlag" in result.stderr


def test_isolation_shares_neither_network_nor_memory():
    with open("/dev/shm/outside", "w"):
        probe = "readlink /proc/self/ns/net; ls /dev/shm; ip -brief address show up"
        namespace, *rest = run(SCRIPTS / "isolated", "sh", "-c", probe).stdout.splitlines()
    assert namespace != os.readlink("/proc/self/ns/net")
    assert [line.split()[0] for line in rest] == ["lo"]
