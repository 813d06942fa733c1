cmake_minimum_required(VERSION 3.20)
project(control_msgs)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(builtin_interfaces REQUIRED)
find_package(sensor_msgs REQUIRED)
find_package(std_msgs REQUIRED)
find_package(trajectory_msgs REQUIRED)

# The feedback gained two fields after Jazzy.
if(NOT "$ENV{ROS_DISTRO}" STREQUAL "jazzy")
  set(INDEX "int32 index")
  set(MULTI_DOF_INDEX "int32 multi_dof_index")
endif()
configure_file(action/FollowJointTrajectory.action action/FollowJointTrajectory.action @ONLY)

rosidl_generate_interfaces(control_msgs
  action/GripperCommand.action
  action/ParallelGripperCommand.action
  msg/GripperCommand.msg
  msg/JointTolerance.msg
  msg/JointTrajectoryControllerState.msg
  msg/JointComponentTolerance.msg
  "${CMAKE_CURRENT_BINARY_DIR}:action/FollowJointTrajectory.action"
  DEPENDENCIES builtin_interfaces sensor_msgs std_msgs trajectory_msgs)
ament_package()
