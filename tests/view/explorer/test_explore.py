"""The explorer's Python half: which frames it computes, what is in them, and what it refuses."""

import base64
import io
import json
import math
import re

import numpy as np
import pytest
from linkages import TOPOLOGIES, random_problem
from PIL import Image

import mechlib as ml
from mechlib.io.course import folder
from mechlib.view.explorer.widget import script

WIDGET = "application/vnd.jupyter.widget-view+json"
LBF, INCH = 4.4482216152605, 0.0254
HOSTILE = "</script><img src=x onerror=alert(1)>$x$"


def frames_of(explorer):
    return explorer._widget.frames or explorer._widget.start


def column(frames, reference):
    if not isinstance(reference, dict):
        return np.full(frames["count"], reference)
    return np.frombuffer(frames["numbers"], "<f8").reshape(-1, frames["count"])[reference["column"]]


def inputs(frames):
    return column(frames, frames["input"]["values"])


def quantity(frames, name):
    return next(found for found in frames["quantities"] if found["name"] == name)


def values(frames, name):
    return np.array([column(frames, part) for part in quantity(frames, name)["value"]])


def move(explorer, **texts):
    """Put sliders at the stops with these labels, as the browser does."""
    widget = explorer._widget
    pairs = zip(widget.sliders, widget.setting, strict=True)
    setting = [s["labels"].index(texts[s["name"]]) if s["name"] in texts else stop for s, stop in pairs]
    widget.set_state({"setting": setting})


def pump(rod="12 in", speed="10 rad/s", friction=0.0, position="45 deg"):
    problem = ml.slider_crank("4 in", rod, position=position, velocity=speed, friction=friction)
    return problem.with_link(4, mass="0.06 blob")


def test_the_stated_frame_holds_the_published_answer():
    frames = frames_of(ml.explore(ml.example("11-3a")))
    stated = frames["input"]["stated"]
    assert np.degrees(inputs(frames)) == pytest.approx(np.arange(361))
    assert stated == 45
    assert values(frames, "T12")[0, stated] / (LBF * INCH) == pytest.approx(98.698, abs=5e-4)
    assert values(frames, "F32")[:, stated] / LBF == pytest.approx([28.366, -5.765], abs=5e-4)
    assert frames["systems"]["ips"]["held"] == "Input at 10 rad/s and 20 rad/s², at every position"


@pytest.mark.parametrize(("given", "shown", "count"), [(37.25, 37.25, 362), (-36, 324, 361), (765, 45, 361)])
def test_any_stated_angle_is_a_frame(given, shown, count):
    frames = frames_of(ml.explore(pump(position=f"{given} deg")))
    assert frames["count"] == count
    assert math.degrees(inputs(frames)[frames["input"]["stated"]]) == pytest.approx(shown, abs=1e-10)


def test_a_typed_position_becomes_a_frame():
    explorer = ml.explore(pump())
    explorer._widget.set_state({"typed": math.radians(90.5)})
    frames = frames_of(explorer)
    assert math.degrees(inputs(frames)[91]) == pytest.approx(90.5)
    assert values(frames, "T12")[0, 91] == pytest.approx(pump().solve(at="90.5 deg")["T12"].m_as("N*m"))


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_every_kind_of_linkage_can_be_explored(name):
    frames = frames_of(ml.explore(random_problem(name, 3)))
    json.dumps({key: value for key, value in frames.items() if key != "numbers"}, allow_nan=False)
    solved = np.ones(frames["count"], bool)
    for gap in frames["gaps"]:
        solved[gap["first"] : gap["last"] + 1] = False
    matrix = frames["matrix"]
    a = np.array([[column(frames, entry)[solved] for entry in row["entries"]] for row in matrix["rows"]])
    x, b = (
        np.array([column(frames, p["value"])[solved] for p in matrix[part]]) for part in ("unknowns", "rows")
    )
    assert np.all(np.abs((a * x).sum(axis=1) - b) <= 1e-7 * np.abs(x).max(axis=0))
    # The arrows of each free body, with its inertia force and torque, are in balance.
    for link in frames["links"][1:]:
        arrows = [arrow for arrow in link["arrows"] if arrow["role"] != "position"]
        total = np.zeros((3, solved.sum()))
        for arrow in arrows:
            (rx, ry), value = ([column(frames, c)[solved] for c in arrow[key]] for key in ("arm", "value"))
            if len(value) == 2:
                total += [*value, frames["unit"] * (rx * value[1] - ry * value[0])]
            else:
                total[2] += value[0]
        assert np.all(np.abs(total) <= 1e-6 * np.abs(x).max(axis=0))


def test_a_crank_that_cannot_turn_gets_its_reach_and_a_scale_without_the_spike():
    frames = frames_of(ml.explore(ml.example("11-10")))
    a, b, c, d = 0.72, 0.68, 0.85, 1.82
    toggle = math.acos((a**2 + d**2 - (b + c) ** 2) / (2 * a * d))
    assert frames["input"]["reach"] == pytest.approx([-toggle, toggle])
    assert toggle - math.radians(0.5) < inputs(frames).max() < toggle
    torque, (low, high) = values(frames, "T12")[0], quantity(frames, "T12")["range"]
    assert np.ptp(torque) > 100 * (high - low)
    assert np.ptp(torque[np.abs(inputs(frames)) < 0.5 * toggle]) > 0.3 * (high - low)
    assert low < torque[frames["input"]["stated"]] < high
    assert quantity(frames, "T12")["cut"]


def test_a_short_real_load_is_not_cut_off_as_a_spike():
    blow = ml.Force(4, "B", "-5000 lbf", between=("300 deg", "310 deg"))
    frames = frames_of(ml.explore(pump().with_loads(blow)))
    assert quantity(frames, "T12")["range"][1] == values(frames, "T12").max()
    assert frames["limits"]["force"] >= 5000 * LBF


def test_positions_that_friction_locks_are_gaps_with_their_reason():
    frames = frames_of(ml.explore(pump(rod="4.4 in", friction=0.8)))
    # The rod jams the slider where its slope is steeper than 1/μ.
    jammed = np.tan(np.arcsin(np.abs(4 * np.sin(inputs(frames)) / 4.4))) > 1 / 0.8
    assert np.array_equal(np.isnan(values(frames, "T12")[0]), jammed)
    assert [(gap["first"], gap["last"]) for gap in frames["gaps"]] == [(60, 120), (240, 300)]
    assert frames["gaps"][1]["reason"].startswith("Here friction on link 4 locks the linkage")


def test_a_problem_stated_where_it_locks_still_shows():
    explorer = ml.explore(pump(rod="4.4 in", friction=0.8, position="70 deg"))
    assert (frames_of(explorer)["input"]["stated"], frames_of(explorer)["input"]["solved"]) == (70, 59)
    assert "image/png" in explorer._repr_mimebundle_()[0]


def test_a_parallelogram_skips_only_its_change_points():
    problem = ml.fourbar("1 m", "3 m", "1 m", "3 m", position="60 deg", velocity="2 rad/s")
    frames = frames_of(ml.explore(problem.with_loads(ml.Torque(4, "5 N*m"))))
    assert [(gap["first"], gap["last"]) for gap in frames["gaps"]] == [(0, 0), (180, 180), (360, 360)]
    assert np.delete(values(frames, "T12")[0], [0, 180, 360]) == pytest.approx(-5)


def test_a_load_of_two_turns_gets_two_turns():
    table = [("0 deg", "0 N"), ("360 deg", "0 N"), ("450 deg", "-100 N"), ("720 deg", "0 N")]
    frames = frames_of(ml.explore(pump(speed=0).with_loads(ml.Force(4, "B", table=table))))
    assert (frames["count"], frames["input"]["turns"]) == (721, 2)
    assert values(frames, "T12")[0, [90, 450]] == pytest.approx([0, -100 * 4 * INCH])


def test_a_stroke_runs_from_end_to_end_of_its_travel():
    problem = ml.example("11-18")
    frames = frames_of(ml.explore(problem))
    assert inputs(frames)[[0, -1]] == pytest.approx([end.m_as("m") for end in problem.input.travel])
    assert (frames["input"]["words"], frames["plots"][0]) == ("Stroke", "P23")
    assert frames["systems"]["SI"]["held"] == "At rest at every position"


def test_an_effort_is_plotted_with_its_sign():
    frames = frames_of(ml.explore(ml.example("11-14")))
    assert (frames["input"]["words"], frames["plots"][0]) == ("Input angle", "drive")
    assert values(frames, "drive")[0, frames["input"]["stated"]] / LBF == pytest.approx(62.56, abs=5e-3)


def test_a_problem_with_no_loads_opens_on_its_motion():
    explorer = ml.explore(ml.fourbar("2 m", "6 m", "5 m", "7 m", position="30 deg", velocity="3 rad/s"))
    frames = frames_of(explorer)
    assert (frames["loaded"], frames["plots"]) == (False, ["omega4", "alpha4"])
    assert explorer._widget.opening["show"] == ["velocities"]
    assert frames["layers"]["forces"] == []


def test_any_result_names_can_be_plotted():
    frames = frames_of(ml.explore(ml.example("11-3a"), plot="vB", force="F14y"))
    assert frames["plots"] == ["vB", "F14y"]
    assert values(frames, "F14y")[0, 45] / LBF == pytest.approx(-8.405, abs=5e-4)


def test_a_parameter_recomputes_the_cycle_of_its_own_explorer_only():
    sliders = {"speed": ("5 rad/s", "40 rad/s", "10 rad/s")}
    one, other = ml.explore(pump, sliders=sliders), ml.explore(pump, sliders=sliders)
    before = values(frames_of(one), "T12")
    move(one, speed="20 rad/s")
    assert values(frames_of(one), "T12") == pytest.approx(4 * before)
    assert np.array_equal(values(frames_of(other), "T12"), before)
    assert (ml.text(one.problem.input.velocity), ml.text(other.problem.input.velocity)) == (
        "20 rad/s",
        "10 rad/s",
    )


def test_a_setting_that_cannot_assemble_keeps_the_last_picture():
    explorer = ml.explore(pump, sliders={"rod": ("1 in", "12 in", "12 in")})
    move(explorer, rod="8 in")
    good = explorer._widget.frames
    move(explorer, rod="1 in")
    assert re.fullmatch(r"With rod = 1 in: .*reach.* Still showing rod = 8 in\.", explorer._widget.refusal)
    assert explorer._widget.frames is good
    assert explorer._widget.answered == explorer._widget.setting
    move(explorer, rod="6 in")
    assert explorer._widget.refusal == ""
    assert ml.text(explorer.problem.links[3].points["B"]) == "(6, 0) in"


def test_a_fault_in_the_function_is_shown_and_not_swallowed():
    explorer = ml.explore(lambda share: pump(friction=0.1 / share), sliders={"share": (0, 1, 1)})
    with pytest.raises(ZeroDivisionError):
        explorer._widget.setting = [0]
    assert explorer._widget.refusal.startswith("With share = 0: ZeroDivisionError")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"subject": pump().solve()}, "takes a problem or a function"),
        ({"subject": lambda: 3}, "should return a problem"),
        ({"subject": pump(), "sliders": {"speed": (1, 2, 1)}}, "sliders need a function"),
        ({"subject": pump, "sliders": {"sped": (1, 2, 1)}}, "do not match.*sped"),
        ({"subject": pump(), "force": "F99"}, "no 'F99'"),
        ({"subject": pump(), "plot": 7}, "no 7"),
        ({"subject": pump(), "show": "velocity"}, "did you mean 'velocities'"),
        ({"subject": pump(), "show": 3}, "a name or a list"),
        ({"subject": pump, "sliders": {"rod": ("1 in", "12 in", "1 in")}}, "cannot reach"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(ml.MechlibError, match=words):
        ml.explore(**arguments)


def test_the_output_is_a_widget_with_a_still_picture_and_no_frames():
    data, metadata = ml.explore(ml.example("11-3a"))._repr_mimebundle_()
    assert data.keys() == {WIDGET, "image/png", "text/plain"}
    assert data["text/plain"] == "<Explorer: Slider-crank of problem 11-3a>"
    colours = {
        colour
        for _, colour in Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
        .convert("RGB")
        .getcolors()
    }
    assert {(0x77, 0xAA, 0xDD), (0xD5, 0x5E, 0x00)} <= colours  # the crank, and the joint forces
    assert len(data["image/png"]) < 150_000
    assert "T12" in metadata["image/png"]["alt"]


def test_for_a_site_the_output_is_html_alone(monkeypatch):
    monkeypatch.setenv("MECHLIB_STATIC", "1")
    data, _ = ml.explore(pump())._repr_mimebundle_()
    assert data.keys() == {"text/html"}
    assert re.findall(r"https?://[^\"]*", data["text/html"]) == ["http://www.w3.org/2000/svg"]


def test_a_saved_page_holds_the_present_setting_and_names_stay_text(tmp_path):
    explorer = ml.explore(
        lambda rod: pump(rod).replace(title=HOSTILE), sliders={"rod": ("1 in", "12 in", "12 in")}
    )
    move(explorer, rod="8 in")
    move(explorer, rod="1 in")
    page = explorer.save(tmp_path / "pump.html").read_text(encoding="utf-8")
    assert "<img" not in page
    state = json.loads(re.search('<script type="application/json">(.*?)</script>', page)[1])
    assert state["start"]["title"] == HOSTILE
    assert (state["sliders"][0]["labels"][state["setting"][0]], state["refusal"]) == ("8 in", "")


def test_a_gif_moves_the_links_and_holds_the_ground_still(tmp_path):
    with Image.open(ml.explore(pump()).save(tmp_path / "pump.gif")) as gif:
        assert gif.n_frames == 48
        sliders, grounds = [], []
        for index in (0, 12, 24):
            gif.seek(index)
            pixels = np.asarray(gif.convert("RGB"), int)
            for found, colour in ((sliders, (0x44, 0xBB, 0x99)), (grounds, (0xDD, 0xDD, 0xDD))):
                near = np.abs(pixels - colour).max(axis=-1) < 6
                solid = near[:-2, :-2] & near[2:, 2:] & near[1:-1, 1:-1] & near[2:, :-2] & near[:-2, 2:]
                found.append(np.ptp(columns := np.nonzero(solid)[1]) / 2 + columns.min())
    # The slider is at 16, √128 and 8 inches.
    assert (sliders[0] - sliders[1]) / (sliders[0] - sliders[2]) == pytest.approx(
        (16 - 128**0.5) / 8, abs=0.02
    )
    assert np.ptp(grounds) <= 3


def test_saving_refuses_other_formats(tmp_path):
    with pytest.raises(ml.MechlibError, match="saved as .html or .gif"):
        ml.explore(pump()).save(tmp_path / "pump.pdf")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("view", ["explorer", "vary"])
def test_the_scripts_join_into_one_module(view):
    joined = script(view)
    assert not re.search("^import ", joined, re.MULTILINE)
    names = re.findall(r"^(?:export )?(?:function|const) (\w+)", joined, re.MULTILINE)
    assert "render" in names
    assert len(names) == len(set(names))


def test_the_examples_in_the_manual_run(tmp_path, monkeypatch):
    manual = (folder("docs") / "explorer.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)), {})
    assert 0.2e6 < (tmp_path / "pump.html").stat().st_size < 0.8e6
