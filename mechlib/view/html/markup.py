"""Pieces of HTML. They take their colours from the page, so that they suit light and dark themes."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from mechlib.view.notation import label, symbol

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


def safe(text: str) -> str:
    """Text for HTML. The spans keep a notebook from reading $...$ or \\(...\\) in it as mathematics."""
    return re.sub(r"[$\\]", r"<span class='mathjax_ignore tex2jax_ignore'>\g<0></span>", escape(text))


def typeset(letter: str, subscript: str) -> str:
    return f"<i>{safe(letter)}</i><sub>{safe(subscript)}</sub>" if subscript else safe(letter)


def name_html(name: str) -> str:
    """A result's name in textbook notation."""
    return typeset(*symbol(name))


def label_html(text: str) -> str:
    """A user's own label; in that notation only if it plainly is such a name."""
    return typeset(*label(text))


def paragraph(content: str) -> str:
    return f"<p>{content}</p>"


def bullets(items: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{item}</li>" for item in items) + "</ul>"


def grid(
    caption: str, header: Sequence[str], rows: Iterable[Sequence[str]], words: Sequence[int] = (0,)
) -> str:
    """A table from cells that are already HTML. The columns in `words` are set left, numbers right."""

    def line(cells: Sequence[str], tag: str) -> str:
        tagged = []
        for column, cell in enumerate(cells):
            style = _LEFT if column in words else _RIGHT
            tagged.append(f'<{tag} style="{style}">{cell}</{tag}>')
        return f"<tr>{''.join(tagged)}</tr>"

    body = "\n".join(line(row, "td") for row in rows)
    if not body:
        return ""
    top = f'<caption style="caption-side:top;text-align:left"><b>{caption}</b></caption>' if caption else ""
    head = f"<thead>{line(header, 'th')}</thead>" if header else ""
    table = f'<table style="margin:0 0 .6em;table-layout:auto">{top}{head}<tbody>\n{body}\n</tbody></table>'
    return f'<div style="overflow-x:auto">{table}</div>'


def side_by_side(tables: Iterable[str], heading: str = "") -> str:
    top = paragraph(f"<b>{heading}</b>") if heading else ""
    return f'{top}<div style="{_ROW}">{"".join(tables)}</div>'
