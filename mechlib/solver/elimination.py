"""Gaussian elimination of a sparse matrix at many input positions at once.

Most entries of a linkage's matrix are 0 or ±1 wherever the crank stands. Eliminating with those
first, as one would by hand, leaves a core of about two unknowns per loop for numpy to invert. That
is several times faster than solving each full matrix, and needs far less memory.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from mechlib.units.quantities import Array


class Factored:
    """A square matrix J, given as one {column: entry} per row, ready to solve J x = b and Jᵀ y = g.

    `amplification` is the largest entry of the core's inverse at each position, with each column
    measured in its `scale`. It grows without bound as J becomes singular.
    """

    def __init__(self, rows: Sequence[Mapping[Any, Array]], scale: Mapping[Any, float], count: int) -> None:
        left = {r: dict(row) for r, row in enumerate(rows)}
        self._steps = []
        for r, row in list(left.items()):
            column = next((c for c, v in row.items() if isinstance(v, float) and abs(v) > 0.7), None)
            if column is None:
                continue
            pivot = left.pop(r).pop(column)
            factors = {k: other.pop(column) / pivot for k, other in left.items() if column in other}
            for k, factor in factors.items():
                for c, value in row.items():
                    left[k][c] = _less(left[k].get(c, 0.0), factor, value)
            self._steps.append((r, column, pivot, row, factors))

        used = {step[1] for step in self._steps}
        self._rows, self._columns, self._count = list(left), [c for c in scale if c not in used], count
        core = np.zeros((len(left), len(left), count))
        for i, row in enumerate(left.values()):
            for c, value in row.items():
                core[i, self._columns.index(c)] = value
        self._inverse = _invert(core)
        sizes = np.array([scale[c] for c in self._columns]).reshape(-1, 1, 1)
        self.amplification = np.abs(self._inverse * sizes).max(axis=(0, 1), initial=0.0)

    def solve(self, right: Sequence[Array]) -> dict[Any, Array]:
        b = list(right)
        for r, _, _, _, factors in self._steps:
            for k, factor in factors.items():
                b[k] = _less(b[k], factor, b[r])
        x = dict(zip(self._columns, self._core("ijn,jn->in", [b[r] for r in self._rows]), strict=True))
        for r, column, pivot, row, _ in reversed(self._steps):
            for c, value in row.items():
                b[r] = _less(b[r], value, x[c])
            x[column] = _less(0.0, -1 / pivot, b[r])
        return x

    def solve_transposed(self, right: Mapping[Any, Array]) -> list[Array]:
        g: dict[Hashable, Array] = defaultdict(float, right)
        y = {}
        for r, column, pivot, row, _ in self._steps:
            y[r] = _less(0.0, -1 / pivot, g[column])
            for c, value in row.items():
                g[c] = _less(g[c], value, y[r])
        y.update(zip(self._rows, self._core("jin,jn->in", [g[c] for c in self._columns]), strict=True))
        for r, _, _, _, factors in reversed(self._steps):
            for k, factor in factors.items():
                y[r] = _less(y[r], factor, y[k])
        return [y[r] for r in range(len(y))]

    def _core(self, product: str, right: Sequence[Array]) -> np.ndarray:
        stacked = np.empty((len(right), self._count))
        for i, value in enumerate(right):
            stacked[i] = value
        return np.einsum(product, self._inverse, stacked)


def _less(total: Array, factor: Array, value: Array) -> Array:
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
