cmake_minimum_required(VERSION 3.20)
project(franka_msgs)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)

rosidl_generate_interfaces(franka_msgs
  action/Grasp.action
  action/Move.action
  msg/GraspEpsilon.msg)
ament_package()
