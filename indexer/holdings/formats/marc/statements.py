"""The statements and notes of a holdings record, with all that the standard allows.

Each field from 863 to 868 is an entry of its own, and they add up.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from indexer.formats.marc.fields import subfields_of
from indexer.holdings.coverage.phrases import INCOMPLETE, MISSING
from indexer.holdings.formats.marc import enumeration
from indexer.holdings.formats.marc.places import is_film_master
from indexer.holdings.formats.texts import NOTES, Unit, is_gaps, joined, shelf_mark_notes
from indexer.holdings.ranges import Caveat, Entry, Notation


class Tags(NamedTuple):
    captions: str
    numbers: str
    text: str


TAGS: dict[Unit, Tags] = {
    "basic": Tags("853", "863", "866"),
    "supplement": Tags("854", "864", "867"),
    "index": Tags("855", "865", "868"),
}
UNPUBLISHED = "4"
"""The second indicator of 863."""
NO_NOTATION = "2", "unknown"
"""In 866, where the rest of a record would pass for a sign of the ZDB's notation."""
UNREAD = "zeta could not read all of this holding"
"""In 866 $x, for a holding with that caveat."""

_UNITS = {tag: unit for unit, tags in TAGS.items() for tag in tags}
_SEE_TEXT = "2", "3"  # second indicator of 863
_Z39 = "1", "2"  # second indicator of 866: Z39.71 or ISO 10324; their forerunner Z39.42

_is_gone = re.compile("lost|missing|withdrawn", re.IGNORECASE).search
_tells_of_loss = re.compile(f"{MISSING}|{INCOMPLETE}", re.IGNORECASE).search
_FOR_STAFF = {"583": "a", "852": "x", "863": "x", "866": "x"}
"""Subfields that are not shown, and yet may say that volumes are gone."""


class _Field(NamedTuple):
    tag: str
    indicators: str
    subfields: list[tuple[str, str]]

    def values(self, code: str) -> list[str]:
        return [value for own, value in self.subfields if own == code]

    @property
    def link(self) -> str:
        return next(iter(self.values("8")), "").partition(".")[0].strip()


class Statements:
    """Sorts what the packed fields other than 859 and 869 say."""

    def __init__(self, packed: Sequence[str], in_zdb: bool) -> None:
        fields = [_Field(field[:3], field[4:6], subfields_of(field)) for field in packed]
        self.prefixes: list[str] = []
        self.statements: list[str] = []
        self.gaps: list[str] = []
        self.notes: list[str] = []
        self.entries: list[Entry] = []
        self.caveats: set[Caveat] = set()
        self._captions_by_link: dict[str, dict[str, dict[str, str]]] = defaultdict(dict)
        for field in fields:
            if field.tag in ("853", "854", "855"):
                self._captions_by_link[field.tag][field.link] = dict(field.subfields)
        self._stated = [own for own in fields if own.tag == "866" and _statement(own)]
        self._in_zdb = in_zdb or any(map(_is_zdb_text, fields))
        self._denies_notation = any(NO_NOTATION in own.subfields for own in fields)
        self._adds_up = any(own.tag == "863" and not self._defers(own) for own in fields) or (
            len(self._stated) > 1 and not self._in_zdb
        )
        for field in fields:
            self._take(field)

    @property
    def notation(self) -> Notation:
        """Empty without a sign, and where the signs contradict each other."""
        is_z39 = {own.indicators[1:] in _Z39 for own in self._stated}
        if self._in_zdb:
            return "" if True in is_z39 or self._denies_notation else "zdb"
        return "z39.71" if is_z39 == {True} else ""

    def _take(self, field: _Field) -> None:
        for_staff = field.values(_FOR_STAFF.get(field.tag, ""))
        if not self._in_zdb and any(map(_tells_of_loss, for_staff)):  # the ZDB has a field for gaps
            self.caveats.add("unread")
        if field.tag in ("866", "867", "868"):
            self._take_text(field)
        elif field.tag in ("863", "864", "865"):
            self.entries += self._numbered(field)
        elif field.tag == "852" and not is_film_master(field.indicators, dict(field.subfields)):
            notes = field.values("z") + field.values("q")  # $q is the physical condition
            self.notes += shelf_mark_notes(notes) if self._in_zdb and field.values("9") else notes
        elif field.tag == "844":  # the name of a part, such as a supplement
            self.prefixes += field.values("a")
        elif field.tag.startswith("87") and any(map(_is_gone, field.values("j"))):  # an item
            self.caveats.add("incomplete")

    def _take_text(self, field: _Field) -> None:
        unit, statement, notes = _UNITS[field.tag], _statement(field), field.values("z")
        if unit == "basic":
            self.prefixes += field.values("9") if field.indicators == "30" else []
            self.statements.append(statement)
            if UNREAD in field.values("x"):
                self.caveats.add("unread")
            if field.indicators == "30" and self._in_zdb:
                self.gaps, notes = self.gaps + notes, []
        if unit == "basic" and not (statement and self._adds_up):
            self.notes += notes
        elif statement or notes:
            self.entries.append(Entry(statement, joined(notes, NOTES), unit))

    def _numbered(self, field: _Field) -> Iterator[Entry]:
        unit, numbers, form = _UNITS[field.tag], dict(field.subfields), field.indicators[1:]
        notes = joined(field.values("z"), NOTES)
        has_text = self._defers(field)
        held = None if has_text else enumeration.read(numbers, self._captions(field))
        if held:
            yield Entry(held, notes, unit, published=form != UNPUBLISHED)
        elif unit == "basic":
            self.notes.append(notes)
            if enumeration.has_numbers(numbers) and not has_text:
                self.caveats.add("unread")

    def _defers(self, field: _Field) -> bool:
        """Whether it is an 863 that asks for the statement to be shown in its place."""
        return field.tag == "863" and field.indicators[1:] in _SEE_TEXT and bool(self._stated)

    def _captions(self, field: _Field) -> dict[str, str]:
        """Those that the field links to, or else the only ones that there are."""
        given = self._captions_by_link[TAGS[_UNITS[field.tag]].captions]
        return given.get(field.link) or (next(iter(given.values())) if len(given) == 1 else {})


def _statement(field: _Field) -> str:
    return joined(field.values("a"))


def _is_zdb_text(field: _Field) -> bool:
    """Other catalogues use the indicators 30 as well, but not such a list of gaps."""
    return (field.tag, field.indicators) == ("866", "30") and any(map(is_gaps, field.values("z")))
