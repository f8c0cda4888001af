"""Answers as a table with units in its headings: for many problems, or for one over its cycle."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, suggest
from mechlib.io.files import File, as_path
from mechlib.io.spreadsheets import write_rows
from mechlib.problem.result import Result
from mechlib.units.formatting import number, unit_text
from mechlib.units.quantities import from_si, unit_label
from mechlib.view.html.markup import grid
from mechlib.view.html.tables import force_names, noise_floor
from mechlib.view.notation import safe

LONG_RUN = 50  # items; more than this show their progress
SHOWN_ROWS = 40
MAX_CELLS = 5_000_000

T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False)
class Key:
    """What solve_table() and variants() return: the answers for each id, or the reason there are none."""

    _outcomes: Mapping[str, Result | str]
    _names: Sequence[str] = ()
    _data: Mapping[str, Mapping[str, Quantity]] = field(default_factory=dict)
    _source: Path | None = None

    def __post_init__(self) -> None:
        results = self.results.values()
        for name in self._names if results else ():
            if not any(name in result for result in results):
                raise MechlibError(f"there is no result {quote(name)}; {suggest(name, next(iter(results)))}")

    @property
    def results(self) -> dict[str, Result]:
        """The result for each id that was solved. Each has its `problem`."""
        return {name: found for name, found in self._outcomes.items() if isinstance(found, Result)}

    @property
    def errors(self) -> dict[str, str]:
        """For each id that was not solved: the file, the row, the column and the cause."""
        return {name: found for name, found in self._outcomes.items() if isinstance(found, str)}

    def save(self, file: File, *, answers: bool = True) -> None:
        """Write it as .csv or .xlsx. Without the `answers`, a key of variants is the class's handout."""
        if as_path(file).resolve() == self._source:
            raise MechlibError(
                f"{quote(str(file))} is the table itself: save the answers under another name."
            )
        write_rows(file, self._rows(list(self._outcomes), answers))

    def _rows(self, ids: Sequence[str], answers: bool = True) -> list[list]:
        """The headings, and a row for each of `ids`. Answers are in the units of the first solved row."""
        results, errors, lines = self.results, self.errors, []
        units = next((result.units for result in results.values()), "SI")
        for name in ids:
            line: dict[str, str | float] = {"id": name}
            line |= {
                f"{key} ({unit_text(q.units)})".removesuffix(" ()"): q.magnitude
                for key, q in self._data.get(name, {}).items()
            }
            if answers and name in results:
                result = results[name].to(units)
                names = [name for name in self._names or _usual(result) if name in result]
                line |= {heading: float(values[0]) for heading, values in _columns(result, names).items()}
            lines.append(line)
        headings = _merged([list(line) for line in lines])
        rows = [[*map(line.get, headings), *[errors.get(line["id"])] * bool(errors)] for line in lines]  # type: ignore[arg-type]
        return [headings + ["error"] * bool(errors), *rows]

    def __repr__(self) -> str:
        return "\n".join(
            [f"<Key: {len(self.results)} of {len(self._outcomes)} solved>", *self.errors.values()]
        )

    def _repr_html_(self) -> str:
        solved, errors = list(self.results), list(self.errors.values())
        headings, *rows = self._rows(solved[:SHOWN_ROWS])
        width = len(headings) - bool(errors)
        cells = [[safe(row[0]), *("" if x is None else number(x) for x in row[1:width])] for row in rows]
        header = [safe(heading).replace(" (", "<br>(") for heading in headings[:width]]
        count = f"{len(solved)} of {len(self._outcomes)} solved."
        if max(len(solved), len(errors)) > SHOWN_ROWS:
            count += f" The first {SHOWN_ROWS} are shown; save() writes them all."
        faults = "".join(f"<li>{safe(error)}</li>" for error in errors[:SHOWN_ROWS])
        return f"<p><b>{count}</b></p>{f'<ul>{faults}</ul>' * bool(faults)}{grid('', header, cells)}"


def save_table(result: Result, file: File, *names: str) -> None:
    """Write a result as .csv or .xlsx, one row for each input position, with units in the headings.

    `names` picks the results to list, such as "T12"; left out, they are the motion and the forces.
    """
    if not isinstance(result, Result):
        raise MechlibError(f"save_table() takes a result, such as problem.sweep(), not {quote(result)}.")
    columns = _columns(result, ["input", *(names or _usual(result))])
    count = len(result._state.motion.position)
    if count * len(columns) > MAX_CELLS or count > 1_000_000:
        raise MechlibError(
            f"that is more than {MAX_CELLS} cells or a million rows: use fewer steps or names."
        )
    write_rows(file, [list(columns), *np.column_stack(list(columns.values())).tolist()])


def progress(items: Sequence[T], noun: str) -> Iterator[T]:
    """The items, with a line that counts them off if there are many."""
    for done, item in enumerate(items, 1):
        yield item
        if len(items) > LONG_RUN and (done % 10 == 0 or done == len(items)):
            print(f"\r{done} of {len(items)} {noun}", end="\n" * (done == len(items)), flush=True)


def _usual(result: Result) -> list[str]:
    chain = result._state.chain
    blocks = {joint.j for joint in chain.joints if joint.kind == "slider"}
    turning = [n for n in chain.moving if n != chain.crank and n not in blocks]
    slides = [joint.tag for joint in chain.joints if joint.kind != "pin"]
    names = [f"{key}{n}" for n in turning for key in ("theta", "omega", "alpha")]
    names += [f"{key}{tag}" for tag in slides for key in ("s", "sdot", "sddot")]
    return [*names, *force_names(result), "Fs"]


def _columns(result: Result, names: Sequence[str]) -> dict[str, np.ndarray]:
    """Each name's numbers under its heading, to ten figures; a vector has two columns."""
    columns = {}
    for name in names:
        kind, values = result._si(name)
        numbers, floor = from_si(values, kind, result.units).magnitude, 1e-12 * noise_floor(result, kind)
        for axis, part in zip("xy", numbers.T, strict=True) if numbers.ndim > 1 else [("", numbers)]:
            rounded = [float(f"{x:.10g}") if abs(x) > floor else 0.0 for x in part]
            columns[f"{name}{axis} ({unit_label(kind, result.units)})"] = np.array(rounded)
    return columns


def _merged(orders: Sequence[Sequence[str]]) -> list[str]:
    """All the headings; one that only later rows have goes before the heading that follows it there."""
    merged = ["id"]
    for order in dict.fromkeys(map(tuple, orders)):
        place = len(merged)
        for heading in reversed(order):
            if heading not in merged:
                merged.insert(place, heading)
            place = merged.index(heading)
    return merged
