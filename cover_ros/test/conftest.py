"""Fixtures for tests that talk to the node over DDS."""

import itertools
import os
import subprocess

import pytest
import rclpy
from _pytest.runner import runtestprotocol
from peers.cell import Cell
from peers.process import COVER, HERE

NAMESPACES = (f"/cell{number}" for number in itertools.count())
MOST_RUNS = 3
WAS_STARVED = pytest.StashKey[bool]()


def pytest_configure(config):
    if os.environ.get("COVER_ISOLATED") != "1":
        raise pytest.UsageError(
            "these tests move arms: run them as ./cover exec scripts/isolated pytest"
        )
    config.addinivalue_line("markers", "every_distro: also run on distributions other than Jazzy")
    config.addinivalue_line("markers", "stand_in: needs what mock hardware cannot do")
    config.addinivalue_line("markers", "real: compares the real controller with the stand-in")


def pytest_collection_modifyitems(config, items):
    """Only the binding and the real controller differ by distribution.

    So the others get one test of each part, and every test of the real controller.
    """

    def is_left_out(item):
        if hasattr(item, "callspec") and item.callspec.params.get("is_real"):
            return item.get_closest_marker("stand_in")
        if item.get_closest_marker("real"):
            return True
        return os.environ["ROS_DISTRO"] != "jazzy" and not item.get_closest_marker("every_distro")

    left_out = [item for item in items if is_left_out(item)]
    config.hook.pytest_deselected(items=left_out)
    items[:] = [item for item in items if item not in left_out]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    try:
        return (yield)
    except AssertionError:
        cell = item.funcargs.get("cell")
        item.stash[WAS_STARVED] = cell is not None and cell.was_starved()
        raise


def pytest_runtest_protocol(item, nextitem):
    """A brake that a busy machine has delayed makes a step, through no fault of the node.

    A test that fails with such a brake is run again, and its last run counts. It is never skipped.
    """
    item.ihook.pytest_runtest_logstart(nodeid=item.nodeid, location=item.location)
    for _ in range(MOST_RUNS):
        item.stash[WAS_STARVED] = False
        reports = runtestprotocol(item, log=False, nextitem=nextitem)
        if not item.stash[WAS_STARVED] or reports[-1].failed:
            break
        note = pytest.PytestWarning("a run failed while a busy machine delayed a brake")
        item.warn(note)
    for report in reports:
        item.ihook.pytest_runtest_logreport(report=report)
    item.ihook.pytest_runtest_logfinish(nodeid=item.nodeid, location=item.location)
    return True


@pytest.fixture(scope="module")
def is_real():
    """Whether the controller is the real one. `on_both_controllers` overrides this."""
    return False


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
    os.environ["ROS_HOME"] = str(tmp_path_factory.mktemp("home"))
    context = rclpy.Context()
    rclpy.init(context=context)
    yield context
    rclpy.shutdown(context=context)


@pytest.fixture(scope="module")
def shared_cell(ros, roadmap, is_real):
    with Cell(ros, next(NAMESPACES), roadmap, is_real=is_real) as cell:
        yield cell


@pytest.fixture
def cell(shared_cell):
    """A node that the tests of one file share, with the arm at the start and the path free."""
    shared_cell.reset()
    return shared_cell


@pytest.fixture(scope="module")
def new_cell(ros, roadmap, is_real):
    """Makes a cell with a node of its own, to be used in a `with`."""

    def make(roadmap=roadmap, **options):
        return Cell(ros, next(NAMESPACES), roadmap, is_real=is_real, **options)

    return make
