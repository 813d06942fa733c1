# The node's tests use this cell too.
robot: {urdf: arm.urdf, limits: limits.yaml, tool: tip}
clearance: 0.005
fixed:
  bench: {box: {size: [2, 2, 0.1]}, xyz: [0, 0, -0.05], touches: [l0]}
movable:
  ball: {sphere: {radius: 0.03}, region: {x: [0.3, 0.9], y: [-0.3, 0.4], z: 0.2}}
  can: {cylinder: {radius: 0.02, height: 0.06}, region: {x: [0.45, 0.55], y: [-0.25, -0.15], z: 0.03}, tolerance: 0.001}
poses:
  home: {joints: [0, 0.1, 1.4, 1.64, 0, 0]}
tasks:
  fetch:
    from: home
    to: home
    pick:
      object: can
      support: bench
      approach: 0.06
      lift: 0.03
      grasps:
        top: {xyz: [0, 0, 0.01], rpy: [3.14159265, 0, 0], turn: [-0.2, 0.2], closed: 0.49}
    place: {support: bench, lower: 0.03, retreat: 0.06, spots: {there: {xyz: [0.5, 0.25, 0.03]}}}
