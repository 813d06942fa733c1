"""Times the goals of a run, and how long neither the arm nor the fingers move in them."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from cover_sim.arm import SimulatedArm

PERIOD = 0.01
#: The arm stands while no joint is faster than this, in rad/s.
STILL = 0.02


class Stopwatch:
    def __init__(self, arm: SimulatedArm) -> None:
        self._arm = arm
        self._position, self._fingers = arm.measured(arm.now()).position, arm.fingers
        self._looked_at = time.monotonic()
        self._still = 0.0
        self._busy_seconds = self._still_seconds = 0.0
        arm.create_timer(PERIOD, self._look)

    @contextmanager
    def running(self) -> Iterator[None]:
        """From the sending of a goal until its result."""
        began, still = time.monotonic(), self._still
        yield
        self._busy_seconds += time.monotonic() - began
        self._still_seconds += self._still - still

    def figures(self, picks: int) -> dict[str, float]:
        """Goals that were stopped or refused count too. The time between goals does not."""
        if not picks:
            return {}
        return {
            "picks_per_hour": round(3600 * picks / self._busy_seconds),
            "still_s_per_pick": round(self._still_seconds / picks, 2),
        }

    def _look(self) -> None:
        arm, now = self._arm, time.monotonic()
        position = arm.measured(arm.now()).position
        travel = np.abs(position - self._position).max()
        if travel < STILL * (now - self._looked_at) and arm.fingers == self._fingers:
            self._still += now - self._looked_at
        self._position, self._fingers, self._looked_at = position, arm.fingers, now
