# The soak's picking cell. The bottle and the carton may stand on either spot, or on the way there.
robot: panda
clearance: 0.005
controller: {feedforward: true}

fixed:
  table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}

movable:
  can: {cylinder: {radius: 0.03, height: 0.12}, region: {x: [0.4, 0.65], y: [-0.15, 0.15], z: 0.06}, tolerance: 0.003, mass: 0.35}
  bottle: {cylinder: {radius: 0.04, height: 0.3}, region: {x: [0.25, 0.85], y: [-0.6, 0.6], z: 0.15}, tolerance: 0.005}
  carton: {box: {size: [0.18, 0.1, 0.22]}, region: {x: [0.25, 0.85], y: [-0.6, 0.6], z: 0.11, yaw: [-3.1416, 3.1416]}, tolerance: 0.005}

poses:
  home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}

tasks:
  fetch:
    from: [home]
    pick:
      object: can
      support: table
      grasps:
        top: {xyz: [0, 0, 0.04], rpy: [3.14159265, 0, 0], turn: [-3.1416, 3.1416], closed: 0.03}
      approach: 0.06
      lift: 0.04
    max_tilt: 0.1
    place:
      support: table
      spots:
        left: {xyz: [0.26, 0.56, 0.06], yaw: [-3.1416, 3.1416]}
        right: {xyz: [0.26, -0.56, 0.06], yaw: [-3.1416, 3.1416]}
      lower: 0.04
      retreat: 0.06
    to: [home]
