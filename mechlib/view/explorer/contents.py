"""What an explorer has to offer for a problem: its layers of arrows, its numbers and its first plots."""

from collections.abc import Iterable, Sequence

import numpy as np

from mechlib.problem.interface import drive_name, force_names, kind_of, linkage_of, si_value, solution_of
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Chain, Joint
from mechlib.solver.linkage import Solution
from mechlib.view.figures.curves import range_without_spikes
from mechlib.view.scene import arrows
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.sprites import Scene

LAYERS = ("forces", "velocities", "accelerations", "inertia")


def is_loaded(problem: Problem) -> bool:
    """Whether there are forces to show. A problem with no loads and no masses is one of kinematics."""
    bodies = linkage_of(problem).chain.bodies.values()
    return bool(problem.loads) or any(body.mass or body.inertia for body in bodies)


def arrow_layers(solution: Solution, scene: Scene) -> dict[str, list[Arrow]]:
    """The arrows that each switch puts on the linkage."""
    return {
        "forces": arrows.loads(solution, scene) + arrows.forces(solution, scene),
        "velocities": arrows.motion(solution, scene, "velocity"),
        "accelerations": arrows.motion(solution, scene, "acceleration"),
        "inertia": arrows.inertia(solution),
    }


def arrow_limits(every_arrow: Sequence[Arrow], calm: np.ndarray) -> dict[str, float]:
    """For each kind of straight arrow, the size that gets the longest one. A spike does not count."""
    largest: dict[str, float] = {}
    for arrow in every_arrow:
        if not arrow.is_curved:
            sizes = np.broadcast_to(np.abs(arrow.value), calm.shape)
            _, high = range_without_spikes(sizes[None], calm)
            largest[arrow.kind] = max(largest.get(arrow.kind, 0.0), float(high))
    return {kind: size or 1.0 for kind, size in largest.items()}


def offered(result: Result, plots: Sequence[str]) -> dict[str, str]:
    """The names that can be plotted, each with the switch that puts it in the readout, or else ""."""
    chain, loaded = solution_of(result).chain, is_loaded(result.problem)
    never_turning = {joint.j for joint in _on_fixed_guides(chain)}
    turning = [link for link in chain.moving if link not in never_turning]
    slides = [joint.tag for joint in chain.slides]
    points = [name for link in chain.moving for name in chain.bodies[link].points]
    points = [name for name in points if name not in chain.bodies[GROUND].points]
    switches: dict[str, str] = {}

    def offer(switch: str, symbol: str, subscripts: Iterable[object]) -> None:
        switches.update({f"{symbol}{subscript}": switch for subscript in subscripts})

    if loaded:
        *joints, drive = force_names(result)
        offer("forces", "", [drive, *(name for name in joints if not _is_idle_couple(result, name))])
    if chain.with_mass and solution_of(result).motion.speed:
        offer("forces", "F", ["s"])
    position_switch = "" if loaded else "always"
    offer(position_switch, "theta", turning)
    offer(position_switch, "s", slides)
    offer("velocities", "omega", turning)
    offer("velocities", "sdot", slides)
    offer("velocities", "v", points)
    offer("accelerations", "alpha", turning)
    offer("accelerations", "sddot", slides)
    offer("accelerations", "coriolis", [joint.tag for joint in chain.moving_slides])
    offer("accelerations", "a", points)
    offer("accelerations", "aG", chain.with_mass)
    offer("inertia", "Fi", chain.with_mass)
    offer("inertia", "Ti", [link for link in turning if chain.bodies[link].inertia])

    only_plotted = [*(f"N{tag}" for tag in slides), "Fs", "Ms", "power"] if loaded else []
    for name in (*only_plotted, *plots):
        switches.setdefault(name, "")
    return switches


def first_plots(result: Result, upper: str | None, lower: str | None) -> tuple[str, ...]:
    """Unless named, the drive and a force; or with no forces, the last link's velocity and acceleration."""
    solution = solution_of(result)
    chain, last = solution.chain, solution.chain.moving[-1]
    # An effort's own name is that of a vector, whose size has no sign.
    drive = "drive" if solution.loading.effort else drive_name(result)
    guides = [joint for joint in _on_fixed_guides(chain) if joint.j == last]
    if is_loaded(result.problem):
        joint = next((joint for joint in chain.joints if not joint.joins(GROUND)), chain.joints[0])
        usual = drive, f"F{joint.tag}"
    elif guides:
        usual = f"sdot{guides[0].tag}", f"sddot{guides[0].tag}"
    else:
        usual = f"omega{last}", f"alpha{last}"
    names = usual[0] if upper is None else upper, usual[1] if lower is None else lower
    for name in names:
        kind_of(result, name)  # refuses an unknown one
    return tuple(drive if name == "drive" else name for name in names)


def _on_fixed_guides(chain: Chain) -> list[Joint]:
    return [joint for joint in chain.slides if joint.kind == "slider" and joint.i == GROUND]


def _is_idle_couple(result: Result, name: str) -> bool:
    """Whether a name is that of a guide's couple, such as M14, which is zero at every position."""
    if not name.startswith("M"):
        return False
    force = np.abs(si_value(result, "F" + name[1:])).max()
    return bool(np.abs(si_value(result, name)).max() <= 1e-9 * force * solution_of(result).chain.size)
