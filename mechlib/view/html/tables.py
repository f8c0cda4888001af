"""Results and a user's own values as tables in textbook notation."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mechlib.display import to_html
from mechlib.errors import MechlibError, quote
from mechlib.problem.interface import force_names, is_sweep, kind_of, si_value, solution_of, typical_size
from mechlib.problem.result import Result
from mechlib.units.formatting import number, si_text, text, unit_text
from mechlib.units.quantities import Given, quantity
from mechlib.units.si import from_si
from mechlib.view.html.markup import Html, grid, label_html, name_html, safe, side_by_side, typeset

_CYCLE = ("least", "greatest", "mean", "largest at", "unit")
_INSTANT = ("x", "y", "size", "angle", "unit")


class _Instant(NamedTuple):
    """The cells of a value at one position. A scalar has only a size, which then has a sign."""

    x: str = ""
    y: str = ""
    size: str = ""
    angle: str = ""


class _Line(NamedTuple):
    """One row of a table: its name as HTML and as text, its cells, and their headings."""

    html: str
    plain: str
    cells: Sequence[str]
    header: Sequence[str]


def table(values: Result | Mapping[str, Given], *names: str, title: str = "") -> Html:
    """A table of some of a result's quantities, or of a dictionary of your own.

    Parameters
    ----------
    values : Result, or dict of str to value
        At one position, a result gives each quantity's value; for a vector, its x, y, size and angle. Over
        many positions, it gives the extremes and the mean. A dictionary of results, or of dictionaries,
        gives one row for each and one column for each name.
    *names : str
        The quantities to list, such as "T12". With none, a result gives its joint forces and drive.
    title : str, optional
        Shown over the table.

    Returns
    -------
    Html
        A notebook shows it as a table with headings, and ``print`` as plain text without them.

    Examples
    --------
    >>> import mechlib as ml
    >>> print(ml.table(ml.example("11-3a").solve(), "T12", "F32"))
    T12: 98.698  lbf·in
    F32: 28.366  -5.7653  28.946  -11.489°  lbf
    """
    if isinstance(values, Result):
        lines = [_result_line(values, name) for name in names or force_names(values)]
    elif not isinstance(values, Mapping) or not values:
        raise MechlibError(f"table() takes a result or a dictionary of quantities, not {quote(values)}.")
    elif all(isinstance(row, Mapping) for row in values.values()):
        return _row_for_each(values, names, title)
    else:
        lines = [_own_line(str(name), _picked(values, name)) for name in names or values]
    plain = "\n".join(f"{line.plain}: {'  '.join(filter(None, line.cells))}" for line in lines)
    return Html(_grid(safe(title), lines), plain)


@to_html.register
def result_html(result: Result) -> str:
    solution = solution_of(result)
    chain, motion = solution.chain, solution.motion

    def position_text(position: float) -> str:
        return si_text(position, chain.position_kind, result.units)

    shaking = [name for name in ("Fs", "Ts", "Ms") if name in result]
    forces = _grid("Forces", [_result_line(result, name) for name in force_names(result) + shaking])
    first, last = position_text(motion.position.min()), position_text(motion.position.max())
    if is_sweep(result):
        where, tables = f"{len(motion.position)} positions from {first} to {last}", [forces]
    else:
        where, tables = f"at {first}", [_motion_grid(result), forces]
    if solution.forces.friction and not motion.speed and not motion.acceleration:
        where += " (at rest, with friction opposing a start in the positive direction)"
    return side_by_side(tables, f"{safe(result.problem.title or 'Linkage')}, {where}")


def _motion_grid(result: Result) -> str:
    links = solution_of(result).chain.moving
    symbols = {"theta": "<i>θ</i>", "omega": "<i>ω</i>", "alpha": "<i>α</i>", "aG": typeset("a", "G")}
    header = ["link"]
    for name, shown in symbols.items():
        header.append(f"{shown} ({unit_text(result[f'{name}{links[0]}'].units)})")
    rows = [[str(link), *(_cell(result, f"{name}{link}") for name in symbols)] for link in links]
    return grid("Motion", header, rows)


def _result_line(result: Result, name: str) -> _Line:
    kind, values = kind_of(result, name), si_value(result, name)
    shown, typical = from_si(values, kind, result.units), typical_size(result, kind)
    is_vector = np.iscomplexobj(values)
    numbers = shown.magnitude @ [1, 1j] if is_vector else shown.magnitude
    unit, title = unit_text(shown.units), name_html(name)
    if not is_sweep(result):
        return _Line(title, name, [*_instant(numbers[0], typical), unit], _INSTANT)

    if is_vector:
        title, numbers = f"|{title}|", np.abs(numbers)
    sizes = np.abs(numbers)
    scale = max(typical, sizes.max())
    first_peak = np.argmax(sizes >= sizes.max() - 1e-9 * scale)
    extremes = [number(x, scale=scale) for x in (numbers.min(), numbers.max(), numbers.mean())]
    return _Line(title, name, [*extremes, text(np.ravel(result["input"])[first_peak]), unit], _CYCLE)


def _own_line(name: str, value: Given) -> _Line:
    if _is_words(value):
        return _Line(label_html(name), name, [*_Instant(size=safe(str(value))), ""], _INSTANT)
    found = quantity(value)
    if np.shape(found.magnitude) not in ((), (2,)):
        raise MechlibError(f"{quote(name)} should be one value or one vector; use plot() for many.")
    numbers = complex(*found.magnitude) if np.ndim(found.magnitude) else found.magnitude
    return _Line(label_html(name), name, [*_instant(numbers, 0.0), unit_text(found.units)], _INSTANT)


def _row_for_each(rows: Mapping[str, Mapping[str, Given]], names: Sequence[str], title: str) -> Html:
    """One row for each outer key, and one column for each name."""

    def cell(row: Mapping[str, Given], name: str) -> str:
        if isinstance(row, Result):
            return f"{_cell(row, name)} {unit_text(row[name].units)}"
        value = row.get(name, "")
        return str(value) if _is_words(value) else text(value)

    if not names and any(isinstance(row, Result) for row in rows.values()):
        raise MechlibError("name the quantities to compare, such as table({'a': one, 'b': other}, 'T12').")
    names = names or list(dict.fromkeys(name for row in rows.values() for name in row))
    cells = {str(key): [cell(row, name) for name in names] for key, row in rows.items()}
    header = ["", *(label_html(str(name)) for name in names)]
    body = [[label_html(key), *map(safe, row)] for key, row in cells.items()]
    plain = "\n".join(f"{key}: {'; '.join(row)}" for key, row in cells.items())
    return Html(grid(safe(title), header, body), plain)


def _picked(values: Mapping[str, Given], name: str) -> Given:
    if name not in values:
        raise MechlibError(f"the dictionary has no {quote(name)}.")
    return values[name]


def _is_words(value: Given) -> bool:
    return isinstance(value, str | bool | np.bool_)


def _instant(value: complex | float, scale: float) -> _Instant:
    if not isinstance(value, complex):
        return _Instant(size=number(value, scale=scale))
    scale = max(scale, abs(value))
    x, y = (0.0 if abs(part) <= 1e-10 * scale else part for part in (value.real, value.imag))
    angle = number(np.degrees(np.arctan2(y, x))) + "°" if x or y else ""
    return _Instant(number(x), number(y), number(abs(complex(x, y))), angle)


def _cell(result: Result, name: str) -> str:
    if is_sweep(result):
        raise MechlibError("results side by side must each be for one position; use plot() for a cycle.")
    x, y, size, _, _ = _result_line(result, name).cells
    return f"({x}, {y})" if x else size


def _grid(caption: str, lines: Sequence[_Line]) -> str:
    """A table without its empty columns."""
    used = [k for k in range(len(lines[0].cells)) if any(line.cells[k] for line in lines)]
    header = [lines[0].header[k] for k in used]
    scalars = [not line.cells[0] for line in lines]  # they have a sign, and stand under the vectors' sizes
    if "size" in header and any(scalars):
        header[header.index("size")] = "value" if all(scalars) else "size or value"
    rows = [[line.html, *(line.cells[k] for k in used)] for line in lines]
    return grid(caption, ["", *header], rows, (0, len(used)) if "unit" in header else (0,))
