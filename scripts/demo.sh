# `cover demo`: a roadmap, the node, and a simulated arm among obstacles that keep being moved.
# shellcheck shell=bash

run_demo() {
  local usage="Usage: cover demo
Sets up ROS 2, builds a roadmap, and packs trays with a simulated arm that has mass."
  help_if_asked "$usage" "${1-}"
  (($# == 0)) || die "$usage"
  use_jar
  use_ros
  use_physics

  local roadmap=$COVER_CACHE/roadmaps/demo.cover isolate=("$COVER_HOME/scripts/isolated")
  mkdir -p "${roadmap%/*}"
  "$COVER_HOME/cover" build "$COVER_HOME/config/demo-tray.yaml" -o "$roadmap" --if-changed --target 0.98

  # Without a network namespace, the names below still keep the demo from any real arm.
  if ! "${isolate[@]}" true 2>/dev/null; then
    say "no network namespace can be made here, so DDS is kept to this host instead"
    isolate=(env -u ROS_STATIC_PEERS -u ROS_DISCOVERY_SERVER ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST)
  fi
  exec "${isolate[@]}" bash -c "$(declare -f play_demo); play_demo \"\$@\"" demo "$COVER_HOME" "$roadmap"
}

# play_demo HOME ROADMAP: ends when the simulation or the node does, and takes the other with it.
play_demo() {
  local namespace=__ns:=/cover_demo_$$_$RANDOM status
  # What the node remembers of a simulated arm is of no use afterwards.
  ROS_HOME=$(mktemp -d)
  export ROS_HOME
  # The time limits are long because a busy machine can hold the simulation up for seconds.
  "$1/cover" node --ros-args -r "$namespace" -r joint_states:=sim_joint_states \
    -p "roadmap:=\"$2\"" -p controller:=sim_arm_controller -p gripper:=sim_gripper -p speed:=1.0 \
    -p max_pose_age:=20.0 -p max_joint_state_age:=20.0 -p max_lag:=20.0 -p goal_timeout:=20.0 \
    -p brake_timeout:=20.0 -p gripper_timeout:=20.0 --log-level error &
  python3 -m cover_sim "$2" --cycle --rounds 2 --noise 0.5 --ros-args -r "$namespace" &
  trap 'jobs -pr | xargs -r kill; wait; rm -rf "$ROS_HOME"' EXIT
  wait -n
  status=$?
  ((status)) || echo "Done. To do the same in your own cell, see docs/tutorial.md."
  exit "$status"
}
