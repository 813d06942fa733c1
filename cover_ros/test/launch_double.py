"""Evaluates the launch file where launch and launch_ros, which have no wheels, are missing.

The doubles record what they are given. `command` follows launch_ros in turning a node into a
command line.
"""

import runpy
import shutil
import sys
from types import SimpleNamespace
from unittest import mock

import yaml
from peers.process import COVER

PROJECT = COVER.parent
STORED = PROJECT / "cover_core/src/test/resources/format-1/cell.cover"


class PackageNotFoundError(KeyError):
    pass


def recorder(kind, *positional):
    def record(*values, **fields):
        return SimpleNamespace(kind=kind, **dict(zip(positional, values, strict=False)), **fields)

    return record


def doubles(installed):
    def share(package):
        if package != "cover_ros" and package not in installed:
            raise PackageNotFoundError(package)
        return str(PROJECT)

    def configuration(name):
        return SimpleNamespace(perform=lambda context: context.values[name])

    modules = {
        "ament_index_python.packages": {
            "PackageNotFoundError": PackageNotFoundError,
            "get_package_share_directory": share,
        },
        "launch": {"Action": object, "LaunchContext": object, "LaunchDescription": list},
        "launch.actions": {
            "DeclareLaunchArgument": recorder("argument", "name"),
            "ExecuteProcess": recorder("process"),
            "LogInfo": recorder("log"),
            "OpaqueFunction": recorder("function"),
            "RegisterEventHandler": lambda handler: handler,
            "Shutdown": recorder("shutdown"),
        },
        "launch.event_handlers": {"OnProcessExit": recorder("on_exit")},
        "launch.substitutions": {"LaunchConfiguration": configuration},
        "launch_ros.actions": {"Node": recorder("node")},
        "launch_ros.parameter_descriptions": {
            "ParameterValue": lambda v, value_type: value_type(v)
        },
    }
    return {name: SimpleNamespace(**members) for name, members in modules.items()}


def build_at_once(command):
    """Stands for `cover build`, with a roadmap that is there already."""
    shutil.copy(STORED, command[command.index("-o") + 1])
    return 0


def evaluate(installed=(), run=build_at_once, **arguments):
    """The nodes and log lines that result; `run` gives the exit status of any plain process."""
    with mock.patch.dict(sys.modules, doubles(installed)):
        module = runpy.run_path(str(PROJECT / "launch" / "panda.launch.py"))
    pending = module["generate_launch_description"]()
    assert set(arguments) <= {action.name for action in pending if action.kind == "argument"}
    context = SimpleNamespace(values={k: str(v) for k, v in arguments.items()}, is_shutdown=False)
    handlers, results = [], []
    while pending:
        action = pending.pop(0)
        if action.kind == "argument":
            context.values.setdefault(action.name, action.default_value)
        elif action.kind == "function":
            pending += action.function(context)
        elif action.kind == "on_exit":
            handlers.append(action)
        elif action.kind == "process":
            event = SimpleNamespace(returncode=run(action.cmd))
            for handler in handlers:
                pending += (
                    handler.on_exit(event, context) if handler.target_action is action else []
                )
        else:
            results.append(action)
    return results


def command(node, folder):
    words = [COVER, *node.arguments, "--ros-args", "-r", f"__ns:=/{node.namespace or ''}"]
    for number, parameters in enumerate(getattr(node, "parameters", [])):
        file = parameters
        if isinstance(parameters, dict):
            file = folder / f"parameters{number}.yaml"
            file.write_text(yaml.dump({"/**": {"ros__parameters": parameters}}))
        words += ["--params-file", file]
    for old, new in getattr(node, "remappings", []):
        words += ["-r", f"{old}:={new}"]
    return words
