"""Everything that the explorer's JavaScript draws, worked out for every frame of the cycle.

Values are in SI. Places are in half-widths of a bar, so that a watch and a crane are drawn alike.
What changes from frame to frame is a column of the one array `numbers`; the rest is plain JSON.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.solver.chain import GROUND, Pose
from mechlib.solver.jacobian import equations
from mechlib.units.formatting import si_text, text
from mechlib.units.quantities import KINDS, Array, from_si, unit_label
from mechlib.view.explorer.contents import is_loaded, layers, offered
from mechlib.view.explorer.frames import Positions
from mechlib.view.figures.curves import input_name, limits
from mechlib.view.html.matrix import numeric, written_out
from mechlib.view.html.tables import noise_floor
from mechlib.view.notation import point_symbol, symbol
from mechlib.view.scene import arrows
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.outlines import corners
from mechlib.view.scene.sprites import Scene, scene
from mechlib.view.style import ARROWS, CURVES, FAINT, link_colour

_SYSTEMS = {"ips": "blob-inch", "SI": "SI", "fps": "slug-foot"}


def frames(found: Positions, plots: Sequence[str]) -> dict[str, Any]:
    """The message for one setting. `plots` names the two quantities that are plotted at first."""
    result, state = found.result.to("SI"), found.result._state
    problem, chain = result.problem, state.chain
    columns = _Columns(found)
    poses = state.path.poses(found.values)
    look = scene(problem, poses)
    noise = {kind: float(noise_floor(result, kind)) for kind in KINDS} | {"angle": 1.0}
    on_linkage = layers(state, look)
    on_links = {link: _free_body(result, look, link) for link in chain.moving}
    systems = [name for name in _SYSTEMS if name != "fps" or problem.units == "fps"]

    def drawn(some: Sequence[Arrow]) -> list[dict[str, Any]]:
        return [_arrow(arrow, columns, look.unit) for arrow in some if _is_seen(arrow, noise)]

    links = [
        _link(look, link, poses[link], columns)
        | {
            "arrows": drawn(on_links.get(link, [])),
            "equations": written_out(result, link) if link != GROUND else [],
        }
        for link in look.sprites
    ]
    message = {
        "title": problem.title,
        "count": len(found.values),
        "input": _input(found, columns),
        "gaps": [gap._asdict() for gap in found.gaps],
        "loaded": is_loaded(problem),
        "system": problem.units,
        "systems": {name: _system(result, name) for name in systems},
        "noise": noise,
        "unit": look.unit,
        "box": _box(look.points(poses) / look.unit),
        "links": links,
        "traces": _traces(problem, look),
        "layers": {name: drawn(layer) for name, layer in on_linkage.items()},
        "limits": arrow_limits(
            found, [a for layer in on_linkage.values() for a in layer if _is_seen(a, noise)]
        ),
        "quantities": [
            _quantity(result, name, layer, columns, noise) for name, layer in offered(result, plots).items()
        ],
        "plots": list(plots),
        "matrix": _matrix(result, columns),
        "colours": {**ARROWS, "load": "var(--mlx-ink)", "position": FAINT},
        "curves": [ARROWS["drive"], ARROWS["joint"]] if is_loaded(problem) else CURVES[:2],
    }
    return message | {"numbers": columns.packed()}


def arrow_limits(found: Positions, every: Sequence[Arrow]) -> dict[str, float]:
    """For each kind of straight arrow, the size that gets the longest one. A spike does not count."""
    calm = found.calm()
    largest: dict[str, float] = {}
    for arrow in (arrow for arrow in every if not arrow.turns):
        sizes = np.broadcast_to(np.abs(arrow.value), calm.shape)
        largest[arrow.kind] = max(largest.get(arrow.kind, 0.0), float(limits(sizes[None], calm)[1]))
    return {kind: size or 1.0 for kind, size in largest.items()}


class _Columns:
    """Collects arrays, each once. One that has only the solved frames gets NaN in the gaps."""

    def __init__(self, found: Positions) -> None:
        self.solved, self.calm = found.solved, found.calm()
        self._index: dict[bytes, int] = {}

    def one(self, values: Array) -> Any:
        values = np.ravel(values)
        if (values == values[0]).all():
            return float(values[0])
        column = np.full(len(self.solved), np.nan, "<f8")
        column[self.solved if len(values) < len(column) else slice(None)] = values
        return {"column": self._index.setdefault(column.tobytes(), len(self._index))}

    def value(self, values: Array) -> list[Any]:
        """One column for a scalar, two for a vector."""
        return (
            [self.one(values.real), self.one(values.imag)] if np.iscomplexobj(values) else [self.one(values)]
        )

    def packed(self) -> bytes:
        return b"".join(self._index)


def _input(found: Positions, columns: _Columns) -> dict[str, Any]:
    state = found.result._state
    crank = state.chain.crank
    angle = "Crank angle" if crank and not state.loading.effort else "Input angle"
    return {
        "words": angle if state.chain.rotary else "Stroke",
        "symbol": input_name(found.result) if crank or not state.chain.rotary else ("", ""),
        "kind": state.chain.input_kinds[0],
        "values": columns.one(found.values),
        "reach": found.reach,
        "turns": found.turns,
        "stated": found.stated,
        "solved": found.shown,
        "direction": state.motion.sense,
    }


def _system(result: Result, system: str) -> dict[str, Any]:
    motion, (_, *kinds) = result._state.motion, result._state.chain.input_kinds
    speed, rate = (
        si_text(value, kind, system).replace("-", "−")
        for value, kind in zip((motion.speed, motion.acceleration), kinds, strict=True)
    )
    if result._state.chain.rotary:  # in rpm, if that is how it was given
        speed = text(result.problem.input.velocity).replace("-", "−")
    held = f"Input at a steady {speed}" if motion.speed else "At rest at every position"
    held = f"Input at {speed} and {rate}, at every position" if motion.acceleration else held
    units = {k: {"factor": from_si(1.0, k, system).magnitude, "label": unit_label(k, system)} for k in KINDS}
    return {"words": _SYSTEMS[system], "held": held, "kinds": units}


def _link(look: Scene, link: int, pose: Pose, columns: _Columns) -> dict[str, Any]:
    sprite = look.sprites[link]
    local = np.concatenate([*(part.points for part in sprite.parts), [mark.at for mark in sprite.marks]])
    centre = sum(corners(local)) / 2
    turned = (local - centre)[:, None] * np.ravel(pose.turn)[::4]
    return {
        "number": link,
        "colour": link_colour(link),
        "cg": columns.value(pose.cg / look.unit + 0j),
        "angle": columns.one(np.angle(pose.turn)),
        "parts": [
            {"role": role, "d": _path(points / look.unit, role != "line")} for role, points in sprite.parts
        ],
        "marks": [
            {"kind": kind, "name": name, "symbol": point_symbol(name), "place": _xy(at / look.unit)}
            for kind, name, at in sprite.marks
        ],
        "middle": _xy(sprite.middle / look.unit),
        "centre": _xy(centre / look.unit),
        "box": _box(turned / look.unit),
    }


def _free_body(result: Result, look: Scene, link: int) -> list[Arrow]:
    """The arrows of one link alone, with the position vector R of each force in its moment equation."""
    found = arrows.free_body(result._state, look, link)
    arms = [
        Arrow("R" + arrow.name[1:], "position", "length", link, 0j, arrow.arm + 0j)
        for arrow in found
        if not arrow.turns
    ]
    return [*arms, *found, *(arrow for arrow in arrows.inertia(result._state) if arrow.link == link)]


def _is_seen(arrow: Arrow, noise: dict[str, float]) -> bool:
    return bool(np.abs(arrow.value).max() > 1e-9 * noise[arrow.kind])


def _arrow(arrow: Arrow, columns: _Columns, unit: float) -> dict[str, Any]:
    return {
        "name": arrow.name,
        "symbol": symbol(arrow.name),
        "role": arrow.role,
        "kind": arrow.kind,
        "link": arrow.link,
        "arm": columns.value(arrow.arm / unit + 0j),
        "value": columns.value(np.real(arrow.value) if arrow.turns else arrow.value + 0j),
    }


def _traces(problem: Problem, look: Scene) -> list[dict[str, Any]]:
    """The coupler curves, and more faintly the paths of the pins."""
    chain, traces = problem._chain, {}
    grounded = {
        link for j in chain.joints if GROUND in (j.i, j.j) and j.kind != "slot" for link in (j.i, j.j)
    }
    for link in chain.moving:
        marks = [mark for mark in look.sprites[link].marks if mark.name not in chain.bodies[GROUND].points]
        coupler = [m for m in marks if m.kind == "point"] or [m for m in marks if m.kind == "cg"]
        for mark in marks:
            if mark.kind == "pin" or (mark in coupler and link not in grounded):
                traces[mark.name] = {
                    "link": link,
                    "place": _xy(mark.at / look.unit),
                    "faint": mark.kind == "pin",
                }
    return list(traces.values())


def _quantity(
    result: Result, name: str, layer: str, columns: _Columns, noise: dict[str, float]
) -> dict[str, Any]:
    kind, values = result._si(name)
    heights = np.abs(values) if np.iscomplexobj(values) else values
    heights = heights * (np.abs(heights) > 1e-10 * noise[kind])
    low, high = limits(heights[None], columns.calm)
    return {
        "name": name,
        "symbol": ("effort", "") if name == "drive" else symbol(name),
        "kind": kind,
        "layer": layer,
        "value": columns.value(values),
        "range": [min(float(low), 0.0), max(float(high), 0.0)],
        "cut": bool(low > heights.min() or high < heights.max()),
        "summary": _summary(heights, result) if kind != "angle" and columns.solved.all() else {},
    }


def _summary(heights: np.ndarray, result: Result) -> dict[str, float]:
    """The peak and mean of a whole cycle. Short of one, they would depend on where the frames end."""
    if not result.problem.turns_fully or result.problem.input.travel is not None:
        return {}
    position, sizes = result._state.motion.position, np.abs(heights)
    peak = heights[np.argmax(sizes >= sizes.max() * (1 - 1e-9))]
    return {"peak": float(peak), "mean": float(np.trapezoid(heights, position) / np.ptp(position))}


def _matrix(result: Result, columns: _Columns) -> dict[str, Any]:
    a, x, b = numeric(result)
    rows = [
        {
            "link": link,
            "kind": "torque" if axis == 2 else "force",
            "entries": [columns.one(entry) for entry in a[:, row].T],
            "value": columns.one(b[:, row]),
        }
        for row, (link, axis) in enumerate(equations(result._state.chain))
    ]
    unknowns = [
        {
            "symbol": symbol(action.name),
            "kind": "torque" if action.is_couple else "force",
            "value": columns.one(x[:, column]),
        }
        for column, action in enumerate(result._state.forces.unknowns)
    ]
    return {"rows": rows, "unknowns": unknowns}


def _xy(place: complex) -> list[float]:
    return [float(place.real), float(place.imag)]


def _box(points: np.ndarray) -> list[float]:
    low, high = corners(points)
    return _xy(low) + _xy(high)


def _path(points: np.ndarray, closed: bool) -> str:
    return "M" + "L".join(f"{z.real:.2f} {z.imag:.2f}" for z in points.tolist()) + "Z" * closed
