"""Everything that the explorer's JavaScript draws, worked out for every frame of the cycle.

Values are in SI. Places are in half-widths of a bar, so that a watch and a crane are drawn alike.
What changes from frame to frame is a column of the one array `numbers`; the rest is plain JSON.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mechlib.problem.interface import kind_of, si_value, solution_of, typical_si
from mechlib.problem.names import arm_name
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, THETA, Chain, Pose
from mechlib.solver.jacobian import equations
from mechlib.solver.linkage import Solution
from mechlib.units.formatting import si_text, text
from mechlib.units.si import KINDS, per_si, unit_label
from mechlib.view.explorer.contents import arrow_layers, arrow_limits, is_loaded, offered
from mechlib.view.explorer.frames import Frames
from mechlib.view.explorer.packing import Columns
from mechlib.view.figures.curves import input_name, range_without_spikes
from mechlib.view.html.equations import written_out
from mechlib.view.html.matrix import numeric_equation
from mechlib.view.notation import point_symbol, symbol
from mechlib.view.scene import arrows
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.outlines import corners
from mechlib.view.scene.sprites import Scene, build_scene
from mechlib.view.style import ARROWS, CURVES, FAINT, link_colour

_SYSTEMS = {"ips": "blob-inch", "SI": "SI", "fps": "slug-foot"}


def message(frames: Frames, plots: Sequence[str]) -> dict[str, Any]:
    """The message for one setting. `plots` names the two quantities that are plotted at first."""
    result, solution = frames.result.to("SI"), solution_of(frames.result)
    problem = result.problem
    columns, calm = Columns(frames.solved), frames.calm()
    poses = solution.branch.poses(frames.position)
    scene = build_scene(problem, poses)
    typical = {kind: float(typical_si(result, kind)) for kind in KINDS}

    def visible(some: Sequence[Arrow]) -> list[Arrow]:
        return [arrow for arrow in some if np.abs(arrow.value).max() > 1e-9 * typical[arrow.kind]]

    def described(some: Sequence[Arrow]) -> list[dict[str, Any]]:
        return [_arrow(arrow, columns, scene.half_width) for arrow in some]

    def quantity(name: str, layer: str) -> dict[str, Any]:
        return _quantity(result, name, layer, columns) | _plot(frames, name, typical, calm)

    links = []
    for number in scene.sprites:
        link = _link(scene, number, poses[number], columns)
        link["arrows"] = [] if number == GROUND else described(visible(_free_body(solution, scene, number)))
        link["equations"] = [] if number == GROUND else written_out(result, number)
        links.append(link)
    layers = {name: visible(layer) for name, layer in arrow_layers(solution, scene).items()}
    systems = ["ips", "SI", "fps"] if problem.units == "fps" else ["ips", "SI"]
    return {
        "title": problem.title,
        "count": len(frames.position),
        "input": _input(frames, columns),
        "gaps": [gap._asdict() for gap in frames.gaps],
        "loaded": is_loaded(problem),
        "system": problem.units,
        "systems": {name: _system(result, name) for name in systems},
        "noise": typical,
        "unit": scene.half_width,
        "box": _box(scene.points(poses) / scene.half_width),
        "links": links,
        "traces": _traces(solution.chain, scene),
        "layers": {name: described(layer) for name, layer in layers.items()},
        "limits": arrow_limits([arrow for layer in layers.values() for arrow in layer], calm),
        "quantities": [quantity(name, layer) for name, layer in offered(result, plots).items()],
        "plots": list(plots),
        "matrix": _matrix(result, columns),
        "colours": {**ARROWS, "load": "var(--mlx-ink)", "position": FAINT},
        "curves": [ARROWS["drive"], ARROWS["joint"]] if is_loaded(problem) else CURVES[:2],
        "numbers": columns.packed(),  # last, once all of the above have put in their columns
    }


def _input(frames: Frames, columns: Columns) -> dict[str, Any]:
    solution = solution_of(frames.result)
    chain = solution.chain
    if not chain.rotary:
        words = "Stroke"
    elif chain.crank and not solution.loading.effort:
        words = "Crank angle"
    else:
        words = "Input angle"
    return {
        "words": words,
        "symbol": input_name(frames.result) if chain.crank or not chain.rotary else ("", ""),
        "kind": chain.position_kind,
        "values": columns.one(frames.position),
        "reach": frames.reach,
        "turns": frames.turns,
        "stated": frames.stated,
        "solved": frames.shown,
        "direction": solution.motion.sense,
    }


def _system(result: Result, system: str) -> dict[str, Any]:
    chain, motion = solution_of(result).chain, solution_of(result).motion
    _, speed_kind, acceleration_kind = chain.input_kinds
    # A shaft's speed is in rpm, if that is how it was given.
    speed = text(result.problem.input.velocity) if chain.rotary else si_text(motion.speed, speed_kind, system)
    if motion.acceleration:
        acceleration = si_text(motion.acceleration, acceleration_kind, system)
        held = f"Input at {speed} and {acceleration}, at every position"
    elif motion.speed:
        held = f"Input at a steady {speed}"
    else:
        held = "At rest at every position"
    kinds = {kind: {"factor": per_si(kind, system), "label": unit_label(kind, system)} for kind in KINDS}
    return {"words": _SYSTEMS[system], "held": held.replace("-", "−"), "kinds": kinds}


def _link(scene: Scene, link: int, pose: Pose, columns: Columns) -> dict[str, Any]:
    sprite = scene.sprites[link]
    centre = sum(corners(sprite.points)) / 2
    turned = (sprite.points - centre)[:, None] * np.ravel(pose.turn)[::4]
    return {
        "number": link,
        "colour": link_colour(link),
        "cg": columns.value(pose.cg / scene.half_width + 0j),
        "angle": columns.one(np.angle(pose.turn)),
        "parts": [
            {"role": role, "d": _path(points / scene.half_width, role != "line")}
            for role, points in sprite.parts
        ],
        "marks": [
            {"kind": kind, "name": name, "symbol": point_symbol(name), "place": _xy(at / scene.half_width)}
            for kind, name, at in sprite.markers
        ],
        "middle": _xy(sprite.middle / scene.half_width),
        "centre": _xy(centre / scene.half_width),
        "box": _box(turned / scene.half_width),
    }


def _free_body(solution: Solution, scene: Scene, link: int) -> list[Arrow]:
    """The arrows of one link alone, with the position vector R of each force in its moment equation."""
    acting = arrows.free_body(solution, scene, link)
    forces = [arrow for arrow in acting if not arrow.is_curved]
    arms = [Arrow(arm_name(force.name), "position", "length", link, 0j, force.arm + 0j) for force in forces]
    return arms + acting + [arrow for arrow in arrows.inertia(solution) if arrow.link == link]


def _arrow(arrow: Arrow, columns: Columns, unit: float) -> dict[str, Any]:
    return {
        "name": arrow.name,
        "symbol": symbol(arrow.name),
        "role": arrow.role,
        "kind": arrow.kind,
        "link": arrow.link,
        "arm": columns.value(arrow.arm / unit + 0j),
        "value": columns.value(np.real(arrow.value) if arrow.is_curved else arrow.value + 0j),
    }


def _traces(chain: Chain, scene: Scene) -> list[dict[str, Any]]:
    """The coupler curves, and more faintly the paths of the pins."""
    not_couplers = {joint.other(GROUND) for joint in chain.joints_of(GROUND) if joint.kind != "slot"}
    fixed_points = chain.bodies[GROUND].points
    traces = {}
    for link in chain.moving:
        markers = [marker for marker in scene.sprites[link].markers if marker.name not in fixed_points]
        traced = {"pin"}
        if link not in not_couplers:
            traced.add("point" if any(marker.kind == "point" for marker in markers) else "cg")
        for marker in markers:
            if marker.kind in traced:
                traces[marker.name] = {
                    "link": link,
                    "place": _xy(marker.at / scene.half_width),
                    "faint": marker.kind == "pin",
                }
    return list(traces.values())


def _quantity(result: Result, name: str, layer: str, columns: Columns) -> dict[str, Any]:
    return {
        "name": name,
        "symbol": ("effort", "") if name == "drive" else symbol(name),
        "kind": kind_of(result, name),
        "layer": layer,
        "value": columns.value(si_value(result, name)),
    }


def _plot(frames: Frames, name: str, typical: dict[str, float], calm: np.ndarray) -> dict[str, Any]:
    """The range in which a quantity is plotted, and the figures shown above it."""
    kind, values = kind_of(frames.result, name), si_value(frames.result, name)
    heights = np.abs(values) if np.iscomplexobj(values) else values
    heights = np.where(np.abs(heights) > 1e-10 * typical[kind], heights, 0.0)
    low, high = range_without_spikes(heights[None], calm)
    return {
        "range": [min(float(low), 0.0), max(float(high), 0.0)],
        "cut": bool(low > heights.min() or high < heights.max()),
        "summary": {} if kind == "angle" or frames.gaps else _summary(heights, frames.result),
    }


def _summary(heights: np.ndarray, result: Result) -> dict[str, float]:
    """The peak and mean of a whole cycle. Short of one, they would depend on where the frames end."""
    if not result.problem.turns_fully or result.problem.input.travel is not None:
        return {}
    position, sizes = solution_of(result).motion.position, np.abs(heights)
    peak = heights[np.argmax(sizes >= sizes.max() * (1 - 1e-9))]
    return {"peak": float(peak), "mean": float(np.trapezoid(heights, position) / np.ptp(position))}


def _matrix(result: Result, columns: Columns) -> dict[str, Any]:
    solution = solution_of(result)
    a, x, b = numeric_equation(result)
    rows, unknowns = [], []
    for row, (link, axis) in enumerate(equations(solution.chain)):
        kind = "torque" if axis == THETA else "force"
        entries = [columns.one(entry) for entry in a[:, row].T]
        rows.append({"link": link, "kind": kind, "entries": entries, "value": columns.one(b[:, row])})
    for action, sizes in zip(solution.forces.unknowns, x.T, strict=True):
        kind = "torque" if action.is_couple else "force"
        unknowns.append({"symbol": symbol(action.name), "kind": kind, "value": columns.one(sizes)})
    return {"rows": rows, "unknowns": unknowns}


def _xy(place: complex) -> list[float]:
    return [float(place.real), float(place.imag)]


def _box(points: np.ndarray) -> list[float]:
    low, high = corners(points)
    return _xy(low) + _xy(high)


def _path(points: np.ndarray, closed: bool) -> str:
    """A line as an SVG path."""
    line = "M" + "L".join(f"{z.real:.2f} {z.imag:.2f}" for z in points.tolist())
    return line + "Z" if closed else line
