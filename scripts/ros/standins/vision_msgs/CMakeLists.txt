cmake_minimum_required(VERSION 3.20)
project(vision_msgs)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(std_msgs REQUIRED)

rosidl_generate_interfaces(vision_msgs
  msg/BoundingBox3D.msg
  msg/ObjectHypothesis.msg
  msg/ObjectHypothesisWithPose.msg
  msg/Detection3D.msg
  msg/Detection3DArray.msg
  DEPENDENCIES geometry_msgs std_msgs)
ament_package()
