# From the project's folder: docker build -f docker/Dockerfile -t cover .
ARG BASE=ros:jazzy-ros-base
# Humble's Ubuntu 22.04 has too old a Maven, so the jar is built on an image of its own.
ARG JAR_BASE=maven:3.9-eclipse-temurin-25

FROM ${JAR_BASE} AS jar
COPY . /src
RUN cd /src && if [ -e lib/cover.jar ]; then cp lib/cover.jar /; \
    else scripts/build-jar /tmp/maven && cp /tmp/maven/cover_ros/cover.jar /; fi

FROM ${BASE} AS build
SHELL ["/bin/bash", "-c"]
# Empty on a base that has what is needed; with a prebuilt jar, no network is needed either.
ARG BUILD_PACKAGES="python3-pip"
ARG COLCON_ARGS=""
RUN [ -z "$BUILD_PACKAGES" ] || \
    { apt-get update && apt-get install -y --no-install-recommends $BUILD_PACKAGES; }
COPY . /src
COPY --from=jar /cover.jar /tmp/cover.jar
RUN source /opt/ros/*/setup.bash && cd /tmp && \
    colcon build --base-paths /src --merge-install --install-base /opt/cover \
        --cmake-args -DBUILD_TESTING=OFF -DCOVER_JAR=/tmp/cover.jar $COLCON_ARGS
# The simulation runs with no network, so it cannot fetch MuJoCo later.
RUN source /opt/ros/*/setup.bash && \
    python3 -m pip install --no-cache-dir --no-deps --only-binary :all: --retries 1 \
        --requirement /src/scripts/ros/physics.txt --target /opt/cover/physics || \
    echo "MuJoCo could not be installed, so the simulated arm will have no mass"

FROM ${BASE}
ARG RUN_PACKAGES="openjdk-25-jre-headless ros-$ROS_DISTRO-control-msgs ros-$ROS_DISTRO-vision-msgs \
    ros-$ROS_DISTRO-rmw-cyclonedds-cpp ros-$ROS_DISTRO-xacro"
RUN [ -z "$RUN_PACKAGES" ] || \
    { apt-get update && apt-get install -y --no-install-recommends $RUN_PACKAGES && \
      rm -rf /var/lib/apt/lists/*; }
COPY --from=build /opt/cover /opt/cover
COPY docker/entrypoint.sh /opt/cover/
ENTRYPOINT ["/opt/cover/entrypoint.sh"]
# Launch shuts its nodes down in order on SIGINT, but not on SIGTERM.
STOPSIGNAL SIGINT
CMD ["ros2", "launch", "cover_ros", "panda.launch.py", "rviz:=false"]
