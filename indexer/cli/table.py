"""Hits, facets and key lists for people to read.

Laid out here rather than by rich, whose import alone would take longer than most searches, and
whose tables need all rows before they show the first.
"""

from __future__ import annotations

import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby, islice

from indexer.cli.terminal import counted, heading, padded, safe, say, styled, width
from indexer.engines.protocol import KeyCount
from indexer.query.highlights import Match, Span
from indexer.searching.results import Hit, Result
from indexer.serial.titles import MAIN_TITLE, SUB_SERIES

_HEADINGS = ("No", "ID", "Type", "Years")
_ROWS_MEASURED = 1000
_MOST_MATCHES = 3
_NARROWEST_TITLE = 20

_Marked = list[tuple[str, bool]]
"""Pieces of safe text, each with whether it is highlighted."""


def print_hits(
    hits: Iterable[Hit], offset: int, notes: Callable[[Hit], list[str]] | None = None
) -> int:
    """Print the hits as they come, and say how many there were.

    `notes` gives the lines below a title, in place of what else matched.
    """
    rows = ((_cells(number, hit), hit) for number, hit in enumerate(hits, offset + 1))
    if not (first := list(islice(rows, _ROWS_MEASURED))):
        return 0
    columns = zip(_HEADINGS, *(cells for cells, _ in first), strict=True)
    widths = [max(map(width, column)) for column in columns]
    if len(first) == _ROWS_MEASURED:
        widths[0] = len("9999999")
    indent = len(top := _joined(_HEADINGS, widths))
    screen = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    heading(top + "Title")
    count = 0
    for cells, hit in chain(first, rows):
        lines = _title_lines(hit, notes, max(screen - indent, _NARROWEST_TITLE))
        sys.stdout.write((_joined(cells, widths) + f"\n{' ' * indent}".join(lines)).rstrip() + "\n")
        count += 1
    return count


def print_total(result: Result, shown: int, label: str = "") -> None:
    found = counted(result.total, "hit") if result.total else "No hits"
    if shown and shown < result.total:
        found = f"{result.offset + 1:,} to {result.offset + shown:,} of {found}"
    say(f"{label}{found} for: {result.query}", *suggestion_lines(result))


def suggestion_lines(result: Result) -> list[str]:
    return [f"Did you mean: {query}" for query in result.suggestions]


def facet_lines(facets: Mapping[str, Sequence[KeyCount]], labels: Mapping[str, str]) -> list[str]:
    lines = []
    for name, counts in facets.items():
        lines += ["", f"{name}  {labels[name]}".rstrip(), *(count_lines(counts) or ["  none"])]
    return lines


def count_lines(counts: Sequence[KeyCount]) -> list[str]:
    return [f"{records:>9,}  {key}" for key, records in counts]


def _cells(number: int, hit: Hit) -> tuple[str, ...]:
    serial = hit.serial
    years = str(serial.years).replace("–", "-")  # which every terminal can show
    return str(number), safe(hit.id), safe(serial.type or "")[:6], years


def _joined(cells: Sequence[str], widths: Sequence[int]) -> str:
    rest = (padded(cell, columns) for cell, columns in zip(cells[1:], widths[1:], strict=True))
    return "  ".join([cells[0].rjust(widths[0]), *rest, ""])


def _title_lines(hit: Hit, notes: Callable[[Hit], list[str]] | None, columns: int) -> Iterator[str]:
    yield from _wrapped(_marked(hit.title, hit.highlights), columns)
    for marked in [_marked(note, ()) for note in notes(hit)] if notes else _other_matches(hit):
        yield from (f"  {line}" for line in _wrapped(marked, columns - 2))


def _other_matches(hit: Hit) -> Iterator[_Marked]:
    """What made the record a hit, beside its title."""
    distinct = {(match.key, match.text): match for match in hit.matches}
    elsewhere = [match for match in distinct.values() if not _is_part_of(hit.title, match)]
    for match in elsewhere[:_MOST_MATCHES]:
        yield [(f"{match.key}: ", False), *_marked(match.text, match.highlights)]
    if more := len(elsewhere[_MOST_MATCHES:]):
        yield [(f"and {more} more", False)]


def _is_part_of(title: str, match: Match) -> bool:
    return match.field.startswith((MAIN_TITLE, SUB_SERIES)) and match.text.strip() in title


def _marked(text: str, spans: Sequence[Span]) -> _Marked:
    pieces, done = [], 0
    for start, end in spans:
        pieces += [(safe(text[done:start]), False), (safe(text[start:end]), True)]
        done = end
    return [*pieces, (safe(text[done:]), False)]


def _wrapped(pieces: _Marked, columns: int) -> Iterator[str]:
    text = "".join(piece for piece, _ in pieces)
    if width(text) <= columns:
        yield _painted(pieces)
        return
    characters = [(char, lit) for piece, lit in pieces for char in piece]
    for start, end in _line_spans(text, columns):
        runs = groupby(characters[start:end], lambda character: character[1])
        yield _painted([("".join(char for char, _ in run), lit) for lit, run in runs])


def _line_spans(text: str, columns: int) -> Iterator[Span]:
    """Break at blanks, and within whatever has none for a whole line, such as Chinese."""
    start = end = 0
    for word in re.finditer(r"\S+", text):
        parts = [word.span()]
        if width(word[0]) > columns:
            parts = [(at, at + 1) for at in range(*word.span())]
        for first, last in parts:
            if width(text[start:last]) > columns:
                yield start, end
                start = first
            end = last
    yield start, end


def _painted(pieces: _Marked) -> str:
    return "".join(styled(text, bold=True, fg="red") if lit else text for text, lit in pieces)
