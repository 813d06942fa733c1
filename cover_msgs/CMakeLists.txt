cmake_minimum_required(VERSION 3.20)
project(cover_msgs)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(builtin_interfaces REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(std_msgs REQUIRED)
find_package(trajectory_msgs REQUIRED)

rosidl_generate_interfaces(${PROJECT_NAME}
  msg/CycleStep.msg
  msg/LeftObject.msg
  msg/Obstacle.msg
  msg/ObstacleArray.msg
  msg/Transfer.msg
  srv/Plan.srv
  srv/PlanJob.srv
  srv/PlanPickPlace.srv
  action/Move.action
  action/PickPlace.action
  action/RunJob.action
  DEPENDENCIES builtin_interfaces geometry_msgs std_msgs trajectory_msgs
)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
