"""Fixtures for tests that talk to the node over DDS."""

import itertools
import os
import subprocess

import pytest
import rclpy
from peers.cell import Cell
from peers.process import COVER, HERE

NAMESPACES = (f"/cell{number}" for number in itertools.count())


def pytest_configure(config):
    if os.environ.get("COVER_ISOLATED") != "1":
        raise pytest.UsageError(
            "these tests move arms: run them as ./cover exec scripts/isolated pytest"
        )
    config.addinivalue_line("markers", "every_distro: also run on distributions other than Jazzy")


def pytest_collection_modifyitems(config, items):
    """Only the binding differs by distribution, so the others get one test of each part."""
    if os.environ["ROS_DISTRO"] != "jazzy":
        left_out = [item for item in items if not item.get_closest_marker("every_distro")]
        config.hook.pytest_deselected(items=left_out)
        items[:] = [item for item in items if item not in left_out]


@pytest.fixture(scope="session")
def roadmap(tmp_path_factory):
    """One straight sweep for each task, so that the tests know where the arm will go."""
    file = tmp_path_factory.mktemp("roadmap") / "cell.cover"
    command = [COVER, "verify", HERE / "cell.yaml", HERE / "cell-paths.json", "-o", file]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return file


@pytest.fixture(scope="session")
def ros(tmp_path_factory):
    os.environ["ROS_LOG_DIR"] = str(tmp_path_factory.mktemp("log"))
    context = rclpy.Context()
    rclpy.init(context=context)
    yield context
    rclpy.shutdown(context=context)


@pytest.fixture(scope="module")
def shared_cell(ros, roadmap):
    with Cell(ros, next(NAMESPACES), roadmap) as cell:
        yield cell


@pytest.fixture
def cell(shared_cell):
    """A node that the tests of one file share, with the arm at the start and the path free."""
    shared_cell.reset()
    return shared_cell


@pytest.fixture
def new_cell(ros, roadmap):
    """Makes a cell with a node of its own, to be used in a `with`."""
    return lambda **options: Cell(ros, next(NAMESPACES), options.pop("roadmap", roadmap), **options)
