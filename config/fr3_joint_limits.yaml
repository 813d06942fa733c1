# The FR3's limits, in radians and seconds. Its allowed speed falls to zero near each end stop,
# so these are the ranges and speeds that Franka suggests as holding together everywhere.
joint_limits:
  fr3_joint1:
    has_position_limits: true
    min_position: -2.3476
    max_position: 2.3476
    has_velocity_limits: true
    max_velocity: 2.0
    has_acceleration_limits: true
    max_acceleration: 10.0
    has_jerk_limits: true
    max_jerk: 5000.0
  fr3_joint2:
    has_position_limits: true
    min_position: -1.5454
    max_position: 1.5454
    has_velocity_limits: true
    max_velocity: 1.0
    has_acceleration_limits: true
    max_acceleration: 10.0
    has_jerk_limits: true
    max_jerk: 5000.0
  fr3_joint3:
    has_position_limits: true
    min_position: -2.4937
    max_position: 2.4937
    has_velocity_limits: true
    max_velocity: 1.5
    has_acceleration_limits: true
    max_acceleration: 10.0
    has_jerk_limits: true
    max_jerk: 5000.0
  fr3_joint4:
    has_position_limits: true
    min_position: -2.7714
    max_position: -0.4226
    has_velocity_limits: true
    max_velocity: 1.25
    has_acceleration_limits: true
    max_acceleration: 10.0
    has_jerk_limits: true
    max_jerk: 5000.0
  fr3_joint5:
    has_position_limits: true
    min_position: -2.51
    max_position: 2.51
    has_velocity_limits: true
    max_velocity: 3.0
    has_acceleration_limits: true
    max_acceleration: 10.0
    has_jerk_limits: true
    max_jerk: 5000.0
  fr3_joint6:
    has_position_limits: true
    min_position: 0.7773
    max_position: 4.2841
    has_velocity_limits: true
    max_velocity: 1.5
    has_acceleration_limits: true
    max_acceleration: 10.0
    has_jerk_limits: true
    max_jerk: 5000.0
  fr3_joint7:
    has_position_limits: true
    min_position: -2.7045
    max_position: 2.7045
    has_velocity_limits: true
    max_velocity: 3.0
    has_acceleration_limits: true
    max_acceleration: 10.0
    has_jerk_limits: true
    max_jerk: 5000.0
