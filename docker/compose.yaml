# The simulation:  docker compose -f docker/compose.yaml up --build
# A real arm:      CELL=/folder/with/cell.yaml docker compose -f docker/compose.yaml run --rm arm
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
      controller:=${CONTROLLER:-panda_arm_controller}
    # DDS finds the controller through the host's network and shared memory.
    network_mode: host
    ipc: host
    environment:
      - ROS_DOMAIN_ID
    volumes:
      - cache:/root/.cache/cover
      - ${CELL:-.}:/cell:ro

volumes:
  cache:
