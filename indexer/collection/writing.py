"""The rows of a list as a file."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from pathlib import PurePath
from typing import BinaryIO

from indexer.collection.row import CollectionRow
from indexer.errors import UsageError
from indexer.tables import writing
from indexer.tables.sheet import TypedCell

FORMATS = ("csv", "xlsx", "jsonl", "kbart")

_ENDINGS = {".csv": "csv", ".xlsx": "xlsx", ".jsonl": "jsonl", ".ndjson": "jsonl"}
_BETWEEN_VALUES = " | "  # statements and shelf marks have commas and semicolons of their own


def format_for(output: str | os.PathLike[str] | BinaryIO, format: str | None) -> str:
    """The one that was asked for, else the one that a file's name has, else CSV for a stream."""
    if format is None and isinstance(output, str | os.PathLike):
        if not (format := _ENDINGS.get(PurePath(output).suffix.lower())):
            raise UsageError(
                f"{os.fspath(output)}: name the format, or end the name in .csv, .xlsx or .jsonl"
            )
    elif format not in (None, *FORMATS):
        raise UsageError(f"there is no format {format!r}: use one of {', '.join(FORMATS)}")
    return format or "csv"


def write(
    stream: BinaryIO,
    rows: Iterable[CollectionRow],
    format: str,
    about: Callable[[], Iterable[Sequence[str]]],
    warn: Callable[[str], None] | None,
) -> None:
    """`about` gives a workbook's second sheet, once the rows are written."""
    if format == "jsonl":
        stream.writelines(map(_json_line, rows))
    else:
        table = chain([CollectionRow._fields], ([*map(_cell, row)] for row in rows))
        writing.write(stream, table, format, name="Collection", warn=warn, about=about)


def _json_line(row: CollectionRow) -> bytes:
    """Letters stand as they are, unless the row has a control that could steer a terminal."""
    text = json.dumps(row.to_dict(), ensure_ascii=False)
    return f"{text if text.isprintable() else json.dumps(row.to_dict())}\n".encode()


def _cell(value: object) -> str:
    if isinstance(value, list):
        return _BETWEEN_VALUES.join(value)
    return value if isinstance(value, str) else TypedCell.of(value)
