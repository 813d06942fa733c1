# One object's way to a spot, in a job.
string object   # its key under "movable"
uint32 index    # which of those that are alike: its place in the request's arrangement, or the node's own number for it
string grasp
float64 turn    # of the grasp, about the object's z axis
string spot
geometry_msgs/Pose picked_pose  # the object where it is picked, in the base frame; unset if it was already held
geometry_msgs/Pose held_pose    # the object in the tool's frame while it is held
geometry_msgs/Pose placed_pose  # the object on its spot, in the base frame
