"""What the sections of a worked solution are made of: pieces of HTML, and figures."""

from collections.abc import Iterator, Mapping

import numpy as np
from matplotlib.figure import Figure

from mechlib.problem.interface import kind_of, si_value, typical_size
from mechlib.problem.result import Result
from mechlib.units.formatting import number
from mechlib.units.si import Array, from_si, unit_label

Block = str | Figure
Blocks = Iterator[Block]


def named_numbers(result: Result, name: str) -> str:
    return numbers(result, si_value(result, name), kind_of(result, name))


def numbers(result: Result, value: Array, kind: str) -> str:
    """An SI value or vector as numbers in the result's units."""
    shown = np.ravel(from_si(np.ravel(value)[0], kind, result.units).magnitude)
    scale = max(typical_size(result, kind), *np.abs(shown))
    parts = [number(part, scale=scale) for part in shown]
    return f"({', '.join(parts)})" if len(parts) > 1 else parts[0]


def column_headings(result: Result, kinds: Mapping[str, str]) -> list[str]:
    """Each title, with the unit of its kind."""
    return [f"{title} ({unit_label(kind, result.units)})" for title, kind in kinds.items()]
