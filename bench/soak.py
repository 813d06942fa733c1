"""Soaks two nodes, and exits 1 if one crashed, lost or falsified an answer, or grew.

    ./cover exec scripts/isolated python3 bench/soak.py [--minutes 60]

One node moves. It has four clients, 1 kHz of poses, malformed messages and an arm, and two roadmaps
are swapped all the while (see soak_peers.py). The other picks and places. It has two clients, and
an arm whose cycles are canceled, resumed and undone (see soak_cycle_peers.py). The peers are
processes of their own, which are killed and started again in turn. Each answer must be one that
`cover plan` gives.
"""

import argparse
import itertools
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cover_sim.cell import Cell

HERE = Path(__file__).resolve().parent
COVER = str(HERE.parent / "cover")
KILL_PERIOD = 20
MOST_GROWTH_MB = 10
#: Metres by which questions overshoot a region, so that a few lie outside it.
OVERSHOOT = 0.01
FAULTS = [
    "crashes",
    "errors logged",
    "wrong answers",
    "lost answers",
    "peers that failed",
    "ceased",
]


@dataclass(frozen=True)
class Scenario:
    """One node and its peers, in a ROS domain of their own."""

    scene: str
    domain: int
    seeds: tuple[int, ...]
    questions: int
    script: str
    #: The roles that are killed in turn, and those that are not.
    killed: tuple[str, ...]
    spared: tuple[str, ...]
    parameters: tuple[str, ...]
    remaps: tuple[str, ...]
    #: What must have happened at all, and what must still have happened in the last quarter.
    expected: tuple[str, ...]
    lasting: tuple[str, ...]

    @property
    def environment(self) -> dict[str, str]:
        """ROS's default range, since LOCALHOST would override the node's choice of transport."""
        ros = {"ROS_DOMAIN_ID": str(self.domain), "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET"}
        return {**os.environ, **ros}


MOVING = Scenario(
    scene="table-pick-50",
    domain=0,
    seeds=(1, 2),
    questions=2000,
    script="soak_peers.py",
    killed=("client", "poses", "client", "garbage", "client", "arm", "client", "swapper"),
    spared=(),
    parameters=(),
    remaps=(),
    expected=("motions stopped", "malformed requests refused", "roadmap swaps refused"),
    lasting=("right answers", "motions that arrived", "roadmap swaps"),
)
FETCHING = Scenario(
    scene="fetch-table",
    domain=1,
    seeds=(1,),
    questions=300,
    script="soak_cycle_peers.py",
    killed=("client", "client"),
    # Started again, its hand would be empty while the node rightly thinks that it holds the object.
    spared=("picker",),
    parameters=("controller:=sim_arm_controller", "gripper:=sim_gripper"),
    remaps=("joint_states:=sim_joint_states",),
    expected=("cycles resumed", "cycles undone"),
    lasting=("right answers", "objects placed"),
)


def prepare(scenario: Scenario, folder: Path) -> None:
    """Writes the roadmaps, a damaged one, the questions, and each roadmap's answers."""
    folder.mkdir()
    scene = str(HERE.parent / "config/scenes" / f"{scenario.scene}.yaml")
    for seed in scenario.seeds:
        build = [COVER, "build", scene, "-o", f"{folder}/{seed}.cover", "--seed", str(seed)]
        subprocess.run(build, check=True, stdout=sys.stderr)
    (folder / "damaged.cover").write_bytes((folder / "1.cover").read_bytes()[:-100])
    draw = random.Random(1).uniform
    regions = Cell.read(f"{folder}/1.cover").regions
    with (folder / "questions.jsonl").open("w") as lines:
        for _ in range(scenario.questions):
            poses = {
                name: [draw(at[axis][0] - OVERSHOOT, at[axis][1] + OVERSHOOT) for axis in "xy"]
                + [draw(*at["z"]), draw(*at["yaw"])]
                for name, at in regions.items()
            }
            print(json.dumps({"obstacles": poses}), file=lines)
    for seed in scenario.seeds:
        with (folder / f"{seed}.jsonl").open("w") as answers:
            plan = [COVER, "plan", f"{folder}/{seed}.cover", "--batch", f"{folder}/questions.jsonl"]
            subprocess.run(plan, check=True, stdout=answers)


class Peer:
    """A role's process. It prints what it has counted since its last line, as JSON."""

    def __init__(self, scenario: Scenario, role: str, folder: Path) -> None:
        self.counts: Counter[str] = Counter()
        self._command = [sys.executable, str(HERE / scenario.script), role, str(folder)]
        self._environment = scenario.environment
        self.start()

    def start(self) -> None:
        self._process = subprocess.Popen(
            self._command, stdout=subprocess.PIPE, text=True, env=self._environment
        )
        self._has_reported = False
        self._reader = threading.Thread(target=self._read)
        self._reader.start()

    def restart(self) -> None:
        """One that has reported nothing in a whole life was waiting for the node all along."""
        self.kill()
        self.counts["peers killed"] += 1
        self.counts["peers that failed"] += not self._has_reported
        self.start()

    def kill(self) -> None:
        self.counts["peers that failed"] += self._process.poll() is not None
        self._process.kill()
        self._process.wait()
        self._reader.join()

    def _read(self) -> None:
        for line in self._process.stdout or ():
            if line.startswith("{") and line.endswith("}\n"):
                self.counts.update(json.loads(line))
                self._has_reported = True


def total(peers: list[Peer]) -> Counter[str]:
    return sum((peer.counts.copy() for peer in peers), Counter())


def resident_mb(pid: int) -> dict[str, float]:
    """ZGC's heap is shared memory, so the anonymous part is all that is native."""
    sizes = dict(re.findall(r"(\w+):\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()))
    parts = {"resident": "VmRSS", "native": "RssAnon"}
    return {part: int(sizes[key]) * 1024e-6 for part, key in parts.items()}


def quarters(samples: list[float]) -> list[float]:
    """The median of each quarter of the run."""
    size = max(1, len(samples) // 4)
    return [round(statistics.median(samples[i * size :][:size] or [0]), 1) for i in range(4)]


def soak(scenario: Scenario, folder: Path, seconds: float) -> dict[str, Any]:
    log = folder / "node.log"
    parameters = [f"roadmap:={folder}/1.cover", "speed:=1.0", *scenario.parameters]
    command = [COVER, "node", "--ros-args", *(word for p in parameters for word in ("-p", p))]
    command += [word for remap in scenario.remaps for word in ("-r", remap)]
    with log.open("w") as stream:
        node = subprocess.Popen(command, stderr=stream, env=scenario.environment)
    peers: list[Peer] = []
    memory = []
    earlier: Counter[str] = Counter()
    try:
        peers += [Peer(scenario, role, folder) for role in scenario.killed + scenario.spared]
        end = time.monotonic() + seconds
        for peer in itertools.cycle(peers[: len(scenario.killed)]):
            time.sleep(KILL_PERIOD)
            if node.poll() is not None:
                break
            memory.append(resident_mb(node.pid))
            if time.monotonic() > end:
                break
            if time.monotonic() < end - seconds / 4:
                earlier = total(peers)
            peer.restart()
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
        **dict(sorted(total(peers).items())),
        "ceased": [what for what in scenario.lasting if total(peers)[what] == earlier[what]],
        "crashes": int(crashed or status != 0),
        "errors logged": len(errors),
        "resident MB": quarters([sample["resident"] for sample in memory]),
        "native MB": quarters([sample["native"] for sample in memory]),
    }


def has_failed(scenario: Scenario, counts: dict[str, Any]) -> bool:
    # The first quarter is left out: caches and the middleware's pools fill then.
    grew = any(
        counts[key][3] - counts[key][1] > MOST_GROWTH_MB for key in ("resident MB", "native MB")
    )
    return grew or any(map(counts.get, FAULTS)) or not all(map(counts.get, scenario.expected))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=60)
    parser.add_argument("--keep", metavar="DIR", help="copies the nodes' logs there")
    parser.add_argument("--rate", type=float, default=20, help="each client's requests in a second")
    options = parser.parse_args()
    seconds = 60 * options.minutes
    if options.keep:
        Path(options.keep).mkdir(parents=True, exist_ok=True)
    os.environ["COVER_SOAK_RATE"] = str(options.rate)
    if os.environ.get("COVER_ISOLATED") != "1":
        parser.error("this moves an arm: run it under scripts/isolated")
    scenarios = [MOVING, FETCHING]
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor() as threads:
        os.environ["ROS_LOG_DIR"] = os.environ["ROS_HOME"] = name
        for scenario in scenarios:
            prepare(scenario, Path(name, scenario.scene))
        results = list(threads.map(lambda s: soak(s, Path(name, s.scene), seconds), scenarios))
        for scenario in scenarios if options.keep else ():
            log = Path(name, scenario.scene, "node.log")
            shutil.copy(log, Path(options.keep, f"{scenario.scene}.log"))
    print(json.dumps({s.scene: r for s, r in zip(scenarios, results, strict=True)}, indent=2))
    return int(any(map(has_failed, scenarios, results)))


if __name__ == "__main__":
    sys.exit(main())
