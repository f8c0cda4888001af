"""Put a chain together at its input position, or say why it will not go.

    Φ(q) = (0, ..., 0, input position)          every joint is closed, and the driven one is where it is set

These equations are solved in closed form if the chain splits into dyads, and otherwise by Newton's method.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import Chain
from mechlib.solver.positions import closed_form, continuation
from mechlib.solver.positions.branch import Branch
from mechlib.solver.positions.splitting import split


def assemble(chain: Chain, start: float, near: Mapping[str, complex]) -> Branch:
    """The branch that `near` picks at the input position `start`."""
    follow: Callable[..., Branch | None]
    if dyads := split(chain):
        follow, tries = partial(closed_form.follow, chain, dyads), 360
    else:
        continuation.check_structure(chain)
        follow, tries = partial(continuation.follow, chain), 12
    if branch := follow(start, near, strict=True):
        return branch

    # It does not assemble here. Find a position where it does, to say why.
    for position in _ever_farther(chain, start, tries):
        if branch := follow(position, near, strict=False):
            branch.within_reach(np.array([start]))  # refuses a start that is out of reach
            raise MechlibError(
                f"{chain.position_text(start)} is a toggle or change point, where two ways of assembling "
                "the links meet: state the problem at an input position a little away from it."
            )
    raise MechlibError(
        "the links cannot be assembled at any input position: one is too long or too short for the others, "
        "or 'near' picks an assembly that does not close."
    )


def _ever_farther(chain: Chain, start: float, count: int) -> Iterator[float]:
    """`count` input positions on each side of `start`, the nearest first."""
    farthest = np.pi if chain.rotary else abs(start) + sum(map(chain.span, chain.bodies))
    for offset in np.linspace(0, farthest, count + 1)[1:]:
        yield start + offset
        yield start - offset
