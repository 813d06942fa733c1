<?xml version="1.0"?>
<!-- Every kind of joint, with tilted axes and frames, and a gripper that turns. -->
<robot name="odd">
  <link name="world"/>
  <joint name="mount" type="fixed">
    <parent link="world"/><child link="rail"/><origin xyz="0.1 -0.2 0.05" rpy="0.1 0 0.4"/>
  </joint>
  <link name="rail"><collision><geometry><box size="0.6 0.1 0.05"/></geometry></collision></link>
  <joint name="slide" type="prismatic">
    <parent link="rail"/><child link="carriage"/><origin xyz="0 0 0.08"/>
    <limit lower="-0.3" upper="0.3" velocity="0.5" effort="1"/>
  </joint>
  <link name="carriage">
    <inertial>
      <origin xyz="0.01 -0.02 0.07" rpy="0.2 -0.3 0.5"/><mass value="2.0"/>
      <inertia ixx="0.02" ixy="0.001" ixz="-0.002" iyy="0.03" iyz="0.003" izz="0.025"/>
    </inertial>
    <collision><geometry><sphere radius="0.05"/></geometry></collision></link>
  <joint name="turn" type="continuous">
    <parent link="carriage"/><child link="column"/><axis xyz="0 0 -1"/>
    <limit velocity="2" effort="1"/>
  </joint>
  <link name="column">
    <inertial>
      <origin xyz="0.02 -0.02 0.06" rpy="0.3 -0.3 0.5"/><mass value="1.75"/>
      <inertia ixx="0.02" ixy="0.001" ixz="-0.002" iyy="0.03" iyz="0.003" izz="0.025"/>
    </inertial>
    <collision><origin xyz="0 0 0.2"/><geometry><cylinder radius="0.03" length="0.3"/></geometry></collision>
  </link>
  <joint name="lift" type="revolute">
    <parent link="column"/><child link="upper"/><origin xyz="0 0 0.4" rpy="0.3 -0.2 0.5"/>
    <axis xyz="0.6 0.8 0"/><limit lower="-2" upper="2" velocity="2" effort="1"/>
  </joint>
  <link name="upper">
    <inertial>
      <origin xyz="0.03 -0.02 0.05" rpy="0.4 -0.3 0.5"/><mass value="1.5"/>
      <inertia ixx="0.02" ixy="0.001" ixz="-0.002" iyy="0.03" iyz="0.003" izz="0.025"/>
    </inertial>
    <collision><origin xyz="0.15 0 0" rpy="0 1.2 0.2"/><geometry><box size="0.04 0.05 0.2"/></geometry></collision>
  </link>
  <joint name="level" type="revolute">
    <parent link="upper"/><child link="fore"/><origin xyz="0.3 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-1.9" upper="3.1" velocity="3" effort="1"/>
    <mimic joint="lift" multiplier="-2" offset="0.1"/>
  </joint>
  <link name="fore">
    <inertial>
      <origin xyz="0.04 -0.02 0.04" rpy="0.5 -0.3 0.5"/><mass value="1.25"/>
      <inertia ixx="0.02" ixy="0.001" ixz="-0.002" iyy="0.03" iyz="0.003" izz="0.025"/>
    </inertial>
    <collision><origin xyz="0.1 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.02" length="0.16"/></geometry></collision>
  </link>
  <joint name="roll" type="revolute">
    <parent link="fore"/><child link="palm"/><origin xyz="0.22 0 0"/><axis xyz="-1 0 0"/>
    <limit lower="-3" upper="3" velocity="3" effort="1"/>
  </joint>
  <link name="palm">
    <inertial>
      <origin xyz="0.05 -0.02 0.03" rpy="0.6 -0.3 0.5"/><mass value="1.0"/>
      <inertia ixx="0.02" ixy="0.001" ixz="-0.002" iyy="0.03" iyz="0.003" izz="0.025"/>
    </inertial>
    <collision><geometry><box size="0.03 0.08 0.03"/></geometry></collision></link>
  <joint name="tip_joint" type="fixed">
    <parent link="palm"/><child link="tip"/><origin xyz="0.08 0 0" rpy="0 1.5708 0.3"/>
  </joint>
  <link name="tip"/>
  <joint name="jaw" type="revolute">
    <parent link="palm"/><child link="left"/><origin xyz="0.02 0.03 0"/><axis xyz="0 0 1"/>
    <limit lower="0" upper="0.8" velocity="1" effort="1"/>
  </joint>
  <link name="left">
    <inertial>
      <origin xyz="0.06 -0.02 0.02" rpy="0.7 -0.3 0.5"/><mass value="0.75"/>
      <inertia ixx="0.02" ixy="0.001" ixz="-0.002" iyy="0.03" iyz="0.003" izz="0.025"/>
    </inertial>
    <collision><origin xyz="0.04 0 0"/><geometry><box size="0.08 0.01 0.02"/></geometry></collision>
  </link>
  <joint name="other_jaw" type="revolute">
    <parent link="palm"/><child link="right"/><origin xyz="0.02 -0.03 0"/><axis xyz="0 0 1"/>
    <limit lower="-0.8" upper="0" velocity="1" effort="1"/><mimic joint="jaw" multiplier="-1"/>
  </joint>
  <link name="right">
    <inertial>
      <origin xyz="0.07 -0.02 0.01" rpy="0.8 -0.3 0.5"/><mass value="0.5"/>
      <inertia ixx="0.02" ixy="0.001" ixz="-0.002" iyy="0.03" iyz="0.003" izz="0.025"/>
    </inertial>
    <collision><origin xyz="0.04 0 0"/><geometry><box size="0.08 0.01 0.02"/></geometry></collision>
  </link>
</robot>
