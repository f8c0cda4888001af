"""The steps of a linkage's solution, in the order in which they are worked."""

import re

# Each with the names that belong to it.
_STEPS = {
    "position analysis": r"input|theta\d+|s\d.*",
    "velocity analysis": r"input_velocity|omega\d+|sdot.*",
    "acceleration analysis": r"input_acceleration|alpha\d+|sddot.*|coriolis.*",
    "mass properties": r"(m|IG)\d+",
    "position vectors": r"R.*",
    "velocities of points": r"v.*",
    "accelerations of points": r"a.*",
    "known loads": r"(W|Fi|Ti)\d+|[FT]_.*",
    "force analysis": r"(?!(Fs|Ts|Ms|power)$).*",
    "last step, after the forces": r".*",
}


def step_of(name: str) -> str:
    return next(step for step, pattern in _STEPS.items() if re.fullmatch(pattern, name))


def step_number(name: str) -> int:
    return list(_STEPS).index(step_of(name))


def is_link_motion(name: str) -> bool:
    """Whether a name is one that a table of motion may list."""
    return bool(re.fullmatch(r"(theta|omega|alpha|[va]G)\d+", name))
