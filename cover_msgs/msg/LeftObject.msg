# An object of a job that is not on a spot when the job ends.
string object            # its key under "movable"
uint32 index             # as in Transfer
geometry_msgs/Pose pose  # where it stands, in the base frame
string message           # why it is left
