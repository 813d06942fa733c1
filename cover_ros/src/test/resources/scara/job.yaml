# As roomy.yaml, but with up to three cans that are alike, and a spot for each.
robot: {urdf: arm.urdf, limits: limits.yaml, tool: hand}
clearance: 0.01
fixed:
  table: {box: {size: [1.4, 1.4, 0.04]}, xyz: [0.2, 0, -0.02]}
movable:
  bottle: {cylinder: {radius: 0.03, height: 0.2}, region: {x: [0.15, 0.6], y: [-0.3, 0.4], z: 0.1}, tolerance: 0.005}
  can: {cylinder: {radius: 0.033, height: 0.1}, count: 3, region: {x: [0.32, 0.5], y: [-0.24, -0.02], z: 0.05}, tolerance: 0.002}
poses:
  home: {joints: [-0.7, 1.7, 0.22, 1.0]}
  low: {joints: [-0.7, 2.1, 0.04, 1.4]}
tasks:
  pack:
    from: [home]
    to: [home]
    moves:
      - pick:
          object: can
          support: table
          approach: 0.05
          lift: 0.04
          grasps:
            top: {xyz: [0, 0, 0.04], rpy: [3.14159265, 0, 0], turn: [-1.6, 1.6], closed: 0.033}
        place:
          support: table
          lower: 0.04
          retreat: 0.05
          spots:
            near: {xyz: [0.4, 0.16, 0.05], yaw: [-3.1416, 3.1416]}
            middle: {xyz: [0.3, 0.28, 0.05], yaw: [-3.1416, 3.1416]}
            far: {xyz: [0.17, 0.37, 0.05], yaw: [-3.1416, 3.1416]}
  low: {from: [home], to: [low]}
  narrow: {from: [home], to: [low], fingers: 0.033}
