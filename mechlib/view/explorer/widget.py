"""What the explorer and `vary` share: a widget whose sliders call Python, and its kernel-free form."""

import json
import os
import re
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from mechlib.errors import MechlibError
from mechlib.view.explorer.parameters import Parameters
from mechlib.view.figures.page import Bundle

_STATIC = Path(__file__).parent / "static"
_IMPORT = re.compile(r'^import .* from "\./(.+)";\n', re.MULTILINE)
_MOUNT = """
for (const el of document.querySelectorAll(".mlx-embedded[data-view=%s]")) {
  const state = JSON.parse(el.querySelector("script").textContent);
  el.removeAttribute("data-view");
  render({ el, model: { get: (name) => state[name] } });
}"""


@cache
def script(name: str) -> str:
    """A file of static/ joined with all that it imports, as one module that needs no server."""
    sources: dict[str, str] = {}

    def add(file: str) -> None:
        source = (_STATIC / file).read_text(encoding="utf-8")
        for imported in _IMPORT.findall(source):
            add(imported)
        sources.setdefault(file, _IMPORT.sub("", source))

    add(f"{name}.js")
    return "\n".join(sources.values())


def styles() -> str:
    sheets = ("controls", "panels", "pictures", "tables")
    return "".join((_STATIC / f"{name}.css").read_text(encoding="utf-8") for name in sheets)


def is_static() -> bool:
    """Whether the notebook is being run to make web pages, which will have no kernel."""
    return os.environ.get("MECHLIB_STATIC") == "1"


class SliderWidget(anywidget.AnyWidget):
    """The browser writes `setting`. Python calls `answer(setting)`, and then writes `answered`.

    If `answer` refuses, what it showed last stays, and `refusal` says why.
    """

    sliders = traitlets.List(traitlets.Dict()).tag(sync=True)
    setting = traitlets.List(traitlets.Int()).tag(sync=True)
    answered = traitlets.List(traitlets.Int()).tag(sync=True)
    refusal = traitlets.Unicode().tag(sync=True)

    def __init__(
        self, view: str, parameters: Parameters, answer: Callable[[Sequence[int]], None], **state: Any
    ) -> None:
        self._esm, self._css = script(view), styles()
        start = parameters.start
        super().__init__(sliders=parameters.described(), setting=start, answered=start, **state)
        self._view, self._parameters, self._answer, self._last_good = view, parameters, answer, start
        self.observe(self._moved, "setting")

    def _moved(self, _: Any) -> None:
        setting = self.setting
        with self.hold_sync():
            self.answered = setting
            try:
                self._answer(setting)
            except MechlibError as error:
                self._refuse(str(error))
            except Exception as error:  # a fault in the user's function: say so here, and log it as usual
                self._refuse(f"{type(error).__name__}: {str(error).rstrip('.')}.")
                raise
            else:
                self._last_good, self.refusal = setting, ""

    def _refuse(self, reason: str) -> None:
        now, before = (self._parameters.in_words(setting) for setting in (self.setting, self._last_good))
        self.refusal = f"With {now}: {reason} Still showing {before}."

    def embedded(self, state: Mapping[str, Any]) -> str:
        """HTML that shows `state` with no kernel and no other file. A page may hold any number of them."""
        state = {
            "sliders": self.sliders,
            "setting": self._last_good,
            "answered": self._last_good,
            "refusal": "",
            **state,
        }
        data = json.dumps(state, default=lambda numbers: b64encode(numbers).decode(), separators=(",", ":"))
        data = data.replace("<", "\\u003c")  # so that no name can end the script element
        return (
            f'<div class="mlx-embedded" data-view="{self._view}" style="width:100%"><style>{styles()}</style>'
            f'<script type="application/json">{data}</script>'
            "<noscript>This view needs JavaScript.</noscript></div>"
            f'<script type="module">{script(self._view)}{_MOUNT % self._view}</script>'
        )

    def with_still(self, plain: str, still: Bundle) -> Bundle:
        """The widget, with the `still` output that shows in its place where no kernel runs."""
        data, metadata = self._repr_mimebundle_() or ({}, {})
        return data | still[0] | {"text/plain": plain}, metadata | still[1]
