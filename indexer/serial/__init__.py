"""The one view of a serial, in cataloguers' words. Code that shows or judges a record uses it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from analyzers import display_text
from analyzers.numbers import unqualified
from indexer.record import Field, Record
from indexer.serial import text
from indexer.serial.links import LINK_KINDS, Link, link
from indexer.serial.preservation import Preservation, preservation
from indexer.serial.titles import MAIN_TITLE, SUB_SERIES, join_title, title_fields
from indexer.serial.years import Year, Years

__all__ = ["Link", "Preservation", "Reproduction", "Serial", "Year", "Years"]

_CARRIER_NAMES = {"A": "print", "O": "online", "E": "microform", "S": "data carrier"}


class Reproduction(NamedTuple):
    """What a record says of the microforms, reprints and scans that it stands for."""

    years: list[Years]
    statements: list[str]
    notes: list[str]
    imprints: list[str]
    series: list[str]


class Serial:
    """A record as readers see it: no marks, NFC, no repeats. Nothing is worked out until asked for.

    >>> from indexer.record import unpack
    >>> serial = Serial(unpack("011@ \\x1fa1976\\x1fb197X\\x1e021A \\x1faDas @Ofenblatt\\x1e"))
    >>> serial.title, str(serial.years), serial.running
    ('Das Ofenblatt', '1976–197X', False)
    """

    __slots__ = ("record",)

    def __init__(self, record: Record) -> None:
        self.record = record

    def __repr__(self) -> str:
        return f"Serial(id={self.id!r}, title={self.title!r})"

    # Titles

    @property
    def title(self) -> str:
        """Main title and sub-series, romanised where the record has both scripts."""
        return join_title(title_fields(self.record))

    @property
    def original_title(self) -> str | None:
        """The title in its original script, if `title` is a romanisation of it."""
        fields = title_fields(self.record, original=True)
        return join_title(fields) if fields != title_fields(self.record) else None

    @property
    def is_sub_series(self) -> bool:
        return bool(self._fields(SUB_SERIES))

    @property
    def key_titles(self) -> list[str]:
        return self._joined("005I", text.QUALIFIED)

    @property
    def abbreviated_titles(self) -> list[str]:
        return text.distinct(self._joined("026C", text.QUALIFIED) + self._values("005I", "c"))

    @property
    def work_titles(self) -> list[str]:
        return self._joined("022A", text.WORK)

    @property
    def other_titles(self) -> list[str]:
        """Variant and earlier titles."""
        return self._joined("027A 046C 046D", text.NOTE)

    @property
    def editions(self) -> list[str]:
        return self._values("032@", "a")

    @property
    def series(self) -> list[str]:
        return self._joined("036E 036G", text.SERIES)

    # Numbers

    @property
    def id(self) -> str:
        return self.record.id

    @property
    def idn(self) -> str | None:
        return self._first("003@", "0")

    @property
    def zdb_id(self) -> str | None:
        return self._first("006Z", "0")

    @property
    def issns(self) -> list[str]:
        """Its own valid ISSNs."""
        return text.distinct(map(unqualified, self._values("005A 005I", "0")))

    @property
    def other_issns(self) -> list[str]:
        """Linking, cancelled and wrong ISSNs, and those of its parallel editions."""
        found = self._values("005A 005I", "lmz") + self._values("005B 005P", "0")
        own = self.issns
        return [issn for issn in text.distinct(map(unqualified, found)) if issn not in own]

    # Publication

    @property
    def years(self) -> Years:
        return Years.read(self.record.first("011@", "a"), self.record.first("011@", "b"))

    @property
    def running(self) -> bool:
        return self.years.running

    @property
    def numbering(self) -> list[str]:
        return self._joined("031@", text.NOTE)

    @property
    def type(self) -> str | None:
        """The code of 0500, such as ``Abxz``."""
        return self._first("002@", "0")

    @property
    def carrier(self) -> str:
        """The first letter of `type`: ``A`` is print, ``O`` online, ``E`` a microform."""
        return (self.type or "")[:1].upper()

    @property
    def carrier_name(self) -> str:
        """`carrier` in a word, such as ``print``; the letter if it is a rare one."""
        return _CARRIER_NAMES.get(self.carrier, self.carrier)

    @property
    def kind(self) -> str:
        """``journal``, ``newspaper`` or ``series``; empty for books, databases and websites."""
        level = (self.type or "")[1:2].lower()
        if level not in ("b", "d"):
            return ""
        if "zt" in self.record.values("017A", "a"):
            return "newspaper"
        if not {"da", "ws"}.isdisjoint(self.record.values("013H", "0")):
            return ""
        return "series" if level == "d" else "journal"

    @property
    def is_online(self) -> bool:
        return self.carrier == "O"

    @property
    def places(self) -> list[str]:
        """The current ones first."""
        return self._values("033A 033B", "p")

    @property
    def publishers(self) -> list[str]:
        """The current ones first."""
        return self._values("033A 033B", "n")

    @property
    def imprints(self) -> list[str]:
        """Each as ``Place : Publisher``."""
        return self._joined("033A", text.IMPRINT)

    @property
    def earlier_imprints(self) -> list[str]:
        return self._joined("033B", text.IMPRINT)

    @property
    def extent(self) -> list[str]:
        return self._joined("034D", text.NOTE)

    @property
    def urls(self) -> list[str]:
        """As the record has them, which need not be web addresses."""
        return text.distinct(url for field in self._fields("009Q") for url in field.values("u"))

    # Who is behind it

    @property
    def responsibility(self) -> list[str]:
        return self._joined(MAIN_TITLE, {"h": " ; "})

    @property
    def creators(self) -> list[str]:
        """The corporate bodies whose own organ it is."""
        return self._joined("029A", text.BODY)

    @property
    def contributors(self) -> list[str]:
        """The other corporate bodies."""
        return self._joined("029F", text.BODY)

    @property
    def bodies(self) -> list[str]:
        return self._joined("029A 029F", text.BODY)

    @property
    def persons(self) -> list[str]:
        return text.distinct(map(text.person, self._fields("028A 028C")))

    # Codes

    @property
    def languages(self) -> list[str]:
        return self._values("010@", "a")

    @property
    def countries(self) -> list[str]:
        return self._values("019@", "a")

    @property
    def frequencies(self) -> list[str]:
        return self._values("018@", "a")

    @property
    def subject_groups(self) -> list[str]:
        """The ZDB's DDC subject groups."""
        return self._values("045U", "e")

    # Notes and other serials

    @property
    def notes(self) -> list[str]:
        return self._joined("037A 046P", text.NOTE)

    @property
    def cumulative_indexes(self) -> list[str]:
        return self._joined("047P", text.NOTE)

    @property
    def links(self) -> list[Link]:
        return [link(field) for field in self.record.own if field.tag in LINK_KINDS]

    @property
    def reproduction(self) -> Reproduction:
        years = (Years.read(field.first("a"), field.first("b")) for field in self._fields("011B"))
        return Reproduction(
            [each for each in dict.fromkeys(years) if each],
            self._joined("037J", text.REPRODUCTION),
            self._joined("037G", {"a": ". ", "b": " : "}),
            self._joined("033N", text.IMPRINT),
            self._joined("036L", text.SERIES),
        )

    @property
    def preservation(self) -> list[Preservation]:
        """Who has promised to keep it, or has digitised it."""
        return preservation(self.record)

    def _fields(self, tags: str) -> list[Field]:
        return [field for tag in tags.split() for field in self.record.all(tag)]

    def _first(self, tag: str, code: str) -> str | None:
        return display_text(self.record.first(tag, code) or "").strip() or None

    def _values(self, tags: str, codes: str) -> list[str]:
        values = (value for field in self._fields(tags) for value in field.values(codes))
        return text.distinct(display_text(value).strip() for value in values)

    def _joined(self, tags: str, punctuation: Mapping[str, str]) -> list[str]:
        return text.distinct(text.joined(field, punctuation) for field in self._fields(tags))
