import numpy as np
import pytest
from linkages import TOPOLOGIES, random_problem
from pictures import arrows, layout_faults, shapes, straight, texts, turning

import mechlib as ml
from mechlib.view.style import ARROWS, CURVES, FAINT, INK, PAPER

SLIDER_CRANK = ml.example("11-3a")


@pytest.mark.parametrize("name", list(TOPOLOGIES)[::2])
def test_no_label_overlaps_another_or_leaves_the_page(name):
    figure = ml.draw(random_problem(name, 1, friction=0.02), ("forces", "inertia", "angles"))
    assert len(texts(figure)) > 10
    assert layout_faults(figure) == []


def test_forces_are_drawn_in_their_directions_and_to_the_scale_of_the_key():
    figure = ml.draw(SLIDER_CRANK, "forces")
    (ten_lbf,) = straight(figure, FAINT)
    assert "10 lbf" in texts(figure)
    drawn = [10 * arrow / ten_lbf for arrow in straight(figure, ARROWS["joint"])]
    for exact in (-28.706 + 5.539j, 28.366 - 5.765j, 21.430 - 8.405j, -8.405j):
        assert min(abs(arrow - exact) for arrow in drawn) < 2e-3
    assert {"F12 = 29.24 lbf", "T12 = 98.7 lbf·in ccw", "T3 = 20 lbf·in ccw"} <= set(texts(figure))


def test_the_linkage_is_drawn_to_the_scale_of_the_key():
    figure = ml.draw(ml.fourbar("4 in", "12 in", "8 in", "15 in", position="90 deg"))
    pins = [edge[:-2].mean() for edge, _, fill in shapes(figure) if fill == PAPER and len(edge) == 26]
    (bar,) = [line for line, colour, fill in shapes(figure) if (len(line), colour, fill) == (6, INK, None)]
    assert "2 in" in texts(figure)
    o2, o4, a, b = 2 * (np.array(pins) - pins[0]) / np.ptp(bar.real)
    assert [o4, a, abs(b - a), abs(b - o4)] == pytest.approx([15, 4j, 12, 8])


@pytest.mark.parametrize(("torque", "sense", "word"), [("3 N*m", 1, "ccw"), ("-3 N*m", -1, "cw")])
def test_a_torque_curls_its_own_way(torque, sense, word):
    figure = ml.draw(SLIDER_CRANK.replace(loads=[ml.Torque(3, torque)], units="SI"), "forces")
    assert turning(figure, ARROWS["load"]) == [sense]
    assert f"T3 = 3 N·m {word}" in texts(figure)


def test_a_tiny_force_is_still_visible_and_marked_as_not_to_scale():
    loads = [ml.Force(4, "B", "-1000 lbf"), ml.Force(3, "G3", "0.001 lbf @ 90 deg")]
    figure = ml.draw(SLIDER_CRANK.replace(loads=loads))
    (tiny,) = [path[-1] - path[0] for path, filled in arrows(figure, ARROWS["load"]) if not filled]
    assert tiny == pytest.approx(13j)
    assert {"FG3 = 0.001 lbf", "too small to draw to scale"} <= set(texts(figure))


def test_the_offset_force_of_the_double_slider():
    shown = texts(ml.draw(ml.example("double-slider"), "offset inertia"))
    assert {"Fi3 = 25.98 N", "e3 = 0.03333 m"} <= set(shown)
    assert not any(text.startswith("Ti3") for text in shown)


def test_a_sliders_offset_is_dimensioned():
    offset = ml.slider_crank("3 in", "10 in", "-1.25 in", position="50 deg")
    assert any("1.25" in words for words in texts(ml.draw(offset, "dimensions")))


def test_motion_angles_and_dimensions_are_labelled():
    shown = texts(ml.draw(ml.example("11-5a"), ["velocities", "accelerations", "angles", "dimensions"]))
    assert {"vA = 80 in/s", "α4 = 244.4 rad/s² ccw", "θ3 = 24.97°", "12 in", "15 in"} <= set(shown)
    assert not any(text.startswith("FP") for text in shown)


def test_an_effort_is_shown_as_unknown_until_forces_are_asked_for():
    tool = ml.example("11-14")
    assert "Fe = ?" in texts(ml.draw(tool))
    assert "Fe = 62.56 lbf" in texts(ml.draw(tool, "forces"))


def test_the_picture_does_not_depend_on_the_size_of_the_machine():
    small, large = (ml.draw(random_problem("shaper", 2, scale=scale), title="") for scale in (1e-3, 1e3))
    bodies = [[edge for edge, _, fill in shapes(f) if fill == "#44bb99"][0] for f in (small, large)]
    assert np.ptp(bodies[0].real) == pytest.approx(np.ptp(bodies[1].real))


def test_the_crank_pin_traces_a_circle():
    figure = ml.draw(SLIDER_CRANK.sweep(36), trace="A")
    (path,) = [line[:-1] for line, colour, _ in shapes(figure) if colour == CURVES[0]]
    assert np.abs(path - path.mean()) == pytest.approx(np.ptp(path.real) / 2)


def test_a_jammed_linkage_can_be_drawn_but_has_no_forces():
    jammed = ml.slider_crank("3 m", "4 m", position="90 deg", velocity="1 rad/s", friction=2)
    assert "θ2 = 90°" in texts(ml.draw(jammed))
    with pytest.raises(ml.MechlibError, match="locks"):
        ml.draw(jammed, "forces")


def test_names_stay_text():
    name = r"$\oops{<b>$"
    problem = SLIDER_CRANK.with_link(3, points={name: "6 in @ 30 deg"}).with_loads(ml.Force(3, name, "5 lbf"))
    figure = ml.draw(problem, title="From $5 to $^_^ <i>")
    figure._repr_mimebundle_()
    assert {name, f"F{name} = 5 lbf", "From $5 to $^_^ <i>"} <= set(texts(figure))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"subject": "11-3a"}, "takes a problem or a result"),
        ({"show": "force"}, "did you mean 'forces'"),
        ({"show": 3}, "a name or a list of names"),
        ({"trace": "Z"}, "no link has a point 'Z'"),
        ({"title": 3}, "title should be text"),
        ({"subject": SLIDER_CRANK.sweep(4), "show": "forces"}, "one position"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ml.MechlibError, match=message):
        ml.draw(**{"subject": SLIDER_CRANK} | arguments)
