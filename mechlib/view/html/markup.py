"""HTML tables that take their colours from the page, so that they suit light and dark themes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_LEFT = "padding:.3em .6em;text-align:left"
_RIGHT = "padding:.3em .6em;text-align:right;white-space:nowrap"
_ROW = "display:flex;flex-wrap:wrap;gap:.4em 2em;align-items:start"


@dataclass(frozen=True, repr=False)
class Html:
    """Something that a notebook shows as HTML, and print() as plain text."""

    html: str
    plain: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.plain


def grid(
    caption: str, header: Sequence[str], rows: Iterable[Sequence[str]], words: Sequence[int] = (0,)
) -> str:
    """A table from cells that are already HTML. The columns in `words` are set left, numbers right."""

    def line(cells: Sequence[str], tag: str) -> str:
        styles = (_LEFT if k in words else _RIGHT for k in range(len(cells)))
        found = (f'<{tag} style="{s}">{c}</{tag}>' for s, c in zip(styles, cells, strict=True))
        return f"<tr>{''.join(found)}</tr>"

    body = "\n".join(line(row, "td") for row in rows)
    if not body:
        return ""
    top = f'<caption style="caption-side:top;text-align:left"><b>{caption}</b></caption>' * bool(caption)
    head = f"<thead>{line(header, 'th')}</thead>" * bool(header)
    table = f'<table style="margin:0 0 .6em;table-layout:auto">{top}{head}<tbody>\n{body}\n</tbody></table>'
    return f'<div style="overflow-x:auto">{table}</div>'


def side_by_side(tables: Iterable[str], heading: str = "") -> str:
    top = f"<p><b>{heading}</b></p>" * bool(heading)
    return f'{top}<div style="{_ROW}">{"".join(tables)}</div>'
