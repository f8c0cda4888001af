"""The columns of a table of problems: what people call them, and how their cells are read."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.io.spreadsheets import UNCLOSED, Grid, Row, Unreadable
from mechlib.units.parsing import ureg
from mechlib.units.quantities import quantity, scalar

# name: (kind, other spellings). A # stands for the links 2, 3 and 4.
_COLUMNS = {
    "id": ("text", "row name problem student studentid case no nr"),
    "type": ("text", "linkage mechanism"),
    "circuit": ("text", "assembly configuration"),
    "note": ("text", "notes comment comments remark remarks"),
    "a": ("length", "link2 l2 r2 crank"),
    "b": ("length", "link3 l3 r3 coupler rod"),
    "c": ("length", "link4 l4 r4 rocker"),
    "d": ("length", "link1 l1 r1 ground"),
    "offset": ("length", ""),
    "theta2": ("angle", "theta"),
    "omega2": ("angular velocity", "omega speed"),
    "alpha2": ("angular acceleration", "alpha"),
    "mu": ("number", "friction"),
    "gravity": ("acceleration", "g"),
    "m#": ("mass", "mass# w# weight#"),
    "I#": ("inertia", "ig# inertia#"),
    "Rg#": ("length", "rcg# cg#"),
    "delta#": ("angle", "deltag#"),
    "FP#": ("force", "f#"),
    "deltaFP#": ("angle", "deltaf#"),
    "RP#": ("length", ""),
    "deltaRP#": ("angle", "deltap#"),
    "T#": ("torque", "torque#"),
}
KINDS = {name.replace("#", n): kind for name, (kind, _) in _COLUMNS.items() for n in "234"}
_NAMES = {
    spelling.replace("#", n).lower(): name.replace("#", n)
    for name, (_, others) in _COLUMNS.items()
    for spelling in (name, *others.split())
    for n in "234"
}
_GREEK = str.maketrans({"θ": "theta", "ω": "omega", "α": "alpha", "δ": "delta", "μ": "mu", "∆": "delta"})
_BLANK = ("", "-", "–", "—", "n/a", "na", "none")
_SUMS = ("total", "totals", "sum", "mean", "average")
_FILLER = re.compile(r"^[ _](length|magnitude|mag)(?![a-z])\.?", re.IGNORECASE)  # as in 'Crank length (in)'
_FOOTNOTE = re.compile(r"[*†‡]|(notes?|source)\b|([^\W\d]+ +){4}", re.IGNORECASE)
_GROUPED = r"(?<![\d.,])[1-9]\d{{0,2}}{}\d{{3}}(?![\d.,])"  # 1,500 or 1.500


class Column(NamedTuple):
    name: str
    heading: str
    unit: str


class Table(NamedTuple):
    """`columns` by their place in each of the `rows`. `commas` says that they stand for decimal points."""

    columns: Mapping[int, Column]
    rows: list[Row]
    commas: bool


def find_table(grids: list[Grid], sheet: str | None) -> Table:
    """The table in a file: under the row that has the most known headings."""
    if sheet is not None:
        names = [grid.sheet for grid in grids if grid.sheet]
        if sheet not in names:
            raise MechlibError(
                f"it has no sheet {quote(sheet)}{f'; {suggest(sheet, names)}' if names else '.'}"
            )
        grids = [grid for grid in grids if grid.sheet == sheet]
    scored = [
        (len({column.name for cell in cells if (column := _column(cell))}), -index, grid)
        for grid in grids
        for index, (_, cells) in enumerate(grid.rows[:50])
    ]
    headed = [entry for entry in scored if entry[0] >= 3]
    if not headed:
        raise MechlibError("no row of headings was found; a table needs at least a, b, theta2 and omega2.")
    if len(sheets := list(dict.fromkeys(grid.sheet for _, _, grid in headed))) > 1:
        raise MechlibError(f"several sheets hold a table; pick one with sheet=, such as {quote(sheets[0])}.")
    _, index, grid = max(headed, key=lambda entry: entry[:2])
    (number, headings), *rows = grid.rows[-index:]
    rows = [row for row in rows if row[1] != headings and str(row[1][0]).casefold() not in _SUMS]
    while (
        rows and len(rows[-1][1]) == 1 and isinstance(last := rows[-1][1][0], str) and _FOOTNOTE.match(last)
    ):
        rows.pop()
    with within(f"row {number}"):
        columns = _columns(headings)
        present = {column.name for column in columns.values()}
        if missing := [name for name in ("a", "b", "theta2", "omega2") if name not in present]:
            parts = any(entry[1] != index for entry in headed)
            advice = "; if the table is in parts, set them side by side" * parts
            raise MechlibError(f"it needs a column headed {missing[0]}{advice}.")
    if rows and _holds_units(rows[0][1], columns):
        units = {k: str(cell).strip("()[] ") for k, cell in enumerate(rows.pop(0)[1])}
        columns = {k: c._replace(unit=c.unit or units.get(k, "")) for k, c in columns.items()}
    if rows and rows[-1][1] == [UNCLOSED]:
        raise MechlibError(f"row {rows[-1][0]} {UNCLOSED.reason}")
    if not rows:
        raise MechlibError(f"there are no rows under the headings in row {number}.")
    numeric = [k for k, column in columns.items() if KINDS[column.name] != "text"]
    texts = (cells[k] for _, cells in rows for k in numeric if k < len(cells) and isinstance(cells[k], str))
    return Table(columns, rows, _uses_commas(texts, grid.separator))


def read_cell(cell: Any, column: Column, commas: bool) -> Any:
    """A cell as text, a number or a quantity, as its column needs; None if it is blank."""
    kind = KINDS[column.name]
    if isinstance(cell, Unreadable) and column.name != "note":
        raise MechlibError(cell.reason)
    text = cell if isinstance(cell, str) else str(cell).removesuffix(".0")
    if kind == "text":
        return text or None
    if text.casefold() in _BLANK:
        return None
    if commas and isinstance(cell, str):
        if re.search(_GROUPED.format(r"\."), text):
            raise MechlibError(f"{quote(text)} is ambiguous among decimal commas: use a comma, or no point.")
        text = re.sub(_GROUPED.format(","), lambda number: number[0].replace(",", "."), text)
    if quantity(text).units == ureg.dimensionless and column.unit.casefold() not in _BLANK:
        number, sense = re.fullmatch(r"(.*?)([a-zA-Z() -]*)", " ".join(text.split())).groups()  # type: ignore[union-attr]
        text = f"{number} {column.unit} {sense}".strip()
    if kind != "number":
        return scalar(text, kind)
    if not quantity(text).unitless:
        raise MechlibError(f"{quote(text)} should be a plain number, such as 0.2.")
    return quantity(text).magnitude


def _column(cell: Any) -> Column | None:
    """The column that a heading names. Its unit follows in brackets, or after a comma, slash or space."""
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    heading = " ".join(cell.split())
    for cut in reversed([*(match.start() for match in re.finditer(r"[ ,/(\[_]", heading)), len(heading)]):
        word = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading[:cut]).lower().translate(_GREEK))
        if word in _NAMES and not re.search(r"[(\[]", heading[:cut]):
            unit = _FILLER.sub("", heading[cut:]).strip(" ,/_")
            return Column(
                _NAMES[word], heading, unit[1:-1].strip() if unit[:1] + unit[-1:] in ("()", "[]") else unit
            )
    return None


def _columns(headings: list[Any]) -> dict[int, Column]:
    columns: dict[int, Column] = {}
    for place, cell in ((place, cell) for place, cell in enumerate(headings) if cell != ""):
        if not (column := _column(cell)):
            raise MechlibError(f"the heading {quote(cell)} is not known; {_advice(str(cell))}")
        twin = next((other for other in columns.values() if other.name == column.name != "note"), None)
        if twin:
            raise MechlibError(f"the headings {quote(twin.heading)} and {quote(cell)} mean the same.")
        _check_unit(column)
        columns[place] = column
    return columns


def _advice(heading: str) -> str:
    word = unicodedata.normalize("NFKC", re.split(r"[(\[,/]", heading)[0]).lower().translate(_GREEK).strip()
    if not word.isascii():
        return "if it looks garbled, name the file's code page, such as encoding='cp949'."
    if re.fullmatch(r"(theta|omega|alpha)[ _]?[34]|[ft][1-4]{2}[xy]?", word):
        return "it is one of the answers, so take the column out."
    if word + "3" in _NAMES:
        return f"add the number of its link, as in {_NAMES[word + '3']!r}."
    return suggest(word, KINDS)


def _check_unit(column: Column) -> None:
    kind = KINDS[column.name]
    if kind in ("text", "number") or column.unit.casefold() in _BLANK:
        return
    try:
        scalar(f"1 {column.unit}", kind)
    except MechlibError:
        advice = "; the crank's speed is headed omega2" * (column.heading.lower().startswith("w2"))
        raise MechlibError(
            f"the heading {quote(column.heading)} is read as {column.name}, "
            f"but {quote(column.unit)} is not a unit of {kind}{advice}."
        ) from None


def _holds_units(cells: list[Any], columns: Mapping[int, Column]) -> bool:
    """Whether the row under the headings gives their units."""
    shown = [cells[k] for k, column in columns.items() if k < len(cells) and KINDS[column.name] != "text"]
    return any(shown) and all(isinstance(cell, str) and not re.match(r"[-+−.,]?\d", cell) for cell in shown)


def _uses_commas(texts: Iterable[str], separator: str) -> bool:
    """Whether 1,500 means 1.5: so the file's other numbers say, or else its semicolons."""
    plain = re.sub(_GROUPED.format("[.,]"), "", joined := " ".join(texts))
    if re.search(r"\d,\d", plain):
        return not re.search(r"\d\.\d", plain)
    return separator == ";" and not re.search(r"\d\.\d", joined)
