"""Flywheel discs. Their stresses are checked against a numerical solution for the elastic disc."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import mechlib as ml

STEEL = "7800 kg/m^3"


def size(**limits):
    return ml.flywheel_disc("10 kg*m^2", "300 rad/s", STEEL, **limits)


def hoop_stress(inner, outer, nu=0.3):
    """At the inner edge, from equilibrium and compatibility with no radial stress at either edge."""
    pull = 7800 * 300**2

    def slopes(r, stress):
        radial, hoop = stress
        return [(hoop - radial) / r - pull * r, (radial - hoop) / r - nu * pull * r]

    def at_rim(hoop):
        start = [0 if inner else hoop, hoop]  # at the centre of a solid disc the two are equal
        return solve_ivp(slopes, (inner or 1e-6, outer), start, rtol=1e-10).y[0, -1]

    return 1e8 * at_rim(0) / (at_rim(0) - at_rim(1e8))


@pytest.mark.parametrize("bore", [0, 0.01, 0.3])
def test_the_stress_limit_is_met_exactly(bore):
    disc = size(max_stress="60 MPa", max_diameter="5 m", bore=f"{bore} m")
    assert disc.limit == "max_stress"
    assert hoop_stress(bore / 2, disc.diameter.m_as("m") / 2) == pytest.approx(60e6, rel=1e-6)
    assert disc.stress.m_as("MPa") == pytest.approx(60)
    assert disc.shape.inertia.m_as("kg*m^2") == pytest.approx(10)


def test_space_sets_the_mass_by_half_m_r_squared():
    disc = size(max_stress="600 MPa", max_diameter="1 m", min_thickness="1 mm", max_thickness="20 mm")
    assert disc.limit == "max_diameter"
    assert disc.mass.m_as("kg") == pytest.approx(80)
    assert disc.thickness.m_as("m") == pytest.approx(80 / (7800 * np.pi / 4))


@pytest.mark.parametrize("bore", ["0 m", "0.4 m"])
def test_a_least_thickness_sets_the_diameter(bore):
    disc = size(max_diameter="3 m", min_thickness="25 mm", max_thickness="25 mm", bore=bore)
    assert disc.limit == "min_thickness"
    assert ml.disc(disc.diameter, "25 mm", STEEL, bore=bore).inertia.m_as("kg*m^2") == pytest.approx(10)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: size(), "no lightest one"),
        (lambda: size(max_thickness="1 m"), "no lightest one"),
        (lambda: ml.flywheel_disc("1 kg*m^2", 0, STEEL, max_stress="1 MPa"), "speed above zero"),
        (lambda: size(max_diameter="1 m", max_thickness="10 mm"), "1 m, and that must be 0.013059 m thick"),
        (lambda: size(min_thickness="20 mm", max_thickness="10 mm"), "no disc meets the limits"),
        (lambda: size(max_diameter="1 m", bore="1 m"), "nothing round the bore"),
        (lambda: size(max_stress="1 kPa", bore="0.1 m"), "nothing round the bore"),
        (lambda: size(max_stress="60 N"), "max_stress: .* is not a stress"),
        (lambda: ml.flywheel_disc(0, "1 rad/s", STEEL, max_diameter="1 m"), "more than zero"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(ml.MechlibError, match=cause):
        make()
