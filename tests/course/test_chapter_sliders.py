"""Every slider of every chapter, fired at both ends. nbval never calls them."""

import re

import nbformat
import pytest

import mechlib as ml
from mechlib.io.course import folder
from mechlib.view.explorer.explore import explore
from mechlib.view.explorer.vary import vary


def code_of(path):
    return [cell.source for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]


def calls_in(path):
    return len(re.findall(r"ml\.(?:explore|vary)\(", "\n".join(code_of(path))))


NOTEBOOKS = [
    path for path in sorted(folder("notebooks").glob("*.ipynb")) if re.match(r"\d\d-|homework\.", path.name)
]


def shown(widget):
    """What a viewer sees."""
    if widget.has_trait("shown"):
        return widget.shown
    return {key: value for key, value in (widget.frames or widget.start).items() if key != "setting"}


@pytest.mark.parametrize("path", [path for path in NOTEBOOKS if calls_in(path)], ids=lambda path: path.stem)
def test_every_slider_works_at_both_ends(path, monkeypatch):
    widgets = []

    def recording(make):
        def recorded(*arguments, **keywords):
            view = make(*arguments, **keywords)
            widgets.append(view._widget)
            return view

        return recorded

    monkeypatch.setitem(vars(ml), "explore", recording(explore))
    monkeypatch.setitem(vars(ml), "vary", recording(vary))
    monkeypatch.chdir(path.parent)
    names = {"display": lambda *shown: None}
    for cell in code_of(path):
        exec(cell, names)
    assert len(widgets) >= calls_in(path)

    # The whole notebook has run by now, as it has when a reader scrolls back to a slider.
    for widget in (widget for widget in widgets if widget.sliders):
        start, first, changes = list(widget.setting), shown(widget), 0
        for n, slider in enumerate(widget.sliders):
            for end in {0, len(slider["labels"]) - 1} - {start[n]}:
                widget.setting = start[:n] + [end] + start[n + 1 :]  # any error but a refusal is raised
                changes += not widget.refusal and shown(widget) != first
        assert changes, f"no end of {widget.sliders[0]['name']} or the sliders beside it shows anything new"
        widget.setting = start
        assert not widget.refusal
        assert shown(widget) == first, f"a later cell changes what {slider['name']} shows"
