"""COVER for the Panda: simulated by default, on hardware when `driver` or `controller` is given.

`ros2 launch cover_ros panda.launch.py --show-args` lists the arguments.
"""

import hashlib
import json
import os
import subprocess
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
SIM_GRIPPER = "sim_gripper"
SIM_JOINT_STATES = "sim_joint_states"

# The simulated arm's frames have a real Panda's names, so they must stay out of the real /tf.
SIM_FRAMES = [("/tf", "sim_tf"), ("/tf_static", "sim_tf_static")]
SIM_MODEL = [("robot_description", "sim_robot_description")]

#: The default target would make a newcomer wait several times as long.
DEMO_TARGET = "0.98"

PRESET_URDFS = {"panda": "panda.urdf", "fer": "panda.urdf", "fr3": "fr3.urdf"}

#: The distributions that each driver runs on.
DRIVER_DISTROS = {
    "multipanda_ros2": ("humble",),
    "fer_ros2": ("jazzy",),
    "franka_ros2": ("humble", "jazzy"),
}

#: Name, default and meaning.
ARGUMENTS = [
    ("scene", "", "Scene file, whose roadmap is built and cached. Default: the demo's"),
    ("roadmap", "", "Roadmap file, in place of a scene"),
    ("driver", "", "multipanda_ros2, fer_ros2 or franka_ros2; nothing is then simulated"),
    ("controller", "", "A real trajectory controller; nothing is then simulated"),
    ("joint_states", "", "The real arm's joint states. Default: the driver's, or joint_states"),
    ("gripper", "", "The real gripper's node or controller. Default: the driver's, or the node's"),
    ("namespace", "", "Namespace of every node"),
    ("params_file", "", "Parameter file for the node"),
    ("speed", "", "Share of full speed, above 0 and at most 1. Default: the node's, or 1"),
    ("rviz", "true", "Start RViz"),
    ("obstacles", "true", "In the simulation, place the obstacles; false leaves that to you"),
    ("cycle", "false", "In the simulation, run the scene's tasks round after round"),
]


class Settings:
    """The arguments, checked."""

    def __init__(self, context: LaunchContext) -> None:
        given = {name: LaunchConfiguration(name).perform(context) for name, _, _ in ARGUMENTS}
        self.share = Path(get_package_share_directory("cover_ros"))
        driver = driver_names(self.share, given["driver"])
        self.controller, joint_states, self.gripper = (
            given[name] or driver.get(name, "")
            for name in ("controller", "joint_states", "gripper")
        )
        self.simulated = not self.controller
        self.joint_states = SIM_JOINT_STATES if self.simulated else joint_states or "joint_states"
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
            raise ValueError(
                "with driver:= or controller:=, give your own cell's scene:= or roadmap:="
            )
        if self.simulated and self.params_file and sets_controller(self.params_file):
            raise ValueError(
                f"{self.params_file} sets 'controller', which would let the simulation's joint "
                "states drive a real arm: remove it, or give controller:= for hardware"
            )
        require_distro_of(given["driver"])
        self.is_demo = not (self.scene or self.roadmap)
        if not self.roadmap:
            demo = "demo-tray.yaml" if self.cycle else "demo.yaml"
            self.scene = self.scene or str(self.share / "config" / demo)
            self.roadmap = cached_roadmap(self.scene)


def driver_names(share: Path, driver: str) -> dict[str, str]:
    """What a driver calls its controller, joint states and gripper."""
    if not driver:
        return {}
    files = {file.stem: file for file in (share / "config" / "drivers").glob("*.yaml")}
    if driver not in files:
        raise ValueError(f"driver:={driver} must be one of {', '.join(sorted(files))}")
    return dict(yaml.safe_load(files[driver].read_bytes())["/**"]["ros__parameters"])


def require_distro_of(driver: str) -> None:
    """Distributions must not be mixed: Jazzy's discovery traffic has crashed Humble nodes."""
    distro, wanted = os.environ.get("ROS_DISTRO"), DRIVER_DISTROS.get(driver)
    if wanted and distro not in wanted:
        raise ValueError(
            f"driver:={driver} runs on {' or '.join(wanted)}, but this is {distro}: use the "
            f"driver's distribution (in Docker, BASE=ros:{wanted[0]}-ros-base), or if you built it "
            f"on {distro}, give controller:=, joint_states:= and gripper:= in its place"
        )


def describe(settings: Settings) -> dict[str, Any]:
    """What `cover info` says of the roadmap."""
    command = [str(settings.share / "cover"), "info", "--json", "--", settings.roadmap]
    info = subprocess.run(command, capture_output=True, text=True)
    if info.returncode:
        raise RuntimeError(info.stderr.strip())
    return dict(json.loads(info.stdout))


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


def planner(settings: Settings, is_timed_for_mass: bool) -> Node:
    ours = {
        "roadmap": text(settings.roadmap),
        "controller": text(settings.controller or SIM_CONTROLLER),
    }
    if settings.gripper or settings.simulated:
        ours["gripper"] = text(SIM_GRIPPER if settings.simulated else settings.gripper)
    if settings.speed:
        ours["speed"] = float(settings.speed)
    elif settings.simulated and is_timed_for_mass and not settings.params_file:
        ours["speed"] = 1.0
    files = [settings.params_file] if settings.params_file else []
    remappings = [("joint_states", settings.joint_states)]
    return cover(settings, ["node"], name="cover", parameters=[*files, ours], remappings=remappings)


def simulation(settings: Settings, robot: dict[str, Any]) -> list[Action]:
    arguments = ["exec", "python3", "-m", "cover_sim", settings.roadmap]
    arguments += ["--cycle", "--noise", "0.5"] if settings.cycle else []
    arguments += [] if settings.obstacles else ["--no-obstacles"]
    return [cover(settings, arguments), model(settings, robot["name"])]


def model(settings: Settings, robot: str) -> Action:
    """A roadmap holds no URDF, so only a preset's can be drawn."""
    if robot not in PRESET_URDFS:
        return LogInfo(msg=f"{robot} is not a preset, so the simulated arm is not drawn")
    urdf = (settings.share / "urdf" / PRESET_URDFS[robot]).read_text(encoding="utf-8")
    urdf = urdf.replace('"panda', f'"{robot}')
    return optional(
        settings,
        "robot_state_publisher",
        parameters=[{"robot_description": text(urdf)}],
        remappings=[("joint_states", SIM_JOINT_STATES), *SIM_FRAMES, *SIM_MODEL],
    )


def viewer(settings: Settings, robot: dict[str, Any]) -> Action:
    return optional(
        settings,
        "rviz2",
        arguments=["-f", robot["base_frame"], "-d", str(settings.share / "config" / "cover.rviz")],
        remappings=[*SIM_FRAMES, *SIM_MODEL] if settings.simulated else [],
    )


def optional(settings: Settings, package: str, **more: Any) -> Action:
    try:
        get_package_share_directory(package)
    except PackageNotFoundError:
        return LogInfo(msg=f"{package} is not installed, so it is skipped")
    return Node(package=package, executable=package, namespace=settings.namespace, **more)


def nodes(settings: Settings) -> list[Action]:
    """To be called once the roadmap is there."""
    info = describe(settings)
    robot = info["robot"]
    actions = [planner(settings, bool(info.get("controller")))]
    actions += simulation(settings, robot) if settings.simulated else []
    return actions + ([viewer(settings, robot)] if settings.rviz else [])


def start(context: LaunchContext) -> list[Action]:
    settings = Settings(context)
    if not settings.scene:
        return nodes(settings)

    def after_build(event: Any, context: LaunchContext) -> list[Action]:
        if context.is_shutdown:
            return []
        if event.returncode:
            raise RuntimeError(f"the roadmap of {settings.scene} could not be built")
        return nodes(settings)

    script = str(settings.share / "cover")
    command = [script, "build", settings.scene, "-o", settings.roadmap, "--if-changed"]
    command += ["--target", DEMO_TARGET] if settings.is_demo else []
    build = ExecuteProcess(cmd=command, name="build", output="screen")
    return [RegisterEventHandler(OnProcessExit(target_action=build, on_exit=after_build)), build]


def generate_launch_description() -> LaunchDescription:
    declared = [
        DeclareLaunchArgument(name, default_value=default, description=meaning)
        for name, default, meaning in ARGUMENTS
    ]
    return LaunchDescription([*declared, OpaqueFunction(function=start)])
