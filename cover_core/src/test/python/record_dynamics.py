"""Records torques from Pinocchio, for InverseDynamicsTest. It needs what record_reference.py does.

The Panda is the vendor's model, with 0.1 kg m² of rotor inertia at each joint.
"""

import numpy as np
import pinocchio as pin
from record_reference import FOLDER, PANDA, RANDOM, rounded, write

CASES = 12


def case(urdf, tool, whole, gears, rotor):
    """`whole` turns our configuration into Pinocchio's, and `gears` our velocities."""
    q, v, a = (rounded(RANDOM.uniform(-most, most, gears.shape[1])) for most in (1.4, 2, 10))
    mass, at = round(RANDOM.uniform(0, 2), 3), rounded(RANDOM.uniform(-0.1, 0.1, 3))
    model = pin.buildModelFromUrdf(str(urdf))
    unladen = gears.T @ pin.computeGeneralizedGravity(model, model.createData(), whole(q))
    frame = model.frames[model.getFrameId(tool)]
    centre = frame.placement.act(np.array(at))
    model.inertias[frame.parentJoint] += pin.Inertia(mass, centre, np.zeros((3, 3)))
    needed = pin.rnea(model, model.createData(), whole(q), gears @ v, gears @ a)
    torques = gears.T @ needed + rotor * np.array(a)
    figures = {"torques": rounded(torques, 9), "efforts": rounded(torques - unladen, 9)}
    return {"q": q, "v": v, "a": a, "mass": mass, "at": at} | figures


def panda_case():
    return case(PANDA, "panda_hand_tcp", lambda q: np.r_[q, 0.03, 0.03], np.eye(9, 7), 0.1)


def odd_case():
    def whole(q):
        slide, turn, lift, roll = q
        return np.r_[slide, np.cos(turn), np.sin(turn), lift, 0.1 - 2 * lift, roll, 0.03, -0.03]

    gears = np.zeros((7, 4))
    gears[[0, 1, 2, 3, 4], [0, 1, 2, 2, 3]] = 1, 1, 1, -2, 1
    return case(FOLDER / "odd-arm.urdf", "tip", whole, gears, 0)


if __name__ == "__main__":
    write("panda-torques.json", [panda_case() for _ in range(CASES)])
    write("odd-arm-torques.json", [odd_case() for _ in range(CASES)])
