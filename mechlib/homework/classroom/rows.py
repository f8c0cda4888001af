"""One row of a table as a fourbar or a slider-crank."""

import re
from typing import Any

from pint import Quantity

from mechlib.errors import MechlibError, quote
from mechlib.homework.classroom.columns import read_cell
from mechlib.homework.classroom.headings import Table
from mechlib.model.parts import Force, Torque
from mechlib.problem.builders import fourbar, slider_crank
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.units.quantities import polar

_NEEDED = "this row needs a value here."


class ProblemRow:
    """Each value is taken out as it is used, so that one left over can be refused.

    A refusal names the column, if one is to blame.
    """

    def __init__(self, table: Table, number: int, cells: list[Any]) -> None:
        self._table, self._cells = table, cells
        self._headings = {column.name: column.heading for column in table.columns.values()}
        self._values: dict[str, Any] = {}
        self.id = self._own_id() or f"row {number}"

    def solve(self) -> Result:
        problem = self._problem()
        try:
            return problem.solve()
        except MechlibError as error:
            if re.search("input cannot reach|toggle|change point", str(error)):
                raise self._refusal("theta2", str(error)) from None
            raise

    def _own_id(self) -> str:
        for place, cell in enumerate(self._cells):
            column = self._table.columns.get(place)
            if column and column.name == "id" and isinstance(cell, str | int | float):
                return " ".join(str(cell).split())
        return ""

    def _refusal(self, name: str, reason: str) -> MechlibError:
        return MechlibError(f"column {quote(self._headings.get(name, name))}: {reason}")

    def _problem(self) -> Problem:
        self._read()
        problem = self._linkage()
        for link in (2, 3, 4):
            problem = self._with_loads(self._with_mass(problem, link), link)
        if gravity := self._take("gravity"):
            problem = problem.replace(gravity=polar(abs(gravity), "-90 deg"))
        for name, value in self._values.items():
            if value and name not in ("id", "note"):
                reason = "this row's linkage has no use for it; check the row's type and blanks."
                raise self._refusal(name, reason)
        return problem

    def _read(self) -> None:
        for place, cell in enumerate(self._cells):
            if column := self._table.columns.get(place):
                try:
                    self._values[column.name] = read_cell(cell, column, self._table.commas)
                except MechlibError as error:
                    raise self._refusal(column.name, str(error)) from None
            elif cell != "":
                raise MechlibError(
                    f"cell {place + 1}, {quote(cell)}, has no heading; did a comma split a number?"
                )

    def _take(self, name: str, otherwise: Any = None, *, needed: bool = False) -> Any:
        value = self._values.pop(name, None)
        if value is None:
            if needed:
                raise self._refusal(name, _NEEDED)
            return otherwise
        if name in ("a", "b", "c", "d") and value <= 0:
            raise self._refusal(name, "a link's length must be more than zero.")
        if re.fullmatch(r"mu|[mI]\d", name) and value < 0:
            raise self._refusal(name, "it cannot be negative.")
        return value

    def _choice(self, name: str, *options: str) -> str | None:
        word = self._take(name)
        if word is None:
            return None
        for option in options:
            if _bare(option) == _bare(word):
                return option
        raise self._refusal(name, f"{quote(word)} should be {' or '.join(options)}.")

    def _linkage(self) -> Problem:
        kind = self._choice("type", "fourbar", "slider-crank") or self._likely_type()
        lengths = [self._take(name, needed=True) for name in ("abcd" if kind == "fourbar" else "ab")]
        options = {
            "position": self._take("theta2", needed=True),
            "velocity": self._take("omega2", needed=True),
            "acceleration": self._take("alpha2", 0),
            "crossed": self._choice("circuit", "open", "crossed") == "crossed",
            "title": f"{kind.capitalize()} {self.id}",
        }
        if kind == "fourbar":
            return fourbar(*lengths, **options)
        crank, rod = lengths
        return slider_crank(crank, rod, self._take("offset", 0), friction=self._take("mu", 0.0), **options)

    def _likely_type(self) -> str:
        has_rocker_or_ground = self._values.get("c") or self._values.get("d")
        is_in_table_of_fourbars = "d" in self._headings and self._values.get("offset") is None
        return "fourbar" if has_rocker_or_ground or is_in_table_of_fourbars else "slider-crank"

    def _place(self, problem: Problem, link: int, radius: str, angle: str) -> Quantity:
        """A point on a link, from its first pin. On a slider it is at the pin unless it is given."""
        is_block = len(problem.links[link].points) == 1
        return polar(self._take(radius, "0 m", needed=not is_block), self._take(angle, 0))

    def _with_mass(self, problem: Problem, n: int) -> Problem:
        has_cg = self._values.get(f"Rg{n}") is not None
        mass, inertia = self._take(f"m{n}"), self._take(f"I{n}")
        if has_cg and mass is None:
            raise self._refusal(f"m{n}", _NEEDED)
        if mass or has_cg:
            cg = self._place(problem, n, f"Rg{n}", f"delta{n}")
            return problem.with_link(n, mass=mass, inertia=inertia, cg=cg)
        return problem.with_link(n, inertia=inertia) if inertia else problem

    def _with_loads(self, problem: Problem, n: int) -> Problem:
        if torque := self._take(f"T{n}"):
            problem = problem.with_loads(Torque(n, torque))
        force = self._take(f"FP{n}")
        if force:
            place = self._place(problem, n, f"RP{n}", f"deltaRP{n}")
            value = polar(force, self._take(f"deltaFP{n}", needed=True))
            return problem.with_link(n, points={f"P{n}": place}).with_loads(Force(n, f"P{n}", value))
        if force is not None:  # textbooks list a force of 0 with a place and a direction
            for name in (f"RP{n}", f"deltaRP{n}", f"deltaFP{n}"):
                self._take(name)
        return problem


def _bare(word: str) -> str:
    """One spelling of a word: '4-bar' as 'fourbar', and 'Crank slider' as 'slidercrank'."""
    return re.sub(r"[\W_]", "", word.casefold()).replace("4", "four").replace("crankslider", "slidercrank")
