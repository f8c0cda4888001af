"""Sizing a flywheel: the pulses of a torque curve, the inertia they call for, and a disc that has it."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, within
from mechlib.model.parts import flag
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.positions.branch import TURN
from mechlib.units.formatting import si_text
from mechlib.units.quantities import Array, Given, from_si, quantity, scalar, system_of, to_si

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Pulses:
    """One cycle of a `torque` against `angle`, cut into pulses where it crosses its `mean`.

    Pulse k starts at `crossings[k]` and has the area `areas[k]`, positive above the mean. `energy` is
    what the flywheel has gained since the first angle, at each angle. Its range is the `swing`, from
    the crossing at which the shaft is `slowest` to that at which it is `fastest`.
    """

    angle: Quantity
    torque: Quantity
    mean: Quantity
    crossings: Quantity
    areas: Quantity
    energy: Quantity
    swing: Quantity
    slowest: Quantity
    fastest: Quantity
    _levels: Quantity  # the energy at each crossing
    _gain: float
    _speed: Quantity | None
    _units: str

    def inertia(self, fluctuation: float, speed: Given = None) -> Quantity:
        """The inertia E / (k ω²) that holds (ωmax − ωmin) / ω to the coefficient of `fluctuation` k.

        A linkage has its own `speed`; a torque curve needs one.
        """
        k = _fluctuation(fluctuation)
        if speed is None and self._speed is None:
            raise MechlibError("a torque curve does not say how fast its shaft turns: give the speed too.")
        with within("speed"):
            omega = to_si(scalar(self._speed if speed is None else speed, "angular velocity"))
        if self._speed is not None and not math.isclose(abs(omega), abs(to_si(self._speed))):
            raise MechlibError(
                "a linkage's torque curve changes with its speed: set the speed with "
                "with_input(velocity=...) and sweep again."
            )
        if abs(omega) < 1e-9:
            raise MechlibError("a flywheel at rest stores no energy: the shaft needs a speed.")
        return from_si(to_si(self.swing) / (k * omega**2), "inertia", self._units)

    def __repr__(self) -> str:
        return f"<Pulses: {len(self.areas)} in a cycle>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.flywheels import pulses_html

        return pulses_html(self)

    def _figure(self, title: str | None) -> "Figure":
        from mechlib.view.figures.torque_pulses import pulses_figure

        return pulses_figure(self, title)


def pulses(
    source: Result | Given, torque: Given = None, *, cycle: Given = None, engine: bool = False
) -> Pulses:
    """The pulses of a linkage's sweep, pulses(result), or of any curve, pulses(angles, torques).

    A curve runs straight from point to point, and jumps where an angle is given twice. It repeats after
    `cycle`: left out, a whole number of turns. Its torque is what a machine needs, or with `engine`
    what an engine gives; the other side of the shaft is taken to be steady.
    """
    if not isinstance(source, Result):
        angle, torque = _curve(source, torque)
        with within("cycle"):
            length = None if cycle is None else to_si(scalar(cycle, "angle", "positive"))
        gain = 1.0 if flag(engine) else -1.0
        return _cut(*_closed(to_si(angle), to_si(torque), length), gain, None, system_of(torque))
    if torque is not None or cycle is not None or engine:
        raise MechlibError("a linkage's result has its own torque and cycle: give pulses() the result alone.")
    check_crank(source.problem)
    motion = source._state.motion
    if motion.acceleration or not source._shape:
        raise MechlibError("the pulses need a whole cycle at steady speed: use problem.sweep().")
    curve = _closed(motion.position, source._si("drive")[1], source.problem._cycle)
    return _cut(*curve, -1.0, source.problem.input.velocity, source.units)


def check_crank(problem: Problem) -> None:
    """Refuse a linkage whose input is not a shaft that goes round and round."""
    if not problem._chain.rotary or problem.input.effort:
        raise MechlibError("a flywheel needs a shaft, but this linkage is driven by a force, not a torque.")
    if not problem.turns_fully:
        low, high = map(problem._chain.say, to_si(problem.reach))
        raise MechlibError(
            f"a flywheel needs a crank that turns fully, but this one only reaches from {low} to {high}."
        )


def _curve(angle: Given, torque: Given) -> tuple[Quantity, Quantity]:
    if torque is None:
        raise MechlibError("pulses() takes a sweep, as in pulses(problem.sweep()), or angles and torques.")
    with within("angles"):
        angle = quantity(angle, "angle")
    with within("torques"):
        torque = quantity(torque, "torque")
    if np.ndim(angle.magnitude) != 1 or np.shape(angle.magnitude) != np.shape(torque.magnitude):
        raise MechlibError("a torque curve is a list of angles and a list of as many torques.")
    return angle, torque


def _closed(angle: Array, torque: Array, cycle: float | None) -> tuple[Array, Array]:
    """The curve from its first angle to one cycle later. It may be given without that last point."""
    steps = np.diff(angle)
    if len(angle) < 2 or steps.min() < 0 or not steps.any():
        raise MechlibError("a torque curve needs at least two angles, in increasing order.")
    span = angle[-1] - angle[0]
    cycle = cycle or TURN * max(1, math.ceil(span / TURN - 1e-6))
    if math.isclose(span, cycle, rel_tol=1e-6):
        return angle, torque
    if 0 < cycle - span <= steps[-1] * (1 + 1e-6) and np.ptp(steps) <= 1e-6 * steps[-1]:
        return np.append(angle, angle[0] + cycle), np.append(torque, torque[0])
    first, last, length = (si_text(x, "angle", "SI") for x in (angle[0], angle[-1], cycle))
    raise MechlibError(
        f"the curve runs from {first} to {last}, but its cycle is {length} long: give the torque over "
        "exactly one cycle."
    )


def _cut(angle: Array, torque: Array, gain: float, speed: Quantity | None, units: str) -> Pulses:
    """`gain` is +1 if a torque above the mean speeds the shaft up, and -1 if it slows it down."""
    cycle, noise = angle[-1] - angle[0], 1e-12 * np.abs(torque).max()
    mean = np.trapezoid(torque, angle) / cycle
    mean = mean if abs(mean) > noise else 0.0
    # One more point, a jump back to the first torque, lets a crossing fall on the seam of the cycle.
    at, excess = np.append(angle, angle[-1]), np.append(torque, torque[0]) - mean
    excess[np.abs(excess) <= noise] = 0.0
    steps = np.diff(at)
    total = np.append(0.0, np.cumsum(steps * (excess[:-1] + excess[1:]) / 2))
    # A pulse starts in each step that ends on the other side of the mean from the last point off it.
    off = np.flatnonzero(excess[1:])
    sides = np.sign(excess[1:][off])
    k = off[sides != np.roll(sides, 1)]
    part = steps[k] * excess[k] / (excess[k] - excess[k + 1])
    crossings, levels = at[k] + part, total[k] + excess[k] * part / 2
    if len(k) and crossings[-1] >= angle[-1] - 1e-9:
        crossings, levels = np.append(angle[0], crossings[:-1]), np.append(0.0, levels[:-1])
    stored, places = (gain * levels, crossings) if len(k) else (np.zeros(1), angle[:1])
    swing = np.ptp(stored)
    slowest, fastest = (np.argmax(np.abs(stored - x) <= 1e-9 * swing) for x in (stored.min(), stored.max()))
    return Pulses(
        angle=from_si(angle, "angle", units),
        torque=from_si(torque, "torque", units),
        mean=from_si(mean, "torque", units),
        crossings=from_si(crossings, "angle", units),
        areas=from_si(np.roll(levels, -1) - levels, "energy", units),
        energy=from_si(gain * total[:-1], "energy", units),
        swing=from_si(swing, "energy", units),
        slowest=from_si(places[slowest], "angle", units),
        fastest=from_si(places[fastest], "angle", units),
        _levels=from_si(gain * levels, "energy", units),
        _gain=gain,
        _speed=speed,
        _units=units,
    )


def _fluctuation(value: Any) -> float:
    if isinstance(value, Quantity) and value.dimensionless:
        value = value.m_as("")
    if isinstance(value, bool) or not isinstance(value, Real):
        raise MechlibError(f"the fluctuation should be a plain number such as 0.05, not {quote(value)}.")
    if value == 0:
        raise MechlibError("a fluctuation of zero needs an infinite flywheel: allow a little, such as 0.01.")
    if not 1e-12 < float(value) < 2:
        raise MechlibError(
            f"the fluctuation must be above 0 and below 2, where the shaft would stop, not {quote(value)}; "
            "write 5 % as 0.05."
        )
    return float(value)
