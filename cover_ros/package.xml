<?xml version="1.0"?>
<package format="3">
  <name>cover_ros</name>
  <version>1.1.0</version>
  <description>The COVER motion planner: its node, command line and simulation.</description>
  <maintainer email="maintainers@example.org">COVER maintainers</maintainer>
  <license>Apache-2.0</license>

  <!-- JDK 25 is needed too, but rosdep has no key for it. -->
  <buildtool_depend>ament_cmake</buildtool_depend>
  <buildtool_depend>maven</buildtool_depend>

  <exec_depend>control_msgs</exec_depend>
  <exec_depend>cover_msgs</exec_depend>
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <exec_depend>rcl</exec_depend>
  <exec_depend>rcl_action</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>robot_state_publisher</exec_depend>
  <exec_depend>rosgraph_msgs</exec_depend>
  <exec_depend>rviz2</exec_depend>
  <exec_depend>sensor_msgs</exec_depend>
  <exec_depend>std_srvs</exec_depend>
  <exec_depend>tf2_msgs</exec_depend>
  <exec_depend>vision_msgs</exec_depend>
  <exec_depend>visualization_msgs</exec_depend>
  <exec_depend>xacro</exec_depend>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
