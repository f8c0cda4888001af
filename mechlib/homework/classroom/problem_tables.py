"""A table with one fourbar or slider-crank in each row, solved row by row."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mechlib.errors import MechlibError, quote, within
from mechlib.homework.classroom.answer_keys import Key, progress
from mechlib.homework.classroom.columns import Table, find_table, read_cell
from mechlib.io.files import File, as_path
from mechlib.io.spreadsheets import MAX_ROWS, read_grids
from mechlib.model.parts import Force, Torque
from mechlib.problem.builders import fourbar, slider_crank
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.units.quantities import polar


def solve_table(file: File, *names: str, sheet: str | None = None, encoding: str | None = None) -> Key:
    """The answers to every row of a CSV or XLSX table. A bad row is reported, and the rest are solved.

    `names` picks the results to list, such as "T12"; left out, they are the motion and the forces.
    """
    path = as_path(file)
    with within(str(file)):
        table = find_table(read_grids(path, encoding), sheet)
        if len(table.rows) > MAX_ROWS:
            raise MechlibError(f"it has more than {MAX_ROWS} rows, which is the limit.")
    outcomes: dict[str, Result | str] = {}
    for number, cells in progress(table.rows, "rows"):
        row = _Row(table, number, cells)
        name = row.id if row.id not in outcomes else f"{row.id} (row {number})"
        try:
            if name != row.id:
                raise MechlibError(f"row {number}: an earlier row has the id {quote(row.id)} too.")
            problem = row.problem()
            with (
                within(f"row {number}"),
                row.blaming("theta2", only="input cannot reach|toggle|change point"),
            ):
                outcomes[name] = problem.solve()
        except MechlibError as error:
            outcomes[name] = f"{path.name}, " + re.sub(r"^(row \d+): column", r"\1, column", str(error))
    return Key(outcomes, names, _source=path.resolve())


class _Row:
    """One row. Every refusal names the row, and the column if one is to blame."""

    def __init__(self, table: Table, number: int, cells: list[Any]) -> None:
        self.table, self.number, self.cells = table, number, cells
        self.headings = {column.name: column.heading for column in table.columns.values()}
        self.values: dict[str, Any] = {}
        ids = [cells[k] for k, column in table.columns.items() if column.name == "id" and k < len(cells)]
        name = " ".join(str(ids[0]).split()) if ids and isinstance(ids[0], str | int | float) else ""
        self.id = name or f"row {number}"

    @contextmanager
    def blaming(self, name: str, only: str = "") -> Iterator[None]:
        try:
            yield
        except MechlibError as error:
            if not re.search(only, str(error)):
                raise
            raise MechlibError(f"column {quote(self.headings.get(name, name))}: {error}") from None

    def problem(self) -> Problem:
        with within(f"row {self.number}"):
            self._read()
            problem = self._linkage()
            for n in (2, 3, 4):
                problem = self._loaded(self._with_mass(problem, n), n)
            if gravity := self._take("gravity"):
                problem = problem.replace(gravity=polar(abs(gravity), "-90 deg"))
            for name in (name for name, value in self.values.items() if value and name not in ("id", "note")):
                with self.blaming(name):
                    raise MechlibError(
                        "this row's linkage has no use for it; check the row's type and blanks."
                    )
            return problem

    def _read(self) -> None:
        for place, cell in enumerate(self.cells):
            if column := self.table.columns.get(place):
                with self.blaming(column.name):
                    self.values[column.name] = read_cell(cell, column, self.table.commas)
            elif cell != "":
                raise MechlibError(
                    f"cell {place + 1}, {quote(cell)}, has no heading; did a comma split a number?"
                )

    def _take(self, name: str, otherwise: Any = None, *, needed: bool = False) -> Any:
        value = self.values.pop(name, None)
        with self.blaming(name):
            if value is None and needed:
                raise MechlibError("this row needs a value here.")
            if value is not None and name in ("a", "b", "c", "d") and value.magnitude <= 0:
                raise MechlibError("a link's length must be more than zero.")
            if value is not None and re.fullmatch(r"mu|[mI]\d", name) and getattr(value, "m", value) < 0:
                raise MechlibError("it cannot be negative.")
        return otherwise if value is None else value

    def _choice(self, name: str, *options: str) -> str | None:
        word = self._take(name)
        found = [option for option in options if _bare(option) == _bare(word or "")]
        if word and not found:
            with self.blaming(name):
                raise MechlibError(f"{quote(word)} should be {' or '.join(options)}.")
        return found[0] if found else None

    def _linkage(self) -> Problem:
        kind = self._choice("type", "fourbar", "slider-crank")
        if kind is None:
            has_fourbars = "d" in self.headings and self.values.get("offset") is None
            kind = (
                "fourbar" if has_fourbars or self.values.get("c") or self.values.get("d") else "slider-crank"
            )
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
        return slider_crank(
            *lengths, offset=self._take("offset", 0), friction=self._take("mu", 0.0), **options
        )  # type: ignore[misc]

    def _place(self, problem: Problem, n: int, radius: str, angle: str) -> Any:
        """A point on link n, from its first pin. On a slider it is at the pin unless it is given."""
        is_block = len(problem.links[n].points) == 1
        return polar(self._take(radius, "0 m", needed=not is_block), self._take(angle, 0))

    def _with_mass(self, problem: Problem, n: int) -> Problem:
        mass, inertia = self._take(f"m{n}"), self._take(f"I{n}")
        if not (mass or self.values.get(f"Rg{n}") is not None):
            return problem.with_link(n, inertia=inertia) if inertia else problem
        if mass is None:
            self._take(f"m{n}", needed=True)
        return problem.with_link(
            n, mass=mass, inertia=inertia, cg=self._place(problem, n, f"Rg{n}", f"delta{n}")
        )

    def _loaded(self, problem: Problem, n: int) -> Problem:
        if torque := self._take(f"T{n}"):
            problem = problem.with_loads(Torque(n, torque))
        force = self._take(f"FP{n}")
        if force:
            place = self._place(problem, n, f"RP{n}", f"deltaRP{n}")
            value = polar(force, self._take(f"deltaFP{n}", needed=True))
            return problem.with_link(n, points={f"P{n}": place}).with_loads(Force(n, f"P{n}", value))
        for name in ("RP", "deltaRP", "deltaFP") if force is not None else ():  # textbooks list forces of 0
            self._take(f"{name}{n}")
        return problem


def _bare(word: str) -> str:
    return re.sub(r"[\W_]", "", word.casefold()).replace("4", "four").replace("crankslider", "slidercrank")
