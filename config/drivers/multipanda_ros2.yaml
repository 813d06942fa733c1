# A Panda on Humble, as franka_moveit_config's moveit.launch.py starts it. The scene has robot: panda.
/**:
  ros__parameters:
    controller: panda_arm_controller
    joint_states: franka/joint_states
    gripper: panda_gripper
