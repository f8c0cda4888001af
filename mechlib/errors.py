"""The one exception mechlib raises, and the pieces its messages share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any


class MechlibError(ValueError):
    """Input that mechlib refuses. The message names the cause.

    Parameters
    ----------
    message : str
        What is wrong, and what to change.
    positions : array of bool, optional
        Which input positions are at fault, if only some are. mechlib sets this for its own use.

    Examples
    --------
    >>> import mechlib as ml
    >>> try:
    ...     ml.quantity("30", "angle")
    ... except ml.MechlibError as refusal:
    ...     print(refusal)
    '30' has no unit: an angle needs one, such as deg or rad.
    """

    def __init__(self, message: str, positions: Any = None) -> None:
        super().__init__(message)
        self._positions = positions

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback through the library."""
        return [f"MechlibError: {self}"]


class UnknownName(MechlibError, KeyError):
    """Also a KeyError, so that `in` and `get` work on a result as on any mapping."""

    def __str__(self) -> str:
        return str(self.args[0])


def refused_positions(error: MechlibError) -> Any:
    """If only some input positions are at fault, a mask of them; otherwise None."""
    return error._positions  # noqa: SLF001


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put `place` in front of any refusal raised inside the block."""
    try:
        yield
    except MechlibError as error:
        raise MechlibError(f"{place}: {error}") from None


def quote(value: object) -> str:
    """A user's value, short enough to stand in a sentence."""
    try:
        text = repr(value) if isinstance(value, str) else str(value)
    except (ValueError, RecursionError):  # an integer of thousands of digits, or endless nesting
        return "that value"
    return text if len(text) <= 60 else text[:57] + "..."


def suggest(word: object, options: Iterable[str]) -> str:
    """The end of a sentence about an unknown name: the nearest known one, or the choices."""
    known = list(options)
    lowered = {option.lower(): option for option in known}
    if close := get_close_matches(str(word)[:60].lower(), lowered, n=1):
        return f"did you mean {lowered[close[0]]!r}?"
    return f"choose from {', '.join(known[:24])}{', ...' if len(known) > 24 else '.'}"


def with_and(items: Iterable[object]) -> str:
    """A list as it stands in a sentence: '2, 3 and 4'."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last
