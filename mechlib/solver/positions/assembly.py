"""Put a chain together at its input position, or say why it will not go."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from mechlib.errors import MechlibError
from mechlib.solver.chain import Chain
from mechlib.solver.positions import closed_form, continuation
from mechlib.solver.positions.branch import Path
from mechlib.solver.positions.splitting import split


def assemble(chain: Chain, start: float, near: Mapping[str, complex]) -> Path:
    """The path of the assembly that `near` picks at the input position `start`."""
    follow: Callable[[float, Mapping[str, complex], bool], Path | None]
    if dyads := split(chain):
        follow, tries = partial(closed_form.follow, chain, dyads), 360
    else:
        continuation.check_structure(chain)
        follow, tries = partial(continuation.follow, chain), 12
    if path := follow(start, near, True):
        return path

    # Look ever farther to both sides for a position that does assemble, to report its range.
    if chain.rotary:
        offsets = np.linspace(0, np.pi, tries + 1)[1:]
    else:
        offsets = np.linspace(0, abs(start) + sum(map(chain.span, chain.bodies)), tries + 1)[1:]
    for offset in np.outer(offsets, [1, -1]).flat:
        if path := follow(start + offset, near, False):
            path.reached(np.array([start]))
            raise MechlibError(
                f"{chain.say(start)} is a toggle or change point, where two ways of assembling the links "
                "meet: state the problem at an input position a little away from it."
            )
    raise MechlibError(
        "the links cannot be assembled at any input position: one is too long or too short for the others, "
        "or 'near' picks an assembly that does not close."
    )
