"""One problem for each student, the same every time, and the key to them all."""

import random
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import Any

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.homework.classroom.answer_keys import Key, progress
from mechlib.io.problem_format import from_document, to_document
from mechlib.io.spreadsheets import MAX_ROWS
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.units.parsing import ureg
from mechlib.units.quantities import Given, direction, has_round_angle, magnitude, polar, quantity, vector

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
    """A variant of `problem` for each student id, with its data and its answers.

    What you `vary` changes by up to the fraction `spread`, and is rounded to three figures. A variant
    depends only on the problem, these options and its own id. `names` picks the results to list.
    """
    if not isinstance(problem, Problem):
        raise MechlibError(f"variants() takes a Problem, not {quote(problem)}.")
    vary = [vary] if isinstance(vary, str) else vary
    for part in vary if isinstance(vary, list | tuple | set) and vary else [vary]:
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
        draft = _Draft(original.problem, f"{seed}\n{attempt}", spread * min(1.0, 0.9 ** (attempt - 15)))
        with suppress(MechlibError):
            result = draft.varied(vary, student).solve()
            if _is_like(original, result):
                return result, draft.data
    raise MechlibError(
        "no change that was tried still assembles and moves alike; vary less, such as 'loads'."
    )


def _is_like(original: Result, result: Result) -> bool:
    """Whether a variant has the same assembly and kind of motion, and is not much nearer a toggle."""
    problem = original.problem
    if result.problem.turns_fully != problem.turns_fully:
        return False
    if (problem.turns_fully or problem.input.travel) and not _sweeps(result.problem) and _sweeps(problem):
        return False
    old, new = problem.solve(result["input"])._state.motion, result._state.motion
    links = original._state.chain.moving
    turned = max(np.abs(np.angle(new.poses[n].turn / old.poses[n].turn)).max() for n in links)
    fastest = [max(np.abs(m.rates[n].angular).max() for n in links) for m in (original._state.motion, new)]
    return bool(turned < np.radians(40) and fastest[1] <= 2 * fastest[0] + 1e-12)


def _sweeps(problem: Problem) -> bool:
    with suppress(MechlibError):
        return bool(problem.sweep(72))
    return False


class _Draft:
    """A problem's file form with its numbers changed. `data` lists the new ones, for the handout."""

    def __init__(self, problem: Problem, seed: str, spread: float) -> None:
        self.problem, self.seed, self.spread = problem, seed, spread
        self.document = to_document(problem)
        self.data: dict[str, Quantity] = {}

    def varied(self, parts: Sequence[str], student: str) -> Problem:
        if "position" in parts:
            self._position()
        at = self.document["input"]["position"]
        self.document["near"] = dict(self.problem.with_input(position=at).near or {})
        for number, link in self.document["link"].items():
            if "lengths" in parts:
                self._lengths(int(number), link)
            for key, name in (
                {"mass": f"m{number}", "inertia": f"IG{number}"}.items() if "masses" in parts else ()
            ):
                self._scale(link, key, name)
        if "loads" in parts:
            self._loads()
        for key in ("velocity", "acceleration") if "speed" in parts else ():
            self._scale(self.document["input"], key, f"input {key}")
        title = f"{self.problem.title or 'Linkage'}, for {student}"
        varied = from_document(self.document | {"title": title})
        assert isinstance(varied, Problem)
        return varied

    def _factor(self, name: str) -> float:
        """Python promises that random() gives the same numbers for one seed in every version."""
        return 1 + self.spread * (2 * random.Random(f"{self.seed}\n{name}").random() - 1)

    def _scale(self, table: dict, key: str, name: str, factor: float | None = None) -> None:
        if key in table and (value := quantity(table[key])).magnitude:
            table[key] = self.data[name] = _rounded(value * (factor or self._factor(name)))

    def _position(self) -> None:
        drive = self.document["input"]
        if self.problem._chain.rotary:  # by up to a degree for each hundredth of the spread
            degrees = quantity(drive["position"]).m_as("deg") + 100 * (self._factor("position") - 1)
            drive["position"] = self.data["input position"] = ureg.Quantity(float(round(degrees)), "deg")
        else:
            self._scale(drive, "position", "input position")

    def _lengths(self, number: int, link: dict) -> None:
        """One factor for all of a link. Links of equal length share it, so a parallelogram stays one."""
        factor = self._factor(f"{self.problem._chain.span(number):.6g}")
        points = link["points"]
        origin = next((name for name, at in points.items() if not np.any(quantity(at).magnitude)), "origin")
        for name in points:
            points[name] = self._vector(points[name], "length", factor, f"link {number}: {origin} to {name}")
        if "cg" in link:
            link["cg"] = self._vector(link["cg"], "length", factor, f"link {number}: {origin} to CG")
        if "outline" in link:
            link["outline"] = [[vector(at, "length") * factor for at in edge] for edge in link["outline"]]
        listed = dict(self.data)
        for count, solid in enumerate(link.get("shape", ()), 1):
            name = f"link {number}: {solid['kind']} {count}"
            self._scale(solid, "length", f"{name}, length", factor)
            for key in solid.keys() & {"start", "at"}:
                solid[key] = self._vector(solid[key], "length", factor, f"{name}, {key}")
            for k, corner in enumerate(solid.get("corners", ())):
                solid["corners"][k] = self._vector(corner, "length", factor, f"{name}, corner {k + 1}")
        # A bar as long as its link, or a corner at one of its points, needs no column of its own.
        own = [value for name, value in listed.items() if name.startswith(f"link {number}:")]
        self.data = listed | {name: value for name, value in self.data.items() if value not in own}

    def _loads(self) -> None:
        for kind in ("force", "torque"):
            for count, load in enumerate(self.document.get(kind, ()), 1):
                name = f"{kind} {count} on link {load['link']}"
                factor = round(self._factor(name), 2)
                if "table" in load:
                    load["table"] = [[at, quantity(value) * factor] for at, value in load["table"]]
                    self.data[f"{name}, factor on its table"] = quantity(factor)
                elif kind == "force":
                    load["value"] = self._vector(load["value"], "force", self._factor(name), name)
                else:
                    self._scale(load, "value", name)

    def _vector(self, given: Given, kind: str, factor: float, name: str) -> Quantity:
        """Scaled and rounded as a size and an angle, or as x and y if it was clearly given that way."""
        old = vector(given, kind)
        if not np.any(old.magnitude):
            return old
        degrees = direction(old).magnitude
        if not has_round_angle(old):
            self.data[f"{name}, x"], self.data[f"{name}, y"] = parts = [_rounded(x * factor) for x in old]
            return quantity(parts)
        self.data[name] = _rounded(magnitude(old) * factor)
        if degrees:
            self.data[f"{name}, angle"] = ureg.Quantity(round(degrees, 2), "deg")
        return polar(self.data[name], f"{round(degrees, 2)} deg")


def _rounded(value: Quantity) -> Quantity:
    return ureg.Quantity(float(f"{value.magnitude:.3g}"), value.units)
