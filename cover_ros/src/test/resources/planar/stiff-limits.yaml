joint_limits:
  shoulder: {has_acceleration_limits: true, max_acceleration: 15, has_jerk_limits: true, max_jerk: 7500}
  elbow: {has_acceleration_limits: true, max_acceleration: 7.5, has_jerk_limits: true, max_jerk: 3750}
  wrist: {has_acceleration_limits: true, max_acceleration: 20, has_jerk_limits: true, max_jerk: 10000}
