"""Motion typed in from a table, laid over the computed motion."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.solver.chain import Chain
from mechlib.solver.kinematics import Motion
from mechlib.units.quantities import Given, quantity, vector
from mechlib.units.si import Array, to_complex, to_si

_KINDS = {
    "theta": "angle",
    "omega": "angular velocity",
    "alpha": "angular acceleration",
    "vG": "velocity",
    "aG": "acceleration",
}


def with_given_motion(chain: Chain, motion: Motion, table: Mapping[str, Given]) -> Motion:
    """`motion` with each tabulated value in place of its own. Nothing else is worked out again."""
    if not isinstance(table, Mapping):
        raise MechlibError("motion should be a dictionary, such as {'alpha3': '-2.4 rad/s^2'}.")
    of_links = {f"{symbol}{link}": (symbol, link) for link in chain.moving for symbol in _KINDS}
    of_points = {f"v{point}": point for link in chain.moving for point in chain.bodies[link].points}
    for name, given in table.items():
        if name in of_links:
            symbol, link = of_links[name]
            value = _read_column(name, given, _KINDS[symbol], motion)
            motion = _with_link_value(chain, motion, symbol, link, value)
        elif name in of_points:
            ratio = _read_column(name, given, "velocity", motion) / motion.speed
            motion = replace(motion, point_ratios={**motion.point_ratios, of_points[name]: ratio})
        else:
            raise MechlibError(f"{quote(name)} cannot be tabulated; {suggest(name, [*of_links, *of_points])}")
    return motion


def _with_link_value(chain: Chain, motion: Motion, symbol: str, link: int, value: Array) -> Motion:
    position = motion.position
    pose, ratio, acceleration = motion.poses[link], motion.ratios[link], motion.accelerations[link]
    match symbol:
        case "theta":
            pose = pose._replace(turn=np.exp(1j * value))
            if link == chain.crank:
                position = value
        case "omega":
            ratio = ratio._replace(angular=value / motion.speed)
        case "vG":
            ratio = ratio._replace(cg=value / motion.speed)
        case "alpha":
            acceleration = acceleration._replace(angular=value)
        case "aG":
            acceleration = acceleration._replace(cg=value)
    return replace(
        motion,
        position=position,
        poses={**motion.poses, link: pose},
        ratios={**motion.ratios, link: ratio},
        accelerations={**motion.accelerations, link: acceleration},
    )


def _read_column(name: str, given: Given, kind: str, motion: Motion) -> Array:
    """A tabulated value in SI, with one entry for each input position."""
    count = len(motion.position)
    with within(f"motion, {name}"):
        found = quantity(given, kind)
        if kind.startswith("ang"):
            values = np.ravel(to_si(found))
        else:
            is_many_vectors = np.ndim(found.magnitude) > 1 and np.shape(found.magnitude)[-1] == 2
            values = np.ravel(to_complex(found if is_many_vectors else vector(found, kind)))
        if len(values) not in (1, count):
            raise MechlibError(f"it has {len(values)} values, but there are {count} input positions.")
        if kind.endswith("velocity") and not motion.speed:
            raise MechlibError("a velocity cannot be tabulated while the input is at rest.")
    return np.broadcast_to(values, count)
