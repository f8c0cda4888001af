"""Motion typed in from a table, laid over the computed motion."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.solver.chain import Chain
from mechlib.solver.kinematics import Motion
from mechlib.units.quantities import Array, Given, quantity, to_complex, to_si, vector

_KINDS = {
    "theta": "angle",
    "omega": "angular velocity",
    "alpha": "angular acceleration",
    "vG": "velocity",
    "aG": "acceleration",
}


def overlay(chain: Chain, motion: Motion, table: Mapping[str, Given]) -> Motion:
    """`motion` with each tabulated value in place of its own. Nothing else is worked out again."""
    if not isinstance(table, Mapping):
        raise MechlibError("motion should be a dictionary, such as {'alpha3': '-2.4 rad/s^2'}.")
    points = {f"v{name}": name for link in chain.moving for name in chain.bodies[link].points}
    links = [f"{prefix}{link}" for link in chain.moving for prefix in _KINDS]
    poses, rates, accelerations = dict(motion.poses), dict(motion.rates), dict(motion.accelerations)
    point_rates = {}
    for name, given in table.items():
        if name not in links and name not in points:
            raise MechlibError(f"{quote(name)} cannot be tabulated; {suggest(name, [*links, *points])}")
        prefix, number = re.split(r"(?<=\D)(?=\d)", name) if name in links else ("vG", 0)
        link = int(number)
        with within(f"motion, {name}"):
            value = _column(given, _KINDS[prefix], len(motion.position))
            if prefix in ("omega", "vG") and not motion.speed:
                raise MechlibError("a velocity cannot be tabulated while the input is at rest.")
        if not link:
            point_rates[points[name]] = value / motion.speed
        elif prefix == "theta":
            if chain.crank == link:
                motion = replace(motion, position=value)
            poses[link] = poses[link]._replace(turn=np.exp(1j * value))
        elif prefix == "omega":
            rates[link] = rates[link]._replace(angular=value / motion.speed)
        elif prefix == "vG":
            rates[link] = rates[link]._replace(cg=value / motion.speed)
        elif prefix == "alpha":
            accelerations[link] = accelerations[link]._replace(angular=value)
        else:
            accelerations[link] = accelerations[link]._replace(cg=value)
    return replace(motion, poses=poses, rates=rates, accelerations=accelerations, point_rates=point_rates)


def _column(given: Given, kind: str, count: int) -> Array:
    found = quantity(given, kind)
    if kind.startswith("ang"):
        values = np.ravel(to_si(found))
    else:
        many = np.ndim(found.magnitude) > 1 and np.shape(found.magnitude)[-1] == 2
        values = np.ravel(to_complex(found if many else vector(found, kind)))
    if len(values) not in (1, count):
        raise MechlibError(f"it has {len(values)} values, but there are {count} input positions.")
    return np.broadcast_to(values, count)
