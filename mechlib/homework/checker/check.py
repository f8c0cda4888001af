"""Check a student's values against a solution, without giving the solution away."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from pint import Quantity

from mechlib.analysis.rotors import Balance, Rotor, vectors_of
from mechlib.errors import MechlibError, quote, suggest, with_and, within
from mechlib.homework.checker.answers import Answer, read_answer
from mechlib.homework.checker.coincidence import likeliest, one_number_suspects
from mechlib.homework.checker.linkage.advice import odd_data
from mechlib.homework.checker.linkage.examiner import LinkageExaminer
from mechlib.homework.checker.linkage.replay import LinkageReplay
from mechlib.homework.checker.report import NO_CAUSE, Mark, Report
from mechlib.homework.checker.rotor_examiner import RotorExaminer
from mechlib.homework.checker.tolerances import with_flat_allowance
from mechlib.problem.interface import is_sweep, kind_of, si_value, solved_at
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.units.formatting import unit_text
from mechlib.units.parsing import has_angle
from mechlib.units.quantities import Given, quantity
from mechlib.units.si import KINDS, from_si, to_complex, to_si

_GREEK = str.maketrans({"θ": "theta", "ω": "omega", "α": "alpha"})


def check(
    problem: Problem | Result | Rotor | Mapping[str, Given], /, *, at: Given = None, **values: Given
) -> Report:
    """Say which of your values are right, which is the earliest wrong one, and its likely cause.

    It never shows a right value. The more of your steps you give, the better it finds the slip;
    docs/homework.md has the details.

    Parameters
    ----------
    problem : Problem, Result, Rotor, or dict of str to value
        What your values are checked against. A dictionary holds the right values itself.
    at : angle or length, optional
        The input position at which a Problem is solved. Left out, it is the problem's own.
    **values : value of the kind that each name has
        Your answers under the names of a result, such as ``T12="98.7 lbf*in"`` or
        ``F32=["28.4 lbf", "-5.77 lbf"]``. None means not answered yet.

    Returns
    -------
    Report
        It shows itself as a table. It has `correct`, the names that are `wrong`, and their `causes`.

    Examples
    --------
    >>> import mechlib as ml
    >>> report = ml.check(ml.example("11-3a"), alpha3="18.0 rad/s^2", T12="-98.7 lbf*in")
    >>> report.wrong
    ('T12',)
    >>> print(report.causes["T12"])
    this is T21; T12 is what link 1 exerts on link 2, and has the opposite sign
    """
    right = solved_at(problem, at)
    if isinstance(right, Rotor):
        right = right.solve()
    if not isinstance(right, Mapping):
        raise MechlibError(f"check() takes a problem, a result or a dictionary first, not {quote(problem)}.")
    if isinstance(right, Result) and is_sweep(right):
        raise MechlibError("check() works at one input position: give at= a single value.")
    if not values:
        raise MechlibError("give the values to check by name, such as check(problem, T12='98.7 lbf*in').")

    named = [(_known_name(name, right), value) for name, value in values.items()]
    blanks = [Mark(name, "", "blank") for name, value in named if value is None]
    answered = [(name, value) for name, value in named if value is not None]
    if not answered or not isinstance(right, Result | Balance):
        return Report((*(_mark_alone(name, value, right[name]) for name, value in answered), *blanks))

    answers = [answer_to(right, name, value) for name, value in answered]
    if isinstance(right, Balance):
        marks, footnote = RotorExaminer(right, answers).mark(), ""
    else:
        marks = LinkageExaminer(LinkageReplay(right), answers).mark()
        footnote = _footnote(right, marks)
    by_name = {answer.name: answer for answer in answers}
    return Report((*(_qualified(mark, by_name[mark.name]) for mark in marks), *blanks), footnote)


def _qualified(mark: Mark, answer: Answer) -> Mark:
    """One number for a vector is read as its size, though it may have been meant to have a sign."""
    if mark.verdict != "right" or answer.form != "size" or not answer.numbers[0]:
        return mark
    note = "Only its size is checked: give [x, y] to check its direction too."
    return mark._replace(note=f"{mark.note} {note}".strip())


def _footnote(result: Result, marks: Sequence[Mark]) -> str:
    """If some answer has no known cause, the fault may lie in the problem as it was typed."""
    if any(mark.note.startswith(NO_CAUSE) for mark in marks) and (odd := list(odd_data(result))):
        return f"Check the problem as you typed it, too: {with_and(odd)}."
    return ""


def _known_name(name: str, right: Mapping[str, Given]) -> str:
    for spelling in (name, name.translate(_GREEK)):
        if spelling in right:
            return spelling
    raise MechlibError(
        f"there is no {quote(name)} to check; {suggest(name.translate(_GREEK), map(str, right))}"
    )


def answer_to(right: Result | Balance, name: str, given: Given) -> Answer:
    """What the student gave for a name of a solution, or for the x or y part of one."""
    is_part = name not in list(right)
    cell = name[:-1] if is_part else name
    if isinstance(right, Result):
        kind, value = kind_of(right, cell), si_value(right, cell)[0]
    else:
        kind, value = vectors_of(right)[cell]
    with within(name):
        answer = read_answer(name, given, kind, value.real if is_part else value)
    return replace(answer, cell=cell, form=name[-1]) if is_part else answer


def _mark_alone(name: str, given: Given, right: Given) -> Mark:
    """The verdict on a value of which nothing is known but what it should be."""
    if isinstance(right, bool | np.bool_) or (isinstance(right, str) and right[:1].isalpha()):
        return Mark(name, str(given), "right" if _words(given) == _words(right) else "wrong")
    with within(name):
        wanted = quantity(right)
        if np.shape(wanted.magnitude) not in ((), (2,)):
            raise MechlibError("the right value should be one number or one vector, not a whole cycle.")
        kind = _kind(wanted)
        if kind is None and not quantity(given).is_compatible_with(wanted):
            if not wanted.dimensionality:
                raise MechlibError(f"{quote(given)} should be a plain number.")
            raise MechlibError(f"{quote(given)} should be in a unit such as {unit_text(wanted.units)}.")
        value = to_complex(wanted) if np.ndim(wanted.magnitude) else to_si(wanted)
        answer = read_answer(name, given, kind, value)
    expected = with_flat_allowance(answer, value)
    if expected.fits(answer):
        return _qualified(Mark(name, answer.shown, "right"), answer)
    cause = likeliest(list(one_number_suspects(answer, expected)))
    return Mark(name, answer.shown, "wrong", cause=cause, note="" if cause else NO_CAUSE)


def _words(value: object) -> list[str]:
    return str(value).casefold().replace("-", " ").split()


def _kind(value: Quantity) -> str | None:
    """The kind that its unit suggests. Only a joule tells an energy from a torque."""
    kinds = ["energy"] if "joule" in str(value.units) else KINDS
    for kind in kinds:
        if kind == "angle" and not has_angle(value.units):  # pint takes any plain number for an angle
            continue
        if from_si(1.0, kind, "SI").is_compatible_with(value):
            return kind
    return None
