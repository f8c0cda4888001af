"""The printed answers of the course's problems, set beside the computed ones."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, within
from mechlib.io.course import find, folder
from mechlib.units.parsing import last_digit
from mechlib.units.quantities import Given, direction, magnitude, quantity

Stated = str | list[str]
"""A value with the digits that a source shows: '99.6 lbf*in', [x, y] or 'r @ angle'."""


class Row(NamedTuple):
    name: str
    exact: Quantity | None
    replayed: Quantity | None
    answer: Mapping[str, Stated]


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """What Published.compare returns: a table that exists only if every value in it agreed."""

    _name: str
    _rows: tuple[Row, ...]
    _has_replay: bool

    def __repr__(self) -> str:
        return f"<Comparison with {self._name}: {', '.join(row.name for row in self._rows)}>"

    def _repr_html_(self) -> str:
        from mechlib.view.html.problems import comparison_html

        return comparison_html(self._rows, self._has_replay)


@dataclass(frozen=True, eq=False, repr=False)
class Published:
    """One problem's record: its `source`, the `given` intermediate values, and the `printed` answers."""

    name: str
    source: str
    given: Mapping[str, Quantity]
    _answers: Mapping[str, Mapping[str, Stated]]

    @property
    def printed(self) -> dict[str, Quantity]:
        return {name: quantity(a["printed"]) for name, a in self._answers.items() if "printed" in a}

    def compare(self, exact: Mapping[str, Given], replayed: Mapping[str, Given] | None = None) -> Comparison:
        """Check computed values against the record, each to one unit of its last digit, and show them.

        `exact` must give the exact answers, and `replayed` the printed ones; left out, `exact` must
        give both. Either may be a result or a dictionary.
        """
        rows = []
        for name, answer in self._answers.items():
            with within(f"{self.name}, {name}"):
                right = _agreeing(exact, name, answer, "exact") if "exact" in answer else None
                again = None
                if "replayed" in answer:
                    source = exact if replayed is None else replayed
                    again = _agreeing(source, name, answer, "printed", "replayed")
            rows.append(Row(name, right, again, answer))
        return Comparison(self.name, tuple(rows), replayed is not None)

    def __repr__(self) -> str:
        return f"<Published: {self.name}, {self.source}>"


def published(name: str) -> Published:
    """The printed values of one of the course's problems, such as published("11-3a")."""
    record = tomllib.loads(find(folder("data") / "published", name, "record of").read_text(encoding="utf-8"))
    given = {key: quantity(value) for key, value in record.get("given", {}).items()}
    return Published(name, record["source"], MappingProxyType(given), record.get("answer", {}))


def parts(value: Quantity, stated: Stated) -> list[tuple[Quantity, str]]:
    """The numbers of `value` in the form and units of `stated`, each with the text it stands for."""
    if isinstance(stated, list):
        pairs = list(zip(value, stated, strict=True))
    elif "@" in stated:
        pairs = list(zip((magnitude(value), direction(value)), stated.split("@"), strict=True))
    else:
        pairs = [(value, stated)]
    found = []
    for part, text in pairs:
        wanted = quantity(text)
        if np.ndim(part.magnitude) or not part.is_compatible_with(wanted):
            raise MechlibError(f"{quote(part)} cannot be compared with {text!r}.")
        part = part.to(wanted.units)
        if str(wanted.units) == "degree":  # the same direction, in the turn that the source uses
            part = part - 360 * round((part - wanted).magnitude / 360) * wanted.units
        found.append((part, text.strip()))
    return found


def agrees(value: Quantity, stated: Stated) -> bool:
    """Whether `value` is within one unit of the last digit of `stated`."""
    return all(
        abs(part.magnitude - quantity(text).magnitude) <= last_digit(text) * (1 + 1e-9)
        for part, text in parts(value, stated)
    )


def _agreeing(values: Mapping[str, Given], name: str, answer: Mapping[str, Stated], *keys: str) -> Quantity:
    if name not in values:
        raise MechlibError(f"no value was given to compare with the {keys[0]} one.")
    value = quantity(values[name])
    for key in keys:
        if not agrees(value, answer[key]):
            found = ", ".join(f"{part.magnitude:.7g}" for part, _ in parts(value, answer[key]))
            raise MechlibError(f"the computed {found} is not the {key} {answer[key]}.")
    return value
