"""Holdings in field 924 of a MARC title."""

from __future__ import annotations

import re

from indexer.holdings.formats import coded, limits
from indexer.holdings.formats.texts import NOTES, is_gaps, joined, links, shelf_mark_notes, tidy
from indexer.holdings.holding import Holding
from indexer.holdings.ranges import has_year
from indexer.record import Field, Record

TAG = "924"

_CODES = coded.Codes("mqnpo", "rvsut", "w", "x")
_TEXTS = re.compile("<([^<>]*)>")
_is_statement = re.compile(r"(?:[^0-9:]{0,24}: ?)?(?:[^\W\d]{1,9}\.? ?){0,2}[\[ -]{0,3}[0-9]").match


def is_holding(field: Field) -> bool:
    """924 is a local field: other catalogues use it for other things."""
    codes = {code for code, _ in field.subfields}
    return "9" in codes or "-" in (field.first("b") or "")[1:5]


def read(number: str, field: Field, source: Record) -> Holding:
    """The texts in $z have no labels, so the statement is told by its look."""
    ranges, *later = coded.groups(field.subfields, _CODES) or [()]
    urls: list[tuple[str, str]] = []
    for code, value in field.subfields:
        if code == "k":
            urls.append((value, ""))
        elif code == "l" and urls:
            urls[-1] = urls[-1][0], value
    texts = [tidy(own) for text in field.values("z") for own in _TEXTS.findall(text) or [text]]
    gaps = [text for text in texts if is_gaps(text)]
    texts = [text for text in texts if not is_gaps(text)]
    likely = [n for n, text in enumerate(texts) if _is_statement(text)]
    at = next((n for n in likely if has_year(texts[n])), likely[0] if likely else None)
    before, after = ([], texts) if at is None else (texts[:at], texts[at + 1 :])
    periods = tuple(given for group in later for given in group)
    kept = limits.combined([limits.OfShelfMark("", periods, field.values("y"))], ())
    return Holding(
        number,
        isil=tidy(field.first("b")),
        sigel=tidy(field.first("9")),
        shelf_mark=joined(field.values("gi")),
        location=joined(field.values("h")),
        loan=tidy(field.first("d"))[:1],
        urls=links(urls),
        prefix=joined(before),
        statement="" if at is None else texts[at],
        gaps=joined(gaps, " "),
        comment=joined(after + field.values("f") + shelf_mark_notes(field.values("j")), NOTES),
        coded=ranges,
        periods=kept.periods,
        walls=kept.walls,
        source=source,
        loan_region=tidy(field.first("c")),
        notation="zdb",
        caveats=kept.caveats,
    )
