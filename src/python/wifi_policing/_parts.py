"""Detectors and strategies that are Python classes."""

import re
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from . import _core

_Class = TypeVar("_Class", bound=type)


@dataclass(frozen=True)
class Parameter:
    """A number with the range that scenarios may give it. An int makes it a whole number."""

    default: float
    least: float = -1e9
    most: float = 1e9


@dataclass(frozen=True)
class _Part:
    cls: type
    parameters: dict[str, Parameter]
    version: str | None


_PARTS: dict[tuple[str, str], _Part] = {}
_CALLS: list[None] = []  # one entry for each that is under way


@contextmanager
def in_use() -> Iterator[None]:
    _CALLS.append(None)
    try:
        yield
    finally:
        _CALLS.pop()


def create(kind: str, name: str, values: dict[str, float]) -> Any:
    """The engines call this for each station."""
    part = _PARTS[kind, name]
    typed = {
        key: type(own.default)(values.get(key, own.default)) for key, own in part.parameters.items()
    }
    return part.cls(**typed)


def versions(for_store: bool) -> dict[str, str]:
    """Nobody can tell whether a class or its data has changed, so by default no run is reused."""
    unknown = secrets.token_hex(6) if for_store else "python"
    return {name: part.version or unknown for (_, name), part in _PARTS.items()}


def _declared(name: str, given: Any) -> Parameter:
    given = given.item() if hasattr(given, "item") else given
    own = given if isinstance(given, Parameter) else Parameter(given)
    if not isinstance(own.default, (int, float)) or not own.least <= own.default <= own.most:
        raise _core.InputError(
            f"the parameter {name} = {given!r} is not allowed; allowed: a number, a bool, or a "
            "Parameter whose default is in its range"
        )
    return own


def _register(
    kind: str, method: str, name: str, version: str | None, parameters: dict[str, Any]
) -> Callable[[_Class], _Class]:
    taken = {"none", *_core.schemes(), *_core.strategies()}
    if not isinstance(name, str) or not re.fullmatch(r"[a-z][a-z0-9_-]*", name):
        raise _core.InputError(
            f'the {kind} needs a name of small letters, digits and dashes, as in @{kind}("mine")'
        )
    if name in taken and (kind, name) not in _PARTS:
        raise _core.InputError(f'the name "{name}" is taken')
    if version is not None and not re.fullmatch(r"[\w.-]+", version := str(version)):
        raise _core.InputError("version: allowed: letters, digits, dots and dashes")
    declared = {key: _declared(key, given) for key, given in parameters.items()}
    rows = [
        (
            key,
            float(own.default),
            None
            if isinstance(own.default, bool)
            else (float(own.least), float(own.most), isinstance(own.default, int)),
        )
        for key, own in declared.items()
    ]

    def register(cls: _Class) -> _Class:
        if not callable(getattr(cls, method, None)):
            raise TypeError(f"a {kind} needs the method {method}, which {cls!r} lacks")
        if _CALLS:
            raise RuntimeError(f"no {kind} can be added while a simulation runs")
        _PARTS[kind, name] = _Part(cls, declared, version)
        if kind == "detector":
            _core.set_detector(name, rows, bool(getattr(cls, "has_own_response", False)))
        else:
            _core.set_strategy(name, rows)
        return cls

    return register


def detector(
    name: str, *, version: str | None = None, **parameters: float | Parameter
) -> Callable[[_Class], _Class]:
    """Makes a class the scheme `policing.scheme = name`. The AP makes one object for each station.

    It needs `judge(frame: Sighting) -> Verdict`. It may have `glimpse(damaged: Sighting)`,
    `end_period(period: Period) -> Verdict | None`, and `has_own_response = True` if every alarm
    names its response.

    Each of `parameters` becomes the key `policing.NAME.PARAMETER`, and an argument of `__init__`.
    The arena sets one that is called `threshold`. A sweep reuses stored runs only if you give a
    `version`; change that whenever the class or its data changes.
    """
    return _register("detector", "judge", name, version, parameters)


def strategy(
    name: str, *, version: str | None = None, **parameters: float | Parameter
) -> Callable[[_Class], _Class]:
    """Makes a class the strategy `strategy = name` of a group. Each station gets one object.

    It needs `next(situation: Situation) -> Move`. Each of `parameters` becomes the key
    `strategy.PARAMETER`, and an argument of `__init__`. `version` is as for `detector`.
    """
    return _register("strategy", "next", name, version, parameters)
