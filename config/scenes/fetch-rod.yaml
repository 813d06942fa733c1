# The cell of MoveIt Task Constructor's pick-and-place demo, from its dimensions: a rod is taken from the side and set
# down further along a small table. There it stands at x 0.5, y -0.25; here it may stand anywhere on the table.
# That demo accepts a range of lengths for each straight motion, and these are the longest. It keeps no clearance.
robot: panda
clearance: 0.005
controller: {}  # timed for the stock gains, so that it can run at full speed

fixed:
  table: {box: {size: [0.4, 0.5, 0.1]}, xyz: [0.5, -0.25, -0.05]}

movable:
  rod: {cylinder: {radius: 0.02, height: 0.25}, region: {x: [0.32, 0.68], y: [-0.48, -0.02], z: 0.125}, tolerance: 0.002}

poses:
  ready: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}

tasks:
  fetch:
    from: [ready]
    fingers: 0.035
    pick:
      object: rod
      support: table
      grasps:
        # The rod's middle is 0.1 m from the flange, and the tool's frame 0.1034 m.
        side: {xyz: [0.0034, 0, 0], rpy: [3.14159265, -1.57079633, 0], turn: [-3.1416, 3.1416], closed: 0.02}
      approach: 0.15
      lift: 0.1
    place:
      support: table
      spots:
        target: {xyz: [0.6, -0.15, 0.1251], yaw: [-3.1416, 3.1416]}
      lower: 0.13
      retreat: 0.25
    to: [ready]
