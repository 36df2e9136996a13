"""533 and what it says of a reproduction: years (1109), publisher (4048) and series (4119)."""

from __future__ import annotations

import re
from collections.abc import Sequence

from indexer.formats.marc.fields import Style
from indexer.formats.marc.text import split_complement, to_marc, to_pica, unpunctuated
from indexer.record import Field, Record, Subfield

_NOT_GIVEN = ("[s.l.]", "[s.n.]")
"""What the ZDB's exports fill in for a missing place or publisher."""
_YEAR = re.compile("(?!9999)[0-9]{4}")
_NUMBERED = re.compile(r"(.+?) ; ([^;]*[0-9][^;]*)")
_PARENTHESES = re.compile(r"\(([^()]*(?:\([^()]*\)[^()]*)*)\)\.?")


def read(subfields: Sequence[Subfield], style: Style, nonfiling: int) -> list[Field]:
    years: list[Subfield] = []
    as_printed: list[Subfield] = []
    publisher: list[Subfield] = []
    series = []
    for code, punctuated in subfields:
        value = unpunctuated(punctuated, style)
        if code == "7":
            dates = ("a", punctuated[1:5]), ("b", punctuated[5:9])
            years = [date for date in dates if _YEAR.fullmatch(date[1])]
        elif code == "d" and value:
            as_printed = [("n", value)]
        elif value in _NOT_GIVEN:
            continue
        elif code == "b":
            publisher += [("p", to_pica(place)) for place in value.split(" ; ") if place]
        elif code == "c" and value:
            publisher.append(("n", to_pica(value)))
        elif code == "f" and value:
            series.append(_series(value, style))
    fields = [
        Field("011B", "", tuple(years and years + as_printed)),
        Field("033N", "", tuple(publisher)),
    ]
    return [field for field in fields if field.subfields] + series


def _series(text: str, style: Style) -> Field:
    if enclosed := _PARENTHESES.fullmatch(text):
        text = enclosed[1] or text
    numbered = _NUMBERED.fullmatch(text)
    title, complement = split_complement(numbered[1] if numbered else text, style)
    parts = ("a", title), ("b", complement), ("l", numbered[2] if numbered else "")
    return Field("036L", "09", tuple((code, to_pica(value)) for code, value in parts if value))


def write(fields: Sequence[Field], record: Record, style: Style) -> list[list[Subfield]]:
    """One 533 for each reproduction.

    PICA+ does not say which years, publisher and series belong together, so they pair by order.
    """
    years, publishers, series = (
        [field for field in fields if field.tag == tag] for tag in ("011B", "033N", "036L")
    )
    kind = (record.first("037G", "a") or "").rstrip(": ") or "Reproduktion"
    notes: list[list[Subfield]] = [
        [("a", kind)] for _ in range(max(len(years), len(publishers), 1))
    ]
    for note, field in zip(notes, publishers, strict=False):
        note += [("b", to_marc(place)) for place in field.values("p")]
        note += [("c", to_marc(name)) for name in field.values("n")]
    for note, field in zip(notes, years, strict=False):
        note += [("d", date) for date in field.values("n")[:1]]
    marks = {"a": "", "b": style.complement, "l": " ; "}
    for number, field in enumerate(series):
        parts = [marks[code] + to_marc(value) for code, value in field.subfields if code in marks]
        notes[min(number, len(notes) - 1)].append(("f", "".join(parts)))
    for note, field in zip(notes, years, strict=False):
        first, last = (_year(field.first(code)) for code in "ab")
        note.append(("7", ("c" if field.first("b") is None else "d") + first + last))
    return notes


def _year(text: str | None) -> str:
    year = _YEAR.search(text or "")
    return year[0] if year else "uuuu"
