import re
import tomllib
from dataclasses import replace

import by_hand
import numpy as np
import pytest
from linkages import TOPOLOGIES, random_problem

import mechlib as ml
from mechlib.homework.checker.by_hand.forces import linkage_cells
from mechlib.homework.checker.by_hand.other_methods import by_virtual_work
from mechlib.homework.checker.by_hand.worksheet import Worksheet
from mechlib.io.course import folder
from mechlib.problem.interface import si_value, solution_of

DATA = by_hand.Data()
RESULT = DATA.problem().solve()
PAGE = by_hand.solve(DATA)


def printed(name, problem, *, steps=True):
    """A source's values as it prints them: its answers, and its intermediate steps too."""
    record = tomllib.loads((folder("data") / "published" / f"{name}.toml").read_text(encoding="utf-8"))
    values = record.get("given", {}) if steps else {}
    values |= {key: answer["printed"] for key, answer in record["answer"].items() if "printed" in answer}
    result = problem.solve()
    return {key: value for key, value in values.items() if key in result}


def checked(name, **options):
    problem = ml.example(name)
    return ml.check(problem, **printed(name, problem, **options))


def verdicts(report):
    return {mark.name: mark.verdict for mark in report._marks}


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_the_hand_solution_agrees_with_the_solver_on_every_name(name):
    result = random_problem(name, 1, friction=0.1).solve()
    for method in ([], [by_virtual_work(solution_of(result))]):
        sheet = Worksheet(linkage_cells(result), result.units, method)
        for key in result:
            assert sheet[key] == pytest.approx(si_value(result, key), rel=1e-7, abs=1e-7), key


@pytest.mark.parametrize(
    "values",
    [
        {"T12": "98.7 lbf*in", "drive": "11.15 N*m", "T21": "98.7 in-lb cw", "Ts": "-8.22 ft*lbf"},
        {"T12": "99 lbf*in", "theta3": "-14 deg"},
        {"T12": ml.ureg.Quantity(98.7, "lbf*in"), "F32": ml.ureg.Quantity([28.4, -5.77], "lbf")},
        {"F32": "28.9 lbf @ 348.5°", "F23": ["-126 N", "25.6 N"], "F43": "23.0 lb", "F12y": "5,54 lbf"},
        {"θ3": "346.4 deg", "ω3": "23.2 rpm cw", "α3": "18.0 rad/s²", "theta2": "0.785 rad"},
        {"aG4": "-357 in/s^2", "F14": ["0 lbf", "-8.41 lbf"], "omega4": 0, "M14": "0 N*m", "m4": "23.2 lbf"},
        {"R14": "0 in @ 30 deg", "F14x": "0 lbf"},
    ],
)
def test_right_values_in_any_form_and_unit(values):
    report = ml.check(ml.example("11-3a"), **values)
    assert report.correct and report and report.wrong == ()


def test_a_zero_that_the_solver_gives_as_noise():
    problem = ml.fourbar("3 in", "10 in", "9 in", "8 in", position="90 deg", velocity="6 rad/s")
    assert ml.check(problem, omega3="0 rad/s").correct
    assert not ml.check(problem, omega3="0.1 rad/s").correct
    assert "sign" in ml.check(problem, omega4="-2 rad/s").causes["omega4"]  # a round number is evidence too


def test_unanswered_values_are_neither_right_nor_wrong():
    report = ml.check(ml.example("11-3a"), T12="98.7 lbf*in", F32=None)
    assert not report.correct and not report and report.wrong == ()


def test_another_position_and_tabulated_motion():
    problem = ml.example("11-3a")
    assert ml.check(problem, at="0 deg", aG4x="-533 in/s^2").correct  # -aω²(1 + a/b)
    tabulated = problem.solve(motion={"alpha3": "-2.40 rad/s^2"})
    assert ml.check(tabulated, T12="99.6 lbf*in", F32=["28.4 lbf", "-6.10 lbf"]).correct
    assert "F23" in ml.check(tabulated, F32=["-28.4 lbf", "6.10 lbf"]).causes["F32"]


def test_three_figure_work_carried_through_is_never_called_wrong():
    reports = []
    for seed in range(8):
        data = by_hand.random_data(np.random.default_rng(seed))
        page = by_hand.solve(data, by_hand.three_figures)
        reports.append(ml.check(data.problem(), **by_hand.typed(page, count=3)))
    assert all(set(verdicts(report).values()) <= {"right", "rough"} for report in reports)
    assert [seed for seed, report in enumerate(reports) if not report.correct] == [5]  # its T12 is 76 % off


@pytest.mark.parametrize("name", ["11-20", "double-slider"])
def test_printed_answers_that_differ_only_by_rounding_are_right(name):
    assert checked(name).correct


def test_a_small_difference_of_large_terms_is_called_rough_not_wrong():
    problem = ml.example("11-12")
    assert ml.check(problem, T12="7.14 N*m").correct
    report = ml.check(problem, T12="7.9 N*m")
    assert verdicts(report) == {"T12": "rough"} and not report.correct


def test_11_3a_fails_at_alpha3_and_nowhere_else():
    report = checked("11-3a")
    assert report.wrong[0] == "alpha3" and report.causes == {}
    assert set(report.wrong[1:]) == {"F12", "F32", "F43", "F14y", "T12"}
    assert {verdicts(report)[name] for name in report.wrong[1:]} == {"carried"}
    assert "other end" in repr(report)


def test_the_printed_answers_of_11_3a_alone_are_wrong_with_no_cause_guessed():
    report = checked("11-3a", steps=False)
    assert set(report.wrong) == {"F12", "F32", "F43", "F14y", "T12"} and report.causes == {}
    assert "do not satisfy ΣM = IG α on link 3" in repr(report) and "alpha3" in repr(report)
    assert not ml.check(ml.example("11-3a"), T12="99.6 lbf*in").correct


def test_11_9_has_its_two_slips():
    report = checked("11-9")
    assert report.wrong[:3] == ("IG3", "aG2", "aG4") == tuple(report.causes)
    assert "right triangle" in report.causes["IG3"]
    assert all("centripetal" in report.causes[n] and "whole link" in report.causes[n] for n in ("aG2", "aG4"))
    assert {verdicts(report)[name] for name in by_hand.FORCES} == {"carried"}


@pytest.mark.parametrize(
    ("name", "steps", "causes"),
    [
        ("11-5a", True, {"Fs": "F14 is added where F41"}),
        ("11-8", True, {"IG3": "right triangle", "F12": "whole link", "F14": "whole link"}),
        ("11-9", False, {"F32": "right triangle", "F43": "right triangle", "F12": "whole link"}),
        ("11-11", False, {"F12": "whole link", "F14": "whole link"}),
        ("11-13", True, {"m4": "added parts", "IG4": "first part"}),
        ("11-14", True, {"Fe": "Rx·Fx − Ry·Fy"}),
        ("11-24", True, {"vG2": "decimal point", "vG4": "decimal point"}),
        ("compressor", True, {"aBx": "transposed"}),
    ],
)
def test_the_slips_of_the_other_sources(name, steps, causes):
    found = checked(name, steps=steps).causes
    assert set(found) == set(causes) and all(causes[key] in found[key] for key in causes)


def test_the_virtual_work_slips_of_11_22():
    problem = ml.example("11-20")
    report = ml.check(problem, **printed("11-22", problem))
    assert report.wrong == ("vP", "T12") and "link 4 is multiplied by vG3" in report.causes["T12"]


def test_a_point_measured_from_the_pivot_not_the_cg():
    report = ml.check(ml.example("11-5a"), F32=["116.1 lbf", "58.09 lbf"], T12="166.3 lbf*in")
    assert "link's origin" in report.causes["F32"] and report.wrong == ("F32", "T12")


@pytest.mark.parametrize("words", by_hand.SLIPS)
def test_a_slip_is_named_from_the_answers_alone_and_at_its_own_step(words):
    page = by_hand.SLIPS[words](DATA, by_hand.unrounded)
    for names in (by_hand.FORCES, None):
        report = ml.check(RESULT, **by_hand.typed(page, names))
        assert words in report.causes[report.wrong[0]]
        assert all(words in cause for cause in report.causes.values())


def test_friction_and_coriolis_slips():
    slider = ml.example("11-3a")
    rubbing = slider.replace(sliders=[ml.Slider(guide=1, through="O2", link=4, point="B", friction=0.2)])
    assert ml.check(rubbing, T12="98.70 lbf*in").causes == {"T12": "friction is left out"}
    # K3: α3 = 45.95 rad/s², of which the Coriolis term, 1273 in/s² at 26.273 in from the block, is -48.45.
    assert "Coriolis" in ml.check(ml.example("K3"), alpha3="94.40 rad/s^2").causes["alpha3"]


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("F32", ["-28.4 lbf", "5.77 lbf"], "this is F23"),
        ("T12", "-98.7 lbf*in", "this is T21"),
        ("F32", ["28.4 lbf", "5.77 lbf"], "y part"),
        ("F32", ["-5.77 lbf", "28.4 lbf"], "swapped"),
        ("T12", "98.7 lbf*ft", "in lbf·in"),
        ("vG4x", "-35.14 m/s", "in in/s"),
        ("theta3", "-0.238 deg", "in rad"),
        ("omega3", "-23.16 rad/s", "rpm"),
        ("theta2", "225 deg", "half a turn"),
        ("T12", "987 lbf*in", "power of ten"),
        ("T12", "89.698 lbf*in", "transposed"),
    ],
)
def test_slips_in_one_number(name, value, words):
    assert words in ml.check(ml.example("11-3a"), **{name: value}).causes[name]


def test_a_value_that_follows_from_a_carried_one_is_not_right():
    problem = ml.slider_crank("3 in", "5 in", position="90 deg", velocity="1 rpm", friction=0.4)
    problem = problem.with_loads(ml.Force(4, "B", "400 lbf"))  # N14 = -300/(1 - 0.4·¾) lbf
    report = ml.check(problem, N14="-250 lbf", f14="100 lbf", T12="1500 lbf*in")
    assert verdicts(report) == {"N14": "wrong", "f14": "carried", "T12": "carried"}


def test_a_normal_force_found_without_friction():
    problem = ml.slider_crank("3 in", "5 in", position="90 deg", velocity="1 rpm", friction=0.4)
    problem = problem.with_loads(ml.Force(4, "B", "400 lbf"))
    normal = 400 * 3 / 4
    torque = f"{3 * (400 + 0.4 * normal):.1f} lbf*in"
    assert "without friction" in ml.check(problem, N14=f"{-normal} lbf", T12=torque).causes["N14"]
    assert "without friction" in ml.check(problem, T12=torque).causes["T12"]


def test_an_inertia_force_without_its_minus_sign():
    forces = {f"Fi{n}": -RESULT[f"Fi{n}"] for n in (2, 3, 4)}
    causes = ml.check(RESULT, **forces).causes
    assert set(causes) == set(forces) and all("wrong sign" in cause for cause in causes.values())
    page = by_hand.solve(DATA, lambda name, value: -value if name.startswith("aG") else value)
    report = ml.check(RESULT, **by_hand.typed(page, by_hand.FORCES))
    assert set(report.causes.values()) == {
        "the inertia force of links 2, 3 and 4 has the wrong sign; it is −m aG"
    }


def test_inertia_about_the_cg_where_that_about_the_pivot_belongs():
    links = {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m"}, mass="3 kg", cg="2 m", inertia="5 kg*m^2")}
    problem = ml.Problem(links, ml.Input((1, 2), "30 deg", "4 rad/s", "10 rad/s^2"))
    assert ml.check(problem, T12="170 N*m").correct
    assert "IG + m r²" in ml.check(problem, T12="50 N*m").causes["T12"]


def test_two_slips_at_once():
    page = by_hand.SLIPS["gravity is left out"](DATA, by_hand.unrounded)
    causes = ml.check(RESULT, **by_hand.typed(page | {"F32": -page["F32"]}, by_hand.FORCES)).causes
    assert "this is F23" in causes["F32"] and causes["F43"] == "gravity is left out"


def test_a_wrong_value_is_followed_forward():
    page = by_hand.solve(DATA, lambda name, value: 1.37 * value if name == "omega3" else value)
    report = ml.check(RESULT, **by_hand.typed(page))
    assert report.wrong[0] == "omega3" and report.causes == {} and "T12" in report.wrong
    assert {verdicts(report)[name] for name in report.wrong[1:]} == {"carried"}


def test_random_wrong_numbers_get_no_cause():
    rng = np.random.default_rng(0)
    for _ in range(4):
        page = {name: value * complex(*rng.uniform(-2, 2, 2)) for name, value in PAGE.items()}
        report = ml.check(RESULT, **by_hand.typed(page | {"T12": page["T12"].real}, by_hand.FORCES))
        assert len(report.wrong) == 5 and report.causes == {} and "No known slip" in repr(report)


def test_a_report_holds_no_number_but_the_students():
    page = by_hand.SLIPS["gravity is left out"](DATA, by_hand.unrounded) | {"alpha4": 1.0}
    values = by_hand.typed(page, ["alpha4", "aG3", *by_hand.FORCES])
    report = ml.check(RESULT, Fs=None, **values)
    shown = re.sub(r"<[^>]*>", " ", report._repr_html_()) + repr(report) + str(vars(report))
    assert set(re.findall(r"\d+\.\d+|\d{3,}", shown)) <= set(re.findall(r"[\d.]+", str(values)))


def test_right_values_in_a_dictionary():
    right = {"I": "20.15 blob*in^2", "k": 0.645, "class": "crank-rocker", "at": "0 deg", "<b>": "1 J"}
    assert ml.check(right, I="2.28 kg*m^2", k="0,645", **{"class": "Crank rocker"}).correct
    assert ml.check(right, I="21 blob*in^2", k=0.7).wrong == ("I", "k")
    for value, words in (("7780", "weight and mass"), ("241.8", "slugs and blobs"), ("0.2210", "rpm")):
        assert words in ml.check(right, I=f"{value} blob*in^2").causes["I"]
    assert "<b><" not in ml.check(right, **{"<b>": "1 N*m"})._repr_html_()


def rotor_by_hand(*, radians=np.radians, origin=0.1, arm=lambda z: z, with_b=True):
    products = np.array([2 * 0.08, 3 * 0.06, 1.5 * 0.1]) * np.exp(1j * radians(np.array([30, 150, 260])))
    couple = products @ arm(np.array([0, 0.3, 0.7]) - origin)
    b = -couple / 0.4
    page = {"mR": products.sum(), "mRz": couple, "mRB": b, "mRA": -products.sum() - b * with_b}
    units = {name: "kg*m^2" if name == "mRz" else "kg*m" for name in page}
    return {name: f"({v.real:.4f}, {v.imag:.4f}) {units[name]}" for name, v in page.items()}


OVERHUNG = ml.Rotor(
    [
        ml.Unbalance("2 kg", "80 mm @ 30 deg", z="0 mm"),
        ml.Unbalance("3 kg", "60 mm @ 150 deg", z="300 mm"),
        ml.Unbalance("1.5 kg", "100 mm @ 260 deg", z="700 mm"),
    ],
    planes=["100 mm", "500 mm"],
)


@pytest.mark.parametrize(
    ("slip", "earliest", "words"),
    [
        ({"radians": lambda degrees: degrees}, "mR", "used as radians"),
        ({"arm": np.abs}, "mRz", "taken as positive"),
        ({"origin": 0}, "mRB", "about z = 0"),
        ({"with_b": False}, "mRA", "plane B is left out"),
    ],
)
def test_a_rotors_slip_is_named_at_its_own_step(slip, earliest, words):
    assert ml.check(OVERHUNG, **rotor_by_hand()).correct
    report = ml.check(OVERHUNG, **rotor_by_hand(**slip))
    assert report.wrong[0] == earliest and words in report.causes[earliest]
    assert verdicts(report)["mRA"] == ("wrong" if earliest == "mRA" else "carried")


def test_a_rotors_planes_swapped_and_a_blunder_carried():
    page = rotor_by_hand()
    assert "swapped" in ml.check(OVERHUNG, mRA=page["mRB"], mRB=page["mRA"]).causes["mRB"]
    report = ml.check(OVERHUNG, mRBx="-0.1 kg*m", mRz="(0.04, 0.02) kg*m^2")
    assert verdicts(report) == {"mRz": "wrong", "mRBx": "carried"} and report.causes == {}


def test_one_number_for_a_vector():
    problem = ml.example("11-3a")  # aG4 is 357 in/s² to the left
    assert "Only its size" in repr(ml.check(problem, aG4="357 in/s^2"))
    assert "Only its size" not in repr(ml.check(problem, aG4="-357 in/s^2"))
    assert "sign" in ml.check(problem, aG4="+357 in/s^2").causes["aG4"]


@pytest.mark.parametrize(
    ("change", "words"),
    [({"inertia": None}, "link 3 has a mass but no inertia"), ({"cg": "500 in"}, "far outside")],
)
def test_mistyped_data_is_pointed_out_when_right_work_fails(change, words):
    work = by_hand.typed(PAGE, by_hand.FORCES)
    report = ml.check(DATA.problem().with_link(3, **change), **work)
    assert words in repr(report) and words in report._repr_html_()
    assert "as you typed it" not in repr(ml.check(RESULT, **work | {"T12": "1234.5 lbf*in"}))


def test_slips_in_friction_a_loads_parts_and_a_radius_of_gyration():
    problem = ml.slider_crank("3 m", "5 m", position="90 deg", velocity="1e-3 rpm", friction=0.4)
    problem = problem.with_link(4, mass="20 kg").with_loads(ml.Force(4, "B", "400 N"))
    assert "μ m g" in ml.check(problem, f14="78.45 N", T12=f"{3 * 478.45:.1f} N*m").causes["f14"]
    swapped = ml.check(
        RESULT,
        **by_hand.typed(
            by_hand.solve(replace(DATA, force=(DATA.force[0], 90 - DATA.force[1]))), by_hand.FORCES
        ),
    )
    assert set(swapped.causes.values()) == {"sine and cosine are swapped in the force at P"}
    inertia = ml.example("11-3a").with_link(3, mass="2 kg", radius_of_gyration="0.3 m").replace(units="SI")
    assert "not squared" in ml.check(inertia, IG3="0.6000 kg*m^2").causes["IG3"]


def test_a_reaction_that_is_not_reversed():
    page = by_hand.solve(DATA, reaction=1)
    report = ml.check(RESULT, **by_hand.typed(page, by_hand.FORCES))
    assert len(report.wrong) == 5 and all("same sign" in report.causes[name] for name in ("F32", "F43"))


def test_a_rotor():
    report = ml.check(ml.example("12-5a"), mRB="5.50 kg*m @ 152 deg", mRA=["0.811 kg*m", "0.069 kg*m"])
    assert report.wrong == ("mRA",) and "opposite the unbalance" in report.causes["mRA"]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"T12": 98.7}, "T12: 98.7 has no unit"),
        ({"T12": "98.7 lbf"}, "not a torque"),
        ({"T12": ["1 N*m", "1 N*m"]}, "a single value"),
        ({"F32": "-28 lbf"}, "cannot be the size"),
        ({"omgea3": "1 rad/s"}, "did you mean 'omega3'"),
        ({"T12": None, "at": ["1 deg", "2 deg"]}, "one input position"),
        ({"F32": "28.4i - 5.77j lbf"}, "without i and j"),
        ({}, "give the values"),
    ],
)
def test_refusals(values, words):
    with pytest.raises(ml.MechlibError, match=words):
        ml.check(ml.example("11-3a"), **values)
