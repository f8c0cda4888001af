"""The examples in the pages on homework, problem files and tables."""

import inspect
import re
from pathlib import Path

import pytest

import mechlib as ml
from mechlib.homework.classroom.columns import _COLUMNS
from mechlib.model.shapes import MAKERS

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("name", ["homework", "problem-files", "tables"])
def test_the_examples_run(name, tmp_path, monkeypatch, capsys):
    """A block that starts with a file's name is that file, and a text block is what was last printed."""
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```(\w+)\n(.*?)```", (DOCS / f"{name}.md").read_text(encoding="utf-8"), re.DOTALL)
    assert any(language == "python" and "assert" in code for language, code in blocks)
    names = {}
    for language, code in blocks:
        if language == "python":
            exec(code, names)
        elif language == "text":
            assert capsys.readouterr().out.split() == code.split()
        else:
            Path(code.split()[1]).write_text(code.partition("\n")[2], encoding="utf-8")


def test_every_key_and_column_is_documented():
    files, tables = (
        (DOCS / f"{name}.md").read_text(encoding="utf-8") for name in ("problem-files", "tables")
    )
    for maker in (ml.Link, ml.Slider, ml.Force, ml.Torque, ml.Input, ml.Unbalance, *MAKERS.values()):
        assert [key for key in inspect.signature(maker).parameters if f"`{key}`" not in files] == []
    assert [name for name in _COLUMNS if f"`{name.replace('#', 'N')}`" not in tables] == []
