"""Soaks two nodes, and exits 1 if one crashed, grew, stranded the arm or mishandled an answer.

    ./cover exec scripts/isolated python3 bench/soak.py [--minutes 60]

One node moves, and is never restarted. It has four clients, 1 kHz of poses, malformed messages and
an arm, and two roadmaps are swapped all the while (see soak_peers.py). The other picks and places.
It has two clients, and an arm with mass whose cycles are canceled and blocked (see
soak_cycle_peers.py). In the first part of the run it is killed and started again, and its growth is
judged by its last life. The peers are processes of their own, which are killed and started again in
turn. Each answer must be one that `cover plan` gives. The logs are kept if the soak fails.
"""

import argparse
import itertools
import json
import os
import random
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter, deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import picker
from lives import START_UP, Lives
from picker import say

from cover_sim.cell import Cell

HERE = Path(__file__).resolve().parent
COVER = str(HERE.parent / "cover")
#: Seconds from one peer's kill to the next. A node serves for at least half of that.
KILL_PERIOD = 20
PROGRESS_PERIOD = 120
#: Seconds in which a node must exit after SIGTERM.
EXIT_TIME = 30
MOST_GROWTH_MB = 10
CONTROLLER_NICENESS = -5 if os.geteuid() == 0 else 0
#: Metres by which questions overshoot a region, so that a few lie outside it.
OVERSHOOT = 0.01
#: Each signal, and whether the object is in the hand.
KILLS = [(number, held) for held in (True, False) for number in (signal.SIGKILL, signal.SIGTERM)]
FAULTS = [*picker.FAULTS, "crashes", "errors logged", "peers that failed", "ended early"]


def name_of_kill(number: signal.Signals, is_holding: bool) -> str:
    return f"restarts: {number.name}, {'holding' if is_holding else 'empty'}"


@dataclass(frozen=True)
class Scenario:
    """One node and its peers, in a ROS domain of their own."""

    scene: Path
    domain: int
    seeds: tuple[int, ...]
    questions: int
    script: str
    #: The roles that are killed in turn, and those that are not.
    killed: tuple[str, ...]
    spared: tuple[str, ...]
    arguments: tuple[str, ...]
    restarts: bool
    #: What must have happened at all, and what must still have happened in the last quarter.
    expected: tuple[str, ...]
    lasting: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.scene.stem

    @property
    def environment(self) -> dict[str, str]:
        """ROS's default range, since LOCALHOST would override the node's choice of transport."""
        ros = {"ROS_DOMAIN_ID": str(self.domain), "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET"}
        return {**os.environ, **ros}


MOVING = Scenario(
    scene=HERE.parent / "config/scenes/table-pick-50.yaml",
    domain=0,
    seeds=(1, 2),
    questions=2000,
    script="soak_peers.py",
    killed=("client", "poses", "client", "garbage", "client", "arm", "client", "swapper"),
    spared=(),
    arguments=(),
    restarts=False,
    expected=("motions stopped", "malformed requests refused", "roadmap swaps refused"),
    lasting=("right answers", "motions that arrived", "roadmap swaps"),
)
FETCHING = Scenario(
    scene=HERE / "soak.yaml",
    domain=1,
    seeds=(1,),
    questions=300,
    script="soak_cycle_peers.py",
    killed=("client", "client"),
    # Started again, its hand would be empty while the node rightly thinks that it holds the object.
    spared=("picker",),
    arguments=(*picker.SIMULATED, "-p", "detours:=2"),
    restarts=True,
    expected=(
        *("cycles resumed", "cycles undone", "arms sent home", "stops: canceled"),
        *("detours: route", "detours: spot", "blocked cycles ended by the client"),
        *itertools.starmap(name_of_kill, KILLS),
    ),
    lasting=("right answers", "objects placed"),
)


def prepare(scenario: Scenario, folder: Path) -> None:
    """Writes the roadmaps, a damaged one, the questions, and each roadmap's answers."""
    folder.mkdir()
    scene = str(scenario.scene)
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

    def __init__(
        self, scenario: Scenario, role: str, folder: Path, count: Callable[[dict[str, int]], None]
    ) -> None:
        self._name, self._count = f"{scenario.name} {role}", count
        self._command = [sys.executable, str(HERE / scenario.script), role, str(folder)]
        # A real controller runs in real time, and no client holds it up.
        niceness = CONTROLLER_NICENESS if role in ("arm", "picker") else 10
        self._command = ["nice", "-n", str(niceness), *self._command]
        self._environment = scenario.environment
        self.start()

    def start(self) -> None:
        self._process = subprocess.Popen(
            self._command, stdout=subprocess.PIPE, text=True, env=self._environment
        )
        self.has_reported = threading.Event()
        self._reader = threading.Thread(target=self._read)
        self._reader.start()

    def restart(self) -> None:
        """One that has reported nothing in a whole life was waiting for the node all along."""
        self.kill()
        self._count({"peers killed": 1})
        if not self.has_reported.is_set():
            self._fail("reported nothing in its whole life")
        self.start()

    @property
    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def kill(self) -> None:
        if self.has_ended:
            self._fail(f"ended by itself, with {self._process.returncode}")
        self._process.kill()
        self._process.wait()
        self._reader.join()

    def _fail(self, how: str) -> None:
        say(f"FAULT peers that failed: {self._name} {self._process.pid} {how}")
        self._count({"peers that failed": 1})

    def _read(self) -> None:
        for line in self._process.stdout or ():
            if line.startswith("{") and line.endswith("}\n"):
                self._count(json.loads(line))
                self.has_reported.set()


def resident_mb(pid: int) -> dict[str, float]:
    """ZGC's heap is shared memory, so the anonymous part is all that is native."""
    sizes = dict(re.findall(r"(\w+):\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()))
    parts = {"resident": "VmRSS", "native": "RssAnon"}
    return {part: int(sizes[key]) * 1024e-6 for part, key in parts.items()}


def quarters(samples: list[float]) -> list[float]:
    """The median of each quarter of the run."""
    size = max(1, len(samples) // 4)
    return [round(statistics.median(samples[i * size :][:size] or [0]), 1) for i in range(4)]


def machine() -> str:
    """What tells a starved process, or a lost datagram, from a fault of the node."""
    lines = Path("/proc/net/snmp").read_text().splitlines()
    udp = dict(zip(*(line.split() for line in lines if line.startswith("Udp:")), strict=True))
    return f"load {os.getloadavg()[0]:.1f}, {udp['RcvbufErrors']} datagrams dropped so far"


class Soak:
    """One scenario's run. `ended` ends it early, and is set if it cannot go on."""

    def __init__(
        self,
        scenario: Scenario,
        folder: Path,
        options: argparse.Namespace,
        started: threading.Barrier,
        ended: threading.Event,
    ) -> None:
        self._started = started
        self._scenario, self._folder, self._options, self._ended = scenario, folder, options, ended
        self._lives = Lives(folder)
        self._lock = threading.Lock()
        self._counts: Counter[str] = Counter()
        self._last_lines: deque[str] = deque(maxlen=25)
        self._memory: list[dict[str, float]] = []
        self._kills = deque(KILLS)
        self._is_ready = threading.Event()
        self._ready_since = 0.0

    def run(self) -> dict[str, Any]:
        scenario, peers = self._scenario, []
        self._start_node()
        try:
            if not self._is_ready.wait(START_UP):
                raise TimeoutError(f"the node did not start: see {self._folder}/node.log")
            for role in scenario.killed:
                peers.append(Peer(scenario, role, self._folder, self._count))
            for peer in peers:
                peer.has_reported.wait(START_UP)
            # So many processes that start at once would hold up a controller.
            self._started.wait()
            for role in scenario.spared:
                peers.append(Peer(scenario, role, self._folder, self._count))
            earlier = self._run_among(peers[: len(scenario.killed)], peers[len(scenario.killed) :])
        except BaseException:
            self._ended.set()
            self._started.abort()
            raise
        finally:
            for peer in peers:
                peer.kill()
            self._stop_node(signal.SIGTERM)
        counts = self._total()
        memory = {
            f"{part} MB": quarters([sample[part] for sample in self._memory])
            for part in ("resident", "native")
        }
        failures = [f"{what}: {counts[what]}" for what in FAULTS if counts[what]]
        failures += [f"never happened: {what}" for what in scenario.expected if not counts[what]]
        failures += [
            f"ceased: {what}" for what in scenario.lasting if counts[what] == earlier[what]
        ]
        # The first quarter is left out: caches and the middleware's pools fill then.
        failures += [f"grew: {key}" for key, mb in memory.items() if mb[3] - mb[1] > MOST_GROWTH_MB]
        return {**dict(sorted(counts.items())), **memory, "failures": failures}

    def _run_among(self, killed: list[Peer], spared: list[Peer]) -> Counter[str]:
        """Gives the counts from before the last quarter."""
        options, earlier = self._options, Counter[str]()
        seconds = 60 * options.minutes
        began = restarted = time.monotonic()
        for turn, peer in enumerate(itertools.cycle(killed), 1):
            due = began + turn * KILL_PERIOD
            self._ended.wait(KILL_PERIOD / 2)
            may_restart = self._scenario.restarts and due - began <= options.restart_share * seconds
            if may_restart and due - restarted > options.restart_period - 1 and self._restart(due):
                restarted = due
            if self._node.poll() is not None or any(peer.has_ended for peer in spared):
                self._ended.set()
            if self._ended.wait(max(0, due - time.monotonic())) or self._node.poll() is not None:
                self._ended.set()
                say(
                    f"FAULT ended early: {self._scenario.name}, {(due - began) / 60:.0f} minutes in"
                )
                self._count({"ended early": 1})
                break
            self._memory.append(resident_mb(self._node.pid))
            if turn * KILL_PERIOD >= seconds:
                break
            if turn * KILL_PERIOD <= seconds * 3 / 4:
                earlier = self._total()
            if turn * KILL_PERIOD % PROGRESS_PERIOD == 0:
                self._show_progress((due - began) / 60)
            peer.restart()
        return earlier

    def _restart(self, deadline: float) -> bool:
        """At a random instant, if the hand is as the next kind of kill wants it by the deadline."""
        number, wanted = self._kills[0]
        holding = self._folder / "holding"
        if not self._is_ready.is_set() or time.monotonic() - self._ready_since < KILL_PERIOD / 2:
            return False
        while time.monotonic() < deadline:
            if holding.exists() == wanted:
                time.sleep(random.uniform(0, 2))
                if holding.exists() == wanted:
                    self._stop_node(number)
                    self._count({name_of_kill(number, wanted): 1})
                    self._kills.rotate(-1)
                    self._memory.clear()
                    self._start_node()
                    return True
            time.sleep(0.05)
        return False

    def _start_node(self) -> None:
        self._is_ready.clear()
        life = self._lives.current() or 0
        self._node = subprocess.Popen(
            picker.node_command(self._folder / "1.cover", self._scenario.arguments, life),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            env=self._scenario.environment,
        )
        self._reader = threading.Thread(target=self._read_log)
        self._reader.start()

    def _stop_node(self, number: signal.Signals) -> None:
        node, was_running = self._node, self._node.poll() is None
        if was_running and not self._is_ready.wait(START_UP):
            say(f"FAULT crashes: {self._scenario.name}'s node never became ready")
            self._count({"crashes": 1})
        self._lives.announce_kill()
        self._log(f"[soak] [{time.time():.3f}] sends {number.name}\n")
        node.send_signal(number)
        try:
            node.wait(EXIT_TIME)
        except subprocess.TimeoutExpired:
            node.kill()
        status = node.wait()
        self._reader.join()
        self._lives.announce_exit()
        if not was_running or status != (0 if number == signal.SIGTERM else -number):
            how = f"after {number.name}" if was_running else "by itself"
            say(f"FAULT crashes: {self._scenario.name}'s node ended {how}, with {status}")
            self._count({"crashes": 1})

    def _read_log(self) -> None:
        for line in self._node.stdout or ():
            self._log(line)
            if "]: ready: " in line:
                self._ready_since = time.monotonic()
                self._is_ready.set()
            if re.match(r"\[(ERROR|FATAL)\]|Exception in thread", line):
                say(f"FAULT errors logged: {self._scenario.name}: {line.rstrip()}")
                self._count({"errors logged": 1})

    def _log(self, line: str) -> None:
        with self._lock, (self._folder / "node.log").open("a") as log:
            log.write(line)
            self._last_lines.append(f"    {line[:400].rstrip()}")

    def _count(self, counts: dict[str, int]) -> None:
        with self._lock:
            self._counts.update(counts)
            if counts.keys() & set(FAULTS) and self._last_lines:
                heading = f"{self._scenario.name}: {machine()}; the node's last lines:"
                say("\n".join([heading, *self._last_lines]))
                self._last_lines.clear()

    def _total(self) -> Counter[str]:
        with self._lock:
            return +self._counts

    def _show_progress(self, minutes: float) -> None:
        counts = self._total()
        shown = {what: counts[what] for what in self._scenario.lasting}
        for kind in ("detours", "restarts") if self._scenario.restarts else ():
            shown[kind] = sum(number for what, number in counts.items() if what.startswith(kind))
        shown["faults"] = sum(counts[what] for what in FAULTS)
        figures = ", ".join(f"{what} {number}" for what, number in shown.items())
        memory = f"{self._memory[-1]['resident']:.0f} MB"
        say(f"{self._scenario.name}: minute {minutes:.0f}, {figures}; {memory}, {machine()}")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--minutes", type=float, default=60)
    add("--keep", metavar="DIR", help="copies the logs there, even if the soak passes")
    add("--rate", type=float, default=3, help="each client's requests in a second")
    add("--restart-period", type=float, default=40, help=f"seconds, at least {KILL_PERIOD}")
    add(
        "--restart-share", type=float, default=1 / 3, help="of the run, in which there are restarts"
    )
    options = parser.parse_args()
    os.environ["COVER_SOAK_RATE"] = str(options.rate)
    if os.environ.get("COVER_ISOLATED") != "1":
        parser.error("this moves an arm: run it under scripts/isolated")
    if options.keep:
        Path(options.keep).mkdir(parents=True, exist_ok=True)
    scenarios, folder = [MOVING, FETCHING], Path(tempfile.mkdtemp(prefix="cover-soak-"))
    os.environ["ROS_LOG_DIR"] = os.environ["ROS_HOME"] = str(folder)
    for scenario in scenarios:
        prepare(scenario, folder / scenario.name)
    started, ended = threading.Barrier(len(scenarios)), threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: ended.set())
    say(f"soaking for {options.minutes:g} minutes; the logs are in {folder}")
    soaks = [Soak(s, folder / s.name, options, started, ended) for s in scenarios]
    before = os.times()
    with ThreadPoolExecutor() as threads:
        results = list(threads.map(Soak.run, soaks))
    used = [after - then for after, then in zip(os.times(), before, strict=True)]
    passed = not any(result["failures"] for result in results)
    figures = {scenario.name: result for scenario, result in zip(scenarios, results, strict=True)}
    cores = round(sum(used[:4]) / used[4], 2)
    print(json.dumps({**figures, "cores used": cores, "passed": passed}, indent=2))
    for log in folder.glob("*/*.log") if options.keep else ():
        shutil.copy(log, Path(options.keep, f"{log.parent.name}-{log.name}"))
    if passed:
        shutil.rmtree(folder)
    else:
        say(f"the logs, the state file and the record of refusals are in {folder}")
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
