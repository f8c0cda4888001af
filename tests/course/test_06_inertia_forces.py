"""The exact values of chapter 6."""

import numpy as np
import pytest

import mechlib as ml
from mechlib.io.published_answers import agrees

EXACT = {
    "theta3": "113.578 deg",
    "RBy": "458.258 mm",
    "omega3": "4.364 rad/s",
    "alpha3": "8.3131 rad/s^2",
    "vBy": "-872.872 mm/s",
    "aBy": "-10.3913 m/s^2",
    "IG3": "0.10417 kg*m^2",
    "Fi3y": "25.978 N",
    "Ti3": "-865.9 N*mm",
    "F43x": "-7.5586 N",
    "F23": ["7.5586 N", "-25.978 N"],
    "P12": "7.5586 N",
}


@pytest.mark.parametrize("name", EXACT)
def test_double_slider(name):
    assert agrees(ml.example("double-slider").solve()[name], EXACT[name])


def test_double_slider_over_its_stroke():
    """The rod's energy is m L² v² / (6 y²), so P = m L² v² x / (3 y⁴). Its force acts at 2L/3."""
    result = ml.example("double-slider").sweep(16)
    x = result["input"].m_as("m")
    assert result["P12"].m_as("N") == pytest.approx(5 * 0.5**2 * 2**2 * x / (3 * (0.5**2 - x**2) ** 2))
    assert ml.inertia_offset(result, 3)[:, 0].m_as("m") == pytest.approx(-x / 6)


def test_inverted_slider_crank_against_its_energy():
    """T12 is the slope of the kinetic energy, less the load's work, both by finite differences."""

    def slope(function, angle, step):
        return (function(angle + step) - function(angle - step)) / (2 * step)

    def arm_rate(angle):
        return slope(lambda crank: np.angle(0.25 - 0.1 * np.exp(1j * crank)), angle, 1e-4)

    def energy(angle):
        return (0.01 + 0.045 + 4 * 0.15**2) * (20 * arm_rate(angle)) ** 2 / 2

    result = (
        ml.inverted_slider_crank("0.1 m", "0.25 m", position="120 deg", velocity="20 rad/s")
        .with_link(3, mass="1.5 kg", inertia="0.01 kg*m^2")
        .with_link(4, mass="4 kg", cg="0.15 m", inertia="0.045 kg*m^2")
        .with_loads(ml.Torque(4, "30 N*m"))
        .sweep(12)
    )
    angles = result["theta2"].m_as("rad")
    expected = slope(energy, angles, 1e-4) - 30 * arm_rate(angles)
    assert result["T12"].m_as("N*m") == pytest.approx(expected, abs=1e-4)
