"""Mark the answers to a linkage problem: follow the student's own values forward, and try each slip."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from mechlib.homework.checker.answers import Answer
from mechlib.homework.checker.replay import MOTION, WORKINGS, Theories, Theory, rank, step
from mechlib.homework.checker.report import NO_CAUSE, Mark, listed
from mechlib.homework.checker.slips.in_method import Slip
from mechlib.homework.checker.tolerances import (
    ALWAYS,
    SIGMAS,
    Expected,
    Suspect,
    among,
    chances,
    joint_chance,
    likeliest,
    misprinted,
)
from mechlib.solver.chain import GROUND
from mechlib.units.quantities import Array

SURE = 0.1  # an answer that rounding could explain is still wrong if a slip fits with this little doubt
DIRECT = 8  # few slips bear on the very value that they change, so a looser fit to it will do
UNCROWDED = ("position analysis", "mass properties")


class Trial(NamedTuple):
    suspect: Suspect
    slip: int
    explains: tuple[Answer, ...]


class Examiner:
    """Marks one set of answers, from the earliest step to the last."""

    def __init__(self, work: Theories, answers: Sequence[Answer]) -> None:
        self.work = work
        self.turned = {answer.name for answer in answers if self._from_other_end(answer)}
        self.answers = tuple(
            self.work.in_order([a.turned() if a.name in self.turned else a for a in answers])
        )
        self.right = {answer: self.work.right(answer) for answer in self.answers}
        self.marks: dict[Answer, Mark] = {}
        self.found: tuple[int, ...] = ()  # the slips named so far

    def mark(self) -> list[Mark]:
        puzzles = []
        for answer in self.answers:
            if answer not in self.marks:
                self.marks[answer] = self._verdict(answer)
                puzzles += [(answer, self.found)] * self.marks[answer].note.startswith(NO_CAUSE)
        for answer, known in puzzles:  # a slip that showed up later may explain it after all
            if known != self.found and (cause := self._cause(answer, 1.0)):
                self.marks[answer] = self.marks[answer]._replace(cause=cause, note="")
        return [self.marks[answer] for answer in self.answers]

    def _verdict(self, answer: Answer) -> Mark:
        mark, right = partial(Mark, answer.name, answer.shown, step=step(answer.cell)), self.right[answer]
        if answer.name in self.turned:
            return mark("right", note="It is measured from the other end of the link, as some books do.")
        if right.is_near(answer):
            return mark("right")
        fits = right.fits(answer)
        for theory in self._theories(answer):
            own = self.work.expected(answer, theory)
            if not (own.fits(answer) or own.is_near(answer)):
                continue
            if not (origin := self._origin(answer, theory)):  # it follows from right values, as rounded
                fits = fits or bool(self.work.sources(answer, theory))
            elif not fits or 3 * answer.miss(own.value).sum() < answer.miss(right.value).sum():
                is_rough = all(earlier.verdict in ("right", "rough") for earlier in self.marks.values())
                return mark("rough" if is_rough else "carried", note=f"It follows from {origin}.")
        if cause := self._cause(answer, SURE if fits else 1.0):
            return mark("wrong", cause=cause)
        if fits:
            return mark("right", note="It is within the rounding of three-figure work.")
        if right.within_scatter(answer):
            return mark("rough", note="Rounding to three figures can move it that far: work it with five.")
        failed = list(self._unbalanced(answer))
        balance = f"Your forces do not satisfy {listed(failed)}." if failed else ""
        return mark("wrong", note=" ".join(filter(None, [NO_CAUSE, balance, self._next_step(answer)])))

    def _origin(self, answer: Answer, theory: Theory) -> str:
        """The earlier faults that bear on an answer, if any do."""
        faulty = [
            a
            for a in self.work.sources(answer, theory)
            if a in self.marks and self.marks[a].verdict != "right"
        ]
        plain = theory._replace(slips=())

        def matter(*dropped: Answer) -> bool:
            kept = tuple(a for a in theory.uses if a not in dropped)
            return self.work.differ(answer, plain, plain._replace(uses=kept))

        # A value that is left out would only be worked out again from a faulty one before it.
        remoter = [a for a, mark in self.marks.items() if mark.verdict != "right" and a not in faulty]
        names = [a.name for a in faulty if matter(a)] or [a.name for a in faulty if matter(*faulty, *remoter)]
        if names:
            return f"your {listed(names)}"
        return "the slip above" * self.work.differ(answer, theory, plain)

    def _theories(self, answer: Answer) -> list[Theory]:
        """The student may have carried a wrong value into everything, into the forces only, or nowhere."""
        sound = tuple(a for a in self.answers if self.right[a].fits(a) or self.right[a].is_near(a))
        faulty = [a.cell for a in self.marks if a not in sound]
        found = [Theory(self.found, self.answers if len(self.answers) > 1 else ())]
        if any(map(MOTION.fullmatch, faulty)):
            found.append(Theory(self.found, self.answers, tabulated=True))
        is_drive = self.work.cell(answer) in ("drive", "power", "Ts")
        if faulty and is_drive and self.work.result._state.motion.speed:
            found += [theory._replace(by_energy=True) for theory in found]
        return found + [Theory(self.found, sound)] * bool(faulty)

    def _cause(self, answer: Answer, most_doubt: float) -> str:
        """The likely cause of a wrong answer. The others that the same slip explains are marked too."""
        theories = self._theories(answer)
        trials = [trial for theory in theories for trial in self._trials(answer, theory)]
        most = max((len(trial.explains) for trial in trials if trial.suspect.doubt <= most_doubt), default=1)
        trials = [trial for trial in trials if len(trial.explains) == most]
        suspects = [trial.suspect._replace(doubt=trial.suspect.doubt / most_doubt) for trial in trials]
        if most == 1:
            for expected in (self.right[answer], *(self.work.expected(answer, t) for t in theories)):
                suspects += misprinted(answer, expected, modelled=True)
        if most == 1 and len(answer.numbers) == 1 and step(answer.cell) not in UNCROWDED:
            rivals = [
                (answer.parts(value)[0], slip.odds) for _, slip, value in self._replays(answer, theories[0])
            ]
            right = answer.parts(self.work.value(answer, theories[0]))[0]
            suspects = [among(rivals, suspect, answer, right) for suspect in suspects]
        cause = likeliest(suspects)
        if named := [trial for trial in trials if cause and cause.startswith(trial.suspect.cause)]:
            _, slip, explained = min(named, key=lambda trial: trial.suspect)
            self.found += (slip,)
            self.marks |= {a: Mark(a.name, a.shown, "wrong", step(a.cell), cause) for a in explained}
        return cause

    def _replays(self, answer: Answer, theory: Theory) -> Iterator[tuple[Theory, Slip, Array]]:
        """Each further slip that would change an answer, and the value that it would give."""
        for index, slip in enumerate(self.work.slips):
            trial = theory._replace(slips=(*theory.slips, index))
            is_new = index not in theory.slips and not (slip.cells and theory.slips)
            if is_new and self.work.differ(answer, theory, trial):
                yield trial, slip, self.work.value(answer, trial)

    def _trials(self, answer: Answer, theory: Theory) -> Iterator[Trial]:
        """The slips that give this answer and are not at odds with the others."""
        work, alike = self.work, defaultdict(list)
        for trial, slip, value in self._replays(answer, theory):
            widest = Expected(value, np.array(np.inf), self.right[answer].typical)
            if widest.fits(answer) and answer in (explained := self._explained(answer, theory, trial)):
                numbers = {a: a.parts(work.value(a, trial)) for a in explained}
                chance = joint_chance(chances(a, numbers[a], work.value(a, theory)) for a in explained)
                is_direct = answer.cell in slip.changes and rank(answer.cell) < rank("drive")
                doubt = chance / slip.odds / (DIRECT if is_direct else 1)
                key = explained, tuple(f"{x:.6g}" for x in np.concatenate(list(numbers.values())))
                alike[key].append(
                    Trial(
                        Suspect(doubt, slip.cause, slip.odds, numbers[answer][0]), trial.slips[-1], explained
                    )
                )
        for (
            group
        ) in alike.values():  # of slips that give the very same numbers, name the one that claims least
            cause = min(group, key=lambda t: (len(work.slips[t.slip].changes), -t.suspect.odds)).suspect.cause
            first = next(trial for trial in group if trial.suspect.cause == cause)
            yield first._replace(suspect=min(trial.suspect for trial in group)._replace(cause=cause))

    def _explained(self, answer: Answer, theory: Theory, trial: Theory) -> tuple[Answer, ...]:
        """The unmarked answers that a trial's last slip explains; none if the others speak against it."""
        explained, misfits = [], 0
        for other in sorted(self.answers, key=lambda a: a is not answer):
            if rank(other.cell) > rank(answer.cell) or not self.work.differ(other, theory, trial):
                continue
            before, after = self.work.expected(other, theory), self.work.expected(other, trial)
            if after.fits(other):
                needs_it = other is answer or not (before.fits(other) or self.right[other].fits(other))
                explained += [other] * (needs_it and other not in self.marks)
            elif other is answer or before.fits(other):
                return ()
            elif rank(other.cell) == rank(answer.cell):
                misfits += not after._replace(value=-after.value).fits(other)
        return tuple(explained) if len(explained) > misfits else ()

    def _from_other_end(self, answer: Answer) -> bool:
        """Whether this is the angle of a link that is not joined to the ground, half a turn from ours."""
        if not answer.cell.startswith("theta"):
            return False
        pair, joints = {GROUND, int(answer.cell[5:])}, self.work.result._state.chain.joints
        return all({j.i, j.j} != pair for j in joints) and self.work.right(answer).fits(answer.turned())

    def _unbalanced(self, answer: Answer) -> Iterator[str]:
        """The equations that a wrong force fails, among those for which the student gives every force."""
        theory = Theory(self.found, self.answers)
        sheet, rounded = self.work.sheet(theory), self.work.sheet(theory, WORKINGS)
        for link in self.work.result._state.chain.moving if rank(answer.cell) == rank("drive") else ():
            for total, kind, law in (("#sumF", "force", "ΣF = m aG"), ("#sumM", "torque", "ΣM = IG α")):
                used = sheet.sources(f"{total}{link}", stop=sheet.entered.__contains__)
                reach = SIGMAS * np.std(rounded.worked(f"{total}{link}")) + ALWAYS * self.work.typical(kind)
                is_own = self.work.cell(answer) in used and "#forces" not in used
                if is_own and abs(sheet.worked(f"{total}{link}")[0]) > reach:
                    yield f"{law} on link {link}"

    def _next_step(self, answer: Answer) -> str:
        """The values that would show where the slip is; or, if all are shown, that it is in this step."""
        sheet, own = self.work.sheet(Theory(self.found, self.answers)), self.work.cell(answer)
        crank, links = self.work.result._state.chain.crank, self.work.result.problem.links

        def is_worked_out(name: str) -> bool:
            if re.fullmatch(r"(m|IG)\d+", name):
                return links[int(name.lstrip("mIG"))].shape is not None
            if turning := re.fullmatch(r"(theta|omega|alpha)(\d+)", name):
                return (
                    int(turning[2]) not in (GROUND, crank)
                    and abs(sheet["#rates"][int(turning[2])][1][0]) > 1e-9
                )
            return bool(re.fullmatch(r"aG\d+", name))

        def matters(name: str) -> bool:
            nudged = sheet.with_slip({name: lambda s, value: 1.1 * value})
            return not np.allclose(nudged.worked(own), sheet.worked(own), rtol=1e-6, atol=0)

        sources = sheet.sources(own, stop=sheet.entered.__contains__)
        wanted = [n for n in sources if n not in sheet.entered and is_worked_out(n) and matters(n)]
        if wanted:
            return (
                f"To narrow it down, give your {listed(sorted(wanted, key=lambda n: (rank(n), n))[:12])} too."
            )
        if any(name in sheet.entered for name in sources):
            return "Nor does it follow from your earlier values, so look at this step itself."
        return ""
