"""The main job, from the release archive unpacked somewhere awkward."""

import re
import subprocess

from peers.process import COVER


def test_the_archive_runs_the_demo(tmp_path):
    (archive,) = COVER.parent.glob("cover_ros/target/cover-*.tar.gz")
    folder = tmp_path / "my robot's célula"
    folder.mkdir()
    subprocess.run(["tar", "-xf", archive, "--strip-components=1"], cwd=folder, check=True)

    run = subprocess.run(["./cover", "demo"], cwd=folder, capture_output=True, timeout=600)

    assert run.returncode == 0, run.stderr.decode()
    output = run.stdout.decode()
    deviations = re.findall(r"fetch +solved, lookup [\d.]+ µs.*deviation ([\d.]+) mm", output)
    assert len(deviations) == 3, output
    # Only an arm with mass deviates.
    assert all(0 < float(millimetres) < 8 for millimetres in deviations), output
    assert len(set(re.findall("moved +(.*)", output))) >= 3
