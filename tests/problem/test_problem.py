"""Stating a problem: builders, changes, and what is refused."""

import copy
import dataclasses
import subprocess
import sys

import numpy as np
import pytest
from linkages import si

import mechlib as ml

FOURBAR = ml.fourbar("4 in", "12 in", "8 in", "15 in", position="45 deg", velocity="20 rad/s")
SLIDER = ml.slider_crank("4 in", "12 in", position="45 deg")
STEEL = ml.bar("4 in", "1 in", "1 in", "0.3 lbf/in^3")


def chain(*links, joint=(1, 2)):
    """Links from strings of one-letter points, at scattered places."""
    rng = np.random.default_rng(0)
    made = [ml.Link({name: rng.uniform(size=2) * ml.ureg.m for name in names}) for names in links]
    return ml.Problem(dict(enumerate(made, 1)), ml.Input(joint, "1 rad"))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: FOURBAR.with_link(2, mass="-1 kg", cg=0), "link 2: mass: a mass cannot be negative"),
        (lambda: FOURBAR.with_link(2, mass="1 kg"), "needs a cg"),
        (lambda: FOURBAR.with_link(2, mass="1 m", cg=0), "'1 m' is not a mass"),
        (lambda: FOURBAR.with_link(2, mas="1 kg"), "did you mean 'mass'"),
        (lambda: FOURBAR.with_link(7, mass="1 kg"), "no link 7"),
        (lambda: FOURBAR.with_link(2, mass="1 kg", shape=STEEL), "not both"),
        (lambda: FOURBAR.with_link(2, mass="1 kg", weight="1 N", cg=0), "not both"),
        (lambda: FOURBAR.with_link(3, points={"G3": "1 in"}, cg="2 in"), "name of link 3's CG"),
        (lambda: FOURBAR.with_input(position=45), "position: .*deg or rad"),
        (lambda: FOURBAR.with_input(velocity="3 m/s"), "not an angular velocity"),
        (lambda: FOURBAR.with_input(joint=(1, 3)), "share no pin or slider"),
        (lambda: FOURBAR.with_loads(ml.Force(4, "A", "1 N")), "link 4 has no point 'A'"),
        (lambda: FOURBAR.with_loads(ml.Torque(1, "1 N*m")), "the ground"),
        (lambda: FOURBAR.with_loads(ml.Torque(2, "1 N")), "not a torque"),
        (lambda: ml.Force(3, "60 lbf @ 240 deg"), "its link, its point and then a value"),
        (lambda: ml.slider_crank("1 m", "3 m", position=0, crossed="open"), "crossed: 'open' should be true"),
        (lambda: FOURBAR.replace(gravity="9.81 m/s^2"), "needs a direction"),
        (lambda: FOURBAR.replace(near={"Q": "1 in"}), "no link has a point 'Q'"),
        (lambda: FOURBAR.solve(at=30), "at: .*deg or rad"),
        (lambda: FOURBAR.solve(at=np.array([]) * ml.ureg.deg), "number of positions"),
        (lambda: FOURBAR.solve(motion={"alfa3": 0}), "did you mean 'alpha3'"),
        (lambda: FOURBAR.sweep(10**9), "number of positions"),
        (lambda: FOURBAR.sweep(2.5), "number of positions"),
        (lambda: FOURBAR.solve()["Omega3"], "did you mean 'omega3'"),
        (lambda: FOURBAR.solve().to("cgs"), "not a system of units"),
        (lambda: ml.fourbar("4 in", 12, "8 in", "15 in", position=0), "b: 12 has no unit"),
        (lambda: ml.slider_crank("4 in", "12 in", position=0, friction=-0.1), "from zero up"),
        (lambda: ml.virtual_work(FOURBAR), "needs a result"),
        (lambda: ml.transmission_angle(FOURBAR), "needs a result"),
        (lambda: ml.grashof(FOURBAR.solve()), "takes a fourbar's Problem"),
        (lambda: ml.grashof(SLIDER), "has a slider"),
        (lambda: chain("AE", "AB", "BC", "CD", "DE"), "2 degrees of freedom"),
        (lambda: chain("AC", "AB", "BC"), "0 degrees of freedom"),
        (lambda: chain("A", "A", "Z"), "link 3 is joined to nothing"),
        (lambda: chain("AC", "AB", "BCD", "D").solve(), "locked rigid while another part is free"),
    ],
)
def test_refusals_are_one_plain_sentence(make, cause):
    with pytest.raises(ml.MechlibError, match=cause) as refusal:
        make()
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("lengths", "expected"),
    [
        ((2, 7, 9, 6), "crank-rocker"),
        ((9, 7, 2, 6), "rocker-crank"),
        ((6, 7, 9, 2), "double-crank"),
        ((6, 2, 9, 7), "double-rocker"),
        ((2, 5, 4, 7), "change-point"),
        ((5, 4.4, 5, 9.5), "triple-rocker"),
    ],
)
def test_grashof(lengths, expected):
    assert ml.grashof(ml.fourbar(*(f"{x} in" for x in lengths), position="60 deg")) == expected


def test_transmission_angle():
    result = FOURBAR.sweep(12)
    diagonal = 4**2 + 15**2 - 2 * 4 * 15 * np.cos(si(result["theta2"]))
    assert np.cos(si(ml.transmission_angle(result))) == pytest.approx(abs(12**2 + 8**2 - diagonal) / 192)
    assert np.cos(si(ml.transmission_angle(SLIDER.solve()))) == pytest.approx(np.sqrt(8) / 12)


@pytest.mark.parametrize("crossed", [False, True])
def test_the_slider_builders_close_their_loops(crossed):
    side, tip = -1 if crossed else 1, 2 * np.exp(1j * np.pi / 6)
    plain = ml.slider_crank("2 m", "6 m", "-1 m", position="30 deg", crossed=crossed).solve()
    assert si(plain["RB"]) == pytest.approx([tip.real + side * np.sqrt(32), -1])
    inverted = ml.inverted_slider_crank("2 m", "6 m", "4 m", position="30 deg", crossed=crossed).solve()
    assert si(inverted["s43"]) == pytest.approx(side * np.sqrt(abs(tip - 6) ** 2 - 16))
    assert (inverted["theta3"] - inverted["theta4"]).m_as("deg") % 360 == pytest.approx(90)


def test_results_come_in_the_units_of_the_problem():
    result = FOURBAR.with_loads(ml.Torque(2, "1 N*m")).solve()
    assert ml.text(result["T12"]) == "-8.8507 lbf·in"
    assert ml.text(result.to("fps")["T12"]) == "-0.73756 lbf·ft"
    assert ml.text(result.to("si")["T12"]) == "-1 N·m"


def test_changing_one_property_of_a_shape_keeps_the_others():
    link = FOURBAR.with_link(2, shape=STEEL).with_link(2, inertia="1 blob*in^2").links[2]
    assert (link.mass, link.inertia.m_as("blob*in**2")) == (STEEL.mass, 1)
    assert len(link.outline) == 1


def test_problems_and_results_cannot_be_changed_by_accident():
    with pytest.raises(dataclasses.FrozenInstanceError):
        FOURBAR.gravity = None
    assert copy.deepcopy(FOURBAR).links[2].points.keys() == {"O2", "A"}
    angles = np.array([10.0, 20.0]) * ml.ureg.rad
    result = FOURBAR.solve(angles)
    angles.magnitude[:] = 0
    result.to("SI")["RG3"].magnitude[:] = 0
    assert si(result["input"]) == pytest.approx([10, 20])
    assert np.all(si(result["RG3"]))


def test_solving_loads_no_plotting_or_widgets():
    code = "import sys, mechlib; mechlib.example('11-3a').sweep(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {"matplotlib", "ipywidgets", "anywidget", "IPython"} & set(loaded.split()) == set()
    assert "mechlib.solver.dynamics" in loaded


@pytest.mark.parametrize(
    ("link", "expected"),
    [
        ({}, (2, -1, 0)),
        ({"inertia": "5 kg*m^2"}, (2, -1, 5)),
        ({"mass": "2 kg", "cg": "3 m", "inertia": "5 kg*m^2"}, (4, 1, 21)),
        ({"shape": ml.point_mass("2 kg", "3 m")}, (4, 1, 16)),
    ],
)
def test_adding_a_mass_to_a_link(link, expected):
    found = FOURBAR.with_link(2, **link).with_mass(2, ml.point_mass("2 kg", "-1 m")).links[2]
    assert (si(found.mass), si(found.cg)[0], si(found.inertia)) == pytest.approx(expected)


def test_typed_angles_that_make_a_toggle_are_refused_at_the_position_that_was_solved():
    engine = ml.slider_crank("4 in", "3 in", position="20 deg", velocity="10 rad/s")
    with pytest.raises(ml.MechlibError, match="at 20° the linkage is in a toggle"):
        engine.solve(motion={"theta2": "90 deg", "theta3": "-90 deg"})
