# The cell of the node's tests. The hand sweeps an arc of radius 0.61 m, at a height of about 0.35 m.
robot: panda
clearance: 0.02

fixed:
  table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}

movable:
  ball: {sphere: {radius: 0.04}, region: {x: [0.3, 1.2], y: [-0.7, 0.7], z: 0.3}, tolerance: 0.01}
  plank: {box: {size: [0.5, 0.04, 0.1]}, region: {x: [0.84, 0.86], y: 0, z: 0.35, yaw: [-3.1416, 3.1416]}}

poses:
  right: {joints: [-0.9, 0.2, 0, -1.8, 0, 2.0, 0.785]}
  left: {joints: [0.9, 0.2, 0, -1.8, 0, 2.0, 0.785]}

tasks:
  sweep: {from: [right], to: [left]}
  carry: {from: [left], to: [right], fingers: 0.03}
