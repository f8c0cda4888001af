"""A table with one fourbar or slider-crank in each row, solved row by row."""

from mechlib.errors import MechlibError, quote, within
from mechlib.homework.classroom.answer_keys import Key
from mechlib.homework.classroom.headings import find_table
from mechlib.homework.classroom.progress import progress
from mechlib.homework.classroom.rows import ProblemRow
from mechlib.io.files import File, as_path
from mechlib.io.spreadsheets import MAX_ROWS, read_grids
from mechlib.problem.result import Result


def solve_table(file: File, *names: str, sheet: str | None = None, encoding: str | None = None) -> Key:
    """Solve a spreadsheet that has one fourbar or slider-crank in each row.

    A bad row is reported, and the rest are solved. docs/tables.md lists the headings.

    Parameters
    ----------
    file : str or path
        A CSV or XLSX file, with units in its headings or its cells.
    *names : str
        The quantities to list, such as "T12". With none, they are the motion and the forces.
    sheet : str, optional
        The sheet to read, if several hold a table.
    encoding : str, optional
        Needed only for a CSV file in an old code page other than the Western European one.

    Returns
    -------
    Key
        It has the `results` and the `errors` by row id, and ``save(file)``. It shows itself as a table.

    Examples
    --------
    >>> import mechlib as ml
    >>> with open("set.csv", "w") as file:
    ...     print("id, a (in), b (in), theta2 (deg), omega2 (rad/s)", file=file)
    ...     print("first, 3, 5, 90, 10", file=file)
    >>> print(ml.text(ml.solve_table("set.csv").results["first"]["vB"]))
    (-30, 0) in/s
    """
    path = as_path(file)
    with within(str(file)):
        table = find_table(read_grids(path, encoding), sheet)
        if len(table.rows) > MAX_ROWS:
            raise MechlibError(f"it has more than {MAX_ROWS} rows, which is the limit.")
    outcomes: dict[str, Result | str] = {}
    for number, cells in progress(table.rows, "rows"):
        row = ProblemRow(table, number, cells)
        place = f"{path.name}, row {number}"
        if row.id in outcomes:
            outcomes[f"{row.id} (row {number})"] = f"{place}: an earlier row has the id {quote(row.id)} too."
            continue
        try:
            outcomes[row.id] = row.solve()
        except MechlibError as error:
            separator = "," if str(error).startswith("column") else ":"
            outcomes[row.id] = f"{place}{separator} {error}"
    return Key(outcomes, names, _source=path.resolve())
