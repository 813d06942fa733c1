# One motion of a pick-and-place cycle, from rest to rest.
string name      # reach, carry or return. The fingers close after reach, and open after carry
float64 fingers  # the opening during it: the position of the joint that drives the fingers
trajectory_msgs/JointTrajectory trajectory
