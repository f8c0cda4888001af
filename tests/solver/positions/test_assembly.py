"""Choosing an assembly, holding it, and the limits of the input's reach."""

import numpy as np
import pytest
from linkages import TOPOLOGIES, inside, random_problem, si, z

import mechlib as ml
from mechlib.problem.interface import linkage_of
from mechlib.solver.positions import assembly
from mechlib.solver.positions.splitting import split

DEG = ml.ureg.deg


def fourbar(*lengths, at=50, **options):
    return ml.fourbar(*(f"{x} in" for x in lengths), position=at * DEG, velocity="1 rad/s", **options)


@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("fourbar", ["RRR"]),
        ("slider-crank", ["RRP"]),
        ("inverted slider-crank", ["RPR"]),
        ("tangent", ["PRP"]),
        ("scotch yoke", ["RPP"]),
        ("crank-slide", ["RRP"]),
        ("shared pin", ["RRR", "RRR"]),
        ("stephenson from its five-bar loop", None),
    ],
)
def test_which_dyads_a_chain_has(name, kinds):
    found = split(linkage_of(random_problem(name, 0)).chain)
    assert (found and [dyad.kind for dyad in found.dyads]) == kinds


@pytest.mark.parametrize("name", [name for name in TOPOLOGIES if "stephenson from" not in name])
def test_newton_continuation_agrees_with_the_closed_form(name, monkeypatch):
    closed = random_problem(name, 5)
    at = inside(closed)
    monkeypatch.setattr(assembly, "split", lambda chain: None)
    traced = random_problem(name, 5)
    assert si(traced.solve(at)["drive"]) == pytest.approx(si(closed.solve(at)["drive"]), rel=1e-7)
    assert traced.turns_fully == closed.turns_fully
    assert si(traced.reach) == pytest.approx(si(closed.reach), abs=2e-3 if name == "tangent" else 1e-6)


def test_open_and_crossed_are_mirror_images_in_the_diagonal():
    # The usual textbook check: a 2, b 7, c 9, d 6 at 30°.
    for crossed, expected in ((False, (88.84, 117.29)), (True, (-115.21, -143.66))):
        result = fourbar(2, 7, 9, 6, at=30, crossed=crossed).solve()
        assert [result[name].m_as("deg") for name in ("theta3", "theta4")] == pytest.approx(
            expected, abs=0.01
        )


@pytest.mark.parametrize("newton", [False, True])
@pytest.mark.parametrize("start", [50, -50, 200])
def test_a_parallelogram_stays_one(start, newton, monkeypatch):
    if newton:
        monkeypatch.setattr(assembly, "split", lambda chain: None)
    problem = fourbar(2, 5, 2, 5, at=start)
    for result in (problem.sweep(), problem.solve([725, -10, 181, 10, 179] * DEG)):
        assert si(result["theta3"]) == pytest.approx(0, abs=1e-8)
        assert si(result["omega4"]) == pytest.approx(1, abs=1e-6)
    with pytest.raises(ml.MechlibError, match="180° the links line up in a change point"):
        problem.solve(180 * DEG)


def test_an_antiparallelogram_stays_one():
    assert np.all(si(fourbar(2, 5, 2, 5, crossed=True).sweep()["omega4"]) < 0)


@pytest.mark.parametrize("lengths", [(2, 5, 4, 7), (3, 5, 5, 3)])
def test_one_change_point_a_turn_makes_a_smooth_cycle_of_two_turns(lengths):
    problem = fourbar(*lengths)
    assert problem.reach.m_as("deg") == pytest.approx([0, 720])
    omega = si(problem.sweep(720)["omega4"])
    assert np.abs(omega - np.roll(omega, 1)).max() < 0.05


def test_equal_crank_and_rod_carry_the_slider_through_the_pivot():
    result = ml.slider_crank("3 in", "3 in", position="20 deg").sweep()
    assert result["RBx"].m_as("in") == pytest.approx(6 * np.cos(si(result["theta2"])), abs=1e-9)


def test_the_reach_of_a_crank_that_cannot_turn():
    problem = fourbar(2.75, 3.26, 2.75, 4.46)
    limit = np.degrees(np.arccos((2.75**2 + 4.46**2 - 6.01**2) / (2 * 2.75 * 4.46)))
    assert not problem.turns_fully
    assert problem.reach.m_as("deg") == pytest.approx([-limit, limit], abs=1e-9)
    assert problem.sweep(4)["theta2"].m_as("deg") == pytest.approx(np.array([-3, -1, 1, 3]) * limit / 4)
    assert z(problem.solve(350 * DEG)["RB"]) == pytest.approx(z(problem.solve(-10 * DEG)["RB"]))
    out_of_reach = "cannot reach 150°: it moves only from -110.69° to 110.69°"
    with pytest.raises(ml.MechlibError, match=out_of_reach):
        problem.solve([0, 150] * DEG)
    with pytest.raises(ml.MechlibError, match=out_of_reach):
        fourbar(2.75, 3.26, 2.75, 4.46, at=150).solve()
    with pytest.raises(ml.MechlibError, match="toggle position"):
        problem.solve(limit * DEG)
    with pytest.raises(ml.MechlibError, match="toggle or change point"):
        fourbar(2.75, 3.26, 2.75, 4.46, at=limit).solve()


def test_a_gap_narrower_than_the_scan_still_stops_the_crank():
    problem = fourbar(2, 5, 4, 7.000001, at=50.25)
    assert 179.8 < problem.reach[1].m_as("deg") < 180


def test_a_new_position_keeps_the_assembly():
    drag_link = fourbar(5, 6, 7, 2)
    moved = drag_link.with_input(position="230 deg")
    assert z(moved.solve()["RB"]) == pytest.approx(z(drag_link.solve("230 deg")["RB"]))


def test_an_open_choice_of_assembly_is_not_made_silently():
    with pytest.raises(ml.MechlibError, match="more than one way, with point 'B' at"):
        fourbar(4, 12, 8, 15).replace(near=None).solve()


def test_links_that_never_meet():
    with pytest.raises(ml.MechlibError, match="cannot be assembled at any input position"):
        fourbar(1, 2, 2, 9).solve()


def test_a_chain_of_many_loops():
    """Fourteen parallelograms in a row all turn alike, and share the work."""
    links = {1: ml.Link({f"O{k}": f"{3 * k} m" for k in range(15)})}
    for k in range(15):
        links[2 + 2 * k] = ml.Link({f"O{k}": "0 m", f"A{k}": "1 m"})
    for k in range(14):
        links[3 + 2 * k] = ml.Link({f"A{k}": "0 m", f"A{k + 1}": "3 m"})
    near = {f"A{k}": [f"{3 * k} m", "1 m"] for k in range(15)}
    problem = ml.Problem(links, ml.Input((1, 2), "80 deg"), near=near, loads=[ml.Torque(30, "5 N*m")])
    result = problem.solve([60, 250] * DEG)
    assert si(result["T12"]) == pytest.approx([-5, -5])
    assert z(result["F1_30"]) == pytest.approx(-z(result["F29_30"]))


def test_a_loop_that_will_not_close_does_not_flip_the_one_before_it():
    base = fourbar(4, 12, 8, 15).with_link(1, points={"O6": ["14 in", "-12 in"]})
    more = {
        5: ml.Link({"B": 0, "D": "5 in"}),
        6: ml.Link({"O6": 0, "D": "5 in"}),
    }  # reaches B only if crossed
    sixbar = base.replace(links={**base.links, **more})
    assert sixbar.replace(near={"B": ["10 in", "-6 in"], "D": ["14 in", "-7 in"]}).solve()["RBy"] < 0
    with pytest.raises(ml.MechlibError, match="cannot be assembled"):
        sixbar.replace(near={**base.near, "D": ["14 in", "-7 in"]}).solve()
