"""The shapes and spots of a scene file, read without the planner so as not to share its errors."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from cover_sim.chain import upright

PRIMITIVES = ("box", "cylinder", "sphere")


@dataclass(frozen=True)
class Spot:
    #: The body that it belongs to. If that is movable, `xyz` is in its frame.
    support: str
    xyz: tuple[float, ...]
    #: The least that it allows.
    yaw: float
    is_chute: bool

    def pose(self, support: Sequence[float] | None) -> list[float]:
        """Its x, y, z and yaw in the base frame, by those of a movable support."""
        support = support or (0, 0, 0, 0)
        return [*(upright(support) @ [*self.xyz, 1])[:3].tolist(), support[3] + self.yaw]


def kind_of(thing: str) -> str:
    """The scene's name for a thing. Those that are alike are can[0], can[1] and so on."""
    return thing.partition("[")[0]


def things_of(kind: str, count: int | None) -> list[str]:
    return [f"{kind}[{index}]" for index in range(count)] if count else [kind]


def spots_of(end: dict[str, Any]) -> dict[str, Spot]:
    """Of a `pick` or a `place`, with each `repeat` written out."""
    spots = {}
    for name, entry in end.get("spots", {}).items():
        repeat = entry.get("repeat", {"count": [1, 1, 1], "pitch": [0, 0, 0]})
        yaw = entry.get("yaw", 0)
        for steps in itertools.product(*map(range, repeat["count"])):
            along = zip(entry["xyz"], steps, repeat["pitch"], strict=True)
            spots["_".join([name, *map(str, steps)]) if "repeat" in entry else name] = Spot(
                end.get("support", ""),
                tuple(float(first) + step * float(pitch) for first, step, pitch in along),
                float(yaw[0] if isinstance(yaw, list) else yaw),
                bool(entry.get("chute")),
            )
    return spots


def parts_of(body: dict[str, Any]) -> list[dict[str, Any]]:
    """Its shapes, each with its pose in the body's frame."""
    if "parts" in body:
        return list(body["parts"])
    return [{key: value for key, value in body.items() if key not in ("xyz", "rpy")}]


def is_primitive(body: dict[str, Any]) -> bool:
    return all(any(kind in part for kind in PRIMITIVES) for part in parts_of(body))


def radius_of(body: dict[str, Any]) -> float:
    """Of a circle around it, seen from above. A mesh counts for nothing."""

    def around(part: dict[str, Any]) -> float:
        if "box" in part:
            return math.hypot(*map(float, part["box"]["size"][:2])) / 2
        return float(part.get("cylinder", part.get("sphere", {})).get("radius", 0))

    return max(
        math.hypot(*map(float, part.get("xyz", [0, 0])[:2])) + around(part)
        for part in parts_of(body)
    )
