<?xml version="1.0"?>
<package format="3">
  <name>franka_msgs</name>
  <version>0.0.0</version>
  <description>Stands in for the part of franka_msgs that COVER uses, field for field.</description>
  <maintainer email="maintainers@cover.invalid">The COVER project</maintainer>
  <license>Apache-2.0</license>
  <buildtool_depend>rosidl_default_generators</buildtool_depend>
  <member_of_group>rosidl_interface_packages</member_of_group>
  <export><build_type>ament_cmake</build_type></export>
</package>
