# The simulation:  docker compose -f docker/compose.yaml up --build
# A real arm:      CELL=/folder/with/cell.yaml docker compose -f docker/compose.yaml run --build --rm arm
services:
  simulation:
    build: &build
      context: ..
      dockerfile: docker/Dockerfile
      args:
        BASE: ${BASE:-ros:jazzy-ros-base}
    image: cover
    command: ros2 launch cover_ros panda.launch.py rviz:=false cycle:=true
    network_mode: none
    volumes:
      - cache:/root/.cache/cover

  arm:
    profiles: [hardware]
    build:
      <<: *build
      args:
        # That of the default driver. The launch file refuses a driver of another distribution.
        BASE: ${BASE:-ros:humble-ros-base}
    image: cover-arm
    command: >-
      ros2 launch cover_ros panda.launch.py rviz:=false scene:=/cell/cell.yaml
      driver:=${DRIVER:-multipanda_ros2} ${CONTROLLER:+controller:=$CONTROLLER}
      ${JOINT_STATES:+joint_states:=$JOINT_STATES} ${GRIPPER:+gripper:=$GRIPPER}
    network_mode: host
    environment:
      - ROS_DOMAIN_ID
      - RMW_IMPLEMENTATION
    volumes:
      - cache:/root/.cache/cover
      # The node remembers there what the hand holds.
      - home:/root/.ros
      - ${CELL:-.}:/cell:ro

volumes:
  cache:
  home:
