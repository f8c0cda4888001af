"""What the checker says. It holds the student's values and words, never a right value."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mechlib.view.html.markup import grid, label_html, paragraph, safe

NO_CAUSE = "No known slip gives this number."
_VERDICTS = {
    "right": "✓ right",
    "rough": "≈ too rough",
    "wrong": "✗ wrong",
    "carried": "✗ carried",
    "blank": "not answered yet",
}


class Mark(NamedTuple):
    """The verdict on one answer. A "carried" one is wrong only because an earlier value is.

    A "rough" one is too far off to be called right, but rounding alone could have put it there.
    """

    name: str
    shown: str
    verdict: Literal["right", "rough", "wrong", "carried", "blank"]
    step: str = ""
    cause: str = ""
    note: str = ""


@dataclass(frozen=True, repr=False)
class Report:
    """What `check` returns. It is true if every value is right, and it shows itself as a table."""

    _marks: tuple[Mark, ...]
    _footnote: str = ""

    @property
    def correct(self) -> bool:
        """Whether every value is answered, and right."""
        return all(mark.verdict == "right" for mark in self._marks)

    @property
    def wrong(self) -> tuple[str, ...]:
        """The names of the wrong values, the earliest first."""
        return tuple(mark.name for mark in self._marks if mark.verdict not in ("right", "blank"))

    @property
    def causes(self) -> dict[str, str]:
        """The likely cause of each wrong value that fits one."""
        return {mark.name: mark.cause for mark in self._marks if mark.cause}

    def __bool__(self) -> bool:
        return self.correct

    def _headline(self) -> str:
        answered = [mark for mark in self._marks if mark.verdict != "blank"]
        if not answered:
            return "Nothing to check yet: put your value, with its unit, in place of each None."
        if self.correct:
            return "Right." if len(answered) == 1 else f"All {len(answered)} values are right."
        count = f"{len(answered) - len(self.wrong)} of {len(self._marks)} right."
        first = next((mark for mark in answered if mark.verdict != "right"), None)
        if not (first and first.step):
            return count
        return f"{count} The earliest wrong value is {first.name}, in the {first.step}."

    def _remarks(self) -> list[str]:
        """The words for each mark. A long remark is made only once."""
        first: dict[str, str] = {}
        remarks = []
        for mark in self._marks:
            words = f"Likely cause: {mark.cause}." if mark.cause else mark.note
            earlier = first.setdefault(words, mark.name)
            remarks.append(f"As for {earlier}." if earlier != mark.name and len(words) > 50 else words)
        return remarks

    def __repr__(self) -> str:
        lines = [self._headline()]
        for mark, remark in zip(self._marks, self._remarks(), strict=True):
            answer = f"{mark.name} = {mark.shown}" if mark.shown else mark.name
            lines.append(f"{answer}: {_VERDICTS[mark.verdict]}. {remark}".strip())
        return "\n".join([*lines, self._footnote]).rstrip()

    def _repr_html_(self) -> str:
        rows = []
        for mark, remark in zip(self._marks, self._remarks(), strict=True):
            verdict = _VERDICTS[mark.verdict].replace(" ", "&nbsp;")
            rows.append([label_html(mark.name), safe(mark.shown), verdict, safe(remark)])
        table = grid("", ["", "your value", "", ""], rows, (0, 1, 2, 3))
        below = paragraph(safe(self._footnote)) if self._footnote else ""
        return paragraph(f"<b>{safe(self._headline())}</b>") + table + below
