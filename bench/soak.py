"""Soaks the node, and exits 1 if it crashed, lost or falsified an answer, or grew.

    ./cover exec scripts/isolated python3 bench/soak.py [--minutes 20]

Four clients, 1 kHz of poses, malformed messages and a moving arm run as processes of their own
(see soak_peers.py), which are killed and started again in turn. Two roadmaps are swapped all the
while. Each answer must be the one that `cover plan` gives for one of the two.
"""

import argparse
import itertools
import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
COVER = str(HERE.parent / "cover")
SCENE = str(HERE.parent / "config/scenes/table-pick-50.yaml")
ROLES = ["client", "poses", "client", "garbage", "client", "arm", "client", "swapper"]
QUESTIONS = 2000
KILL_PERIOD = 10
MOST_GROWTH_MB = 10


def prepare(folder: Path) -> None:
    """Writes the roadmaps, a damaged one, the questions, and each roadmap's answers."""
    draw = random.Random(1).uniform
    with (folder / "questions.jsonl").open("w") as lines:
        for _ in range(QUESTIONS):
            # A few lie outside the regions.
            heights = {"small": 0.05, "large": 0.1}
            poses = {name: [draw(0.24, 0.86), draw(-0.5, 0.5), z] for name, z in heights.items()}
            print(json.dumps({"obstacles": poses}), file=lines)
    for seed in ("1", "2"):
        file = f"{folder}/{seed}.cover"
        build = [COVER, "build", SCENE, "-o", file, "--seed", seed]
        subprocess.run(build, check=True, stdout=sys.stderr)
        with (folder / f"{seed}.jsonl").open("w") as answers:
            plan = [COVER, "plan", file, "--batch", f"{folder}/questions.jsonl"]
            subprocess.run(plan, check=True, stdout=answers)
    (folder / "damaged.cover").write_bytes((folder / "1.cover").read_bytes()[:-100])


class Peer:
    """A role's process. It prints what it has counted since its last line, as JSON."""

    def __init__(self, role: str, folder: Path) -> None:
        self.counts: Counter[str] = Counter()
        self._command = [sys.executable, str(HERE / "soak_peers.py"), role, str(folder)]
        self.start()

    def start(self) -> None:
        self._process = subprocess.Popen(self._command, stdout=subprocess.PIPE, text=True)
        self._reader = threading.Thread(target=self._read)
        self._reader.start()

    def kill(self) -> None:
        self.counts["peers that failed"] += self._process.poll() is not None
        self._process.kill()
        self._process.wait()
        self._reader.join()

    def _read(self) -> None:
        for line in self._process.stdout or ():
            if line.startswith("{") and line.endswith("}\n"):
                self.counts.update(json.loads(line))


def resident_mb(pid: int) -> dict[str, float]:
    """ZGC's heap is shared memory, so the anonymous part is all that is native."""
    sizes = dict(re.findall(r"(\w+):\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()))
    parts = {"resident": "VmRSS", "native": "RssAnon"}
    return {part: int(sizes[key]) * 1024e-6 for part, key in parts.items()}


def quarters(samples: list[float]) -> list[float]:
    """The median of each quarter of the run."""
    size = max(1, len(samples) // 4)
    return [round(statistics.median(samples[i * size :][:size] or [0]), 1) for i in range(4)]


def soak(folder: Path, seconds: float) -> dict[str, Any]:
    log = folder / "node.log"
    command = [COVER, "node", "--ros-args", "-p", f"roadmap:={folder}/1.cover", "-p", "speed:=1.0"]
    with log.open("w") as stream:
        node = subprocess.Popen(command, stderr=stream)
    peers: list[Peer] = []
    memory = []
    try:
        peers += [Peer(role, folder) for role in ROLES]
        end = time.monotonic() + seconds
        for peer in itertools.cycle(peers):
            time.sleep(KILL_PERIOD)
            if node.poll() is not None:
                break
            memory.append(resident_mb(node.pid))
            if time.monotonic() > end:
                break
            peer.kill()
            peer.start()
            peer.counts["peers killed"] += 1
        crashed = node.poll() is not None
    finally:
        for peer in peers:
            peer.kill()
        node.terminate()
        try:
            status = node.wait(30)
        finally:
            node.kill()
    errors = [line for line in log.read_text().splitlines() if "[ERROR]" in line]
    print(*errors[:10], sep="\n", file=sys.stderr)
    return {
        **dict(sorted(sum((peer.counts for peer in peers), Counter()).items())),
        "crashes": int(crashed or status != 0),
        "errors logged": len(errors),
        "resident MB": quarters([sample["resident"] for sample in memory]),
        "native MB": quarters([sample["native"] for sample in memory]),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=20)
    minutes = parser.parse_args().minutes
    if os.environ.get("COVER_ISOLATED") != "1":
        parser.error("this moves an arm: run it under scripts/isolated")
    with tempfile.TemporaryDirectory() as name:
        os.environ["ROS_LOG_DIR"] = name
        prepare(Path(name))
        counts = soak(Path(name), 60 * minutes)
    print(json.dumps(counts, indent=2))
    faults = ["crashes", "errors logged", "wrong answers", "lost answers", "peers that failed"]
    # The first quarter is left out: caches and the middleware's pools fill then.
    grew = any(
        counts[key][3] - counts[key][1] > MOST_GROWTH_MB for key in ("resident MB", "native MB")
    )
    return int(grew or any(counts.get(fault) for fault in faults) or "right answers" not in counts)


if __name__ == "__main__":
    sys.exit(main())
