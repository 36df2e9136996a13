"""One find: fetching candidates until one is near enough, and putting them in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from indexer.engines.protocol import Request, Snapshot, Stored
from indexer.finding import costs
from indexer.finding.candidate import Candidate
from indexer.finding.citation import Citation
from indexer.finding.comparison import Comparison, compare
from indexer.finding.hints import Hints
from indexer.finding.lookups import Lookup, Lookups
from indexer.finding.names import as_acronym, readings
from indexer.finding.ranking import Judged, in_order
from indexer.query.plan import NOTHING, Plan

_FEW = 4  # so many hits are judged in whatever order

# The cost of the best name so far, at which wider look-ups are not worth their time.
_NEVER_ENOUGH = -1
_ENOUGH_AS_TITLE, _ENOUGH_AS_ACRONYM, _ENOUGH_BY_WORDS, _ENOUGH_IN_PART = 6, 12, 17, 25


class Finder:
    def __init__(self, snapshot: Snapshot, citation: Citation, hints: Hints) -> None:
        self.snapshot = snapshot
        self.hints = hints if hints.year is not None else hints._replace(year=citation.year)
        self._given = hints
        self.lookups = Lookups(snapshot)
        self.names = list(readings(citation))
        self._acronym = as_acronym(citation.name)
        self._judged: dict[str, Judged] = {}

    def by_name(self) -> list[Judged]:
        for near_enough, lookup in self._attempts() if self.names else ():
            self._try(lookup)
            if self._least_cost() <= near_enough:
                break
        return in_order(each for each in self._judged.values() if each.name.cost < costs.TOO_FAR)

    def fetch(self, lookup: Lookup) -> Iterable[Stored]:
        """The first hits. They are read from the index only as they are asked for."""
        if lookup.where == NOTHING:
            return ()
        plan = Plan(lookup.where, tuple(lookup.boosts), shorter_first=True)
        answer = self.snapshot.search(Request(plan, limit=lookup.most))
        if answer.total <= _FEW:
            return answer.hits
        narrowing = lookup.narrowing()
        if answer.total > lookup.most:
            narrowing += self.lookups.hinted(self.hints)
        if narrowing:
            plan = Plan(lookup.where, (*lookup.boosts, *narrowing), shorter_first=True)
            answer = self.snapshot.search(Request(plan, limit=lookup.most))
        return answer.hits

    def judge(self, stored: Stored) -> Judged:
        candidate = Candidate(stored)
        names = [*self.names, self._acronym] if self._acronym else self.names
        compared = ((compare(name, candidate), name.numbered) for name in names)
        nearest, numbered = min(compared, default=(Comparison(0), False))
        hints = self._given if numbered else self.hints
        return Judged(candidate, nearest, hints.weigh(candidate))

    def is_title_with_numbers(self, candidate: Candidate) -> bool:
        """Whether what looked like volume or year belongs to its title, as in Kultur 2000."""
        numbered = (name for name in self.names if name.numbered)
        return any(compare(name, candidate).cost < costs.JOINED_OR_SPLIT for name in numbered)

    def _attempts(self) -> Iterator[tuple[float, Lookup]]:
        """Each look-up, with the cost at which no later one is needed."""
        lookups, name = self.lookups, self.names[-1]
        for other in self.names[:-1]:
            yield _NEVER_ENOUGH, lookups.whole(other)
            yield _NEVER_ENOUGH, lookups.initials(other)
        yield _NEVER_ENOUGH if name.may_be_acronym else _ENOUGH_AS_TITLE, lookups.whole(name)
        if self._acronym:
            yield _ENOUGH_AS_ACRONYM, lookups.acronym(self._acronym)
        yield _ENOUGH_BY_WORDS, lookups.initials(name)
        yield _ENOUGH_BY_WORDS, lookups.all_words(name)
        yield _ENOUGH_BY_WORDS, lookups.initials(name, respelled=True)
        yield _ENOUGH_IN_PART, lookups.beginning(name)
        yield _NEVER_ENOUGH, lookups.most_words(name)

    def _try(self, lookup: Lookup) -> None:
        """Judge hits until a few were far behind the best."""
        patience = lookup.patience
        for stored in self.fetch(lookup):
            if stored.id in self._judged:
                continue
            self._judged[stored.id] = judged = self.judge(stored)
            far = min(self._least_cost() + costs.FAR_BEHIND, costs.TOO_FAR / 2)
            patience -= judged.name.cost > far
            if not patience:
                break

    def _least_cost(self) -> float:
        return min((each.name.cost for each in self._judged.values()), default=costs.HOPELESS)
