# The can all but fills the open hand, and the plain tasks end where a held can would be in the table.
robot: panda
clearance: 0.01
fixed:
  table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
movable:
  can: {cylinder: {radius: 0.033, height: 0.12}, region: {x: [0.47, 0.53], y: [-0.13, -0.07], z: 0.06}, tolerance: 0.005}
poses:
  home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
  low: {tool: {xyz: [0.35, 0.1, 0.04], rpy: [3.14159265, 0, 0]}}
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
        beside: {xyz: [0.5, 0.3, 0.06]}
      lower: 0.04
      retreat: 0.06
    to: [home]
  wide: {from: [home], to: [low]}
  narrow: {from: [home], to: [low], fingers: 0.033}
