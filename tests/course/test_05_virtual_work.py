"""The exact values of chapter 5, from a separate solution of each problem."""

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees

TORQUES = {
    "11-3a": "98.698 lbf*in",
    "11-5a": "176.372 lbf*in",
    "11-6a": "166.316 lbf*in",
    "compressor": "-23.064 N*m",
    "11-24": "311.9 lbf*in",
}


@pytest.mark.parametrize("name", TORQUES)
def test_both_methods_give_the_exact_torque(name):
    result = ml.example(name).solve()
    assert agrees(result["T12"], TORQUES[name])
    assert agrees(ml.virtual_work(result).drive, TORQUES[name])


@pytest.mark.parametrize(
    ("problem", "name", "exact"),
    [
        ("11-6a", "F12", ["-117.31 lbf", "-59.161 lbf"]),
        ("11-6a", "F32", ["116.12 lbf", "58.086 lbf"]),
        ("11-6a", "F43", ["86.321 lbf", "42.080 lbf"]),
        ("11-6a", "F14", ["-20.769 lbf", "-3.768 lbf"]),
        ("11-6a", "Fs", "151.74 lbf @ 24.50 deg"),
        ("compressor", "RBx", "15.488 cm"),
        ("compressor", "vBx", "298.267 cm/s"),
        ("compressor", "aBx", "18011.6 cm/s^2"),
        ("compressor", "omega3", "-8.980 rad/s"),
        ("compressor", "alpha3", "1594.8 rad/s^2"),
        ("compressor", "power", "1932.2 W"),
        ("11-24", "omega3", "0.0347 rad/s"),
        ("11-24", "omega4", "0.0466 rad/s"),
        ("11-24", "vG2", "0.0459 in/s @ -4.12 deg"),
        ("11-24", "vG4", "0.223 in/s @ 82.37 deg"),
    ],
)
def test_exact_values(problem, name, exact):
    assert agrees(ml.example(problem).solve()[name], exact)


def test_the_lift_is_assembled_as_in_the_source():
    result, ground_line = ml.example("11-24").solve(), ml.quantity("-68.12 deg")
    assert agrees(result["theta3"] - ground_line, "72.239 deg")
    assert agrees(result["theta4"] - ground_line, "60.491 deg")


def test_11_6a_is_11_5a_with_only_p_moved():
    moved = ml.example("11-5a").with_link(4, points={"P": "8 in"})
    assert np.allclose(moved.sweep(12)["F14"], ml.example("11-6a").sweep(12)["F14"])
