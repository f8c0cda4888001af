"""Parameter sliders, and vary()."""

import base64
import io

import pytest
from matplotlib import pyplot
from PIL import Image

import mechlib as ml
from mechlib.view.explorer.parameters import Parameters

WIDGET = "application/vnd.jupyter.widget-view+json"


def stops(given):
    parameters = Parameters(lambda x: x, {"x": given})
    return [parameters.call([stop]) for stop in range(len(parameters.all[0].numbers))], parameters.start[0]


def test_both_ends_and_the_start_are_stops_among_round_ones():
    values, start = stops(("4.45 in", "1 ft", "7.77 in"))
    inches = [value.m_as("in") for value in values]
    assert (inches[:3], inches[-2:], inches[start]) == ([4.45, 4.5, 4.6], [11.9, 12], 7.77)
    assert inches == sorted(set(inches))


def test_plain_numbers_are_floats_unless_a_whole_step_is_given():
    values, start = stops((0, 1, 0))
    assert (values[:4], start, type(values[0])) == ([0, 0.01, 0.02, 0.03], 0, float)
    values, start = stops((1, 7, 3, 2))
    assert (values, start, type(values[0])) == ([1, 3, 5, 7], 1, int)


def test_a_bare_zero_takes_the_unit_of_the_others():
    values, start = stops((0, "90 deg", 0, "30 deg"))
    assert [ml.text(value) for value in values] == ["0°", "30°", "60°", "90°"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (("1 m", "2 m"), "lowest, highest, start"),
        ("1 m", "lowest, highest, start"),
        (("2 m", "1 m", "1 m"), "lowest value first"),
        (("1 m", "2 m", "3 m"), "between the first two"),
        (("1 m", "2 kg", "1 m"), "do not measure the same thing"),
        (("1 deg", 20, "5 deg"), "20.* needs a unit"),
        ((0, 1, 0, 0), "step should be more than zero"),
        ((0, 1, 0, 1e-9), "at most 2000 stops"),
        ((0, float("nan"), 0), "not a finite number"),
        ((0, [1, 2], 0), "single value"),
    ],
)
def test_a_bad_slider_is_refused_by_name(given, words):
    with pytest.raises(ml.MechlibError, match=f"the slider 'x': .*{words}"):
        ml.vary(lambda x: "", sliders={"x": given})


@pytest.mark.parametrize(
    ("function", "sliders", "words"),
    [
        (3, {}, "takes a function"),
        (lambda x: "", [(0, 1, 0)], "lowest, highest and starting value"),
        (lambda x, y: "", {"x": (0, 1, 0)}, "do not match.*'y'"),
        (lambda x: None, {"x": (0, 1, 0)}, "should return figures, tables or text"),
    ],
)
def test_refusals(function, sliders, words):
    with pytest.raises(ml.MechlibError, match=words):
        ml.vary(function, sliders=sliders)


def test_tables_and_text_follow_the_slider_and_are_their_own_still():
    def square(side):
        if side.magnitude == 0:
            raise ml.MechlibError("it has no size.")
        return ["<b>area</b>", ml.table({"area": side**2})]

    varied = ml.vary(square, sliders={"side": ("0 m", "12 m", "3 m", "1 m")})
    data, _ = varied._repr_mimebundle_()
    assert data.keys() == {WIDGET, "text/html", "text/plain"}
    assert data["text/plain"] == "<Sliders: side = 3 m>"
    assert ">9<" in data["text/html"]
    assert "&lt;b&gt;area" in data["text/html"]
    varied._widget.set_state({"setting": [12]})
    varied._widget.set_state({"setting": [0]})
    assert ">144<" in varied._widget.shown
    assert varied._widget.refusal == "With side = 0 m: it has no size. Still showing side = 12 m."


def test_figures_share_one_still_and_pyplot_forgets_them():
    def two(width):
        return [pyplot.figure(figsize=(width, 1), facecolor=colour) for colour in ("#ff0000", "#0000ff")]

    pyplot.switch_backend("agg")
    before = pyplot.get_fignums()
    data, metadata = ml.vary(two, sliders={"width": (1, 3, 2)})._repr_mimebundle_()
    image = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGB")
    assert image.width == 4 * image.height
    assert [image.getpixel((x, 5)) for x in (5, image.width - 5)] == [(255, 0, 0), (0, 0, 255)]
    assert metadata["image/png"]["width"] == 4 * 96
    assert pyplot.get_fignums() == before
