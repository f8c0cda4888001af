"""A problem with its numbers changed at random, and rounded as a handout would give them."""

import random
from collections.abc import Sequence

import numpy as np
from pint import Quantity

from mechlib.io.problem_format import from_document, to_document
from mechlib.problem.interface import linkage_of
from mechlib.problem.problem import Problem
from mechlib.units.parsing import ureg
from mechlib.units.quantities import Given, direction, has_round_angle, magnitude, polar, quantity, vector


class Draft:
    """A problem's file form with its numbers changed. `data` lists the new ones, for the handout."""

    def __init__(self, problem: Problem, seed: str, spread: float) -> None:
        self.problem, self.seed, self.spread = problem, seed, spread
        self.document = to_document(problem)
        self.data: dict[str, Quantity] = {}

    def varied(self, parts: Sequence[str], student: str) -> Problem:
        if "position" in parts:
            self._position()
        at = self.document["input"]["position"]
        self.document["near"] = dict(self.problem.with_input(position=at).near or {})
        for number, link in self.document["link"].items():
            if "lengths" in parts:
                self._lengths(int(number), link)
            if "masses" in parts:
                self._scale(link, "mass", f"m{number}")
                self._scale(link, "inertia", f"IG{number}")
        if "loads" in parts:
            self._loads()
        if "speed" in parts:
            self._scale(self.document["input"], "velocity", "input velocity")
            self._scale(self.document["input"], "acceleration", "input acceleration")
        title = f"{self.problem.title or 'Linkage'}, for {student}"
        varied = from_document(self.document | {"title": title})
        assert isinstance(varied, Problem)
        return varied

    def _factor(self, name: str) -> float:
        """Python promises that random() gives the same numbers for one seed in every version."""
        return 1 + self.spread * (2 * random.Random(f"{self.seed}\n{name}").random() - 1)

    def _scale(self, table: dict, key: str, name: str, factor: float | None = None) -> None:
        if key in table and (value := quantity(table[key])).magnitude:
            table[key] = self.data[name] = _rounded(value * (factor or self._factor(name)))

    def _position(self) -> None:
        drive = self.document["input"]
        if linkage_of(self.problem).chain.rotary:  # by up to a degree for each hundredth of the spread
            degrees = quantity(drive["position"]).m_as("deg") + 100 * (self._factor("position") - 1)
            drive["position"] = self.data["input position"] = ureg.Quantity(float(round(degrees)), "deg")
        else:
            self._scale(drive, "position", "input position")

    def _lengths(self, number: int, link: dict) -> None:
        """One factor for all of a link. Links of equal length share it, so a parallelogram stays one."""
        factor = self._factor(f"{linkage_of(self.problem).chain.span(number):.6g}")
        points = link["points"]
        origin = next((name for name, at in points.items() if not np.any(quantity(at).magnitude)), "origin")
        for name in points:
            points[name] = self._vector(points[name], "length", factor, f"link {number}: {origin} to {name}")
        if "cg" in link:
            link["cg"] = self._vector(link["cg"], "length", factor, f"link {number}: {origin} to CG")
        if "outline" in link:
            link["outline"] = [[vector(at, "length") * factor for at in edge] for edge in link["outline"]]
        self._shape(number, link.get("shape", ()), factor)

    def _shape(self, number: int, solids: Sequence[dict], factor: float) -> None:
        before = dict(self.data)
        for count, solid in enumerate(solids, 1):
            name = f"link {number}: {solid['kind']} {count}"
            self._scale(solid, "length", f"{name}, length", factor)
            for key in solid.keys() & {"start", "at"}:
                solid[key] = self._vector(solid[key], "length", factor, f"{name}, {key}")
            for k, corner in enumerate(solid.get("corners", ())):
                solid["corners"][k] = self._vector(corner, "length", factor, f"{name}, corner {k + 1}")
        # A bar as long as its link, or a corner at one of its points, needs no column of its own.
        of_link = [value for name, value in before.items() if name.startswith(f"link {number}:")]
        self.data = before | {name: value for name, value in self.data.items() if value not in of_link}

    def _loads(self) -> None:
        for kind in ("force", "torque"):
            for count, load in enumerate(self.document.get(kind, ()), 1):
                name = f"{kind} {count} on link {load['link']}"
                factor = round(self._factor(name), 2)
                if "table" in load:
                    load["table"] = [[at, quantity(value) * factor] for at, value in load["table"]]
                    self.data[f"{name}, factor on its table"] = quantity(factor)
                elif kind == "force":
                    load["value"] = self._vector(load["value"], "force", self._factor(name), name)
                else:
                    self._scale(load, "value", name)

    def _vector(self, given: Given, kind: str, factor: float, name: str) -> Quantity:
        """Scaled and rounded as a size and an angle, or as x and y if it was clearly given that way."""
        old = vector(given, kind)
        if not np.any(old.magnitude):
            return old
        degrees = direction(old).magnitude
        if not has_round_angle(old):
            x, y = _rounded(old[0] * factor), _rounded(old[1] * factor)
            self.data[f"{name}, x"], self.data[f"{name}, y"] = x, y
            return quantity([x, y])
        self.data[name] = _rounded(magnitude(old) * factor)
        if degrees:
            self.data[f"{name}, angle"] = ureg.Quantity(round(degrees, 2), "deg")
        return polar(self.data[name], f"{round(degrees, 2)} deg")


def _rounded(value: Quantity) -> Quantity:
    return ureg.Quantity(float(f"{value.magnitude:.3g}"), value.units)
