# An FR3, as franka_fr3_moveit_config's moveit.launch.py starts it. The scene has robot: fr3.
/**:
  ros__parameters:
    controller: fr3_arm_controller
    joint_states: franka/joint_states
    gripper: franka_gripper
