"""Measures the time that the machine, and not the node, took from the delivery of a brake."""

import threading
import time
from bisect import bisect_left, bisect_right
from collections import deque
from pathlib import Path

#: Nanoseconds between samples.
PERIOD = 10_000_000
KEPT_SAMPLES = 30_000


def queueing(thread):
    """The nanoseconds for which a thread has been ready to run and had no processor; 0 if unknown.

    A thread that computes, sleeps or waits for a lock adds nothing, so a slow node is not excused.
    """
    try:
        return int(Path(f"/proc/{thread}/task/{thread}/schedstat").read_text().split()[1])
    except (OSError, IndexError):
        return 0


class Stalls:
    """Adds up the queueing of some threads, and the pauses of this whole process."""

    def __init__(self):
        self._samples = deque(maxlen=KEPT_SAMPLES)
        self._is_closed = False

    def watch(self, *threads):
        """The threads are given by the kernel's ids."""
        self._samples.append((time.time_ns(), sum(map(queueing, threads)), 0))
        threading.Thread(target=self._sample, args=threads, daemon=True).start()

    def close(self):
        self._is_closed = True

    def between(self, begin, end):
        """The nanoseconds lost from the last sample before one time to the first after another."""
        times, *totals = zip(*list(self._samples), strict=True)
        first = max(0, bisect_right(times, begin) - 1)
        last = min(len(times) - 1, bisect_left(times, end))
        # A busy processor causes both at once, so they are not added.
        return max(total[last] - total[first] for total in totals)

    def _sample(self, *threads):
        while not self._is_closed:
            time.sleep(PERIOD * 1e-9)
            before, _, paused = self._samples[-1]
            now = time.time_ns()
            paused += max(0, now - before - 2 * PERIOD)
            self._samples.append((now, sum(map(queueing, threads)), paused))
