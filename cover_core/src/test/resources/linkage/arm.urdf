<!-- Six joints, and a hand whose pads stay parallel as they swing shut on an arc. 0 is open. -->
<robot name="linkage">
  <link name="l0"><collision><origin xyz="0 0 0.04"/><geometry><cylinder radius="0.03" length="0.08"/></geometry></collision></link>
  <link name="l1"><collision><origin xyz="0 0 0.06"/><geometry><cylinder radius="0.03" length="0.12"/></geometry></collision></link>
  <link name="l2"><collision><origin xyz="0 0 0.21"/><geometry><cylinder radius="0.03" length="0.42"/></geometry></collision></link>
  <link name="l3"><collision><origin xyz="0 0 0.195"/><geometry><cylinder radius="0.03" length="0.39"/></geometry></collision></link>
  <link name="l4"><collision><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.03" length="0.1"/></geometry></collision></link>
  <link name="l5"><collision><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.03" length="0.1"/></geometry></collision></link>
  <link name="l6"><collision><origin xyz="0 0 0.03"/><geometry><cylinder radius="0.03" length="0.06"/></geometry></collision></link>
  <joint name="j1" type="revolute">
    <parent link="l0"/><child link="l1"/><origin xyz="0 0 0.08"/><axis xyz="0 0 1"/>
    <limit lower="-6.2" upper="6.2" velocity="3"/>
  </joint>
  <joint name="j2" type="revolute">
    <parent link="l1"/><child link="l2"/><origin xyz="0 0 0.12"/><axis xyz="0 1 0"/>
    <limit lower="-6.2" upper="6.2" velocity="3"/>
  </joint>
  <joint name="j3" type="revolute">
    <parent link="l2"/><child link="l3"/><origin xyz="0 0 0.42"/><axis xyz="0 1 0"/>
    <limit lower="-6.2" upper="6.2" velocity="3"/>
  </joint>
  <joint name="j4" type="revolute">
    <parent link="l3"/><child link="l4"/><origin xyz="0 0 0.39"/><axis xyz="0 1 0"/>
    <limit lower="-6.2" upper="6.2" velocity="3"/>
  </joint>
  <joint name="j5" type="revolute">
    <parent link="l4"/><child link="l5"/><origin xyz="0 0 0.1"/><axis xyz="1 0 0"/>
    <limit lower="-6.2" upper="6.2" velocity="3"/>
  </joint>
  <joint name="j6" type="revolute">
    <parent link="l5"/><child link="l6"/><origin xyz="0 0 0.1"/><axis xyz="0 0 1"/>
    <limit lower="-6.2" upper="6.2" velocity="3"/>
  </joint>
  <link name="tip"/>
  <joint name="to_tip" type="fixed"><parent link="l6"/><child link="tip"/><origin xyz="0 0 0.15"/></joint>

  <link name="left_crank"><collision><origin xyz="0 0.02 0.0225"/><geometry><box size="0.02 0.03 0.035"/></geometry></collision></link>
  <link name="left_pad"><collision><origin xyz="0 -0.02 0.025"/><geometry><box size="0.02 0.008 0.05"/></geometry></collision></link>
  <joint name="knuckle" type="revolute">
    <parent link="l6"/><child link="left_crank"/><origin xyz="0 0.03 0.06"/><axis xyz="1 0 0"/>
    <limit lower="0" upper="0.72" velocity="3"/>
  </joint>
  <joint name="left_tip" type="continuous">
    <parent link="left_crank"/><child link="left_pad"/><origin xyz="0 0.04 0.045"/><axis xyz="1 0 0"/>
    <mimic joint="knuckle" multiplier="-1"/>
  </joint>
  <link name="right_crank"><collision><origin xyz="0 -0.02 0.0225"/><geometry><box size="0.02 0.03 0.035"/></geometry></collision></link>
  <link name="right_pad"><collision><origin xyz="0 0.02 0.025"/><geometry><box size="0.02 0.008 0.05"/></geometry></collision></link>
  <joint name="right_knuckle" type="continuous">
    <parent link="l6"/><child link="right_crank"/><origin xyz="0 -0.03 0.06"/><axis xyz="1 0 0"/>
    <mimic joint="knuckle" multiplier="-1"/>
  </joint>
  <joint name="right_tip" type="continuous">
    <parent link="right_crank"/><child link="right_pad"/><origin xyz="0 -0.04 0.045"/><axis xyz="1 0 0"/>
    <mimic joint="knuckle" multiplier="1"/>
  </joint>
</robot>
