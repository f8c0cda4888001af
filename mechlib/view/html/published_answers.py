"""Computed answers beside the printed ones, each in the form and to the digits of its source."""

import numpy as np
from pint import Quantity

from mechlib.display import to_html
from mechlib.io.published_answers import (
    ComparedAnswer,
    Comparison,
    Stated,
    has_replay,
    in_stated_form,
    rows_of,
)
from mechlib.units.formatting import unit_text
from mechlib.units.parsing import last_digit
from mechlib.units.quantities import quantity
from mechlib.view.html.markup import grid, label_html


@to_html.register
def comparison_html(comparison: Comparison) -> str:
    rows = rows_of(comparison)
    exact = ["" if row.exact is None else _as_stated(row.exact, row.record["exact"]) for row in rows]
    printed = [row for row in rows if "printed" in row.record]
    if not printed:
        columns = {"computed here": exact, "worked out separately": [_recorded(row, "exact") for row in rows]}
    else:
        columns = {"exact": exact, "printed": [_recorded(row, "printed") or "none" for row in rows]}
        if has_replay(comparison) or any(row.replayed is None for row in printed):
            columns["printed step replayed"] = [_replayed(row) for row in rows]
    names = [label_html(row.name) for row in rows]
    return grid("", ["", *columns], zip(names, *columns.values(), strict=True))


def _recorded(row: ComparedAnswer, key: str) -> str:
    return _as_stated(quantity(row.record[key]), row.record[key]) if key in row.record else ""


def _replayed(row: ComparedAnswer) -> str:
    if row.replayed is not None:
        return _as_stated(row.replayed, row.record["replayed"])
    return "not reproduced" if "printed" in row.record else ""


def _as_stated(value: Quantity, stated: Stated) -> str:
    """`value` in the form, units and digits of a value in a record."""
    parts = in_stated_form(value, stated)
    numbers = []
    for part, like in parts:
        decimals = max(0, round(-np.log10(last_digit(like))))
        numbers.append(f"{round(part.magnitude, decimals) + 0.0:.{decimals}f}")
    unit = unit_text(parts[0][0].units)
    if isinstance(stated, list):
        return f"({', '.join(numbers)}) {unit}"
    size = f"{numbers[0]} {unit}".replace(" deg", "°")
    return f"{size} @ {numbers[1]}°" if len(numbers) > 1 else size
