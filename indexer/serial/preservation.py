"""Who has promised to keep a serial, or has digitised it: PICA+ 046X and MARC 583.

PICA+ has a code where MARC has a term, so no rule of the profile maps one to the other, and both
are read here.
"""

from __future__ import annotations

from typing import NamedTuple

from analyzers import code_key, display_text
from indexer.record import Field, Record

ARCHIVED = "archived"

# Each action with the codes of 046X $a, those of the older 046X $0, and the terms of 583 $a.
_SPELLINGS = {
    ARCHIVED: (
        *("aa", "a", "archivierung/langzeitarchivierung gewährleistet"),
        *("langzeitarchivierung gewährleistet", "committed to retain", "committed to archive"),
    ),
    "archived-in-part": ("e", "langzeitarchivierung in teilen gewährleistet"),
    "archiving-planned": (
        *("ab", "b", "v", "archivierung/langzeitarchivierung geplant"),
        "langzeitarchivierung beabsichtigt",
    ),
    "digitised": ("ca", "digitalisiert", "digitized", "digitised"),
    "digitising-planned": (
        *("cb", "digitalisierung geplant", "geplante digitalisierung", "will digitize"),
    ),
}
_ACTION_OF = {spelling: action for action, own in _SPELLINGS.items() for spelling in own}
_PRIVATE = "0"  # first indicator of 583
_NOTE_MARK = " : "  # older records have their note in 583 $a


class Preservation(NamedTuple):
    """One thing that a library has done or plans to do. Any text may be empty."""

    action: str
    """``archived`` (it has promised to keep the serial), ``archived-in-part``,
    ``archiving-planned``, ``digitised``, ``digitising-planned``; empty for all others."""
    term: str
    """The action as the record has it."""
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
    """One for each field and library, without the fields that are marked as private."""
    public = [field for field in record.all("583") if field.occurrence[:1] != _PRIVATE]
    found = [each for field in record.all("046X") + public for each in _read(field)]
    return [each for each in dict.fromkeys(found) if any(each)]


def _read(field: Field) -> list[Preservation]:
    def text(codes: str) -> str:
        return "; ".join(filter(None, (display_text(own).strip() for own in field.values(codes))))

    term, _, remark = (text("a") or text("0")).partition(_NOTE_MARK)
    term = term.strip(" .;,")
    action = _ACTION_OF.get(code_key(term) or "", "")
    note = "; ".join(filter(None, (remark, text("hlz"))))
    return [
        Preservation(
            action, term, library.strip(), text("3"), text("c"), text("d"), text("f"), note
        )
        for library in field.values("5") or [""]
    ]
