import re
from html import unescape

import numpy as np
import pytest
from linkages import TOPOLOGIES, random_problem

import mechlib as ml
from mechlib.problem.interface import linkage_of
from mechlib.view.html.equations import written_out

PROBLEM = ml.example("11-3a")


def words(html):
    return " ".join(unescape(re.sub("<.*?>", "", re.sub("</t[dh]>", " ", html))).split())


def test_a_result_shows_its_forces_with_units():
    shown = words(PROBLEM.solve()._repr_html_())
    assert "F12 -28.706 5.539" in shown
    assert "T12 98.698 lbf·in" in shown
    assert "F14 0 -8.4051" in shown


def test_a_cycle_shows_its_extremes():
    links = {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m", "P": "2 m"})}
    problem = ml.Problem(links, ml.Input((1, 2), 0), loads=[ml.Force(2, "P", "3 N")])
    assert "T12 -6 6 0 90° N·m" in words(ml.table(problem.sweep(), "T12")._repr_html_())


def test_tables_of_ones_own():
    own = ml.table({"weight": ml.quantity("2 lbf"), "class": "crank-rocker"})
    assert words(own._repr_html_()) == "value unit weight 2 lbf class crank-rocker"
    crossed = ml.table({"as given": PROBLEM.solve(), "guess": {"T12": ml.quantity("1 N*m")}}, "T12")
    assert words(crossed._repr_html_()) == "T12 as given 98.698 lbf·in guess 1 N·m"


def test_names_stay_text():
    name = "<img src=x>$a$"
    problem = (
        PROBLEM.with_link(3, points={name: "1 in"}).with_loads(ml.Force(3, name, "1 N")).replace(title=name)
    )
    result = problem.solve()
    for shown in (problem, result, ml.matrix(result), ml.virtual_work(result), ml.table(result, f"v{name}")):
        html = shown._repr_html_()
        assert "<img" not in html and "$a$" not in html
        assert name in words(html)


def test_a_comparison_exists_only_if_it_holds():
    record, result = ml.published("11-3a"), PROBLEM.solve()
    motion = {**record.given, "theta3": record.given["theta3"] - ml.quantity("180 deg")}
    replay = PROBLEM.solve(motion=motion)
    assert "T12 98.698 lbf·in 99.6 lbf·in 99.64 lbf·in" in words(record.compare(result, replay)._repr_html_())
    with pytest.raises(ml.MechlibError, match="is not the printed"):
        record.compare(result, result)
    with pytest.raises(ml.MechlibError, match="is not the exact"):
        record.compare(replay, replay)


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_the_equations_in_symbols_hold_for_the_numbers(name):
    problem = random_problem(name, 1, friction=0.03)
    result = problem.solve()

    def value(match):
        letter, subscript = match.groups()
        if letter in "cφ":
            joint = next(joint for joint in linkage_of(problem).chain.joints if joint.tag == subscript)
            guide = 0 if joint.i == 1 else result[f"theta{joint.i}"].m_as("rad")
            ratio = (result[f"f{subscript}"] / result[f"N{subscript}"]).m_as("")
            return f"({ratio if letter == 'c' else guide + np.angle(joint.along)})"
        letter = letter.replace("α", "alpha")
        keys = (f"{letter}_{subscript}", letter + subscript)
        return f"({next(result[key] for key in keys if key in result).magnitude})"

    for link in list(problem.links)[1:]:
        for equation in written_out(result, link):
            python = re.sub("<i>(.)</i><sub>(.*?)</sub>", value, equation).replace("−", "-")
            left, right = re.sub(r"\) (?=[(cs])", ") * ", python).split(" = ")
            names = {"sin": np.sin, "cos": np.cos}
            assert eval(left, names) == pytest.approx(eval(right, names), abs=1e-8)
