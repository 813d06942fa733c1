# Where some obstacles are. An empty frame_id means the robot's base frame,
# and a zero stamp means the time of receipt.

std_msgs/Header header
Obstacle[] obstacles
