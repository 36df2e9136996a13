"""What the reader needs to know of a table's subject."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple

from indexer.tables.sheet import Sheet


class TableKind(NamedTuple):
    """Headings and identifiers show which separator is meant, and which sheet has the table."""

    name: str
    """What messages call it."""
    header_row: Callable[[list[list[str]]], int | None]
    """Which of the rows has the headings."""
    roles: Callable[[list[str]], Collection[str]]
    """The known columns that a row of headings names."""
    is_identifier: Callable[[str], bool]
    """Whether a cell is an ISSN, an ISIL or the like, and nothing else."""
    has_flags: bool = False
    """Whether messages may advise ``--encoding`` and ``--sheet``."""
    other_form: Callable[[str], Sheet | None] | None = None
    """Makes rows of a text that is in a form of this subject's own."""
