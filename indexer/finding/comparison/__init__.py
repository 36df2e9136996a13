"""How far a cited name is from a record's titles. A cost is what a hit loses of 100 points.

`alignment` pairs the words of both sides. Then three things cost: how the words of a pair differ
(`paired`), what only the name has (`extra`), and what only the title has (`missing`).
"""

from __future__ import annotations

from typing import NamedTuple

from indexer.finding import costs
from indexer.finding.candidate import Candidate, Title
from indexer.finding.comparison import extra, missing, paired
from indexer.finding.comparison.match import Difference, NameMatch
from indexer.finding.names import Name


class Comparison(NamedTuple):
    cost: float
    notes: tuple[str, ...] = ()
    doubtful: bool = False
    """Whether the name might as well be that of a serial which the index lacks."""

    def plus(self, cost: float, note: str = "") -> Comparison:
        notes = (*self.notes, note) if note else self.notes
        return Comparison(self.cost + cost, notes, self.doubtful or cost > costs.SLIGHT)


def compare(name: Name, candidate: Candidate) -> Comparison:
    """With the nearest of the record's titles."""
    best = _with_title(name, candidate, candidate.title)
    for title in candidate.other_titles() if best.cost > costs.EQUAL else ():
        if title.cost >= best.cost:
            break
        best = min(best, _with_title(name, candidate, title))
    return best


def _with_title(name: Name, candidate: Candidate, title: Title) -> Comparison:
    match = NameMatch(name, candidate, title)
    words = title.words
    if not match.met or (len(match.met) < len(words) and all(words[at].minor for at in match.met)):
        return Comparison(costs.HOPELESS)
    differences = [
        Difference(name.cost, name.note),
        Difference(title.cost, title.note),
        *paired.differences(match),
        *extra.differences(match),
        *missing.differences(match),
    ]
    return Comparison(
        sum(each.cost for each in differences),
        tuple(dict.fromkeys(each.note for each in differences if each.note)),
        any(each.cost > costs.SLIGHT and not each.harmless for each in differences),
    )
