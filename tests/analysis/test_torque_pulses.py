"""Pulses and inertia, against curves whose areas are known."""

import numpy as np
import pytest

import mechlib as ml

u = ml.ureg
PI = np.pi


def curve(degrees, torques, **more):
    return ml.pulses(np.array(degrees) * u.deg, np.array(torques) * u("N*m"), **more)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("phase", [0, 20.3])
def test_a_sine_has_lobes_of_twice_its_amplitude_over_its_order(order, phase):
    degrees = np.arange(3600) / 10
    found = curve(degrees, 7 + 50 * np.sin(order * np.radians(degrees - phase)))
    assert found.mean.m_as("N*m") == pytest.approx(7)
    assert found.crossings.m_as("deg") == pytest.approx(phase + np.arange(2 * order) * 180 / order, abs=1e-5)
    assert found.areas.m_as("J") == pytest.approx([100 / order, -100 / order] * order, rel=1e-5)
    assert found.swing.m_as("J") == pytest.approx(100 / order, rel=1e-5)
    assert found.fastest.m_as("deg") == pytest.approx(phase, abs=1e-5)
    assert found.slowest.m_as("deg") == pytest.approx(phase + 180 / order)
    assert found.inertia(0.02, "10 rad/s").m_as("kg*m^2") == pytest.approx(50 / order, rel=1e-5)


def test_crossings_between_the_points_count():
    found = curve([0, 180, 360], [0, 8, 0])
    assert found.crossings.m_as("deg") == pytest.approx([90, 270])
    assert found.swing.m_as("J") == pytest.approx(2 * PI)
    assert found.energy.m_as("J") == pytest.approx([0, 0, 0])


def test_a_jump_may_fall_on_the_seam_of_the_cycle():
    found = curve([0, 90, 90, 360], [40, 40, 0, 0])
    assert found.crossings.m_as("deg") == pytest.approx([0, 90])
    assert found.areas.m_as("J") == pytest.approx([15 * PI, -15 * PI])
    assert found.energy.m_as("J") == pytest.approx([0, -15 * PI, -15 * PI, 0])


def test_the_swing_can_be_more_than_any_one_pulse():
    found = curve(
        [0, 90, 90, 120, 120, 210, 210, 240, 240, 270, 270, 360], np.repeat([2, -1, 2, -9, 1, -1], 2)
    )
    assert found.swing.m_as("J") == pytest.approx(np.radians(180 - 30 + 180))
    assert np.abs(found.areas).max().m_as("J") == pytest.approx(np.radians(270))


def test_a_stretch_on_the_mean_starts_no_pulse():
    found = curve([0, 60, 120, 180, 240, 300, 360], [0, 3, 0, 0, 3, -6, 0])
    assert found.areas.m_as("J") == pytest.approx([PI + PI / 2 + PI / 6, -PI / 3 * 2 - PI])


def test_an_engine_of_two_turns_is_fastest_where_a_machine_is_slowest():
    points = [0, 180, 180, 720], [400, 400, 0, 0]
    engine, machine = curve(*points, engine=True), curve(*points)
    assert engine.mean.m_as("N*m") == pytest.approx(100)
    assert engine.swing.m_as("J") == machine.swing.m_as("J") == pytest.approx(300 * PI)
    assert engine.fastest.m_as("deg") == machine.slowest.m_as("deg") == pytest.approx(180)


def test_a_cycle_can_be_part_of_a_turn_and_be_typed_as_text():
    found = ml.pulses(["0 deg", "60 deg", "120 deg"], [0, "8 ft-lb", 0], cycle="120 deg")
    assert ml.text(found.swing) == ml.text(2 * PI / 3 * u("lbf*ft"))


def test_a_steady_torque_needs_no_flywheel():
    found = curve([0, 100, 360], [0.1, 0.1, 0.1])
    assert len(found.areas) == 0
    assert found.inertia(0.05, "1 rad/s").magnitude == 0


@pytest.mark.parametrize("speed", ["12 rad/s", "-12 rad/s"])
def test_an_unloaded_linkage_swings_by_its_kinetic_energy(speed):
    problem = ml.example("11-5a").replace(loads=[]).with_input(velocity=speed)
    s = problem.sweep(3600)
    kinetic = sum(
        s[f"m{n}"] * ml.magnitude(s[f"vG{n}"]) ** 2 + s[f"IG{n}"] * s[f"omega{n}"] ** 2 for n in (2, 3, 4)
    )
    found = ml.pulses(s)
    assert found.swing.m_as("J") == pytest.approx(np.ptp(kinetic.m_as("J")) / 2, rel=1e-5)
    assert found.slowest.m_as("deg") == pytest.approx(s["input"][kinetic.argmax()].m_as("deg"), abs=0.1)
    assert found.inertia(5 * u.percent).m_as("kg*m^2") == pytest.approx(found.swing.m_as("J") / 0.05 / 144)


def four_stroke():
    table = [("0 deg", "0 N*m"), ("90 deg", "80 N*m"), ("180 deg", "0 N*m"), ("720 deg", "0 N*m")]
    return ml.slider_crank("1 m", "4 m", position=0, velocity="5 rad/s").with_loads(ml.Torque(2, table=table))


def test_a_linkage_whose_load_takes_two_turns():
    found = ml.pulses(four_stroke().sweep(720))
    assert found.mean.m_as("N*m") == pytest.approx(-10)
    assert found.swing.m_as("J") == pytest.approx(40 * PI * (7 / 8) ** 2)


SQUARE = [0, 90, 90, 360], [40, 40, 0, 0]
ROCKER = ml.fourbar("2.75 in", "3.26 in", "2.75 in", "4.46 in", position=0, velocity="1 rad/s")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: curve(*SQUARE).inertia(0, "1 rad/s"), "infinite flywheel"),
        (lambda: curve(*SQUARE).inertia(5, "1 rad/s"), "write 5 % as 0.05"),
        (lambda: curve(*SQUARE).inertia(-0.1, "1 rad/s"), "above 0"),
        (lambda: curve(*SQUARE).inertia(float("nan"), "1 rad/s"), "above 0"),
        (lambda: curve(*SQUARE).inertia("0.05", "1 rad/s"), "plain number"),
        (lambda: curve(*SQUARE).inertia(0.05), "give the speed"),
        (lambda: curve(*SQUARE).inertia(0.05, 0), "at rest"),
        (lambda: curve(*SQUARE, cycle="720 deg"), "cycle is 720° long"),
        (lambda: curve(*SQUARE, cycle="180 deg"), "cycle is 180° long"),
        (lambda: curve([0, 90, 180], [0, 1, 0]), "runs from 0° to 180°"),
        (lambda: curve([0, 10, 200], [0, 1, 0]), "runs from 0° to 200°"),
        (lambda: curve([0, 200, 100, 360], [0, 1, 2, 0]), "increasing order"),
        (lambda: curve([0, 360], [0, 1, 2]), "as many torques"),
        (lambda: ml.pulses([0, 180, 360], [0, 1, 0] * u("N*m")), "angles: .* has no unit"),
        (lambda: ml.pulses(ROCKER), "takes a sweep"),
        (lambda: ml.pulses(ROCKER.sweep()), "only reaches from -110.69° to 110.69°"),
        (lambda: ml.pulses(ml.example("double-slider").solve()), "needs a shaft"),
        (lambda: ml.pulses(ml.example("11-5a").solve()), "use problem.sweep"),
        (lambda: ml.pulses(ml.example("11-5a").solve(at=np.arange(360) * u.deg)), "steady speed"),
        (lambda: ml.pulses(four_stroke().solve(at=np.arange(360) * u.deg)), "cycle is 720° long"),
        (lambda: ml.pulses(four_stroke().sweep(), engine=True), "result alone"),
        (lambda: ml.pulses(four_stroke().sweep()).inertia(0.05, "9 rad/s"), "changes with its speed"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(ml.MechlibError, match=cause):
        make()
