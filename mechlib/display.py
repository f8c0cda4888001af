"""How an object shows itself in a notebook without importing the code that lays it out.

A class inherits `ShownAsHtml`, and a module of view/html registers its table with `@to_html.register`.
Importing mechlib imports those modules, so every table is registered before any object exists.
"""

from functools import singledispatch


@singledispatch
def to_html(value: object) -> str:
    raise NotImplementedError(f"view/html has no table for a {type(value).__name__}")


class ShownAsHtml:
    def _repr_html_(self) -> str:
        return to_html(self)
