"""Dynamics of planar machinery, with units.

Build a problem, solve it, and read the result by the textbook's names:

>>> import mechlib as ml
>>> press = ml.slider_crank("0.1 m", "0.4 m", position="90 deg", velocity="60 rpm")
>>> press = press.with_loads(ml.Force(4, "B", "500 N"))
>>> print(ml.text(press.solve()["T12"]))
50 N·m

Each name has help of its own: ``ml.fourbar?`` in a notebook, or ``help(ml.fourbar)``. Where that help gives
a parameter a kind, such as length or torque, it takes text with a unit ("4 in") or a pint quantity. A
vector is "40 lbf @ -30 deg", ["3 N", "-4 N"], or one value along x. ``ml.ureg`` is pint's registry of units,
for arithmetic of your own: ``4 * ml.ureg.inch`` is the same as ``ml.quantity("4 in")``.

Only the names in __all__ are public. docs/api.md lists them by topic, and docs/architecture.md is a guide
to the code.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from mechlib.analysis.counterweights import counterweights
from mechlib.analysis.flywheel_disc import flywheel_disc
from mechlib.analysis.fourbar_geometry import grashof, transmission_angle
from mechlib.analysis.inertia_forces import inertia_offset, superposition
from mechlib.analysis.rotors import Rotor, Unbalance
from mechlib.analysis.simulation import simulate
from mechlib.analysis.torque_pulses import pulses
from mechlib.analysis.virtual_work import virtual_work
from mechlib.errors import MechlibError
from mechlib.io.course import example
from mechlib.io.problem_files import load, save
from mechlib.io.published_answers import published
from mechlib.model.parts import Effort, Force, Input, Link, Slider, Torque
from mechlib.model.shapes import bar, disc, plate, point_mass, rod
from mechlib.problem.builders import fourbar, inverted_slider_crank, slider_crank
from mechlib.problem.problem import Problem
from mechlib.problem.result import Result
from mechlib.units.formatting import text
from mechlib.units.parsing import ureg
from mechlib.units.quantities import direction, magnitude, polar, quantity
from mechlib.view.html.matrix import matrix
from mechlib.view.html.tables import table

# The rest are loaded on first use, so that solving a problem never waits for matplotlib, widgets or scipy.
# Editors and type checkers follow the imports; Python follows the table under them.
if TYPE_CHECKING:
    from mechlib.analysis.optimization import least_peak
    from mechlib.homework.checker.check import check
    from mechlib.homework.classroom.answer_keys import save_table
    from mechlib.homework.classroom.problem_tables import solve_table
    from mechlib.homework.classroom.variants import variants
    from mechlib.homework.solution.worked_solution import worked_solution
    from mechlib.view.explorer.explore import explore
    from mechlib.view.explorer.vary import vary
    from mechlib.view.figures.draw import draw
    from mechlib.view.figures.free_bodies import free_bodies
    from mechlib.view.figures.plots import plot
    from mechlib.view.figures.polar import polar_plot
    from mechlib.view.figures.vector_polygons import polygons
else:
    _MODULE_OF = {
        "least_peak": "mechlib.analysis.optimization",
        "check": "mechlib.homework.checker.check",
        "save_table": "mechlib.homework.classroom.answer_keys",
        "solve_table": "mechlib.homework.classroom.problem_tables",
        "variants": "mechlib.homework.classroom.variants",
        "worked_solution": "mechlib.homework.solution.worked_solution",
        "explore": "mechlib.view.explorer.explore",
        "vary": "mechlib.view.explorer.vary",
        "draw": "mechlib.view.figures.draw",
        "free_bodies": "mechlib.view.figures.free_bodies",
        "plot": "mechlib.view.figures.plots",
        "polar_plot": "mechlib.view.figures.polar",
        "polygons": "mechlib.view.figures.vector_polygons",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'mechlib' has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)


__all__ = [
    "Effort",
    "Force",
    "Input",
    "Link",
    "MechlibError",
    "Problem",
    "Result",
    "Rotor",
    "Slider",
    "Torque",
    "Unbalance",
    "bar",
    "check",
    "counterweights",
    "direction",
    "disc",
    "draw",
    "example",
    "explore",
    "flywheel_disc",
    "fourbar",
    "free_bodies",
    "grashof",
    "inertia_offset",
    "inverted_slider_crank",
    "least_peak",
    "load",
    "magnitude",
    "matrix",
    "plate",
    "plot",
    "point_mass",
    "polar",
    "polar_plot",
    "polygons",
    "published",
    "pulses",
    "quantity",
    "rod",
    "save",
    "save_table",
    "simulate",
    "slider_crank",
    "solve_table",
    "superposition",
    "table",
    "text",
    "transmission_angle",
    "ureg",
    "variants",
    "vary",
    "virtual_work",
    "worked_solution",
]
