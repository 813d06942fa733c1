joint_limits:
  shoulder: {has_acceleration_limits: true, max_acceleration: 20, has_jerk_limits: true, max_jerk: 7500}
  elbow: {has_acceleration_limits: true, max_acceleration: 20, has_jerk_limits: true, max_jerk: 7500}
  lift: {has_acceleration_limits: true, max_acceleration: 8, has_jerk_limits: true, max_jerk: 4000}
  wrist: {has_acceleration_limits: true, max_acceleration: 30, has_jerk_limits: true, max_jerk: 10000}
