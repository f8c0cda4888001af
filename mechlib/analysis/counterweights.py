"""Force balance of a linkage: counterweights that hold its overall centre of gravity still.

This is the method of Berkof and Lowen. A link's mass m can be replaced by shares mk at its pins, which lie
at rk from its CG, without moving that CG:

    Σ mk = m          Σ mk rk = 0

The shares are complex numbers if the CG is off the line of the pins. Those on a link that is pivoted on the
ground then turn like the masses of a rotor, and one counterweight cancels them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from pint import Quantity

from mechlib.display import ShownAsHtml
from mechlib.errors import MechlibError, quote
from mechlib.model.shapes import point_mass
from mechlib.problem.interface import linkage_of
from mechlib.problem.problem import Problem
from mechlib.solver.chain import Chain, Joint
from mechlib.units.quantities import Given, argument
from mechlib.units.si import from_si, to_complex, to_si


@dataclass(frozen=True, eq=False, repr=False)
class Counterweights(ShownAsHtml):
    """What `counterweights` returns: mass-radius products by link number.

    Each is a vector from the link's ground pivot, in the link's own frame.

    Attributes
    ----------
    problem : Problem
        The linkage without its counterweights.
    own : dict of int to Quantity
        The product that each link has already.
    needed : dict of int to Quantity
        The product that balance calls for.
    added : dict of int to Quantity
        The difference: what its counterweight must have.
    """

    problem: Problem
    own: Mapping[int, Quantity]
    needed: Mapping[int, Quantity]
    added: Mapping[int, Quantity]

    def fitted(self, radius: Given) -> Problem:
        """The problem with each counterweight on its link, as a point mass.

        Parameters
        ----------
        radius : length
            How far from its link's pivot each counterweight goes.

        Returns
        -------
        Problem
            The balanced linkage.

        Examples
        --------
        >>> import mechlib as ml
        >>> linkage = ml.fourbar("1 m", "4 m", "3 m", "4 m", position="60 deg", velocity="10 rad/s")
        >>> linkage = linkage.with_link(3, mass="2 kg", cg="2 m")
        >>> balanced = ml.counterweights(linkage).fitted("0.5 m")
        >>> print(ml.text(balanced.links[2].mass), ml.text(balanced.links[2].cg))
        2 kg (-0.5, 0) m
        """
        arm = to_si(argument("radius", radius, "length", "positive"))
        problem, units = self.problem, self.problem.units
        for link, pin in _pivots(linkage_of(problem).chain).items():
            if product := to_complex(self.added[link]):
                mass = abs(product) / arm
                at = problem.links[link].points[pin.point] + from_si(product / mass, "length", units)
                problem = problem.with_mass(link, point_mass(from_si(mass, "mass", units), at))
        return problem

    def __repr__(self) -> str:
        return f"<Counterweights: links {', '.join(map(str, self.added))}>"


def counterweights(problem: Problem) -> Counterweights:
    """What to add to the links pivoted on the ground, so that inertia puts no net force on the frame.

    This is the method of Berkof and Lowen. It holds at every position and speed, for a fourbar and for
    any other linkage that can be balanced so. Loads and weights still reach the frame, so a result's "Fs"
    is zero only without them.

    Parameters
    ----------
    problem : Problem
        A linkage whose links have mass.

    Returns
    -------
    Counterweights
        The mass-radius products `own`, `needed` and `added`, by link number, and ``fitted(radius)``, the
        problem with them on. It shows itself as a table.

    Examples
    --------
    Half of this coupler's mass counts at each of its pins:

    >>> import mechlib as ml
    >>> linkage = ml.fourbar("1 m", "4 m", "3 m", "4 m", position="60 deg")
    >>> added = ml.counterweights(linkage.with_link(3, mass="2 kg", cg="2 m")).added
    >>> print(ml.text(added[2]), ml.text(added[4]))
    (-1, 0) kg·m (-3, 0) kg·m
    """
    if not isinstance(problem, Problem):
        raise MechlibError(f"counterweights() takes a linkage's Problem, not {quote(problem)}.")
    chain = linkage_of(problem).chain
    if not chain.with_mass:
        raise MechlibError("every link is massless, so there is nothing to balance: give the links masses.")
    added = _products(chain)
    own = {link: -chain.bodies[link].mass * pin.on_j for link, pin in _pivots(chain).items()}

    def shown(products: Mapping[int, complex]) -> Mapping[int, Quantity]:
        return MappingProxyType({n: from_si(mr, "unbalance", problem.units) for n, mr in products.items()})

    needed = {link: own[link] + added[link] for link in own}
    return Counterweights(problem, shown(own), shown(needed), shown(added))


def _pivots(chain: Chain) -> dict[int, Joint]:
    return {joint.j: joint for joint in chain.joints if joint.is_ground_pivot}


def _products(chain: Chain) -> dict[int, complex]:
    """The product to add on each pivoted link.

    Each link has two equations: its shares add up to its mass, and their moments about its CG add up to
    the added product. What one link gains at a joint, the other loses, so no mass is left at a moving pin.
    A slider cannot take a share of mass, but its two links turn together, so it can pass a moment on.
    """
    pivots, size = _pivots(chain), chain.size
    mass_row = {link: 2 * k for k, link in enumerate(chain.bodies)}
    moment_row = {link: row + 1 for link, row in mass_row.items()}
    # The unknowns are each added product, and then what each joint passes on.
    matrix = np.zeros((2 * len(chain.bodies), len(pivots) + len(chain.joints)), complex)
    for column, link in enumerate(pivots):
        matrix[moment_row[link], column] = -1
    for column, joint in enumerate(chain.joints, len(pivots)):
        if joint.is_pin:
            matrix[mass_row[joint.i], column] = -1
            matrix[mass_row[joint.j], column] = 1
            matrix[moment_row[joint.i], column] = -joint.on_i / size
            matrix[moment_row[joint.j], column] = joint.on_j / size
        elif joint.kind == "slider":
            matrix[moment_row[joint.i], column] = -joint.along
            matrix[moment_row[joint.j], column] = 1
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
