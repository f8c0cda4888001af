"""A rigid rotor: its unbalance, the shaking that causes, and the corrections in one plane or two.

The shaft lies along z, which is measured here from plane A. Each R is in axes that turn with the rotor.

    moments     Σ m R z + (mR)B zB = 0          gives the correction in plane B
    forces      Σ m R + (mR)B + (mR)A = 0       then gives that in plane A
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple

from pint import Quantity

from mechlib.display import ShownAsHtml
from mechlib.errors import MechlibError, UnknownName, quote, suggest
from mechlib.model.fields import check_field, check_units_and_title, limited_list
from mechlib.units.quantities import Given, argument, scalar, vector
from mechlib.units.si import from_si, system_named, to_complex, to_si

MAX_MASSES = 200
PLANES = "AB"


class Vector(NamedTuple):
    """One vector of a balance, in SI."""

    kind: str
    value: complex


@dataclass(frozen=True, eq=False)
class Unbalance:
    """One mass on a `Rotor`.

    Parameters
    ----------
    mass : mass
        Such as "1.5 kg", or a weight such as "3 lbf".
    at : length vector
        Its place off the axis, such as "2 in @ 30 deg", in axes that turn with the rotor.
    z : length, default 0
        Its place along the shaft.

    Examples
    --------
    >>> import mechlib as ml
    >>> rotor = ml.Rotor([ml.Unbalance("2 kg", "0.1 m @ 90 deg")])
    >>> print(ml.text(rotor.solve()["mR1"]))
    (0, 0.2) kg·m
    """

    mass: Given
    at: Given
    z: Given = 0

    def __post_init__(self) -> None:
        check_field(self, "mass", scalar, "mass", "not negative")
        check_field(self, "at", vector, "length")
        check_field(self, "z", scalar, "length")


@dataclass(frozen=True, eq=False, repr=False)
class Rotor(ShownAsHtml):
    """A rigid shaft with masses off its axis, to be balanced in one plane or two.

    Parameters
    ----------
    masses : list of Unbalance
        They are numbered from 1.
    planes : list of lengths, default (0,)
        The z of the correction planes: A alone, or A and B. Moments are taken about plane A. With one
        plane the force is balanced, but a moment may be left.
    speed : angular velocity, optional
        The corrections do not depend on it. Give one to get the shaking force and moment too.
    title : str, optional
        Shown over its tables and pictures.
    units : {"SI", "ips", "fps"}, optional
        The system of its results. Left out, it is that of the radii.

    Examples
    --------
    A mass a quarter of the way from plane A to plane B:

    >>> import mechlib as ml
    >>> rotor = ml.Rotor([ml.Unbalance("4 kg", "0.1 m @ 0 deg", z="0.5 m")], planes=["0 m", "2 m"])
    >>> balance = rotor.solve()
    >>> print(ml.text(balance["mRA"]), ml.text(balance["mRB"]))
    (-0.3, 0) kg·m (-0.1, 0) kg·m
    """

    masses: Sequence[Unbalance]
    _: KW_ONLY
    planes: Sequence[Given] = (0,)
    speed: Given = None
    title: str = ""
    units: str = ""

    def __post_init__(self) -> None:
        check_field(self, "masses", _masses)
        check_field(self, "planes", _planes)
        check_field(self, "speed", scalar, "angular velocity", optional=True)
        places = [mass.at for mass in self.masses]
        check_units_and_title(self, places)

    def solve(self) -> "Balance":
        """The unbalance, and the mass-radius products that cancel it.

        Returns
        -------
        Balance
            Vectors by name: "mR1" and "mRz1" for mass 1, the sums "mR" and "mRz", the corrections "mRA" and
            "mRB", and with a speed the shaking "Fs" and "Ms". It shows itself as a table.

        Examples
        --------
        >>> import mechlib as ml
        >>> balance = ml.Rotor([ml.Unbalance("2 kg", "0.1 m @ 90 deg")], speed="10 rad/s").solve()
        >>> print(ml.text(balance["Fs"]), ml.text(balance["mRA"]))
        (0, 20) N (0, -0.2) kg·m
        """
        plane_a = to_si(self.planes[0])
        vectors, products, moments = {}, [], []
        for number, mass in enumerate(self.masses, 1):
            products.append(to_si(mass.mass) * to_complex(mass.at))
            moments.append(products[-1] * (to_si(mass.z) - plane_a))
            vectors[f"mR{number}"] = Vector("unbalance", products[-1])
            vectors[f"mRz{number}"] = Vector("inertia", moments[-1])  # kg·m², as an inertia is
        total, couple = _sum(products), _sum(moments)
        vectors["mR"] = Vector("unbalance", total)
        vectors["mRz"] = Vector("inertia", couple)

        if len(self.planes) == 2:
            correction_b = -couple / (to_si(self.planes[1]) - plane_a)
            vectors["mRB"] = Vector("unbalance", correction_b)
            products.append(correction_b)
        vectors["mRA"] = Vector("unbalance", -_sum(products))

        if self.speed is not None:
            omega_squared = to_si(self.speed) ** 2
            vectors["Fs"] = Vector("force", omega_squared * total)
            vectors["Ms"] = Vector("torque", 1j * omega_squared * couple)
        return Balance(self, self.units, vectors)

    def with_masses(self, *added: Unbalance) -> "Rotor":
        """A copy with more masses.

        Parameters
        ----------
        *added : Unbalance
            They are numbered after those that the rotor has.

        Returns
        -------
        Rotor
            The copy.

        Examples
        --------
        >>> import mechlib as ml
        >>> rotor = ml.Rotor([ml.Unbalance("2 kg", "0.1 m @ 90 deg")])
        >>> balanced = rotor.with_masses(ml.Unbalance("1 kg", "0.2 m @ 270 deg"))
        >>> print(ml.text(balanced.solve()["mR"]))
        (0, 0) kg·m
        """
        return replace(self, masses=(*self.masses, *added))

    def __repr__(self) -> str:
        return f"<Rotor: {self.title or 'rotor'}, {len(self.masses)} masses>"


@dataclass(frozen=True, eq=False, repr=False)
class Balance(ShownAsHtml, Mapping[str, Quantity]):
    """What ``Rotor.solve()`` returns. Every value is a vector; "mRAx" and "mRAy" are the parts of "mRA".

    "mR1" and "mRz1" belong to mass 1, "mR" and "mRz" are the sums, and "mRA" and "mRB" the corrections.
    z is measured from plane A. "Fs" is the shaking force before correction, and "Ms" its moment about
    plane A: z × F, which is a quarter turn ahead of "mRz".

    Attributes
    ----------
    rotor : Rotor
        The rotor that was solved.
    units : {"SI", "ips", "fps"}
        The system in which the values come.
    """

    rotor: Rotor
    units: str
    _vectors: Mapping[str, Vector]

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __getitem__(self, name: str) -> Quantity:
        if name in self._vectors:
            kind, value = self._vectors[name]
            return from_si(value, kind, self.units)
        if isinstance(name, str) and name[-1:] in ("x", "y") and name[:-1] in self._vectors:
            return self[name[:-1]]["xy".index(name[-1])]
        if name in ("Fs", "Ms"):
            raise UnknownName(f"{name} depends on the speed, and this rotor was given none.")
        raise UnknownName(f"this balance has no {quote(name)}; {suggest(name, self._vectors)}")

    def __iter__(self) -> Iterator[str]:
        return iter(self._vectors)

    def __len__(self) -> int:
        return len(self._vectors)

    def to(self, units: str) -> "Balance":
        """The same balance in another system of units.

        Parameters
        ----------
        units : {"SI", "ips", "fps"}
            Kilogram and metre, blob and inch, or slug and foot.

        Returns
        -------
        Balance
            A new balance. This one is unchanged.

        Examples
        --------
        >>> import mechlib as ml
        >>> balance = ml.Rotor([ml.Unbalance("1 slug", "2 ft")]).solve()
        >>> print(ml.text(balance.to("ips")["mR"]))
        (2, 0) blob·in
        """
        return replace(self, units=system_named(units))

    def fitted(self, radius: Given) -> Rotor:
        """The rotor with a counterweight in each plane that needs one.

        Parameters
        ----------
        radius : length
            How far from the axis the counterweights go.

        Returns
        -------
        Rotor
            The balanced rotor. The counterweights are its last masses: plane A's, and then plane B's.

        Examples
        --------
        >>> import mechlib as ml
        >>> balance = ml.Rotor([ml.Unbalance("2 kg", "0.1 m @ 90 deg")]).solve()
        >>> counterweight = balance.fitted("0.4 m").masses[-1]
        >>> print(ml.text(counterweight.mass), ml.text(counterweight.at))
        0.5 kg (0, -0.4) m
        """
        arm = to_si(argument("radius", radius, "length", "positive"))
        weights = []
        for name, z in zip(PLANES, self.rotor.planes, strict=False):
            if product := self._vectors[f"mR{name}"].value:
                mass = abs(product) / arm
                at = from_si(product / mass, "length", self.units)
                weights.append(Unbalance(from_si(mass, "mass", self.units), at, z))
        return self.rotor.with_masses(*weights)

    def __repr__(self) -> str:
        return f"<Balance: {self.rotor.title or 'rotor'}>"


def vectors_of(balance: Balance) -> Mapping[str, Vector]:
    """A balance's vectors in SI, by name."""
    return balance._vectors  # noqa: SLF001


def _sum(terms: Sequence[complex]) -> complex:
    """The sum, or exactly zero if only rounding is left, so that a balanced rotor shows as one."""
    total = sum(terms, 0j)
    return total if abs(total) > 1e-12 * sum(map(abs, terms)) else 0j


def _masses(masses: Any) -> tuple[Unbalance, ...]:
    if not limited_list(masses, MAX_MASSES):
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
