"""Which holdings are in this record, and which title do they belong to?"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from indexer.holdings.formats import pica
from indexer.holdings.formats.marc import field_924, in_titles, reading, writing
from indexer.holdings.formats.texts import hashed
from indexer.holdings.holding import Holding
from indexer.record import FIELD_END, Field, Record, pack

_has_holdings_tag = re.compile(
    f"{FIELD_END}(?:{pica.TAG_PATTERN}|{field_924.TAG}|{in_titles.TAG_PATTERN})[/ ]"
).search
_has_standard_tag = re.compile(f"{FIELD_END}(?:{in_titles.TAG_PATTERN})/").search


def sources(record: Record) -> list[Record]:
    """One small record for each holding in a holdings record, or in a title."""
    if _packed(record):
        return [record]
    return [source for source, _ in _Title(record).sources()] if _may_have_some(record) else []


def unread(title: Record) -> list[str]:
    """What each of the holdings in a title is that `sources` passes over."""
    return in_titles.HoldingsInTitle(title.fields).unread if _has_standard_tag(pack(title)) else []


def read(source: Record, *, brief: bool = False) -> Holding:
    """The holding in one of the `sources` of a record.

    A `brief` one is quicker. It has its id and library and gives the same answers, but may lack
    the rest.
    """
    if text := _packed(source):
        return reading.read(source, text, brief=brief)
    if fields := source.all(field_924.TAG):
        return field_924.read(source.first(pica.NUMBER, "0") or "", fields[0], source)
    return pica.read(source)


def link(record: Record) -> tuple[str, str]:
    """The IDN and the ZDB-ID of the title that a holdings record names; empty where absent."""
    return reading.link(text) if (text := _packed(record)) else pica.link(record)


def sole_link(record: Record) -> tuple[str, str] | None:
    """`link` for a MARC holdings record that is no deletion, and so its own source; else None."""
    text = pack(record)
    if reading.status(text) in ("", "d") or record.deleted:
        return None
    return numbers if any(numbers := reading.link(text)) else None


def is_deletion(record: Record) -> bool:
    """Whether a holdings record says that its holding is gone."""
    return reading.status(_packed(record)) == "d"


def only(record: Record, keep: Callable[[Holding], bool]) -> Record:
    """A title without the holdings in it that are not to be kept."""
    if not _may_have_some(record):
        return record
    title = _Title(record)
    kept = {at for source, where in title.sources() if keep(read(source)) for at in where}
    dropped = title.holdings_positions - kept
    return Record(field for at, field in enumerate(record.fields) if at not in dropped)


def as_record(holding: Holding, idn: str, zdb_id: str, family: Literal["marc", "pica"]) -> Record:
    """A holdings record that names its title, and that reads back as this holding."""
    return {"marc": writing.write, "pica": pica.write}[family](holding, idn, zdb_id)


def with_copies(title: Record, holdings: Sequence[Holding]) -> Record:
    """A title with just these holdings as PICA+ copies. Those that it has stay as they are."""
    copies = {source for source in sources(title) if pica.is_copy_field(source.fields[-1].tag)}
    stay = {holding.id for holding in holdings if holding.source in copies}
    rest = pica.as_copies([holding for holding in holdings if holding.id not in stay])
    return Record([*only(title, lambda holding: holding.id in stay).fields, *rest])


def _packed(record: Record) -> str:
    """The text of a MARC holdings record; empty for all others."""
    if len(own := record.own) > 1 and own[0][0] != "LDR" and own[1][0] != "LDR":
        return ""
    text = pack(record)
    return text if reading.status(text) else ""


def _may_have_some(record: Record) -> bool:
    """Quick, and without unpacking what a title has kept of MARC."""
    return _has_holdings_tag(FIELD_END + pack(record)) is not None


class _Title:
    """The holdings in a title, in any of the forms that they have there."""

    def __init__(self, record: Record) -> None:
        self._fields = fields = record.fields
        self._standard = in_titles.HoldingsInTitle(fields)
        self._seen: Counter[str] = Counter()
        self.holdings_positions = self._standard.positions.union(
            at for at, field in enumerate(fields) if _is_holding(field)
        )
        number = (
            record.first("003@", "0") or record.first("006Z", "0") or "".join(pica.link(record))
        )
        self._id = number or hashed(field for field in fields if not _is_holding(field))

    def sources(self) -> Iterator[tuple[Record, list[int]]]:
        """Each source, which always has a number, and the positions of the fields it stands for."""
        fields = self._fields
        for at, field in enumerate(fields):
            if field.tag == field_924.TAG and field_924.is_holding(field):
                yield self._numbered([field]), [at]
        for number, own, positions in self._standard.holdings:
            yield writing.with_head(number or self._number(own), own), positions
        for local, copy in pica.copies(fields):
            library = [at for at in local[:1] if fields[at].tag == pica.LIBRARY]
            yield self._numbered([fields[at] for at in library + copy]), local + copy

    def _numbered(self, own: list[Field]) -> Record:
        if not (Record(own).first(pica.NUMBER, "0") or "").strip():
            copy = next((field.occurrence for field in own if field.tag[0] == "2"), "01")
            number = Field(pica.NUMBER, copy, (("0", self._number(own)),))
            own.insert(own[0].tag == pica.LIBRARY, number)
        return Record(own)

    def _number(self, own: list[Field]) -> str:
        number = hashed((field._replace(occurrence="") for field in own), self._id)
        self._seen[number] += 1
        return f"{number}-{self._seen[number]}" if self._seen[number] > 1 else number


def _is_holding(field: Field) -> bool:
    if field.tag == field_924.TAG:
        return field_924.is_holding(field)
    return pica.is_copy_field(field.tag) or pica.is_local_field(field.tag)
