"""The MARC 21 concordance of a profile, checked and sorted for reading and for writing."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from indexer.errors import ProfileError
from indexer.profile import first_release
from indexer.profile.concordance import CODE, PICA_NAME, TAGS, Table, check, listed_tags
from indexer.record import Subfield

ROUTINES = ("title", "reproduction", "preservation")

_CODED = ("LDR", "001", "003", "005", "006", "007", "008", "035", "880")
_TAG = "(?!00|880)[0-9A-Za-z]{3}"
_RULE = {
    "marc": _TAG + "( [0-9a-z#]{2})?",
    "when": "[0-9a-z#?]{2}",
    "has": Table(CODE, ".+"),
    "lacks": CODE + "+",
    "adds": Table(CODE, ".+"),
    "sets": Table(CODE, ".+"),
    "subfields": Table(CODE + r"(\(.+\))?", CODE),
    "writes": Table(CODE, CODE),
    "linked": Table(CODE, CODE),
    "appends": Table(CODE, ".+"),
    "marks": Table(".+", CODE),
    "complement": CODE,
    "nonfiling": range(1, 3),
    "routine": "|".join(ROUTINES),
    "echoes": _TAG,
    "only": "read|write",
    "needs": CODE,
} | dict.fromkeys(("text", "single", "each", "joins", "link", "extra"), bool)
_SECTION = {
    "fields": dict,
    "link": dict,
    "carriers": Table("[A-Z]", dict),
    "frequencies": Table(".", "."),
    "scripts": Table(".+", "[A-Z][a-z]{3}"),
    "types": Table("[a-z]", "[a-z]{2}"),
    "contents": Table("[a-z]", "[a-z]{2}"),
    "genres": "[a-z ]*",
    "standard": TAGS,
}
_CARRIER = {"type": "[a-z]+", "forms": "[a-z ]+", "physical": "[a-z][a-z|]+"}


class Carrier(NamedTuple):
    """How MARC codes one physical form: the codes of leader/06 and of 008/23, and 007."""

    type: str
    forms: str
    physical: str


@dataclass(frozen=True, eq=False, slots=True)
class MarcRule:
    """One way in which a PICA+ field is a MARC field. docs/marc.md explains the settings."""

    tag: str
    occurrence: str
    marc: str
    indicators: str
    when: str
    has: tuple[Subfield, ...]
    lacks: str
    adds: tuple[Subfield, ...]
    sets: tuple[Subfield, ...]
    to_pica: Mapping[str, str]
    """By MARC code, or by code and prefix: ``w(DE-600)``."""
    to_marc: Mapping[str, str]
    linked: Mapping[str, str]
    appends: Mapping[str, str]
    marks: Mapping[str, str]
    complement: str
    nonfiling: int
    routine: str
    echoes: str
    only: str
    needs: str
    text: bool
    single: bool
    each: bool
    joins: bool
    extra: bool

    def fits(self, indicators: str) -> bool:
        return all(wanted in ("?", own) for wanted, own in zip(self.when, indicators, strict=True))


class MarcTable:
    """The rules of the profile's ``[marc]`` section."""

    def __init__(self, data: Mapping[str, Any], own: Collection[str] = ()) -> None:
        """`own` names the PICA+ fields whose rules a user has written."""
        section = data["marc"]
        check("marc", section, _SECTION)
        check("marc.link", section["link"], _RULE)
        self.frequencies: Mapping[str, str] = section["frequencies"]
        self.scripts: Mapping[str, str] = section["scripts"]
        # An index keeps the profile that it was built with, which may lack the next four.
        self.types: Mapping[str, str] = section.get("types", {})
        self.contents: Mapping[str, str] = section.get("contents", {})
        self.genres = frozenset(section.get("genres", "").split())
        standard = listed_tags(section.get("standard", ""))
        self.carriers: dict[str, Carrier] = {}
        for code, entry in section["carriers"].items():
            check(f"marc.carriers.{code}", entry, _CARRIER, required=_CARRIER)
            self.carriers[code] = Carrier(**entry)

        rules = [
            rule
            for name, entries in section["fields"].items()
            for rule in _rules(name, entries, section["link"])
        ]
        self.writing: dict[str, list[MarcRule]] = {}
        """By PICA+ tag, in the profile's order."""
        self.reading: dict[str, list[MarcRule]] = {}
        """By MARC tag, the most specific first."""
        for rule in rules:
            if rule.only != "read":
                self.writing.setdefault(rule.tag, []).append(rule)
        for rule in sorted(rules, key=lambda rule: _precedence(rule, own), reverse=True):
            if rule.only != "write":
                self.reading.setdefault(rule.marc, []).append(rule)
        self.known = standard.union(self.reading, _CODED)
        """The tags that are read, and those of the standard that are only kept."""
        self.echoing = [rule for rule in rules if rule.echoes]
        self.echoes = frozenset(rule.marc for rule in self.echoing)
        self.singles = frozenset(rule.tag for rule in rules if rule.single)
        """The PICA+ tags that a record has only once."""
        self.extras = frozenset(rule.marc for rule in rules if rule.extra and rule.only != "write")
        self.families = _families([rule for rule in rules if not rule.extra])
        """For each tag of either format, all tags that rules tie to it, however indirectly."""

    def carrier(self, code: str) -> Carrier:
        """By position 1 of 0500; print for a code that MARC has nothing for."""
        return self.carriers.get(code) or self.carriers["A"]

    def writer(self, tag: str, subfields: tuple[Subfield, ...]) -> MarcRule | None:
        """The rule that writes a PICA+ field with these subfields."""
        for rule in self.writing.get(tag, ()):
            if not (rule.echoes or rule.extra) and all(own in subfields for own in rule.sets):
                return rule
        return None


def _rules(name: str, entries: Any, link: Mapping[str, Any]) -> list[MarcRule]:
    where = f"marc.fields.{name}"
    if not re.fullmatch(PICA_NAME, name):
        raise ProfileError(f"{where}: expected a PICA+ tag such as 021A or 036L/09")
    rules = []
    for entry in entries if isinstance(entries, list) else [entries]:
        check(where, entry, _RULE, required=["marc"])
        settings = {**link, **entry} if entry.get("link") else entry
        if bool(settings.get("subfields")) == ("routine" in settings):
            raise ProfileError(f"{where}: give either subfields or a routine")
        rules.append(_rule(name, settings))
    return rules


def _rule(name: str, entry: Mapping[str, Any]) -> MarcRule:
    tag, _, occurrence = name.partition("/")
    subfields = entry.get("subfields", {})
    inverse = {pica: marc for marc, pica in reversed(subfields.items())}
    settings: dict[str, Any] = {
        **{key: tuple(entry.get(key, {}).items()) for key in ("has", "adds", "sets")},
        **{key: entry.get(key, {}) for key in ("linked", "appends", "marks")},
        **{key: entry.get(key, "") for key in ("lacks", "needs", "complement")},
        **{key: entry.get(key, "") for key in ("routine", "echoes", "only")},
        **{key: entry.get(key, False) for key in ("text", "single", "each", "joins", "extra")},
    }
    return MarcRule(
        tag=tag,
        occurrence=occurrence,
        marc=entry["marc"][:3],
        indicators=(entry["marc"][4:] or "##").replace("#", " "),
        when=entry.get("when", "??").replace("#", " "),
        to_pica=subfields,
        to_marc=inverse | entry.get("writes", {}),
        nonfiling=entry.get("nonfiling", 0),
        **settings,
    )


def _precedence(rule: MarcRule, own: Collection[str]) -> tuple[bool, int]:
    """A user's rule goes before any that we have added for a tag that we did not read at first."""
    name = f"{rule.tag}/{rule.occurrence}" if rule.occurrence else rule.tag
    conditions = 2 - rule.when.count("?") + len(rule.has) + len(rule.lacks)
    return name in own and rule.marc not in first_release.MARC_TAGS, conditions


def _families(rules: list[MarcRule]) -> dict[str, frozenset[str]]:
    families: dict[str, frozenset[str]] = {}
    for rule in rules:
        tags = {rule.tag, rule.marc}
        family = frozenset(tags.union(*(families.get(tag, ()) for tag in tags)))
        families |= dict.fromkeys(family, family)
    return families
