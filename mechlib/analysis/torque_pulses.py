"""Sizing a flywheel from the pulses of a torque curve.

    energy stored by the angle θ     E(θ) = ± ∫ (T − T_mean) dθ
    its swing                        ΔE = E_max − E_min
    the inertia that is needed       I = ΔE / (k ω²),     k = (ω_max − ω_min) / ω

The sign is + for a torque that an engine gives, and − for one that a machine needs.
"""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from pint import Quantity

from mechlib.display import ShownAsHtml
from mechlib.errors import MechlibError, quote, within
from mechlib.model.fields import true_or_false
from mechlib.problem.interface import is_sweep, linkage_of, si_value, solution_of
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.units.formatting import si_text
from mechlib.units.quantities import Given, argument, quantity
from mechlib.units.si import TURN, Array, from_si, system_of, to_si


class Shaft(NamedTuple):
    """The shaft that a torque curve belongs to."""

    gain: float  # +1 if a torque above the mean speeds it up, and -1 if it slows it down
    speed: Quantity | None  # known only for a linkage
    units: str


@dataclass(frozen=True, eq=False, repr=False)
class Pulses(ShownAsHtml):
    """What `pulses` returns: one cycle of a torque, cut into pulses where it crosses its mean.

    Attributes
    ----------
    angle, torque : Quantity
        The curve, from its first angle to one cycle later.
    mean : Quantity
        The mean torque.
    crossings : Quantity
        The angle at which each pulse starts.
    areas : Quantity
        The energy of each pulse, positive above the mean.
    energy : Quantity
        What the flywheel has gained since the first angle, at each angle.
    swing : Quantity
        The greatest stored energy less the least. Both fall at crossings, which may lie between the angles
        of `energy`.
    slowest, fastest : Quantity
        The crossings at which the shaft has its least and its greatest speed.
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
    _levels: Quantity
    _shaft: Shaft

    def inertia(self, fluctuation: float, speed: Given = None) -> Quantity:
        """The inertia ΔE / (k ω²) that holds the speed within a coefficient of fluctuation k.

        Parameters
        ----------
        fluctuation : float
            k = (ωmax − ωmin) / ω, a plain number: 0.05 for 5 %.
        speed : angular velocity, optional
            The mean speed ω. A linkage has its own; a torque curve needs one.

        Returns
        -------
        Quantity
            The moment of inertia of all that turns with the shaft. The flywheel needs this much, less what
            the shaft has already.

        Examples
        --------
        >>> import mechlib as ml
        >>> punch = ml.pulses(["0 deg", "90 deg", "90 deg", "360 deg"], ["400 N*m", "400 N*m", 0, 0])
        >>> print(ml.text(punch.inertia(0.05, "10 rad/s")))
        94.248 kg·m²
        """
        k = _fluctuation(fluctuation)
        own_speed = self._shaft.speed
        if speed is None and own_speed is None:
            raise MechlibError("a torque curve does not say how fast its shaft turns: give the speed too.")
        omega = to_si(argument("speed", own_speed if speed is None else speed, "angular velocity"))
        if own_speed is not None and not math.isclose(abs(omega), abs(to_si(own_speed))):
            raise MechlibError(
                "a linkage's torque curve changes with its speed: set the speed with "
                "with_input(velocity=...) and sweep again."
            )
        if abs(omega) < 1e-9:
            raise MechlibError("a flywheel at rest stores no energy: the shaft needs a speed.")
        return from_si(to_si(self.swing) / (k * omega**2), "inertia", self._shaft.units)

    def __repr__(self) -> str:
        return f"<Pulses: {len(self.areas)} in a cycle>"


def shaft_of(pulses: Pulses) -> Shaft:
    return pulses._shaft  # noqa: SLF001


def energy_at_crossings(pulses: Pulses) -> Quantity:
    return pulses._levels  # noqa: SLF001


def pulses(
    source: Result | Given, torque: Given = None, *, cycle: Given = None, engine: bool = False
) -> Pulses:
    """The pulses of a torque curve above and below its mean, and the energy that a flywheel must store.

    Give a linkage's sweep, ``pulses(result)``, or any curve, ``pulses(angles, torques)``. The other side
    of the shaft is taken to give or take a steady torque.

    Parameters
    ----------
    source : Result, or list of angles
        A linkage's ``sweep()``; or the angles of a curve, in increasing order.
    torque : list of torques, optional
        The torque at each of those angles. The curve runs straight from point to point, and jumps where
        an angle is given twice.
    cycle : angle, optional
        The angle after which the curve repeats. Left out, it is a whole number of turns.
    engine : bool, default False
        Whether the torque is what an engine gives, and not what a machine needs.

    Returns
    -------
    Pulses
        It has the `mean` torque, the `crossings` and `areas` of the pulses, the energy `swing`, and
        ``inertia(fluctuation)``. It shows itself as a table, and `plot` draws it.

    Examples
    --------
    A press needs 400 N·m for a quarter of each turn:

    >>> import mechlib as ml
    >>> punch = ml.pulses(["0 deg", "90 deg", "90 deg", "360 deg"], ["400 N*m", "400 N*m", 0, 0])
    >>> print(ml.text(punch.mean), ml.text(punch.swing))
    100 N·m 471.24 J
    """
    if not isinstance(source, Result):
        return _of_curve(source, torque, cycle, engine)
    if torque is not None or cycle is not None or engine:
        raise MechlibError("a linkage's result has its own torque and cycle: give pulses() the result alone.")
    return _of_linkage(source)


def check_crank(problem: Problem) -> None:
    """Refuse a linkage whose input is not a shaft that goes round and round."""
    chain = linkage_of(problem).chain
    if not chain.rotary or problem.input.effort:
        raise MechlibError("a flywheel needs a shaft, but this linkage is driven by a force, not a torque.")
    if not problem.turns_fully:
        low, high = map(chain.position_text, to_si(problem.reach))
        raise MechlibError(
            f"a flywheel needs a crank that turns fully, but this one only reaches from {low} to {high}."
        )


def _of_linkage(result: Result) -> Pulses:
    check_crank(result.problem)
    solution = solution_of(result)
    if solution.motion.acceleration or not is_sweep(result):
        raise MechlibError("the pulses need a whole cycle at steady speed: use problem.sweep().")
    angle, torque = _closed(solution.motion.position, si_value(result, "drive"), solution.linkage.cycle)
    return _cut(angle, torque, Shaft(-1.0, result.problem.input.velocity, result.units))


def _of_curve(angle: Given, torque: Given, cycle: Given, engine: bool) -> Pulses:
    if torque is None:
        raise MechlibError("pulses() takes a sweep, as in pulses(problem.sweep()), or angles and torques.")
    with within("angles"):
        angle = quantity(angle, "angle")
    with within("torques"):
        torque = quantity(torque, "torque")
    if np.ndim(angle.magnitude) != 1 or np.shape(angle.magnitude) != np.shape(torque.magnitude):
        raise MechlibError("a torque curve is a list of angles and a list of as many torques.")
    length = None if cycle is None else to_si(argument("cycle", cycle, "angle", "positive"))
    shaft = Shaft(1.0 if true_or_false(engine) else -1.0, None, system_of(torque))
    return _cut(*_closed(to_si(angle), to_si(torque), length), shaft)


def _closed(angle: Array, torque: Array, cycle: float | None) -> tuple[Array, Array]:
    """The curve from its first angle to one cycle later. It may be given without that last point."""
    steps = np.diff(angle)
    if len(angle) < 2 or steps.min() < 0 or not steps.any():
        raise MechlibError("a torque curve needs at least two angles, in increasing order.")
    span = angle[-1] - angle[0]
    cycle = cycle or TURN * max(1, math.ceil(span / TURN - 1e-6))
    if math.isclose(span, cycle, rel_tol=1e-6):
        return angle, torque
    has_equal_steps = np.ptp(steps) <= 1e-6 * steps[-1]
    if has_equal_steps and 0 < cycle - span <= steps[-1] * (1 + 1e-6):
        return np.append(angle, angle[0] + cycle), np.append(torque, torque[0])
    first, last, length = (si_text(x, "angle", "SI") for x in (angle[0], angle[-1], cycle))
    raise MechlibError(
        f"the curve runs from {first} to {last}, but its cycle is {length} long: give the torque over "
        "exactly one cycle."
    )


def _cut(angle: Array, torque: Array, shaft: Shaft) -> Pulses:
    noise = 1e-12 * np.abs(torque).max()
    mean = np.trapezoid(torque, angle) / (angle[-1] - angle[0])
    if abs(mean) <= noise:
        mean = 0.0
    # One more point, a jump back to the first torque, lets a crossing fall on the seam of the cycle.
    at = np.append(angle, angle[-1])
    excess = np.append(torque, torque[0]) - mean
    excess[np.abs(excess) <= noise] = 0.0
    area = np.append(0.0, np.cumsum(np.diff(at) * (excess[:-1] + excess[1:]) / 2))  # from the first angle
    crossings, area_at_crossings = _crossings(at, excess, area)

    stored = shaft.gain * area_at_crossings
    swing, slowest, fastest = 0.0, angle[0], angle[0]  # as for a steady torque, which has no crossings
    if len(crossings):
        swing = np.ptp(stored)
        slowest = crossings[np.abs(stored - stored.min()) <= 1e-9 * swing][0]
        fastest = crossings[np.abs(stored - stored.max()) <= 1e-9 * swing][0]
    units = shaft.units
    return Pulses(
        angle=from_si(angle, "angle", units),
        torque=from_si(torque, "torque", units),
        mean=from_si(mean, "torque", units),
        crossings=from_si(crossings, "angle", units),
        areas=from_si(np.roll(area_at_crossings, -1) - area_at_crossings, "energy", units),
        energy=from_si(shaft.gain * area[:-1], "energy", units),
        swing=from_si(swing, "energy", units),
        slowest=from_si(slowest, "angle", units),
        fastest=from_si(fastest, "angle", units),
        _levels=from_si(stored, "energy", units),
        _shaft=shaft,
    )


def _crossings(angle: Array, excess: Array, area: Array) -> tuple[Array, Array]:
    """The angles at which the `excess` over the mean changes sign, and the running `area` at each."""
    # A pulse starts in each step that ends on the other side of the mean from the last point off it.
    ending_off_mean = np.flatnonzero(excess[1:])
    sides = np.sign(excess[1:][ending_off_mean])
    step = ending_off_mean[sides != np.roll(sides, 1)]
    into_step = np.diff(angle)[step] * excess[step] / (excess[step] - excess[step + 1])
    crossings = angle[step] + into_step
    areas = area[step] + excess[step] * into_step / 2
    if len(crossings) and crossings[-1] >= angle[-1] - 1e-9:  # one on the seam counts at the start
        return np.append(angle[0], crossings[:-1]), np.append(0.0, areas[:-1])
    return crossings, areas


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
