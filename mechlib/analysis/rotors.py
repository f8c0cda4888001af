"""A rigid rotor: its unbalance, the shaking that causes, and the corrections in one plane or two.

The shaft lies along z. Places in a cross-section are given in axes that turn with the rotor.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING, Any

from pint import Quantity

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.model.parts import check, check_units_and_title, listed
from mechlib.problem.result import UnknownName
from mechlib.units.quantities import Given, from_si, scalar, system_named, to_complex, to_si, vector

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_MASSES = 200
PLANES = "AB"


@dataclass(frozen=True, eq=False)
class Unbalance:
    """A `mass` (or weight) on a rotor: `at` a place off the axis, such as '2 in @ 30 deg', `z` along it."""

    mass: Given
    at: Given
    z: Given = 0

    def __post_init__(self) -> None:
        check(self, "mass", scalar, "mass", "zero")
        check(self, "at", vector, "length")
        check(self, "z", scalar, "length")


@dataclass(frozen=True, eq=False, repr=False)
class Rotor:
    """A shaft with `masses`, numbered from 1, and the z of its correction `planes`: A, or A and B.

    The corrections do not depend on `speed`; give one to get the shaking force and moment too.
    """

    masses: Sequence[Unbalance]
    _: KW_ONLY
    planes: Sequence[Given] = (0,)
    speed: Given = None
    title: str = ""
    units: str = ""

    def __post_init__(self) -> None:
        check(self, "masses", _masses)
        check(self, "planes", _planes)
        check(self, "speed", scalar, "angular velocity", optional=True)
        places = [mass.at for mass in self.masses]
        check_units_and_title(self, places)

    def solve(self) -> "Balance":
        """The unbalance, and the mass-radius products that cancel it."""
        origin = to_si(self.planes[0])
        products = [to_si(mass.mass) * to_complex(mass.at) for mass in self.masses]
        moments = [mr * (to_si(mass.z) - origin) for mr, mass in zip(products, self.masses, strict=True)]
        values: dict[str, tuple[str, complex]] = {}
        for n, (product, moment) in enumerate(zip(products, moments, strict=True), 1):
            values |= {f"mR{n}": ("unbalance", product), f"mRz{n}": ("inertia", moment)}
        total, couple = _sum(products), _sum(moments)
        values |= {"mR": ("unbalance", total), "mRz": ("inertia", couple)}
        if len(self.planes) == 2:
            values["mRB"] = "unbalance", -couple / (to_si(self.planes[1]) - origin)
        values["mRA"] = "unbalance", -_sum([*products, values["mRB"][1]] if "mRB" in values else products)
        if self.speed is not None:
            spin = to_si(self.speed) ** 2
            values |= {"Fs": ("force", spin * total), "Ms": ("torque", 1j * spin * couple)}
        return Balance(self, self.units, values)

    def with_masses(self, *added: Unbalance) -> "Rotor":
        """A copy with more masses."""
        return replace(self, masses=(*self.masses, *added))

    def __repr__(self) -> str:
        return f"<Rotor: {self.title or 'rotor'}, {len(self.masses)} masses>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.balancing import rotor_html

        return rotor_html(self)

    def _figure(self, title: str | None) -> "Figure":
        from mechlib.view.figures.rotors import rotor_figure

        return rotor_figure(self.solve(), title, corrected=False)


@dataclass(frozen=True, eq=False, repr=False)
class Balance(Mapping[str, Quantity]):
    """What Rotor.solve() returns. Every value is a vector; "mRAx" and "mRAy" are the parts of "mRA".

    "mR1" and "mRz1" belong to mass 1, "mR" and "mRz" are the sums, and "mRA" and "mRB" the corrections.
    z is measured from plane A. "Fs" is the shaking force before correction, and "Ms" its moment about
    plane A: z × F, which is a quarter turn ahead of "mRz".
    """

    rotor: Rotor
    units: str
    _values: Mapping[str, tuple[str, complex]]

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __getitem__(self, name: str) -> Quantity:
        if name in self._values:
            kind, value = self._values[name]
            return from_si(value, kind, self.units)
        if isinstance(name, str) and name[-1:] in ("x", "y") and name[:-1] in self._values:
            return self[name[:-1]]["xy".index(name[-1])]
        if name in ("Fs", "Ms"):
            raise UnknownName(f"{name} depends on the speed, and this rotor was given none.")
        raise UnknownName(f"this balance has no {quote(name)}; {suggest(name, self._values)}")

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def to(self, units: str) -> "Balance":
        """The same balance in "SI", "ips" (blob, inch) or "fps" (slug, foot)."""
        return replace(self, units=system_named(units))

    def fitted(self, radius: Given) -> Rotor:
        """The rotor with a counterweight in each plane that needs one, `radius` from the axis."""
        with within("radius"):
            arm = to_si(scalar(radius, "length", "positive"))
        weights = []
        for name, z in zip(PLANES, self.rotor.planes, strict=False):
            if product := self._values[f"mR{name}"][1]:
                mass = abs(product) / arm
                at = from_si(product / mass, "length", self.units)
                weights.append(Unbalance(from_si(mass, "mass", self.units), at, z))
        return self.rotor.with_masses(*weights)

    def __repr__(self) -> str:
        return f"<Balance: {self.rotor.title or 'rotor'}>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.balancing import balance_html

        return balance_html(self)

    def _figure(self, title: str | None) -> "Figure":
        from mechlib.view.figures.rotors import rotor_figure

        return rotor_figure(self, title, corrected=True)


def _sum(terms: Sequence[complex]) -> complex:
    """The sum, or exactly zero if only rounding is left, so that a balanced rotor shows as one."""
    total = sum(terms, 0j)
    return total if abs(total) > 1e-12 * sum(map(abs, terms)) else 0j


def _masses(masses: Any) -> tuple[Unbalance, ...]:
    if not listed(masses, MAX_MASSES):
        raise MechlibError("a rotor needs at least one mass.")
    for mass in masses:
        if not isinstance(mass, Unbalance):
            raise MechlibError(f"{quote(mass)} is not an Unbalance(mass, at, z).")
    return tuple(masses)


def _planes(planes: Any) -> tuple[Quantity, ...]:
    if not isinstance(planes, list | tuple) or len(planes) not in (1, 2):
        raise MechlibError(f"{quote(planes)} should list the z of one or two planes, such as ['0 m', '2 m'].")
    places = tuple(scalar(z, "length") for z in planes)
    if len(places) == 2 and math.isclose(*map(to_si, places), rel_tol=1e-9, abs_tol=1e-12):
        raise MechlibError(
            "the two correction planes coincide, so their weights cannot make a couple: move them apart."
        )
    return places
