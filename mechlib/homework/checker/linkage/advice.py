"""What to say about a wrong answer to a linkage when no known slip gives it."""

import re
from collections.abc import Iterator

import numpy as np

from mechlib.errors import with_and
from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.by_hand.worksheet import Worksheet
from mechlib.homework.checker.linkage.replay import WORKINGS, LinkageReplay
from mechlib.homework.checker.linkage.steps import step_number, step_of
from mechlib.homework.checker.replay import Attempt
from mechlib.homework.checker.slips.slip import times
from mechlib.homework.checker.tolerances import MIN_ALLOWANCE, SIGMAS
from mechlib.problem.interface import solution_of, typical_si
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND

_LAWS = (("#sumF", "force", "ΣF = m aG"), ("#sumM", "torque", "ΣM = IG α"))


def failed_equations(replay: LinkageReplay, answer: Answer, attempt: Attempt) -> Iterator[str]:
    """The equations that a wrong force fails, among those for which the student gives every force."""
    if step_of(answer.cell) != step_of("drive"):
        return
    sheet, rounded = replay.sheet(attempt), replay.sheet(attempt, WORKINGS)
    for link in solution_of(replay.result).chain.moving:
        for total, kind, law in _LAWS:
            left_over = f"{total}{link}"
            sources = sheet.sources(left_over)
            if replay.cell(answer) not in sources or "#forces" in sources:  # which would hold our forces
                continue
            scatter = SIGMAS * np.std(rounded.worked(left_over))
            allowance = scatter + MIN_ALLOWANCE * typical_si(replay.result, kind)
            if abs(sheet.worked(left_over)[0]) > allowance:
                yield f"{law} on link {link}"


def next_step(replay: LinkageReplay, answer: Answer, attempt: Attempt) -> str:
    """The values that would show where the slip is; or, if all are shown, that it is in this step."""
    sheet, cell = replay.sheet(attempt), replay.cell(answer)

    def changes_answer(name: str) -> bool:
        nudged = sheet.with_slip(times(1.1, [name]))
        return not np.allclose(nudged.worked(cell), sheet.worked(cell), rtol=1e-6, atol=0)

    sources = sheet.sources(cell)
    not_shown = sorted(sources - sheet.entered.keys(), key=lambda name: (step_number(name), name))
    worked_out = [name for name in not_shown if _is_worked_out(name, replay.result, sheet)]
    if wanted := [name for name in worked_out if changes_answer(name)]:
        return f"To narrow it down, give your {with_and(wanted[:12])} too."
    if sources & sheet.entered.keys():
        return "Nor does it follow from your earlier values, so look at this step itself."
    return ""


def _is_worked_out(name: str, result: Result, sheet: Worksheet) -> bool:
    """Whether a student works a value out and writes it down, as opposed to reading it from the problem."""
    if mass_property := re.fullmatch(r"(?:m|IG)(\d+)", name):
        return result.problem.links[int(mass_property[1])].shape is not None
    if rotation := re.fullmatch(r"(?:theta|omega|alpha)(\d+)", name):
        link = int(rotation[1])
        is_given = link in (GROUND, solution_of(result).chain.crank)
        return not is_given and abs(sheet["#rates"][link].angular[0]) > 1e-9
    return bool(re.fullmatch(r"aG\d+", name))


def odd_data(result: Result) -> Iterator[str]:
    """What may have been mistyped in the problem itself, and would make right work look wrong."""
    chain = solution_of(result).chain
    for link in chain.with_mass:
        if not chain.span(link):  # a block, whose inertia and CG hardly matter
            continue
        if result.problem.links[link].inertia is None:
            yield f"link {link} has a mass but no inertia"
        if min(map(abs, chain.bodies[link].points.values())) > 10 * chain.size:
            yield f"the CG of link {link} is far outside the linkage"
