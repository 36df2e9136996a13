"""A complete delivery takes back every change that is later than it."""

from __future__ import annotations

from indexer.errors import BadDeliveryError
from indexer.jobs.guards.outcome import Outcome
from indexer.jobs.guards.thresholds import (
    OLDEST_DUMP_DAYS,
    PART_OF_THE_HOLDINGS,
    REFUSED,
    SMALL_INDEX,
    is_reached,
)
from indexer.jobs.steps.dates import last_day


def refuse_old_dump(outcome: Outcome) -> None:
    before, after = outcome.before, outcome.after
    if not outcome.is_dump or outcome.job.options.allow_older:
        return
    for kind, had, left, only_a_part in (
        ("titles", before.titles, after.titles, REFUSED),
        ("holdings", before.holdings, after.holdings, PART_OF_THE_HOLDINGS),
    ):
        if had <= SMALL_INDEX or is_reached(only_a_part, had, had - left):
            continue  # the newest of a few, or of a part, does not date the whole
        ours, theirs = (last_day(each.inventory.newest.get(kind, ())) for each in (before, after))
        if ours and theirs and (ours - theirs).days > OLDEST_DUMP_DAYS:
            raise BadDeliveryError(
                f"the delivery's {kind} were last changed on {theirs}, and the index's on {ours}, "
                "so those changes would be taken back; --allow-older accepts that"
            )
