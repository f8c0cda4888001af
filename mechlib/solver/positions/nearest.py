"""Which of the ways to assemble a linkage the problem means: the one with the least

miss = Σ |place of a point − its rough place in `near`|² / size²
"""

from collections.abc import Mapping

import numpy as np

from mechlib.errors import MechlibError, quote
from mechlib.solver.chain import Chain, Poses
from mechlib.units.formatting import si_text


def misses(chain: Chain, poses: Poses, near: Mapping[str, complex], count: int) -> np.ndarray:
    """The miss of each of `count` assemblies, over the points that are placed so far."""
    real_links = [link for link in poses if link in chain.bodies]  # and not the imaginary blocks in slots
    total = np.zeros(count)
    for name, wanted in near.items():
        link = next((link for link in real_links if name in chain.bodies[link].points), None)
        if link is not None:
            total += np.abs(poses[link].place(chain.bodies[link].points[name]) - wanted) ** 2
    return total / chain.size**2


def tied_for_least(miss: np.ndarray) -> np.ndarray:
    return np.flatnonzero(miss <= miss.min() * (1 + 1e-9) + 1e-12)


def nearest_assembly(
    chain: Chain, poses: Poses, near: Mapping[str, complex], count: int, strict: bool
) -> int:
    """Which of `count` assemblies `near` picks. If `strict`, it may not leave a visible choice open."""
    tied = tied_for_least(misses(chain, poses, near, count))
    if strict:
        _check_alike(chain, poses, count, tied)
    # Assemblies that differ only in which way a link faces: take the one whose slides point forward.
    forward = np.zeros(count)
    for joint in chain.slides:
        forward += np.sign(joint.distance(poses))
    return int(tied[forward[tied].argmax()])


def _check_alike(chain: Chain, poses: Poses, count: int, tied: np.ndarray) -> None:
    for link in chain.moving:
        for name, local in chain.bodies[link].points.items():
            places = np.broadcast_to(poses[link].place(local), count)[tied]
            one, other = places[0], places[np.abs(places - places[0]).argmax()]
            if abs(other - one) > 1e-5 * chain.size:
                raise MechlibError(
                    f"the links fit together in more than one way, with point {quote(name)} at "
                    f"{si_text(one, 'length', chain.system)} or at {si_text(other, 'length', chain.system)}: "
                    "give its rough place under 'near' to choose."
                )
