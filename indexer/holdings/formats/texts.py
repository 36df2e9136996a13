"""What the readers of all formats do with the texts of a holding."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Literal

from indexer.record import Field, Record, Subfield, pack

_NONSORT = str.maketrans("", "", "\x98\x9c")
_LOANS = {"a": "a", "k": "b", "l": "c", "n": "d", "e": "e"}

_names_volumes_or_is_label = re.compile(r"[0-9]{4}|[0-9] ?-|:\s*$").search

PICA_LOANS = {marc: pica for pica, marc in _LOANS.items()}
NOTES = ". - "
"""What stands between the notes in a comment."""

Unit = Literal["basic", "supplement", "index"]
Row = tuple[str, str, Iterable[Subfield]]
"""A field to be written: its tag, its occurrence or indicators, and subfields that may be empty."""

is_gaps = re.compile(r"\[? ?[NL] ?[=\]]|Desiderat").match


def tidy(text: str | None) -> str:
    """In NFC, without MARC's non-sort marks and without blanks at the ends."""
    if not text or text.isascii():
        return (text or "").strip()
    return unicodedata.normalize("NFC", text.translate(_NONSORT)).strip()


def joined(texts: Sequence[str], separator: str = "; ") -> str:
    """Repeated fields as one text."""
    if len(texts) < 2:
        return tidy(texts[0]) if texts else ""
    return tidy(separator.join(dict.fromkeys(filter(None, map(str.strip, texts)))))


def bik_in(text: str) -> str:
    """The ZDB's number of a library, if the text starts with one."""
    return found[0] if (found := re.match("[0-9]{6}-[0-9Xx]", text.strip())) else ""


def loan(pica_code: str | None) -> str:
    """The letter that MARC 924 has for a loan code of PICA+."""
    return _LOANS.get((pica_code or "").strip()[:1], "")


def shelf_mark_notes(comments: Iterable[str]) -> list[str]:
    """Those of the ZDB's comments on a shelf mark that do more than say which volumes have it."""
    return [comment for comment in comments if not _names_volumes_or_is_label(comment)]


def links(labelled: Iterable[tuple[str, str]]) -> tuple[str, ...]:
    """The addresses, with the full text first and a ``Read me`` last."""
    ranks = {"volltext": 0, "ezb": 2, "read me": 3}
    ranked = sorted(labelled, key=lambda link: ranks.get(link[1].strip().lower(), 1))
    return tuple(dict.fromkeys(filter(None, (tidy(url) for url, _ in ranked))))


def hashed(fields: Iterable[Field], title: str = "") -> str:
    """An id for a holding that has no number."""
    content = unicodedata.normalize("NFC", title + pack(Record(fields))).encode(errors="replace")
    return "h" + hashlib.blake2b(content, digest_size=10).hexdigest()


def filled(rows: Iterable[Row], signs: str = "") -> list[Field]:
    """The fields without their empty subfields, but for `signs`, which need no value."""
    fields = [
        Field(tag, mark, tuple(own for own in parts if own[1] or own[0] in signs))
        for tag, mark, parts in rows
    ]
    return [field for field in fields if field.subfields]
