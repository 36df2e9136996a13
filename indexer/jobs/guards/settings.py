"""Slips in what an index remembers: its libraries, their table, and its profile."""

from __future__ import annotations

import re
from collections.abc import Iterator

from indexer.errors import BadDeliveryError
from indexer.holdings.shelf import libraries_of
from indexer.jobs.guards.outcome import Outcome, names_of
from indexer.jobs.guards.thresholds import UNUSUAL_FOR_A_LIBRARY, is_reached
from indexer.query.held import library_key

_is_a_list = re.compile("[;|]").search


def refuse_unknown_library(outcome: Outcome) -> None:
    """Before any holdings have come, a name cannot be checked, and `idle_selection` tells later."""
    job, before, after = outcome.job, outcome.before, outcome.after
    if not outcome.new_selection or job.options.allow_unknown_library:
        return
    holding = before.by_name.keys() | after.by_name.keys()
    known = holding | set(map(library_key, before.state.settings.libraries))
    if not holding.isdisjoint(outcome.new_selection) or not before.holdings:
        table = libraries_of(after.state.settings.library_table)
        known |= {name for row in table.rows for name in names_of((row.isil, row.sigel))}
    can_tell = before.holdings or after.holdings or job.kinds["other libraries"]
    for name in after.state.settings.libraries:
        if library_key(name) not in known and (can_tell or _is_a_list(name)):
            mend = "separate libraries with commas" if _is_a_list(name) else "check its spelling"
            raise BadDeliveryError(
                f"--library {name} matches no holding in the index or the delivery: {mend}; "
                "--allow-unknown-library accepts that"
            )


def idle_selection(outcome: Outcome) -> Iterator[str]:
    passed_over = outcome.job.kinds["other libraries"]
    if passed_over and not (outcome.after.holdings or outcome.before.holdings):
        yield (
            f"the index has no holdings, as none of the {passed_over:,} is of "
            f"{', '.join(outcome.after.state.settings.libraries)}; --library chooses others"
        )


def shrunken_table(outcome: Outcome) -> Iterator[str]:
    """As when the variable for --library-table is empty."""
    old, new = (each.state.settings.library_table for each in (outcome.before, outcome.after))
    if outcome.job.options.library_table is not None and old != new:
        had, left = len(libraries_of(old)), len(libraries_of(new))
        if is_reached(UNUSUAL_FOR_A_LIBRARY, had, had - left):
            yield f"the table of libraries has shrunk from {had:,} to {left:,} rows"


def forgotten_profile(outcome: Outcome) -> Iterator[str]:
    old, new = (each.state.profile.extension for each in (outcome.before, outcome.after))
    if outcome.is_dump and old and not new:
        yield (
            "the index has lost its additions to the profile, as --profile was not given; "
            "'zeta reindex --profile FILE' brings them back"
        )
