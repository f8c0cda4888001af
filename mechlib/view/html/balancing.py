"""Rotors and counterweights as tables."""

from pint import Quantity

from mechlib.analysis.counterweights import Counterweights
from mechlib.analysis.rotors import PLANES, Balance, Rotor
from mechlib.units.formatting import number, text, unit_text
from mechlib.units.quantities import direction, magnitude
from mechlib.view.html.markup import grid, side_by_side
from mechlib.view.notation import html, safe

_MR = "<i>mR</i>"


def rotor_html(rotor: Rotor) -> str:
    rows = [[str(n), text(m.mass), _polar(m.at), text(m.z)] for n, m in enumerate(rotor.masses, 1)]
    notes = [
        [f"plane {name}", f"<i>z</i> = {text(z)}"] for name, z in zip(PLANES, rotor.planes, strict=False)
    ]
    notes += [] if rotor.speed is None else [["speed", text(rotor.speed)]]
    header = ["", "mass", "radius and angle", "<i>z</i>"]
    return grid(safe(rotor.title), header, rows) + grid("", [], notes, (0, 1))


def balance_html(balance: Balance) -> str:
    """The table of a hand solution, without its moment columns if there are no moments."""
    numbers = [str(n) for n in range(1, len(balance.rotor.masses) + 1)]
    columns = ["mR", "mRz"] if any(balance[f"mRz{n}"].magnitude.any() for n in numbers) else ["mR"]
    header = ["mass", *(f"<i>{c}<sub>{x}</sub></i> ({_unit(balance[c])})" for c in columns for x in "xy")]
    rows = [[n or "<b>sum</b>", *(x for c in columns for x in _xy(balance[c + n]))] for n in [*numbers, ""]]
    names = {f"mR{p}": f"add in plane {p}, {html(('mR', p))}" for p in PLANES}
    names["Fs"] = f"shaking force, {html(('F', 's'))}"
    if "mRz" in columns:
        names["Ms"] = f"its moment about A, {html(('M', 's'))}"
    answers = [[words, *_xy(balance[n]), _polar(balance[n])] for n, words in names.items() if n in balance]
    tables = [grid("Unbalance", header, rows), grid("Answers", ["", "x", "y", "size and angle"], answers)]
    lone = len(balance.rotor.planes) == 1 and balance["mRz"].magnitude.any()
    note = "<p>One plane cancels the force but leaves the moment: that takes a second plane.</p>" * bool(lone)
    return side_by_side(tables, safe(balance.rotor.title)) + note


def counterweights_html(weights: Counterweights) -> str:
    columns = weights.own, weights.needed, weights.added
    rows = [[str(link), *(_polar(column[link]) for column in columns)] for link in weights.added]
    header = ["link", f"its own {_MR}", f"{_MR} for balance", f"{_MR} to add"]
    return grid("Counterweights, from each link's ground pivot in its own frame", header, rows)


def _unit(value: Quantity) -> str:
    return unit_text(value.units)


def _xy(vector: Quantity) -> list[str]:
    return [number(part, scale=magnitude(vector).magnitude) for part in vector.magnitude]


def _polar(vector: Quantity) -> str:
    size, degrees = magnitude(vector), round(direction(vector).magnitude, 8)
    return f"{text(size)} @ {number(180.0 if degrees == -180 else degrees)}°" if size.magnitude else "0"
