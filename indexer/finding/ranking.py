"""Which candidate comes first, and which are editions of one journal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from indexer.finding import costs
from indexer.finding.candidate import Candidate
from indexer.finding.comparison import Comparison
from indexer.finding.likeness import ACRONYM, known_share
from indexer.finding.reference import Reading
from indexer.serial import Serial

_MOST_GROUPED = 24
_CENTURY = 100
_HORIZON = 2050  # not this year, so that answers do not change with the date


class Judged(NamedTuple):
    """A candidate, with what speaks against it."""

    candidate: Candidate
    name: Comparison
    hints: Comparison
    reading: Reading
    """The one by which it is nearest."""
    obscurity: float | None = None
    """That of its journal, once `by_journal` knows its other editions; shifted to order these."""

    @property
    def cost(self) -> float:
        return self.name.cost + self.hints.cost

    @property
    def score(self) -> float:
        obscure = _obscurity([self.candidate.serial]) if self.obscurity is None else self.obscurity
        weight = costs.OBSCURITY_AMONG_ACRONYMS if self.name.notes[:1] == (ACRONYM,) else 1
        return costs.FULL_SCORE - self.cost - weight * obscure


def in_order(judged: Iterable[Judged]) -> list[Judged]:
    """The likeliest first, and each record once."""
    firsts: dict[str, Judged] = {}
    for each in sorted(judged, key=lambda each: (-each.score, each.candidate.stored.id)):
        firsts.setdefault(each.candidate.stored.id, each)
    return list(firsts.values())


def by_journal(ranked: Sequence[Judged], carrier: str) -> list[Judged]:
    """Editions share their prominence. The first has an ISSN and this carrier, if one does."""
    journals: list[list[Judged]] = []
    for each in ranked[:_MOST_GROUPED]:
        for editions in journals:
            as_near = abs(editions[0].cost - each.cost) <= costs.MARGIN
            if as_near and _are_editions(editions[0], each):
                editions.append(each)
                break
        else:
            journals.append([each])
    regrouped = []
    for editions in journals:
        obscure = _obscurity([each.candidate.serial for each in editions])
        nearest = min(editions, key=lambda each: each.cost).cost
        editions.sort(key=lambda each: _unusual(each.candidate.serial, carrier))
        for place, each in enumerate(editions):
            lift = (each.cost - nearest) * (not place)
            regrouped.append(each._replace(obscurity=obscure - lift + place * costs.LATER_EDITION))
    return in_order([*regrouped, *ranked[_MOST_GROUPED:]])


def editions_of_first(ranked: Sequence[Judged]) -> list[Judged]:
    """The first, its editions, and theirs."""
    editions, others = list(ranked[:1]), list(ranked[1:])
    for known in editions:
        more = [each for each in others if _are_editions(known, each)]
        others = [each for each in others if each not in more]
        editions += more
    return editions


def years_lasted(editions: Sequence[Serial]) -> int:
    spans = filter(None, (serial.years.span for serial in editions))
    return max([0, *(min(last, _HORIZON) - first for first, last in spans if first)])


def _obscurity(editions: Sequence[Serial]) -> float:
    """People mostly cite what is running, has an ISSN and several editions, and has lasted."""
    return (
        costs.CEASED * (not any(serial.running for serial in editions))
        + costs.NO_ISSN * (not any(serial.issns for serial in editions))
        + costs.ONE_EDITION * (len(editions) == 1)
        + costs.SHORT_LIVED * (1 - min(years_lasted(editions), _CENTURY) / _CENTURY)
    )


def _unusual(serial: Serial, carrier: str) -> tuple[bool, bool]:
    return not serial.issns, serial.carrier != carrier


def _are_editions(first: Judged, second: Judged) -> bool:
    """Whether two records are one journal, as in print and online."""
    one, other = first.candidate, second.candidate
    ours, theirs = one.serial, other.serial
    if kinds := one.links_to(other) | other.links_to(one):
        return not kinds.isdisjoint(("parallel", "reproduction"))
    if one.letters != other.letters:
        return False
    if not one.all_issns.isdisjoint(other.all_issns):
        return True
    if ours.carrier == theirs.carrier:
        return False
    began_together = ours.years.first is not None and ours.years.first == theirs.years.first
    return began_together or known_share(one.imprint, other.imprint) > 0
