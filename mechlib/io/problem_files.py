"""Problem files on disk: TOML, also as Notepad and word processors leave it."""

import re
import tomllib
from typing import Any

import tomli_w

from mechlib.analysis.rotors import Rotor
from mechlib.errors import MechlibError, quote, within
from mechlib.io.files import MAX_BYTES, File, as_path, decode, read_bytes, write
from mechlib.io.problem_format import from_document, to_document
from mechlib.problem.problem import Problem

MAX_DEPTH = 20  # of dotted keys, on which the parser's time grows with the square

# What is left alone: TOML's four kinds of string, and a comment.
_KEPT = r'''"""[\s\S]*?(?:"{3,5}|\Z)|'{3}[\s\S]*?(?:'{3,5}|\Z)|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|\#.*'''
# A string in a word processor's quotes, up to the end of its value.
_CURLY = r"""[“”„«‘’‚](?P<inside>.{0,300}?)[“”»‘’"'](?=[^\S\n]{0,80}(?:[,\]}=\#]|$))"""
# Either of those, an odd space, or the rest of a line after a quote that is never closed.
_PIECE = re.compile(rf"""{_KEPT}|{_CURLY}|(?P<space>[^\S\n\t ]|[\u200b\ufeff])|["'“”„«‘’‚].*""", re.MULTILINE)
# A list of two values that the writer has spread over four lines.
_PAIR = re.compile(r"\[\n +([^\n\[]+),\n +([^\n\[]+),\n *\]")


def load(file: File, *, encoding: str | None = None) -> Any:
    """Read a problem file. docs/problem-files.md explains its keys.

    Parameters
    ----------
    file : str or path
        The name of a TOML file.
    encoding : str, optional
        Needed only for a file in an old code page other than the Western European one, such as "cp1250".

    Returns
    -------
    Problem or Rotor
        Whichever the file holds.

    Examples
    --------
    >>> import mechlib as ml
    >>> ml.save(ml.slider_crank("4 in", "12 in", position="45 deg"), "engine.toml")
    >>> ml.load("engine.toml")
    <Problem: Slider-crank, 4 links>
    """
    path = as_path(file)
    with within(str(file)):
        if path.suffix.lower() in (".csv", ".xlsx"):
            raise MechlibError("this is a table, not a problem file: read it with solve_table().")
        return from_document(_parse(decode(read_bytes(path), encoding)))


def save(problem: Problem | Rotor, file: File) -> None:
    """Write a problem file, which `load` reads back with every digit.

    Parameters
    ----------
    problem : Problem or Rotor
        What to save.
    file : str or path
        The name of the file, usually ending in .toml. One that exists is replaced, whole or not at all.

    Examples
    --------
    >>> import mechlib as ml
    >>> ml.save(ml.example("11-3a"), "mine.toml")
    >>> print(ml.text(ml.load("mine.toml").solve()["T12"]))
    98.698 lbf·in
    """
    text = _PAIR.sub(r"[\1, \2]", tomli_w.dumps(to_document(problem)))
    if len(text.encode(errors="replace")) > MAX_BYTES:
        raise MechlibError("the problem is too large for a file: shorten its load tables or outlines.")
    write(file, text)


def _parse(text: str) -> dict[str, Any]:
    if not text.strip():
        raise MechlibError("the file is empty.")
    text = _PIECE.sub(_straightened, text)
    if re.search(rf"\.(?:[\w \t-]*+\.){{{MAX_DEPTH}}}", _PIECE.sub("", text)):
        raise MechlibError(f"a key has more than {MAX_DEPTH} parts.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise MechlibError(_explained(str(error), text.split("\n"))) from None
    except (RecursionError, ValueError):
        raise MechlibError("it has brackets nested too deeply, or a number of too many digits.") from None


def _straightened(piece: re.Match[str]) -> str:
    """Curly quotes and odd spaces made plain, except inside a string or a comment."""
    if piece["inside"] is not None:
        return '"' + piece["inside"].replace("\\", "\\\\").replace('"', '\\"') + '"'
    return " " if piece["space"] else piece[0]


def _explained(message: str, lines: list[str]) -> str:
    reason, _, place = message.rpartition(" (at ")
    found = re.match(r"line (\d+)", place)
    number = int(found[1]) if found else max(k for k, line in enumerate(lines, 1) if line.strip())
    line = lines[number - 1].strip()
    bare = _PIECE.sub("", line[:500])
    if re.match("Cannot (declare|overwrite)|Duplicate", reason):
        advice = "this is given twice; several forces or sliders each need double brackets, as in [[force]]"
    elif re.search(r"=\s*[-+]?\d+,\d+\s*$", bare):
        advice = "a number without quotes needs a decimal point, not a comma"
    elif re.search(r"=\s*(True|False|TRUE|FALSE)\b", bare):
        advice = "write true and false in small letters"
    elif re.search(r"[=\[,]\s*[-+−]?[\d.]+\s*[^\d\s.,\]}]|=\s*(?!true|false)[^\W\d]", bare):
        advice = 'a name, or a number with its unit, goes in quotes, as in mass = "2 kg"'
    elif line.count('"') % 2:
        advice = "a quotation mark is missing"
    else:
        advice = f"it should be a [heading] or key = value ({reason[:1].lower()}{reason[1:80]})"
    return f"line {number}, {quote(line)}: {advice}."
