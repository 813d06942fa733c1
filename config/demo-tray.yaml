# The cell of `cover demo`, and of the launch file with cycle:=true. Four cans that are all alike stand anywhere on a part
# of the table, beside a bottle. The arm packs them into a tray that stands anywhere on another part, turned any way.
robot: panda
clearance: 0.006
controller: {feedforward: true}

fixed:
  table: {box: {size: [1.2, 1.4, 0.04]}, xyz: [0.35, 0.1, -0.02], touches: [panda_link0]}

movable:
  can: {cylinder: {radius: 0.025, height: 0.11}, count: 4, region: {x: [0.35, 0.62], y: [-0.35, 0.05], z: 0.055}, tolerance: 0.002, mass: 0.25}
  bottle: {cylinder: {radius: 0.035, height: 0.24}, region: {x: [0.7, 0.8], y: [-0.4, 0.4], z: 0.12}, tolerance: 0.005}
  tray:
    parts:
      - {box: {size: [0.22, 0.22, 0.01]}, xyz: [0, 0, 0.005]}
      - {box: {size: [0.22, 0.008, 0.04]}, xyz: [0, 0.106, 0.02]}
      - {box: {size: [0.22, 0.008, 0.04]}, xyz: [0, -0.106, 0.02]}
      - {box: {size: [0.008, 0.22, 0.04]}, xyz: [0.106, 0, 0.02]}
      - {box: {size: [0.008, 0.22, 0.04]}, xyz: [-0.106, 0, 0.02]}
    region: {x: [0.3, 0.45], y: [0.32, 0.45], z: 0, yaw: [-3.1416, 3.1416]}
    tolerance: 0.003

poses:
  home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}

tasks:
  pack:
    from: [home]
    to: [home]
    moves:
      - pick:
          object: can
          support: table
          grasps:
            top: {xyz: [0, 0, 0.035], rpy: [3.14159265, 0, 0], turn: [-3.1416, 3.1416], closed: 0.025}
          approach: 0.05
          lift: 0.03
        max_tilt: 0.2
        place:
          support: tray
          spots:
            pocket: {xyz: [-0.05, -0.05, 0.065], yaw: [-3.1416, 3.1416], repeat: {count: [2, 2, 1], pitch: [0.1, 0.1, 0]}}
          lower: 0.04
          retreat: 0.05
