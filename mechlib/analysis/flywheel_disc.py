"""The lightest flat disc that has a given inertia, within limits of stress and space."""

import math
from dataclasses import dataclass

from pint import Quantity

from mechlib.errors import MechlibError, within
from mechlib.model.shapes import Shape, disc
from mechlib.units.formatting import si_text
from mechlib.units.quantities import Given, from_si, scalar, system_of, to_si

POISSON = 0.3  # of steel; from 0.25 to 0.35 it moves the stress by only 3 %


@dataclass(frozen=True, eq=False, repr=False)
class Disc:
    """What flywheel_disc() returns. `limit` names the argument that stopped it from being lighter."""

    diameter: Quantity
    thickness: Quantity
    mass: Quantity
    stress: Quantity
    limit: str
    shape: Shape

    def __repr__(self) -> str:
        return f"<Disc: set by {self.limit}>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.flywheels import disc_html

        return disc_html(self)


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
    """The lightest disc with this `inertia`: the widest that the limits allow.

    `speed` is the highest that it must survive. The stress is that of a thin elastic disc, greatest at
    its centre, or at the edge of the `bore` (a diameter), where it is at least twice as large.
    """
    with within("inertia"):
        inertia = scalar(inertia, "inertia", "positive")
    units, rho = system_of(inertia), _si("density", density, "density")
    pull = rho * _si("speed", speed, "angular velocity", None) ** 2 * (3 + POISSON) / 8
    hole = _si("bore", bore, "length", "zero") / 2
    # The stress is by_rim R² + by_hole, and thickness × (R⁴ − hole⁴) is fixed by the inertia.
    by_rim, by_hole = pull * (2 if hole else 1), 2 * pull * hole**2 * (1 - POISSON) / (3 + POISSON)
    fixed = 2 * to_si(inertia) / (math.pi * rho)
    radii: dict[str, float] = {}
    if max_stress is not None:
        spare = max(_si("max_stress", max_stress, "stress") - by_hole, 0.0)
        radii |= {"max_stress": math.sqrt(spare / by_rim)} if by_rim else {}
    if max_diameter is not None:
        radii["max_diameter"] = _si("max_diameter", max_diameter, "length") / 2
    if min_thickness is not None:
        radii["min_thickness"] = (fixed / _si("min_thickness", min_thickness, "length") + hole**4) ** 0.25
    if not radii:
        raise MechlibError(
            "a wider, thinner disc is always lighter, so there is no lightest one without a limit: give "
            "max_stress (with a speed above zero), max_diameter or min_thickness."
        )
    limit = min(radii, key=radii.__getitem__)
    radius = radii[limit]
    allowed = f"no disc meets the limits: {limit} allows a diameter of {si_text(2 * radius, 'length', units)}"
    if radius <= hole:
        raise MechlibError(f"{allowed}, which leaves nothing round the bore.")
    thickness = fixed / (radius**4 - hole**4)
    if max_thickness is not None and thickness > _si("max_thickness", max_thickness, "length") * (1 + 1e-9):
        needed = si_text(thickness, "length", units)
        raise MechlibError(f"{allowed}, and that must be {needed} thick, which is more than max_thickness.")
    across, thick, opening = (from_si(x, "length", units) for x in (2 * radius, thickness, 2 * hole))
    shape = disc(across, thick, from_si(rho, "density", units), bore=opening)
    return Disc(
        across, thick, shape.mass, from_si(by_rim * radius**2 + by_hole, "stress", units), limit, shape
    )


def _si(name: str, value: Given, kind: str, least: str | None = "positive") -> float:
    with within(name):
        return to_si(scalar(value, kind, least))
