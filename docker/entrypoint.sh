#!/usr/bin/env bash
# Runs a command with ROS 2 and COVER sourced, and with `cover` on the path.
set -e
# shellcheck source=/dev/null
source /opt/ros/*/setup.bash && source /opt/cover/local_setup.bash
PATH=/opt/cover/lib/cover_ros:$PATH
export PYTHONPATH=/opt/cover/physics${PYTHONPATH:+:$PYTHONPATH}
exec "$@"
