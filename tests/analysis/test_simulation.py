"""Steady running, against closed forms and against a hand-written slider-crank stepped through time."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import mechlib as ml

u = ml.ureg
CRANK, ROD, PISTON, WHEEL, PUSH = 0.1, 0.3, 6.0, 0.08, -90.0


def shaft(*loads, speed="10 rad/s", gravity=None, **mass):
    links = {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m"}, **mass)}
    return ml.Problem(links, ml.Input((1, 2), 0, speed), loads=loads, gravity=gravity)


def pump(speed, friction):
    problem = ml.slider_crank(
        CRANK * u.m, ROD * u.m, position=0, velocity=f"{speed} rad/s", friction=friction
    )
    return problem.with_link(4, mass=PISTON * u.kg).with_loads(ml.Force(4, "B", PUSH * u.N))


def pump_acceleration(theta, omega, motor, mu):
    """Newton's law for the piston and for the crank, with a massless rod that carries `thrust` along x."""
    sin, cos = np.sin(theta), np.cos(theta)
    run = np.sqrt(ROD**2 - (CRANK * sin) ** 2)
    rate = -CRANK * sin - CRANK**2 * sin * cos / run
    curve = -CRANK * cos - CRANK**2 * np.cos(2 * theta) / run - (CRANK**2 * sin * cos) ** 2 / run**3

    def unbalanced(thrust):
        alpha = (motor - thrust * rate) / WHEEL
        rub = -np.sign(rate * omega) * mu * abs(thrust * CRANK * sin / run)
        return thrust + PUSH + rub - PISTON * (rate * alpha + curve * omega**2)

    return (motor - brentq(unbalanced, -1e6, 1e6) * rate) / WHEEL


@pytest.mark.parametrize(("speed", "friction"), [(30, 0), (30, 0.4), (-30, 0.4)])
def test_steps_in_time_give_the_same_motion(speed, friction):
    run = ml.simulate(pump(speed, friction), WHEEL * u("kg*m^2"))
    way = int(np.sign(speed))
    time, theta, omega = (x.to_base_units().magnitude[::way] for x in (run.time, run.angle, run.speed))
    motor = run.torque.m_as("N*m")

    def rates(_, y):
        return [y[1], pump_acceleration(*y, motor, friction)]

    stepped = solve_ivp(rates, time[[0, -1]], [theta[0], omega[0]], t_eval=time, rtol=1e-8, atol=1e-10).y
    assert run.fluctuation > 0.2
    assert np.sign(motor) == way * (friction > 0)
    assert stepped[0] == pytest.approx(theta, abs=2e-4)
    assert stepped[1] == pytest.approx(omega, rel=5e-5)
    alpha = [pump_acceleration(*y, motor, friction) for y in zip(theta, omega, strict=True)]
    assert run.acceleration.m_as("rad/s^2")[::way] == pytest.approx(alpha, abs=1e-4)


def test_friction_at_a_steady_speed_is_no_reason_to_stall():
    """A light crank slows where the piston is fast, which takes away most of the force that rubs."""
    run = ml.simulate(pump(30, 0.5).replace(loads=[]), "1e-4 kg*m^2", steps=360)
    assert run.fluctuation > 1.5


def test_a_pendulum_that_goes_over_the_top():
    """ωmax² − ωmin² = 4 m g r / I, so the fluctuation is 2 m g r / (I ω²)."""
    run = ml.simulate(shaft(mass="2 kg", cg="0.5 m", gravity="10 m/s^2 @ -90 deg"), "1.5 kg*m^2")
    assert run.fluctuation == pytest.approx(0.1, rel=1e-5)
    assert run.angle[run.speed.argmax()].m_as("deg") == pytest.approx(270)
    assert (run.speed.max() + run.speed.min()).m_as("rad/s") == pytest.approx(20)
    assert run.inertia.m_as("kg*m^2") == pytest.approx(2)


def test_with_constant_inertia_the_pulse_method_is_exact_over_two_turns():
    table = [("0 deg", "0 N*m"), ("90 deg", "80 N*m"), ("180 deg", "0 N*m"), ("720 deg", "0 N*m")]
    engine = shaft(ml.Torque(2, table=table))
    run = ml.simulate(engine, ml.pulses(engine.sweep(720)).inertia(0.3))
    assert run.fluctuation == pytest.approx(0.3, rel=1e-4)
    assert run.angle[-1].m_as("deg") == pytest.approx(720)
    assert run.torque.m_as("N*m") == pytest.approx(-10)


def test_the_pulse_method_gets_better_as_the_flywheel_grows():
    problem = ml.example("11-5a")
    curve = ml.pulses(problem.sweep(1440))
    errors = [abs(ml.simulate(problem, curve.inertia(k)).fluctuation / k - 1) for k in (0.1, 0.01, 0.001)]
    assert errors[0] > 8 * errors[1] > 64 * errors[2]


def test_a_flywheel_is_the_same_as_a_disc_on_the_crank():
    problem, disc = ml.example("11-5a"), ml.disc("20 in", "0.5 in", "0.3 lbf/in^3")
    fitted, given = ml.simulate(problem.with_mass(2, disc)), ml.simulate(problem, disc.inertia)
    assert fitted.speed.magnitude == pytest.approx(given.speed.magnitude)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ml.simulate(shaft(mass="2 kg", cg="0.5 m", gravity="101 m/s^2 @ -90 deg")), "stalls"),
        (lambda: ml.simulate(pump(30, 0)), "at 0° nothing with mass is moving"),
        (lambda: ml.simulate(pump(30, 2.8).replace(loads=[]), "1 kg*m^2", steps=360), "this much friction"),
        (lambda: ml.simulate(shaft(speed=0), "1 kg*m^2"), "at rest"),
        (lambda: ml.simulate(shaft(), "-1 kg*m^2"), "flywheel: .* cannot be negative"),
        (lambda: ml.simulate(shaft(), "1 kg*m^2", steps=0), "number of positions"),
        (lambda: ml.simulate(ml.example("12-29")), "turns fully"),
        (lambda: ml.simulate(shaft().sweep()), "takes a linkage's Problem"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(ml.MechlibError, match=cause):
        make()
