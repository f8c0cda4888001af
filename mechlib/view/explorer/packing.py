"""Numbers that change from frame to frame, packed into one block of bytes for the JavaScript."""

from typing import Any

import numpy as np

from mechlib.units.si import Array


class Columns:
    """Collects arrays, each once. One that has only the `solved` frames gets NaN in the gaps."""

    def __init__(self, solved: np.ndarray) -> None:
        self._solved = solved
        self._index: dict[bytes, int] = {}

    def one(self, values: Array) -> Any:
        """What stands for real values in the message: the number if it never changes, or else its column."""
        values = np.ravel(values)
        if (values == values[0]).all():
            return float(values[0])
        column = np.full(len(self._solved), np.nan, "<f8")
        if len(values) == len(column):
            column[:] = values
        else:
            column[self._solved] = values
        return {"column": self._index.setdefault(column.tobytes(), len(self._index))}

    def value(self, values: Array) -> list[Any]:
        """One of those for a scalar, two for a vector."""
        if np.iscomplexobj(values):
            return [self.one(values.real), self.one(values.imag)]
        return [self.one(values)]

    def packed(self) -> bytes:
        return b"".join(self._index)
