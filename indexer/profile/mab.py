"""The MAB2 concordance of a profile."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from indexer.errors import ProfileError
from indexer.profile.concordance import CODE, PICA_NAME, TAGS, Table, check, listed_tags
from indexer.record import SUBFIELD_MARK, Subfield

ROUTINES = ("subseries", "link", "year")

_RULE = {
    "pica": PICA_NAME,
    "codes": CODE + "+",
    "pattern": str,
    "split": ".+",
    "subfields": Table(CODE, CODE),
    "sets": Table(CODE, ".+"),
    "routine": "|".join(ROUTINES),
    "replaces": "[0-9]{3}",
    "joins": bool,
    "each": bool,
}
_NAME = rf"[0-9]{{3}}([a-z#]|\${CODE})?"
_SECTION = {
    "fields": Table(f"{_NAME}( {_NAME})*", dict),
    "coded": Table(str, dict),
    "carriers": Table("[A-Z]", str),
    "standard": TAGS,
}


class MabRule(NamedTuple):
    """What one MAB2 field becomes. docs/marc.md explains the settings."""

    tag: str
    occurrence: str
    codes: str
    pattern: re.Pattern[str]
    split: re.Pattern[str] | None
    subfields: Mapping[str, str]
    sets: tuple[Subfield, ...]
    routine: str
    replaces: str
    joins: bool
    each: bool


class MabTable:
    """The rules of the profile's ``[mab]`` section."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        section = data["mab"]
        check("mab", section, _SECTION)
        self.fields: dict[str, MabRule] = {}
        """By name: ``331``, ``025a``, ``610#`` or ``545$c``. The later entry wins."""
        for names, entry in section["fields"].items():
            where = f"mab.fields.{names}"
            check(where, entry, _RULE, required=["pica"])
            self.fields |= dict.fromkeys(names.split(), _rule(where, entry))
        self.coded: list[tuple[str, MabRule]] = []
        for name, entry in section["coded"].items():
            where = f"mab.coded.{name}"
            check(where, entry, _RULE | {"mab": "[0-9]{3}"}, required=["pica", "mab", "pattern"])
            self.coded.append((entry["mab"], _rule(where, entry | {"joins": True})))
        self.carriers = {
            code: _compile(f"mab.carriers.{code}", pattern)
            for code, pattern in section["carriers"].items()
        }
        self.known = listed_tags(section.get("standard", "")) | {name[:3] for name in self.fields}
        """The tags that are read, and those of the standard that are only kept."""

    def rule(self, tag: str, indicator: str, text: str) -> MabRule | None:
        """The most specific rule for a field."""
        by_subfield = self.fields.get(f"{tag}${text[1:2]}") if text[:1] == SUBFIELD_MARK else None
        return by_subfield or self.fields.get(tag + indicator) or self.fields.get(tag)


def _rule(where: str, entry: Mapping[str, Any]) -> MabRule:
    tag, _, occurrence = entry["pica"].partition("/")
    codes = entry.get("codes", "")
    pattern = _compile(where, entry.get("pattern", r"([^\x1f]+)"))
    if "routine" not in entry and "subfields" not in entry and pattern.groups != len(codes):
        raise ProfileError(f"{where}: give one code for each of the {pattern.groups} parts of text")
    return MabRule(
        tag,
        occurrence,
        codes,
        pattern,
        _compile(where, entry["split"]) if "split" in entry else None,
        entry.get("subfields", {}),
        tuple(entry.get("sets", {}).items()),
        entry.get("routine", ""),
        entry.get("replaces", ""),
        entry.get("joins", False),
        entry.get("each", False),
    )


def _compile(where: str, pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(pattern, re.DOTALL)
    except re.error as error:
        raise ProfileError(f"{where}: {pattern!r} is no regular expression: {error}") from None
