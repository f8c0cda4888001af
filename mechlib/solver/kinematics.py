"""Velocities and accelerations, from the Jacobian J of the joint constraints.

The point at the arm r from a link's CG moves with

    v = vG + i ω r                a = aG + (i α − ω²) r

No joint but the driven one lets its two links move apart in the direction of its unknown force. With q̇ for
the (vGx, vGy, ω) of all links, that is the first equation below. Differentiate it, and you have the second:

    J q̇ = (0, ..., 0, input speed)
    J q̈ = (0, ..., 0, input acceleration) + γ

γ is −J̇ q̇: the terms that the velocities have fixed already. Take a force of link i on link j, in the
direction u, with the arms ri and rj. Its row has

    γ = u · (ωj² rj − ωi² ri + 2 i ωi v_slide)

The first two terms are centripetal. The last is the Coriolis term, for a link j that slides along link i
with the velocity v_slide; a pin has none. The row of a couple has γ = 0.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from mechlib.solver.chain import GROUND, THETA, Chain, Poses, X, Y
from mechlib.solver.jacobian import Action, Equation, Jacobian
from mechlib.solver.vectors import dot
from mechlib.units.si import Array


class Rate(NamedTuple):
    """A velocity or an acceleration of a link: that of its CG, and its angular one."""

    cg: Array
    angular: Array


@dataclass(frozen=True)
class Motion:
    """The motion of every link at each `position` of an input that has this `speed` and `acceleration`.

    The velocity `ratios`, or kinematic coefficients, are the velocities for unit speed of the input. So
    they also tell how a linkage at rest would move. `point_ratios` holds any that were typed in for points.
    """

    position: np.ndarray
    speed: float
    acceleration: float
    poses: Poses
    ratios: Mapping[int, Rate]
    accelerations: Mapping[int, Rate]
    point_ratios: Mapping[str, Array] = field(default_factory=dict)

    @property
    def sense(self) -> float:
        """Which way the input moves, or is about to. At a standstill it is taken to be forward."""
        return float(np.sign(self.speed or self.acceleration or 1.0))

    def omega(self, link: int) -> Array:
        return self.speed * self.ratios[link].angular

    def alpha(self, link: int) -> Array:
        return self.accelerations[link].angular

    def ratio_at(self, link: int, arm: Array) -> Array:
        return _ratio_at(self.ratios[link], arm)

    def velocity_at(self, link: int, arm: Array, point: str = "") -> Array:
        """The velocity at `arm` from a link's CG; or the one typed in for the `point` of that name."""
        return self.speed * self.point_ratios.get(point, self.ratio_at(link, arm))

    def acceleration_at(self, link: int, arm: Array) -> Array:
        return self.accelerations[link].cg + (1j * self.alpha(link) - self.omega(link) ** 2) * arm

    def virtual_work(self, action: Action) -> Array:
        """The work of an action and its reaction per unit of input motion; their power at unit speed."""
        return _product_with_motion(action, self.ratio_at, self.ratios)

    def heading(self, action: Action) -> Array:
        """+1 where the motion goes with an action and -1 where against it.

        At the end of a stroke, it is the stroke about to begin that counts.
        """
        work = self.sense * self.virtual_work(action)
        moving = [ratio for link, ratio in self.ratios.items() if link != GROUND]
        typical = max(np.abs(ratio.angular if action.is_couple else ratio.cg).max() for ratio in moving)
        reversing = np.abs(work) <= 1e-12 * typical
        if np.any(reversing):
            coming = _product_with_motion(action, self.acceleration_at, self.accelerations)
            work = np.where(reversing, coming, work)
        return np.where(work < 0, -1.0, 1.0)


def solve_motion(
    chain: Chain, poses: Poses, jacobian: Jacobian, position: np.ndarray, speed: float, acceleration: float
) -> Motion:
    """The motion of the links in `poses`, when the input has this `speed` and `acceleration`."""
    unit_speed = [0.0] * (len(jacobian.unknowns) - 1) + [1.0]  # the last row is the driven joint's
    ratios = _by_link(chain, jacobian.factors.solve(unit_speed), len(position))

    known = _centripetal_and_coriolis(jacobian.unknowns, ratios, speed)
    known[-1] = known[-1] + acceleration
    accelerations = _by_link(chain, jacobian.factors.solve(known), len(position))
    return Motion(position, speed, acceleration, poses, ratios, accelerations)


def _centripetal_and_coriolis(
    unknowns: Sequence[Action], ratios: Mapping[int, Rate], speed: float
) -> list[Array]:
    """γ, with one term for each of the `unknowns`."""
    omega_squared = {link: (speed * ratio.angular) ** 2 for link, ratio in ratios.items()}
    terms: list[Array] = []
    for action in unknowns:
        link, by, joint = action.link, action.by, action.joint
        assert by is not None and joint is not None
        if action.is_couple:
            terms.append(0.0)
            continue
        if joint.is_pin and action.force == 1j:  # a pin's y term came with its x term
            continue
        centripetal = omega_squared[link] * action.arm - omega_squared[by] * action.by_arm
        if joint.is_pin:
            terms += [centripetal.real, centripetal.imag]
        else:
            v_slide = _ratio_at(ratios[link], action.arm) - _ratio_at(ratios[by], action.by_arm)
            coriolis = 2j * speed**2 * ratios[by].angular * v_slide
            terms.append(dot(action.force, centripetal + coriolis))
    return terms


def _by_link(chain: Chain, solution: Mapping[Equation, Array], count: int) -> dict[int, Rate]:
    """The x, y and angular parts of a solution, gathered into one Rate for each link."""
    rates = {GROUND: Rate(0j, 0.0)}
    for link in chain.moving:
        cg, angular = np.empty(count, complex), np.empty(count)
        cg.real, cg.imag, angular[:] = solution[link, X], solution[link, Y], solution[link, THETA]
        rates[link] = Rate(cg, angular)
    return rates


def _ratio_at(ratio: Rate, arm: Array) -> Array:
    return ratio.cg + 1j * ratio.angular * arm


def _product_with_motion(
    action: Action, at_point: Callable[[int, Array], Array], rates: Mapping[int, Rate]
) -> Array:
    """The action times the velocity, or acceleration, of the link it acts on relative to its source."""
    by = action.by or GROUND
    if action.is_couple:
        return action.couple * (rates[action.link].angular - rates[by].angular)
    return dot(action.force, at_point(action.link, action.arm) - at_point(by, action.by_arm))
