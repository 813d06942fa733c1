joint_limits:
  shoulder: {has_acceleration_limits: true, max_acceleration: 15, has_jerk_limits: true, max_jerk: 200}
  elbow: {has_acceleration_limits: true, max_acceleration: 7.5, has_jerk_limits: true, max_jerk: 100}
  wrist: {has_acceleration_limits: true, max_acceleration: 20, has_jerk_limits: true, max_jerk: 300}
