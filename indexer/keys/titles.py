"""The keys of a record's titles that serve ranking and finding, and that no query names."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from analyzers import phrase_keys
from analyzers.nonsort import has_marks
from analyzers.phrases import spelled_out
from analyzers.words import append_words
from indexer.keys.title_words import ARTICLES, MOST_INITIALS, initials
from indexer.record import Field, Record
from indexer.serial.titles import MAIN_TITLE
from indexer.serial.years import OPEN_END

TITLE_WORDS = "title_words"
"""The words of the main title alone."""
WHOLE_TITLE = "whole_title"
"""The main title without blanks, with and without its article or non-sort text."""
INITIALS = "title_initials"
"""For each of the record's titles, the first letters of its first few words."""
TITLE_FIELDS = (TITLE_WORDS, WHOLE_TITLE, INITIALS)

FIRST_WITH_INITIALS = 2
"""Indexes of an earlier `ANALYSIS_VERSION` lack that field."""

_OTHER_TITLES = frozenset({"005I", "022A", "025@", "026C", "027A", "046C", "046D", "047C"})
_ARTICLE = re.compile(rf"(?:{'|'.join(sorted(ARTICLES - {'l'}))}) +(?=\w)|l['’] ?(?=\w)", re.I)
_MOST_WORDS = 63


def title_keys(record: Record, shown: list[Field]) -> dict[str, list[str]]:
    """`shown` are the fields of the title as it is displayed."""
    words: list[str] = []
    readings = {tuple([text for field in shown for text in field.values("laerdf")])}
    others: list[str] = []
    for field in record.own:
        if field[0] == MAIN_TITLE:
            parts = field.values("ae")
            readings.update((tuple(parts), tuple(parts[:1])))
            append_words(" ".join(parts), words, [])
            others += field.values("f")
        elif field[0] in _OTHER_TITLES:
            others += field.values("a")
    if len(shown) > 1:  # a sub-series is cited with its designation, without, or on its own
        readings.add(tuple([text for field in shown for text in field.values("a")]))
        others += shown[-1].values("a")
    whole: list[str] = []
    for reading in readings:
        text = " ".join(reading)
        others.append(text)
        whole += spelled_out(text)
        if has_marks(text):
            whole += phrase_keys(*reading)
        elif article := _ARTICLE.match(text):
            whole += spelled_out(text[article.end() :])
    return {
        TITLE_WORDS: words,
        WHOLE_TITLE: [key.replace(" ", "") for key in whole],
        INITIALS: [*{key[:MOST_INITIALS] for text in set(others) for key in initials(text) if key}],
    }


def title_rank(shown: list[Field], keys: Mapping[str, Sequence[str]]) -> int:
    """Among hits of equal score the lower comes first. It fits into a byte.

    Fewer words count most, which puts a title before its sub-series. Articles and subtitles are
    not counted, so that of namesakes the running one comes first, and then one with an ISSN.
    """
    words = 0
    for field in shown:
        text = " ".join(field.values("alr"))
        words += text.count(" ") + 1
        if article := _ARTICLE.match(text.replace("@", "", 1)):
            words -= article[0].count(" ")
    ends = keys.get("jahr_last") or keys.get("eje")
    ceased = bool(ends) and ends != [str(OPEN_END)]
    return min(words, _MOST_WORDS) * 4 + ceased * 2 + (not keys.get("iss"))
