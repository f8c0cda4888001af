"""One problem for each student, the same every time, and the key to them all."""

import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import Any

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.homework.classroom.answer_keys import Key
from mechlib.homework.classroom.draft import Draft
from mechlib.homework.classroom.progress import progress
from mechlib.io.spreadsheets import MAX_ROWS
from mechlib.problem.interface import solution_of
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result

PARTS = ("lengths", "masses", "loads", "speed", "position")
TRIES = 60


def variants(
    problem: Problem,
    ids: Iterable[str | int],
    *names: str,
    vary: Sequence[str] = PARTS,
    spread: float = 0.15,
    seed: str | int = "",
) -> Key:
    """A variant of a problem for each student, with its data and its answers.

    A variant depends only on the problem, these options and its own id. It keeps the assembly, and is not
    much nearer a toggle than the original.

    Parameters
    ----------
    problem : Problem
        The original.
    ids : list of str or int
        One for each student.
    *names : str
        The quantities to list, such as "T12". With none, they are the motion and the forces.
    vary : list of str, optional
        Any of "lengths", "masses", "loads", "speed" and "position". Left out, all of them change.
    spread : float, default 0.15
        The largest change of a value, as a fraction of it, from 0.01 to 0.5. A crank angle changes by up to
        a degree for each hundredth, so by 15° for 0.15. New values have three figures.
    seed : str or int, optional
        Another seed gives the same students new numbers.

    Returns
    -------
    Key
        It has the `results` by id, and ``save(file)``. It shows itself as a table.

    Examples
    --------
    >>> import mechlib as ml
    >>> key = ml.variants(ml.example("11-5a"), ["s101", "s102"], "T12", seed="spring")
    >>> key
    <Key: 2 of 2 solved>
    >>> print(key.results["s101"]["T12"] != key.results["s102"]["T12"])
    True
    """
    if not isinstance(problem, Problem):
        raise MechlibError(f"variants() takes a Problem, not {quote(problem)}.")
    vary = [vary] if isinstance(vary, str) else vary
    vary = vary.tolist() if isinstance(vary, np.ndarray) else vary
    if not isinstance(vary, list | tuple | set) or not vary:
        raise MechlibError(f"{quote(vary)} cannot be varied; {suggest(vary, PARTS)}")
    for part in vary:
        if part not in PARTS:
            raise MechlibError(f"{quote(part)} cannot be varied; {suggest(part, PARTS)}")
    if not isinstance(spread, Real) or not 0.01 <= float(spread) <= 0.5:
        raise MechlibError(f"spread should be a fraction from 0.01 to 0.5, not {quote(spread)}.")
    original, results, data = problem.solve(), {}, {}
    for student in progress(_students(ids), "variants"):
        with within(f"the variant for {quote(student)}"):
            results[student], data[student] = _variant(original, f"{seed}\n{student}", student, vary, spread)
    if not any(data.values()):
        raise MechlibError(
            f"this problem has no {' or '.join(vary)} to vary, so every student would get the same."
        )
    return Key(results, names, data)


def _students(ids: Any) -> list[str]:
    if isinstance(ids, str | bytes) or not isinstance(ids, Iterable):
        raise MechlibError(f"the ids should be a list, such as ['s101', 's102'], not {quote(ids)}.")
    students: dict[str, None] = {}
    for given in ids:
        name = unicodedata.normalize("NFC", str(given)).strip() if isinstance(given, str | Integral) else ""
        if not name or len(name) > 100:
            raise MechlibError(f"{quote(given)} is not a student id: use a short text or a whole number.")
        if name in students:
            raise MechlibError(f"the id {quote(name)} is in the list twice.")
        students[name] = None
        if len(students) > MAX_ROWS:
            raise MechlibError(f"there are more than {MAX_ROWS} ids, which is the limit.")
    if not students:
        raise MechlibError("the list of ids is empty.")
    return list(students)


def _variant(
    original: Result, seed: str, student: str, vary: Sequence[str], spread: float
) -> tuple[Result, dict[str, Quantity]]:
    for attempt in range(TRIES):
        # A problem that leaves little room, as near a toggle, gets smaller and smaller changes.
        draft = Draft(original.problem, f"{seed}\n{attempt}", spread * min(1.0, 0.9 ** (attempt - 15)))
        with suppress(MechlibError):
            result = draft.varied(vary, student).solve()
            if _is_like(original, result):
                return result, draft.data
    raise MechlibError(
        "no change that was tried still assembles and moves alike; vary less, such as 'loads'."
    )


def _is_like(original: Result, variant: Result) -> bool:
    """Whether a variant has the same assembly and kind of motion, and is not much nearer a toggle."""
    problem = original.problem
    if variant.problem.turns_fully != problem.turns_fully:
        return False
    has_cycle = problem.turns_fully or problem.input.travel
    if has_cycle and not _can_be_swept(variant.problem) and _can_be_swept(problem):
        return False
    links = solution_of(original).chain.moving
    old = solution_of(problem.solve(variant["input"])).motion.poses
    new = solution_of(variant).motion.poses
    turned = max(np.abs(np.angle(new[link].turn / old[link].turn)).max() for link in links)
    return bool(turned < np.radians(40) and _fastest(variant) <= 2 * _fastest(original) + 1e-12)


def _fastest(result: Result) -> float:
    """The largest angular velocity ratio of any link. It grows without limit towards a toggle."""
    return max(np.abs(ratio.angular).max() for ratio in solution_of(result).motion.ratios.values())


def _can_be_swept(problem: Problem) -> bool:
    try:
        problem.sweep(72)
    except MechlibError:
        return False
    return True
