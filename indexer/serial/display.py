"""A record's title as readers see it. `indexer.serial.Serial` has this and all the rest."""

from __future__ import annotations

from indexer.record import Record
from indexer.serial import Serial
from indexer.serial.titles import MAIN_TITLE, SUB_SERIES, join_title, title_fields

__all__ = ["MAIN_TITLE", "SUB_SERIES", "join_title", "original_title", "title", "title_fields"]


def title(record: Record) -> str:
    """Main title and sub-series, romanised where the record has both scripts.

    >>> from indexer.record import unpack
    >>> title(unpack("021A \\x1faDer @Bote\\x1fdAmtsblatt\\x1e021C \\x1flReihe A\\x1faKunst\\x1e"))
    'Der Bote : Amtsblatt. Reihe A, Kunst'
    """
    return Serial(record).title


def original_title(record: Record) -> str | None:
    """The title in its original script, if `title` is a romanisation of it."""
    return Serial(record).original_title
