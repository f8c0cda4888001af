"""The exact values of chapter 8, from a separate solution of the pump."""

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees

EXACT = {
    "F12": ["-325.4 lbf", "2681.0 lbf"],
    "F32": ["322.9 lbf", "-2085.2 lbf"],
    "F43": ["322.7 lbf", "-1977.7 lbf"],
    "F14": ["321.4 lbf", "3012.3 lbf"],
    "T12": "29423.8 lbf*in",
}


@pytest.mark.parametrize("name", EXACT)
def test_forces_at_45_degrees(name):
    assert agrees(ml.example("11-20").solve()[name], EXACT[name])


def test_virtual_work_at_45_degrees():
    assert agrees(ml.virtual_work(ml.example("11-20").solve()).drive, EXACT["T12"])


def test_the_arc_head_gives_the_same_instant():
    """Its radius, 47.32 in, is the arm of P at 45°, rounded."""
    on_arc, at_p = ml.example("11-21").solve(), ml.example("11-20").solve()
    assert agrees(on_arc["T12"], "29422.5 lbf*in")
    for name in ("F12", "F32", "F43", "F14"):
        assert on_arc[name].magnitude == pytest.approx(at_p[name].magnitude, rel=1e-4)


def test_a_whole_turn_by_both_methods():
    turn = ml.example("11-21").sweep(1440)
    assert agrees(np.ptp(turn["theta4"].m_as("rad")) * ml.quantity("47.32 in"), "27.61 in")
    for torque in (turn["T12"], ml.virtual_work(turn).drive):
        assert agrees(torque.min(), "-32463 lbf*in")
        assert agrees(torque.max(), "38357 lbf*in")
        assert agrees(torque.mean(), "2944.2 lbf*in")


def test_the_best_counterweight():
    """A scan of the separate solution, in steps of 0.5 lbf, has its least peak at 1215 lbf."""
    pump = ml.example("11-21")
    best = ml.least_peak(lambda weight: pump.with_link(4, weight=weight), "500 lbf", "3000 lbf")
    assert agrees(best, "1215 lbf")
    assert agrees(pump.with_link(4, weight=best).sweep()["T12"].max(), "6.07e3 lbf*in")
