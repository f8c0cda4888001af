import numpy as np
import pytest
from linkages import random_problem
from pictures import arrows, layout_faults, straight, texts, turning

import mechlib as ml
from mechlib.view.style import ARROWS


def on_the_body(figure, *roles):
    """The straight arrows as (tail, tip), without the samples of the key, which come last."""
    paths = [path for role in roles for path, _ in arrows(figure, ARROWS[role])[:-1]]
    return np.array([path[[0, -1]] for path in paths if len(path) == 3])


@pytest.mark.parametrize("symbols", [False, True])
@pytest.mark.parametrize("name", ["shared pin", "shaper", "trammel", "cylinder"])
def test_no_label_overlaps_another_or_leaves_the_page(name, symbols):
    problem = random_problem(name, 3, friction=0.02)
    figure = ml.free_bodies(problem, *problem.links, symbols=symbols, inertia=True)
    assert sum(text.startswith("Link") for text in texts(figure)) == len(problem.links)
    assert layout_faults(figure) == []


def test_the_coupler_feels_the_reactions_and_their_sum_is_given():
    shown = texts(ml.free_bodies(ml.example("11-5a"), 3))
    assert {"F23 = 137.2 lbf(−122.8, −61.19)", "T3 = 15 lbf·in cw"} <= set(shown)
    assert "ΣMG3 = IG3α3 = 15.06 lbf·in" in shown  # 0.20 × 75.29
    assert not any(text.startswith("F12") for text in shown)


def test_with_the_offset_inertia_force_the_arrows_as_drawn_are_in_equilibrium():
    tail, tip = on_the_body(
        ml.free_bodies(ml.example("double-slider"), 3, inertia="offset"), "joint", "inertia"
    ).T
    assert len(tail) == 3
    assert (tip - tail).sum() == pytest.approx(0, abs=1e-6)
    assert (tail.conj() * (tip - tail)).imag.sum() == pytest.approx(0, abs=1e-4)


def test_symbols_give_no_number_away_and_reverse_each_reaction():
    problem = ml.example("11-3a")
    crank, rod = (ml.free_bodies(problem, link, symbols=True) for link in (2, 3))
    assert {"F12x", "F12y", "F32x", "F32y", "T12", "R12", "R32"} <= set(texts(crank))
    assert {"F32x", "F32y", "F43x", "F43y", "T3", "R23", "R43"} <= set(texts(rod))
    assert not any("=" in text or "lbf" in text for text in texts(crank) + texts(rod))
    ways = [np.sign(straight(figure, ARROWS["joint"])[:-1]) for figure in (crank, rod)]
    assert ways[0] == pytest.approx([1, 1j, 1, 1j])
    assert ways[1] == pytest.approx([-1, -1j, 1, 1j])
    assert turning(crank, ARROWS["drive"]) == [1]


@pytest.mark.parametrize(("position", "sign"), [("60 deg", ""), ("-60 deg", "−")])
def test_friction_is_drawn_apart_and_against_the_stroke(position, sign):
    problem = ml.slider_crank("1 m", "4 m", position=position, velocity="1 rad/s", friction=0.25)
    shown = texts(ml.free_bodies(problem.with_loads(ml.Force(4, "B", "-100 N")), 4))
    normal, friction = (next(text for text in shown if text.startswith(name)) for name in ("N14", "f14"))
    size = friction.split()[2]
    assert friction.endswith(f"({sign}{size}, 0)")
    assert float(size) == pytest.approx(0.25 * float(normal.split()[2]), rel=1e-3)


def test_a_linkage_with_no_loads_has_forces_of_zero():
    shown = texts(ml.free_bodies(ml.fourbar("1 m", "3 m", "3 m", "4 m", position="40 deg"), 2))
    assert {"F12 = 0", "F32 = 0", "T12 = 0"} <= set(shown)


def test_refusals():
    problem = ml.example("11-3a")
    with pytest.raises(ml.MechlibError, match="there is no link 7"):
        ml.free_bodies(problem, 7)
    with pytest.raises(ml.MechlibError, match="one position"):
        ml.free_bodies(problem.sweep(4))
    with pytest.raises(ml.MechlibError, match="True, False or 'offset'"):
        ml.free_bodies(problem, inertia="yes")
