"""Pulses, flywheel discs and runs as tables."""

import numpy as np

from mechlib.analysis.flywheel_disc import Disc
from mechlib.analysis.simulation import Run
from mechlib.analysis.torque_pulses import Pulses
from mechlib.units.formatting import number, text, unit_text
from mechlib.view.html.markup import grid, side_by_side

MAX_ROWS = 40  # a measured curve can cross its mean thousands of times


def pulses_html(pulses: Pulses) -> str:
    unit, swing = unit_text(pulses.swing.units), pulses.swing.magnitude
    starts, areas = pulses.crossings.magnitude, pulses.areas.magnitude
    columns = zip(starts, np.roll(starts, -1), areas, np.roll(pulses._levels.magnitude, -1), strict=True)
    rows = [
        [str(n), *(number(x, 4, 360) + "°" for x in (start, end)), number(area), number(level, scale=swing)]
        for n, (start, end, area, level) in enumerate(columns, 1)
    ]
    caption = "Pulses" if len(rows) <= MAX_ROWS else f"The first {MAX_ROWS} of {len(rows)} pulses"
    header = ["", "from", "to", f"area ({unit})", f"stored at its end ({unit})"]
    summary = [["mean torque", text(pulses.mean)], ["energy swing, <i>E</i>", text(pulses.swing)]]
    if swing:
        ends = {"fastest at": pulses.fastest, "slowest at": pulses.slowest}
        summary += [[words, number(angle.magnitude, 4, 360) + "°"] for words, angle in ends.items()]
    return side_by_side([grid(caption, header, rows[:MAX_ROWS]), grid("Cycle", [], summary)])


def disc_html(disc: Disc) -> str:
    values = {"diameter": disc.diameter, "thickness": disc.thickness, "mass": disc.mass}
    values |= {"weight": disc.shape.weight, "inertia": disc.shape.inertia}
    values["greatest stress"] = disc.stress.to("MPa") if unit_text(disc.stress.units) == "Pa" else disc.stress
    rows = [[name, text(value)] for name, value in values.items()]
    return grid("The lightest disc", [], [*rows, ["set by", f"<code>{disc.limit}</code>"]])


def run_html(run: Run) -> str:
    speed = np.abs(run.speed)
    values = {"highest speed": speed.max(), "lowest speed": speed.min()}
    values |= {"fluctuation": round(run.fluctuation, 10), "motor torque": run.torque}
    values |= {"time for one cycle": run.time.max(), "mean inertia at the crank": run.inertia[:-1].mean()}
    return grid("Steady running", [], [[name, text(value)] for name, value in values.items()])
