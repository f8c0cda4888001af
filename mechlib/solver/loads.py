"""The known loads in SI, and their values at each input position."""

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mechlib.errors import MechlibError, within
from mechlib.model.parts import Effort, Force, Torque
from mechlib.solver.chain import GROUND, Chain, body_of, locate
from mechlib.solver.jacobian import Action
from mechlib.solver.kinematics import Motion
from mechlib.solver.positions.branch import TURN
from mechlib.units.quantities import Array, Given, scalar, to_complex, to_si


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
        position, pose = motion.position, motion.poses[self.link]
        acts = np.ones(position.shape, bool)
        if self.between is not None:
            start, end = self.between
            end = end + TURN if end < start else end  # a window through 0°, such as 350° to 10°
            at = self._from(start, chain, position)
            acts = (at >= start - 1e-12) & (at <= end + 1e-12)
        value = self.value if self.positions is None else self._interpolated(chain, position, acts)
        if self.point is None:
            action, probe = Action(self.name, self.link, couple=1.0), {"couple": self.moving}
        else:
            arm = pose.turn * self.local
            if self.carrier != self.link:
                arm = motion.poses[self.carrier].place(self.local) - pose.cg
            action, probe = Action(self.name, self.link, arm, 1 + 0j), {"force": self.moving}
            value = value * pose.turn if self.follows else value
        if self.moving is not None:
            acts = acts & (motion.heading(replace(action, **probe)) > 0)
        return action.times(value * acts)

    def _from(self, start: float, chain: Chain, position: np.ndarray) -> np.ndarray:
        """Crank angles counted onward from `start`."""
        start -= 1e-12
        return start + (position - start) % (self.turns * TURN) if chain.rotary else position

    def _interpolated(self, chain: Chain, position: np.ndarray, acts: np.ndarray) -> Array:
        assert self.positions is not None
        first, last = self.positions[[0, -1]]
        at = self._from(first, chain, position)
        beyond = acts & ((at < first - 1e-9) | (at > last + 1e-9))
        if beyond.any():
            raise MechlibError(
                f"the table of the load on link {self.link} runs from {chain.say(first)} to "
                f"{chain.say(last)}, so it has no value at {chain.say(position[beyond][0])}.",
                beyond,
            )
        return np.interp(at, self.positions, self.value)


@dataclass(frozen=True)
class Loading:
    loads: tuple[Load, ...]
    gravity: complex
    effort: Load | None  # of unit size

    def actions(self, chain: Chain, motion: Motion) -> list[Action]:
        """The applied loads, those of one name added together, and then the weights."""
        merged: dict[str, Action] = {}
        for load in self.loads:
            action = load.action(chain, motion)
            if same := merged.get(load.name):
                action = replace(action, force=action.force + same.force, couple=action.couple + same.couple)
            merged[load.name] = action
        heavy = [link for link in chain.moving if self.gravity and chain.bodies[link].mass]
        weights = [Action(f"W{link}", link, force=chain.bodies[link].mass * self.gravity) for link in heavy]
        return [*merged.values(), *weights]


def build_loading(
    chain: Chain, loads: Sequence[Force | Torque], gravity: Given, effort: Effort | None
) -> Loading:
    built = []
    for load in loads:
        with within(f"the {type(load).__name__.lower()} on link {load.link}"):
            built.append(_load(chain, load))
    # Forces at one point name are F_P; if they are on different links, F_P,3 and F_P,4.
    places: Mapping[str, set] = {a.name: {b.link for b in built if b.name == a.name} for a in built}
    named = [replace(a, name=f"{a.name},{a.link}") if len(places[a.name]) > 1 else a for a in built]
    unit = None
    if effort:
        with within("effort"):
            _check_moves(chain, effort.link)
            local, way = locate(chain.bodies, effort.link, effort.point), cmath.exp(1j * to_si(effort.angle))
            unit = Load("Fe", effort.link, way, effort.point, effort.link, local, effort.follows)
    return Loading(tuple(named), 0j if gravity is None else to_complex(gravity), unit)


def input_positions(chain: Chain, values: Iterable[Given]) -> np.ndarray:
    return np.array([to_si(scalar(value, chain.input_kinds[0])) for value in values])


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
        if between[0] - (TURN if chain.rotary else 0) >= between[1]:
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
