"""Dynamics of planar machinery, with units. The names in __all__ are the public ones."""

from importlib import import_module
from typing import Any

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

# Loaded on first use, so that solving a problem never waits for matplotlib, widgets or scipy.
_LAZY = {
    "table": "view.html.tables",
    "matrix": "view.html.matrix",
    "draw": "view.figures.draw",
    "free_bodies": "view.figures.free_bodies",
    "polygons": "view.figures.vector_polygons",
    "plot": "view.figures.plots",
    "polar_plot": "view.figures.polar",
    "explore": "view.explorer.explore",
    "vary": "view.explorer.vary",
    "least_peak": "analysis.optimization",
    "check": "homework.checker.check",
    "worked_solution": "homework.solution.worked_solution",
    "solve_table": "homework.classroom.problem_tables",
    "save_table": "homework.classroom.answer_keys",
    "variants": "homework.classroom.variants",
}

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
    "counterweights",
    "direction",
    "disc",
    "example",
    "flywheel_disc",
    "fourbar",
    "grashof",
    "inertia_offset",
    "inverted_slider_crank",
    "load",
    "magnitude",
    "plate",
    "point_mass",
    "polar",
    "published",
    "pulses",
    "quantity",
    "rod",
    "save",
    "simulate",
    "slider_crank",
    "superposition",
    "text",
    "transmission_angle",
    "ureg",
    "virtual_work",
    *_LAZY,
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'mechlib' has no attribute {name!r}")
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
