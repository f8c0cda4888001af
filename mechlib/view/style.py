"""The colours of every picture, chosen to stay apart for colour-blind readers.

Arrows and curves use the palette of Okabe and Ito, and links the "light" palette of Paul Tol.
Colour never carries a meaning alone: every link has its number and every arrow its name.
"""

from mechlib.solver.chain import GROUND

PAPER = "#ffffff"
INK = "#222222"
FAINT = "#777777"
GRID = "#e4e4e4"

ARROWS = {
    "joint": "#d55e00",
    "load": INK,
    "drive": "#009e73",
    "inertia": "#cc79a7",
    "velocity": "#0072b2",
    "acceleration": "#e69f00",
}
CURVES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", INK)

_GROUND = "#dddddd"
_LINKS = ("#77aadd", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#ee8866", "#aaaa00")


def link_colour(link: int) -> str:
    return _GROUND if link == GROUND else _LINKS[(link - 2) % len(_LINKS)]


def blend(colour: str, other: str, share: float) -> str:
    """`colour` with a `share` of `other` mixed in."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in pairs).hex()
