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
    trays = re.findall(
        r"pack +(?:solved|partial), lookup.*: (\d) moved, deviation ([\d.]+)", output
    )
    assert len(trays) == output.count("touched nothing") == 2, output
    assert sum(int(moved) for moved, _ in trays) >= 6, output
    # Only an arm with mass deviates.
    assert all(0 < float(millimetres) < 8 for _, millimetres in trays), output
    assert len(set(re.findall("moved +(.*)", output))) >= 2
