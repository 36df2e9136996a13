"""Does a journal come first when a whole reference cites it, and are year and volume read?

The folder has files ``*.tsv``, whose lines are a reference, the ZDB-IDs that are right for it, its
year and its volume, with tabs between. The last two may be empty. ``books.txt`` has references
that name no journal.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import click

from indexer import Catalog
from scripts.bench import cited
from scripts.bench.measure import heading, ms, show

_TIMED = 300
_PARTS = ("all", "set aside")


class Outcome(NamedTuple):
    is_right: bool
    """Whether the first hit is a right record, or another edition of one."""
    is_sure: bool
    has_numbers: bool | None
    """Whether year and volume are both right, if the file has both."""
    is_set_aside: bool


class Shares(NamedTuple):
    first: float
    sure: float
    sure_and_right: float
    """Of those that are sure."""
    year_and_volume: float

    @classmethod
    def of(cls, outcomes: Sequence[Outcome]) -> Shares:
        return cls(
            cited.share([each.is_right for each in outcomes]),
            cited.share([each.is_sure for each in outcomes]),
            cited.share([each.is_right for each in outcomes if each.is_sure]),
            cited.share([each.has_numbers for each in outcomes if each.has_numbers is not None]),
        )

    @classmethod
    def mean(cls, sets: Sequence[Shares]) -> Shares:
        """Of each share, over the sets that have it."""
        columns = (
            [each for each in column if not math.isnan(each)] for column in zip(*sets, strict=True)
        )
        return cls(*(statistics.mean(column or [math.nan]) for column in columns))


def accuracy(catalog: Catalog, folder: Path) -> dict[tuple[str, str], Shares]:
    """By set and part. The index must hold the journals that are cited."""
    heading("Whole references: all, and the third of the journals that is set aside")
    columns = ("first", "sure", "then right", "year, volume")
    print(f"{'':<22}{'count':>7}", *(f"{column:>12}" for column in columns))
    sets = {path.stem: [_outcome(catalog, line) for line in _lines(path)] for path in _sets(folder)}
    results = {}
    for part in _PARTS:
        for name, outcomes in sets.items():
            chosen = [each for each in outcomes if part == "all" or each.is_set_aside]
            results[name, part] = Shares.of(chosen)
            _row(f"{name}, {part}", f"{len(chosen):,}", results[name, part])
        results["mean", part] = Shares.mean([results[name, part] for name in sets])
        _row(f"mean, {part}", "", results["mean", part])
    return results


def sure_of_books(catalog: Catalog, folder: Path) -> float:
    books = _lines(folder / "books.txt")
    sure = cited.share([catalog.find(text, limit=1).sure for text in books])
    show(f"Sure of one of {len(books):,} books", f"{sure:.1%}")
    return sure


def speed(catalog: Catalog, folder: Path, lists: Path) -> float:
    """The median time of a reference against that of an abbreviation from the `lists`."""
    references = [line.split("\t")[0] for path in _sets(folder) for line in _lines(path)]
    abbreviations = cited.some_names(lists, "abbr")
    bare = cited.median_time(catalog.find, abbreviations)
    whole = cited.median_time(catalog.find, references[:: len(references) // _TIMED or 1])
    show("Find a bare abbreviation", ms(bare))
    show("Find a whole reference", f"{ms(whole)}, {whole / bare:.1f} times")
    return whole / bare


def report(catalog: Catalog, folder: Path, lists: Path | None) -> None:
    accuracy(catalog, folder)
    if (folder / "books.txt").exists():
        sure_of_books(catalog, folder)
    if lists and cited.some_names(lists, "abbr"):
        speed(catalog, folder, lists)


def _sets(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.tsv"))


def _lines(path: Path) -> list[str]:
    return [line for line in path.read_text(encoding="utf-8").split("\n") if line.strip()]


def _outcome(catalog: Catalog, line: str) -> Outcome:
    text, ids, year, volume, *_ = [*line.split("\t"), "", ""]
    journal = cited.Cited(text, frozenset(ids.split()))
    found = catalog.find(text)
    return Outcome(
        any(hit.same_journal and hit.serial.zdb_id in journal.zdb_ids for hit in found.hits),
        found.sure,
        (str(found.year), str(found.volume)) == (year, volume) if year and volume else None,
        journal.is_set_aside,
    )


def _row(label: str, count: str, shares: Shares) -> None:
    cells = ("–" if math.isnan(share) else f"{share:.1%}" for share in shares)
    print(f"{label:<22}{count:>7}", *(f"{cell:>12}" for cell in cells), flush=True)


_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(help=__doc__)
@click.argument("index")
@click.argument("folder", type=_FOLDER)
@click.option("--cited", "lists", type=_FOLDER, help="Lists of names, to compare the time with.")
def main(index: str, folder: Path, lists: Path | None) -> None:
    with Catalog.open(index) as catalog:
        report(catalog, folder, lists)


if __name__ == "__main__":
    main()
