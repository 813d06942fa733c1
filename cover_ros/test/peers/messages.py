"""Poses in cell.yaml, and the messages that carry them."""

import math

from cover_msgs.msg import Obstacle, ObstacleArray
from geometry_msgs.msg import Point, Pose, Quaternion, TransformStamped, Vector3
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

JOINTS = [f"panda_joint{i}" for i in range(1, 8)]
RIGHT = [-0.9, 0.2, 0.0, -1.8, 0.0, 2.0, 0.785]
LEFT = [0.9, *RIGHT[1:]]


def on_arc(angle, radius=0.61):
    """Where the ball is in the hand's way when joint 1 is at that angle."""
    return (radius * math.cos(angle), radius * math.sin(angle), 0.3)


ASIDE = (1.1, 0.6, 0.3)
MIDWAY = on_arc(0.0)


def pose(x, y, z, yaw=0.0):
    turn = Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))
    return Pose(position=Point(x=float(x), y=float(y), z=float(z)), orientation=turn)


def arrangement(frame="", stamp=None, **poses):
    """Each obstacle is a tuple for `pose`, a Pose, or None if it is absent."""
    message = ObstacleArray(header=Header(frame_id=frame))
    if stamp is not None:
        message.header.stamp = stamp
    for name, where in poses.items():
        obstacle = Obstacle(name=name, absent=where is None)
        if where is not None:
            obstacle.pose = where if isinstance(where, Pose) else pose(*where)
        message.obstacles.append(obstacle)
    return message


def transform(parent, child, where, stamp=None):
    link = TransformStamped(header=Header(frame_id=parent), child_frame_id=child)
    if stamp is not None:
        link.header.stamp = stamp
    where = where if isinstance(where, Pose) else pose(*where)
    link.transform.translation = Vector3(x=where.position.x, y=where.position.y, z=where.position.z)
    link.transform.rotation = where.orientation
    return TFMessage(transforms=[link])
