"""One find: fetching candidates until one is near enough, and putting them in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from indexer.engines.protocol import Request, Snapshot, Stored
from indexer.finding import costs
from indexer.finding.candidate import Candidate
from indexer.finding.comparison import Comparison, compare
from indexer.finding.hints import Hints, settled
from indexer.finding.lookups import Lookup, Lookups
from indexer.finding.names import names_of
from indexer.finding.ranking import Judged, in_order
from indexer.finding.reference import Reading
from indexer.query.plan import NOTHING, Plan

_FEW = 4  # so many hits are judged in whatever order

_Steps = Iterator[tuple[Lookup, float]]
"""Each look-up, with the cost at which no later one is needed."""


class Finder:
    def __init__(self, snapshot: Snapshot, readings: Sequence[Reading], given: Hints) -> None:
        self.snapshot = snapshot
        self.given = given
        self.lookups = Lookups(snapshot)
        self.is_crowded = False
        """Whether more titles have fitted a look-up than it brings."""
        self._readings = readings
        self._names = {reading: names_of(reading) for reading in readings}
        self._judged: dict[Reading, dict[str, Judged]] = {reading: {} for reading in readings}

    def by_name(self) -> list[Judged]:
        """The readings get their narrow look-ups in turn, and only the best one the wide ones."""
        readings = [each for each in self._readings if self._names[each]]
        likely = [each for each in readings if each.cost < costs.PART_OF_NAME]
        for reading in likely:
            self._look_up(reading, self._narrow(reading))
            if self._fits(likely) and not reading.has_rival:
                break
        if likely and self._least_cost(likely) > costs.ENOUGH_BY_WORDS:
            best = self._most_promising(likely)
            self._look_up(best, self._wide(best))
        for reading in readings[len(likely) :]:  # the unlikely ones, which come last
            if self._least_cost(readings) > costs.ENOUGH_BY_WORDS:
                self._look_up(reading, self._narrow(reading))
        return in_order(each for each in self._nearest() if each.name.cost < costs.TOO_FAR)

    def fetch(self, lookup: Lookup, reading: Reading | None = None) -> Iterable[Stored]:
        """The first hits. They are read from the index only as they are asked for."""
        if lookup.where == NOTHING:
            return ()
        plan = Plan(lookup.where, tuple(lookup.boosts), shorter_first=True)
        answer = self.snapshot.search(Request(plan, limit=lookup.most))
        if answer.total <= _FEW:
            return answer.hits
        narrowing = lookup.narrowing()
        if answer.total > lookup.most:
            self.is_crowded = True
            hints = self.given.with_cited(reading.numbering) if reading else self.given
            narrowing += self.lookups.hinted(hints)
        if narrowing:
            plan = Plan(lookup.where, (*lookup.boosts, *narrowing), shorter_first=True)
            answer = self.snapshot.search(Request(plan, limit=lookup.most))
        return answer.hits

    def judge(self, stored: Stored) -> Judged:
        """A record that was found by a number, by the reading that is nearest to it."""
        candidate = Candidate(stored)
        judged = (self._judge(candidate, reading) for reading in reversed(self._readings))
        return min(judged, key=lambda each: each.name)

    def with_hints(self, candidate: Candidate, name: Comparison, reading: Reading) -> Judged:
        if name.cost <= costs.SURE:
            reading = reading._replace(numbering=settled(reading.numbering, candidate))
        hints = self.given.with_cited(reading.numbering)
        return Judged(candidate, name, hints.weigh(candidate), reading)

    def _judge(self, candidate: Candidate, reading: Reading) -> Judged:
        compared = (compare(name, candidate) for name in self._names[reading])
        return self.with_hints(candidate, min(compared, default=Comparison(0)), reading)

    def _narrow(self, reading: Reading) -> _Steps:
        name, *acronyms = self._names[reading]
        yield (
            self.lookups.whole(name),
            costs.NEVER_ENOUGH if name.may_be_acronym else costs.ENOUGH_AS_TITLE,
        )
        for acronym in acronyms:
            yield self.lookups.acronym(acronym), costs.ENOUGH_AS_ACRONYM
        yield self.lookups.initials(name), costs.NEVER_ENOUGH

    def _wide(self, reading: Reading) -> _Steps:
        name = self._names[reading][0]
        yield self.lookups.all_words(name), costs.ENOUGH_BY_WORDS
        if not name.is_in_full:  # or the last look-up has tried all spellings of its words
            yield self.lookups.initials(name, respelled=True), costs.ENOUGH_BY_WORDS
        yield self.lookups.beginning(name), costs.ENOUGH_IN_PART
        yield self.lookups.most_words(name), costs.NEVER_ENOUGH

    def _look_up(self, reading: Reading, steps: _Steps) -> None:
        for lookup, enough in steps:
            self._try(lookup, reading)
            if self._least_cost([reading]) - reading.cost <= enough:
                return

    def _try(self, lookup: Lookup, reading: Reading) -> None:
        """Judge hits until a few were far behind the best."""
        patience, judged = lookup.patience, self._judged[reading]
        for stored in self.fetch(lookup, reading):
            if stored.id in judged:
                continue
            judged[stored.id] = self._judge(Candidate(stored), reading)
            far = min(self._least_cost(self._readings) + costs.FAR_BEHIND, costs.TOO_FAR / 2)
            patience -= judged[stored.id].name.cost > far
            if not patience:
                break

    def _most_promising(self, readings: Sequence[Reading]) -> Reading:
        """The one that came nearest to a title or, if none came near, the shortest."""
        plain = [each for each in reversed(readings) if not each.is_whole_text] or readings
        return min(plain, key=lambda each: min(self._least_cost([each]), costs.ENOUGH_IN_PART))

    def _fits(self, readings: Sequence[Reading]) -> bool:
        """Whether a name is so near that a shorter reading could only take a part for the whole."""
        names = (each.name for reading in readings for each in self._judged[reading].values())
        return any(
            name.cost <= costs.ENOUGH_AS_TITLE
            or (name.cost <= costs.ENOUGH_BY_WORDS and not name.doubtful)
            for name in names
        )

    def _least_cost(self, readings: Sequence[Reading]) -> float:
        names = (each.name for reading in readings for each in self._judged[reading].values())
        return min((name.cost for name in names), default=costs.HOPELESS)

    def _nearest(self) -> Iterable[Judged]:
        """Each record once, by the reading that is nearest to it."""
        everything = (each for judged in self._judged.values() for each in judged.values())
        farthest_first = sorted(everything, key=lambda each: each.name, reverse=True)
        return {each.candidate.stored.id: each for each in farthest_first}.values()
