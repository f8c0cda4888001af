"""Pulses, flywheel discs and runs as tables."""

import numpy as np

from mechlib.analysis.flywheel_disc import Disc
from mechlib.analysis.simulation import Run
from mechlib.analysis.torque_pulses import Pulses, energy_at_crossings
from mechlib.display import to_html
from mechlib.units.formatting import number, text, unit_text
from mechlib.view.html.markup import grid, side_by_side

SHOWN_PULSES = 40  # a measured curve can cross its mean thousands of times


@to_html.register
def pulses_html(pulses: Pulses) -> str:
    unit, swing = unit_text(pulses.swing.units), pulses.swing.magnitude
    crossings, stored = pulses.crossings.magnitude, energy_at_crossings(pulses).magnitude
    count = len(crossings)
    rows = []
    for start, area in enumerate(pulses.areas.magnitude[:SHOWN_PULSES]):
        end = (start + 1) % count
        angles = _degrees(crossings[start]), _degrees(crossings[end])
        rows.append([str(start + 1), *angles, number(area), number(stored[end], scale=swing)])
    caption = "Pulses" if count <= SHOWN_PULSES else f"The first {SHOWN_PULSES} of {count} pulses"
    header = ["", "from", "to", f"area ({unit})", f"stored at its end ({unit})"]

    summary = [["mean torque", text(pulses.mean)], ["energy swing, <i>E</i>", text(pulses.swing)]]
    if swing:
        summary.append(["fastest at", _degrees(pulses.fastest.magnitude)])
        summary.append(["slowest at", _degrees(pulses.slowest.magnitude)])
    return side_by_side([grid(caption, header, rows), grid("Cycle", [], summary)])


@to_html.register
def disc_html(disc: Disc) -> str:
    values = {
        "diameter": disc.diameter,
        "thickness": disc.thickness,
        "mass": disc.mass,
        "weight": disc.shape.weight,
        "inertia": disc.shape.inertia,
        "greatest stress": disc.stress.to("MPa") if unit_text(disc.stress.units) == "Pa" else disc.stress,
    }
    rows = [[name, text(value)] for name, value in values.items()]
    return grid("The lightest disc", [], [*rows, ["set by", f"<code>{disc.limit}</code>"]])


@to_html.register
def run_html(run: Run) -> str:
    speed = np.abs(run.speed)
    values = {
        "highest speed": speed.max(),
        "lowest speed": speed.min(),
        "fluctuation": round(run.fluctuation, 10),
        "motor torque": run.torque,
        "time for one cycle": run.time.max(),
        "mean inertia at the crank": run.inertia[:-1].mean(),
    }
    return grid("Steady running", [], [[name, text(value)] for name, value in values.items()])


def _degrees(angle: float) -> str:
    return number(angle, 4, 360) + "°"
