"""Writes the convex hulls of the Panda's collision meshes to meshes/, and, if it is given the
folder of a checkout of franka_description, those of the FR3's. The two arms have the same hand.

Needs `pip install example-robot-data==6.0.0 scipy==1.17.1`. A hull's corners are vertices of
its mesh, bit for bit, so it is the least convex solid that encloses the mesh.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import ConvexHull

LINKS = [f"link{number}" for number in range(8)]
FR3_SOURCE = "meshes/robot_arms/fr3/collision"
PANDA_SOURCE = "example-robot-data/robots/panda_description/meshes/collision"
HEADER_BYTES = 80
FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("unused", "<u2")])


def read_vertices(stl: Path) -> NDArray[np.float64]:
    facets = np.frombuffer(stl.read_bytes(), FACET, offset=HEADER_BYTES + 4)
    return np.unique(facets["corners"].reshape(-1, 3), axis=0).astype(np.float64)


def hull_as_stl(vertices: NDArray[np.float64], arm: str) -> bytes:
    hull = ConvexHull(vertices)
    corners, normals = vertices[hull.simplices], hull.equations[:, :3]
    turning = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    inward = np.sum(turning * normals, axis=1) < 0
    corners[inward] = corners[inward, ::-1]
    facets = np.zeros(len(corners), FACET)
    facets["normal"], facets["corners"] = normals, corners
    header = f"Convex hull of a Franka {arm} part; see NOTICE".encode().ljust(HEADER_BYTES)
    return header + len(facets).to_bytes(4, "little") + facets.tobytes()


def write_hulls(source: Path, parts: list[str], arm: str, prefix: str) -> None:
    for part in parts:
        hull = hull_as_stl(read_vertices(source / f"{part}.stl"), arm)
        (Path(__file__).parent / "meshes" / f"{prefix}{part}.stl").write_bytes(hull)


def main() -> None:
    share = next(Path(sys.prefix).glob("lib/*/site-packages/cmeel.prefix/share"))
    write_hulls(share / PANDA_SOURCE, [*LINKS, "hand"], "Panda", "")
    for checkout in sys.argv[1:]:
        write_hulls(Path(checkout) / FR3_SOURCE, LINKS, "FR3", "fr3_")


if __name__ == "__main__":
    main()
