"""Asks the node in the other container for a plan, and prints the answer."""

import rclpy
from cover_msgs.msg import Obstacle
from cover_msgs.srv import Plan

rclpy.init()
node = rclpy.create_node("client")
client = node.create_client(Plan, "/cover/plan")
assert client.wait_for_service(60), "the node was not found"
request = Plan.Request()
request.arrangement.obstacles = [Obstacle(name=name, absent=True) for name in ("bottle", "can")]
future = client.call_async(request)
rclpy.spin_until_future_complete(node, future, timeout_sec=60)
answer = future.result()
print(answer.success, answer.start, answer.goal, *answer.trajectory.joint_names)
