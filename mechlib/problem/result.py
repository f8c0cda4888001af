"""A solved problem: quantities by their textbook names."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, suggest
from mechlib.problem.names import State
from mechlib.units.quantities import Array, from_si, system_named

if TYPE_CHECKING:
    from mechlib.problem.problem import Problem


class UnknownName(MechlibError, KeyError):
    """Also a KeyError, so that `in` and `get` work as on any mapping."""

    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True, eq=False, repr=False)
class Result(Mapping[str, Quantity]):
    """What solve() and sweep() return: result["F32"], result["T12"], result["aG3"], result["F14y"].

    Each value has the shape of the input positions; a vector has one more axis, (x, y).
    """

    problem: "Problem"
    units: str
    _state: State
    _shape: tuple[int, ...]

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __getitem__(self, name: str) -> Quantity:
        kind, values = self._si(name)
        return from_si(values.reshape(self._shape), kind, self.units)

    def __iter__(self) -> Iterator[str]:
        return iter(self.problem._names)

    def __len__(self) -> int:
        return len(self.problem._names)

    def to(self, units: str) -> "Result":
        """The same result in "SI", "ips" (blob, inch) or "fps" (slug, foot)."""
        return replace(self, units=system_named(units))

    def _si(self, name: str) -> tuple[str, Array]:
        """The kind of a quantity and its SI values, one per input position; vectors are complex."""
        names = self.problem._names
        if isinstance(name, str) and name in names:
            kind, get = names[name]
            values, shape = get(self._state), self._state.motion.position.shape
            return kind, values if np.shape(values) == shape else np.full(shape, values)
        if isinstance(name, str) and name[-1:] in ("x", "y") and name[:-1] in names:
            kind, values = self._si(name[:-1])
            if np.iscomplexobj(values):
                return kind, values.real if name[-1] == "x" else values.imag
        raise UnknownName(f"this result has no {quote(name)}; {suggest(name, names)}")

    def __repr__(self) -> str:
        position = self._state.motion.position
        where = f"{len(position)} positions" if self._shape else self._state.chain.say(position[0])
        return f"<Result: {self.problem.title or 'linkage'} at {where}>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.tables import result_html

        return result_html(self)


def check_solved(result: Result) -> None:
    if not isinstance(result, Result):
        raise MechlibError(f"this needs a result, from solve() or sweep(), not {quote(result)}.")
