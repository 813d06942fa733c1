# The cell of the launch file. A can stands anywhere on a part of the table, beside a bottle.
# The arm fetches it, keeps it upright, and puts it on a tray.
robot: panda
clearance: 0.008
controller: {feedforward: true}

fixed:
  table: {box: {size: [1.2, 1.4, 0.04]}, xyz: [0.35, 0.1, -0.02], touches: [panda_link0]}
  tray: {box: {size: [0.2, 0.2, 0.03]}, xyz: [0.1, 0.55, 0.015]}

movable:
  can: {cylinder: {radius: 0.028, height: 0.16}, region: {x: [0.4, 0.6], y: [-0.25, 0.15], z: 0.08}, tolerance: 0.002, mass: 0.5}
  bottle: {cylinder: {radius: 0.04, height: 0.34}, region: {x: [0.3, 0.75], y: [-0.4, 0.4], z: 0.17}, tolerance: 0.005}

poses:
  home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
  over_tray: {tool: {xyz: [0.1, 0.55, 0.3], rpy: [3.1416, 0, 1.5708]}}

tasks:
  # An ordinary motion, for /cover/plan and /cover/move.
  visit: {from: [home], to: [over_tray]}
  fetch:
    from: [home]
    pick:
      object: can
      support: table
      grasps:
        top: {xyz: [0, 0, 0.06], rpy: [3.14159265, 0, 0], turn: [-3.1416, 3.1416], closed: 0.028}
      approach: 0.06
      lift: 0.04
    max_tilt: 0.1
    place:
      support: tray
      spots:
        middle: {xyz: [0.1, 0.55, 0.11], yaw: [-3.1416, 3.1416]}
      lower: 0.04
      retreat: 0.06
    to: [home]
