"""The fields of a profile: their names for people, and their spelling in PICA3."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from indexer.errors import ProfileError
from indexer.profile import first_release
from indexer.profile.marks import Syntax
from indexer.record import Field

COPY = "208@"
"""The field that opens a copy. In PICA3 its tag (7001) numbers the copy's other fields."""

_SETTINGS = {
    "label": str,
    "pica3": str,
    "unmarked": str,
    "marks": dict,
    "final": str,
    "rak": str,
    "keys": dict,
    "complement": str,
    "expansion": str,
}
_is_tag = re.compile("[012][0-9]{2}[A-Z@]|[0-9A-Z]{3,4}").fullmatch
_are_codes = re.compile("[0-9A-Za-z]*").fullmatch
_pica3_range = re.compile("([0-9]{4})(?:-([0-9]{4}))?").fullmatch


class Target(NamedTuple):
    """What a PICA3 tag stands for.

    `number` tells the tags of a range apart. It is the occurrence, except in a copy's fields:
    their occurrence is the copy, and the number goes into $x.
    """

    tag: str
    number: str

    @property
    def in_copy(self) -> bool:
        return len(self.tag) == 4 and self.tag[0] == "2" and self.tag != COPY


class FieldTable:
    """The field entries of a profile, checked. Their keys are the `KeyTable`'s concern."""

    def __init__(self, data: Mapping[str, Any], own: Collection[str] = ()) -> None:
        """`own` are the fields whose PICA3 tags a user has chosen."""
        self._own = own
        self._labels: dict[str, str] = {}
        self._syntaxes: dict[str, Syntax] = {}
        self._targets: dict[str, Target] = {}
        self._no_marks = Syntax({})
        for tag, entry in data["fields"].items():
            try:
                self._add(tag, entry)
            except ValueError as error:
                raise ProfileError(f"fields.{tag}: {error}") from None
        self._pica3_tags = {target: pica3 for pica3, target in reversed(self._targets.items())}
        self.known = frozenset(self._labels)

    def label(self, tag: str) -> str:
        """What people call the field; empty if it is unknown."""
        return self._labels.get(tag, "")

    def pica3_tag(self, field: Field) -> str | None:
        """The PICA3 tag that stands for this field and its occurrence, if there is one."""
        target = Target(field.tag, "" if field.occurrence == "00" else field.occurrence)
        if target.in_copy:
            numbered = self._pica3_tags.get(Target(field.tag, field.first("x") or ""))
            return numbered or self._pica3_tags.get(Target(field.tag, ""))
        return self._pica3_tags.get(target)

    def target(self, pica3_tag: str) -> Target | None:
        return self._targets.get(pica3_tag)

    def syntax(self, tag: str) -> Syntax:
        return self._syntaxes.get(tag, self._no_marks)

    def _add(self, tag: str, entry: Any) -> None:
        _check(tag, entry)
        self._labels[tag] = entry.get("label", "")
        if entry.keys() & {"marks", "unmarked"}:
            codes = {name: entry[name] for name in ("unmarked", "final", "rak") if name in entry}
            self._syntaxes[tag] = Syntax(entry.get("marks", {}), **codes)
        for tags in entry.get("pica3", "").replace(",", " ").split():
            for pica3, target in _targets(tag, tags).items():
                other = self._targets.get(pica3)
                self._targets[pica3] = self._entitled(pica3, other, target) if other else target

    def _entitled(self, pica3: str, one: Target, other: Target) -> Target:
        """A tag that we have taken since the first release stays with a user's field."""
        own = [each for each in (one, other) if each.tag in self._own]
        if len(own) != 1 or pica3 in first_release.PICA3_TAGS:
            raise ValueError(f"PICA3 tag {pica3} is given to both {one.tag} and {other.tag}")
        return own[0]


def _targets(tag: str, pica3: str) -> dict[str, Target]:
    """``4110-4119`` counts from the round ten: 4110 has no occurrence, and 4119 has 09."""
    if not (match := _pica3_range(pica3)):
        raise ValueError('pica3 must be four digits, or a range such as "4110-4119"')
    if not match[2]:
        return {pica3: Target(tag, "")}
    first, last = int(match[1]), int(match[2])
    base = first - first % 10
    if not first <= last < base + 100:
        raise ValueError("a pica3 range runs upwards, over at most 100 tags")
    zero = "00" if Target(tag, "").in_copy else ""
    return {
        f"{number:04}": Target(tag, f"{number - base:02}" if number > base else zero)
        for number in range(first, last + 1)
    }


def _check(tag: str, entry: Any) -> None:
    if not _is_tag(tag):
        raise ValueError("expected a tag without its occurrence, such as 036L")
    if not isinstance(entry, dict):
        raise ValueError("expected a table")
    for setting, value in entry.items():
        if setting not in _SETTINGS:
            raise ValueError(f"unknown setting {setting!r}; known are {', '.join(_SETTINGS)}")
        if not isinstance(value, _SETTINGS[setting]):
            raise ValueError(
                f"{setting} must be {'text' if _SETTINGS[setting] is str else 'a table'}"
            )
    codes = [
        entry.get(name, "") for name in ("unmarked", "final", "rak", "complement", "expansion")
    ]
    for value in (*codes, *entry.get("keys", {}).values()):
        if not isinstance(value, str) or not _are_codes(value):
            raise ValueError(f'{value!r}: subfield codes are letters and digits, as in "ab"')
    if entry.get("unmarked") == "":
        raise ValueError("unmarked needs a subfield code")
    for code, shape in entry.get("marks", {}).items():
        if len(code) != 1 or not _are_codes(code) or not isinstance(shape, str):
            raise ValueError('give each mark under its subfield code: marks = { d = " : ..." }')
