# The bottle may take the first spot, or stand anywhere on the way to it.
robot: panda
clearance: 0.01
fixed:
  table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
movable:
  can: {cylinder: {radius: 0.033, height: 0.12}, region: {x: [0.47, 0.53], y: [-0.13, -0.07], z: 0.06}, tolerance: 0.002}
  bottle: {cylinder: {radius: 0.04, height: 0.3}, region: {x: [0.3, 0.9], y: [0.1, 0.6], z: 0.15}, tolerance: 0.005}
poses:
  home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
  left: {tool: {xyz: [0.1, 0.5, 0.2], rpy: [3.14159265, 0, 0]}}
tasks:
  fetch:
    from: [home]
    pick:
      object: can
      support: table
      grasps:
        top: {xyz: [0, 0, 0.04], rpy: [3.14159265, 0, 0], closed: 0.033}
      approach: 0.06
      lift: 0.04
    place:
      support: table
      spots:
        near: {xyz: [0.5, 0.25, 0.06]}
        far: {xyz: [0.3, -0.45, 0.06]}
      lower: 0.04
      retreat: 0.06
    to: [home]
  narrow: {from: [home], to: [left], fingers: 0.033}
