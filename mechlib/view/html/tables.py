"""Results and a user's own values as tables in textbook notation."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mechlib.errors import MechlibError, quote
from mechlib.problem.result import Result
from mechlib.units.formatting import number, text, unit_text
from mechlib.units.quantities import Given, from_si, quantity
from mechlib.view.html.markup import Html, grid, side_by_side
from mechlib.view.notation import html, label, safe, symbol

_CYCLE = ("least", "greatest", "mean", "largest at", "unit")
_INSTANT = ("x", "y", "size", "angle", "unit")


class Line(NamedTuple):
    """One row of a table: its name as HTML and as text, its cells, and their headings."""

    html: str
    plain: str
    cells: Sequence[str]
    header: Sequence[str]


def table(values: Result | Mapping[str, Given], *names: str, title: str = "") -> Html:
    """A table of some of a result's quantities, or of a dictionary of your own.

    With no names, a result gives its joint forces and drive. Over many positions, the table has each
    quantity's extremes and mean. A dictionary of dictionaries gives one column for each inner key.
    """
    if isinstance(values, Result):
        lines = [_result_line(values, name) for name in names or force_names(values)]
    elif not isinstance(values, Mapping) or not values:
        raise MechlibError(f"table() takes a result or a dictionary of quantities, not {quote(values)}.")
    elif all(isinstance(row, Mapping) for row in values.values()):
        return _crossed(values, names, title)
    else:
        lines = [_own_line(str(name), _picked(values, name)) for name in names or values]
    plain = "\n".join(f"{line.plain}: {'  '.join(filter(None, line.cells))}" for line in lines)
    return Html(_grid(safe(title), lines), plain)


def force_names(result: Result) -> list[str]:
    """The unknowns of the force analysis, as a result names them."""
    chain = result._state.chain
    names = [f"F{joint.tag}" for joint in chain.joints]
    couples = [f"M{joint.tag}" for joint in chain.joints if joint.kind == "slider"]
    friction = [f"f{joint.tag}" for joint in chain.joints if joint.friction]
    return [*names, *couples, *friction, result._state.forces.unknowns[-1].name]


def result_html(result: Result) -> str:
    chain, position = result._state.chain, result._state.motion.position
    ends = [
        text(from_si(end, chain.input_kinds[0], result.units)) for end in (position.min(), position.max())
    ]
    where = f"{len(position)} positions from {ends[0]} to {ends[1]}" if result._shape else f"at {ends[0]}"
    shaking = [name for name in ("Fs", "Ts", "Ms") if name in result]
    tables = [_grid("Forces", [_result_line(result, name) for name in force_names(result) + shaking])]
    if not result._shape:
        keys = ("theta", "omega", "alpha", "aG")
        rows = [[str(n), *(_cell(result, f"{key}{n}") for key in keys)] for n in chain.moving]
        units = [unit_text(result[f"{key}{chain.moving[0]}"].units) for key in keys]
        signs = ("<i>θ</i>", "<i>ω</i>", "<i>α</i>", html(("a", "G")))
        header = ["link", *(f"{sign} ({unit})" for sign, unit in zip(signs, units, strict=True))]
        tables.insert(0, grid("Motion", header, rows))
    if (
        not result._state.motion.speed
        and not result._state.motion.acceleration
        and result._state.forces.friction
    ):
        where += " (at rest, with friction opposing a start in the positive direction)"
    return side_by_side(tables, f"{safe(result.problem.title or 'Linkage')}, {where}")


def noise_floor(result: Result, kind: str) -> float:
    """The size, in the result's units, beside which a value of this kind could be rounding noise."""
    state = result._state
    size, speed = state.chain.size, abs(state.motion.speed) / (1 if state.chain.rotary else state.chain.size)
    rate = speed**2 + abs(state.motion.acceleration) / (1 if state.chain.rotary else size)
    solved = zip(state.forces.unknowns, state.forces.sizes, strict=True)
    force = max(np.median(np.abs(value)) / (size if action.is_couple else 1) for action, value in solved)
    typical = {"length": size, "velocity": size * speed, "acceleration": size * rate, "angle": 1.0}
    typical |= {
        "angular velocity": speed,
        "angular acceleration": rate,
        "force": force,
        "torque": force * size,
    }
    return from_si((typical | {"power": force * size * speed}).get(kind, 0.0), kind, result.units).magnitude


def _result_line(result: Result, name: str) -> Line:
    kind, values = result._si(name)
    shown, scale = from_si(values, kind, result.units), noise_floor(result, kind)
    numbers = shown.magnitude @ [1, 1j] if np.iscomplexobj(values) else shown.magnitude
    unit, title = unit_text(shown.units), html(symbol(name))
    if not result._shape:
        return Line(title, name, [*_instant(numbers[0], scale), unit], _INSTANT)
    title, numbers = (f"|{title}|", np.abs(numbers)) if np.iscomplexobj(values) else (title, numbers)
    sizes = np.abs(numbers)
    peak = np.ravel(result["input"])[np.argmax(sizes >= sizes.max() - 1e-9 * max(scale, sizes.max()))]
    extremes = [
        number(x, scale=max(scale, sizes.max())) for x in (numbers.min(), numbers.max(), numbers.mean())
    ]
    return Line(title, name, [*extremes, text(peak), unit], _CYCLE)


def _own_line(name: str, value: Given) -> Line:
    if _is_words(value):
        return Line(html(label(name)), name, ["", "", safe(str(value)), "", ""], _INSTANT)
    found = quantity(value)
    if np.shape(found.magnitude) not in ((), (2,)):
        raise MechlibError(f"{quote(name)} should be one value or one vector; use plot() for many.")
    numbers = complex(*found.magnitude) if np.ndim(found.magnitude) else found.magnitude
    return Line(html(label(name)), name, [*_instant(numbers, 0.0), unit_text(found.units)], _INSTANT)


def _crossed(rows: Mapping[str, Mapping[str, Given]], names: Sequence[str], title: str) -> Html:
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
    header = ["", *(html(label(str(name))) for name in names)]
    body = [[html(label(key)), *map(safe, row)] for key, row in cells.items()]
    return Html(
        grid(safe(title), header, body), "\n".join(f"{key}: {'; '.join(row)}" for key, row in cells.items())
    )


def _picked(values: Mapping[str, Given], name: str) -> Given:
    if name not in values:
        raise MechlibError(f"the dictionary has no {quote(name)}.")
    return values[name]


def _is_words(value: Given) -> bool:
    return isinstance(value, str | bool | np.bool_)


def _instant(value: complex | float, scale: float) -> list[str]:
    """x, y, size and angle; a scalar has only the third."""
    if not isinstance(value, complex):
        return ["", "", number(value, scale=scale), ""]
    scale = max(scale, abs(value))
    x, y = (0.0 if abs(part) <= 1e-10 * scale else part for part in (value.real, value.imag))
    angle = number(np.degrees(np.arctan2(y, x))) + "°" if x or y else ""
    return [number(x), number(y), number(abs(complex(x, y))), angle]


def _cell(result: Result, name: str) -> str:
    if result._shape:
        raise MechlibError("results side by side must each be for one position; use plot() for a cycle.")
    x, y, size, _, _ = _result_line(result, name).cells
    return f"({x}, {y})" if x else size


def _grid(caption: str, lines: Sequence[Line]) -> str:
    """A table without its empty columns."""
    used = [k for k in range(len(lines[0].cells)) if any(line.cells[k] for line in lines)]
    header = [lines[0].header[k] for k in used]
    scalars = [not line.cells[0] for line in lines]  # they have a sign, and stand under the vectors' sizes
    third = "value" if all(scalars) else "size or value" if any(scalars) else "size"
    header = [third if name == "size" else name for name in header]
    rows = [[line.html, *(line.cells[k] for k in used)] for line in lines]
    return grid(caption, ["", *header], rows, (0, len(used)) if "unit" in header else (0,))
