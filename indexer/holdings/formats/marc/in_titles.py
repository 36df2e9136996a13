"""The fields of holdings records inside a MARC title, as library systems export them.

They have their own tags, or Alma's H52 for 852 and so on. Each holding is taken out as a holdings
record of its own, which is then read like any other.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from indexer.holdings.formats.marc.places import is_film_master
from indexer.record import Field

_OPENING = ("841", "852")
_STATING = frozenset({"859", "863", "864", "865", "866", "867", "868", "869"})
_STANDARD = _STATING.union(_OPENING, ("844", "853", "854", "855", "876", "877", "878"))
_ALMA = {f"H{tag[1:]}": tag for tag in ("092", "856", *_STANDARD)}
_ALMA_EXTRAS = {"H16": "8", "H35": "8", "HOL": "8", "ITM": "H"}
"""Fields that go with a holding and are not read, and the code of their link to it."""
_ALMA_ID = re.compile("22[0-9]{10,}")

_UNREAD = {
    "POR": "an electronic portfolio of Alma",
    "AVE": "an electronic portfolio of Alma",
    "AVA": "Alma's summary of a holding",
    "ITM": "an item of Alma",
    "952": "an item of Koha or FOLIO",
}
ALMA_TAGS = frozenset({*_ALMA, *_ALMA_EXTRAS})
TAG_PATTERN = "852|86[3-8]|H[56][0-9]|" + "|".join(_UNREAD)
"""A title without any of these tags has nothing for this module."""

_is_isil = re.compile("[A-Z]{2}-[A-Za-z0-9:/-]{1,13}").fullmatch
_is_zdb_link = re.compile(r"[0-9]+\.[12]\\x").fullmatch


class Inside(NamedTuple):
    """A holding in a title."""

    id: str
    """Empty unless the library system has given it one that is unique."""
    fields: list[Field]
    """As a holdings record has them."""
    positions: list[int]
    """Of the title's fields that it stands for."""


class HoldingsInTitle:
    """The holdings in a title's fields, and for each that cannot be read, why not."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self._fields = fields
        self.holdings: list[Inside] = []
        self.unread: list[str] = []
        self.positions = {at for at, field in enumerate(fields) if _standard_tag(field)}
        """Of all fields that belong to holdings, read or not."""
        self._extras: dict[str, list[int]] = defaultdict(list)
        for at, field in enumerate(fields):
            if field.tag in _ALMA_EXTRAS:
                self._extras[_last(field, _ALMA_EXTRAS[field.tag])].append(at)
        self._members = {_last(own, "M"): _last(own, "n") for own in fields if own.tag == "MBD"}
        groups = [group for group in self._groups() if self._has(group, _STATING | {"852"})]
        if not groups:
            self.positions.clear()
        self._isils = {
            self._library(group): isil for group in groups if (isil := self._isil(group))
        }
        for group in groups:
            self._take(group)
        self.unread += self._other_kinds()

    def _groups(self) -> list[list[int]]:
        """The positions of each holding's fields: by their links if all have one, else by order."""
        linked: dict[str, list[int]] = defaultdict(list)
        for at in sorted(self.positions):
            linked[_link(self._fields[at])].append(at)
        alma = [own for link, own in linked.items() if link and self._fields[own[0]].tag in _ALMA]
        rest = sorted(self.positions.difference(*alma))
        if all(_link(self._fields[at]) for at in rest):
            return [*linked.values()]
        return alma + self._by_order(rest)

    def _by_order(self, positions: Sequence[int]) -> list[list[int]]:
        groups: list[list[int]] = [[]]
        for at in positions:
            if self._begins_next(self._fields[at], groups[-1]):
                groups.append([])
            groups[-1].append(at)
        stating = [group for group in groups if self._has(group, _STATING)]
        is_sorted = stating == groups[-1:]
        is_reversed = _standard_tag(self._fields[positions[0]]) in _STATING
        if len(groups) == 1 or not (is_sorted or is_reversed):
            return groups
        # Nothing tells which 852 the statements belong to. Within one library, that does no harm.
        placed = [group for group in groups if self._has(group, {"852"})]
        if len({self._isil(group) or self._library(group) for group in placed}) < 2:
            return [[*positions]]
        self.unread.append("holdings statements that nothing links to one of several libraries")
        return [[at for at in group if self._has([at], {"852"})] for group in placed]

    def _begins_next(self, field: Field, group: Sequence[int]) -> bool:
        tag = _standard_tag(field)
        if tag not in _OPENING or not self._has(group, {tag, "852"}):
            return False
        # The ZDB spreads one holding's 852 over several fields.
        codes = {code for code, _ in field.subfields}
        goes_on = "a" not in codes and ("9" in codes or codes == {"8"})
        return not (goes_on and self._has(group[-1:], {"852"}))

    def _take(self, group: list[int]) -> None:
        link = self._link_of(group)
        extras = self._extras.get(link, []) if link else []
        self.positions.update(extras)
        if self._about(link, "g") == "true":
            self.unread.append("a holding that Alma marks as suppressed")
            return
        fields = [_as_standard(self._fields[at], link) for at in group]
        if not self._value(group, "852", "a"):
            fields = self._naming(group, link) + fields
        fields.sort(key=lambda field: field.tag)
        self.holdings.append(
            Inside(link if _ALMA_ID.fullmatch(link) else "", fields, group + extras)
        )

    def _naming(self, group: list[int], link: str) -> list[Field]:
        """Fields for the library of a holding that lacks 852 $a, from what else the title has."""
        member = self._about(link, "M")
        if isil := self._isil(group) or (member and self._isils.get(self._library(group))):
            return [Field("852", "##", (("a", isil),))]
        if not member or self._value(group, "092", "d"):
            return []
        return [Field("092", "##", (("d", member), ("n", self._members.get(member, ""))))]

    def _isil(self, group: Sequence[int]) -> str:
        """The hbz has it in the note $x."""
        noted = self._value(group, "852", "x")
        return self._value(group, "852", "a") or (noted if _is_isil(noted) else "")

    def _library(self, group: Sequence[int]) -> tuple[str, str]:
        """The institution, and its own code for the library."""
        return self._about(self._link_of(group), "M"), self._value(group, "852", "b")

    def _link_of(self, group: Sequence[int]) -> str:
        return next(filter(None, (_link(self._fields[at]) for at in group)), "")

    def _about(self, link: str, code: str) -> str:
        """From the field HOL, in which Alma describes a holding."""
        extras = (self._fields[at] for at in self._extras.get(link, ()))
        return next((own.first(code) or "" for own in extras if own.tag == "HOL"), "").strip()

    def _has(self, group: Sequence[int], tags: frozenset[str] | set[str]) -> bool:
        return any(_standard_tag(self._fields[at]) in tags for at in group)

    def _value(self, group: Sequence[int], tag: str, code: str) -> str:
        fields = (self._fields[at] for at in group if self._has([at], {tag}))
        own = (each for each in fields if not is_film_master(each.occurrence, dict(each.subfields)))
        return next(filter(None, (field.first(code) for field in own)), "").strip()

    def _other_kinds(self) -> Iterator[str]:
        """Items and summaries tell nothing new of a title that has its holdings as well."""
        for field in self._fields:
            is_needed = field.tag in ("POR", "AVE") or not self.positions
            if field.tag in _UNREAD and is_needed and (field.tag != "952" or _is_item(field)):
                yield f"{_UNREAD[field.tag]} in {field.tag}"


def _standard_tag(field: Field) -> str:
    """The tag that the field has in a holdings record; empty for a title's own fields."""
    if len(field.occurrence) != 2 or (field.tag not in _STANDARD and field.tag not in _ALMA):
        return ""
    if field.tag in ("859", "869"):  # local fields, which others use for other things
        is_zdb = any(map(_is_zdb_link, field.values("8"))) or (field.first("y") or " ")[0] in "+-"
        return field.tag if is_zdb else ""
    return _ALMA.get(field.tag, field.tag)


def _link(field: Field) -> str:
    """What the fields of one holding share: its number in the last $8 or in $0, or a library in $5.

    The standard's own $8 is short, and links fields within a holding.
    """
    number = _last(field, "8")
    return (
        number if len(number) > 5 and number.isdigit() else _last(field, "0") or _last(field, "5")
    )


def _last(field: Field, code: str) -> str:
    return "".join(field.values(code)[-1:]).strip()


def _as_standard(field: Field, link: str) -> Field:
    if field.tag == "841":
        return Field("008", "", (("_", field.first("b") or ""),))
    subfields = tuple(own for own in field.subfields if own != ("8", link))
    return Field(_standard_tag(field), field.occurrence, subfields)


def _is_item(field: Field) -> bool:
    """Koha has a branch and a kind of item in each 952; FOLIO marks its own by the indicators."""
    codes = {code for code, _ in field.subfields}
    return field.occurrence == "ff" or {"a", "y"} <= codes or {"a", "b", "p"} <= codes
