"""Virtual work: the drive from a balance of power, with no joint forces.

The two forces at a joint without friction do no work between them. So the power of all else adds up to zero:

    T12 ω2  +  Σ F · v + Σ T ω  −  Σ m aG · vG − Σ IG α ω  =  0
    drive      loads, friction      inertia

For friction, v is the velocity of the slider relative to its guide.

Divided by the input's speed, each term is a virtual work, and that holds for a linkage at rest too.
"""

from dataclasses import dataclass

from pint import Quantity

from mechlib.display import ShownAsHtml
from mechlib.problem.interface import as_quantity, check_solved, kind_of, solution_of
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND
from mechlib.solver.dynamics import inertia_actions
from mechlib.solver.jacobian import Action
from mechlib.solver.linkage import Solution
from mechlib.solver.vectors import dot
from mechlib.units.si import Array


@dataclass(frozen=True, eq=False)
class Term:
    """One load or inertia term of the power balance.

    Attributes
    ----------
    link : int
        The link that it acts on.
    name : str
        The result's name for it: Fi3, Ti3, W3, F_P, T_4, or f14 for friction.
    power : Quantity
        The power that it puts in.
    share : Quantity
        The part of the drive that it costs: a torque, or a force.
    """

    link: int
    name: str
    power: Quantity
    share: Quantity


@dataclass(frozen=True, eq=False, repr=False)
class VirtualWork(ShownAsHtml):
    """What `virtual_work` returns.

    Attributes
    ----------
    terms : tuple of Term
        Each with its `link`, `name`, `power` and `share`.
    drive : Quantity
        The sum of their shares: a torque, or a force.
    """

    terms: tuple[Term, ...]
    drive: Quantity
    _result: Result

    def by_link(self) -> dict[int, Quantity]:
        """Each moving link's share of the drive.

        Returns
        -------
        dict of int to Quantity
            The sum of the shares of each link's terms.

        Examples
        --------
        >>> import mechlib as ml
        >>> press = ml.slider_crank("0.1 m", "0.4 m", position="90 deg").with_loads(ml.Force(4, "B", "500 N"))
        >>> print(ml.text(ml.virtual_work(press.solve()).by_link()[4]))
        50 N·m
        """
        shares = {}
        for link in solution_of(self._result).chain.moving:
            own = [term.share for term in self.terms if term.link == link]
            shares[link] = sum(own, 0 * self.drive)
        return shares

    def __repr__(self) -> str:
        return f"<VirtualWork: {len(self.terms)} terms>"


def result_of(work: VirtualWork) -> Result:
    return work._result  # noqa: SLF001


def virtual_work(result: Result) -> VirtualWork:
    """The drive that makes the power of all loads and inertia forces add up to zero, term by term.

    It uses the velocities for unit input speed, so it also works from rest. Friction depends on a
    joint force, so that one term is taken from the force analysis.

    Parameters
    ----------
    result : Result
        From ``solve()`` or ``sweep()``.

    Returns
    -------
    VirtualWork
        It has the `drive`, ``by_link()``, and the `terms`, each with its `link`, `name`, `power` and
        `share` of the drive. It shows itself as a table.

    Examples
    --------
    >>> import mechlib as ml
    >>> work = ml.virtual_work(ml.example("11-3a").solve())
    >>> print(ml.text(work.drive))
    98.698 lbf·in
    >>> [term.name for term in work.terms]
    ['Fi2', 'Ti2', 'Fi3', 'Ti3', 'T_3', 'Fi4']
    """
    check_solved(result)
    solution = solution_of(result)
    kind = kind_of(result, "drive")
    work_of_unit_drive = _work(solution, solution.forces.unit_drive)
    terms, total = [], 0
    for action in _known_actions(solution):
        work = _work(solution, action)
        power = as_quantity(result, work * solution.motion.speed, "power")
        share = as_quantity(result, -work / work_of_unit_drive, kind)
        terms.append(Term(action.link, action.name, power, share))
        total = total + work
    return VirtualWork(tuple(terms), as_quantity(result, -total / work_of_unit_drive, kind), result)


def _known_actions(solution: Solution) -> list[Action]:
    """Link by link: the inertia, the loads and the friction."""
    loads = list(solution.forces.applied)
    for friction in solution.forces.friction_forces():
        loads.append(friction.reaction() if friction.link == GROUND else friction)
    actions = []
    for link in solution.chain.moving:
        actions += inertia_actions(solution.chain, solution.motion, link)
        actions += [load for load in loads if load.link == link]
    return actions


def _work(solution: Solution, action: Action) -> Array:
    """An action's virtual work. A velocity that was typed in for its point counts before the computed one."""
    motion = solution.motion
    for load in solution.loading.loads_and_effort:
        if load.name == action.name and load.point and load.point in motion.point_ratios:
            return dot(action.force, motion.point_ratios[load.point])
    return motion.virtual_work(action)
