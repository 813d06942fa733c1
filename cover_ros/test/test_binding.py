"""The binding of rcl: its layouts against a C compiler, its refusals, and its memory."""

import os
import re
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest
from peers.process import COVER, NodeProcess

pytestmark = pytest.mark.every_distro

INCLUDES = [Path(prefix) / "include" for prefix in os.environ["AMENT_PREFIX_PATH"].split(":")]


def test_a_c_compiler_agrees_with_every_size_and_offset():
    script = 'source "$COVER_HOME/scripts/java.sh"; use_java; exec "$JAVA_HOME/bin/java" "$@"'
    jar = COVER.parent / "cover_ros/target/cover.jar"
    java = ["bash", "-c", script, "java", "-cp", jar, "dev.cover.internal.ros.rcl.Layout"]
    environment = {**os.environ, "COVER_HOME": str(COVER.parent)}
    assertions = subprocess.check_output(java, env=environment, text=True)
    assert "offsetof(rcl_wait_set_t, services)" in assertions
    folders = [f"-I{folder}" for include in INCLUDES for folder in include.glob("*")]
    compiler = ["cc", "-fsyntax-only", "-xc", "-", *folders]
    subprocess.run(compiler, input=assertions, text=True, check=True)


@pytest.mark.parametrize(
    ("header", "old", "new", "complaint"),
    [
        ("rcl/wait.h", "** clients;", "** callers;", "no member clients"),
        ("rcl/wait.h", "size_t size_of_timers;", "size_t size_of_timers : 3;", "not plain C"),
        ("rcl/wait.h", "size_t size_of_timers;", "\n#if X\nsize_t n;\n#endif\n", "not plain C"),
        ("rcl/wait.h", "  size_t number_of_events,\n", "", "rcl_wait_set_init has other"),
        ("rcl/client.h", "rmw_qos_profile_t qos;", "int n; rmw_qos_profile_t qos;", "begins with"),
        ("rosidl_runtime_c/string.h", "size_t capacity;", "size_t capacity; int n;", "not match"),
    ],
)
def test_a_distribution_that_differs_is_refused_by_name(tmp_path, header, old, new, complaint):
    package = header.split("/")[0]
    installed = next(f for include in INCLUDES if (f := include / package / header).exists())
    changed = tmp_path / "include" / header
    changed.parent.mkdir(parents=True)
    changed.write_text(installed.read_text().replace(old, new))
    libraries = f"{tmp_path}/lib:{os.environ['LD_LIBRARY_PATH']}"
    zesty = {"ROS_DISTRO": "zesty", "COVER_ROS_DISTRO": "zesty", "LD_LIBRARY_PATH": libraries}
    process = NodeProcess(env={**os.environ, **zesty})
    assert process.wait() == 2
    assert "cannot use ROS 2 zesty" in process.log
    assert complaint in process.log


def test_what_a_message_owned_is_freed_before_the_next_is_taken(new_cell):
    """Cyclone DDS writes over a sequence without freeing it, so there this finds a leak."""
    # It frees a sequence of messages, but not one of strings or numbers.
    bulky = ["x" * 500_000]

    def resident_megabytes(calls):
        for _ in range(calls):
            cell.plan(goals=bulky, task="?")
        # ZGC's heap is shared memory, so this leaves it out.
        status = Path(f"/proc/{cell.process.process.pid}/status").read_text()
        return int(re.search(r"RssAnon:\s*(\d+)", status)[1]) / 1024

    with new_cell(arm=None, markers=False) as cell:
        sizes = [resident_megabytes(50) for _ in range(5)]
    # A leak adds 25 MB in every round, and the compiler's memory does so only now and then.
    assert min(after - before for before, after in pairwise(sizes)) < 10
