"""Who has promised to keep a serial, or has digitised it: 4233 = 046X, which is MARC 583."""

from __future__ import annotations

from typing import NamedTuple

from analyzers import code_key, display_text
from indexer.record import Field, Record

ARCHIVED, ARCHIVED_IN_PART = "archived", "archived-in-part"

TERMS = {
    "aa": "Archivierung/Langzeitarchivierung gewährleistet",
    "ab": "Archivierung/Langzeitarchivierung geplant",
    "ca": "Digitalisiert",
    "cb": "Digitalisierung geplant",
}
"""By the code in $a."""

EARLIER_TERMS = {
    "a": "Langzeitarchivierung gewährleistet",
    "b": "Langzeitarchivierung beabsichtigt",
    "c": "Langzeitarchivierung nicht beabsichtigt",
    "e": "Langzeitarchivierung in Teilen gewährleistet",
    "l": "Langzeitarchivierung",
    "n": "Langzeitarchivierung nicht möglich",
    "v": "Langzeitarchivierung beabsichtigt",
}
"""By the code in $0, which older records have instead."""

_ACTIONS = {
    ARCHIVED: (TERMS["aa"], EARLIER_TERMS["a"], "committed to retain", "committed to archive"),
    ARCHIVED_IN_PART: (EARLIER_TERMS["e"],),
    "archiving-planned": (TERMS["ab"], EARLIER_TERMS["b"]),
    "digitised": (TERMS["ca"], "digitized", "digitised"),
    "digitising-planned": (TERMS["cb"], "Geplante Digitalisierung", "will digitize"),
}
_ACTION_OF = {code_key(term): action for action, terms in _ACTIONS.items() for term in terms}
_PRIVATE = "0"  # first indicator of 583
_NOTE_MARK = " : "  # older records have their note in 583 $a


class Preservation(NamedTuple):
    """One thing that a library has done or plans to do. Any text may be empty."""

    action: str
    """``archived`` (it has promised to keep the serial), ``archived-in-part``,
    ``archiving-planned``, ``digitised``, ``digitising-planned``; empty for all others."""
    term: str
    """The action in the words of the record."""
    library: str
    """An ISIL."""
    statement: str
    """The volumes that are meant."""
    date: str
    until: str
    """When a promise runs out."""
    context: str
    """A programme or a legal ground, such as ``PENW``."""
    note: str


def preservation(record: Record) -> list[Preservation]:
    """One for each field and library. An index whose profile has no rule for 583 keeps that."""
    fields = record.all("046X") or [
        field for field in record.all("583") if field.occurrence[:1] != _PRIVATE
    ]
    found = [each for field in fields for each in _read(field)]
    return [each for each in dict.fromkeys(found) if any(each)]


def _read(field: Field) -> list[Preservation]:
    def text(codes: str) -> str:
        return "; ".join(filter(None, (display_text(own).strip() for own in field.values(codes))))

    term, _, remark = text("a").partition(_NOTE_MARK)
    term = TERMS.get(term, term.strip(" .;,")) or EARLIER_TERMS.get(text("0"), "")
    action = _ACTION_OF.get(code_key(term), "")
    note = "; ".join(filter(None, (remark, text("hlz"))))
    return [
        Preservation(
            action, term, library.strip(), text("3"), text("c"), text("d"), text("f"), note
        )
        for library in field.values("5") or [""]
    ]
