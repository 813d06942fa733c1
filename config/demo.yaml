# The cell of `cover demo` and of the launch file: fetch a can, put it on a tray, and go home,
# while a bottle and a bowl stand anywhere on the table. It is small enough to build in seconds.
robot: panda
clearance: 0.008

fixed:
  table: {box: {size: [1.2, 1.4, 0.04]}, xyz: [0.35, 0.1, -0.02], touches: [panda_link0]}
  can: {cylinder: {radius: 0.028, height: 0.16}, xyz: [0.55, 0, 0.08]}
  tray: {box: {size: [0.2, 0.2, 0.03]}, xyz: [0.1, 0.55, 0.015]}

movable:
  bottle: {cylinder: {radius: 0.04, height: 0.34}, region: {x: [0.3, 0.75], y: [-0.4, 0.4], z: 0.17}, tolerance: 0.005}
  bowl: {cylinder: {radius: 0.09, height: 0.14}, region: {x: [0.3, 0.75], y: [-0.4, 0.4], z: 0.07}, tolerance: 0.005}

poses:
  home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
  grasp: {tool: {xyz: [0.55, 0, 0.15], rpy: [3.1416, 0, 0]}}
  over_tray: {tool: {xyz: [0.1, 0.55, 0.2], rpy: [3.1416, 0, 1.5708]}}

tasks:
  pick: {from: [home], to: [grasp]}
  carry:
    from: [grasp]
    to: [over_tray]
    without: [can]
    fingers: 0.028
    holding: {cylinder: {radius: 0.028, height: 0.14}, xyz: [0, 0, 0.06]}
  return: {from: [over_tray], to: [home], without: [can]}
