"""The lightest flat disc that has a given inertia, within limits of stress and space.

For a disc of radius R, thickness t and density ρ, with a bore of radius r and Poisson's ratio ν:

    inertia                     I = ½ π ρ t (R⁴ − r⁴)
    stress at the centre        σ = (3 + ν) / 8 ρ ω² R²                               if it is solid
    stress at the bore          σ = (3 + ν) / 4 ρ ω² (R² + r² (1 − ν) / (3 + ν))
"""

import math
from dataclasses import dataclass

from pint import Quantity

from mechlib.display import ShownAsHtml
from mechlib.errors import MechlibError
from mechlib.model.shapes import Shape, disc
from mechlib.units.formatting import si_text
from mechlib.units.quantities import Given, argument
from mechlib.units.si import from_si, system_of, to_si

POISSON = 0.3  # of steel; from 0.25 to 0.35 it moves the stress by only 3 %


@dataclass(frozen=True, eq=False, repr=False)
class Disc(ShownAsHtml):
    """What `flywheel_disc` returns.

    Attributes
    ----------
    diameter, thickness, mass : Quantity
        Of the disc.
    stress : Quantity
        The greatest stress in it.
    limit : str
        The name of the argument that stopped it from being lighter.
    shape : Shape
        The disc, to put on a link with ``problem.with_mass``.
    """

    diameter: Quantity
    thickness: Quantity
    mass: Quantity
    stress: Quantity
    limit: str
    shape: Shape

    def __repr__(self) -> str:
        return f"<Disc: set by {self.limit}>"


def flywheel_disc(
    inertia: Given,
    speed: Given,
    density: Given,
    *,
    max_stress: Given = None,
    max_diameter: Given = None,
    min_thickness: Given = None,
    max_thickness: Given = None,
    bore: Given = 0,
) -> Disc:
    """The lightest disc with a given inertia: the widest that the limits allow.

    Give at least one of `max_stress`, `max_diameter` and `min_thickness`. At a low speed the stress alone
    allows a disc that is far too wide and thin to build, so give a limit of size too.

    Parameters
    ----------
    inertia : inertia
        What the disc must have, such as "3 kg*m^2".
    speed : angular velocity
        The highest that it must survive.
    density : density
        Such as "7800 kg/m^3", or a specific weight such as "0.28 lbf/in^3".
    max_stress : stress, optional
        The stress is that of a thin elastic disc with a Poisson's ratio of 0.3. It is greatest at the
        centre, or at the edge of a bore, where it is at least twice as large.
    max_diameter, min_thickness, max_thickness : length, optional
        The limits of its size.
    bore : length, default 0
        The diameter of a hole at its centre.

    Returns
    -------
    Disc
        Its `diameter`, `thickness`, `mass`, `stress` and `shape`, and the `limit` that set it.

    Examples
    --------
    >>> import mechlib as ml
    >>> disc = ml.flywheel_disc("3 kg*m^2", "2000 rpm", "7800 kg/m^3", max_diameter="0.6 m")
    >>> print(ml.text(disc.mass), ml.text(disc.thickness.to("mm")))
    66.667 kg 30.229 mm
    """
    inertia = argument("inertia", inertia, "inertia", "positive")
    units = system_of(inertia)
    rho = _si("density", density, "density")
    omega = _si("speed", speed, "angular velocity", None)
    r = _si("bore", bore, "length", "not negative") / 2

    # The greatest stress is per_radius_squared × R² + from_bore.
    if_solid = rho * omega**2 * (3 + POISSON) / 8
    per_radius_squared = 2 * if_solid if r else if_solid
    from_bore = 2 * if_solid * r**2 * (1 - POISSON) / (3 + POISSON)
    t_r4 = 2 * to_si(inertia) / (math.pi * rho)  # t (R⁴ − r⁴), which the inertia fixes

    radii: dict[str, float] = {}  # the greatest that each limit allows
    if max_stress is not None:
        spare = max(_si("max_stress", max_stress, "stress") - from_bore, 0.0)
        if per_radius_squared:  # at rest, the stress sets no limit
            radii["max_stress"] = math.sqrt(spare / per_radius_squared)
    if max_diameter is not None:
        radii["max_diameter"] = _si("max_diameter", max_diameter, "length") / 2
    if min_thickness is not None:
        thinnest = _si("min_thickness", min_thickness, "length")
        radii["min_thickness"] = (t_r4 / thinnest + r**4) ** 0.25
    if not radii:
        raise MechlibError(
            "a wider, thinner disc is always lighter, so there is no lightest one without a limit: give "
            "max_stress (with a speed above zero), max_diameter or min_thickness."
        )

    limit = min(radii, key=lambda name: radii[name])
    radius = radii[limit]
    allowed = f"no disc meets the limits: {limit} allows a diameter of {si_text(2 * radius, 'length', units)}"
    if radius <= r:
        raise MechlibError(f"{allowed}, which leaves nothing round the bore.")
    thickness = t_r4 / (radius**4 - r**4)
    if max_thickness is not None and thickness > _si("max_thickness", max_thickness, "length") * (1 + 1e-9):
        needed = si_text(thickness, "length", units)
        raise MechlibError(f"{allowed}, and that must be {needed} thick, which is more than max_thickness.")

    def length(value: float) -> Quantity:
        return from_si(value, "length", units)

    shape = disc(length(2 * radius), length(thickness), from_si(rho, "density", units), bore=length(2 * r))
    stress = from_si(per_radius_squared * radius**2 + from_bore, "stress", units)
    return Disc(length(2 * radius), length(thickness), shape.mass, stress, limit, shape)


def _si(name: str, value: Given, kind: str, must_be: str | None = "positive") -> float:
    return to_si(argument(name, value, kind, must_be))
