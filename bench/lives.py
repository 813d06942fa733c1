"""The lives of a node that is killed on purpose, and its clients' way from one to the next."""

import json
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rclpy.node import Node

#: Seconds. A request that the node had left in silence for longer was lost before the kill.
IN_FLIGHT = 3.0
#: Seconds for a node to start and be discovered.
START_UP = 60.0


class Lives:
    """A file that the one who kills writes, and the clients read. Without it, none has ended."""

    def __init__(self, folder: Path) -> None:
        self._file = folder / "lives.json"

    def announce_kill(self) -> None:
        life, kills = self._read()
        self._write(life, [*kills, time.time()])

    def announce_exit(self) -> None:
        life, kills = self._read()
        self._write(life + 1, kills)

    def current(self) -> int | None:
        """Counted from 0. It is None from the signal to the exit."""
        life, kills = self._read()
        return life if life == len(kills) else None

    def killed_at(self, life: int) -> float | None:
        """When that life was sent its signal, once it has ended."""
        current, kills = self._read()
        return kills[life] if current > life else None

    def _read(self) -> tuple[int, list[float]]:
        life, kills = json.loads(self._file.read_text()) if self._file.exists() else (0, [])
        return life, kills

    def _write(self, life: int, kills: list[float]) -> None:
        draft = self._file.with_suffix(".new")
        draft.write_text(json.dumps([life, kills]))
        draft.replace(self._file)


class Discovery:
    """Waits for the services of the node's present life.

    `wait_for_service` cannot: it takes a killed node to be there until its lease is over.
    """

    def __init__(self, node: Node, lives: Lives, services: Sequence[str]) -> None:
        self._node, self._lives = node, lives
        self._topics = [f"rq{service}Request" for service in services]
        self._life: int | None = None

    def wait(self) -> int:
        """The life that will get the next request."""
        deadline = time.monotonic() + START_UP
        while (life := self._lives.current()) is None or life != self._life:
            if life is not None and self._is_discovered(life):
                self._life = life
            elif time.monotonic() > deadline:
                raise TimeoutError(f"life {life} of the node was not found in {START_UP:.0f} s")
            else:
                time.sleep(0.05)
        return life

    def _is_discovered(self, life: int) -> bool:
        node = self._node
        process = _processes(node.get_publishers_info_by_topic(mark_of(life)))
        return all(
            process & _processes(node.get_subscriptions_info_by_topic(topic, no_mangle=True))
            for topic in self._topics
        )


def mark_of(life: int) -> str:
    """The topic to which that life's diagnostics are remapped, to tell it from the others."""
    return f"/life_{life}/diagnostics"


def _processes(endpoints: Sequence[Any]) -> set[bytes]:
    """In DDS, the ids of one participant's endpoints begin with the same 12 bytes."""
    return {bytes(endpoint.endpoint_gid[:12]) for endpoint in endpoints}
