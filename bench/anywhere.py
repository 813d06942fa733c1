"""Plans from random free states in mid-reach and mid-carry, and exits 1 if under 97 % are solved.

    ./cover exec python3 bench/anywhere.py [--states 200] [--keep DIR] [SCENE...]

Each state comes from the cycle for a uniform arrangement. It is a random instant of the reach or
the carry, with every joint then moved by up to 0, 0.1, 0.3 or 0.6 rad. A load is turned back to
within `max_tilt`. The state is kept if MuJoCo, which knows nothing of the planner, finds that it
keeps every clearance. The scenes are for the Panda, and by default config/scenes/fetch-*.yaml.
"""

import argparse
import itertools
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import yaml

from cover_sim.cell import COVER, Cell
from cover_sim.chain import tool_pose, upright
from cover_sim.contacts import move, mujoco, specify
from cover_sim.controller import Vector

TARGET = 0.97
STEPS = ("reach", "carry")
#: The most radians by which each joint is moved off the path.
SPREADS = (0.0, 0.1, 0.3, 0.6)
#: How often a free state is looked for in one cycle.
TRIES = 200
URDF = COVER.parent / "urdf/panda.urdf"

Json = dict[str, Any]


class Clearances:
    """Whether a state keeps the clearance and the tolerances, and the joints' limits."""

    def __init__(self, scene: Json, cell: Cell) -> None:
        self._scene, self._cell = scene, cell
        self._model = model = specify(URDF, scene).compile()
        self._data = mujoco.MjData(model)
        self._bodies = [model.body(body).name for body in model.geom_bodyid]
        self._things = {**scene["fixed"], **scene["movable"]}
        disabled = ElementTree.parse(URDF.with_suffix(".srdf")).iter("disable_collisions")
        self._exempt = {frozenset((pair.get("link1"), pair.get("link2"))) for pair in disabled}
        for name, body in scene["fixed"].items():
            self._exempt |= {frozenset((name, link)) for link in body.get("touches", ())}
        weld = model.body_weldid[model.body(cell.info["robot"]["tool_frame"]).id]
        self._hand = {model.body(i).name for i in range(weld, model.nbody)} - set(self._things)

    def are_kept(self, q: Vector, fingers: float, poses: dict[str, Vector], held: str) -> bool:
        """`poses` has every movable object, and `held` names the one in the hand, if any."""
        model, data, arm = self._model, self._data, self._cell.arm
        for name, position in zip(arm.joints, q, strict=True):
            low, high = model.joint(name).range
            if not low <= position <= high:
                return False
            data.joint(name).qpos = position
        for name in arm.finger_joints:
            data.joint(name).qpos = fingers
        for name, X_WO in poses.items():
            move(data, name, X_WO)
        mujoco.mj_kinematics(model, data)
        for (i, a), (j, b) in itertools.combinations(enumerate(self._bodies), 2):
            least = self._least_gap(a, b, held)
            if least and mujoco.mj_geomDistance(model, data, i, j, 2 * least, None) < least:
                return False
        return True

    def _least_gap(self, a: str, b: str, held: str) -> float | None:
        standing = [name for name in (a, b) if name in self._things and name != held]
        is_rigid = {a, b} <= self._hand | {held}
        if a == b or is_rigid or len(standing) == 2 or frozenset((a, b)) in self._exempt:
            return None
        tolerances = (self._things.get(name, {}).get("tolerance", 0) for name in (a, b))
        return float(self._scene["clearance"] + sum(tolerances))


class States:
    def __init__(self, scene: Json, cell: Cell, seed: int) -> None:
        self._cell, self._clearances = cell, Clearances(scene, cell)
        task, fetch = next(iter(cell.fetches.items()))
        self._object, self._max_tilt = fetch.object, scene["tasks"][task].get("max_tilt")
        self._random = np.random.default_rng(seed)

    def arrangement(self) -> Json:
        return {
            name: [self._random.uniform(*region[axis]) for axis in ("x", "y", "z", "yaw")]
            for name, region in self._cell.regions.items()
        }

    def draw(self, obstacles: Json, cycle: Json, name: str, spread: float) -> Json | None:
        """A question from a free state near that step of the cycle, if one is found."""
        step = next(step for step in cycle["steps"] if step["name"] == name)
        points = step["trajectory"]["points"]
        times, path = [p["t"] for p in points], np.array([p["positions"] for p in points])
        poses = {other: upright(pose) for other, pose in obstacles.items()}
        held = self._object if name == "carry" else ""
        X_TO = np.linalg.inv(self._tool(path[0])) @ poses[self._object]
        for _ in range(TRIES):
            instant = self._random.uniform(0, times[-1])
            on_path = np.array([np.interp(instant, times, joint) for joint in path.T])
            q = on_path + self._random.uniform(-spread, spread, len(on_path))
            if held:
                q = self._righted(q, X_TO) if spread and self._max_tilt else q
                poses[held] = self._tool(q) @ X_TO
                if poses[held][2, 2] < np.cos(self._max_tilt or np.pi):
                    continue
            if self._clearances.are_kept(q, step["fingers"], poses, held):
                off = np.linalg.norm((self._tool(q) - self._tool(on_path))[:3, 3])
                question = {"obstacles": obstacles, "joints": q.tolist()}
                if held:
                    question["obstacles"] = {**obstacles, held: None}
                    question["held"] = {"object": held, **{k: cycle[k] for k in ("grasp", "turn")}}
                return {**question, "kind": f"{name}, {spread} rad", "tool_off_path": off}
        return None

    def _tool(self, q: Vector) -> Vector:
        return tool_pose(self._cell.info["robot"]["chain"], q)

    def _righted(self, q: Vector, X_TO: Vector) -> Vector:
        """Newton's least steps to a random tilt. Rejection would keep only small perturbations."""
        angle, tilt = self._random.uniform(0, (2 * np.pi, self._max_tilt))
        wanted = np.sin(tilt) * np.array([np.cos(angle), np.sin(angle)])

        def lean(at: Vector) -> Vector:
            return (self._tool(at) @ X_TO)[:2, 2]

        for _ in range(4):
            now = lean(q)
            jacobian = np.transpose([(lean(q + 1e-6 * e) - now) / 1e-6 for e in np.eye(len(q))])
            q = q + np.linalg.pinv(jacobian) @ (wanted - now)
        return q


def ask(roadmap: Path, questions: list[Json]) -> list[Json]:
    command = [str(COVER), "plan", str(roadmap), "--batch", "-"]
    run = subprocess.run(command, input=lines(questions), stdout=subprocess.PIPE, text=True)
    run.check_returncode()
    return [json.loads(line) for line in run.stdout.splitlines()]


def lines(values: list[Json]) -> str:
    return "".join(f"{json.dumps(value)}\n" for value in values)


def measure(scene: Path, folder: Path, count: int, seed: int) -> Json:
    roadmap = folder / f"{scene.stem}.cover"
    build = [str(COVER), "build", str(scene), "-o", str(roadmap), "--if-changed"]
    subprocess.run(build, check=True, stdout=sys.stderr)
    states = States(yaml.safe_load(scene.read_bytes()), Cell.read(str(roadmap)), seed)
    kinds = list(itertools.product(SPREADS, STEPS))
    questions: list[Json] = []
    while len(questions) < count:
        before = len(questions)
        batch = [{"obstacles": states.arrangement()} for _ in range(max(count, 100))]
        for start, cycle in zip(batch, ask(roadmap, batch), strict=True):
            spread, step = kinds[len(questions) % len(kinds)]
            if cycle["status"] == "solved" and len(questions) < count:
                question = states.draw(start["obstacles"], cycle, step, spread)
                questions += [question] if question else []
        if len(questions) == before:
            raise SystemExit(f"{scene}: {len(batch)} arrangements gave no cycle with a free state")
    answers = ask(roadmap, questions)
    (folder / f"{scene.stem}.questions.jsonl").write_text(lines(questions))
    (folder / f"{scene.stem}.answers.jsonl").write_text(lines(answers))
    return summary(questions, answers)


def summary(questions: list[Json], answers: list[Json]) -> Json:
    solved = np.array([answer["status"] == "solved" for answer in answers])
    off = np.array([question["tool_off_path"] for question in questions])
    kinds = np.array([question["kind"] for question in questions])
    return {
        "states": len(questions),
        "solved": solved.mean(),
        "kinds": {
            kind: f"{solved[kinds == kind].sum()} of {(kinds == kind).sum()}; "
            f"the tool a median of {np.median(off[kinds == kind]):.2f} m off the path"
            for kind in sorted(set(kinds))
        },
        "refusals": Counter(a["message"] for a in answers if a["status"] != "solved"),
    }


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    shipped = sorted((COVER.parent / "config/scenes").glob("fetch-*.yaml"))
    parser.add_argument("scenes", nargs="*", type=Path, default=shipped, metavar="SCENE")
    parser.add_argument("--states", type=int, default=200, help="for each scene")
    parser.add_argument("--seed", type=int, default=1, help="of the states")
    parser.add_argument("--keep", metavar="DIR", help="for the roadmaps, questions and answers")
    options = parser.parse_args()
    if options.states < 1:
        parser.error("--states must be at least 1")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(options.keep or temporary)
        folder.mkdir(parents=True, exist_ok=True)
        figures = {s.stem: measure(s, folder, options.states, options.seed) for s in options.scenes}
    print(json.dumps(figures, indent=2))
    return int(any(scene["solved"] < TARGET for scene in figures.values()))


if __name__ == "__main__":
    sys.exit(main())
