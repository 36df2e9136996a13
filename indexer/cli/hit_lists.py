"""Hits for programs and spreadsheets, written as they come."""

from __future__ import annotations

import csv
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from indexer.cli import ending
from indexer.cli.terminal import safe, say, say_json, to_json
from indexer.profile import Profile
from indexer.searching.results import COLUMNS, Hit, Result
from indexer.tables.cells import defused


def write(hits: Iterable[Hit], format: str, profile: Profile) -> int:
    """As a list or as whole records. Gives the exit status."""
    if write_list := {"jsonl": write_jsonl, "ids": write_ids, "csv": write_csv}.get(format):
        write_list(hits)
        return ending.DONE
    from indexer.cli.writing import write_records

    return write_records((hit.record for hit in hits), format, profile)


def write_ids(hits: Iterable[Hit]) -> None:
    for hit in hits:
        say(hit.id)


def write_jsonl(hits: Iterable[Hit]) -> None:
    for hit in hits:
        say_json(hit.to_dict())


def write_json(result: Result, hits: Iterable[Hit]) -> None:
    """`Result.to_dict`, but with `hits`, one a line. The rest follows them, once it is certain."""
    sys.stdout.write('{"hits": [')
    for number, hit in enumerate(hits):
        sys.stdout.write(f"{',' if number else ''}\n{to_json(hit.to_dict())}")
    rest = replace(result, hits=[]).to_dict()
    del rest["hits"]
    sys.stdout.write(f"\n], {to_json(rest)[1:]}\n")


def write_csv(hits: Iterable[Hit], more: Mapping[str, Sequence[str]] | None = None) -> None:
    """`more` has further columns by their headings."""
    more = more or {}
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow([*COLUMNS, *more])
    for number, hit in enumerate(hits):
        writer.writerow(map(cell, [*hit.cells(), *(cells[number] for cells in more.values())]))


def cell(value: Any) -> str:
    """One line of text that a spreadsheet does not take for a formula."""
    return defused(safe(" ".join(value) if isinstance(value, list) else value or "").strip())
