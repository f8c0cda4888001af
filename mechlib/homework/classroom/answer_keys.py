"""Answers as a table with units in its headings: for many problems, or for one over its cycle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from pint import Quantity

from mechlib.errors import MechlibError, quote, suggest
from mechlib.io.files import File, as_path
from mechlib.io.spreadsheets import write_rows
from mechlib.problem.interface import force_names, kind_of, si_value, solution_of, typical_size
from mechlib.problem.result import Result
from mechlib.units.formatting import number, unit_text
from mechlib.units.si import from_si, unit_label
from mechlib.view.html.markup import bullets, grid, paragraph, safe

SHOWN_ROWS = 40
MAX_CELLS = 5_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Key:
    """What `solve_table` and `variants` return: the answers for each id, or the reason there are none."""

    _outcomes: Mapping[str, Result | str]
    _names: Sequence[str] = ()
    _data: Mapping[str, Mapping[str, Quantity]] = field(default_factory=dict)
    _source: Path | None = None

    def __post_init__(self) -> None:
        results = list(self.results.values())
        for name in self._names:
            if results and not any(name in result for result in results):
                raise MechlibError(f"there is no result {quote(name)}; {suggest(name, results[0])}")

    @property
    def results(self) -> dict[str, Result]:
        """The result for each id that was solved. Each has its `problem`."""
        return {name: found for name, found in self._outcomes.items() if isinstance(found, Result)}

    @property
    def errors(self) -> dict[str, str]:
        """For each id that was not solved: the file, the row, the column and the cause."""
        return {name: found for name, found in self._outcomes.items() if isinstance(found, str)}

    def save(self, file: File, *, answers: bool = True) -> None:
        """Write the key as a table, with units in its headings.

        Parameters
        ----------
        file : str or path
            A name that ends in .csv or .xlsx.
        answers : bool, default True
            Whether to write the answers. Without them, a key of variants is the class's handout.

        Examples
        --------
        >>> import mechlib as ml
        >>> key = ml.variants(ml.example("11-3a"), ["s101"], vary="speed")
        >>> key.save("handout.csv", answers=False)
        >>> with open("handout.csv", encoding="utf-8-sig") as file:
        ...     print(file.readline().strip())
        id,input velocity (rad/s),input acceleration (rad/s²)
        """
        if as_path(file).resolve() == self._source:
            raise MechlibError(
                f"{quote(str(file))} is the table itself: save the answers under another name."
            )
        headings, rows = self._table(list(self._outcomes), answers)
        if errors := self.errors:
            headings.append("error")
            for row in rows:
                row.append(errors.get(row[0]))
        write_rows(file, [headings, *rows])

    def _table(self, ids: Sequence[str], answers: bool = True) -> tuple[list[str], list[list]]:
        """The headings, and a row for each of `ids`. Answers are in the units of the first solved row."""
        results = self.results
        units = next((result.units for result in results.values()), "SI")
        lines = []
        for row_id in ids:
            line: dict[str, str | float] = {"id": row_id}
            for name, value in self._data.get(row_id, {}).items():
                unit = unit_text(value.units)
                line[f"{name} ({unit})" if unit else name] = value.magnitude
            if answers and row_id in results:
                result = results[row_id].to(units)
                names = [name for name in self._names or _usual_names(result) if name in result]
                for heading, values in _columns(result, names).items():
                    line[heading] = float(values[0])
            lines.append(line)
        headings = _merged([list(line) for line in lines])
        return headings, [[line.get(heading) for heading in headings] for line in lines]

    def __repr__(self) -> str:
        count = f"<Key: {len(self.results)} of {len(self._outcomes)} solved>"
        return "\n".join([count, *self.errors.values()])

    def _repr_html_(self) -> str:
        solved, errors = list(self.results), list(self.errors.values())
        count = f"{len(solved)} of {len(self._outcomes)} solved."
        if max(len(solved), len(errors)) > SHOWN_ROWS:
            count += f" The first {SHOWN_ROWS} are shown; save() writes them all."
        faults = bullets(map(safe, errors[:SHOWN_ROWS])) if errors else ""
        headings, rows = self._table(solved[:SHOWN_ROWS])
        header = [safe(heading).replace(" (", "<br>(") for heading in headings]
        cells = []
        for row_id, *values in rows:
            cells.append([safe(row_id), *("" if value is None else number(value) for value in values)])
        return paragraph(f"<b>{count}</b>") + faults + grid("", header, cells)


def save_table(result: Result, file: File, *names: str) -> None:
    """Write a result as a table, with one row for each input position and units in the headings.

    Parameters
    ----------
    result : Result
        Usually from ``sweep()``.
    file : str or path
        A name that ends in .csv or .xlsx.
    *names : str
        The quantities to list, such as "T12". With none, they are the motion and the forces.

    Examples
    --------
    >>> import mechlib as ml
    >>> ml.save_table(ml.example("11-3a").sweep(72), "cycle.csv", "F32", "T12")
    >>> with open("cycle.csv", encoding="utf-8-sig") as file:
    ...     print(file.readline().strip())
    input (deg),F32x (lbf),F32y (lbf),T12 (lbf·in)
    """
    if not isinstance(result, Result):
        raise MechlibError(f"save_table() takes a result, such as problem.sweep(), not {quote(result)}.")
    columns = _columns(result, ["input", *(names or _usual_names(result))])
    count = len(solution_of(result).motion.position)
    if count * len(columns) > MAX_CELLS or count > 1_000_000:
        raise MechlibError(
            f"that is more than {MAX_CELLS} cells or a million rows: use fewer steps or names."
        )
    write_rows(file, [list(columns), *np.column_stack(list(columns.values())).tolist()])


def _usual_names(result: Result) -> list[str]:
    chain = solution_of(result).chain
    names = []
    for link in chain.moving:
        if link != chain.crank and link not in chain.blocks:
            names += [f"theta{link}", f"omega{link}", f"alpha{link}"]
    for joint in chain.slides:
        names += [f"s{joint.tag}", f"sdot{joint.tag}", f"sddot{joint.tag}"]
    return [*names, *force_names(result), "Fs"]


def _columns(result: Result, names: Sequence[str]) -> dict[str, np.ndarray]:
    """Each name's numbers under its heading, to ten figures; a vector has two columns."""
    columns = {}
    for name in names:
        kind = kind_of(result, name)
        numbers = from_si(si_value(result, name), kind, result.units).magnitude
        noise = 1e-12 * typical_size(result, kind)
        is_vector = numbers.ndim > 1
        parts = {f"{name}x": numbers[:, 0], f"{name}y": numbers[:, 1]} if is_vector else {name: numbers}
        for part, values in parts.items():
            rounded = [float(f"{x:.10g}") if abs(x) > noise else 0.0 for x in values]
            columns[f"{part} ({unit_label(kind, result.units)})"] = np.array(rounded)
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
