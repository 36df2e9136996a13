"""What the MARC and MAB concordances share: checking a table against its settings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from indexer.errors import ProfileError

CODE = "[0-9A-Za-z]"
PICA_NAME = "[0-2][0-9]{2}[A-Z@](/[0-9]{2,3})?"
TAGS = r"\s*([0-9]{3}(-[0-9]{3})?(\s+|$))*"

_TYPES = {bool: "true or false", dict: "a table", str: "text"}


class Table(NamedTuple):
    """The shape of a table with free names: the shapes of its names and of its values."""

    names: object
    values: object


def listed_tags(text: str) -> frozenset[str]:
    """
    >>> sorted(listed_tags("010 098-100"))
    ['010', '098', '099', '100']
    """
    ends = [(item.partition("-")[0], item.rpartition("-")[2]) for item in text.split()]
    return frozenset(
        str(number).zfill(len(first))
        for first, last in ends
        for number in range(int(first), int(last) + 1)
    )


def check(
    where: str, entry: Any, shapes: Mapping[str, object], required: Iterable[str] = ()
) -> None:
    """Raise ProfileError unless each setting of `entry` has its shape.

    A shape is a type, a range, a regular expression for text, or a `Table`.
    """
    _check_value(where, entry, dict)
    for setting, value in entry.items():
        if setting not in shapes:
            known = ", ".join(shapes)
            raise ProfileError(f"{where}: unknown setting {setting!r}; known are {known}")
        _check_value(f"{where}.{setting}", value, shapes[setting])
    for setting in required:
        if setting not in entry:
            raise ProfileError(f"{where}: the setting {setting!r} is missing")


def _check_value(where: str, value: Any, shape: object) -> None:
    if isinstance(shape, Table):
        _check_value(where, value, dict)
        for name, member in value.items():
            _check_value(where, name, shape.names)
            _check_value(f"{where}.{name}", member, shape.values)
    elif isinstance(shape, type) and not isinstance(value, shape):
        raise ProfileError(f"{where}: expected {_TYPES[shape]}")
    elif isinstance(shape, range) and not (type(value) is int and value in shape):
        raise ProfileError(f"{where}: expected a number from {shape[0]} to {shape[-1]}")
    elif isinstance(shape, str) and not (isinstance(value, str) and re.fullmatch(shape, value)):
        raise ProfileError(f"{where}: expected text of the form {shape}, not {value!r}")
