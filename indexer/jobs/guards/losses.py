"""Titles and holdings that a job takes away, overall and by library."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from indexer.errors import BadDeliveryError, some_of
from indexer.holdings.shelf import libraries_of
from indexer.jobs.guards import thresholds
from indexer.jobs.guards.outcome import Outcome, names_of
from indexer.query.held import library_key

_MOST_NAMED = 10


class _Count(NamedTuple):
    had: int
    left: int

    def reaches(self, losses: tuple[thresholds.Loss, ...]) -> bool:
        return thresholds.is_reached(losses, self.had, self.had - self.left)

    def __str__(self) -> str:
        return f"{self.had - self.left:,} of {self.had:,}"


def refuse_shrinking(outcome: Outcome) -> None:
    job, before, after = outcome.job, outcome.before, outcome.after
    if before.is_small or job.options.allow_shrink or job.report.lost:  # --allow-loss was given
        return
    counts = {"records": _Count(before.titles, after.titles)}
    if not job.options.drop_holdings:
        counts["holdings"] = _Count(_meant_to_stay(outcome), after.holdings)
        for name in after.state.settings.libraries if after.state.inventory else ():
            key = library_key(name)
            counts[f"holdings of {name}"] = _Count(before.by_name[key], after.by_name[key])
    for what, count in counts.items():
        if count.reaches(thresholds.REFUSED):
            cause = "" if what == "records" else _likely_cause(outcome)
            raise BadDeliveryError(
                f"the index would shrink from {count.had:,} to {count.left:,} {what}{cause}; "
                "--allow-shrink accepts that"
            )


def unusual_losses(outcome: Outcome) -> Iterator[str]:
    """Also what the operator has insisted on: a flag in a crontab insists every night."""
    before, after = outcome.before, outcome.after
    if before.is_small:
        return
    titles = _Count(before.titles, min(after.titles, before.titles - outcome.titles_gone))
    holdings = _Count(_meant_to_stay(outcome), after.holdings)
    for what, count in (("titles", titles), ("holdings", holdings)):
        if count.reaches(thresholds.UNUSUAL):
            yield f"the index has lost {count} {what} ({1 - count.left / count.had:.0%})"
    libraries = [
        f"{name} {count}"
        for name, count in sorted(_by_library(outcome), key=lambda each: each[1].left - each[1].had)
        if count.reaches(thresholds.UNUSUAL_FOR_A_LIBRARY)
    ]
    if libraries:
        yield f"libraries have lost holdings: {some_of(libraries, _MOST_NAMED)}"


def libraries_left_out(outcome: Outcome) -> Iterator[str]:
    """DE-11 for DE-1 is a slip that no guard can see, and only a dump mends it."""
    before = outcome.before
    count = _Count(before.holdings, _meant_to_stay(outcome))
    if not before.is_small and count.reaches(thresholds.UNUSUAL):
        kept = ", ".join(outcome.after.state.settings.libraries)
        yield f"the index has lost {count} holdings, as from here on it keeps only those of {kept}"


def _meant_to_stay(outcome: Outcome) -> int:
    """Whoever narrows the index to some libraries means the others' holdings to go."""
    before, chosen = outcome.before, outcome.new_selection
    if not chosen:
        return before.holdings
    counts = before.inventory.holdings.items()
    return min(before.holdings, sum(n for each, n in counts if chosen.intersection(names_of(each))))


def _by_library(outcome: Outcome) -> Iterator[tuple[str, _Count]]:
    """Another table of libraries may change one of a library's two names, but not both."""
    before, after, chosen = outcome.before, outcome.after, outcome.new_selection
    if not (before.state.inventory and after.state.inventory):
        return
    table = libraries_of(before.state.settings.library_table)
    spellings = {library_key(row.isil): row.isil for row in table.rows}
    libraries = {names[0]: names for names in map(names_of, before.inventory.holdings) if names}
    for key, names in libraries.items():
        if not chosen or chosen.intersection(names):
            left = max(after.by_name[name] for name in names)
            yield spellings.get(key) or key.upper(), _Count(before.by_name[key], left)


def _likely_cause(outcome: Outcome) -> str:
    kinds = outcome.job.kinds
    if outcome.is_dump and kinds["embedded"] and not kinds["holdings"]:
        return f", as the {kinds['embedded']:,} within titles are taken for all that there are"
    return ""
