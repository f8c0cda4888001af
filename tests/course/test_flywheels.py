"""The exact values of chapter 11."""

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees


@pytest.mark.parametrize(("name", "swing"), [("11-5a", "262.6 lbf*in"), ("11-6a", "255.7 lbf*in")])
def test_the_running_total_in_steps_of_five_degrees(name, swing):
    assert agrees(np.ptp(ml.pulses(ml.example(name).sweep(72)).energy), swing)


@pytest.mark.parametrize(("name", "swing"), [("11-5a", "263.5 lbf*in"), ("figure-11-6", "549.1 lbf*in")])
def test_the_swing_in_steps_of_one_degree(name, swing):
    assert agrees(ml.pulses(ml.example(name).sweep(360)).swing, swing)


def test_the_flywheel_of_11_7a_holds_its_band():
    problem = ml.example("11-5a")
    inertia = ml.pulses(problem.sweep()).inertia(0.05)
    disc = ml.flywheel_disc(inertia, "40 rad/s", "0.3 lbf/in^3", max_diameter="24 in")
    assert agrees(inertia, "13.18 blob*in^2")
    assert agrees(disc.thickness, "0.5206 in")
    assert ml.simulate(problem.with_mass(2, disc.shape)).fluctuation == pytest.approx(0.04766, abs=1e-5)
