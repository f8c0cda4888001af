"""Force balance of a linkage: counterweights that hold its overall centre of gravity still.

This is the method of Berkof and Lowen. Each link's mass is shared out among its pins, in complex shares
if its CG is off their line. The shares on a link that is pivoted on the ground then turn like the masses
of a rotor, and one counterweight cancels them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, within
from mechlib.model.shapes import point_mass
from mechlib.problem.problem import Problem
from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.units.quantities import Given, from_si, scalar, to_complex, to_si


@dataclass(frozen=True, eq=False, repr=False)
class Counterweights:
    """Mass-radius products by link number: vectors from the link's ground pivot, in its own frame.

    A link has its `own` product, balance calls for the `needed` one, and the difference is `added`.
    """

    problem: Problem
    own: Mapping[int, Quantity]
    needed: Mapping[int, Quantity]
    added: Mapping[int, Quantity]

    def fitted(self, radius: Given) -> Problem:
        """The problem with each counterweight on its link, as a point mass `radius` from the pivot."""
        with within("radius"):
            arm = to_si(scalar(radius, "length", "positive"))
        problem, units = self.problem, self.problem.units
        for link, pin in _pivots(problem._chain).items():
            if product := to_complex(self.added[link]):
                mass = abs(product) / arm
                at = problem.links[link].points[pin.point] + from_si(product / mass, "length", units)
                problem = problem.with_mass(link, point_mass(from_si(mass, "mass", units), at))
        return problem

    def __repr__(self) -> str:
        return f"<Counterweights: links {', '.join(map(str, self.added))}>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.balancing import counterweights_html

        return counterweights_html(self)


def counterweights(problem: Problem) -> Counterweights:
    """What to add to the links pivoted on the ground, so that inertia puts no net force on the frame.

    It holds at every position and speed, for a fourbar and for any other linkage that can be balanced so.
    """
    if not isinstance(problem, Problem):
        raise MechlibError(f"counterweights() takes a linkage's Problem, not {quote(problem)}.")
    chain = problem._chain
    if not any(body.mass for body in chain.bodies.values()):
        raise MechlibError("every link is massless, so there is nothing to balance: give the links masses.")
    added = _products(chain)
    own = {link: -chain.bodies[link].mass * pin.on_j for link, pin in _pivots(chain).items()}

    def shown(products: Mapping[int, complex]) -> Mapping[int, Quantity]:
        return MappingProxyType({n: from_si(mr, "unbalance", problem.units) for n, mr in products.items()})

    return Counterweights(problem, shown(own), shown({n: own[n] + added[n] for n in own}), shown(added))


def _pivots(chain: Chain) -> dict[int, Joint]:
    return {joint.j: joint for joint in chain.joints if joint.kind == "pin" and joint.i == GROUND}


def _products(chain: Chain) -> dict[int, complex]:
    """The product to add on each pivoted link.

    Each link has two equations: its shares add up to its mass, and their moments about its CG cancel
    the added product. What one link gains at a joint, the other loses. A slider cannot take a share of
    mass, but its two links turn together, so it can pass a moment from one to the other.
    """
    pivots, size = _pivots(chain), chain.size
    row = {link: 2 * k for k, link in enumerate(chain.bodies)}
    matrix = np.zeros((2 * len(row), len(pivots) + len(chain.joints)), complex)
    for column, link in enumerate(pivots):
        matrix[row[link] + 1, column] = -1
    for column, joint in enumerate(chain.joints, len(pivots)):
        i, j = row[joint.i], row[joint.j]
        if joint.kind == "pin":
            matrix[[i, i + 1, j, j + 1], column] = -1, -joint.on_i / size, 1, joint.on_j / size
        elif joint.kind == "slider":
            matrix[[i + 1, j + 1], column] = -joint.along, 1
    masses = np.array([(body.mass, 0.0) for body in chain.bodies.values()]).ravel()
    matrix, masses = matrix[2:], masses[2:]  # the ground takes whatever it is given
    shares = np.linalg.lstsq(matrix, masses)[0]
    if np.abs(matrix @ shares - masses).max() > 1e-9 * masses.sum():
        raise MechlibError(
            "counterweights on the links pivoted on the ground cannot hold this linkage's centre of gravity "
            "still, because some of its mass slides or is too far from a pivot; balance part of it by adding "
            "a point_mass with with_mass()."
        )
    shares[np.abs(shares) < 1e-12 * masses.sum()] = 0
    return {link: complex(share * size) for link, share in zip(pivots, shares, strict=False)}
