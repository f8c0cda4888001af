"""A solved problem: quantities by their textbook names."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from pint import Quantity

from mechlib.display import ShownAsHtml
from mechlib.errors import UnknownName, quote, suggest
from mechlib.problem.names import Formula
from mechlib.solver.linkage import Solution
from mechlib.units.si import Array, from_si, system_named

if TYPE_CHECKING:
    from mechlib.problem.problem import Problem


@dataclass(frozen=True, eq=False, repr=False)
class Result(ShownAsHtml, Mapping[str, Quantity]):
    """A solved problem, which maps the textbook's names to quantities.

    ``problem.solve()`` and ``problem.sweep()`` make one. These are the names that are used most::

        theta3, omega3, alpha3    the angle of link 3, and its rates
        RB, vB, aB                the place, velocity and acceleration of point B; aG3 for the CG of link 3
        F32                       the force of link 3 on link 2
        N14, f14                  the normal force and the friction of guide 1 on slider 4
        T12, or drive             the torque that drives the crank
        Fs                        all the force on the ground: from inertia, and from loads and weights too

    Angles and torques are positive counter-clockwise. f14 is positive along the slide, and N14 a quarter
    turn counter-clockwise from it: in a slider-crank, along +x and +y.

    ``list(result)`` gives every name, and docs/conventions.md explains them.

    Each value has the shape of the input positions. A vector has one more axis, (x, y); add x or y to its
    name for one part, as in ``result["aG3x"]``.

    Parameters
    ----------
    problem : Problem
        The problem that was solved; read it back as ``result.problem``.
    units : {"SI", "ips", "fps"}
        The system in which the values come; read it back as ``result.units``.

    Examples
    --------
    >>> import mechlib as ml
    >>> result = ml.example("11-3a").solve()
    >>> print(ml.text(result["T12"]))
    98.698 lbf·in
    >>> print(ml.text(result["F32"], 3), ml.text(result["F32y"], 3))
    (28.4, -5.77) lbf -5.77 lbf
    """

    problem: "Problem"
    units: str
    _solution: Solution
    _formulas: Mapping[str, Formula]
    _shape: tuple[int, ...]  # of the input positions as they were given

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __getitem__(self, name: str) -> Quantity:
        kind, values = self._look_up(name)
        return from_si(values.reshape(self._shape), kind, self.units)

    def __iter__(self) -> Iterator[str]:
        return iter(self._formulas)

    def __len__(self) -> int:
        return len(self._formulas)

    def to(self, units: str) -> "Result":
        """The same result in another system of units.

        Parameters
        ----------
        units : {"SI", "ips", "fps"}
            Kilogram and metre, blob and inch, or slug and foot.

        Returns
        -------
        Result
            A new result. This one is unchanged.

        Examples
        --------
        >>> import mechlib as ml
        >>> print(ml.text(ml.example("11-3a").solve().to("SI")["T12"]))
        11.151 N·m
        """
        return replace(self, units=system_named(units))

    def _look_up(self, name: str) -> tuple[str, Array]:
        """The kind of a quantity and its SI values, one per input position; vectors are complex."""
        if isinstance(name, str) and name in self._formulas:
            formula = self._formulas[name]
            values, shape = formula.value(self._solution), self._solution.motion.position.shape
            return formula.kind, values if np.shape(values) == shape else np.full(shape, values)
        if isinstance(name, str) and name.endswith(("x", "y")) and name[:-1] in self._formulas:
            kind, values = self._look_up(name[:-1])
            if np.iscomplexobj(values):
                return kind, values.real if name.endswith("x") else values.imag
        raise UnknownName(f"this result has no {quote(name)}; {suggest(name, self._formulas)}")

    def __repr__(self) -> str:
        chain, position = self._solution.chain, self._solution.motion.position
        where = f"{len(position)} positions" if self._shape else chain.position_text(position[0])
        return f"<Result: {self.problem.title or 'linkage'} at {where}>"
