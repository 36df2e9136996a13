"""What is refused as most likely a mistake, and what is done with a warning.

Every job but a rollback gets to its commit through `Guards`. That works out one `Outcome` before
anything is written that searches could see, and shows it to each guard in the two lists below.
The guards in `delivery` and `backups` need no outcome, so the jobs call them earlier.

A new guard is a function of the `Outcome` in one of these lists. A refusal names the flag that
insists. Its numbers go to `thresholds`, and its row to docs/guards.md.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from indexer.engines.inventory import Inventory
from indexer.engines.protocol import Contents, Snapshot, Transaction
from indexer.engines.state import State
from indexer.jobs.guards import age, losses, settings, thresholds
from indexer.jobs.guards.outcome import Outcome, Stock, take_inventory
from indexer.jobs.holdings.shelf_changes import ShelfChanges
from indexer.jobs.steps.job import Job

REFUSALS: list[Callable[[Outcome], None]] = [
    settings.refuse_unknown_library,
    age.refuse_old_dump,
    losses.refuse_shrinking,
]
"""Each raises `BadDeliveryError`. A cause comes before its effect, as only the first is told."""

WARNINGS: list[Callable[[Outcome], Iterable[str]]] = [
    losses.unusual_losses,
    losses.libraries_left_out,
    settings.idle_selection,
    settings.shrunken_table,
    settings.forgotten_profile,
]
"""They are told when the job ends, if it has committed."""


class Approval:
    """The guards' consent to one commit."""

    def __init__(self, outcome: Outcome) -> None:
        for refuse in REFUSALS:
            refuse(outcome)
        self._job, self._warnings = outcome.job, warnings_of(outcome)
        self.state = outcome.after.state

    def commit(self, transaction: Transaction, *, continued: bool = False) -> None:
        transaction.commit(self.state, continued=continued)
        self.note_commit()

    def note_commit(self) -> None:
        self._job.last_warnings = self._warnings


def warnings_of(outcome: Outcome) -> list[str]:
    return [warning for guard in WARNINGS for warning in guard(outcome)]


class Guards:
    """For one job. If that commits several times, its losses add up."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._start: Stock | None = None
        self._titles_gone = 0

    def approve(
        self,
        old: Contents | Snapshot | None,
        state: State,
        shelves: ShelfChanges,
        *,
        titles: int,
        titles_gone: int = 0,
        is_dump: bool = False,
    ) -> Approval:
        """Judge a commit that would leave so many `titles`, and `shelves` as they are arranged."""
        now = Stock.of(old) if old else Stock(0, 0, State.new(state.profile))
        inventory = now.state.inventory if old else Inventory()
        if old and not inventory and (is_dump or _needs_counts(now.state, state, shelves)):
            inventory = take_inventory(old)
        start = self._start or now
        if not start.state.inventory:
            start = replace(start, state=replace(start.state, inventory=inventory))
        self._start = start
        self._titles_gone += titles_gone

        inventory = inventory and self._next_inventory(inventory, shelves, is_dump)
        after = Stock(titles, shelves.size, replace(state, inventory=inventory, copy_of=""))
        gone = min(self._titles_gone, start.titles)
        return Approval(Outcome(self._job, start, after, gone, is_dump))

    def _next_inventory(self, old: Inventory, shelves: ShelfChanges, is_dump: bool) -> Inventory:
        holdings = Counter({} if shelves.writes_all else old.holdings)
        holdings.update(shelves.by_library())
        dates = self._job.dates
        if not is_dump:
            return Inventory(+holdings, dates.after(old.newest))
        newest = dates.newest()
        if self._job.brings_titles_alone and "holdings" in old.newest:
            newest["holdings"] = old.newest["holdings"]
        return Inventory(+holdings, newest)


def _needs_counts(old: State, new: State, shelves: ShelfChanges) -> bool:
    """An index without an inventory is read whole for one, but not for an ordinary update."""
    fewest = min(loss.share * loss.of_over for loss in thresholds.UNUSUAL_FOR_A_LIBRARY)
    loses_some = any(-change > fewest for change in shelves.by_library().values())
    return loses_some or shelves.writes_all or not new.settings.selects_as(old.settings)
