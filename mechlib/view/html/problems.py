"""How a problem, a shape, a power balance and a comparison with print show themselves."""

from collections.abc import Iterable, Sequence

import numpy as np
from pint import Quantity

from mechlib.analysis.virtual_work import VirtualWork
from mechlib.io.published_answers import Row, Stated, parts
from mechlib.model.parts import Force, Torque
from mechlib.model.shapes import Shape
from mechlib.problem.problem import Problem
from mechlib.solver.chain import GROUND
from mechlib.units.formatting import number, text, unit_text
from mechlib.units.parsing import last_digit
from mechlib.units.quantities import direction, has_round_angle, magnitude, quantity
from mechlib.view.html.markup import grid
from mechlib.view.notation import html, label, safe, symbol


def problem_html(problem: Problem) -> str:
    links = []
    for n, link in problem.links.items():
        points = ", ".join(
            f"{safe(name)}&nbsp;{_nbsp(_place_text(place))}" for name, place in link.points.items()
        )
        mass, inertia = ("" if value is None else text(value) for value in (link.mass, link.inertia))
        cg = "" if link.cg is None else _place_text(link.cg)
        links.append([f"{n}{'&nbsp;(ground)' * (n == GROUND)}", points, mass, cg, inertia])
    drive = problem.input
    joint = f"{'pin' if problem._chain.rotary else 'slider'} of links {drive.joint[0]} and {drive.joint[1]}"
    notes = [
        ["input", f"{joint}: {', '.join(map(text, (drive.position, drive.velocity, drive.acceleration)))}"]
    ]
    if effort := drive.effort:
        way = text(effort.angle) + " on the link" * effort.follows
        notes.append(["effort", f"unknown, on link {effort.link} at {safe(effort.point)}, towards {way}"])
    for s in problem.sliders:
        line = f"on link {s.guide}, along the line through {safe(s.through)} at {text(s.angle)}"
        rubs = f"; friction {number(s.friction)}" * bool(s.friction)
        notes.append(
            ["pin in slot" if s.turns else "slider", f"{safe(s.point)} of link {s.link} {line}{rubs}"]
        )
    notes += [[type(load).__name__.lower(), _load_text(load)] for load in problem.loads]
    notes.append(["gravity", "none" if problem.gravity is None else _polar_text(problem.gravity)])
    header = ["link", "points, in the link's own frame", "mass", "CG", html(("I", "G"))]
    return grid(safe(problem.title), header, links, (0, 1)) + grid("", [], notes, (0, 1))


def shape_html(shape: Shape) -> str:
    values = {
        "mass": shape.mass,
        "weight": shape.weight,
        "CG": shape.cg,
        "inertia about the CG": shape.inertia,
    }
    values["radius of gyration"] = shape.radius_of_gyration
    return grid("", [], [[name, text(value)] for name, value in values.items()])


def virtual_work_html(work: VirtualWork) -> str:
    result = work._result
    words = {"Fi": "inertia force", "Ti": "inertia torque", "F_": "applied force", "T_": "applied torque"}
    drive = html(symbol(result._state.forces.unknowns[-1].name))
    columns = [[term.power for term in work.terms], [term.share for term in work.terms]]
    columns = [
        [*values, sum(values, 0 * like)]
        for values, like in zip(columns, (result["power"], work.drive), strict=True)
    ]
    rows = [
        [
            str(t.link),
            html(symbol(t.name)),
            words.get(t.name[:2]) or ("weight" if t.name[0] == "W" else "friction"),
        ]
        for t in work.terms
    ]
    rows.append(["", "", "<b>total</b>"])
    for values in columns:
        scale = max(np.abs(value.magnitude).max() for value in values)
        for row, value in zip(rows, values, strict=True):
            row.append(number(float(np.mean(value.magnitude)), scale=scale))
    mean = "mean " * bool(result._shape)
    power, share = (unit_text(values[-1].units) for values in columns)
    header = ["link", "term", "", f"{mean}power ({power})", f"{mean}share of {drive} ({share})"]
    return grid("Virtual work", header, rows, (0, 1, 2))


def comparison_html(rows: Sequence[Row], has_replay: bool) -> str:
    def stated(row: Row, key: str) -> str:
        return _as_stated(quantity(row.answer[key]), row.answer[key]) if key in row.answer else ""

    def replayed(row: Row) -> str:
        if row.replayed is None:
            return "not reproduced" * ("printed" in row.answer)
        return _as_stated(row.replayed, row.answer["replayed"])

    exact = ["" if row.exact is None else _as_stated(row.exact, row.answer["exact"]) for row in rows]
    if not any("printed" in row.answer for row in rows):
        columns = {"computed here": exact, "worked out separately": [stated(row, "exact") for row in rows]}
    else:
        columns = {"exact": exact, "printed": [stated(row, "printed") or "none" for row in rows]}
        if has_replay or any(row.replayed is None and "printed" in row.answer for row in rows):
            columns["printed step replayed"] = [replayed(row) for row in rows]
    return grid("", ["", *columns], zip((html(label(r.name)) for r in rows), *columns.values(), strict=True))


def _load_text(load: Force | Torque) -> str:
    force = load if isinstance(load, Force) else None
    size = (
        f"a table of {len(load.table)} values" if load.table else (_polar_text if force else text)(load.value)
    )
    words = [size + " in the link's frame" * bool(force and force.follows), f"on link {load.link}"]
    if force:
        words.append(f"at {safe(force.point)}" + f" of link {force.point_on}" * bool(force.point_on))
    if load.between:
        words.append(f"for inputs from {text(load.between[0])} to {text(load.between[1])}")
    if load.moving is not None:
        words.append(
            f"while it moves towards {text(load.moving)}" if force else f"while it turns {load.moving}"
        )
    return " ".join(words)


def _place_text(place: Quantity) -> str:
    """As x and y; or as a size and a round angle, if it is off the axes and that is shorter."""
    if has_round_angle(place) and np.all(place.magnitude):
        return min(text(place), _polar_text(place), key=len)
    return text(place)


def _polar_text(value: Quantity) -> str:
    size = magnitude(value)
    return text(size) + f" @ {text(direction(value))}" * bool(size.magnitude)


def _as_stated(value: Quantity, stated: Stated) -> str:
    """`value` in the form, units and digits of a value in a record."""

    def digits(pairs: Iterable[tuple[Quantity, str]]) -> list[str]:
        places = [(part.magnitude, max(0, round(-np.log10(last_digit(like))))) for part, like in pairs]
        return [f"{round(x, decimals) + 0.0:.{decimals}f}" for x, decimals in places]

    pairs = parts(value, stated)
    numbers, unit = digits(pairs), unit_text(pairs[0][0].units)
    if isinstance(stated, list):
        return f"({', '.join(numbers)}) {unit}"
    return f"{numbers[0]} {unit}".replace(" deg", "°") + "".join(f" @ {angle}°" for angle in numbers[1:])


def _nbsp(words: str) -> str:
    return words.replace(" ", "&nbsp;")
