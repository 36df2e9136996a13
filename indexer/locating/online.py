"""A title's own links to the web (MARC 856): what each covers, and whether it is free."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Literal, NamedTuple

from analyzers import display_text
from indexer.holdings import Holding
from indexer.holdings.ranges import Point, Range, has_year
from indexer.locating.runs import numbering
from indexer.record import Field
from indexer.serial import Serial

Free = Literal["yes", "partly", "no"]

_ADDRESSES = "009Q"
_REPRODUCTION_NOTES = ("037J", "533")
_BETWEEN_NOTES = ". - "

# PICA has codes for the words that MARC has.
ACCESS_CODES = {
    "LF": "free of charge",
    "OA": "free of charge",
    "KF": "free after registration",
    "KW": "partly free of charge",
    "NL": "national licence",
    "PU": "pay per use",
    "ZZ": "licence required",
}
ORIGIN_CODES = {
    "A": "Agency",
    "C": "Archive",
    "D": "Digitisation",
    "F": "EZB",
    "G": "Aggregator",
    "H": "Publisher",
    "L": "Long-term archive",
    "N": "National library's archive",
    "R": "Resolving system",
    "T": "DBIS",
}

_FREE = (
    r"kosten(?:frei|los)|lizenzfrei|frei (?:zugänglich|verfügbar)|open[ -]access|^free$"
    r"|\bfree(?:ly)? (?:of charge|access|online|available|to read|after|full)"
)
_says_free = re.compile(_FREE, re.IGNORECASE).search
_says_not_for_all = re.compile(
    rf"\b(?:nicht|not|no|kein\w*) (?:\w+ )?(?:{_FREE})"
    r"|\b(?:für|for|to) (?:\w+ )?(?:\w*angehörige|mitglieder|abonnenten|members|subscribers)"
    r"|campus|innerhalb|lesesaal|deutschlandweit|nationallizenz",
    re.IGNORECASE,
).search
_says_in_part = re.compile(r"\bteilw|\bz\. ?t\.|\bpart(?:ly|ial)|\bsome\b", re.IGNORECASE).search
_says_no_full_text = re.compile(
    r"inhaltsverz|inhaltstext|inhaltsangabe|abstract|contents|\btoc\b|\bcover\b|\bindex\b"
    r"|\bregister\b|leseprobe|probeheft|sample",
    re.IGNORECASE,
).search
_says_full_text = re.compile(r"volltext|full[ -]?text", re.IGNORECASE).search
_label_at_end = re.compile(r":\s*(?:volltexte?|full[ -]?texts?)$", re.IGNORECASE)


class OnlineLink(NamedTuple):
    """One link. Any text may be empty."""

    url: str
    origin: str
    """Who offers it, such as ``Verlag``."""
    coverage: tuple[str, ...]
    """The volumes and years, as the record has them."""
    notes: tuple[str, ...]
    """On access, and whatever else the record remarks."""

    @property
    def free(self) -> Free:
        said = [note for note in self.notes if _says_free(note)]
        if not said or any(map(_says_not_for_all, self.notes)):
            return "no"
        return "partly" if any(map(_says_in_part, said)) else "yes"

    @property
    def leads_to_text(self) -> bool:
        """Not so a link to abstracts or tables of contents."""
        has_text = not self.coverage or any(map(_is_text, self.coverage))
        return has_text and all(map(_is_text, self.notes))


def addresses(serial: Serial) -> list[OnlineLink]:
    """In the order of the record. They need not be web addresses."""
    found = (each for field in serial.record.all(_ADDRESSES) for each in _addresses_in(field))
    return list(dict.fromkeys(found))


def free_access(serial: Serial) -> list[Holding]:
    """Each free link to the full text, as a holding of no library. Not judged.

    A link that names no coverage has what was reproduced, or else the whole run of its title.
    """
    return [
        _as_holding(address, serial, f"{serial.id}#{number}")
        for number, address in enumerate(addresses(serial), 1)
        if address.free != "no" and address.leads_to_text
    ]


def _as_holding(address: OnlineLink, serial: Serial, id: str) -> Holding:
    coverage = [_label_at_end.sub("", each) for each in address.coverage if _is_text(each)]
    coverage = coverage or _reproduced(serial)
    holding = Holding(
        id,
        urls=(address.url,),
        location=address.origin,
        statement="; ".join(coverage) or numbering(serial),
        comment=_BETWEEN_NOTES.join(address.notes),
        appeared=serial.years,
    )
    if not coverage and all(covers == "unknown" for _, _, covers in holding.timeline()):
        holding = replace(holding, statement="", coded=_years_as_range(serial))
    if address.free == "yes":
        return holding
    # An embargo says which part is free.
    others = [note for note in address.notes if not _says_in_part(note)]
    explained = replace(holding, comment=_BETWEEN_NOTES.join(others))
    return explained if explained.wall else replace(holding, caveats=("incomplete",))


def _reproduced(serial: Serial) -> list[str]:
    """The volumes that a scan has, which may be a few of those that its record describes."""
    notes = (field for tag in _REPRODUCTION_NOTES for field in serial.record.all(tag))
    texts = (display_text(text).strip() for field in notes for text in field.values("m"))
    return [*filter(None, texts)] if serial.is_online else []


def _addresses_in(field: Field) -> list[OnlineLink]:
    """The ZDB writes the coverage behind the origin: ``$xVerlag; 1.1869 - 462.2009``."""

    def texts(codes: str) -> list[str]:
        return [text for value in field.values(codes) if (text := display_text(value).strip())]

    pieces = [piece.strip() for text in texts("x") for piece in text.split(";") if piece.strip()]
    origin = pieces.pop(0) if pieces and not _is_coverage(pieces[0]) else ""
    pieces += texts("3")
    access = [ACCESS_CODES.get(text, text) for text in texts("z4")]
    coverage = tuple(filter(_is_coverage, pieces))
    notes = tuple(dict.fromkeys([*access, *(each for each in pieces if each not in coverage)]))
    origin = ORIGIN_CODES.get(origin, origin)
    return [OnlineLink(url.strip(), origin, coverage, notes) for url in field.values("u")]


def _is_coverage(text: str) -> bool:
    return bool(has_year(text) or re.search(r"[0-9]\.?\s*-", text))


def _is_text(remark: str) -> bool:
    """Whether the link may lead to the articles themselves, for all that this says."""
    return bool(_says_full_text(remark) or not _says_no_full_text(remark))


def _years_as_range(serial: Serial) -> tuple[Range, ...]:
    """The years in which it surely appeared."""
    first, last = serial.years
    if not (first and first.known):
        return ()
    end = Point(year=str(max(last.earliest, first.latest))) if last else None
    return (Range(Point(year=str(first.latest)), end, open=not last),)
