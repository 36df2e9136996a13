"""583 and 4233: what libraries do to preserve a serial. MARC has a term where PICA+ has a code."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from indexer.formats.marc.fields import Style
from indexer.record import Field, Record, Subfield
from indexer.serial.preservation import EARLIER_TERMS, TERMS

_CODES = {term: code for code, term in TERMS.items()}
_ALIKE = frozenset("3acdfhiklz5")
_VOCABULARY = ("2", "pdager")


def read(subfields: Sequence[Subfield], style: Style, nonfiling: int) -> list[Field]:
    """A term that has no code stays as it is."""
    own = tuple(
        (code, _CODES.get(unicodedata.normalize("NFC", value), value) if code == "a" else value)
        for code, value in subfields
        if code in _ALIKE
    )
    return [Field("046X", "", own)] if own else []


def write(fields: Sequence[Field], record: Record, style: Style) -> list[list[Subfield]]:
    return [note for note in map(_note, fields) if note]


def _note(field: Field) -> list[Subfield]:
    note = [
        (code, TERMS.get(value, value) if code == "a" else value)
        for code, value in field.subfields
        if code in _ALIKE
    ]
    if field.first("a") in TERMS:
        note.append(_VOCABULARY)
    elif not field.first("a") and (earlier := EARLIER_TERMS.get(field.first("0") or "")):
        note.insert(0, ("a", earlier))
    return note
