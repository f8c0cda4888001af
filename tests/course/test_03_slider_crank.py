"""Problem 11-3a, and the friction cases against a solution that shares no code with mechlib."""

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees


def cross(r, force):
    return (np.conj(r) * force).imag


def by_elimination(problem, mu, piston=0.0, load=0j, at=0j, torque=0.0):
    """N, F32 and T12 of a crank and rod on a rough slide, link by link, with vectors as complex numbers."""
    crank, rod, drive = problem.links[2], problem.links[3], problem.input
    a, b = crank.points["A"][0].magnitude, rod.points["B"][0].magnitude
    omega, alpha = drive.velocity.magnitude, drive.acceleration.magnitude
    pin = a * np.exp(1j * drive.position.m_as("rad"))
    along = complex(np.sqrt(b**2 - pin.imag**2), -pin.imag)
    a_pin, omega3 = (1j * alpha - omega**2) * pin, -omega * pin.real / along.real
    alpha3 = (omega3**2 * along.imag - a_pin.imag) / along.real
    cg = complex(*rod.cg.magnitude) * along / b
    rod_ma = rod.mass.magnitude * (a_pin + (1j * alpha3 - omega3**2) * cg)
    piston_ma = piston * (a_pin + (1j * alpha3 - omega3**2) * along)
    heading = np.sign((1j * omega * pin + 1j * omega3 * along).real)
    needed = rod.inertia.magnitude * alpha3 + cross(cg, rod_ma) + cross(along, piston_ma)
    needed -= torque + cross(at * along / b, load)
    slide = 1j - mu * heading * np.sign(needed)  # the slide's force, for a unit of normal force
    normal = needed / cross(along, slide)
    f32 = normal * slide + load - rod_ma - piston_ma
    about_pivot = crank.inertia.magnitude + crank.mass.magnitude * crank.cg[0].magnitude ** 2
    return normal, f32.real, f32.imag, about_pivot * alpha - cross(pin, f32)


def rough(mu):
    return ml.example("11-3a").replace(
        sliders=[ml.Slider(guide=1, through="O2", link=4, point="B", friction=mu)]
    )


def test_11_3a_exact_and_replayed():
    problem, book = ml.example("11-3a"), ml.published("11-3a")
    table = {**book.given, "theta3": book.given["theta3"] - ml.quantity("180 deg")}
    book.compare(problem.solve(), problem.solve(motion=table))
    assert agrees(problem.solve()["alpha3"], "17.976 rad/s^2")


@pytest.mark.parametrize("degrees", [45, 120, 240, 320])  # both strokes, on both walls of the guide
def test_slider_crank_with_friction(degrees):
    problem = rough(0.2).with_input(position=f"{degrees} deg")
    found = [problem.solve()[name].magnitude for name in ("N14", "F32x", "F32y", "T12")]
    assert found == pytest.approx(by_elimination(problem, 0.2, piston=0.06, torque=20))


@pytest.mark.parametrize("degrees", [60, 150, 240, 330])
def test_threebar(degrees):
    problem = ml.example("threebar").with_input(position=f"{degrees} deg")
    found = [problem.solve()[name].magnitude for name in ("N13", "F32x", "F32y", "T12")]
    load = 200 * np.exp(-1j * np.pi / 4)
    assert found == pytest.approx(by_elimination(problem, 0.2, load=load, at=0.2 + 0.1j))


def test_it_locks_when_friction_reaches_the_cotangent_of_the_greatest_lean():
    limit = np.sqrt(12**2 - 4**2) / 4
    assert np.isfinite(rough(0.999 * limit).sweep()["T12"].magnitude).all()
    with pytest.raises(ml.MechlibError, match="locks"):
        rough(1.001 * limit).sweep()
