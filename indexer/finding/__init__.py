"""Finding a journal by the name that people give it.

A text is taken apart into a few readings (`citation`, `reference`). The index only brings
candidates (`lookups`). Each is then compared with the name here (`comparison`), so no statistics
count and all engines give the same answer. `costs` says what each difference weighs, `ranking`
puts the hits in order, and `certainty` says whether the first is sure.
"""

from __future__ import annotations

from collections.abc import Iterable

from indexer.engines.protocol import Snapshot
from indexer.errors import UsageError
from indexer.finding import costs
from indexer.finding.certainty import is_sure
from indexer.finding.citation import issn_key, read_citation
from indexer.finding.finder import Finder
from indexer.finding.found import Found, FoundHit
from indexer.finding.hints import Hints
from indexer.finding.history import with_title_of_the_time
from indexer.finding.numbers import by_number_or_name
from indexer.finding.ranking import Judged, by_journal, editions_of_first
from indexer.finding.reference import Reading
from indexer.finding.words import words_of
from indexer.query.highlights import Highlighter

__all__ = ["Found", "FoundHit", "find"]

_MOST_ISSNS = 20
_EXACT = {"ISSN", "ZDB-ID", "IDN"}


def find(
    snapshot: Snapshot,
    text: str,
    *,
    limit: int = 10,
    issn: str | Iterable[str] | None = None,
    year: int | None = None,
    volume: int | None = None,
    publisher: str | None = None,
    carrier: str | None = None,
) -> Found:
    """The serials that `text` may name, the likeliest first.

    `issn` is one or several; a text that is none is passed over. `carrier` is ``print``,
    ``online`` or a letter of 0500.
    """
    if limit < 0:
        raise UsageError(f"limit must be 0 or more, not {limit}")
    citation = read_citation(text)
    given = map(issn_key, [issn] if isinstance(issn, str) else issn or ())
    issns = list(dict.fromkeys([*citation.issns, *filter(None, given)]))[:_MOST_ISSNS]
    hints = Hints.read(year, volume, publisher, carrier or citation.carrier)
    finder = Finder(snapshot, citation.readings, hints)
    ranked, disputed = by_number_or_name(finder, citation, issns)
    if not (issns or citation.zdb_id):
        ranked = with_title_of_the_time(ranked, finder)
    reading = _reading_of(ranked, citation.readings)
    words = words_of(reading.name)
    ranked = by_journal(ranked, "O" if any(word.names_a_host for word in words) else "A")
    cited = reading.numbering
    if ranked and ranked[0].hints.notes:
        disputed |= hints.is_disputed_by_text(ranked[0].candidate, cited)
    hints = hints.with_cited(cited)
    sure = is_sure(ranked, has_year=hints.year is not None, is_crowded=finder.is_crowded)
    editions = editions_of_first(ranked[:limit])
    highlighter = Highlighter(finder.lookups.highlights(words), snapshot.state.profile.keys)
    return Found(
        text,
        [_hit(each, highlighter, each in editions) for each in ranked[:limit]],
        sure=sure and not disputed,
        loose=bool(ranked) and not _EXACT.issuperset(ranked[0].name.notes),
        year=hints.year,
        volume=hints.volume,
        issue=cited.issue,
        name=reading.name,
    )


def _reading_of(ranked: list[Judged], readings: list[Reading]) -> Reading:
    """That of the first hit, unless that is too far to say anything about the text."""
    for first in ranked[:1]:
        # Numbers are part of a name only if the title has them too.
        if first.name.cost <= (costs.SLIGHT if first.reading.is_whole_text else costs.LIKELY):
            return first.reading
    plain = [each for each in readings if not each.is_whole_text]
    return min(plain, key=lambda each: each.cost)


def _hit(judged: Judged, highlighter: Highlighter, same_journal: bool) -> FoundHit:
    reason = "; ".join([*(judged.name.notes or ["title"]), *judged.hints.notes])
    score = min(max(round(judged.score), 0), costs.FULL_SCORE)
    return FoundHit(judged.candidate.stored, highlighter, reason, score, same_journal)
