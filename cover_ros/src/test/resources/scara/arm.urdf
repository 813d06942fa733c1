<robot name="scara">
  <link name="base"/>
  <link name="upper"><collision><origin xyz="0.15 0 0"/><geometry><box size="0.3 0.04 0.04"/></geometry></collision></link>
  <link name="fore"><collision><origin xyz="0.125 0 0"/><geometry><box size="0.25 0.04 0.04"/></geometry></collision></link>
  <link name="quill"/>
  <link name="hand"><collision><origin xyz="0 0 -0.05"/><geometry><box size="0.04 0.11 0.04"/></geometry></collision></link>
  <link name="left_finger"><collision><origin xyz="0 0.005 -0.01"/><geometry><box size="0.02 0.01 0.04"/></geometry></collision></link>
  <link name="right_finger"><collision><origin xyz="0 -0.005 -0.01"/><geometry><box size="0.02 0.01 0.04"/></geometry></collision></link>
  <joint name="shoulder" type="revolute">
    <parent link="base"/><child link="upper"/><origin xyz="0 0 0.45"/><axis xyz="0 0 1"/>
    <limit lower="-2" upper="2" velocity="2.6" effort="80"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper"/><child link="fore"/><origin xyz="0.3 0 -0.05"/><axis xyz="0 0 1"/>
    <limit lower="0.2" upper="2.4" velocity="2.6" effort="80"/>
  </joint>
  <joint name="lift" type="prismatic">
    <parent link="fore"/><child link="quill"/><origin xyz="0.25 0 -0.4"/><axis xyz="0 0 1"/>
    <limit lower="0" upper="0.28" velocity="1" effort="80"/>
  </joint>
  <joint name="wrist" type="revolute">
    <parent link="quill"/><child link="hand"/><origin rpy="3.14159265358979 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-3" upper="3" velocity="4" effort="12"/>
  </joint>
  <joint name="left_finger_joint" type="prismatic">
    <parent link="hand"/><child link="left_finger"/><axis xyz="0 1 0"/>
    <limit lower="0" upper="0.04" velocity="0.2" effort="20"/>
  </joint>
  <joint name="right_finger_joint" type="prismatic">
    <parent link="hand"/><child link="right_finger"/><axis xyz="0 -1 0"/>
    <limit lower="0" upper="0.04" velocity="0.2" effort="20"/>
    <mimic joint="left_finger_joint"/>
  </joint>
</robot>
