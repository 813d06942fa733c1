# A Panda on Jazzy, as fer_real_ros2_control.launch.py starts it. The scene has robot: fer.
# The driver loads this controller inactive, and uses rmw_cyclonedds_cpp.
/**:
  ros__parameters:
    controller: effort_trajectory_controller
    joint_states: fer/joint_states
    gripper: fer_gripper
