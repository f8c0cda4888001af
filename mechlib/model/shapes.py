"""Mass, centre of gravity and moment of inertia of simple solids and their sums.

About its own CG, a solid of mass m has the inertia

    bar    m (L² + w²) / 12          L from end to end, width w; round ends add two half discs
    rod    m (L² + 3 r²) / 12        length L, radius r
    disc   m (r² + r_bore²) / 2
    plate  the sum for the triangles that it can be cut into

and solids add up by the parallel-axis theorem:

    m = Σ mᵢ        CG = Σ mᵢ CGᵢ / m        IG = Σ (Iᵢ + mᵢ |CGᵢ − CG|²)
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np
from pint import Quantity

from mechlib.display import ShownAsHtml
from mechlib.errors import MechlibError, quote, within
from mechlib.model.fields import polygon
from mechlib.units.quantities import Given, scalar, vector
from mechlib.units.si import G, from_si, system_of, to_complex, to_si

# The kind of each argument that is not a vector, and the sign that it must have.
_SCALARS = {
    "length": ("length", "positive"),
    "width": ("length", "positive"),
    "thickness": ("length", "positive"),
    "diameter": ("length", "positive"),
    "overhang": ("length", "not negative"),
    "bore": ("length", "not negative"),
    "angle": ("angle", None),
    "density": ("density", "positive"),
    "mass": ("mass", "positive"),
    "inertia": ("inertia", "not negative"),
}


@dataclass(frozen=True)
class Solid:
    """One part of a shape in SI, with the function and arguments that made it, for saving."""

    kind: str
    arguments: Mapping[str, Any]
    mass: float
    cg: complex
    inertia: float
    outline: tuple[complex, ...]


@dataclass(frozen=True, repr=False)
class Shape(ShownAsHtml):
    """The mass properties of one or more solids, in a link's own frame.

    `bar`, `rod`, `disc`, `plate` and `point_mass` each return one. Join shapes with +.

    Examples
    --------
    >>> import mechlib as ml
    >>> dumbbell = ml.point_mass("1 kg", at="0 m") + ml.point_mass("3 kg", at="2 m")
    >>> print(ml.text(dumbbell.cg), ml.text(dumbbell.inertia))
    (1.5, 0) m 3 kg·m²
    """

    _solids: tuple[Solid, ...]
    _system: str

    def __add__(self, other: "Shape") -> "Shape":
        if not isinstance(other, Shape):
            raise MechlibError(f"only a shape can be added to a shape, not {quote(other)}.")
        return Shape(self._solids + other._solids, self._system)

    def __radd__(self, other: Any) -> "Shape":
        """So that sum() joins a list of shapes."""
        return self if isinstance(other, int) and other == 0 else self + other

    @property
    def mass(self) -> Quantity:
        """The mass of the whole shape."""
        return from_si(sum(solid.mass for solid in self._solids), "mass", self._system)

    @property
    def weight(self) -> Quantity:
        """Its weight, in standard gravity."""
        return from_si(to_si(self.mass) * G, "force", self._system)

    @property
    def cg(self) -> Quantity:
        """The place of its centre of gravity, a vector."""
        moment = sum(solid.mass * solid.cg for solid in self._solids)
        return from_si(moment / to_si(self.mass), "length", self._system)

    @property
    def inertia(self) -> Quantity:
        """The moment of inertia about the centre of gravity."""
        return self.inertia_about(self.cg)

    @property
    def radius_of_gyration(self) -> Quantity:
        """The k for which m k² is the inertia about the centre of gravity."""
        return from_si(np.sqrt(to_si(self.inertia) / to_si(self.mass)), "length", self._system)

    def inertia_about(self, point: Given) -> Quantity:
        """The moment of inertia about a point, by the parallel-axis theorem.

        Parameters
        ----------
        point : length vector
            The place of the point, in the link's own frame.

        Returns
        -------
        Quantity
            The inertia IG + m d², where d is the distance from the CG to the point.

        Examples
        --------
        >>> import mechlib as ml
        >>> print(ml.text(ml.point_mass("2 kg", at="3 m").inertia_about("0 m")))
        18 kg·m²
        """
        at = to_complex(vector(point, "length"))
        total = sum(solid.inertia + solid.mass * abs(solid.cg - at) ** 2 for solid in self._solids)
        return from_si(total, "inertia", self._system)

    def __repr__(self) -> str:
        return f"<Shape: {' + '.join(solid.kind for solid in self._solids)}>"


def solids_of(shape: Shape | None) -> tuple[Solid, ...]:
    """The solids that make up a link's shape; none for a link without one."""
    return shape._solids if shape else ()  # noqa: SLF001


def outlines_of(shape: Shape) -> list[Quantity]:
    """The edge of each solid that has one, in the form of a link's `outline`."""
    system = shape._system  # noqa: SLF001
    return [from_si(np.array(solid.outline), "length", system) for solid in solids_of(shape) if solid.outline]


def bar(
    length: Given,
    width: Given,
    thickness: Given,
    density: Given,
    *,
    ends: str = "square",
    overhang: Given = 0,
    start: Given = 0,
    angle: Given = 0,
) -> Shape:
    """A flat bar with a pin near each end.

    Parameters
    ----------
    length : length
        The distance between its pins.
    width : length
        Its width in the plane of motion.
    thickness : length
        Its thickness, perpendicular to that plane.
    density : density
        Such as "7800 kg/m^3", or a specific weight such as "0.28 lbf/in^3".
    ends : {"square", "round"}, default "square"
        "round" adds a half disc to each end.
    overhang : length, default 0
        How far it runs past each pin, before any half disc.
    start : length vector, default 0
        The place of its first pin, in the link's own frame.
    angle : angle, default 0
        The direction from its first pin to its second.

    Returns
    -------
    Shape
        Its `mass`, `weight`, `cg`, `inertia` and `radius_of_gyration`. Join shapes with +.

    Examples
    --------
    >>> import mechlib as ml
    >>> crank = ml.bar("400 mm", "50 mm", "10 mm", "7800 kg/m^3")
    >>> print(ml.text(crank.mass), ml.text(crank.inertia))
    1.56 kg 0.021125 kg·m²
    """
    if ends not in ("square", "round"):
        raise MechlibError(f"a bar's ends are 'square' or 'round', not {quote(ends)}.")
    given, si = _read_arguments(
        "bar",
        length=length,
        width=width,
        thickness=thickness,
        density=density,
        overhang=overhang,
        start=start,
        angle=angle,
    )
    mass_per_area = si["density"] * si["thickness"]
    half_length = si["length"] / 2 + si["overhang"]
    half_width = si["width"] / 2
    mass = mass_per_area * 4 * half_length * half_width
    inertia = mass * (half_length**2 + half_width**2) / 3
    end = half_length + half_width * np.array([-1j, 1j])
    if ends == "round":
        mass_of_ends = mass_per_area * np.pi * half_width**2
        offset = 4 * half_width / (3 * np.pi)  # from a half disc's flat side to its CG
        mass += mass_of_ends
        inertia += mass_of_ends * (half_width**2 / 2 - offset**2 + (half_length + offset) ** 2)
        end = half_length + half_width * np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 13))
    return _along("bar", given | {"ends": ends}, si, mass, inertia, end)


def rod(length: Given, diameter: Given, density: Given, *, start: Given = 0, angle: Given = 0) -> Shape:
    """A round rod that lies in the plane of motion.

    Parameters
    ----------
    length : length
        From end to end.
    diameter : length
        Of its cross-section.
    density : density
        Such as "7800 kg/m^3", or a specific weight such as "0.28 lbf/in^3".
    start : length vector, default 0
        The place of its first end, in the link's own frame.
    angle : angle, default 0
        The direction from its first end to its second.

    Returns
    -------
    Shape
        Its `mass`, `weight`, `cg`, `inertia` and `radius_of_gyration`. Join shapes with +.

    Examples
    --------
    >>> import mechlib as ml
    >>> rod = ml.rod("1 m", "20 mm", "7800 kg/m^3")
    >>> print(ml.text(rod.mass), ml.text(rod.cg))
    2.4504 kg (0.5, 0) m
    """
    given, si = _read_arguments(
        "rod", length=length, diameter=diameter, density=density, start=start, angle=angle
    )
    radius = si["diameter"] / 2
    mass = si["density"] * np.pi * radius**2 * si["length"]
    inertia = mass * (3 * radius**2 + si["length"] ** 2) / 12
    return _along("rod", given, si, mass, inertia, si["length"] / 2 + radius * np.array([-1j, 1j]))


def disc(diameter: Given, thickness: Given, density: Given, *, bore: Given = 0, at: Given = 0) -> Shape:
    """A disc or a ring that turns in its own plane.

    Parameters
    ----------
    diameter : length
        Across its rim.
    thickness : length
        Along its axis.
    density : density
        Such as "7800 kg/m^3", or a specific weight such as "0.28 lbf/in^3".
    bore : length, default 0
        The diameter of a hole at its centre.
    at : length vector, default 0
        The place of its centre, in the link's own frame.

    Returns
    -------
    Shape
        Its `mass`, `weight`, `cg`, `inertia` and `radius_of_gyration`. Join shapes with +.

    Examples
    --------
    >>> import mechlib as ml
    >>> flywheel = ml.disc("400 mm", "50 mm", "7800 kg/m^3")
    >>> print(ml.text(flywheel.mass), ml.text(flywheel.inertia))
    49.009 kg 0.98018 kg·m²
    """
    given, si = _read_arguments(
        "disc", diameter=diameter, thickness=thickness, density=density, bore=bore, at=at
    )
    outer, inner = si["diameter"] / 2, si["bore"] / 2
    if inner >= outer:
        raise MechlibError("a disc's bore must be smaller than its diameter.")
    mass = si["density"] * si["thickness"] * np.pi * (outer**2 - inner**2)
    rim = si["at"] + outer * np.exp(2j * np.pi * np.arange(48) / 48)
    return _shape("disc", given, mass, si["at"], mass * (outer**2 + inner**2) / 2, rim)


def plate(corners: Sequence[Given], thickness: Given, density: Given) -> Shape:
    """A flat plate in the form of any polygon.

    Parameters
    ----------
    corners : list of length vectors
        In order round the edge, in the link's own frame.
    thickness : length
        Perpendicular to the plane of motion.
    density : density
        Such as "7800 kg/m^3", or a specific weight such as "0.28 lbf/in^3".

    Returns
    -------
    Shape
        Its `mass`, `weight`, `cg`, `inertia` and `radius_of_gyration`. Join shapes with +.

    Examples
    --------
    >>> import mechlib as ml
    >>> coupler = ml.plate(["(0, 0) m", "(0.6, 0) m", "(0, 0.3) m"], "10 mm", "2700 kg/m^3")
    >>> print(ml.text(coupler.mass), ml.text(coupler.cg))
    2.43 kg (0.2, 0.1) m
    """
    given, si = _read_arguments("plate", thickness=thickness, density=density)
    with within("plate, corners"):
        given["corners"] = polygon(corners)
    outline = np.array([to_complex(corner) for corner in given["corners"]])
    if _edges_cross(outline):
        raise MechlibError("the plate's edges cross: list its corners in order round the edge.")
    # Cut it into triangles with the corners 0, p and q. Their signed areas add up for any polygon.
    p = outline - outline[0]
    q = np.roll(p, -1)
    areas = (p.conj() * q).imag / 2
    if abs(areas.sum()) <= 1e-12 * np.abs(p).max() ** 2:
        raise MechlibError("the plate has no area: its corners lie on one line.")
    shares = areas / areas.sum()
    cg = shares @ (p + q) / 3
    gyration_squared = shares @ (abs(p) ** 2 + (p.conj() * q).real + abs(q) ** 2) / 6 - abs(cg) ** 2
    mass = si["density"] * si["thickness"] * abs(areas.sum())
    return _shape("plate", given, mass, outline[0] + cg, mass * gyration_squared, outline)


def point_mass(mass: Given, at: Given = 0, *, inertia: Given = 0) -> Shape:
    """A concentrated mass, such as a counterweight; or any part whose mass and inertia are known.

    Parameters
    ----------
    mass : mass
        Such as "2 kg", or a weight such as "5 lbf".
    at : length vector, default 0
        The place of its centre of gravity, in the link's own frame.
    inertia : inertia, default 0
        Its own moment of inertia about that place.

    Returns
    -------
    Shape
        Its `mass`, `weight`, `cg`, `inertia` and `radius_of_gyration`. Join shapes with +.

    Examples
    --------
    >>> import mechlib as ml
    >>> counterweight = ml.point_mass("2 kg", at="0.1 m @ 180 deg")
    >>> print(ml.text(counterweight.inertia_about("0 m")))
    0.02 kg·m²
    """
    given, si = _read_arguments("point mass", mass=mass, at=at, inertia=inertia)
    return _shape("point_mass", given, si["mass"], si["at"], si["inertia"], [])


MAKERS: Mapping[str, Callable[..., Shape]] = {
    make.__name__: make for make in (bar, rod, disc, plate, point_mass)
}


def _read_arguments(shape: str, **arguments: Given) -> tuple[dict[str, Any], dict[str, Any]]:
    """A shape's arguments, checked: as quantities, and in SI."""
    given, si = {}, {}
    for name, value in arguments.items():
        with within(f"{shape}, {name}"):
            if name in ("start", "at"):
                given[name] = vector(value, "length")
                si[name] = to_complex(given[name])
            else:
                kind, must_be = _SCALARS[name]
                given[name] = scalar(value, kind, must_be)
                si[name] = to_si(given[name])
    return given, si


def _along(kind: str, given: dict, si: dict, mass: float, inertia: float, end: np.ndarray) -> Shape:
    """Lay a symmetric piece along its line. `end` outlines one end of it, seen from its middle."""
    turn = np.exp(1j * si["angle"])
    middle = si["start"] + turn * si["length"] / 2
    return _shape(kind, given, mass, middle, inertia, middle + turn * np.concatenate([end, -end]))


def _shape(kind: str, given: dict, mass: float, cg: complex, inertia: float, outline: Any) -> Shape:
    if not mass > 0:
        raise MechlibError(f"the {kind} is too small to have a mass.")
    solid = Solid(kind, MappingProxyType(given), float(mass), complex(cg), float(inertia), tuple(outline))
    sizes = [value for name, value in given.items() if isinstance(value, Quantity) and name != "angle"]
    return Shape((solid,), system_of(*sizes))


def _edges_cross(corners: np.ndarray) -> bool:
    """Two edges cross if each has the ends of the other on opposite sides of it."""
    start, end = corners[:, None], np.roll(corners, -1)[:, None]
    side_of_start = ((end - start).conj() * (start.T - start)).imag  # one row for each edge
    side_of_end = ((end - start).conj() * (end.T - start)).imag
    straddles = side_of_start * side_of_end < -1e-20 * np.abs(corners - corners[0]).max() ** 4
    return bool((straddles & straddles.T).any())
