"""The ZDB's notation: ``1.1904 - 8.1911; 10.1913 - 11.1914,31(1.Aug.)``.

    statement = piece {";" piece}
    piece     = [supplement | index] (side [("-" | "bis") [side] | "ff."] | "ab" side)
    side      = [series] count {"=" count}                  further counts are parallel ones
    count     = [caption] [volume "."] year ["(" printed ")"] ["," issues]
              | [caption] volume ["," issues] ["." year]
    issues    = numbers, dates and names, with "," "u." "+" between them and "-" for ranges

A comma starts the issues. Square brackets mark what the cataloguer supplied.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from indexer.holdings.coverage.notations.pieces import (
    NotUnderstood,
    Piece,
    Unit,
    checked_run,
    series_name,
)
from indexer.holdings.coverage.phrases import may_limit
from indexer.holdings.coverage.runs import Run, run_in
from indexer.holdings.coverage.words import (
    CAPTION,
    INDEX,
    SERIES,
    SUPPLEMENT,
    WORD,
    YEARS,
    is_issue_caption,
    is_time_of_year,
    month_number,
    year_span,
)
from indexer.holdings.ranges import NOWHERE, YEAR, Point, Range, has_year, new_point, new_range

_LONGEST_PIECE = 1000
_MOST_ISSUES_A_YEAR = 750
_LONGEST_PRINTING = 5

_CAPTION = rf"(?i:{CAPTION})\b\.? ?"
_NUMBERS = r"[0-9]{1,4}(?:\.?/[0-9]{1,4}){0,9}"
_VOLUME = rf"(?P<volume>{_NUMBERS}|[IVXLC]{{1,9}}(?=\.))"
_YEAR = f"(?P<year>{YEARS})"
_PRINTED = rf"(?: ?\((?P<printed>{YEARS})(?:-{YEARS})?\)|\.(?P<also>{YEARS}))?"
_ISSUES = r"(?: ?, ?(?P<issues>.+)| ?\((?P<aside>[^()]+)\))?"
_COUNTS = [
    re.compile(f"(?P<caption>{_CAPTION})?{form}").fullmatch
    for form in (
        rf"{_YEAR}{_PRINTED}{_ISSUES}",
        rf"{_VOLUME}(?:\. ?(?:{_CAPTION})?|, ?){_YEAR}{_PRINTED}{_ISSUES}",
        rf"{_VOLUME}\.? ?\({_YEAR}\)(?:,(?P<issues>[^()]+))?",
        rf"{_VOLUME}, ?(?P<issues>[-0-9/,. ]+?)\. ?{_YEAR}{_PRINTED}",
        rf"(?P<issues>(?:[0-9]{{1,2}}\. ?)?(?P<season>{WORD})\.?(?:/{WORD}\.?)?) {_YEAR}",
        rf"{_VOLUME}(?:\.?, ?(?P<issues>.+))?",
    )
]

_WHOLE_VOLUME = rf"(?:([0-9]{{1,3}})\.)?({YEAR}(?:/[0-9]{{2,4}})?)(?:\(({YEAR})\))?"
_whole_volumes = re.compile(rf"{_WHOLE_VOLUME}(?: - {_WHOLE_VOLUME}|( -))?").fullmatch

_SUPPLIED_PRINTING = re.compile(rf"(?<=[0-9]{{2}})\[({YEARS})\]")
_ASIDES = re.compile(r"\{ ?=[^{}]*\}| ?\( ?=[^()]*\)|\(\.+\)")
_OTHER_BREAKS = re.compile(
    rf"((?<![0-9]){YEARS}|\))(?:[.:,]| u\.) (?=(?:[0-9]{{1,3}}\.)?{YEARS})"
    rf"|(?:, | ?u\. ?)(?=[0-9]{{1,3}}\.{YEARS})"
)
_may_break = re.compile(r"[.:,] |u\.").search
_UNIT = re.compile(rf"(?:(?P<index>{INDEX})|{SUPPLEMENT})\b\.?(?: zu\b)?:? ?", re.IGNORECASE)
_SERIES = re.compile(rf"({SERIES}),? ?")
_SINCE = re.compile(r"^(?i:ab|seit) (?!.* bis )([^-]+)$")
_SHORT_YEAR = re.compile(rf"{YEAR}-[0-9]{{2}}(?P<year>[0-9]{{2}}), ?(?P<number>[0-9]{{2}})\b")
_OPEN = re.compile(r" ?(?:-|ff\.?)$")
_DASH = re.compile(r" ?- ?(?![^()]*\))")
_TURN_OF_YEAR = re.compile(rf"(?<![0-9/])({YEAR})(,[^-]*?/)({YEAR}),")
"""``1974,Nov./1975,März`` is one issue."""
_starts_count = re.compile(rf"(?:{_CAPTION})?(?:{_NUMBERS}(?:\. ?| ?\(){YEAR}|{YEARS}[,(])").match
_last_number = re.compile(r"([0-9]{1,6})$").search
_is_issue_text = re.compile(r"[\w(][-\w ,./+()]*").fullmatch
_is_part = re.compile(rf"{CAPTION}|qu\w*|halbj\w*|[-0-9 ,./+]+").fullmatch
_is_numbers = re.compile(r"[-0-9 ,/]*").fullmatch
_words = re.compile(WORD).findall
_years = re.compile(rf"(?<![0-9])({YEAR})(?![0-9])").finditer
_JOINING_WORDS = frozenset({"u", "und", "a", "b"})
_parallel = re.compile(
    rf"(?:{SERIES} ?)?(?P<caption>{WORD}(?:-{WORD})?\.? ?)?(?P<first>{_NUMBERS})"
    r"(?P<more>[-0-9/, ]*?)(?P<last>[0-9]{1,4})?"
).fullmatch


class _Side(NamedTuple):
    point: Point
    printed: str = ""
    caption: str = ""
    series: str = ""
    parallel: Point = NOWHERE
    parallel_end: str = ""
    has_holes: bool = False
    has_comma_for_stop: bool = False
    is_far_fetched: bool = False


def read(text: str) -> list[Piece]:
    """
    >>> [str(piece.range) for piece in read("[1.]1904-8.1911(1912); N.F. 1.1913/14,3 ff.")]
    ['1.1904 - 8.1911', '1.1913/14,3 -']
    """
    return [piece for part in text.split(";") if part.strip() for piece in _pieces(part.strip())]


@lru_cache(32768)
def _pieces(text: str) -> tuple[Piece, ...]:
    """Older statements also have a full stop, a colon or ``u.`` for the semicolon."""
    if found := _whole_volumes(text):
        return (_simple_piece(*found.groups("")),)
    if len(text) > _LONGEST_PIECE:
        raise NotUnderstood
    if "[" in text or "]" in text:
        text = _SUPPLIED_PRINTING.sub(r"(\1)", text).replace("[", "").replace("]", "")
    if "(" in text or "{" in text:
        text = _ASIDES.sub("", text)
    if _may_break(text) and _OTHER_BREAKS.search(text):
        text = _OTHER_BREAKS.sub(r"\1;", text)
    return tuple([_piece(part.strip()) for part in text.split(";")])


def _simple_piece(
    volume: str, year: str, printed: str, to_volume: str, to_year: str, to_printed: str, dash: str
) -> Piece:
    """A short way to what `_piece` makes of ``1.1904 - 8.1911(1912)``, as most pieces are such."""
    end = new_point((to_volume, to_year, "", "", "")) if to_year else None
    given = new_range((new_point((volume, year, "", "", "")), end, bool(dash)))
    return Piece(given, checked_run(given, (printed, to_printed if end else printed)))


def _piece(text: str) -> Piece:
    unit: Unit = "basic"
    if mark := _UNIT.match(text):
        unit, text = "index" if mark["index"] else "supplement", text[mark.end() :]
    if since := _SINCE.match(text):
        text = f"{since[1]} -"
    text, is_open = _OPEN.subn("", text.replace(" bis ", "-"))
    texts = _sides(text) if "," in text or "=" in text else _DASH.split(text)
    if len(texts) + is_open > 2:
        raise NotUnderstood
    first = _side(texts[0]) if texts[0] or len(texts) == 1 else _Side(NOWHERE)
    last = _side(texts[1]) if len(texts) > 1 else first
    end = _end(first, last) if len(texts) > 1 else None
    given = Range(first.point, end, bool(is_open))
    counts_issues = bool(is_issue_caption(first.caption)) if first.caption else None
    if counts_issues and last.point.issue and not last.point.year:
        raise NotUnderstood  # in no.1-10,12 the comma is a gap
    return Piece(
        given,
        checked_run(given, (first.printed, last.printed)),
        first.series,
        unit,
        counts_issues=counts_issues,
        is_incomplete=first.has_holes or last.has_holes,
        parallel=_parallel_run(first, last, bool(is_open)),
        is_far_fetched=first.is_far_fetched or last.is_far_fetched or _may_be_short_year(text),
    )


def _may_be_short_year(piece: str) -> bool:
    """As the 97 in ``1990-1995,97``, which lacks the ZDB's blanks."""
    found = _SHORT_YEAR.match(piece)
    return bool(found and found["number"] > found["year"])


def _sides(text: str) -> list[str]:
    """Cut at the dashes between volumes. After a comma or an equals sign most join issues."""
    sides, start = [], 0
    dashes = list(_DASH.finditer(text))
    for dash, following in zip(dashes, [*dashes[1:], None], strict=False):
        before = text[start : dash.start()]
        after = text[dash.end() : following.start() if following else None]
        if not ("," in before or "=" in before) or _is_next_side(before, dash[0], after):
            sides.append(before)
            start = dash.end()
    return [*sides, text[start:]]


def _is_next_side(before: str, dash: str, after: str) -> bool:
    if _starts_count(after) or (" " in dash and has_year(after)):
        return True
    if dash == " - " and after.isdigit() and "." in before and "=" not in before:
        raise NotUnderstood  # 3.1922,4 - 9 may end with issue 9 or with volume 9
    if not (span := year_span(after)):
        return False
    issue = _last_number(before)
    return not issue or span[0] - int(issue[1]) > _MOST_ISSUES_A_YEAR


def _end(first: _Side, last: _Side) -> Point:
    start, end = first.point, last.point
    if last.series and last.series != first.series:
        return end._replace(volume="")  # the volumes between cannot be counted
    if start.year and not start.volume and last.has_comma_for_stop:
        raise NotUnderstood  # 1990-91,1993
    if start.year and not (start.volume or end.year or end.issue) and len(end.volume) == 2:
        span = year_span(f"{start.year[:4]}/{end.volume}")  # 1950-59
        return Point(year=str(span[1])) if span else end
    return end


def _side(text: str) -> _Side:
    series = ""
    if mark := _SERIES.match(text):
        series, text = series_name(mark[1]), text[mark.end() :]
    counts = [count.strip(" .") for count in text.split("=")]
    main = next(filter(has_year, counts), counts[0]) if len(counts) > 1 else counts[0]
    counts.remove(main)
    side = _count(main)
    for count in counts:
        side = _with_parallel(side, count)
    return side._replace(series=series) if series else side


@lru_cache(32768)
def _count(text: str) -> _Side:
    parts = _parts(_TURN_OF_YEAR.sub(r"\1/\3\2", text) if "," in text else text)
    caption, volume, year = parts["caption"], parts.get("volume", ""), parts.get("year", "")
    printed = parts.get("printed") or parts.get("also", "")
    if not volume and _is_number(year, caption, parts.get("also", "")):
        volume, year, printed = year, printed, ""
    if caption[:1] in ("v", "V") and not year:  # v.1-5,8 is American
        raise NotUnderstood
    point = Point(volume.replace(".", ""), year)
    if not (issues := (parts["issues"] or parts.get("aside", "")).strip()):
        return _Side(point, printed, caption, has_comma_for_stop="," in text)
    point = point._replace(month=issues) if _is_month(issues) else point._replace(issue=issues)
    return _Side(point, printed, caption, is_far_fetched=_names_other_year(issues, year))


def _parts(count: str) -> dict[str, str]:
    for form in _COUNTS:
        if found := form(count):
            parts = found.groupdict("")
            season, aside = parts.get("season"), parts.get("aside")
            if season and not is_time_of_year(season):
                break
            if aside and not any(map(_is_issue_word, _words(aside) or [aside])):
                break
            return parts
    raise NotUnderstood


def _is_number(year: str, caption: str, second_year: str) -> bool:
    """``Nr. 1850`` and ``1850.2000`` are no years, but ``1914.1913`` is 1914, printed in 1913."""
    if second_year and abs(int(year[:4]) - int(second_year[:4])) > _LONGEST_PRINTING:
        return True
    return bool(caption and is_issue_caption(caption))


def _is_month(issues: str) -> bool:
    return issues.isalpha() and bool(month_number(issues))


def _is_issue_word(word: str) -> bool:
    return bool(_is_part(word.lower())) or is_time_of_year(word)


def _names_other_year(issues: str, year: str) -> bool:
    """Check the issues. Whether one has the number of a later year, as in ``1950,1952-1967``."""
    if not _is_issue_text(issues) or issues.count("(") != issues.count(")"):
        raise NotUnderstood
    for word in _words(issues):
        is_known = word in _JOINING_WORDS or _is_issue_word(word)
        if not is_known and (word[0].islower() or may_limit(word)):
            raise NotUnderstood
    first, last = year_span(year) or (0, 0)
    for found in _years(issues):
        named, before = int(found[1]), issues[: found.start()]
        if first <= named <= last or (before.endswith("(") and first <= named <= last + 1):
            continue
        if not _is_numbers(issues) and not re.search(rf"{_CAPTION}$", before):
            raise NotUnderstood
        if named > last and not before.endswith("-"):
            return True
    return False


def _with_parallel(side: _Side, count: str) -> _Side:
    if has_year(count) and not is_issue_caption(count):
        return side._replace(parallel=_count(count).point)
    found = _parallel(count)
    if not found or may_limit(count):
        raise NotUnderstood
    side = side._replace(has_holes=side.has_holes or "," in found["more"])
    if is_issue_caption(count) or side.point.issue:
        return side
    return side._replace(parallel=Point(found["first"]), parallel_end=found["last"] or "")


def _parallel_run(first: _Side, last: _Side, is_open: bool) -> Run | None:
    if first.parallel == last.parallel == NOWHERE:
        return None
    start = first.parallel if first.parallel != NOWHERE else last.parallel
    end = Point(last.parallel_end) if last.parallel_end else last.parallel
    return run_in(Range(start, end if end != NOWHERE else None, is_open))
