"""The exact values of chapter 10, from a separate solution by Lagrange multipliers or by hand."""

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees

EXACT = {
    "11-2": {
        "F12": ["-197.029 N", "-143.767 N"],
        "F32": ["187.029 N", "126.446 N"],
        "F43": ["138.139 N", "97.137 N"],
        "F14": ["-102.785 N", "99.070 N"],
        "F54": ["167.039 N", "17.023 N"],
        "F65": ["126.697 N", "41.269 N"],
        "F16": ["113.839 N", "45.908 N"],
        "T12": "9.8748 N*m",
    },
    "stephenson": {
        "F32": ["305.518 N", "167.884 N"],
        "F54": ["100.859 N", "226.802 N"],
        "F16": ["75.679 N", "-82.569 N"],
        "T12": "12.6451 N*m",
    },
}


@pytest.mark.parametrize(
    ("example", "name"), [(example, name) for example in EXACT for name in EXACT[example]]
)
def test_the_sixbars(example, name):
    assert agrees(ml.example(example).solve()[name], EXACT[example][name])


def test_the_shaper_in_mid_cut():
    result = ml.example("shaper").solve(at="90 deg")
    assert agrees(result["F14"], ["670.52 N", "-504.33 N"])
    assert agrees(result["F54"], ["2011.57 N", "497.31 N"])
    assert agrees(result["M16"], "-360.00 N*m")
    assert agrees(result["T12"], "402.31 N*m")


def test_the_shaper_over_a_turn():
    turn = ml.example("shaper").sweep()
    assert agrees(np.ptp(turn["RTx"]), "600.00 mm")
    assert (turn["RTx"].argmin(), turn["RTx"].argmax()) == (210, 330)
    assert agrees(turn["T12"].min(), "-318.51 N*m")
    assert agrees(turn["T12"].max(), "404.47 N*m")


def test_the_walking_beam():
    turn = ml.example("11-15").sweep()
    assert turn["theta8"].magnitude == pytest.approx(0, abs=1e-9)
    assert agrees(turn["RPx"].min(), "-1.407 in")
    assert turn["T12"][180].m_as("lbf*in") == pytest.approx(40 * 4 * 16 / 12)
    assert agrees(turn["T12"].max(), "213.74 lbf*in")
    for name, exact in {
        "F32": "98.60 lbf",
        "F14": "140.78 lbf",
        "F15": "16.67 lbf",
        "F83": "43.03 lbf",
    }.items():
        assert agrees(ml.magnitude(turn[name]).max(), exact)
