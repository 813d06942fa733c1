<?xml version="1.0"?>
<!--
  The Franka Panda with its hand, from Franka's published figures. The limits are those that the
  real arm enforces; acceleration and jerk are in config/panda_joint_limits.yaml. The meshes are
  convex hulls written by make_hulls.py (see NOTICE), and are drawn just as they are checked.
-->
<robot name="panda">
  <material name="shell"><color rgba="0.92 0.92 0.92 1"/></material>
  <material name="dark"><color rgba="0.25 0.25 0.27 1"/></material>

  <link name="panda_link0">
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link0.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link0.stl"/></geometry>
    </collision>
  </link>

  <joint name="panda_joint1" type="revolute">
    <parent link="panda_link0"/>
    <child link="panda_link1"/>
    <origin xyz="0 0 0.333" rpy="0 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.8973" upper="2.8973" velocity="2.175" effort="87"/>
  </joint>
  <link name="panda_link1">
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link1.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link1.stl"/></geometry>
    </collision>
  </link>

  <joint name="panda_joint2" type="revolute">
    <parent link="panda_link1"/>
    <child link="panda_link2"/>
    <origin xyz="0 0 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.7628" upper="1.7628" velocity="2.175" effort="87"/>
  </joint>
  <link name="panda_link2">
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link2.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link2.stl"/></geometry>
    </collision>
  </link>

  <joint name="panda_joint3" type="revolute">
    <parent link="panda_link2"/>
    <child link="panda_link3"/>
    <origin xyz="0 -0.316 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.8973" upper="2.8973" velocity="2.175" effort="87"/>
  </joint>
  <link name="panda_link3">
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link3.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link3.stl"/></geometry>
    </collision>
  </link>

  <joint name="panda_joint4" type="revolute">
    <parent link="panda_link3"/>
    <child link="panda_link4"/>
    <origin xyz="0.0825 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.0718" upper="-0.0698" velocity="2.175" effort="87"/>
  </joint>
  <link name="panda_link4">
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link4.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link4.stl"/></geometry>
    </collision>
  </link>

  <joint name="panda_joint5" type="revolute">
    <parent link="panda_link4"/>
    <child link="panda_link5"/>
    <origin xyz="-0.0825 0.384 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.8973" upper="2.8973" velocity="2.61" effort="12"/>
  </joint>
  <link name="panda_link5">
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link5.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link5.stl"/></geometry>
    </collision>
  </link>

  <joint name="panda_joint6" type="revolute">
    <parent link="panda_link5"/>
    <child link="panda_link6"/>
    <origin xyz="0 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.0175" upper="3.7525" velocity="2.61" effort="12"/>
  </joint>
  <link name="panda_link6">
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link6.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link6.stl"/></geometry>
    </collision>
  </link>

  <joint name="panda_joint7" type="revolute">
    <parent link="panda_link6"/>
    <child link="panda_link7"/>
    <origin xyz="0.088 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.8973" upper="2.8973" velocity="2.61" effort="12"/>
  </joint>
  <link name="panda_link7">
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link7.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/link7.stl"/></geometry>
    </collision>
  </link>

  <joint name="panda_joint8" type="fixed">
    <parent link="panda_link7"/>
    <child link="panda_link8"/>
    <origin xyz="0 0 0.107" rpy="0 0 0"/>
  </joint>
  <link name="panda_link8"/>

  <joint name="panda_hand_joint" type="fixed">
    <parent link="panda_link8"/>
    <child link="panda_hand"/>
    <origin xyz="0 0 0" rpy="0 0 -0.7853981633974483"/>
  </joint>
  <link name="panda_hand">
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/hand.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/hand.stl"/></geometry>
    </collision>
  </link>

  <joint name="panda_hand_tcp_joint" type="fixed">
    <parent link="panda_hand"/>
    <child link="panda_hand_tcp"/>
    <origin xyz="0 0 0.1034" rpy="0 0 0"/>
  </joint>
  <link name="panda_hand_tcp"/>

  <joint name="panda_finger_joint1" type="prismatic">
    <parent link="panda_hand"/>
    <child link="panda_leftfinger"/>
    <origin xyz="0 0 0.0584" rpy="0 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="0.04" velocity="0.2" effort="100"/>
  </joint>
  <link name="panda_leftfinger">
    <visual>
      <origin xyz="0 0.0185 0.011" rpy="0 0 0"/>
      <geometry><box size="0.022 0.015 0.02"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.0068 0.0022" rpy="0 0 0"/>
      <geometry><box size="0.022 0.0088 0.0038"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.0159 0.02835" rpy="0.5235987755982988 0 0"/>
      <geometry><box size="0.0175 0.007 0.0235"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.00758 0.04525" rpy="0 0 0"/>
      <geometry><box size="0.0175 0.0152 0.0185"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0.0185 0.011" rpy="0 0 0"/>
      <geometry><box size="0.022 0.015 0.02"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0.0068 0.0022" rpy="0 0 0"/>
      <geometry><box size="0.022 0.0088 0.0038"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0.0159 0.02835" rpy="0.5235987755982988 0 0"/>
      <geometry><box size="0.0175 0.007 0.0235"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0.00758 0.04525" rpy="0 0 0"/>
      <geometry><box size="0.0175 0.0152 0.0185"/></geometry>
    </collision>
  </link>

  <joint name="panda_finger_joint2" type="prismatic">
    <parent link="panda_hand"/>
    <child link="panda_rightfinger"/>
    <origin xyz="0 0 0.0584" rpy="0 0 0"/>
    <axis xyz="0 -1 0"/>
    <limit lower="0" upper="0.04" velocity="0.2" effort="100"/>
    <mimic joint="panda_finger_joint1"/>
  </joint>
  <link name="panda_rightfinger">
    <visual>
      <origin xyz="0 -0.0185 0.011" rpy="0 0 0"/>
      <geometry><box size="0.022 0.015 0.02"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 -0.0068 0.0022" rpy="0 0 0"/>
      <geometry><box size="0.022 0.0088 0.0038"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 -0.0159 0.02835" rpy="-0.5235987755982988 0 0"/>
      <geometry><box size="0.0175 0.007 0.0235"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 -0.00758 0.04525" rpy="0 0 0"/>
      <geometry><box size="0.0175 0.0152 0.0185"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 -0.0185 0.011" rpy="0 0 0"/>
      <geometry><box size="0.022 0.015 0.02"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.0068 0.0022" rpy="0 0 0"/>
      <geometry><box size="0.022 0.0088 0.0038"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.0159 0.02835" rpy="-0.5235987755982988 0 0"/>
      <geometry><box size="0.0175 0.007 0.0235"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.00758 0.04525" rpy="0 0 0"/>
      <geometry><box size="0.0175 0.0152 0.0185"/></geometry>
    </collision>
  </link>
</robot>
