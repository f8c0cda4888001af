"""The printed answers of the course's problems, set beside the computed ones."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from pint import Quantity

from mechlib.display import ShownAsHtml
from mechlib.errors import MechlibError, quote, within
from mechlib.io.course import find, folder
from mechlib.units.parsing import last_digit
from mechlib.units.quantities import Given, direction, magnitude, quantity

Stated = str | list[str]
"""A value with the digits that a source shows: '99.6 lbf*in', [x, y] or 'r @ angle'."""


class ComparedAnswer(NamedTuple):
    """The computed values of one answer, and its `record`: the "exact", "printed" and "replayed" texts."""

    name: str
    exact: Quantity | None
    replayed: Quantity | None
    record: Mapping[str, Stated]


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(ShownAsHtml):
    """What ``Published.compare`` returns: a table that exists only if every value in it agreed."""

    _name: str
    _rows: tuple[ComparedAnswer, ...]
    _has_replay: bool

    def __repr__(self) -> str:
        return f"<Comparison with {self._name}: {', '.join(row.name for row in self._rows)}>"


def rows_of(comparison: Comparison) -> tuple[ComparedAnswer, ...]:
    return comparison._rows  # noqa: SLF001


def has_replay(comparison: Comparison) -> bool:
    """Whether the printed answers were compared with values of their own."""
    return comparison._has_replay  # noqa: SLF001


@dataclass(frozen=True, eq=False, repr=False)
class Published:
    """What `published` returns: one problem's record.

    Attributes
    ----------
    name : str
        The problem's name in the course.
    source : str
        Where it is printed.
    given : dict of str to Quantity
        The intermediate values that the source prints.
    """

    name: str
    source: str
    given: Mapping[str, Quantity]
    _answers: Mapping[str, Mapping[str, Stated]]

    @property
    def printed(self) -> dict[str, Quantity]:
        """The answers as the source prints them, slips and all."""
        return {name: quantity(a["printed"]) for name, a in self._answers.items() if "printed" in a}

    def compare(self, exact: Mapping[str, Given], replayed: Mapping[str, Given] | None = None) -> Comparison:
        """Check computed values against the record, each to one unit of its last digit, and show them.

        Parameters
        ----------
        exact : Result, or dict of str to value
            It must give the exact answers.
        replayed : Result, or dict of str to value, optional
            It must give the printed answers. Left out, `exact` must give both.

        Returns
        -------
        Comparison
            It shows itself as a table. If any value disagrees, a MechlibError names it instead.

        Examples
        --------
        >>> import mechlib as ml
        >>> ml.published("12-1a").compare(ml.example("12-1a").solve())
        <Comparison with 12-1a: mRAx, mRAy, mRA>
        """
        rows = []
        for name, record in self._answers.items():
            exact_value = replayed_value = None
            with within(f"{self.name}, {name}"):
                if "exact" in record:
                    exact_value = _agreeing(exact, name, record, "exact")
                if "replayed" in record:
                    source = exact if replayed is None else replayed
                    replayed_value = _agreeing(source, name, record, "printed", "replayed")
            rows.append(ComparedAnswer(name, exact_value, replayed_value, record))
        return Comparison(self.name, tuple(rows), replayed is not None)

    def __repr__(self) -> str:
        return f"<Published: {self.name}, {self.source}>"


def published(name: str) -> Published:
    """The printed values of one of the course's problems.

    Parameters
    ----------
    name : str
        The problem's name, such as "11-3a". docs/published-answers.md lists them.

    Returns
    -------
    Published
        Its `source`, the `given` intermediate values, the `printed` answers, and ``compare(exact)``.

    Examples
    --------
    >>> import mechlib as ml
    >>> print(ml.text(ml.published("11-3a").printed["T12"]))
    99.6 lbf·in
    """
    record = tomllib.loads(find(folder("data") / "published", name, "record of").read_text(encoding="utf-8"))
    given = {key: quantity(value) for key, value in record.get("given", {}).items()}
    return Published(name, record["source"], MappingProxyType(given), record.get("answer", {}))


def in_stated_form(value: Quantity, stated: Stated) -> list[tuple[Quantity, str]]:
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
        for part, text in in_stated_form(value, stated)
    )


def _agreeing(values: Mapping[str, Given], name: str, answer: Mapping[str, Stated], *keys: str) -> Quantity:
    if name not in values:
        raise MechlibError(f"no value was given to compare with the {keys[0]} one.")
    value = quantity(values[name])
    for key in keys:
        if not agrees(value, answer[key]):
            found = ", ".join(f"{part.magnitude:.7g}" for part, _ in in_stated_form(value, answer[key]))
            raise MechlibError(f"the computed {found} is not the {key} {answer[key]}.")
    return value
