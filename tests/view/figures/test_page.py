from base64 import b64decode
from io import BytesIO

import matplotlib.style
import nbformat
import numpy as np
from nbclient import NotebookClient
from PIL import Image

import mechlib as ml
from mechlib.view.figures.page import png
from mechlib.view.style import ARROWS, link_colour

PROBLEM = ml.example("11-5a")


def pixels(figure):
    return np.asarray(Image.open(BytesIO(png(figure))).convert("RGBA"))


def test_the_png_is_small_opaque_and_true_to_its_colours():
    figure = ml.free_bodies(PROBLEM)
    image = pixels(figure)
    assert np.abs(image.astype(int) - np.asarray(figure.canvas.buffer_rgba())).max() < 24
    assert len(png(figure)) < 65_000
    assert image[0, 0].tolist() == [255] * 4
    flat = Image.open(BytesIO(png(ml.draw(PROBLEM, "forces")))).convert("RGB").getcolors()
    assert {link_colour(2), link_colour(3), ARROWS["joint"]} <= {"#" + bytes(rgb).hex() for _, rgb in flat}


def test_a_dark_style_neither_changes_the_pictures_nor_is_changed_by_them():
    def both():
        return pixels(ml.draw(PROBLEM)), pixels(ml.plot(PROBLEM.sweep(36), "F12", "F14", title="Forces"))

    usual = both()
    with matplotlib.rc_context(matplotlib.style.library["dark_background"]):
        before = matplotlib.rcParams.copy()
        assert all(map(np.array_equal, usual, both()))
        assert dict.__eq__(before, matplotlib.rcParams)


def test_a_notebook_shows_a_figure_once_and_the_same_after_pyplot_is_used():
    sources = [
        "import mechlib as ml; problem = ml.example('11-5a'); ml.draw(problem)",
        "import matplotlib.pyplot as plt; plt.figure(); plt.close(); kept = ml.draw(problem)",
        "ml.draw(problem)",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    NotebookClient(notebook, kernel_name="python3").execute()
    (first,), none, (again,) = (cell.outputs for cell in notebook.cells)
    assert none == [] and first.data == again.data
    assert first.data["text/plain"] == "<Figure: Fourbar of problem 11-5a>"
    assert b64decode(first.data["image/png"]).startswith(b"\x89PNG")
