"""Mass, centre of gravity and moment of inertia of simple solids and their sums.

Every shape lies in its link's own frame. `density` may be a specific weight, such as '0.3 lbf/in^3'.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, within
from mechlib.units.quantities import KINDS, G, Given, from_si, scalar, system_of, to_complex, to_si, vector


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
class Shape:
    """What bar(), rod(), disc(), plate() and point_mass() return. Join shapes with +."""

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
        return from_si(sum(solid.mass for solid in self._solids), "mass", self._system)

    @property
    def weight(self) -> Quantity:
        return from_si(to_si(self.mass) * G, "force", self._system)

    @property
    def cg(self) -> Quantity:
        moment = sum(solid.mass * solid.cg for solid in self._solids)
        return from_si(moment / to_si(self.mass), "length", self._system)

    @property
    def inertia(self) -> Quantity:
        """The moment of inertia about the centre of gravity."""
        return self.inertia_about(self.cg)

    @property
    def radius_of_gyration(self) -> Quantity:
        return from_si(np.sqrt(to_si(self.inertia) / to_si(self.mass)), "length", self._system)

    def inertia_about(self, point: Given) -> Quantity:
        """The moment of inertia about `point`, by the parallel-axis theorem."""
        at = to_complex(vector(point, "length"))
        total = sum(solid.inertia + solid.mass * abs(solid.cg - at) ** 2 for solid in self._solids)
        return from_si(total, "inertia", self._system)

    @property
    def _outlines(self) -> list[Quantity]:
        return [from_si(np.array(s.outline), "length", self._system) for s in self._solids if s.outline]

    def __repr__(self) -> str:
        return f"<Shape: {' + '.join(solid.kind for solid in self._solids)}>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.problems import shape_html

        return shape_html(self)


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
    """A flat bar whose pins are `length` apart, from `start` in the direction `angle`.

    It runs `overhang` past each pin; `ends="round"` adds a half disc to each end.
    """
    if ends not in ("square", "round"):
        raise MechlibError(f"a bar's ends are 'square' or 'round', not {quote(ends)}.")
    given, si = _read("bar", length=length, width=width, thickness=thickness, density=density,
                      overhang=overhang, start=start, angle=angle)  # fmt: skip
    per_area, half, radius = (
        si["density"] * si["thickness"],
        si["length"] / 2 + si["overhang"],
        si["width"] / 2,
    )
    mass = per_area * 4 * half * radius
    inertia = mass * (half**2 + radius**2) / 3
    end = half + radius * np.array([-1j, 1j])
    if ends == "round":
        caps = per_area * np.pi * radius**2
        offset = 4 * radius / (3 * np.pi)  # from a half disc's flat side to its CG
        mass += caps
        inertia += caps * (radius**2 / 2 - offset**2 + (half + offset) ** 2)
        end = half + radius * np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 13))
    return _along("bar", given | {"ends": ends}, si, mass, inertia, end)


def rod(length: Given, diameter: Given, density: Given, *, start: Given = 0, angle: Given = 0) -> Shape:
    """A round rod lying in the plane of motion, from `start` in the direction `angle`."""
    given, si = _read("rod", length=length, diameter=diameter, density=density, start=start, angle=angle)
    radius = si["diameter"] / 2
    mass = si["density"] * np.pi * radius**2 * si["length"]
    inertia = mass * (3 * radius**2 + si["length"] ** 2) / 12
    return _along("rod", given, si, mass, inertia, si["length"] / 2 + radius * np.array([-1j, 1j]))


def disc(diameter: Given, thickness: Given, density: Given, *, bore: Given = 0, at: Given = 0) -> Shape:
    """A disc centred on `at`, turning in its own plane. With a `bore` diameter it is a ring."""
    given, si = _read("disc", diameter=diameter, thickness=thickness, density=density, bore=bore, at=at)
    outer, inner = si["diameter"] / 2, si["bore"] / 2
    if inner >= outer:
        raise MechlibError("a disc's bore must be smaller than its diameter.")
    mass = si["density"] * si["thickness"] * np.pi * (outer**2 - inner**2)
    rim = si["at"] + outer * np.exp(2j * np.pi * np.arange(48) / 48)
    return _shape("disc", given, mass, si["at"], mass * (outer**2 + inner**2) / 2, rim)


def plate(corners: Sequence[Given], thickness: Given, density: Given) -> Shape:
    """A flat polygon, its `corners` in order round the edge."""
    given, si = _read("plate", thickness=thickness, density=density)
    with within("plate, corners"):
        given["corners"] = polygon(corners)
    outline = np.array([to_complex(corner) for corner in given["corners"]])
    if _edges_cross(outline):
        raise MechlibError("the plate's edges cross: list its corners in order round the edge.")
    # Cut it into triangles that share the first corner. Their signed areas add up for any polygon.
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
    """A mass, or a weight, at `at`. With an `inertia` of its own, it stands for any known part."""
    given, si = _read("point mass", mass=mass, at=at, inertia=inertia)
    return _shape("point_mass", given, si["mass"], si["at"], si["inertia"], [])


MAKERS: Mapping[str, Callable[..., Shape]] = {
    make.__name__: make for make in (bar, rod, disc, plate, point_mass)
}
MAX_CORNERS = 500


def polygon(corners: Given) -> tuple[Quantity, ...]:
    if not isinstance(corners, list | tuple | Quantity) or not hasattr(corners, "__len__"):
        raise MechlibError(f"{quote(corners)} should be a list of corners.")
    if isinstance(corners, Quantity) and np.ndim(corners.magnitude) != 2:
        raise MechlibError(f"{quote(corners)} should be a list of corners.")
    if not 3 <= len(corners) <= MAX_CORNERS:
        raise MechlibError(f"a polygon needs from 3 to {MAX_CORNERS} corners, not {len(corners)}.")
    return tuple(vector(corner, "length") for corner in corners)


def _read(shape: str, **arguments: Given) -> tuple[dict[str, Any], dict[str, Any]]:
    """A shape's arguments, checked: as quantities, and in SI."""
    given, si = {}, {}
    for name, value in arguments.items():
        with within(f"{shape}, {name}"):
            if name in ("start", "at"):
                given[name] = vector(value, "length")
                si[name] = to_complex(given[name])
            else:
                least = "zero" if name in ("overhang", "bore", "inertia") else "positive"
                kind = name if name in KINDS else "length"
                given[name] = scalar(value, kind, None if name == "angle" else least)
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
    start, end = corners[:, None], np.roll(corners, -1)[:, None]
    sides = [((end - start).conj() * (point.T - start)).imag for point in (start, end)]
    straddles = sides[0] * sides[1] < -1e-20 * np.abs(corners - corners[0]).max() ** 4
    return bool((straddles & straddles.T).any())
