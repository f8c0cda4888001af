"""The known loads in SI, and their values at each input position.

    weight                         W = m g
    a force that follows a link    F = e^(iθ) F₀
    a load from a table            a straight line from each row to the next

A load is zero outside its window of input positions, and on the stroke on which it does not act.
"""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mechlib.errors import MechlibError, within
from mechlib.model.parts import Effort, Force, Torque
from mechlib.solver.chain import GROUND, Chain, Poses, body_of, locate
from mechlib.solver.jacobian import Action
from mechlib.solver.kinematics import Motion
from mechlib.units.quantities import Given, scalar
from mechlib.units.si import TURN, Array, to_complex, to_si


@dataclass(frozen=True)
class Load:
    """A force (a complex value) at `point`, which is at `local` on link `carrier`; or a torque."""

    name: str
    link: int
    value: Array  # with a table, one entry for each of `positions`
    point: str | None = None
    carrier: int = GROUND
    local: complex = 0j
    follows: bool = False
    positions: np.ndarray | None = None
    between: np.ndarray | None = None
    moving: Array = None  # a unit direction, or ±1 for a torque

    @property
    def turns(self) -> int:
        """The turns of a crank after which the load repeats: two for a four-stroke engine's table."""
        spans = [np.ptp(ends) for ends in (self.positions, self.between) if ends is not None]
        return max(1, math.ceil(max(spans, default=0.0) / TURN - 1e-9))

    def action(self, chain: Chain, motion: Motion) -> Action:
        """The load at each position of `motion`."""
        acts = self._in_window(chain, motion.position)
        value = self.value if self.positions is None else self._from_table(chain, motion.position, acts)
        if self.follows:
            value = value * motion.poses[self.link].turn
        unit = self._unit_action(motion.poses)
        if self.moving is not None:
            acts = acts & (motion.heading(unit.times(self.moving)) > 0)
        return unit.times(np.where(acts, value, 0))

    def _unit_action(self, poses: Poses) -> Action:
        if self.point is None:
            return Action(self.name, self.link, couple=1.0)
        if self.carrier == self.link:
            arm = poses[self.link].turn * self.local
        else:
            arm = poses[self.carrier].place(self.local) - poses[self.link].cg
        return Action(self.name, self.link, arm, 1 + 0j)

    def _in_window(self, chain: Chain, position: np.ndarray) -> np.ndarray:
        if self.between is None:
            return np.ones(position.shape, bool)
        start, end = self.between
        if end < start:  # a window through 0°, such as 350° to 10°
            end = end + TURN
        at = self._counted_from(start, chain, position)
        return (at >= start - 1e-12) & (at <= end + 1e-12)

    def _from_table(self, chain: Chain, position: np.ndarray, acts: np.ndarray) -> Array:
        assert self.positions is not None
        first, last = self.positions[0], self.positions[-1]
        at = self._counted_from(first, chain, position)
        beyond = acts & ((at < first - 1e-9) | (at > last + 1e-9))
        if beyond.any():
            raise MechlibError(
                f"the table of the load on link {self.link} runs from {chain.position_text(first)} to "
                f"{chain.position_text(last)}, so it has no value at "
                f"{chain.position_text(position[beyond][0])}.",
                beyond,
            )
        return np.interp(at, self.positions, self.value)

    def _counted_from(self, start: float, chain: Chain, position: np.ndarray) -> np.ndarray:
        """Crank angles moved by whole cycles into the one that begins at `start`."""
        if not chain.rotary:
            return position
        start -= 1e-12
        return start + (position - start) % (self.turns * TURN)


@dataclass(frozen=True)
class Loading:
    """All that acts on a linkage from outside."""

    loads: tuple[Load, ...]
    gravity: complex
    effort: Load | None  # of unit size

    @property
    def loads_and_effort(self) -> tuple[Load, ...]:
        return (*self.loads, self.effort) if self.effort else self.loads

    def actions(self, chain: Chain, motion: Motion) -> list[Action]:
        """The applied loads, those of one name added together, and then the weights."""
        merged: dict[str, Action] = {}
        for load in self.loads:
            action = load.action(chain, motion)
            if same := merged.get(load.name):
                action = action._replace(force=action.force + same.force, couple=action.couple + same.couple)
            merged[load.name] = action
        actions = list(merged.values())
        if self.gravity:
            for link in chain.with_mass:
                actions.append(Action(f"W{link}", link, force=chain.bodies[link].mass * self.gravity))
        return actions


def build_loading(
    chain: Chain, loads: Sequence[Force | Torque], gravity: Given, effort: Effort | None
) -> Loading:
    built = []
    for load in loads:
        with within(f"the {type(load).__name__.lower()} on link {load.link}"):
            built.append(_load(chain, load))
    with within("effort"):
        unit_effort = _effort(chain, effort) if effort else None
    return Loading(_told_apart(built), 0j if gravity is None else to_complex(gravity), unit_effort)


def input_positions(chain: Chain, values: Iterable[Given]) -> np.ndarray:
    return np.array([to_si(scalar(value, chain.position_kind)) for value in values])


def _check_moves(chain: Chain, link: int) -> None:
    body_of(chain.bodies, link)
    if link == GROUND:
        raise MechlibError("link 1 is the ground, so a load on it does nothing.")


def _load(chain: Chain, given: Force | Torque) -> Load:
    _check_moves(chain, given.link)
    convert = to_complex if isinstance(given, Force) else to_si
    positions = between = None
    if given.table is None:
        value = convert(given.value)
    else:
        positions = input_positions(chain, (row[0] for row in given.table))
        value = np.array([convert(row[1]) for row in given.table])
        if np.any(np.diff(positions) <= 0):
            raise MechlibError("the positions in its table must increase from row to row.")
    if given.between is not None:
        between = input_positions(chain, given.between)
        overlap = TURN if chain.rotary else 0  # a crank's window may run on through 0°
        if between[0] - overlap >= between[1]:
            raise MechlibError("between should give the lower position first.")
    load = Load(f"T_{given.link}", given.link, value, positions=positions, between=between)
    if isinstance(given, Torque):
        return replace(load, moving={"ccw": 1.0, "cw": -1.0, None: None}[given.moving])
    carrier = given.point_on or given.link
    return replace(
        load,
        name=f"F_{given.point}",
        point=given.point,
        carrier=carrier,
        local=locate(chain.bodies, carrier, given.point),
        follows=given.follows,
        moving=None if given.moving is None else cmath.exp(1j * to_si(given.moving)),
    )


def _effort(chain: Chain, effort: Effort) -> Load:
    _check_moves(chain, effort.link)
    local = locate(chain.bodies, effort.link, effort.point)
    direction = cmath.exp(1j * to_si(effort.angle))
    return Load("Fe", effort.link, direction, effort.point, effort.link, local, effort.follows)


def _told_apart(loads: Sequence[Load]) -> tuple[Load, ...]:
    """Forces at one point name are F_P; if they are on different links, F_P,3 and F_P,4."""
    named = []
    for load in loads:
        has_twin = any(other.name == load.name and other.link != load.link for other in loads)
        named.append(replace(load, name=f"{load.name},{load.link}") if has_twin else load)
    return tuple(named)
