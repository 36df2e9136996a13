"""A complete delivery takes back every change that is later than it."""

from __future__ import annotations

from indexer.errors import BadDeliveryError
from indexer.jobs.guards.outcome import Outcome
from indexer.jobs.guards.thresholds import OLDEST_DUMP_DAYS
from indexer.jobs.steps.dates import last_day


def refuse_old_dump(outcome: Outcome) -> None:
    before, after = outcome.before, outcome.after
    if not outcome.is_dump or before.is_small or outcome.job.options.allow_older:
        return
    for kind, records in before.inventory.newest.items():
        ours, theirs = last_day(records), last_day(after.inventory.newest.get(kind, ()))
        if ours and theirs and (ours - theirs).days > OLDEST_DUMP_DAYS:
            raise BadDeliveryError(
                f"the delivery's {kind} were last changed on {theirs}, and the index's on {ours}, "
                "so those changes would be taken back; --allow-older accepts that"
            )
