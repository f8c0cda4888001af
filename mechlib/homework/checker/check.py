"""Check a student's values against a solution, without giving the solution away."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from pint import Quantity

from mechlib.analysis.rotors import Balance, Rotor
from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.homework.checker.answers import Answer, read_answer
from mechlib.homework.checker.linkage_examiner import Examiner
from mechlib.homework.checker.replay import Theories
from mechlib.homework.checker.report import NO_CAUSE, Mark, Report, listed
from mechlib.homework.checker.rotor_examiner import mark_rotor
from mechlib.homework.checker.tolerances import likeliest, misprinted, unmodelled
from mechlib.problem.problem import Problem, solved_at
from mechlib.problem.result import Result
from mechlib.units.formatting import unit_text
from mechlib.units.quantities import KINDS, Given, from_si, quantity, to_complex, to_si

_GREEK = str.maketrans({"θ": "theta", "ω": "omega", "α": "alpha"})


def check(
    problem: Problem | Result | Rotor | Mapping[str, Given], /, *, at: Given = None, **values: Given
) -> Report:
    """Say which of your `values` are right, which is the earliest wrong one, and its likely cause.

    The names are those of a result, such as T12="98.7 lbf*in" or F32=["28.4 lbf", "-5.77 lbf"], and None
    means not answered yet. A problem is solved `at` its own input position unless you give another.
    In its place may stand a result, a rotor, or a dictionary of right values.
    """
    right = solved_at(problem, at)
    right = right.solve() if isinstance(right, Rotor) else right
    if not isinstance(right, Mapping):
        raise MechlibError(f"check() takes a problem, a result or a dictionary first, not {quote(problem)}.")
    if isinstance(right, Result) and right._shape:
        raise MechlibError("check() works at one input position: give at= a single value.")
    if not values:
        raise MechlibError("give the values to check by name, such as check(problem, T12='98.7 lbf*in').")
    names = {name: _known(name, right) for name in values}
    blanks = [Mark(names[name], "", "blank") for name, given in values.items() if given is None]
    answered = [(names[name], given) for name, given in values.items() if given is not None]
    if not (answered and isinstance(right, Result | Balance)):
        return Report((*(_mark_alone(name, given, right[name]) for name, given in answered), *blanks))
    answers = [_answer(right, name, given) for name, given in answered]
    footnote = ""
    if isinstance(right, Balance):
        marks = mark_rotor(right, answers)
    else:
        marks = Examiner(Theories(right), answers).mark()
        if any(mark.note.startswith(NO_CAUSE) for mark in marks) and (odd := list(_odd_data(right))):
            footnote = f"Check the problem as you typed it, too: {listed(odd)}."
    named = {answer.name: answer for answer in answers}
    return Report((*(_qualified(mark, named[mark.name]) for mark in marks), *blanks), footnote)


def _qualified(mark: Mark, answer: Answer) -> Mark:
    """One number for a vector is read as its size, though it may have been meant to have a sign."""
    if mark.verdict != "right" or answer.form != "size" or not answer.numbers[0]:
        return mark
    note = "Only its size is checked: give [x, y] to check its direction too."
    return mark._replace(note=f"{mark.note} {note}".strip())


def _odd_data(result: Result) -> Iterator[str]:
    """What may have been mistyped in the problem itself, and would make right work look wrong."""
    chain = result._state.chain
    for n in chain.moving:
        link, body = result.problem.links[n], chain.bodies[n]
        if body.mass and link.inertia is None and chain.span(n):
            yield f"link {n} has a mass but no inertia"
        if body.mass and chain.span(n) and min(map(abs, body.points.values())) > 10 * chain.size:
            yield f"the CG of link {n} is far outside the linkage"


def _known(name: str, right: Mapping[str, Given]) -> str:
    for spelling in (name, name.translate(_GREEK)):
        if spelling in right:
            return spelling
    raise MechlibError(
        f"there is no {quote(name)} to check; {suggest(name.translate(_GREEK), map(str, right))}"
    )


def _answer(right: Result | Balance, name: str, given: Given) -> Answer:
    is_part = name not in list(right)
    cell = name[:-1] if is_part else name
    kind, value = right._si(cell) if isinstance(right, Result) else right._values[cell]
    value = np.ravel(value)[0]
    with within(name):
        answer = read_answer(name, given, kind, value.real if is_part else value)
    return replace(answer, cell=cell, form=name[-1]) if is_part else answer


def _mark_alone(name: str, given: Given, right: Given) -> Mark:
    """The verdict on a value of which nothing is known but what it should be."""
    if isinstance(right, bool | np.bool_) or (isinstance(right, str) and right[:1].isalpha()):
        same = (
            str(given).casefold().replace("-", " ").split() == str(right).casefold().replace("-", " ").split()
        )
        return Mark(name, str(given), "right" if same else "wrong")
    with within(name):
        wanted = quantity(right)
        if np.shape(wanted.magnitude) not in ((), (2,)):
            raise MechlibError("the right value should be one number or one vector, not a whole cycle.")
        kind, value = _kind(wanted), (to_complex if np.ndim(wanted.magnitude) else to_si)(wanted)
        if kind is None and not quantity(given).is_compatible_with(wanted):
            form = (
                f"in a unit such as {unit_text(wanted.units)}" if wanted.dimensionality else "a plain number"
            )
            raise MechlibError(f"{quote(given)} should be {form}.")
        answer = read_answer(name, given, kind, value)
    expected = unmodelled(answer, value)
    if expected.fits(answer):
        return _qualified(Mark(name, answer.shown, "right"), answer)
    cause = likeliest(list(misprinted(answer, expected, modelled=False)))
    return Mark(name, answer.shown, "wrong", cause=cause, note="" if cause else NO_CAUSE)


def _kind(value: Quantity) -> str | None:
    """The kind that its unit suggests. Only a joule tells an energy from a torque."""
    turns = "radian" in str(value.to_root_units().units)
    kinds = ["energy"] if "joule" in str(value.units) else KINDS
    fitting = (kind for kind in kinds if from_si(1.0, kind, "SI").is_compatible_with(value))
    return next((kind for kind in fitting if turns or kind != "angle"), None)
