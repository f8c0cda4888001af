"""An independent simulator agrees with mechlib, and would not if mechlib were wrong."""

import os
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import mechlib as ml
from mechlib.problem.interface import linkage_of
from mechlib.solver.positions.splitting import split

if not find_spec("exudyn") and os.environ.get("MECHLIB_REQUIRE_EXUDYN") != "1":
    pytest.skip("Exudyn is not installed; `pip install exudyn` adds this check.", allow_module_level=True)

from tests.verification import compare

FOURBAR, OFFSET, INVERTED, PUMP, WATT, STEPHENSON, SHAPER, *_ = compare.CASES


@cache
def simulated(title):
    problem = compare.CASES[title]()
    return problem, *compare.run(problem, compare.STEPS)


def differences(title, change=lambda problem: problem):
    problem, angles, values = simulated(title)
    return compare.differences(change(problem).solve(at=angles), values)


@pytest.mark.parametrize("title", compare.CASES)
def test_every_joint_force_couple_and_the_torque_agree(title):
    found = differences(title)
    assert {name: value for name, value in found.items() if not value <= compare.LIMIT} == {}


@pytest.mark.parametrize("title", compare.CASES)
def test_no_unknown_is_left_out(title):
    problem, angles, values = simulated(title)
    guides = {f"F{slider.guide}{slider.link}" for slider in problem.sliders}
    unknowns = sum(2 if name[0] == "F" and name not in guides else 1 for name in values)
    assert unknowns == 3 * (len(problem.links) - 1)
    assert np.ptp(angles.m_as("deg")) == pytest.approx(360 - 360 / compare.STEPS)


def test_the_stephenson_sixbar_needs_the_solver_for_chains_without_dyads():
    assert split(linkage_of(compare.CASES[STEPHENSON]()).chain) is None
    assert split(linkage_of(compare.CASES[WATT]()).chain) is not None


def test_the_signs_of_exudyns_outputs_by_statics():
    """With the crank upright this massless linkage is a 3-4-5 triangle."""
    problem = ml.slider_crank("3 m", "5 m", position="90 deg", velocity="1 rad/s")
    problem = problem.with_loads(ml.Force(4, "B", "40 N @ 180 deg"), ml.Torque(4, "7 N*m"))
    _, values = compare.simulate(problem.solve(), 360)
    upright = {name: history[-1 - 36] for name, history in values.items()}  # one turn after the start
    assert upright["F12"] == pytest.approx([40, -30], abs=1e-4)
    assert upright["F34"] == pytest.approx([40, -30], abs=1e-4)
    assert upright["F14"] == pytest.approx([0, 30], abs=1e-4)
    assert upright["M14"] == pytest.approx(-7, abs=1e-4)
    assert upright["T12"] == pytest.approx(-120, abs=1e-4)


def test_the_difference_is_exudyns_step_error():
    """Its integrator is of second order, so a quarter of the steps should give sixteen times the error."""
    problem = compare.CASES[FOURBAR]()
    angles, values = compare.run(problem, compare.STEPS // 4)
    coarse = compare.differences(problem.solve(at=angles), values)
    assert coarse["T12"] / differences(FOURBAR)["T12"] == pytest.approx(16, rel=0.05)


def without_friction(problem):
    return problem.replace(
        sliders=[ml.Slider(**vars(slider) | {"friction": 0}) for slider in problem.sliders]
    )


FAULTS = {
    "a mass 0.1 % too large": (FOURBAR, "F23", lambda p: p.with_link(3, mass=1.001 * p.links[3].mass)),
    "the other assembly": (FOURBAR, "T12", lambda p: p.replace(near={"B": ["6 in", "-3 in"]})),
    "a load 0.1 mm out of place": (
        OFFSET,
        "M14",
        lambda p: p.with_link(4, points={"P": ["60 mm", "-25.1 mm"]}),
    ),
    "a slider's inertia left out": (INVERTED, "M43", lambda p: p.with_link(3, inertia=0)),
    "g taken as 9.81 m/s²": (PUMP, "F14", lambda p: p.replace(gravity="9.81 m/s^2 @ -90 deg")),
    "a speed 0.1 % too high": (WATT, "T12", lambda p: p.with_input(velocity=1.001 * p.input.velocity)),
    "an inertia 10 % too large": (
        STEPHENSON,
        "F16",
        lambda p: p.with_link(6, inertia=1.1 * p.links[6].inertia),
    ),
    "friction left out": (SHAPER, "F43", without_friction),
}


@pytest.mark.parametrize(("title", "name", "fault"), FAULTS.values(), ids=FAULTS)
def test_a_fault_on_our_side_alone_is_caught(title, name, fault):
    assert differences(title, fault)[name] > compare.LIMIT


def test_the_command_prints_the_table_and_fails_when_a_difference_is_too_large(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(compare, "CASES", {OFFSET: compare.CASES[OFFSET]})
    assert compare.main() == 0
    assert re.fullmatch(rf"\| {OFFSET}( \| \d\.\de-\d\d){{4}} \|", capsys.readouterr().out.splitlines()[-1])
    monkeypatch.setattr(compare, "STEPS", 90)
    assert "over the limit" in compare.main()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("title", compare.CASES)
def test_the_documented_table_is_what_is_measured(title):
    page = (Path(__file__).parents[2] / "docs" / "verification.md").read_text(encoding="utf-8")
    row = next(line for line in page.splitlines() if line.startswith(f"| {title} |"))
    documented = max(map(float, re.findall(r"\d\.\de-\d\d", row)))
    assert max(differences(title).values()) == pytest.approx(documented, rel=0.2, abs=1e-6)
