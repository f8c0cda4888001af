"""What `ml.NAME?` and an editor show: every parameter explained, and an example that prints what it says."""

import doctest
import inspect
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import jedi
import pytest
from public import find, objects

import mechlib as ml

ROOT = Path(__file__).parent.parent
CALLS = [name for name in ml.__all__ if name != "ureg"]  # which is pint's own
METHODS = [
    f"{owner}.{name}"
    for owner, value in objects().items()
    for name, member in vars(type(value)).items()
    if inspect.isfunction(member) and not name.startswith("_")
]


def section(docstring, heading):
    found = re.search(rf"^{heading}\n-+\n(.*?)(?=^\w+\n-+$|\Z)", docstring, re.MULTILINE | re.DOTALL)
    return found[1] if found else ""


def entries(text):
    """The names in a numpydoc section that have a line of their own, with a description under it."""
    lines = re.findall(r"^(\S[^:\n]*?)(?: : .+)?\n    \S", text, re.MULTILINE)
    return [name.lstrip("*") for line in lines for name in line.split(", ")]


@pytest.mark.parametrize("name", CALLS + METHODS)
def test_the_help_explains_every_parameter_and_what_comes_back(name):
    call, docstring = find(name), inspect.getdoc(find(name))
    signature = inspect.signature(call)
    public = [parameter for parameter in signature.parameters if not parameter.startswith("_")]
    assert entries(section(docstring, "Parameters")) == public
    if not inspect.isclass(call) and signature.return_annotation is not None:
        assert entries(section(docstring, "Returns"))
    assert ">>> " in section(docstring, "Examples")


@pytest.mark.parametrize("owner", objects())
def test_the_help_of_a_returned_object_explains_every_attribute(owner):
    value = objects()[owner]
    docstring = inspect.getdoc(type(value))
    explained = entries(section(docstring, "Attributes")) + entries(section(docstring, "Parameters"))
    assert [name for name in vars(value) if not name.startswith("_") and name not in explained] == []
    properties = inspect.getmembers(type(value), lambda member: isinstance(member, property))
    assert [name for name, member in properties if not member.__doc__] == []


def with_examples():
    paths = sorted((ROOT / "mechlib").rglob("*.py"))
    return [path.relative_to(ROOT).as_posix() for path in paths if ">>> " in path.read_text(encoding="utf-8")]


@pytest.mark.parametrize("file", with_examples())
def test_the_examples_print_what_they_say(file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = import_module(file.removesuffix(".py").removesuffix("/__init__").replace("/", "."))
    outcome = doctest.testmod(module, globs={}, verbose=False)
    assert outcome.failed == 0
    assert outcome.attempted == (ROOT / file).read_text(encoding="utf-8").count(">>> ")


@pytest.mark.parametrize("name", [name for name in CALLS if inspect.isfunction(find(name))])
def test_an_editor_sees_the_signature_without_running_anything(name):
    script = jedi.Script(f"import mechlib as ml\nml.{name}(", project=jedi.Project(ROOT))
    (seen,) = script.get_signatures()
    assert [parameter.name for parameter in seen.params] == list(inspect.signature(find(name)).parameters)


def test_a_type_checker_finds_a_wrong_call_of_a_lazy_name(tmp_path):
    pytest.importorskip("mypy")
    program = tmp_path / "program.py"
    program.write_text(
        "import mechlib as ml\n"
        "problem = ml.example('11-3a')\n"
        "ml.draw(problem, title='right')\n"
        "ml.draw(problem, titel='misspelt')\n"
        "ml.check(problem, T12=None).corect\n"
        "ml.darw(problem)\n",
        encoding="utf-8",
    )
    command = [sys.executable, "-m", "mypy", program]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    assert re.findall(r"program\.py:(\d+): error", printed) == ["4", "5", "6"]
