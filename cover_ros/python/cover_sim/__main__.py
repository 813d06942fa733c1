"""Runs the simulated cell of a roadmap beside the planner's node."""

import argparse
import itertools
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions
from rclpy.utilities import remove_ros_args

from cover_sim.arm import SimulatedArm
from cover_sim.cell import COVER, Cell
from cover_sim.cycle import Cycle, CycleError
from cover_sim.mechanism import Mechanism
from cover_sim.obstacles import SimulatedObstacles
from cover_sim.scene import is_primitive


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python3 -m cover_sim", description=__doc__)
    add = parser.add_argument
    add("roadmap")
    add("--cycle", action="store_true", help="ask for the scene's tasks, round after round")
    add("--rounds", type=int, help="exit after this many rounds of the cycle")
    add("--no-obstacles", action="store_true", help="leave their poses to another node")
    add("--seed", type=int, default=1, help="of the obstacles' poses")
    add("--noise", type=float, default=0.0, help="of their reports, in tolerances")
    add("--urdf", type=Path, help="gives an arm that is no Franka its mass")
    add("--no-mass", action="store_true", help="make the arm track its command perfectly")
    add("--lag", type=float, default=0.0, help="seconds by which an arm without mass trails")
    add("--steady-error", type=float, default=0.0, help="radians by which its joints are off")
    add("--rate", type=float, default=100.0, help="joint states a second")
    return parser.parse_args(remove_ros_args()[1:])


def require_one_planner(node: Node) -> None:
    """A namesake of our planner may drive a real arm, and would take our poses and goals."""
    if node.get_node_names_and_namespaces().count(("cover", node.get_namespace())) > 1:
        raise CycleError("another node is named cover: give the simulation a namespace of its own")


def leave_a_way(obstacles: SimulatedObstacles, roadmap: str) -> None:
    """So that a newcomer's first request is not refused, if a few tries can arrange that."""
    for _ in range(10):
        command = [str(COVER), "plan", "--", roadmap, *obstacles.arguments()]
        if subprocess.run(command, capture_output=True).returncode == 0:
            return
        obstacles.shuffle()


def in_background(cycle: Cycle, rounds: int | None, ended: Future[None]) -> None:
    def run() -> None:
        try:
            for number in itertools.islice(itertools.count(1), rounds):
                cycle.run_round(number)
            ended.set_result(None)
        except Exception as error:
            ended.set_exception(error)

    threading.Thread(target=run, daemon=True).start()


def choose_mechanism(options: argparse.Namespace, cell: Cell) -> Mechanism | None:
    if options.no_mass or options.lag or options.steady_error:
        return None
    mechanism = cell.mechanism(options.urdf)
    if mechanism and find_spec("mujoco"):
        return mechanism
    remedy = "pip install mujoco" if mechanism else "give its URDF with --urdf"
    print(
        f"cover_sim: the arm has no mass, so it cannot show a deviation: {remedy}", file=sys.stderr
    )
    return None


def simulate(options: argparse.Namespace, cell: Cell, stop: threading.Event) -> None:
    has_action = find_spec("control_msgs") is not None
    arm = SimulatedArm(
        replace(
            cell.arm,
            lag=options.lag,
            steady_error=options.steady_error,
            rate=options.rate,
            action=has_action,
            state=has_action,
            mechanism=choose_mechanism(options, cell),
        )
    )
    if not has_action:
        arm.get_logger().info("control_msgs is not installed, so only the topic is offered")
    executor = SingleThreadedExecutor()
    executor.add_node(arm)
    obstacles = (
        None if options.no_obstacles else SimulatedObstacles(cell, options.seed, options.noise)
    )
    if obstacles:
        executor.add_node(obstacles)
    contacts = None
    if cell.picks and has_action:
        # Imported here because it needs control_msgs. Its timer and servers belong to the arm.
        from cover_sim.hand import SimulatedHand

        hand = SimulatedHand(arm, obstacles, cell)
        urdf = options.urdf or (arm.options.mechanism.urdf if arm.options.mechanism else None)
        bodies = [*cell.scene.get("fixed", {}).values(), *cell.scene["movable"].values()]
        if options.cycle and obstacles and urdf and arm.physics and all(map(is_primitive, bodies)):
            # And this needs MuJoCo.
            from cover_sim.contacts import Contacts

            contacts = Contacts(urdf, cell)
            contacts.watch(arm, obstacles, hand)
    if obstacles and not options.cycle:
        leave_a_way(obstacles, options.roadmap)
    ended: Future[None] = Future()
    if options.cycle:
        in_background(Cycle(arm, obstacles, cell, contacts), options.rounds, ended)
    while not (stop.is_set() or ended.done()):
        require_one_planner(arm)
        executor.spin_once(timeout_sec=0.1)
    if ended.done():
        ended.result()


def main() -> int:
    options = parse_arguments()
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    cell = Cell.read(options.roadmap)
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    try:
        simulate(options, cell, stop)
    except CycleError as error:
        print(f"cover_sim: {error}", file=sys.stderr)
        return 1
    finally:
        rclpy.shutdown()
    return 0


if __name__ == "__main__":
    sys.exit(main())
