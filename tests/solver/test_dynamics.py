"""Forces against closed forms worked by hand."""

import numpy as np
import pytest
from linkages import si, z

import mechlib as ml

DEG = ml.ureg.deg
ANGLES = np.arange(5, 360, 10) * DEG


def crank(**options):
    links = {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m", "P": "2 m"})}
    return ml.Problem(links, ml.Input((1, 2), "30 deg", "3 rad/s", "5 rad/s^2"), **options)


def test_a_single_link():
    problem = crank(gravity="10 m/s^2 @ -90 deg").with_link(2, mass="4 kg", cg="0.5 m", inertia="0.3 kg*m^2")
    result, arm = problem.solve(ANGLES), 0.5 * np.exp(1j * si(ANGLES))
    assert z(result["F12"]) == pytest.approx(4 * (5j - 9) * arm + 40j)
    assert si(result["T12"]) == pytest.approx((0.3 + 4 * 0.25) * 5 + 40 * arm.real)
    assert si(result["Ts"]) == pytest.approx(-si(result["T12"]))
    assert si(result["power"]) == pytest.approx(3 * si(result["T12"]))


@pytest.mark.parametrize("speed", [2, -2])
@pytest.mark.parametrize("load", [100, -100])
def test_friction_opposes_both_strokes_for_either_normal_force(speed, load):
    problem = ml.slider_crank("1 m", "3 m", "0.4 m", position=0, velocity=f"{speed} rad/s", friction=0.3)
    result = problem.with_loads(ml.Force(4, "B", f"{load} N")).solve(ANGLES)
    # The massless rod pushes along itself with a force C, so C cos φ + load − μ|C sin φ| sign(v) = 0.
    phi, way = np.arcsin((0.4 - np.sin(si(ANGLES))) / 3), np.sign(si(result["vBx"]))
    push = -load / (np.cos(phi) + 0.3 * np.abs(np.sin(phi)) * way * np.sign(load))
    assert z(result["F34"]) == pytest.approx(push * np.exp(1j * phi))
    assert set(np.sign(si(result["N14"]))) == set(way) == {1, -1}


def test_friction_locks_past_the_friction_angle():
    def solve(friction):  # the rod stands at 60°, so it locks from μ = cot 60° = 0.577
        problem = ml.slider_crank(
            "0.8660254 m", "1 m", position="90 deg", velocity="-1 rad/s", friction=friction
        )
        return problem.with_loads(ml.Force(4, "B", "-10 N")).solve()

    assert si(solve(0.57)["F34x"]) == pytest.approx(10 / (1 - 0.57 * np.sqrt(3)), rel=1e-4)
    with pytest.raises(ml.MechlibError, match="at 90° friction on link 4 locks"):
        solve(0.58)


def test_a_guide_takes_the_couple_of_an_offset_load():
    problem = ml.slider_crank("1 m", "3 m", position="40 deg").with_link(4, points={"P": ["0 m", "0.5 m"]})
    assert si(problem.with_loads(ml.Force(4, "P", "10 N")).solve()["M14"]) == pytest.approx(5)


def test_an_effort_takes_the_place_of_the_motor():
    problem = crank(loads=[ml.Torque(2, "-12 N*m")])
    result = problem.with_input(effort=ml.Effort(2, "P", "90 deg", follows=True)).solve()
    assert si(result["drive"]) == pytest.approx(6)
    assert z(result["F12"]) == pytest.approx(-z(result["Fe"]))
    assert si(ml.virtual_work(result).drive) == pytest.approx(6)
    assert "T12" not in result
    with pytest.raises(ml.MechlibError, match="90° the effort cannot drive"):
        problem.with_input(effort=ml.Effort(2, "P", "90 deg")).solve("90 deg")


def test_virtual_work_from_rest():
    problem = crank().with_link(2, mass="4 kg", cg="0.5 m").with_input(velocity=0)
    work = ml.virtual_work(problem.solve())
    assert si(work.drive) == pytest.approx(4 * 0.25 * 5)
    assert [(term.name, si(term.power)) for term in work.terms] == [("Fi2", 0)]


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        (ml.Force(2, "P", "3 N @ 90 deg", follows=True), lambda deg: 0 * deg - 6),
        (ml.Force(2, "P", "3 N @ 90 deg"), lambda deg: -6 * np.cos(np.radians(deg))),
        (
            ml.Force(2, "P", "3 N @ -90 deg", moving="90 deg"),
            lambda deg: np.maximum(6 * np.cos(np.radians(deg)), 0),
        ),
        (ml.Torque(2, "1 N*m", between=["100 deg", "200 deg"]), lambda deg: -1.0 * (abs(deg - 150) < 50)),
        (ml.Torque(2, "1 N*m", between=["340 deg", "20 deg"]), lambda deg: -1.0 * (abs(deg - 180) > 160)),
        (ml.Torque(2, "1 N*m", moving="cw"), lambda deg: 0 * deg),
        (ml.Torque(2, table=[("-180 deg", 0), ("180 deg", "360 N*m")]), lambda deg: -((deg + 180) % 360)),
    ],
)
def test_loads_that_vary(load, expected):
    assert si(crank(loads=[load]).solve(ANGLES)["T12"]) == pytest.approx(expected(ANGLES.magnitude))


def test_a_cable_on_an_arc_keeps_its_arm():
    problem = (
        crank().with_link(1, points={"W": "1.5 m"}).with_loads(ml.Force(2, "W", "4 N @ -90 deg", point_on=1))
    )
    assert si(problem.sweep(8)["T12"]) == pytest.approx(6)


def test_a_table_of_two_turns_makes_a_cycle_of_two_turns():
    result = crank(loads=[ml.Torque(2, table=[(0, 0), ("720 deg", "8 N*m")])]).sweep(4)
    assert si(result["T12"]) == pytest.approx([0, -2, -4, -6], abs=1e-9)


def test_a_table_is_not_guessed_beyond_its_ends():
    with pytest.raises(ml.MechlibError, match="runs from 0° to 90°, so it has no value at 95°"):
        crank(loads=[ml.Torque(2, table=[(0, 0), ("90 deg", "8 N*m")])]).solve(ANGLES)


def test_tabulated_motion_replaces_only_what_it_names():
    problem = crank().with_link(2, mass="4 kg", cg="0.5 m", inertia="0.3 kg*m^2")
    result = problem.solve(motion={"theta2": "90 deg", "aG2": "7 m/s^2"})
    assert z(result["F12"]) == pytest.approx(28)
    assert si(result["T12"]) == pytest.approx(0.3 * 5 - 0.5 * 28)
    many = problem.solve([0, 0] * DEG, motion={"alpha2": ["0 rad/s^2", "10 rad/s^2"]})
    assert si(many["T12"]) == pytest.approx([5, 8])


def test_virtual_work_uses_a_tabulated_point_velocity():
    result = crank(loads=[ml.Force(2, "P", "10 N")]).solve(motion={"vP": "6 m/s @ 180 deg"})
    assert si(ml.virtual_work(result).drive) == pytest.approx(20)


def test_coriolis_in_an_inverted_slider_crank():
    result = ml.inverted_slider_crank("3 m", "4 m", position="90 deg", velocity="5 rad/s").solve()
    # A is at (-4, 3) from O4 and moves at (-15, 0): 12 along the slide and 9 across it.
    assert (si(result["s43"]), si(result["sdot43"]), si(result["omega4"])) == pytest.approx((5, 12, 1.8))
    assert z(result["coriolis43"]) == pytest.approx(2 * 1.8 * 12 * 1j * (-0.8 + 0.6j))
