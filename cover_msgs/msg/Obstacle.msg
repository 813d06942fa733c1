# One movable obstacle of the scene.

string name              # its key under "movable"
geometry_msgs/Pose pose  # of the shape's own frame; a primitive's centre
bool absent              # it is not in the cell, and the pose is ignored
