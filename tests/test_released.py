"""A program written for a release keeps working: every released name is there, and takes the same calls."""

import inspect
from inspect import Parameter
from pathlib import Path

import pytest
from public import find, objects

import mechlib as ml
from mechlib.homework.classroom.columns import column_headed

HERE = Path(__file__).parent
LINES = (HERE / "released.txt").read_text(encoding="utf-8").splitlines()
RELEASED = {line.partition("(")[0]: line for line in LINES if line and not line.startswith("#")}
SIGNATURES = {name: line.removeprefix(name) for name, line in RELEASED.items() if line != name}
NOTEBOOKS = """00-start-here 01-units-and-mass 02-kinematics 03-slider-crank 04-fourbar 05-virtual-work
    06-inertia-forces 07-crimping-tool 08-oil-pump 09-whole-revolution 10-more-than-four-bars 11-flywheels
    12-balancing homework"""
# Each column of a table of problems, and its other headings. N is the link: 2, 3 or 4.
HEADINGS = """id row name problem student; type linkage; circuit assembly; note comment; a crank link2;
    b coupler rod link3; c rocker link4; d ground link1; offset; mu μ friction; theta2 θ2; omega2 ω2;
    alpha2 α2; gravity g; mN massN WN weightN; IN IGN; RgN cgN; deltaN δN; FPN FN; deltaFPN δFPN; RPN;
    deltaRPN δRPN; TN torqueN"""


def parsed(signature):
    return inspect.signature(eval(f"lambda {signature[1:-1]}: None"))


def broken_calls(old, new):
    """The parameters through which a call that `old` took could fail, or mean something else, with `new`."""
    faults = []
    for place, (name, was) in enumerate(old.parameters.items()):
        now = new.parameters.get(name)
        if now is None or now.kind != was.kind:
            faults.append(name)
        elif was.default is not Parameter.empty and now.default != was.default:
            faults.append(f"{name}'s default")
        elif was.kind <= Parameter.VAR_POSITIONAL and list(new.parameters).index(name) != place:
            faults.append(f"{name}'s place")
    for name, now in new.parameters.items():
        is_variadic = now.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
        if name not in old.parameters and now.default is Parameter.empty and not is_variadic:
            faults.append(f"{name} is required")
    return faults


def test_the_public_names_are_those_on_record():
    """A new public name has to stay, so it goes into released.txt on purpose."""
    names = set(ml.__all__)
    for owner, value in objects().items():
        own = {name for name in dir(value) if not name.startswith("_")} - set(dir(dict))
        names |= {f"{owner}.{name}" for name in own}
    assert names == RELEASED.keys()
    assert dir(ml) == sorted(ml.__all__)
    assert all(hasattr(ml, name) for name in ml.__all__)


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_released_call_still_works(name):
    assert broken_calls(parsed(SIGNATURES[name]), inspect.signature(find(name))) == []


@pytest.mark.parametrize(
    ("changed", "faults"),
    [
        ("(a, b=1, more=2, *, c=3, also=4)", []),
        ("(a, *, c=3)", ["b"]),
        ("(a, *, b=1, c=3)", ["b"]),
        ("(a, more=2, b=1, *, c=3)", ["b's place"]),
        ("(a, b=1, *, c=4)", ["c's default"]),
        ("(a, b, *, c=3)", ["b's default"]),
        ("(a, b=1, *, c=3, also)", ["also is required"]),
    ],
)
def test_what_counts_as_a_break(changed, faults):
    assert broken_calls(parsed("(a, b=1, *, c=3)"), parsed(changed)) == faults


def test_the_notebooks_keep_their_file_names():
    assert set(NOTEBOOKS.split()) <= {path.stem for path in (HERE.parent / "notebooks").glob("*.ipynb")}


@pytest.mark.parametrize("link", "234")
def test_the_headings_of_a_table_keep_their_meanings(link):
    for column in HEADINGS.replace("N", link).split(";"):
        headings = column.split()
        assert {column_headed(heading).name for heading in headings} == {headings[0]}
