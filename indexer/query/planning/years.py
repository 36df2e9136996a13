"""Years, ranges of years and masked years in queries."""

from __future__ import annotations

import re
from itertools import groupby

from analyzers import code_key
from indexer.errors import QueryError
from indexer.profile.keys import Span
from indexer.query.placeholders import MaskedText
from indexer.query.plan import KeyRange, Node, Term, Without, all_of, any_of, match

_RANGE = re.compile(r"(?=.*\d)([0-9]{4})?[-–]([0-9]{4})?")
_BLANKS_IN_RANGE = re.compile(r"(?<=\d)\s+[-–]\s+(?=\d)")
OPEN_ENDS = _LOWEST, _HIGHEST = "0000", "9999"


def close_up_ranges(text: str) -> str:
    return _BLANKS_IN_RANGE.sub("-", text)


def not_a_year() -> QueryError:
    return QueryError("this is no year", mend="write 1987, 1980-1990, 1980-, -1990 or 198!")


def year_node(field: str, word: str, masked: MaskedText) -> Node | None:
    """What a word asks of a year field, if it can be meant as a year."""
    if both := ends(word):
        return Term(field, both[0]) if both[0] == both[1] else KeyRange(field, *both)
    key = masked.unmask(code_key(word) or "")
    if isinstance(key, str) or not re.fullmatch("[0-9]{0,4}", masked.literal(word)):
        return None
    return match(field, key)


def span_node(span: Span, word: str, masked: MaskedText) -> Node:
    """The records that had begun and not yet ended in one of the years that a word names."""
    if both := ends(word):
        return _appearing(span, *both)
    pattern = masked.unmask(word)
    if isinstance(pattern, str) or year_node(span.first, word, masked) is None:
        raise not_a_year()
    years = (f"{year:04}" for year in range(int(_HIGHEST) + 1))
    runs = [list(run) for wanted, run in groupby(years, pattern.matches) if wanted]
    return any_of(_appearing(span, run[0], run[-1]) for run in runs)


def _appearing(span: Span, first: str, last: str) -> Node:
    begun = KeyRange(span.bounds[0], _LOWEST, last)
    return begun if first == _LOWEST else all_of([begun, Without(ceased_before(span, int(first)))])


def ceased_before(span: Span, year: int) -> Node:
    return KeyRange(span.bounds[1], _LOWEST, f"{year - 1:04}")


def ends(word: str) -> tuple[str, str] | None:
    """The first and the last year of a year or a range."""
    if re.fullmatch("[0-9]{4}", word):
        return word, word
    if not (found := _RANGE.fullmatch(word)):
        return None
    first, last = found[1] or _LOWEST, found[2] or _HIGHEST
    if first > last:
        raise QueryError("this range runs backwards", mend=f"write {last}-{first}")
    return first, last
