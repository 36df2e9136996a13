"""Which library has which volumes? One model for the holdings of every format.

record → sources → Holding → `covers`, and the keys that its title is found by
"""

from indexer.holdings.coverage.years import Covers
from indexer.holdings.formats.records import (
    as_record,
    is_deletion,
    link,
    only,
    read,
    sole_link,
    sources,
    unread,
    with_copies,
)
from indexer.holdings.holding import LOANS, Holding
from indexer.holdings.keys import holding_keys
from indexer.holdings.libraries import Libraries
from indexer.query.held import held

__all__ = [
    "LOANS",
    "Covers",
    "Holding",
    "Libraries",
    "as_record",
    "held",
    "holding_keys",
    "is_deletion",
    "link",
    "only",
    "read",
    "sole_link",
    "sources",
    "unread",
    "with_copies",
]
