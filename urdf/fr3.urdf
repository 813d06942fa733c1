<?xml version="1.0"?>
<!--
  The Franka Research 3 with its hand, from Franka's published figures (see NOTICE). Plans keep to
  the narrower limits in config/fr3_joint_limits.yaml. The meshes are convex hulls written by
  make_hulls.py, and are drawn just as they are checked.
-->
<robot name="fr3">
  <material name="shell"><color rgba="0.92 0.92 0.92 1"/></material>
  <material name="dark"><color rgba="0.25 0.25 0.27 1"/></material>

  <link name="fr3_link0">
    <inertial>
      <origin xyz="-0.0172 0.0004 0.0745" rpy="0 0 0"/>
      <mass value="2.3966"/>
      <inertia ixx="0.009" ixy="0" ixz="0.002" iyy="0.0115" iyz="0" izz="0.0085"/>
    </inertial>
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link0.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link0.stl"/></geometry>
    </collision>
  </link>

  <joint name="fr3_joint1" type="revolute">
    <parent link="fr3_link0"/>
    <child link="fr3_link1"/>
    <origin xyz="0 0 0.333" rpy="0 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.7437" upper="2.7437" velocity="2.62" effort="87"/>
  </joint>
  <link name="fr3_link1">
    <inertial>
      <origin xyz="4.128e-07 -0.018125132 -0.038603597" rpy="0 0 0"/>
      <mass value="2.9274653"/>
      <inertia ixx="0.023927316" ixy="1.3317903e-05" ixz="-0.00011404775" iyy="0.022482161" iyz="-0.0019950321" izz="0.0063500983"/>
    </inertial>
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link1.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link1.stl"/></geometry>
    </collision>
  </link>

  <joint name="fr3_joint2" type="revolute">
    <parent link="fr3_link1"/>
    <child link="fr3_link2"/>
    <origin xyz="0 0 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.7837" upper="1.7837" velocity="2.62" effort="87"/>
  </joint>
  <link name="fr3_link2">
    <inertial>
      <origin xyz="0.0031828864 -0.074322164 0.0088146084" rpy="0 0 0"/>
      <mass value="2.935537"/>
      <inertia ixx="0.041938946" ixy="0.00020257332" ixz="0.0040777842" iyy="0.025145149" iyz="-0.0042252158" izz="0.061702145"/>
    </inertial>
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link2.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link2.stl"/></geometry>
    </collision>
  </link>

  <joint name="fr3_joint3" type="revolute">
    <parent link="fr3_link2"/>
    <child link="fr3_link3"/>
    <origin xyz="0 -0.316 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9007" upper="2.9007" velocity="2.62" effort="87"/>
  </joint>
  <link name="fr3_link3">
    <inertial>
      <origin xyz="0.040701569 -0.0048200565 -0.028973082" rpy="0 0 0"/>
      <mass value="2.2449014"/>
      <inertia ixx="0.024101425" ixy="0.0024046946" ixz="-0.0028562693" iyy="0.019740533" iyz="-0.0021042127" izz="0.019044494"/>
    </inertial>
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link3.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link3.stl"/></geometry>
    </collision>
  </link>

  <joint name="fr3_joint4" type="revolute">
    <parent link="fr3_link3"/>
    <child link="fr3_link4"/>
    <origin xyz="0.0825 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.0421" upper="-0.1518" velocity="2.62" effort="87"/>
  </joint>
  <link name="fr3_link4">
    <inertial>
      <origin xyz="-0.045910096 0.063049296 -0.0085187868" rpy="0 0 0"/>
      <mass value="2.6155956"/>
      <inertia ixx="0.034529983" ixy="0.013225523" ixz="0.01015143" iyy="0.028881622" iyz="-0.00097628339" izz="0.041254712"/>
    </inertial>
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link4.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link4.stl"/></geometry>
    </collision>
  </link>

  <joint name="fr3_joint5" type="revolute">
    <parent link="fr3_link4"/>
    <child link="fr3_link5"/>
    <origin xyz="-0.0825 0.384 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.8065" upper="2.8065" velocity="5.26" effort="12"/>
  </joint>
  <link name="fr3_link5">
    <inertial>
      <origin xyz="-0.0016039605 0.029253626 -0.097296599" rpy="0 0 0"/>
      <mass value="2.3271208"/>
      <inertia ixx="0.051610278" ixy="-0.0057151734" ixz="-0.0035673168" iyy="0.047877297" iyz="0.010673985" izz="0.016423626"/>
    </inertial>
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link5.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link5.stl"/></geometry>
    </collision>
  </link>

  <joint name="fr3_joint6" type="revolute">
    <parent link="fr3_link5"/>
    <child link="fr3_link6"/>
    <origin xyz="0 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="0.5445" upper="4.5169" velocity="4.18" effort="12"/>
  </joint>
  <link name="fr3_link6">
    <inertial>
      <origin xyz="0.059713122 -0.041029467 -0.010169273" rpy="0 0 0"/>
      <mass value="1.8170377"/>
      <inertia ixx="0.0054123336" ixy="0.0061934564" ixz="0.0014219289" iyy="0.01405833" iyz="-0.0013140754" izz="0.016080818"/>
    </inertial>
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link6.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link6.stl"/></geometry>
    </collision>
  </link>

  <joint name="fr3_joint7" type="revolute">
    <parent link="fr3_link6"/>
    <child link="fr3_link7"/>
    <origin xyz="0.088 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.0159" upper="3.0159" velocity="5.26" effort="12"/>
  </joint>
  <link name="fr3_link7">
    <inertial>
      <origin xyz="0.0045225817 0.0086261921 -0.016163325" rpy="0 0 0"/>
      <mass value="0.62714329"/>
      <inertia ixx="0.00021092389" ixy="-2.4332991e-05" ixz="4.5644804e-05" iyy="0.00017718568" iyz="8.7440702e-05" izz="5.9931906e-05"/>
    </inertial>
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link7.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/fr3_link7.stl"/></geometry>
    </collision>
  </link>

  <joint name="fr3_joint8" type="fixed">
    <parent link="fr3_link7"/>
    <child link="fr3_link8"/>
    <origin xyz="0 0 0.107" rpy="0 0 0"/>
  </joint>
  <link name="fr3_link8"/>

  <joint name="fr3_hand_joint" type="fixed">
    <parent link="fr3_link8"/>
    <child link="fr3_hand"/>
    <origin xyz="0 0 0" rpy="0 0 -0.7853981633974483"/>
  </joint>
  <link name="fr3_hand">
    <inertial>
      <origin xyz="-3.76e-05 0.0119128 0.020726" rpy="0 0 0"/>
      <mass value="0.6544"/>
      <inertia ixx="0.00186" ixy="0" ixz="0" iyy="0.0003" iyz="-2e-05" izz="0.00174"/>
    </inertial>
    <visual>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/hand.stl"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="package://cover_ros/urdf/meshes/hand.stl"/></geometry>
    </collision>
  </link>

  <joint name="fr3_hand_tcp_joint" type="fixed">
    <parent link="fr3_hand"/>
    <child link="fr3_hand_tcp"/>
    <origin xyz="0 0 0.1034" rpy="0 0 0"/>
  </joint>
  <link name="fr3_hand_tcp"/>

  <joint name="fr3_finger_joint1" type="prismatic">
    <parent link="fr3_hand"/>
    <child link="fr3_leftfinger"/>
    <origin xyz="0 0 0.0584" rpy="0 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="0.04" velocity="0.2" effort="100"/>
  </joint>
  <link name="fr3_leftfinger">
    <inertial>
      <origin xyz="0 0.015285 0.0219675" rpy="0 0 0"/>
      <mass value="0.0291"/>
      <inertia ixx="8.49e-06" ixy="0" ixz="0" iyy="8.53e-06" iyz="-1.06e-06" izz="1.77e-06"/>
    </inertial>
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

  <joint name="fr3_finger_joint2" type="prismatic">
    <parent link="fr3_hand"/>
    <child link="fr3_rightfinger"/>
    <origin xyz="0 0 0.0584" rpy="0 0 0"/>
    <axis xyz="0 -1 0"/>
    <limit lower="0" upper="0.04" velocity="0.2" effort="100"/>
    <mimic joint="fr3_finger_joint1"/>
  </joint>
  <link name="fr3_rightfinger">
    <inertial>
      <origin xyz="0 -0.015285 0.0219675" rpy="0 0 0"/>
      <mass value="0.0291"/>
      <inertia ixx="8.49e-06" ixy="0" ixz="0" iyy="8.53e-06" iyz="1.06e-06" izz="1.77e-06"/>
    </inertial>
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
