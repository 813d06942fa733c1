# `cover test`: every check and test, or the parts that are named.
# shellcheck shell=bash

run_tests() {
  local part parts=("$@") usage="Usage: cover test [lint] [java] [ros] [container]
Runs those parts, or all of them:
  lint       ruff, mypy and shellcheck
  java       Spotless, Error Prone, NullAway and the JUnit tests
  ros        the rclpy tests, on the sourced ROS 2 or else on Jazzy and Kilted, cut off from the network
  container  the Docker image, on DOCKER_HOST or else podman; skipped if there is neither"
  help_if_asked "$usage" "${1-}"
  (($#)) || parts=(lint java ros container)
  for part in "${parts[@]}"; do
    [[ $part =~ ^(lint|java|ros|container)$ ]] || die "$usage"
  done
  cd "$COVER_HOME" || exit
  use_jar
  for part in "${parts[@]}"; do
    say "test $part, at $SECONDS s"
    case $part,${parts[*]} in
      ros,*container*) test_ros test_container ;;
      container,*ros*) ;;
      *) "test_$part" ;;
    esac
  done
  say "passed ${parts[*]} in $SECONDS s"
}

test_lint() { scripts/lint; }

test_java() { maven -Plint test; }

# Usage: test_ros [COMMAND...]
# These tests mostly wait for a moving arm. So the other distributions, the slowest tests of the
# first and then the command run beside the rest of the first, and their output follows its own.
test_ros() {
  local distro log=target/beside.log status=0 distros=${COVER_ROS_DISTRO:-jazzy kilted}
  local slow=(cover_ros/test/test_{belief,recovery}.py)
  ! ros_has lib/librcl.so || distros=${ROS_DISTRO-}
  # The demo's test runs from the release archive.
  maven --quiet package --projects :cover_ros --also-make -Dmaven.test.skip
  mkdir -p target
  {
    for distro in $distros; do
      [[ $distro == "${distros%% *}" ]] || test_distro "$distro"
    done
    test_distro "${distros%% *}" "${slow[@]}"
    "$@"
  } &>"$log" &
  test_distro "${distros%% *}" "${slow[@]/#/--ignore=}" || status=$?
  wait $! || status=$?
  cat "$log"
  return "$status"
}

# Usage: test_distro DISTRIBUTION [PYTEST_ARGUMENTS...]
test_distro() {
  say "ROS 2 $1"
  COVER_ROS_DISTRO=$1 ./cover exec scripts/isolated python3 -m pytest "${@:2}"
}

# The image is built from the jar that `use_jar` made.
test_container() (
  # shellcheck source=docker/engine.sh
  source docker/engine.sh
  use_engine
  maven test -Dtest=ContainerIT
)
