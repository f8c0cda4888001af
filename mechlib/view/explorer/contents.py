"""What an explorer has to offer for a problem: its layers of arrows, its numbers and its first plots."""

from collections.abc import Sequence

import numpy as np

from mechlib.problem.names import State
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND
from mechlib.view.html.tables import force_names
from mechlib.view.scene import arrows
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.sprites import Scene

LAYERS = ("forces", "velocities", "accelerations", "inertia")


def is_loaded(problem: Problem) -> bool:
    """Whether there are forces to show. A problem with no loads and no masses is one of kinematics."""
    return bool(problem.loads) or any(body.mass or body.inertia for body in problem._chain.bodies.values())


def layers(state: State, look: Scene) -> dict[str, list[Arrow]]:
    """The arrows that each switch puts on the linkage."""
    return {
        "forces": arrows.loads(state, look) + arrows.forces(state, look),
        "velocities": arrows.motion(state, look, "velocity"),
        "accelerations": arrows.motion(state, look, "acceleration"),
        "inertia": arrows.inertia(state),
    }


def offered(result: Result, plots: Sequence[str]) -> dict[str, str]:
    """The names that can be plotted, each with the switch that puts it in the readout, or else ""."""
    chain, loaded = result._state.chain, is_loaded(result.problem)
    blocks = {joint.j for joint in chain.joints if joint.kind == "slider" and joint.i == GROUND}
    turning = [link for link in chain.moving if link not in blocks]
    slides = [joint.tag for joint in chain.joints if joint.kind != "pin"]
    carried = [joint.tag for joint in chain.joints if joint.kind != "pin" and joint.i != GROUND]
    points = [name for link in chain.moving for name in chain.bodies[link].points]
    points = [name for name in points if name not in chain.bodies[GROUND].points]
    heavy = [link for link in chain.moving if chain.bodies[link].mass]
    *joints, drive = force_names(result)
    joints = [name for name in joints if name[0] != "M" or _is_felt(result, name)]
    groups = {
        "forces": [drive, *joints] * loaded + ["Fs"] * bool(heavy and result._state.motion.speed),
        "" if loaded else "always": [*(f"theta{n}" for n in turning), *(f"s{tag}" for tag in slides)],
        "velocities": [*(f"omega{n}" for n in turning), *(f"sdot{tag}" for tag in slides)]
        + [f"v{name}" for name in points],
        "accelerations": [*(f"alpha{n}" for n in turning), *(f"sddot{tag}" for tag in slides)]
        + [*(f"coriolis{tag}" for tag in carried), *(f"a{name}" for name in points)]
        + [f"aG{n}" for n in heavy],
        "inertia": [f"Fi{n}" for n in heavy] + [f"Ti{n}" for n in turning if chain.bodies[n].inertia],
    }
    found = {name: layer for layer, names in groups.items() for name in names}
    others = [*(f"N{tag}" for tag in slides), "Fs", "Ms", "power"] * loaded
    return found | {name: "" for name in (*others, *plots) if name not in found}


def first_plots(result: Result, upper: str | None, lower: str | None) -> tuple[str, ...]:
    """Unless named, the drive and a force; or with no forces, the last link's velocity and acceleration."""
    chain, (*joints, drive) = result._state.chain, force_names(result)
    drive = "drive" if result._state.loading.effort else drive  # Fe is a vector, whose size has no sign
    last = chain.moving[-1]
    slide = next((j.tag for j in chain.joints if (j.kind, j.i, j.j) == ("slider", GROUND, last)), None)
    if is_loaded(result.problem):
        moving = [f"F{joint.tag}" for joint in chain.joints if GROUND not in (joint.i, joint.j)]
        usual = drive, (moving or joints)[0]
    else:
        usual = (f"sdot{slide}", f"sddot{slide}") if slide else (f"omega{last}", f"alpha{last}")
    names = [own if name is None else name for name, own in zip((upper, lower), usual, strict=True)]
    for name in names:
        result._si(name)
    return tuple(drive if name == "drive" else name for name in names)


def _is_felt(result: Result, couple: str) -> bool:
    """Whether a guide ever holds its slider with a couple."""
    force = np.abs(result._si("F" + couple[1:])[1]).max()
    return bool(np.abs(result._si(couple)[1]).max() > 1e-9 * force * result._state.chain.size)
