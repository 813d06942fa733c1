# The same with a carton in the way, so that a tree has packed cuts.
# Never edit this folder: later releases must answer as it records.
robot: panda
clearance: 0.01
controller: {feedforward: true, stiffness: [700, 700, 700, 700, 250, 150, 50]}

fixed:
  table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}

movable:
  can: {cylinder: {radius: 0.03, height: 0.12}, region: {x: [0.45, 0.55], y: [-0.25, -0.15], z: 0.06}, tolerance: 0.002, mass: 0.4}
  carton: {box: {size: [0.1, 0.06, 0.3]}, region: {x: [0.5, 0.65], y: [0.1, 0.2], z: 0.15, yaw: [0, 0.5]}}

poses:
  home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
  left: {joints: [0.4, 0.1, 0, -2.2, 0, 2.3, 0.785]}

tasks:
  serve:
    from: [home]
    to: [left]
    fingers: 0.03
    holding: {sphere: {radius: 0.03}, rpy: [3.1416, 0, 0], mass: 0.25}
    max_tilt: 0.3
  fetch:
    from: [home]
    to: [home]
    max_tilt: 0.1
    pick:
      object: can
      support: table
      grasps:
        top: {xyz: [0, 0, 0.04], rpy: [3.14159265, 0, 0], turn: [-0.1, 0.1], closed: 0.03}
      approach: 0.06
      lift: 0.04
    place:
      support: table
      spots:
        side: {xyz: [0.5, 0.25, 0.06], yaw: [-0.2, 0.2]}
      lower: 0.04
      retreat: 0.06
