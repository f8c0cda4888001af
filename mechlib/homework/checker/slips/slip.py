"""A slip of method, as a change to some cells of a hand solution."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from mechlib.errors import with_and
from mechlib.homework.checker.by_hand.worksheet import Cells, Change
from mechlib.units.si import Array

# The greatest chance that a fit is a coincidence, for a slip still to be named. The many particular
# slips need a closer fit than the few that everyone makes; docs/homework.md has the rates this gives.
COMMON, RARE = 0.03, 0.012

Changes = Mapping[str, Change]


@dataclass(frozen=True, eq=False)
class Slip:
    """`changes` replay the slip on the problem's cells. A misread problem brings its own `cells`."""

    cause: str
    changes: Changes
    max_chance: float = RARE
    cells: Cells | None = None


Slips = Iterator[Slip]


def times(factor: Array, names: Iterable[str]) -> dict[str, Change]:
    """The cells `names` are each multiplied by `factor`."""
    return dict.fromkeys(names, lambda s, value: factor * value)


def plus(shift: Array) -> Change:
    return lambda s, value: value + shift


def multiple_of(factor: Array, other_cell: str) -> Change:
    return lambda s, _: factor * s[other_cell]


def plus_multiple_of(factor: Array, other_cell: str) -> Change:
    return lambda s, value: value + factor * s[other_cell]


def fixed_at(value: Array) -> Change:
    return lambda s, _: value


def on_all_and_each(cause: str, by_link: Mapping[int, Changes], max_chance: float = RARE) -> Slips:
    """One slip on all of some links, and on each alone. `cause` has {} for the links' names."""
    if len(by_link) > 1:
        together = {cell: change for changes in by_link.values() for cell, change in changes.items()}
        yield Slip(cause.format(f"links {with_and(by_link)}"), together, max_chance)
        max_chance = RARE  # to slip on only one of several links is never common
    for link, changes in by_link.items():
        yield Slip(cause.format(f"link {link}"), changes, max_chance)
