#!/usr/bin/env python3
"""Times whole cycles, planned and proved inside the node, to set beside `cover bench lookup`.

    ./cover exec scripts/isolated python3 bench/cycle_lookups.py ROADMAP

It asks /cover/plan_pick_place about uniform arrangements, and prints the median of the solved
answers' `lookup_time` for each block of calls, so that the warm-up's progress shows.
"""

import argparse
import json
import signal
import statistics
import subprocess
import threading
import time

import rclpy
from cover_msgs.srv import PlanPickPlace
from rclpy.client import Client
from rclpy.executors import SingleThreadedExecutor

from cover_sim.cell import COVER, Cell
from cover_sim.obstacles import SimulatedObstacles


def solved_microseconds(obstacles: SimulatedObstacles, client: Client, calls: int) -> list[float]:
    times = []
    for _ in range(calls):
        obstacles.shuffle()
        answer = client.call(PlanPickPlace.Request(arrangement=obstacles.arrangement()))
        if answer.success:
            times.append(1e6 * answer.lookup_time.sec + answer.lookup_time.nanosec / 1e3)
    return times


def peak_megabytes(process: int) -> float:
    with open(f"/proc/{process}/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1000


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("roadmap")
    parser.add_argument("--blocks", type=int, default=10)
    parser.add_argument("--calls", type=int, default=100, help="in each block")
    parser.add_argument("--pause", type=float, default=10, help="seconds before each block")
    options = parser.parse_args()
    cell = Cell.read(options.roadmap)
    arguments = ["-p", f"roadmap:={json.dumps(options.roadmap)}", "-p", "markers:=false"]
    node = subprocess.Popen([str(COVER), "node", "--ros-args", *arguments])
    rclpy.init()
    executor = SingleThreadedExecutor()
    spinning = threading.Thread(target=executor.spin, daemon=True)
    try:
        obstacles = SimulatedObstacles(cell, seed=1)
        client = obstacles.create_client(PlanPickPlace, "cover/plan_pick_place")
        executor.add_node(obstacles)
        spinning.start()
        if not client.wait_for_service(60):
            raise SystemExit("the node did not start")
        medians = []
        for _ in range(options.blocks):
            time.sleep(options.pause)
            times = solved_microseconds(obstacles, client, options.calls)
            medians.append(round(statistics.median(times)))
        print(json.dumps({"solved_p50_us": medians, "peak_resident_mb": peak_megabytes(node.pid)}))
    finally:
        node.send_signal(signal.SIGINT)
        node.wait()
    executor.shutdown()
    spinning.join()


if __name__ == "__main__":
    main()
