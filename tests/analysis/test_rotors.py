"""Rotors, against closed forms and against Newton's law in three dimensions."""

import numpy as np
import pytest

import mechlib as ml
from mechlib import Rotor, Unbalance

u = ml.ureg


def random_rotor(seed):
    rng = np.random.default_rng(seed)
    masses = [
        Unbalance(rng.uniform(0.1, 3) * u.kg, rng.normal(size=2) * u.m, rng.normal() * u.m) for _ in range(5)
    ]
    return Rotor(masses, planes=list(rng.normal(size=2) * u.m), speed=rng.uniform(-50, 50) * u("rad/s"))


def on_the_frame(rotor):
    """Force and moment about plane A from -m ω × (ω × r), with vectors in three dimensions."""
    omega, force, moment = np.array([0, 0, rotor.speed.m_as("rad/s")]), np.zeros(3), np.zeros(3)
    for mass in rotor.masses:
        r = np.append(mass.at.m_as("m"), (mass.z - rotor.planes[0]).m_as("m"))
        pull = -mass.mass.m_as("kg") * np.cross(omega, np.cross(omega, r))
        force, moment = force + pull, moment + np.cross(r, pull)
    return force[:2], moment[:2]


@pytest.mark.parametrize("seed", range(8))
def test_shaking_is_newtons_and_the_counterweights_remove_it(seed):
    rotor = random_rotor(seed)
    balance, (force, moment) = rotor.solve(), on_the_frame(rotor)
    assert balance["Fs"].m_as("N") == pytest.approx(force)
    assert balance["Ms"].m_as("N*m") == pytest.approx(moment)
    fitted = balance.fitted("0.3 m")
    assert [ml.magnitude(mass.at).m_as("m") for mass in fitted.masses[5:]] == pytest.approx([0.3, 0.3])
    assert np.abs(on_the_frame(fitted)).max() < 1e-10 * np.abs(force).max()
    assert not any(fitted.solve()[name].magnitude.any() for name in ("Fs", "Ms", "mRA", "mRB"))


def test_one_mass_is_shared_between_the_planes_by_the_lever_rule():
    balance = Rotor([Unbalance("2 kg", "0.5 m @ 90 deg", "2 m")], planes=["1 m", "5 m"]).solve()
    assert balance["mRA"].m_as("kg*m") == pytest.approx([0, -0.75])
    assert balance["mRB"].m_as("kg*m") == pytest.approx([0, -0.25])


def test_one_plane_cancels_the_force_and_leaves_the_moment():
    rotor = Rotor([Unbalance("1 kg", "1 m", "3 m")], speed="2 rad/s")
    after = rotor.solve().fitted("1 m").solve()
    assert not after["Fs"].magnitude.any()
    assert after["Ms"].m_as("N*m") == pytest.approx([0, 12])
    assert "leaves the moment" in after._repr_html_()
    assert "mRB" not in after


def test_a_plane_that_needs_nothing_gets_no_counterweight():
    rotor = Rotor([Unbalance("1 kg", "1 m @ 20 deg", "2 m")], planes=["0 m", "2 m"])
    assert [mass.z.m_as("m") for mass in rotor.solve().fitted("1 m").masses] == [2, 2]


def test_units_follow_the_radii_and_a_weight_is_a_mass():
    balance = Rotor([Unbalance("386.0886 lbf", "2 in")], speed="60 rpm").solve()
    assert ml.text(balance["mRA"]) == "(-2, 0) blob·in"
    assert balance["Fs"].m_as("lbf")[0] == pytest.approx(2 * (2 * np.pi) ** 2)
    assert ml.text(balance.to("SI")["mR"]) == "(8.8964, 0) kg·m"


ONE = [Unbalance("1 kg", "1 m")]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Rotor(ONE, planes=["1 ft", "12 in"]), "planes coincide"),
        (lambda: Rotor(ONE, planes=[0, 0]), "planes coincide"),
        (lambda: Rotor(ONE, planes=["0 m", "1 m", "2 m"]), "one or two planes"),
        (lambda: Rotor(ONE, planes=["1 kg"]), "not a length"),
        (lambda: Rotor([]), "at least one mass"),
        (lambda: Rotor([("1 kg", "1 m")]), "not an Unbalance"),
        (lambda: Rotor(ONE, speed=100), "has no unit"),
        (lambda: Rotor(ONE, title=3), "should be text"),
        (lambda: Unbalance("-1 kg", "1 m"), "cannot be negative"),
        (lambda: Unbalance("1 kg", "1 m @ 30"), "deg or rad"),
        (lambda: Rotor(ONE).solve()["Fs"], "depends on the speed"),
        (lambda: Rotor(ONE).solve()["mra"], "did you mean 'mRA'"),
        (lambda: Rotor(ONE).solve().fitted("0 m"), "more than zero"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(ml.MechlibError, match=cause):
        make()
