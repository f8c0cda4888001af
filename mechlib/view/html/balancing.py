"""Rotors and counterweights as tables."""

from pint import Quantity

from mechlib.analysis.counterweights import Counterweights
from mechlib.analysis.rotors import PLANES, Balance, Rotor
from mechlib.display import to_html
from mechlib.units.formatting import number, text, unit_text
from mechlib.units.quantities import direction, magnitude
from mechlib.view.html.markup import grid, paragraph, safe, side_by_side, typeset

_MR = "<i>mR</i>"


@to_html.register
def rotor_html(rotor: Rotor) -> str:
    header = ["", "mass", "radius and angle", "<i>z</i>"]
    rows = []
    for count, mass in enumerate(rotor.masses, 1):
        rows.append([str(count), text(mass.mass), _polar(mass.at), text(mass.z)])
    notes = []
    for name, z in zip(PLANES, rotor.planes, strict=False):
        notes.append([f"plane {name}", f"<i>z</i> = {text(z)}"])
    if rotor.speed is not None:
        notes.append(["speed", text(rotor.speed)])
    return grid(safe(rotor.title), header, rows) + grid("", [], notes, (0, 1))


@to_html.register
def balance_html(balance: Balance) -> str:
    """The table of a hand solution, without its moment columns if there are no moments."""
    numbers = [str(count) for count in range(1, len(balance.rotor.masses) + 1)]
    has_moments = any(balance[f"mRz{count}"].magnitude.any() for count in numbers)
    header = ["mass"]
    rows = {count: [count] for count in numbers} | {"": ["<b>sum</b>"]}  # by what follows "mR" in the name
    for product in ["mR", "mRz"] if has_moments else ["mR"]:
        unit = unit_text(balance[product].units)
        header += [f"<i>{product}<sub>{axis}</sub></i> ({unit})" for axis in "xy"]
        for count, row in rows.items():
            row += _xy(balance[product + count])

    meanings = {f"mR{plane}": f"add in plane {plane}, {typeset('mR', plane)}" for plane in PLANES}
    meanings["Fs"] = f"shaking force, {typeset('F', 's')}"
    if has_moments:
        meanings["Ms"] = f"its moment about A, {typeset('M', 's')}"
    answers = []
    for name, meaning in meanings.items():
        if name in balance:
            answers.append([meaning, *_xy(balance[name]), _polar(balance[name])])

    tables = [
        grid("Unbalance", header, rows.values()),
        grid("Answers", ["", "x", "y", "size and angle"], answers),
    ]
    html = side_by_side(tables, safe(balance.rotor.title))
    if len(balance.rotor.planes) == 1 and balance["mRz"].magnitude.any():
        html += paragraph("One plane cancels the force but leaves the moment: that takes a second plane.")
    return html


@to_html.register
def counterweights_html(weights: Counterweights) -> str:
    columns = weights.own, weights.needed, weights.added
    rows = [[str(link), *(_polar(column[link]) for column in columns)] for link in weights.added]
    header = ["link", f"its own {_MR}", f"{_MR} for balance", f"{_MR} to add"]
    return grid("Counterweights, from each link's ground pivot in its own frame", header, rows)


def _xy(vector: Quantity) -> list[str]:
    return [number(part, scale=magnitude(vector).magnitude) for part in vector.magnitude]


def _polar(vector: Quantity) -> str:
    size, degrees = magnitude(vector), round(direction(vector).magnitude, 8)
    return f"{text(size)} @ {number(180.0 if degrees == -180 else degrees)}°" if size.magnitude else "0"
