"""Finding a journal by the name that people give it.

The index only brings candidates (`lookups`). Each is then compared with the text here
(`comparison`), so no statistics count and all engines give the same answer. `costs` says what each
difference weighs.
"""

from __future__ import annotations

from collections.abc import Iterable

from indexer.engines.protocol import Snapshot
from indexer.errors import UsageError
from indexer.finding import costs
from indexer.finding.citation import issn_key, read_citation
from indexer.finding.finder import Finder
from indexer.finding.found import Found, FoundHit
from indexer.finding.hints import Hints
from indexer.finding.history import with_title_of_the_year
from indexer.finding.numbers import by_number_or_name
from indexer.finding.ranking import Judged, by_journal, editions_of_first, is_sure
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
    finder = Finder(snapshot, citation, Hints.read(year, publisher, carrier or citation.carrier))
    ranked, disputed = by_number_or_name(finder, citation, issns)
    if ranked and finder.is_title_with_numbers(ranked[0].candidate):
        citation = citation._replace(name=citation.text, year=None, volume=None, issue=None)
    elif not issns:
        ranked = with_title_of_the_year(ranked, finder, exact=year is None)
    hosted = any(word.names_a_host for name in finder.names for word in name.words)
    ranked = by_journal(ranked, "O" if hosted else "A")
    if year is None:
        year = citation.year
        # A citation of a year in which the serial did not appear may be of another serial.
        disputed |= any(each.hints.notes for each in ranked[:1])
    editions = editions_of_first(ranked[:limit])
    highlighter = Highlighter(finder.lookups.highlights(finder.names), snapshot.state.profile.keys)
    return Found(
        text,
        [_hit(each, highlighter, each in editions) for each in ranked[:limit]],
        sure=not disputed and is_sure(ranked),
        loose=bool(ranked) and not _EXACT.issuperset(ranked[0].name.notes),
        year=year,
        volume=citation.volume,
        issue=citation.issue,
        name=citation.name,
    )


def _hit(judged: Judged, highlighter: Highlighter, same_journal: bool) -> FoundHit:
    reason = "; ".join([*(judged.name.notes or ["title"]), *judged.hints.notes])
    score = min(max(round(judged.score), 0), costs.FULL_SCORE)
    return FoundHit(judged.candidate.stored, highlighter, reason, score, same_journal)
