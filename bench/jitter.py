"""Counts the stops that noisy reports cause, and exits 1 if there is more than one in 200 cycles.

    ./cover exec scripts/isolated python3 bench/jitter.py [--cycles 200]

The node runs fetch-table.yaml at full speed, with its default timeouts, on the arm with mass. Every
report of every object is off by half its tolerance, in a new direction. The bottle's axis is 15 cm
from the can's, and the carton's centre 20 to 30 cm. An arrangement that is refused is no cycle, and
is counted apart. A contact, a wrong or lost answer, or a stranded arm also ends in 1.
"""

import argparse
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import rclpy
import yaml
from lives import Lives
from picker import FAULTS, SIMULATED, Picker, Poses, StrandedError, Workcell, node_command, say

from cover_sim.cell import COVER

CYCLES_PER_STOP = 200
#: The least and the most metres from the can.
DISTANCES = {"bottle": (0.15, 0.15), "carton": (0.2, 0.3)}
#: A node that refuses more than this for each cycle avoids stops by not working.
MOST_REFUSALS = 1.0


def crowded(workcell: Workcell) -> Poses:
    poses = workcell.draw()
    x, y = poses[workcell.object][:2]
    for name, span in DISTANCES.items():
        distance, angle = workcell.random.uniform(*span), workcell.random.uniform(0, math.tau)
        poses[name][:2] = x + distance * math.cos(angle), y + distance * math.sin(angle)
    return poses


def build(folder: Path, feedforward: bool) -> Path:
    """The scene names no controller, and an arm with mass cannot follow it at full speed."""
    scene = yaml.safe_load((COVER.parent / "config/scenes/fetch-table.yaml").read_bytes())
    scene["controller"] = {"feedforward": feedforward}
    source, roadmap = folder / "fetch-table.yaml", folder / "fetch-table.cover"
    source.write_text(yaml.safe_dump(scene, sort_keys=False))
    subprocess.run([COVER, "build", source, "-o", roadmap], check=True, stdout=sys.stderr)
    return roadmap


def run(workcell: Workcell, folder: Path, cycles: int) -> tuple[dict[str, object], bool]:
    """The figures, and whether they pass."""
    counts: Counter[str] = Counter()

    def count(what: str, detail: str) -> None:
        counts[what] += 1
        if detail:
            say(f"{what}:\n{detail}")

    def stops() -> int:
        return sum(number for what, number in counts.items() if what.startswith("stops"))

    picker, began = Picker(workcell, Lives(folder), count), time.monotonic()
    try:
        while counts["cycles"] < cycles and counts["cycles refused"] <= MOST_REFUSALS * cycles:
            if picker.run_cycle(lambda: crowded(workcell)):
                counts["cycles"] += 1
                counts["cycles with no margin"] += "margin" in picker.goals[-1].result.message
                if counts["cycles"] % 10 == 0:
                    say(f"{counts['cycles']} cycles, {stops()} stops")
    except StrandedError:
        pass
    seconds = round(time.monotonic() - began)
    has_faults = counts["cycles"] < cycles or any(counts[fault] for fault in FAULTS)
    passed = not has_faults and stops() * CYCLES_PER_STOP <= cycles
    return {"stops": stops(), **counts, **picker.greatest, "seconds": seconds}, passed


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--cycles", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1, help="of the arrangements")
    parser.add_argument("--no-feedforward", action="store_true", help="makes cycles much slower")
    options = parser.parse_args()
    if os.environ.get("COVER_ISOLATED") != "1":
        parser.error("this moves an arm: run it under scripts/isolated")
    folder = Path(tempfile.mkdtemp(prefix="cover-jitter-"))
    os.environ["ROS_LOG_DIR"] = os.environ["ROS_HOME"] = str(folder)
    # ROS's default, since LOCALHOST would override the node's choice of transport.
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "SUBNET"
    roadmap = build(folder, not options.no_feedforward)
    with (folder / "node.log").open("w") as log:
        node = subprocess.Popen(node_command(roadmap, SIMULATED), stderr=log)
    try:
        rclpy.init()
        workcell = Workcell(roadmap, options.seed)
        figures, passed = run(workcell, folder, options.cycles)
        workcell.stop()
    finally:
        node.terminate()
        node.wait()
    print(json.dumps({**figures, "passed": passed}, indent=2))
    if passed and not figures["stops"]:
        shutil.rmtree(folder)
    else:
        say(f"the node's log and its record of stops are in {folder}")
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
