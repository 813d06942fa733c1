# A scene as release 1.0 read it. Never edit this folder: later releases must answer as it records.
robot: panda
clearance: 0.005
self_clearance: 0.004

fixed:
  table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
  lamp: {sphere: {radius: 0.05}, xyz: [-0.3, 0.6, 0.5], rpy: [0, 0, 0]}

movable:
  bottle: {cylinder: {radius: 0.04, height: 0.3}, region: {x: [0.4, 0.8], y: [-0.1, 0.4], z: 0.15}, tolerance: 0.01}
  carton: {box: {size: [0.18, 0.1, 0.22]}, region: {x: [0.6, 0.75], y: [-0.4, -0.3], z: 0.11, yaw: [-3.1416, 3.1416]}}

poses:
  home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
  left: {joints: [0.4, 0.35, 0, -2.2, 0, 2.55, 0.785]}
  right: {tool: {xyz: [0.52, -0.15, 0.15], rpy: [3.1416, 0, 0]}}

tasks:
  pick: {from: [home], to: [left, right]}
  carry: {from: [left], to: [home], without: [lamp], fingers: 0.03, holding: {sphere: {radius: 0.03}, xyz: [0, 0, 0.01]}}
