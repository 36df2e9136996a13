"""Inputs that are unfit whatever the index has. A job asks as soon as it has read them."""

from __future__ import annotations

from collections.abc import Iterator

from indexer.errors import BadDeliveryError, some_of
from indexer.jobs.guards.thresholds import FEW_UNKNOWN_IDS, FEW_UNTITLED, MOST
from indexer.jobs.report import Report
from indexer.jobs.steps.job import Job


def refuse_empty(job: Job, usable: int) -> None:
    if not usable and not job.options.allow_empty:
        found = f"none of the {job.report.read:,} records is a usable title"
        if job.report.holdings:
            found += " (holdings go with their titles, or to 'zeta update')"
        raise BadDeliveryError(
            f"{found if job.report.read else 'the input holds no records'}; "
            "--allow-empty accepts that"
        )


def refuse_untitled(job: Job, *, whole: bool) -> None:
    """Records without a title are what is left of a table, or of a format that we misread.

    A few may pass, unless they are all that a `whole` delivery has.
    """
    untitled, titles = job.kinds["untitled"], job.kinds["title"]
    many = untitled >= FEW_UNTITLED and untitled > MOST * titles
    if (many or (whole and untitled == titles > 1)) and not job.options.allow_untitled:
        raise BadDeliveryError(
            f"{untitled:,} of the {titles:,} records have no title (4000, 021A, MARC 245, "
            "MAB2 331); --allow-untitled accepts that"
        )


def unknown_ids(report: Report) -> Iterator[str]:
    """After a deletion. The list may be of ZDB-IDs, or no list of ids at all."""
    unknown = report.unchanged - report.holdings_changes["deleted"]
    if unknown >= FEW_UNKNOWN_IDS and unknown > MOST * report.read:
        yield f"{unknown:,} of the {report.read:,} ids are not in the index"


def refuse_loss(job: Job, lost: list[str], mend: str = "") -> None:
    """`lost` is what a damaged index no longer gives back."""
    for each in lost:
        job.warn(f"cannot be read: {each}")
    job.report.lost = len(lost)
    if lost and not job.options.allow_loss:
        raise BadDeliveryError(
            f"the index is damaged, and this cannot be read: {some_of(lost)}; {mend}"
            "--allow-loss goes on without that"
        )
