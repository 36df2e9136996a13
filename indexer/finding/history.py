"""The title that a serial had in a given year, or when a given volume appeared."""

from __future__ import annotations

from indexer.finding import costs
from indexer.finding.candidate import Candidate, relation
from indexer.finding.comparison import Comparison
from indexer.finding.finder import Finder
from indexer.finding.hints import Hints
from indexer.finding.lookups import Lookup
from indexer.finding.ranking import Judged, in_order
from indexer.query.plan import Term, any_of

_MOST_STEPS = 6
_MOST_LINKS = 8
_BACK = {"predecessor": "successor", "successor": "predecessor"}


def with_title_of_the_time(ranked: list[Judged], finder: Finder) -> list[Judged]:
    """If the first lacks the year or volume, add the title of its history that has it.

    For what the text cites, that title leads. A year in a list is often that of the whole history,
    so for one that is given beside the text, the title that is named stays first.
    """
    if not ranked or (first := ranked[0]).name.cost > costs.SURE:
        return ranked
    hints = finder.given.with_cited(first.reading.numbering)
    if not (way := _way_to(hints, first.candidate)):
        return ranked
    is_cited = (finder.given.volume if hints.year is None else finder.given.year) is None
    notes = (
        f"{relation(_BACK[way])} “{first.candidate.stored.title}”",
        f"has volume {hints.volume}" if hints.year is None else f"appearing in {hints.year}",
    )
    cost = costs.TITLE_OF_CITED_YEAR if is_cited else costs.TITLE_OF_GIVEN_YEAR
    name = Comparison(first.name.cost + cost, notes, doubtful=True)
    then = _followed(first.candidate, way, hints, finder)
    return in_order([*ranked, *(finder.with_hints(each, name, first.reading) for each in then)])


def _way_to(hints: Hints, candidate: Candidate) -> str | None:
    """The kind of link that leads towards the year or, without one, the volume."""
    if hints.year is not None:
        span = candidate.serial.years.span
        earlier, later = (hints.year < span[0], hints.year > span[1]) if span else (False, False)
    elif hints.volume:
        volumes = candidate.volumes
        earlier, later = volumes.begins_after(hints.volume), volumes.ends_before(hints.volume)
    else:
        return None
    return "predecessor" if earlier else "successor" if later else None


def _followed(start: Candidate, way: str, hints: Hints, finder: Finder) -> list[Candidate]:
    """Follow the links of one kind until a title has what is asked for."""
    reached = [start]
    for _ in range(_MOST_STEPS):
        links = [link for each in reached for link in each.links if link.kind == way]
        numbers = [("idn", link.idn) if link.idn else ("zdb", link.zdb_id) for link in links]
        where = any_of(
            Term(field, number.replace("-", "").lower())
            for key, number in numbers[:_MOST_LINKS]
            for field in finder.lookups.fields(key)
            if number
        )
        reached = list(map(Candidate, finder.fetch(Lookup(where, []))))
        if then := [each for each in reached if _has(hints, each)]:
            return then
    return []


def _has(hints: Hints, candidate: Candidate) -> bool:
    if hints.year is not None:
        return candidate.serial.years.includes(hints.year)
    return candidate.volumes.lowest is not None and _way_to(hints, candidate) is None
