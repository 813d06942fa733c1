#!/usr/bin/env bash
# Prints the path of a root file system that stands in for the official ROS image, so that the
# container test pulls nothing: Debian, a compiler, this machine's JDK and ROS 2 from the wheels,
# with the official image's /opt/ros/jazzy/setup.bash. Needs root and mmdebstrap.
set -euo pipefail

COVER_HOME=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/common.sh
source "$COVER_HOME/scripts/common.sh"
# shellcheck source=scripts/java.sh
source "$COVER_HOME/scripts/java.sh"

make_base() {
  local root=$1/root jdk
  mmdebstrap --variant=essential --mode=root --skip=chroot/mount \
    --include=g++,make,cmake,python3.11-venv,libpython3.11-dev \
    --dpkgopt='path-exclude=/usr/share/doc/*' --dpkgopt='path-exclude=/usr/share/man/*' \
    --dpkgopt=force-unsafe-io bookworm "$root"

  jdk=$root/usr/lib/jvm/jdk
  mkdir -p "$jdk"
  tar -C "$JAVA_HOME" --dereference --ignore-failed-read --exclude=src.zip -c bin conf lib release |
    tar -C "$jdk" -x

  python3.11 -m pip download --dest "$root/tmp/wheels" --requirement "$COVER_HOME/scripts/ros/jazzy.txt"
  cp -R "$COVER_HOME/scripts" "$root/tmp/"
  chroot "$root" env -i PATH=/usr/bin PIP_NO_INDEX=1 PIP_FIND_LINKS=/tmp/wheels bash -ec '
    source /tmp/scripts/common.sh
    source /tmp/scripts/ros.sh
    install_wheels /tmp/scripts/ros/jazzy.txt /opt/ros/jazzy
    rm -rf /tmp/*'
  cat >"$root/opt/ros/jazzy/setup.bash" <<'SETUP'
export ROS_DISTRO=jazzy ROS_VERSION=2 ROS_PYTHON_VERSION=3 PATH=/opt/ros/jazzy/bin:$PATH
export AMENT_PREFIX_PATH=/opt/ros/jazzy CMAKE_PREFIX_PATH=/opt/ros/jazzy
export LD_LIBRARY_PATH=/opt/ros/jazzy/lib
SETUP
  # Importing takes time by the byte, so what nothing here runs is left out.
  tar -C "$root" -cf "$1/base.tar" --exclude={'*.jsa',ct.sym,lto1,'*lto-dump*','lib?san*'} \
    --exclude={'libhwasan*','libubsan*','libpython3.11*.a',perl,cpack,gconv} .
  rm -rf "$root"
}

need mmdebstrap:mmdebstrap python3.11:python3.11
use_java
base=$COVER_CACHE/docker/base-$(cat "${BASH_SOURCE[0]}" "$COVER_HOME"/scripts/ros/{jazzy,tools}.txt | digest)
cached "$base" "making a base image for the container test" make_base
echo "$base/base.tar"
