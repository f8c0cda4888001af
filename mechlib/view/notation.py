"""Result names in textbook notation: 'omega3' is ω with the subscript 3."""

import re

_SYMBOLS = {
    "theta": "θ",
    "omega": "ω",
    "alpha": "α",
    "sdot": "ṡ",
    "sddot": "s̈",
    "coriolis": "aᶜ",
}
_WORDS = {"input": "input", "input_velocity": "input velocity", "input_acceleration": "input acceleration"}
_WORDS |= {"drive": "drive", "power": "power"}
_NAME = re.compile(r"(theta|omega|alpha|sddot|sdot|coriolis|[RvamIFTWMNPfs])_?(.+)", re.DOTALL)
_LABEL = re.compile(
    r"(theta|omega|alpha|sd?dot|coriolis|[FMNPTWRfsm])\d[\d_]*[xy]?|[RvaI][A-Z]\w{0,2}|[FTM][sei]\d*[xy]?"
)


def symbol(name: str) -> tuple[str, str]:
    """The letter and the subscript of a result's name, both as plain text."""
    parts = _NAME.fullmatch(name)
    if name in _WORDS or not parts:
        return _WORDS.get(name, name), ""
    return _SYMBOLS.get(parts[1], parts[1]), re.sub(r"(?<=\d)_(?=\d)", ",", parts[2])


def label(text: str) -> tuple[str, str]:
    """The same for a user's own label, which is left alone unless it plainly is such a name."""
    return symbol(text) if _LABEL.fullmatch(text) else (text, "")


def point_symbol(name: str) -> tuple[str, str]:
    """O2 is set as O with the subscript 2; any other name stays whole."""
    return (name[0], name[1:]) if name[0].isalpha() and name[1:].isdigit() else (name, "")
