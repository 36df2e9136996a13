"""The title that a serial had in a given year."""

from __future__ import annotations

from indexer.finding import costs
from indexer.finding.candidate import Candidate, relation
from indexer.finding.comparison import Comparison
from indexer.finding.finder import Finder
from indexer.finding.lookups import Lookup
from indexer.finding.ranking import Judged, in_order
from indexer.query.plan import Term, any_of

_MOST_STEPS = 6
_MOST_LINKS = 8


def with_title_of_the_year(ranked: list[Judged], finder: Finder, *, exact: bool) -> list[Judged]:
    """If the first did not appear in the year, add the title of its history that did.

    A citation's year is `exact`, and that title leads. A year in a list is often that of the
    whole history, so the title that the list names stays first.
    """
    year = finder.hints.year
    if year is None or not ranked or ranked[0].name.cost > costs.SURE:
        return ranked
    cost = costs.TITLE_OF_CITED_YEAR if exact else costs.TITLE_OF_GIVEN_YEAR
    return in_order([*ranked, *_title_in(year, ranked[0], finder, cost)])


def _title_in(year: int, start: Judged, finder: Finder, cost: float) -> list[Judged]:
    """Follow the links to predecessors or successors until a title appeared in that year."""
    first = start.candidate
    if (span := first.serial.years.span) is None or span[0] <= year <= span[1]:
        return []
    way, back = ("predecessor", "successor") if year < span[0] else ("successor", "predecessor")
    note = f"{relation(back)} “{first.stored.title}”"
    reached = [first]
    for _ in range(_MOST_STEPS):
        links = [link for each in reached for link in each.serial.links if link.kind == way]
        numbers = [("idn", link.idn) if link.idn else ("zdb", link.zdb_id) for link in links]
        where = any_of(
            Term(field, number.replace("-", "").lower())
            for field, number in numbers[:_MOST_LINKS]
            if number and finder.lookups.fields(field)
        )
        reached = list(map(Candidate, finder.fetch(Lookup(where, []))))
        if then := [each for each in reached if each.serial.years.includes(year)]:
            name = Comparison(start.name.cost + cost, (note, f"appearing in {year}"), doubtful=True)
            return [Judged(each, name, finder.hints.weigh(each)) for each in then]
    return []
