import math

import numpy as np
import pint
import pytest
from linkages import si

import mechlib as ml

INCH, LBF, G, DEG = 0.0254, 4.4482216152605, 9.80665, math.pi / 180


@pytest.mark.parametrize(
    ("typed", "kind", "expected"),
    [
        ("1,5 m", "length", 1.5),
        ("0,500 m", "length", 0.5),
        ("1,500.25 N", "force", 1500.25),
        ("1.500,25 N", "force", 1500.25),
        ("1,500,000 N", "force", 1.5e6),
        ("12\u202f500 N", "force", 12500),
        ("1 1/2 in", "length", 1.5 * INCH),
        ("-1-1/2 in", "length", -1.5 * INCH),
        ("1½″", "length", 1.5 * INCH),
        ("¾ in.", "length", 0.75 * INCH),
        ("2.22m", "length", 2.22),
        ("1.943e-3 blob", "mass", 1.943e-3 * LBF / INCH),
        ("2 × 10⁻³ kg", "mass", 2e-3),
        *((f"10 {unit}", "torque", 10 * LBF * INCH) for unit in ("lb-in", "in-lb", "lbf*in", "in. lbs.")),
        *((f"10 {unit}", "torque", 10) for unit in ("N-m", "N·m", "Nm", "N m", "N.m")),
        ("10 N·m cw", "torque", -10),
        ("0.1 blob-in²", "inertia", 0.1 * LBF * INCH),
        ("0.1 lb-in-sec^2", "inertia", 0.1 * LBF * INCH),
        ("3 lb in2", "inertia", 3 * LBF / G * INCH**2),
        ("3 kgm²", "inertia", 3),
        ("1 slug", "mass", LBF / 0.3048),
        ("50 lb", "force", 50 * LBF),
        ("598.3 lbf", "mass", 598.3 * LBF / G),
        ("2 lbm", "mass", 2 * 0.45359237),
        ("0.3 lb/in^3", "density", 0.3 * 0.45359237 / INCH**3),
        ("10 Hz", "angular velocity", 20 * math.pi),
        ("500 RPM", "angular velocity", 500 * math.pi / 30),
        ("800 rpm cw", "angular velocity", -800 * math.pi / 30),
        ("800 rev/min counter-clockwise", "angular velocity", 800 * math.pi / 30),
        ("45°", "angle", 45 * DEG),
        ("−20 rad/sec²", "angular acceleration", -20),
        ("20 rad/s/s", "angular acceleration", 20),
        ("40 lbf @ -30 deg", "force", [40 * LBF * math.sqrt(3) / 2, -20 * LBF]),
        (["1 ft", "6 in"], "length", [0.3048, 0.1524]),
        ("(-0.6, -0.3) kg*m", "unbalance", [-0.6, -0.3]),
        ("(1,5; 2,5) m", "length", [1.5, 2.5]),
        ("[1 ft,6 in]", "length", [0.3048, 0.1524]),
        ([0, "6 in"], "length", [0, 0.1524]),
        (0, "length", 0),
        (pint.Quantity(10, "Hz"), "angular velocity", 20 * math.pi),
        (pint.Quantity(50, "lb"), "force", 50 * LBF),
        (pint.Quantity(np.array([1, 2]), "cm"), "length", [0.01, 0.02]),
    ],
)
def test_what_people_type(typed, kind, expected):
    assert si(ml.quantity(typed, kind)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "kind", "cause"),
    [
        ("1,500 N", "force", "ambiguous: write 1500 or 1.500"),
        ("30", "angle", "deg or rad"),
        (30, "angle", "deg or rad"),
        ("30 percent", "angle", "not an angle"),
        ("4", "length", "no unit"),
        ("10 1/s", "angular velocity", "one number"),
        ("4 kg", "force", "not a force"),
        ("10 nm", "torque", "not a torque"),
        ("4 in*deg", "length", "not a length"),
        ("4 inchs2x", "length", "not known"),
        ("20 degC", "angle", "not known"),
        ("9**9**9 m", "length", "no arithmetic"),
        ("2 + 2 m", "length", "no arithmetic"),
        ("2 3 m", "length", "no arithmetic"),
        ("1 m/s*s", "acceleration", "no arithmetic"),
        ("nan m", "length", "a number and then a unit"),
        ("inf N", "force", "a number and then a unit"),
        ("1e999 N", "force", "too large"),
        ("1e200 N", "force", "finite number"),
        ("(1,5,2) m", "length", "two parts"),
        ("(1 m, 2 m) m", "length", "not both"),
        ("1/0 m", "length", "divides by zero"),
        ("1.2.3 m", "length", "number that can be read"),
        ("-800 rpm cw", "angular velocity", "only one"),
        ("4 in cw", "length", "sense of rotation"),
        ("1" * 300 + " m", "length", "too long"),
        (pint.Quantity(np.nan, "m"), "length", "finite number"),
        (True, "length", "number with a unit"),
        (None, "length", "number with a unit"),
        ("4 in", "lenght", "did you mean 'length'"),
    ],
)
def test_refusals_name_the_cause(typed, kind, cause):
    with pytest.raises(ml.MechlibError, match=cause):
        ml.quantity(typed, kind)


def test_quantities_from_any_registry_mix_with_ours():
    assert (ml.quantity("1 ft") + pint.Quantity(12, "in")).m_as("in") == pytest.approx(24)
    assert si(ml.quantity(2 * pint.UnitRegistry().inch, "length")) == pytest.approx(2 * INCH)


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        ("0.10 blob*in^2", "0.1 blob·in²"),
        ("98.69825 in-lb", "98.698 lbf·in"),
        ("45 deg", "45°"),
        ("1234567.8 N", "1234568 N"),
        ("1.23456e-7 m/s/s", "1.2346e-7 m/s²"),
        ("5 N @ 180 deg", "(-5, 0) N"),
    ],
)
def test_text(value, shown):
    assert ml.text(value) == shown


def test_polar_forms():
    assert ml.magnitude(["3 N", "-4 N"]).m_as("N") == 5
    assert ml.direction(["-1 m", "0 m"]).m_as("deg") == pytest.approx(180)
    assert si(ml.polar("2 m", ml.quantity(["0 deg", "90 deg"]))).tolist() == [[2, 0], [0, 2]]
