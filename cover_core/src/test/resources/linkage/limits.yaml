joint_limits:
  j1: &brisk {has_acceleration_limits: true, max_acceleration: 12}
  j2: *brisk
  j3: *brisk
  j4: *brisk
  j5: *brisk
  j6: *brisk
