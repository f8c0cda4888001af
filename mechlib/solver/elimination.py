"""Gaussian elimination of a sparse matrix at many input positions at once. There is no physics here.

    J x = b   for velocities and accelerations          Jᵀ y = g   for forces

Most entries of a linkage's matrix are 0 or ±1 wherever the crank stands. Eliminating with those
first, as one would by hand, leaves a core of about two unknowns per loop for numpy to invert. That
is several times faster than solving each full matrix, and needs far less memory.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from mechlib.units.si import Array

Row = dict[Any, Array]
"""The entries of one row that are not zero, by column. A constant entry is a float."""


class _Step(NamedTuple):
    """The `pivot` at `row` and `column` cleared its column: row k lost `multiples[k]` times that row."""

    row: int
    column: Any
    pivot: float
    rest_of_row: Row
    multiples: dict[int, Array]


class Factored:
    """A square matrix J, ready to solve J x = b and Jᵀ y = g at each of `count` positions.

    `amplification` is the largest entry of the core's inverse at each position, with each column
    measured in its `scale`. It grows without bound as J becomes singular.
    """

    def __init__(self, rows: Sequence[Row], scale: Mapping[Any, float], count: int) -> None:
        self._steps, core_rows = _eliminate(rows)
        cleared = {step.column for step in self._steps}
        self._core_rows = list(core_rows)
        self._core_columns = [column for column in scale if column not in cleared]
        self._count = count

        core = np.zeros((len(core_rows), len(core_rows), count))
        for index, entries in enumerate(core_rows.values()):
            for column, value in entries.items():
                core[index, self._core_columns.index(column)] = value
        self._inverse = _invert(core)
        sizes = np.array([scale[column] for column in self._core_columns]).reshape(-1, 1, 1)
        self.amplification = np.abs(self._inverse * sizes).max(axis=(0, 1), initial=0.0)

    def solve(self, right: Sequence[Array]) -> dict[Any, Array]:
        """x by column, for b by row: repeat the steps on b, solve the core, and substitute back."""
        b = list(right)
        for step in self._steps:
            for row, multiple in step.multiples.items():
                b[row] = _minus_product(b[row], multiple, b[step.row])
        core = np.einsum("ijn,jn->in", self._inverse, self._stacked([b[row] for row in self._core_rows]))
        x = dict(zip(self._core_columns, core, strict=True))
        for step in reversed(self._steps):
            for column, value in step.rest_of_row.items():
                b[step.row] = _minus_product(b[step.row], value, x[column])
            x[step.column] = _divided(b[step.row], step.pivot)
        return x

    def solve_transposed(self, right: Mapping[Any, Array]) -> list[Array]:
        """y by row, for g by column: the same three parts, each transposed, in the opposite order."""
        g: dict[Any, Array] = defaultdict(float, right)
        y = {}
        for step in self._steps:
            y[step.row] = _divided(g[step.column], step.pivot)
            for column, value in step.rest_of_row.items():
                g[column] = _minus_product(g[column], value, y[step.row])
        core = np.einsum("jin,jn->in", self._inverse, self._stacked([g[c] for c in self._core_columns]))
        y.update(zip(self._core_rows, core, strict=True))
        for step in reversed(self._steps):
            for row, multiple in step.multiples.items():
                y[step.row] = _minus_product(y[step.row], multiple, y[row])
        return [y[row] for row in range(len(y))]

    def _stacked(self, values: Sequence[Array]) -> np.ndarray:
        stacked = np.empty((len(values), self._count))
        for index, value in enumerate(values):
            stacked[index] = value
        return stacked


def _eliminate(rows: Sequence[Row]) -> tuple[list[_Step], dict[int, Row]]:
    """Clear a column with each row that has a large constant entry. Gives the steps, and the rows left."""
    left = {row: dict(entries) for row, entries in enumerate(rows)}
    steps = []
    for row, entries in list(left.items()):
        column = _pivot_column(entries)
        if column is None:
            continue
        del left[row]
        pivot = entries.pop(column)
        multiples = {}
        for other_row, other in left.items():
            if column in other:
                multiples[other_row] = multiple = other.pop(column) / pivot
                for c, value in entries.items():
                    other[c] = _minus_product(other.get(c, 0.0), multiple, value)
        steps.append(_Step(row, column, pivot, entries, multiples))
    return steps, left


def _pivot_column(entries: Row) -> Any:
    """The first column whose entry is the same at every position, and large enough to divide by safely."""
    for column, value in entries.items():
        if isinstance(value, float) and abs(value) > 0.7:  # a unit vector always has one such part
            return column
    return None


def _divided(value: Array, pivot: float) -> Array:
    """value / pivot, at no cost if the pivot is 1."""
    return _minus_product(0.0, -1 / pivot, value)


def _minus_product(total: Array, factor: Array, value: Array) -> Array:
    """total − factor × value, without the array work that a constant 0 or ±1 makes needless."""
    if type(value) is float:
        factor, value = value, factor
    if type(factor) is float:
        if factor == 0:
            return total
        if factor == 1:
            return total - value
        if factor == -1:
            return value if type(total) is float and total == 0 else total + value
    return total - factor * value


def _invert(core: np.ndarray) -> np.ndarray:
    """The inverse at each position (the last axis); not finite where there is none."""
    with np.errstate(all="ignore"):
        if len(core) < 2:
            return 1 / core
        if len(core) == 2:
            (a, b), (c, d) = core
            return np.array([[d, -b], [-c, a]]) / (a * d - b * c)
    stack = np.moveaxis(core, -1, 0)
    try:
        inverse = np.linalg.inv(stack)
    except np.linalg.LinAlgError:
        inverse, regular = np.full(stack.shape, np.nan), np.linalg.det(stack) != 0
        inverse[regular] = np.linalg.inv(stack[regular])
    return np.ascontiguousarray(np.moveaxis(inverse, 0, -1))
