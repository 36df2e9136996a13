"""Reading the text of a statement: ``1.1904 - 8.1911; 10.1913 - 11.1914,31(1.Aug.)``.

A statement is cut into pieces at its breaks. A piece that does not follow the rules is never
skipped: it yields what can be made out, and is marked as unclear.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from indexer.holdings.coverage.runs import YEAR, Run, run_in, year_span
from indexer.holdings.ranges import NOWHERE, Point, Range

_YEARS = rf"{YEAR}(?:/[0-9]{{1,4}}){{0,9}}(?![0-9])"
_VOLUMES = r"[0-9]{1,6}(?:\.?/[0-9]{1,6}){0,9}"
_CAPTION = (
    r"(?i:jg|jahrg|jahrgang|bd|band|nr|no|h|heft|v|vol|volume|t|tome?|année|anno|año|ausg|ausgabe"
    r"|aufl|wahlper|wahlperiode|ed)\b\.? ?"
)
_SERIES = (
    r"\b(?:N\. ?[FSR]\b\.?|N[FS]\b|(?i:n\. ?s\.|neue (?:folge|serie|reihe)|new ser\w{0,3}\.?"
    r"|nouv\w{0,4}\.? ?s[ée]r\w{0,2}\.?)|[0-9]{1,2}\. ?(?:Ser(?:ie)?|F(?:olge)?|R(?:eihe)?)\b\.?"
    r"|(?i:ser)\. ?[0-9]{1,2},)"
)
_LONGEST_PIECE = 1000

GAP_MARK = r"\b[NL] ?[=:]"
series_in = re.compile(_SERIES).search
has_year = re.compile(rf"(?<![0-9]){YEAR}(?![0-9])").search

_PLAIN_POINT = rf"(?:([0-9]{{1,3}}(?:/[0-9]{{1,3}})?)\.)?({_YEARS})(?:\({_YEARS}\))?"
_plain = re.compile(rf"{_PLAIN_POINT}(?: -(?: {_PLAIN_POINT}|()))?").fullmatch

_SIGNS = str.maketrans("–—‐‑−\xa0\t\n", "-----   ")
_INLINE_GAPS = re.compile(rf"[\[(] ?(?:{GAP_MARK}[^\[\]]{{0,5000}}|[NL])[\])]|\[{GAP_MARK}[^\[\]]*")
_ASIDES = re.compile(r"\{[^{}]*\}|\(00=[^()]*\)|\(\.+\)")
_OTHER_BREAKS = re.compile(
    rf"((?<![0-9]){_YEARS}|\))[.:,] (?=(?:[0-9]{{1,3}}\.)?{_YEARS})"
    rf"|(?:, | ?u\. ?)(?=[0-9]{{1,3}}\.{_YEARS})"
)
_LABEL = re.compile(r"^[^\W\d][^0-9:]{0,40}: ?")
_PUBLISHED = re.compile(rf"(?<=[0-9])\[({_YEARS})\??\]")
_PARALLEL = re.compile(r" ?\( ?=[^()]*\)")
_OPEN = re.compile(r" ?(?:-|ff\.?)$")
_DASH = re.compile(r" ?- ?(?![^()]*\))")
_starts_volume = re.compile(rf"(?:{_CAPTION})?(?:{_VOLUMES}(?:\. ?| ?\(){YEAR}|{_YEARS},)").match
_IN_BULK = re.compile(
    rf"^(?:{_CAPTION})?({_VOLUMES})-(?:{_CAPTION})?({_VOLUMES}) ?[(.] ?({_YEARS})-({_YEARS})\)?$"
)
_VOLUME, _YEAR = f"(?P<volume>{_VOLUMES})", f"(?P<year>{_YEARS})"
_ISSUE = r"(?: ?[,:] ?(?P<issue>.*)| ?\((?P<note>[^()]*)\))?"
_PRINTED = rf"(?: ?\({YEAR}[-/0-9?]{{0,9}}\)?|\.{_YEARS})?"
_FORMS = [
    re.compile(f"(?:{_CAPTION})?{form}").fullmatch
    for form in (
        rf"{_YEAR}{_PRINTED}{_ISSUE}",
        rf"{_VOLUME}(?:\. ?(?:{_CAPTION})?|, ?| ){_YEAR}{_PRINTED}{_ISSUE}",
        rf"{_VOLUME}\.? ?\({_YEAR}(?::(?P<note>[^()]*))?\)(?:,(?P<issue>.*))?",
        rf"{_VOLUME} ?[,:](?P<issue>.*?)(?:\. ?| ?\(){_YEAR}(?:\)|{_PRINTED})",
        rf"{_VOLUME}(?:\.? ?[,:] ?(?P<issue>.*))?",
    )
]
_some_year = re.compile(rf"(?<![0-9])(?:([0-9]{{1,3}})\. ?)?({_YEARS})").search
_has_digit = re.compile("[0-9]").search


class Piece(NamedTuple):
    """What stands between two breaks."""

    text: str
    range: Range
    run: Run
    series: str = ""
    clear: bool = True


class Statement(NamedTuple):
    pieces: list[Piece]
    gaps: list[str]
    """Gaps that stand in the statement rather than in their own field."""
    remarks: list[str]
    """Pieces without a number."""


def parse(text: str) -> Statement:
    """
    >>> [piece.range.start.year for piece in parse("1.1904 - 8.1911; N.F. 1.1913/14 -").pieces]
    ['1904', '1913/14']
    """
    gaps = []
    if "[" in text or "(L" in text or "(N" in text:
        gaps = _INLINE_GAPS.findall(text)
        text = _INLINE_GAPS.sub("", text)
    if "{" in text or "(00" in text or "(." in text:
        text = _ASIDES.sub("", text)
    pieces: list[Piece] = []
    remarks = []
    for part in text.split(";"):
        if found := pieces_of(part.strip()):
            pieces += found
        elif part.strip():
            remarks.append(part)
    return Statement(pieces, gaps, remarks)


def pieces_of(text: str) -> tuple[Piece, ...]:
    """The pieces in a text that has no semicolon."""
    if len(text) > _LONGEST_PIECE:
        return (
            *_pieces(text[:_LONGEST_PIECE].rpartition(",")[0]),
            _piece("", Range(NOWHERE), False),
        )
    return _pieces(text)


@lru_cache(32768)
def _pieces(text: str) -> tuple[Piece, ...]:
    if found := _plain(text):
        volume, year, last_volume, last_year, is_open = found.groups()
        end = Point(last_volume or "", last_year) if last_year else None
        given = Range(Point(volume or "", year), end, is_open is not None)
        return (Piece(text, given, run_in(given)),)
    text = _PUBLISHED.sub(r"(\1)", " ".join(text.translate(_SIGNS).split()))
    parts = _OTHER_BREAKS.sub(r"\1;", text.replace("[", "").replace("]", "")).split(";")
    return tuple(_read(part.strip(" .,")) for part in parts if _has_digit(part))


def _read(written: str) -> Piece:
    text = _PARALLEL.sub("", _LABEL.sub("", written))
    text = _IN_BULK.sub(r"\1.\3 - \2.\4", text)
    text, is_open = _OPEN.subn("", text)
    sides = _sides(text)
    mark = series_in(sides[0].partition("=")[0].partition(",")[0] + ",")
    series = "".join(filter(str.isalnum, mark[0].lower())) if mark else ""
    (start, clear), (end, end_clear) = _point(sides[0]), _point(sides[-1])
    if len(sides) > 1 and series_in(sides[-1].partition("=")[0]) and not mark:
        end = end._replace(volume="")  # the volumes between cannot be counted
    if len(sides) == 2 and start.year and not start.volume and _is_short_year(start, end):
        end = Point(year=start.year[:2] + end.volume, issue=end.issue)
    parallel = text.rpartition("=")[2] if "=" in text and len(sides) > 1 else ""
    has_holes = "," in parallel and not has_year(parallel)
    clear = clear and end_clear and len(sides) <= 2 and not has_holes
    if (len(sides) > 1 or is_open) and start.issue.partition("(")[0].strip() == "1":
        start = start._replace(issue="1")
    given = Range(start, end if len(sides) > 1 and not is_open else None, bool(is_open))
    return _piece(written, given, clear, series)


def _piece(text: str, given: Range, clear: bool, series: str = "") -> Piece:
    run = run_in(given)
    is_backwards = bool(run.first.years and run.last.years and not run.held and not given.open)
    return Piece(text, given, run, series, clear and not is_backwards)


def _is_short_year(start: Point, end: Point) -> bool:
    """As in ``1950-59``."""
    return not end.year and len(end.volume) == 2 and end.volume > start.year[2:4]


def _sides(text: str) -> list[str]:
    """Cut at the dashes between volumes. After a comma or an equals sign most join issues."""
    sides = []
    start = 0
    dashes = list(_DASH.finditer(text))
    for dash, following in zip(dashes, [*dashes[1:], None], strict=False):
        before = text[start : dash.start()]
        after = text[dash.end() : following.start() if following else None]
        is_in_issues = any(sign in before for sign in ",=:")
        if not is_in_issues or _starts_volume(after) or (" " in dash[0] and has_year(after)):
            sides.append(before)
            start = dash.end()
    return [*sides, text[start:]]


def _point(text: str) -> tuple[Point, bool]:
    """One end of a range, and whether all of it was understood."""
    counts = text.split("=")
    text = next(filter(has_year, counts), counts[0])
    if mark := series_in(text):
        text = text[: mark.start()] + text[mark.end() :]
    text = text.strip(" .")
    for form in _FORMS:
        if found := form(text):
            parts = found.groupdict("")
            volume, year = parts.get("volume", "").replace(".", ""), parts.get("year", "")
            issue = (parts["issue"] or parts.get("note", "")).strip()
            if not year and has_year(issue):
                break
            if not volume and _is_volume(year, later := text[len(year) + 1 :][:4]):
                volume, year = year, later
            return Point(volume, year, issue), True
    guess = _some_year(text)
    return (Point(guess[1] or "", guess[2]) if guess else NOWHERE), not text


def _is_volume(number: str, year: str) -> bool:
    """``1850.2000`` is volume 1850, but ``1914.1913`` is the report for 1914, printed in 1913."""
    first, second = year_span(number), year_span(year)
    return bool(first and second and abs(first[1] - second[0]) > 5)
