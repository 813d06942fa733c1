# From the project's folder: docker build -f docker/Dockerfile -t cover .
ARG BASE=ros:jazzy-ros-base

FROM ${BASE} AS build
SHELL ["/bin/bash", "-c"]
# Empty on a base that has what is needed; with a prebuilt jar, no network is needed either.
ARG BUILD_PACKAGES="openjdk-25-jdk-headless maven"
ARG COLCON_ARGS=""
RUN [ -z "$BUILD_PACKAGES" ] || \
    { apt-get update && apt-get install -y --no-install-recommends $BUILD_PACKAGES; }
COPY . /src
RUN source /opt/ros/*/setup.bash && cd /tmp && \
    colcon build --base-paths /src --merge-install --install-base /opt/cover \
        --cmake-args -DBUILD_TESTING=OFF $COLCON_ARGS

FROM ${BASE}
ARG RUN_PACKAGES="openjdk-25-jre-headless ros-$ROS_DISTRO-control-msgs ros-$ROS_DISTRO-vision-msgs"
RUN [ -z "$RUN_PACKAGES" ] || \
    { apt-get update && apt-get install -y --no-install-recommends $RUN_PACKAGES && \
      rm -rf /var/lib/apt/lists/*; }
COPY --from=build /opt/cover /opt/cover
COPY docker/entrypoint.sh /opt/cover/
ENTRYPOINT ["/opt/cover/entrypoint.sh"]
# Launch shuts its nodes down in order on SIGINT, but not on SIGTERM.
STOPSIGNAL SIGINT
CMD ["ros2", "launch", "cover_ros", "panda.launch.py", "rviz:=false"]
