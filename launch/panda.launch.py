"""COVER for the Panda: simulated by default, on hardware when `controller` is given.

`ros2 launch cover_ros panda.launch.py --show-args` lists the arguments.
"""

import hashlib
import os
from pathlib import Path
from typing import Any

import yaml
from ament_index_python.packages import PackageNotFoundError, get_package_share_directory
from launch import Action, LaunchContext, LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    ExecuteProcess,
    LogInfo,
    OpaqueFunction,
    RegisterEventHandler,
    Shutdown,
)
from launch.event_handlers import OnProcessExit
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

SIM_CONTROLLER = "sim_arm_controller"
SIM_JOINT_STATES = "sim_joint_states"

# The simulated arm's frames have a real Panda's names, so they must stay out of the real /tf.
SIM_FRAMES = [("/tf", "sim_tf"), ("/tf_static", "sim_tf_static")]
SIM_MODEL = [("robot_description", "sim_robot_description")]

#: Name, default and meaning.
ARGUMENTS = [
    ("scene", "", "Scene file, whose roadmap is built and cached. Default: the demo's"),
    ("roadmap", "", "Roadmap file, in place of a scene"),
    ("controller", "", "A real trajectory controller; nothing is then simulated"),
    ("joint_states", "joint_states", "The real arm's joint states"),
    ("namespace", "", "Namespace of every node"),
    ("params_file", "", "Parameter file for the node"),
    ("speed", "", "Share of full speed, above 0 and at most 1. Default: the node's"),
    ("rviz", "true", "Start RViz"),
    ("obstacles", "true", "In the simulation, place the obstacles; false leaves that to you"),
    ("cycle", "false", "In the simulation, run the scene's tasks round after round"),
]


class Settings:
    """The arguments, checked."""

    def __init__(self, context: LaunchContext) -> None:
        given = {name: LaunchConfiguration(name).perform(context) for name, _, _ in ARGUMENTS}
        self.share = Path(get_package_share_directory("cover_ros"))
        self.controller = given["controller"]
        self.simulated = not self.controller
        self.joint_states = SIM_JOINT_STATES if self.simulated else given["joint_states"]
        self.namespace = given["namespace"] or None
        self.speed = given["speed"]
        self.rviz, self.obstacles, self.cycle = (
            flag(name, given[name]) for name in ("rviz", "obstacles", "cycle")
        )
        self.scene, self.roadmap, self.params_file = (
            existing(name, given[name]) for name in ("scene", "roadmap", "params_file")
        )
        if self.scene and self.roadmap:
            raise ValueError("give scene:= or roadmap:=, not both")
        if self.controller and self.cycle:
            raise ValueError("cycle:=true is for the simulation: a real arm moves only when asked")
        if self.controller and not (self.scene or self.roadmap):
            raise ValueError("with controller:=, give your own cell's scene:= or roadmap:=")
        if self.simulated and self.params_file and sets_controller(self.params_file):
            raise ValueError(
                f"{self.params_file} sets 'controller', which would let the simulation's joint "
                "states drive a real arm: remove it, or give controller:= for hardware"
            )
        if not self.roadmap:
            self.scene = self.scene or str(self.share / "config" / "demo.yaml")
            self.roadmap = cached_roadmap(self.scene)


def flag(name: str, value: str) -> bool:
    if value.lower() not in ("true", "false", "1", "0"):
        raise ValueError(f"{name}:={value} must be true or false")
    return value.lower() in ("true", "1")


def existing(name: str, value: str) -> str:
    if not value:
        return ""
    path = Path(value).expanduser().absolute()
    if not path.is_file():
        raise ValueError(f"{name}:={value} is not a file")
    return str(path)


def sets_controller(params_file: str) -> bool:
    tokens = yaml.scan(Path(params_file).read_bytes())
    return any(getattr(token, "value", None) == "controller" for token in tokens)


def cached_roadmap(scene: str) -> str:
    """One file for each scene file, in the same cache as the `cover` script's."""
    default = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "cover"
    folder = Path(os.environ.get("COVER_CACHE") or default).absolute() / "roadmaps"
    folder.mkdir(parents=True, exist_ok=True)
    key = hashlib.sha256(os.fsencode(scene)).hexdigest()[:16]
    return str(folder / f"{Path(scene).stem}-{key}.cover")


def text(value: str) -> ParameterValue:
    """Keeps launch from reading a value as YAML."""
    return ParameterValue(value, value_type=str)


def cover(settings: Settings, arguments: list[str], **more: Any) -> Node:
    """The launch ends with any of these, so that it never looks alive with a part missing."""
    return Node(
        package="cover_ros",
        executable="cover",
        namespace=settings.namespace,
        arguments=arguments,
        output="screen",
        on_exit=Shutdown(),
        **more,
    )


def planner(settings: Settings) -> Node:
    ours = {
        "roadmap": text(settings.roadmap),
        "controller": text(settings.controller or SIM_CONTROLLER),
    }
    if settings.speed:
        ours["speed"] = float(settings.speed)
    files = [settings.params_file] if settings.params_file else []
    remappings = [("joint_states", settings.joint_states)]
    return cover(settings, ["node"], name="cover", parameters=[*files, ours], remappings=remappings)


def simulation(settings: Settings) -> list[Action]:
    arguments = ["exec", "python3", "-m", "cover_sim", settings.roadmap]
    arguments += ["--cycle"] if settings.cycle else []
    arguments += [] if settings.obstacles else ["--no-obstacles"]
    urdf = (settings.share / "urdf" / "panda.urdf").read_text(encoding="utf-8")
    model = optional(
        settings,
        "robot_state_publisher",
        parameters=[{"robot_description": text(urdf)}],
        remappings=[("joint_states", SIM_JOINT_STATES), *SIM_FRAMES, *SIM_MODEL],
    )
    return [cover(settings, arguments), model]


def viewer(settings: Settings) -> Action:
    return optional(
        settings,
        "rviz2",
        arguments=["-d", str(settings.share / "config" / "cover.rviz")],
        remappings=[*SIM_FRAMES, *SIM_MODEL] if settings.simulated else [],
    )


def optional(settings: Settings, package: str, **more: Any) -> Action:
    try:
        get_package_share_directory(package)
    except PackageNotFoundError:
        return LogInfo(msg=f"{package} is not installed, so it is skipped")
    return Node(package=package, executable=package, namespace=settings.namespace, **more)


def start(context: LaunchContext) -> list[Action]:
    settings = Settings(context)
    nodes = [planner(settings)]
    nodes += simulation(settings) if settings.simulated else []
    nodes += [viewer(settings)] if settings.rviz else []
    if not settings.scene:
        return nodes

    def after_build(event: Any, context: LaunchContext) -> list[Action]:
        if context.is_shutdown:
            return []
        if event.returncode:
            raise RuntimeError(f"the roadmap of {settings.scene} could not be built")
        return nodes

    script = str(settings.share / "cover")
    command = [script, "build", settings.scene, "-o", settings.roadmap, "--if-changed"]
    build = ExecuteProcess(cmd=command, name="build", output="screen")
    return [RegisterEventHandler(OnProcessExit(target_action=build, on_exit=after_build)), build]


def generate_launch_description() -> LaunchDescription:
    declared = [
        DeclareLaunchArgument(name, default_value=default, description=meaning)
        for name, default, meaning in ARGUMENTS
    ]
    return LaunchDescription([*declared, OpaqueFunction(function=start)])
