"""Velocities and accelerations, from the Jacobian J of the joint constraints.

J × velocities is zero for every joint but the driven one. Differentiated once more, J × accelerations
equals the centripetal and Coriolis terms, which the velocities have already fixed.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import GROUND, Chain, Poses
from mechlib.solver.elimination import Factored
from mechlib.solver.jacobian import Action, dot, unknowns
from mechlib.solver.positions.branch import Path
from mechlib.units.quantities import Array

# Past this amplification, rounding in the positions would show in the accelerations and forces.
TOGGLE = 2e4


class Rate(NamedTuple):
    """A velocity or an acceleration of a link: that of its CG, and its angular one."""

    cg: Array
    angular: Array


@dataclass(frozen=True)
class Motion:
    """The motion of every link at each input position.

    `rates` are the velocities for unit speed of the input (the kinematic coefficients), so they also
    tell how a linkage at rest would move. `point_rates` holds any that were typed in for points.
    """

    position: np.ndarray
    speed: float
    acceleration: float
    poses: Poses
    rates: Mapping[int, Rate]
    accelerations: Mapping[int, Rate]
    point_rates: Mapping[str, Array] = field(default_factory=dict)

    @property
    def sense(self) -> float:
        """Which way the input moves, or is about to. At a standstill it is taken to be forward."""
        return float(np.sign(self.speed or self.acceleration or 1.0))

    def rate_at(self, link: int, arm: Array) -> Array:
        return _rate_at(self.rates[link], arm)

    def acceleration_at(self, link: int, arm: Array) -> Array:
        cg, alpha = self.accelerations[link]
        return cg + (1j * alpha - (self.speed * self.rates[link].angular) ** 2) * arm

    def work_rate(self, action: Action) -> Array:
        """The power of an action and its reaction, for unit speed of the input."""
        return _relative(action, self.rate_at, self.rates)

    def heading(self, action: Action) -> Array:
        """+1 where the motion goes with an action and -1 where against it.

        At the end of a stroke, it is the stroke about to begin that counts.
        """
        rate = self.sense * self.work_rate(action)
        typical = max(np.abs(r.angular if action.is_couple else r.cg).max() for r in self._moving_rates())
        reversing = np.abs(rate) <= 1e-12 * typical
        if np.any(reversing):
            rate = np.where(reversing, _relative(action, self.acceleration_at, self.accelerations), rate)
        return np.where(rate < 0, -1.0, 1.0)

    def _moving_rates(self) -> list[Rate]:
        return [rate for link, rate in self.rates.items() if link != GROUND]


def factor(path: Path, poses: Poses, position: np.ndarray) -> tuple[list[Action], Factored]:
    """The unknown actions and their Jacobian. Refuses a position where it is singular."""
    chain = path.chain
    actions = unknowns(chain, poses)
    with np.errstate(all="ignore"):
        jacobian = Factored([action.entries() for action in actions], chain.scales, len(position))
    singular = ~(jacobian.amplification < TOGGLE)
    if singular.any():
        at = position[singular][:1]
        if path.from_crossing(at)[0] < 1e-2:
            raise MechlibError(
                f"at {chain.say(at[0])} the links line up in a change point, where the forces have no "
                "single finite value: use a position a little to either side.",
                singular,
            )
        raise MechlibError(
            f"at {chain.say(at[0])} the linkage is in a toggle position, where the input cannot move it "
            "and the forces have no finite value: use a position a little away from it.",
            singular,
        )
    return actions, jacobian


def move(
    chain: Chain,
    poses: Poses,
    actions: list[Action],
    jacobian: Factored,
    state: tuple[np.ndarray, float, float],
) -> Motion:
    """The motion for the input's `state`: its positions, speed and acceleration."""
    position, speed, acceleration = state
    rates = _by_link(chain, jacobian.solve([0.0] * (len(actions) - 1) + [1.0]), position)
    terms = _velocity_terms(actions, rates, speed)
    terms[-1] = terms[-1] + acceleration
    return Motion(
        position, speed, acceleration, poses, rates, _by_link(chain, jacobian.solve(terms), position)
    )


def _velocity_terms(actions: list[Action], rates: Mapping[int, Rate], speed: float) -> list[Array]:
    """The centripetal and Coriolis acceleration at each joint, in the direction of each unknown."""
    spin = {link: (speed * rate.angular) ** 2 for link, rate in rates.items()}
    terms: list[Array] = []
    for action in actions:
        assert action.by is not None and action.joint is not None
        if action.is_couple:
            terms.append(0.0)
        elif action.joint.kind != "pin":
            slip = _rate_at(rates[action.link], action.arm) - _rate_at(rates[action.by], action.by_arm)
            coriolis = 2j * speed**2 * rates[action.by].angular * slip
            terms.append(dot(action.force, _centripetal(action, spin) + coriolis))
        elif action.force == 1:  # a pin's x unknown; its y unknown comes next
            term = _centripetal(action, spin)
            terms += [term.real, term.imag]
    return terms


def _centripetal(action: Action, spin: Mapping[int, Array]) -> Array:
    return spin[action.link] * action.arm - spin[action.by or GROUND] * action.by_arm


def _by_link(
    chain: Chain, solution: Mapping[tuple[int, int], Array], position: np.ndarray
) -> dict[int, Rate]:
    rates = {GROUND: Rate(0j, 0.0)}
    shape = len(chain.moving), len(position)
    for link, cg, angular in zip(chain.moving, np.empty(shape, complex), np.empty(shape), strict=True):
        cg.real, cg.imag, angular[:] = (solution[link, axis] for axis in range(3))
        rates[link] = Rate(cg, angular)
    return rates


def _rate_at(rate: Rate, arm: Array) -> Array:
    return rate.cg + 1j * rate.angular * arm


def _relative(action: Action, at: Callable[[int, Array], Array], rates: Mapping[int, Rate]) -> Array:
    """The action times the velocity, or acceleration, of the link it acts on relative to its source."""
    by = action.by or GROUND
    if action.is_couple:
        return action.couple * (rates[action.link].angular - rates[by].angular)
    return dot(action.force, at(action.link, action.arm) - at(by, action.by_arm))
