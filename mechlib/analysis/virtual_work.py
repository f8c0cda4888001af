"""Virtual work: the drive from a balance of power, with no joint forces."""

from dataclasses import dataclass

import numpy as np
from pint import Quantity

from mechlib.problem.result import Result, check_solved
from mechlib.solver.chain import GROUND
from mechlib.solver.jacobian import Action, dot
from mechlib.units.quantities import Array, from_si


@dataclass(frozen=True, eq=False)
class Term:
    """One load or inertia term on a link: the `power` it puts in, and the `share` of the drive it costs.

    Its name is the result's name for that load: Fi3, Ti3, W3, F_P, T_4, or f14 for friction.
    """

    link: int
    name: str
    power: Quantity
    share: Quantity


@dataclass(frozen=True, eq=False, repr=False)
class VirtualWork:
    """The `terms` of the power balance. Their shares add up to `drive`."""

    terms: tuple[Term, ...]
    drive: Quantity
    _result: Result

    def by_link(self) -> dict[int, Quantity]:
        """Each moving link's share of the drive."""
        links = self._result._state.chain.moving
        return {n: sum((term.share for term in self.terms if term.link == n), 0 * self.drive) for n in links}

    def __repr__(self) -> str:
        return f"<VirtualWork: {len(self.terms)} terms>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.problems import virtual_work_html

        return virtual_work_html(self)


def virtual_work(result: Result) -> VirtualWork:
    """The drive that makes the power of all loads and inertia forces add up to zero, term by term.

    It uses the velocities for unit input speed, so it also works from rest. Friction depends on a
    joint force, so that one term is taken from the force analysis.
    """
    check_solved(result)
    state = result._state
    chain, motion, forces = state.chain, state.motion, state.forces
    known = [*forces.applied, *(f.reaction() if f.link == GROUND else f for f in forces.rubbing())]
    actions = []
    for link in chain.moving:
        body, (cg, alpha) = chain.bodies[link], motion.accelerations[link]
        if body.mass:
            actions.append(Action(f"Fi{link}", link, force=-body.mass * cg))
        if body.inertia:
            actions.append(Action(f"Ti{link}", link, couple=-body.inertia * alpha))
        actions += [action for action in known if action.link == link]
    points = {load.name: load.point for load in (*state.loading.loads, state.loading.effort) if load}
    typed = {name: motion.point_rates[p] for name, p in points.items() if p and p in motion.point_rates}

    def rate(action: Action) -> Array:
        return dot(action.force, typed[action.name]) if action.name in typed else motion.work_rate(action)

    def shown(values: Array, kind: str) -> Quantity:
        return from_si((values + np.zeros(motion.position.shape)).reshape(result._shape), kind, result.units)

    kind, lever = result._si("drive")[0], rate(forces.unknowns[-1])
    rates = [rate(action) for action in actions]
    terms = [
        Term(action.link, action.name, shown(value * motion.speed, "power"), shown(-value / lever, kind))
        for action, value in zip(actions, rates, strict=True)
    ]
    return VirtualWork(tuple(terms), shown(-sum(rates) / lever, kind), result)
