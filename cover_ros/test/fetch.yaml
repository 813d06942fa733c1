# The pick-and-place cell of the node's tests. Its regions are small, so that it builds quickly.
robot: panda
clearance: 0.01
fixed:
  table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
movable:
  ball: {sphere: {radius: 0.03}, region: {x: [0.3, 0.9], y: [-0.3, 0.4], z: 0.2}, tolerance: 0.005}
  can: {cylinder: {radius: 0.03, height: 0.12}, region: {x: [0.45, 0.55], y: [-0.25, -0.15], z: 0.06}, tolerance: 0.002}
poses:
  home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
tasks:
  fetch:
    from: [home]
    pick:
      object: can
      support: table
      grasps:
        high: {xyz: [0, 0, 0.045], rpy: [3.14159265, 0, 0], closed: 0.03}
        low: {xyz: [0, 0, 0.035], rpy: [3.14159265, 0, 0], closed: 0.03}
      approach: 0.06
      lift: 0.04
    place:
      support: table
      spots:
        near: {xyz: [0.5, 0.25, 0.06]}
        far: {xyz: [0.45, 0.35, 0.06]}
      lower: 0.04
      retreat: 0.06
    to: [home]
