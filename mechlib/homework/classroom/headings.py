"""Find the table in a file: its row of headings, and the rows of problems under it."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.homework.classroom.columns import AMBIGUOUS, COLUMN_KINDS, Column, column_headed, columns_headed
from mechlib.io.spreadsheets import MAX_ROWS_ABOVE, UNCLOSED, Grid, NumberedRow

_SUMS = ("total", "totals", "sum", "mean", "average")
# A footnote starts with a sign, with "note" or "source", or with four words.


_FOOTNOTE = re.compile(r"[*†‡]|(notes?|source)\b|([^\W\d]+ +){4}", re.IGNORECASE)


class Table(NamedTuple):
    """`columns` by their place in each of the `rows`. `commas` says that they stand for decimal points."""

    columns: Mapping[int, Column]
    rows: list[NumberedRow]
    commas: bool


class _Headings(NamedTuple):
    """A row that may hold the headings: how many of its cells are `known` ones, and where it is."""

    known: int
    index_in_grid: int
    grid: Grid


def find_table(grids: list[Grid], sheet: str | None) -> Table:
    """The table in a file: under the first row that has the most known headings."""
    candidates = _heading_rows(grids if sheet is None else _of_sheet(grids, sheet))
    best = max(candidates, key=lambda row: (row.known, -row.index_in_grid))
    (number, headings), *rows = best.grid.rows[best.index_in_grid :]
    with within(f"row {number}"):
        columns = columns_headed(headings)
        _check_complete(columns, in_parts=any(row.index_in_grid != best.index_in_grid for row in candidates))

    rows = _without_totals_and_notes(rows, headings)
    if rows and _holds_units(rows[0][1], columns):
        _, units = rows.pop(0)
        columns = _with_units(columns, units)
    if rows and rows[-1][1] == [UNCLOSED]:
        raise MechlibError(f"row {rows[-1][0]} {UNCLOSED.reason}")
    if not rows:
        raise MechlibError(f"there are no rows under the headings in row {number}.")
    texts = [cell for _, cells in rows for cell in _numeric_cells(cells, columns) if isinstance(cell, str)]
    return Table(columns, rows, _uses_commas(texts, best.grid.separator))


def _of_sheet(grids: list[Grid], sheet: str) -> list[Grid]:
    names = [grid.sheet for grid in grids if grid.sheet]
    if sheet not in names:
        ending = f"; {suggest(sheet, names)}" if names else "."
        raise MechlibError(f"it has no sheet {quote(sheet)}{ending}")
    return [grid for grid in grids if grid.sheet == sheet]


def _heading_rows(grids: list[Grid]) -> list[_Headings]:
    """The rows near the top that have three known headings or more. All must be on one sheet."""
    candidates = []
    for grid in grids:
        for index, (_, cells) in enumerate(grid.rows[:MAX_ROWS_ABOVE]):
            known = {column.name for column in map(column_headed, cells) if column}
            if len(known) >= 3:
                candidates.append(_Headings(len(known), index, grid))
    if not candidates:
        raise MechlibError("no row of headings was found; a table needs at least a, b, theta2 and omega2.")
    sheet = candidates[0].grid.sheet
    if any(row.grid.sheet != sheet for row in candidates):
        raise MechlibError(f"several sheets hold a table; pick one with sheet=, such as {quote(sheet)}.")
    return candidates


def _check_complete(columns: Mapping[int, Column], in_parts: bool) -> None:
    present = {column.name for column in columns.values()}
    for name in ("a", "b", "theta2", "omega2"):
        if name not in present:
            advice = "; if the table is in parts, set them side by side" if in_parts else ""
            raise MechlibError(f"it needs a column headed {name}{advice}.")


def _without_totals_and_notes(rows: list[NumberedRow], headings: list[Any]) -> list[NumberedRow]:
    """Also without the headings, where they are repeated."""
    kept = []
    for number, cells in rows:
        is_total = str(cells[0]).casefold() in _SUMS
        if cells != headings and not is_total:
            kept.append((number, cells))
    while kept and _is_footnote(kept[-1][1]):
        kept.pop()
    return kept


def _is_footnote(cells: list[Any]) -> bool:
    return len(cells) == 1 and isinstance(cells[0], str) and bool(_FOOTNOTE.match(cells[0]))


def _with_units(columns: Mapping[int, Column], units: list[Any]) -> dict[int, Column]:
    """The columns with the units of a row under the headings. A unit in a heading counts first."""
    completed = dict(columns)
    for place, column in columns.items():
        if not column.unit and place < len(units):
            completed[place] = column._replace(unit=str(units[place]).strip("()[] "))
    return completed


def _numeric_cells(cells: list[Any], columns: Mapping[int, Column]) -> list[Any]:
    places = [place for place, column in columns.items() if COLUMN_KINDS[column.name] != "text"]
    return [cells[place] for place in places if place < len(cells)]


def _holds_units(cells: list[Any], columns: Mapping[int, Column]) -> bool:
    """Whether the row under the headings gives their units."""
    shown = _numeric_cells(cells, columns)
    return any(shown) and all(isinstance(cell, str) and not re.match(r"[-+−.,]?\d", cell) for cell in shown)


def _uses_commas(texts: Iterable[str], separator: str) -> bool:
    """Whether 1,500 means 1.5: so the file's other numbers say, or else its semicolons."""
    joined = " ".join(texts)
    unambiguous = AMBIGUOUS.sub("", joined)
    if re.search(r"\d,\d", unambiguous):
        return not re.search(r"\d\.\d", unambiguous)
    return separator == ";" and not re.search(r"\d\.\d", joined)
