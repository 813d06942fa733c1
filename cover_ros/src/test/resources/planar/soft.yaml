# A small arm, so that a simulated motion costs little. The post bends its paths.
robot: {urdf: arm.urdf, limits: soft-limits.yaml}
clearance: 0.01
fixed:
  post: {cylinder: {radius: 0.03, height: 0.2}, xyz: [0.66, 0, 0]}
movable:
  ball: {sphere: {radius: 0.03}, region: {x: [0.3, 0.7], y: [-0.5, 0.5], z: 0}}
poses:
  right: {joints: [-0.5, 0.2, 0.1]}
  left: {joints: [0.45, 0.1, -0.3]}
  folded: {joints: [0.1, 1.1, 0.6]}
  beside: {joints: [-0.7, 0.3, 0.4]}
tasks:
  across: {from: [right], to: [left]}
  fold: {from: [right], to: [folded]}
  nudge: {from: [right], to: [beside]}
