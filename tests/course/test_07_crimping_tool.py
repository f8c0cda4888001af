"""The exact values of chapter 7."""

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees

EXACT = {
    "theta3": "34.039 deg",
    "theta4": "123.518 deg",
    "F12": ["1116.5 lbf", "681.2 lbf"],
    "F32": ["-1069.3 lbf", "-722.3 lbf"],
    "F43": ["-1069.3 lbf", "-722.3 lbf"],
    "F14": ["598.2 lbf", "382.1 lbf"],
    "Fe": ["-47.2 lbf", "41.0 lbf"],
    "drive": "62.56 lbf",
}


@pytest.mark.parametrize("name", EXACT)
def test_crimping_tool(name):
    assert agrees(ml.example("11-14").solve()[name], EXACT[name])


def test_pin_loads_and_joint_force_index():
    result = ml.example("11-14").solve()
    for name, size in {"F12": "1307.9 lbf", "F32": "1290.4 lbf", "F14": "709.8 lbf"}.items():
        assert agrees(ml.magnitude(result[name]), size)
    assert agrees(ml.magnitude(result["F32"]) / ml.magnitude(result["F_P"]), "0.645")


def test_the_hand_force_changes_sign_at_the_toggle():
    toggle = np.arccos((2.03**2 + 2.40**2 - 1.55**2) / (2 * 2.03 * 2.40))
    angles = (toggle + np.array([0.01, 0, -0.01])) * ml.ureg.rad
    before, at, beyond = ml.example("11-14").solve(at=angles)["drive"].m_as("lbf")
    assert before > 1 and beyond < -1
    assert at == pytest.approx(0, abs=1e-8)


def test_the_unloader_tips_its_roll_through_a_quarter_turn():
    """The cylinder is level at both ends, 0.35 m below the pivot, and the roll is 0.5 m to one side."""
    result = ml.example("11-18").sweep(3)
    assert agrees(result["m4"][0], "1901.1 kg")
    assert result["theta4"].m_as("deg")[[0, -1]] == pytest.approx([0, 90], abs=1e-9)
    force = 1901.1 * 9.80665 * 0.5 / 0.35
    assert result["P23"].m_as("N")[[0, -1]] == pytest.approx([force, -force], rel=5e-5)
