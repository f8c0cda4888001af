import re

import numpy as np
import pytest
from linkages import TOPOLOGIES, random_problem

import mechlib as ml
from mechlib.homework.solution import force_sections, motion_sections
from mechlib.problem.interface import linkage_of


def page(subject, tmp_path, **options):
    ml.worked_solution(subject, **options).save(tmp_path / "solution.html")
    return (tmp_path / "solution.html").read_text(encoding="utf-8")


def test_the_page_has_a_markers_order_the_right_numbers_and_no_outside_parts(tmp_path):
    html = page(ml.example("11-9"), tmp_path)
    headings = " ".join(re.findall("<h3>(.*?)</h3>", html))
    order = "Data Kinematics Mass Position CGs Free matrix Answers Shaking virtual"
    assert re.search(".*".join(order.split()), headings)
    for number in ("44.732", "55.752", "112.33", "51.198", "-9278.3", "8841.9", "7116.7"):
        assert f">{number}<" in html
    assert "They agree." in html
    assert set(re.findall(r'(?:src|href)="(\w+)', html)) == {"data"} and "<script" not in html


@pytest.fixture
def no_pictures(monkeypatch):
    for module, name in (
        (motion_sections, "draw"),
        (motion_sections, "polygons"),
        (force_sections, "free_bodies"),
    ):
        monkeypatch.setattr(module, name, lambda *_, **__: "")


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_any_linkage_has_a_solution_whose_loops_close(name, tmp_path, no_pictures):
    problem = random_problem(name, 1, friction=0.05)
    html = page(problem, tmp_path)
    assert "They agree." in html
    loops = re.findall(r"<b>Loop \d+</b>.*?</table>", html, re.DOTALL)
    assert len(loops) == len(linkage_of(problem).chain.joints) - len(linkage_of(problem).chain.moving)
    for loop in loops:
        vectors = np.array(re.findall(r">\((\S+), (\S+)\)<", loop), float).reshape(-1, 3, 2)
        assert np.all(np.abs(vectors.sum(axis=0)) <= 1e-3 * np.abs(vectors).max(axis=(0, 2))[:, None])


@pytest.mark.parametrize("name", ["11-13", "11-14", "11-18", "11-21", "12-29", "K3"])
def test_efforts_cylinders_and_massless_linkages_have_one_too(name, tmp_path, no_pictures):
    assert "They agree." in page(ml.example(name), tmp_path)


def test_tabulated_motion_that_fails_the_check_is_not_said_to_agree(tmp_path, no_pictures):
    result = ml.example("11-3a").solve(motion={"vG3": "30 in/s @ 150 deg"})
    assert "They differ" in page(result, tmp_path)


def test_a_tabulated_alpha_is_used_in_the_tangential_term(tmp_path, no_pictures):
    result = ml.example("11-3a").solve(motion={"alpha3": "-2.40 rad/s^2"})
    section = page(result, tmp_path).partition("Accelerations of the CGs")[2]
    of_joint, tangential = re.findall(r">\((\S+), (\S+)\)<", section.partition(">3</td>")[2])[:2]
    assert np.hypot(*map(float, of_joint)) == pytest.approx(4 * np.hypot(10**2, 20), rel=1e-4)
    assert np.hypot(*map(float, tangential)) == pytest.approx(2.40 * 5, rel=1e-4)


def test_the_data_appear_as_they_were_given(tmp_path, no_pictures):
    problem = ml.example("11-3a").with_link(
        3, weight="7.25 lbf", cg="5 in @ 25 deg", radius_of_gyration="3.75 in"
    )
    html = page(problem, tmp_path)
    assert all(f">{given}<" in html for given in ("7.25", "3.75", "5 in @ 25°"))
    assert ">(0.5, 0.5) in<" in page(problem.with_link(3, cg=["0.5 in", "0.5 in"]), tmp_path)
    assert "<i>N</i><sub>14</sub></td>" in html.partition("8. Answers")[2]


def test_a_rotor_has_a_solution(tmp_path):
    assert "5.5014 kg·m @ 152.1°" in page(ml.example("12-5a"), tmp_path)


def test_names_stay_text(tmp_path):
    name = "</title><script>$x$"
    problem = ml.example("11-3a").with_link(3, points={name: "3 in"}).with_loads(ml.Force(3, name, "1 lbf"))
    assert "<script" not in page(problem.replace(title=name), tmp_path, at="100 deg")


def test_refusals(tmp_path, no_pictures):
    problem = ml.example("11-3a")
    with pytest.raises(ml.MechlibError, match="one input position"):
        ml.worked_solution(problem.sweep())
    with pytest.raises(ml.MechlibError, match="takes a problem"):
        ml.worked_solution("11-3a")
    with pytest.raises(ml.MechlibError, match="should end in .html"):
        ml.worked_solution(problem).save(tmp_path / "solution.pdf")
