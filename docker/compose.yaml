# The simulation:  docker compose -f docker/compose.yaml up --build
# A real arm:      DRIVER=fer_ros2 CELL=/folder/with/cell.yaml docker compose -f docker/compose.yaml run --rm arm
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
    build: *build
    image: cover
    command: >-
      ros2 launch cover_ros panda.launch.py rviz:=false scene:=/cell/cell.yaml
      driver:=${DRIVER:-multipanda_ros2} ${CONTROLLER:+controller:=$CONTROLLER}
      ${JOINT_STATES:+joint_states:=$JOINT_STATES} ${GRIPPER:+gripper:=$GRIPPER}
    network_mode: host
    environment:
      - ROS_DOMAIN_ID
      - RMW_IMPLEMENTATION
      # Fast DDS would answer through shared memory, which does not pass between users.
      - FASTDDS_BUILTIN_TRANSPORTS=UDPv4
    volumes:
      - cache:/root/.cache/cover
      - ${CELL:-.}:/cell:ro

volumes:
  cache:
