"""Problems and rotors to and from the plain dictionaries of a problem file, format 1."""

import inspect
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from pint import Quantity

from mechlib.analysis.rotors import Rotor, Unbalance
from mechlib.errors import MechlibError, quote, suggest, within
from mechlib.model.fields import limited_list
from mechlib.model.parts import Effort, Force, Input, Link, Slider, Torque
from mechlib.model.shapes import MAKERS, Shape, solids_of
from mechlib.problem.problem import MAX_LINKS, MAX_LOADS, Problem
from mechlib.units.formatting import exact_text
from mechlib.units.quantities import quantity

FORMAT = 1
MAX_VALUES = 40_000
_TOP = ("format", "title", "units", "gravity")
_LINKAGE = (*_TOP, "link", "slider", "force", "torque", "input", "near")
_ROTOR = ("format", "title", "units", "rotor", "mass")


def from_document(document: Mapping[str, Any]) -> Problem | Rotor:
    version = document.get("format")
    if type(version) is int and version > FORMAT:
        raise MechlibError(
            f"it is in format {quote(version)}, newer than this mechlib reads: update mechlib."
        )
    _check_size(document)
    is_rotor = "rotor" in document or ("mass" in document and "link" not in document)
    if is_rotor:
        _check_keys(document, _ROTOR, required=("format", "mass"))
    else:
        _check_keys(document, _LINKAGE, required=("format", "link", "input"))
    if type(version) is not int or version != FORMAT:
        raise MechlibError(f"format should be the number {FORMAT}, not {quote(version)}.")
    return _rotor(document) if is_rotor else _linkage(document)


def _rotor(document: Mapping[str, Any]) -> Rotor:
    with within("[rotor]"):
        settings = _table(document.get("rotor", {}), "a table of keys and values")
        _check_keys(settings, ("planes", "speed"), ())
    labels = {key: document[key] for key in ("title", "units") if key in document}
    return Rotor(_each(Unbalance, "mass", document), **settings, **labels)


def _linkage(document: Mapping[str, Any]) -> Problem:
    if len(_table(document["link"], "[link.1], [link.2] and so on")) > MAX_LINKS:
        raise MechlibError(f"there are {len(document['link'])} links; the limit is {MAX_LINKS}.")
    links = {}
    for number, table in document["link"].items():
        if not re.fullmatch("[1-9][0-9]{0,2}", number):
            raise MechlibError(f"{quote(number)} is not a link number: write [link.1], [link.2] and so on.")
        with within(f"[link.{number}]"):
            links[int(number)] = _make(Link, table, shape=_shape)
    with within("[input]"):
        drive = _make(Input, document["input"], effort=lambda table: _make(Effort, table))
    return Problem(
        links,
        drive,
        sliders=_each(Slider, "slider", document),
        loads=_each(Force, "force", document) + _each(Torque, "torque", document),
        **{key: document[key] for key in ("gravity", "near", "title", "units") if key in document},
    )


def to_document(problem: Problem | Rotor) -> dict[str, Any]:
    parts: dict[str, Any]
    if isinstance(problem, Rotor):
        parts = {"rotor": {"planes": problem.planes, "speed": problem.speed}, "mass": problem.masses}
    elif isinstance(problem, Problem):
        parts = {
            "gravity": None if problem.gravity is None else list(problem.gravity),
            "link": {str(number): link for number, link in problem.links.items()},
            "slider": problem.sliders,
            "force": [load for load in problem.loads if isinstance(load, Force)],
            "torque": [load for load in problem.loads if isinstance(load, Torque)],
            "input": problem.input,
            "near": problem.near,
        }
    else:
        raise MechlibError(f"only a Problem or a Rotor can be saved, not {quote(problem)}.")
    document = _as_document({"format": FORMAT, "title": problem.title, "units": problem.units, **parts})
    _check_size(document)
    return document


def _as_document(value: Any) -> Any:
    """`value` as text, numbers, lists and dictionaries, without what is empty or switched off."""
    if isinstance(value, Quantity):
        if not np.ndim(value.magnitude):
            return _text(value)
        x, y = value
        return [_text(x), _text(y)] if y.magnitude else _text(x)
    if isinstance(value, Shape):
        return [_as_document({"kind": solid.kind, **solid.arguments}) for solid in solids_of(value)]
    if is_dataclass(value):
        derived = ("mass", "cg", "inertia") if isinstance(value, Link) and value.shape else ()
        return _as_document({f.name: getattr(value, f.name) for f in fields(value) if f.name not in derived})
    if isinstance(value, Mapping):
        items = ((key, _as_document(item)) for key, item in value.items())
        return {key: item for key, item in items if item not in (None, False, "", [], {})}
    return [_as_document(item) for item in value] if isinstance(value, list | tuple) else value


def _text(value: Quantity) -> str:
    """A value in its own unit; or in SI, if that unit's symbol would not be read back as itself."""
    with suppress(MechlibError):
        if quantity(exact_text(value)).units == value.units:
            return exact_text(value)
    return exact_text(value.to_base_units())


def _check_size(document: Mapping[str, Any]) -> None:
    waiting, count = [document], 0
    while waiting:
        value = waiting.pop()
        if isinstance(value, Mapping | list):
            waiting += value.values() if isinstance(value, Mapping) else value
        else:
            count += 1
    if count > MAX_VALUES:
        raise MechlibError(f"it has {count} values; the limit for a problem file is {MAX_VALUES}.")


def _each(kind: type, key: str, document: Mapping[str, Any]) -> list[Any]:
    """One part of a `kind` for each [[key]] table."""
    parts = []
    with within(f"[[{key}]]"):
        tables = _one_or_more(document.get(key, []))
    for count, table in enumerate(tables, 1):
        with within(f"[[{key}]] number {count}"):
            parts.append(_make(kind, table))
    return parts


def _one_or_more(tables: Any) -> tuple:
    return limited_list([tables] if isinstance(tables, dict) else tables, MAX_LOADS)


def _shape(tables: Any) -> Shape:
    shapes = []
    for table in _one_or_more(tables):
        arguments = dict(_table(table, "{ kind = 'bar', ... }"))
        kind = arguments.pop("kind", None)
        if not isinstance(kind, str) or kind not in MAKERS:
            raise MechlibError(f"{quote(kind)} is not a kind of shape; {suggest(kind, MAKERS)}")
        shapes.append(_make(MAKERS[kind], arguments))
    if not shapes:
        raise MechlibError("it is empty; leave it out for a massless link.")
    return sum(shapes[1:], shapes[0])


def _make(maker: Callable[..., Any], table: Any, **nested: Callable[[Any], Any]) -> Any:
    """Call `maker` with a table's keys as its arguments; `nested` reads those that are tables too."""
    parameters = inspect.signature(maker).parameters
    required = tuple(name for name, p in parameters.items() if p.default is p.empty)
    arguments = dict(_table(table, "a table of keys and values"))
    _check_keys(arguments, tuple(parameters), required)
    for key in nested.keys() & arguments.keys():
        with within(key):
            arguments[key] = nested[key](arguments[key])
    return maker(**arguments)


def _table(value: Any, form: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise MechlibError(f"{quote(value)} should be written as {form}.")
    return value


def _check_keys(table: Mapping[str, Any], known: tuple[str, ...], required: tuple[str, ...]) -> None:
    for key in table:
        if key not in known:
            if key in _TOP and "format" not in known:
                raise MechlibError(f"{quote(key)} belongs at the top of the file, before the first [table].")
            raise MechlibError(f"the key {quote(key)} is not known; {suggest(key, known)}")
    for key in required:
        if key not in table:
            advice = ": start with format = 1" if key == "format" else ""
            raise MechlibError(f"the key {key!r} is missing{advice}.")
