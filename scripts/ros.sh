# Puts ROS 2, rclpy and the interfaces that COVER uses into the environment.
# shellcheck shell=bash

# A sourced ROS 2 if there is one, else the pinned wheels; then whichever interfaces are missing.
use_ros() {
  if ! ros_has lib/librcl.so; then
    use_wheels "${COVER_ROS_DISTRO:-jazzy}"
  elif [[ ${COVER_ROS_DISTRO:-${ROS_DISTRO-}} != "${ROS_DISTRO-}" ]]; then
    die "COVER_ROS_DISTRO is $COVER_ROS_DISTRO, but ROS 2 '${ROS_DISTRO-}' is sourced: unset it, or open a new shell"
  fi
  local package
  for package in "$COVER_HOME/cover_msgs" "$COVER_HOME"/scripts/ros/standins/*/; do
    use_interfaces "${package%/}"
  done
  [[ :${PYTHONPATH-}: == *":$COVER_HOME/cover_ros/python:"* ]] ||
    prepend PYTHONPATH "$COVER_HOME/cover_ros/python"
}

# Whether any sourced prefix holds this file.
ros_has() {
  local prefix prefixes
  IFS=: read -ra prefixes <<<"${AMENT_PREFIX_PATH-}"
  for prefix in "${prefixes[@]}"; do
    [[ ! -e $prefix/$1 ]] || return 0
  done
  return 1
}

use_prefix() {
  prepend AMENT_PREFIX_PATH "$1"
  prepend CMAKE_PREFIX_PATH "$1"
  prepend LD_LIBRARY_PATH "$1/lib"
}

use_wheels() {
  local pins=$COVER_HOME/scripts/ros/$1.txt prefix
  [[ $1 == jazzy || $1 == kilted ]] || die "COVER_ROS_DISTRO is '$1': choose jazzy or kilted"
  prefix=$COVER_CACHE/ros/$1-$(cat "$pins" "$COVER_HOME/scripts/ros/tools.txt" | digest)
  # An environment dies with the Python that it was made from.
  [[ -x $prefix/bin/python3 ]] || rm -f "$prefix/.complete"
  [[ -e $prefix/.complete ]] || need python3.11:python3.11-venv cmake:cmake make:make c++:g++
  cached "$prefix" "installing ROS 2 $1 from wheels into $COVER_CACHE" install_wheels "$pins"
  use_prefix "$prefix"
  prepend PATH "$prefix/bin"
  export ROS_DISTRO=$1 ROS_VERSION=2 ROS_PYTHON_VERSION=3 COVER_LIBPYTHON=libpython3.11.so.1.0
}

install_wheels() {
  local pins=$1 prefix=$2 headers libpython
  python3.11 -m venv "$prefix"
  headers=$(python_config "$prefix" INCLUDEPY)
  libpython=$(python_config "$prefix" LIBDIR)/libpython3.11.so.1.0
  [[ -e $headers/Python.h && -e $libpython ]] ||
    die "please install Python 3.11's headers and shared library (package python3.11-dev)"
  "$prefix/bin/python3" -m pip install --no-compile --requirement "$pins"
  # The wheels' CMake files name folders of the machine that built them.
  local built=/opt/python/cp311-cp311
  grep -rlZ --include='*.cmake' "$built" "$prefix/share" | xargs -0 -r sed -i \
    -e "s|$built/include/python3.11|$headers|g" -e "s|$built/lib/python3.11|$prefix/lib/python3.11|g"
  # Their libraries look for bundled ones in the wrong place; one folder then serves for all.
  ln -sf "$prefix"/lib/python3.11/site-packages/ros_*.libs/* "$libpython" "$prefix/lib/" 2>/dev/null || true
  [[ -e $prefix/lib/libpython3.11.so.1.0 ]]
}

python_config() {
  "$1/bin/python3" -c 'import sys, sysconfig; print(sysconfig.get_config_var(sys.argv[1]))' "$2"
}

# Builds an interface package unless it is installed. The build is named for its content and its
# ROS, so that clones share it.
use_interfaces() {
  local source=$1 name=${1##*/} prefix
  [[ -d $source ]] || return 0
  ! ros_has "share/ament_index/resource_index/packages/$name" || return 0
  prefix=$COVER_CACHE/ros/$name-$({ contents "$source" && echo "${AMENT_PREFIX_PATH##*:}"; } | digest)
  [[ -e $prefix/.complete ]] || need cmake:cmake make:make c++:g++
  cached "$prefix" "building $name for ROS 2 ${ROS_DISTRO-}" build_interfaces "$source"
  use_prefix "$prefix"
  prepend PYTHONPATH "$prefix/python"
}

build_interfaces() {
  local source=$1 prefix=$2 work
  # rosidl's generators cannot take every path that a clone may have, so they get a copy.
  work=$prefix/work
  mkdir "$work"
  cp -RL "$source" "$work/source"
  cmake -S "$work/source" -B "$work/build" -DCMAKE_INSTALL_PREFIX="$prefix" -DBUILD_TESTING=OFF \
    -DPYTHON_INSTALL_DIR=python -DPython3_EXECUTABLE="$(command -v python3)"
  cmake --build "$work/build" --parallel "$(nproc)" --target install
  rm -rf "$work"
}
