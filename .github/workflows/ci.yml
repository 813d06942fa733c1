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
