"""Every number by which a guard decides. docs/guards.md states them for operators."""

from __future__ import annotations

from typing import NamedTuple


class Loss(NamedTuple):
    """More than a `share` of more than so many records."""

    share: float
    of_over: int


SMALL_INDEX = 100
"""With no more titles than this, and no more holdings, an index may lose anything unasked."""

REFUSED = (Loss(1 / 2, of_over=1000), Loss(9 / 10, of_over=25))
"""Most likely a mistake: for the titles, the holdings, and each library that --library names."""

UNUSUAL_FOR_A_LIBRARY = (Loss(1 / 2, of_over=9), Loss(1 / 4, of_over=30), Loss(1 / 10, of_over=100))
"""One library may well cancel a package overnight. More than this brings a warning."""

UNUSUAL = (*UNUSUAL_FOR_A_LIBRARY, Loss(1 / 100, of_over=20_000))
"""The same for all titles, and for all holdings."""

OLDEST_DUMP_DAYS = 60
"""By how much a dump's newest record may be older than the index's."""

PART_OF_THE_HOLDINGS = (Loss(1 / 3, of_over=0),)
"""A dump that lacks so many is not an old one but a part, which is judged by its losses alone."""

MOST = 1 / 2
"""The share that counts as most: of records without a title, of unknown ids, of a sample."""

BACKUP_SAMPLE = 1000
"""So many titles tell whether an index without a note of its origin is an earlier backup."""

FEW_UNTITLED = 10
"""Fewer records without a title may be most of a change file."""

FEW_UNKNOWN_IDS = 10
"""Fewer ids that are not in the index may be most of a list to delete."""


def is_reached(losses: tuple[Loss, ...], had: int, lost: int) -> bool:
    """
    >>> [is_reached(REFUSED, had, lost) for had, lost in [(1001, 501), (1000, 501), (227, 226)]]
    [True, False, True]
    """
    return any(had > loss.of_over and lost > loss.share * had for loss in losses)
