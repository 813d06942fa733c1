name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 25}
      - uses: actions/setup-python@v5
        with: {python-version: "3.11"}
      # As root, for the network namespaces and the container test's base image.
      - run: sudo env "PATH=$PATH" "JAVA_HOME=$JAVA_HOME" CI=true .ci/run

  jar:
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 25}
      - run: scripts/build-jar "$RUNNER_TEMP/maven"
      - uses: actions/upload-artifact@v4
        with:
          name: jar
          path: ${{ runner.temp }}/maven/cover_ros/cover.jar

  # Each distribution's own packages, with its real joint_trajectory_controller.
  distribution:
    needs: jar
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        distro: [humble, jazzy, kilted, lyrical]
        rmw: [rmw_fastrtps_cpp]
        include:
          - {distro: jazzy, rmw: rmw_cyclonedds_cpp}
    container:
      image: ros:${{ matrix.distro }}-ros-base
      # For the tests' network namespace.
      options: --privileged
    env:
      RMW_IMPLEMENTATION: ${{ matrix.rmw }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 25}
      - uses: actions/download-artifact@v4
        with: {name: jar, path: cover_ros/target}
      - run: .ci/distribution
