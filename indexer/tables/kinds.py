"""What the reader needs to know of a table's subject."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple


class TableKind(NamedTuple):
    """Headings and identifiers show which separator is meant, and which sheet has the table."""

    header_row: Callable[[list[list[str]]], int | None]
    """Which of the rows has the headings."""
    roles: Callable[[list[str]], Collection[str]]
    """The known columns that a row of headings names."""
    is_identifier: Callable[[str], bool]
    """Whether a cell is an ISSN, an ISIL or the like, and nothing else."""
