"""The columns of a table of problems: what people call them, and how their cells are read."""

import re
import unicodedata
from string import ascii_letters
from typing import Any, NamedTuple

from mechlib.errors import MechlibError, quote, suggest
from mechlib.io.spreadsheets import Unreadable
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
COLUMN_KINDS = {name.replace("#", n): kind for name, (kind, _) in _COLUMNS.items() for n in "234"}
_NAMES = {
    spelling.replace("#", n).lower(): name.replace("#", n)
    for name, (_, others) in _COLUMNS.items()
    for spelling in (name, *others.split())
    for n in "234"
}
_GREEK = str.maketrans({"θ": "theta", "ω": "omega", "α": "alpha", "δ": "delta", "μ": "mu", "∆": "delta"})
_BLANK = ("", "-", "–", "—", "n/a", "na", "none")
_FILLER = re.compile(r"^[ _](length|magnitude|mag)(?![a-z])\.?", re.IGNORECASE)  # as in 'Crank length (in)'
# A number such as 1,500 or 1.500, whose mark may be a decimal one or may only group the thousands.
AMBIGUOUS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")


class Column(NamedTuple):
    name: str
    heading: str
    unit: str


def read_cell(cell: Any, column: Column, commas: bool) -> Any:
    """A cell as text, a number or a quantity, as its column needs; None if it is blank."""
    kind = COLUMN_KINDS[column.name]
    if isinstance(cell, Unreadable) and column.name != "note":
        raise MechlibError(cell.reason)
    text = cell if isinstance(cell, str) else str(cell).removesuffix(".0")
    if kind == "text":
        return text or None
    if text.casefold() in _BLANK:
        return None
    if commas and isinstance(cell, str):
        if any("." in number for number in AMBIGUOUS.findall(text)):
            raise MechlibError(f"{quote(text)} is ambiguous among decimal commas: use a comma, or no point.")
        text = AMBIGUOUS.sub(lambda number: number[0].replace(",", "."), text)
    if quantity(text).units == ureg.dimensionless and column.unit.casefold() not in _BLANK:
        text = " ".join(text.split())
        number = text.rstrip(ascii_letters + "() -")
        sense = text[len(number) :]  # such as "cw", which follows the unit
        text = f"{number} {column.unit} {sense}".strip()
    if kind != "number":
        return scalar(text, kind)
    if not quantity(text).unitless:
        raise MechlibError(f"{quote(text)} should be a plain number, such as 0.2.")
    return quantity(text).magnitude


def column_headed(cell: Any) -> Column | None:
    """The column that a heading names. Its unit follows in brackets, or after a comma, slash or space."""
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    heading = " ".join(cell.split())
    cuts = [match.start() for match in re.finditer(r"[ ,/(\[_]", heading)] + [len(heading)]
    for cut in reversed(cuts):  # the longest name first
        name, rest = heading[:cut], heading[cut:]
        word = re.sub(r"[\W_]", "", _in_latin_letters(name))
        if word in _NAMES and not re.search(r"[(\[]", name):
            unit = _FILLER.sub("", rest).strip(" ,/_")
            if unit[:1] + unit[-1:] in ("()", "[]"):
                unit = unit[1:-1].strip()
            return Column(_NAMES[word], heading, unit)
    return None


def _in_latin_letters(name: str) -> str:
    """'Θ₂' as 'theta2'."""
    return unicodedata.normalize("NFKC", name).lower().translate(_GREEK)


def columns_headed(headings: list[Any]) -> dict[int, Column]:
    columns: dict[int, Column] = {}
    for place, cell in enumerate(headings):
        if cell == "":
            continue
        if not (column := column_headed(cell)):
            raise MechlibError(f"the heading {quote(cell)} is not known; {_advice(str(cell))}")
        for earlier in columns.values():
            if earlier.name == column.name and column.name != "note":
                raise MechlibError(f"the headings {quote(earlier.heading)} and {quote(cell)} mean the same.")
        _check_unit(column)
        columns[place] = column
    return columns


def _advice(heading: str) -> str:
    word = _in_latin_letters(re.split(r"[(\[,/]", heading)[0]).strip()
    if not word.isascii():
        return "if it looks garbled, name the file's code page, such as encoding='cp949'."
    if re.fullmatch(r"(theta|omega|alpha)[ _]?[34]|[ft][1-4]{2}[xy]?", word):
        return "it is one of the answers, so take the column out."
    if word + "3" in _NAMES:
        return f"add the number of its link, as in {_NAMES[word + '3']!r}."
    return suggest(word, COLUMN_KINDS)


def _check_unit(column: Column) -> None:
    kind = COLUMN_KINDS[column.name]
    if kind in ("text", "number") or column.unit.casefold() in _BLANK:
        return
    try:
        scalar(f"1 {column.unit}", kind)
    except MechlibError:
        advice = "; the crank's speed is headed omega2" if column.heading.lower().startswith("w2") else ""
        raise MechlibError(
            f"the heading {quote(column.heading)} is read as {column.name}, "
            f"but {quote(column.unit)} is not a unit of {kind}{advice}."
        ) from None
