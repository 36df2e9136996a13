"""A table as it was read, before anything is known of its meaning."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


class TypedCell(str):
    """The text of a workbook's number, date or truth value, which a workbook gets back as such."""

    value: Any
    number_format: str


@dataclass
class Sheet:
    rows: list[list[str]]
    """All rows, also the empty ones. They may differ in length."""
    form: str
    """How the file was read, for people: ``tab-separated text in UTF-8``."""
    name: str = ""
    """Its name in a workbook."""
    hidden: bool = False


def is_blank(row: list[str]) -> bool:
    return not any(map(str.strip, row))


def letter(column: int) -> str:
    """A column's name in a spreadsheet.

    >>> letter(0), letter(25), letter(26)
    ('A', 'Z', 'AA')
    """
    before, last = divmod(column, 26)
    return (letter(before - 1) if before else "") + chr(ord("A") + last)
