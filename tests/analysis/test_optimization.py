import pytest

import mechlib as ml
from mechlib.analysis.optimization import least_peak

BARE = ml.slider_crank("1 m", "3 m", position="0 deg", velocity="2 rad/s")


def with_torque(torque):
    return BARE.with_loads(ml.Torque(2, torque))


def test_a_steady_torque_centres_a_swing():
    """A load from -10 to 2 N·m has the least peak with 4 N·m added."""
    swing = ml.Torque(2, table=[("0 deg", "2 N*m"), ("180 deg", "-10 N*m"), ("360 deg", "2 N*m")])
    best = least_peak(lambda torque: with_torque(torque).with_loads(swing), "-7 N*m", "0.03 kN*m")
    assert best.units == ml.ureg("N*m").units
    assert best.magnitude == pytest.approx(4, abs=1e-4)


def test_a_vector_counts_by_its_size():
    """2 kg at 0.3 m is balanced by 1.2 kg at 0.5 m on the other side."""

    def build(mass):
        return BARE.with_link(2, shape=ml.point_mass("2 kg", "0.3 m") + ml.point_mass(mass, "-0.5 m"))

    assert least_peak(build, "0.1 kg", "5 kg", "Fs", steps=8).m_as("kg") == pytest.approx(1.2, abs=1e-5)


def test_plain_numbers_and_the_deeper_of_two_valleys():
    def build(x):
        return with_torque(min(2 + (x - 4) ** 2, 1 + (x - 9.3) ** 2) * ml.ureg("N*m"))

    assert least_peak(build, 0, 10, steps=4) == pytest.approx(9.3, abs=1e-4)


@pytest.mark.parametrize(("low", "high", "best"), [("1 N*m", "5 N*m", 1), ("-5 N*m", "-2 N*m", -2)])
def test_a_peak_still_falling_at_a_limit_gives_that_limit(low, high, best):
    assert least_peak(with_torque, low, high, steps=4).magnitude == best


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((BARE, 0, 1), "should be a function"),
        ((lambda x: BARE.solve(), 0, 1), "should return a Problem"),
        ((with_torque, "1 N*m", "2 kg"), "units of the same kind"),
        ((with_torque, 0, "90 deg"), "units of the same kind"),
        ((with_torque, "2 N*m", "2 N*m"), "less than high"),
        ((with_torque, ["1 N*m", "2 N*m"], "3 N*m"), "single values"),
        ((with_torque, "1 N*m", "2 N*m", "T99"), "has no 'T99'"),
        ((with_torque, "1 N*m", "2 N*m", "vB"), "does not depend on this setting"),
        ((lambda m: BARE.with_link(4, mass=m), "-1 kg", "1 kg"), "with the setting -1 kg: .* negative"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(ml.MechlibError, match=words):
        least_peak(*arguments, steps=4)
