"""A balance of power as a table, term by term."""

import numpy as np
from pint import Quantity

from mechlib.analysis.virtual_work import VirtualWork, result_of
from mechlib.display import to_html
from mechlib.problem.interface import drive_name, is_sweep
from mechlib.units.formatting import number, unit_text
from mechlib.view.html.markup import grid, name_html

_MEANINGS = {
    "Fi": "inertia force",
    "Ti": "inertia torque",
    "F_": "applied force",
    "T_": "applied torque",
    "W": "weight",
    "f": "friction",
}


@to_html.register
def virtual_work_html(work: VirtualWork) -> str:
    result = result_of(work)
    rows = [[str(term.link), name_html(term.name), _meaning(term.name)] for term in work.terms]
    rows.append(["", "", "<b>total</b>"])
    powers, power_unit = _column([term.power for term in work.terms], like=result["power"])
    shares, share_unit = _column([term.share for term in work.terms], like=work.drive)
    for row, power, share in zip(rows, powers, shares, strict=True):
        row += [power, share]
    mean = "mean " if is_sweep(result) else ""
    drive = name_html(drive_name(result))
    header = ["link", "term", "", f"{mean}power ({power_unit})", f"{mean}share of {drive} ({share_unit})"]
    return grid("Virtual work", header, rows, (0, 1, 2))


def _meaning(name: str) -> str:
    return next(meaning for start, meaning in _MEANINGS.items() if name.startswith(start))


def _column(values: list[Quantity], like: Quantity) -> tuple[list[str], str]:
    """The mean of each value and then of their total, as text; and their unit."""
    total = sum(values, 0 * like)
    largest = max(np.abs(value.magnitude).max() for value in [*values, total])
    means = [number(float(np.mean(value.magnitude)), scale=largest) for value in [*values, total]]
    return means, unit_text(total.units)
