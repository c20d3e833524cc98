"""From Python's values to what the command reads."""

import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ._core import InputError

PathLike = str | os.PathLike[str]
Source = PathLike | Mapping[str, Any]
Settings = Mapping[str, Any] | None

_DICT_FILE = "dict.toml"
_PLACE_IN_DICT = re.compile(rf"(?:{re.escape(tempfile.gettempdir())})?\S*/dict\.toml(?::\d+)*")


def _pairs(table: Mapping[Any, Any], prefix: str = "") -> Iterator[str]:
    """Tables become dotted keys, so that "policing.alpha" may stand beside "policing"."""
    for key, value in table.items():
        path = prefix + ".".join(json.dumps(part) for part in str(key).split("."))
        if isinstance(value, Mapping) and value:
            yield from _pairs(value, path + ".")
        else:
            yield f"{path} = {_toml(value, key)}"


def _toml(value: Any, key: str) -> str:
    if hasattr(value, "tolist"):  # from NumPy or pandas
        value = value.tolist()
    if isinstance(value, (bool, str)):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, (int, float)):
        return repr(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(_pairs(value)) + "}"
    if isinstance(value, Iterable):
        return "[" + ", ".join(_toml(item, key) for item in value) + "]"
    raise InputError(
        f"{key} = {value!r} is not allowed; allowed: a number, a text, a bool, a list or a dict"
    )


def assignments(settings: Settings) -> list[str]:
    """As --set takes them. A text goes as it is, as on a command line."""
    if not isinstance(settings, Mapping | None):
        raise InputError(f"set = {settings!r} is not allowed; allowed: a dict of keys and values")
    return [
        f"{key}={value if isinstance(value, str) else _toml(value, key)}"
        for key, value in (settings or {}).items()
    ]


def without_scratch_names(message: str) -> str:
    """The lines of a file that the user never saw would only mislead."""
    return _PLACE_IN_DICT.sub("<dict>", message)


@contextmanager
def as_file(source: Source) -> Iterator[str]:
    if isinstance(source, (str, os.PathLike)):
        yield os.fspath(source)
        return
    if not isinstance(source, Mapping):
        raise InputError(f"{source!r} is not allowed; allowed: the path of a TOML file, or a dict")
    with tempfile.TemporaryDirectory(prefix="wifi-policing-") as folder:
        path = os.path.join(folder, _DICT_FILE)
        with open(path, "w", encoding="utf-8") as file:
            file.write("\n".join(_pairs(source)))
        try:
            yield path
        except InputError as error:
            error.args = (without_scratch_names(str(error)),)
            raise
