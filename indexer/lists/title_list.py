"""A list with its columns chosen, and matching it."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from indexer.catalog import Catalog
from indexer.engines import Location
from indexer.errors import UsageError
from indexer.jobs.steps.workers import cores, pool
from indexer.lists import columns, headings, held, questions
from indexer.lists.answers import Answering, Asked, RowAnswer
from indexer.lists.holdings_records import AnsweredRow
from indexer.lists.matched_list import MatchedList, Origin
from indexer.lists.offers import Offers
from indexer.lists.verdicts import VERDICTS, RowQuestion
from indexer.locating import library_names
from indexer.tables import reading
from indexer.tables.sheet import Sheet, cells_at, is_blank

_BATCH = 25
_LEAST_FOR_WORKERS = 400
"""Fewer rows are done by the time that workers have started."""
_LABELS = {
    "title": "Title",
    "issn": "ISSN",
    "zdb_id": "ZDB-ID",
    "year": "Year",
    "volume": "Volume",
    "issue": "Issue",
    "publisher": "Publisher",
    "carrier": "Carrier",
}


def _ignore(*_: object) -> None:
    pass


class TitleList:
    """A list of journals, from KBART, CSV, TSV, a workbook, RIS, BibTeX, or one name a line."""

    def __init__(
        self,
        path: str | os.PathLike[str],
        sheet: Sheet,
        chosen: columns.Columns,
        warn: Callable[[str], None],
    ) -> None:
        """Use `read`."""
        self._path = path
        self._sheet = sheet
        self._columns = chosen
        self._warn = warn
        self._doubts = questions.doubts(sheet, chosen)
        self._offers = Offers(chosen, sheet.rows[chosen.first_row :])
        self.carrier = "online" if chosen.is_kbart else None
        """The edition to prefer where a row names none. KBART lists online journals."""

    @classmethod
    def read(
        cls,
        path: str | os.PathLike[str],
        *,
        title_column: str | None = None,
        issn_columns: Sequence[str] | str = (),
        zdb_id_column: str | None = None,
        year_column: str | None = None,
        last_year_column: str | None = None,
        volume_column: str | None = None,
        issue_column: str | None = None,
        publisher_column: str | None = None,
        carrier_column: str | None = None,
        header_row: int | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        separator: str | None = None,
        on_warning: Callable[[str], None] | None = None,
    ) -> TitleList:
        """What is not given is detected. A column is a heading, a letter, a number or ``none``."""
        warn = on_warning or _ignore
        table = reading.read(
            path,
            headings.TITLE_LIST,
            sheet=sheet,
            encoding=encoding,
            separator=separator,
            warn=warn,
        )
        given = {
            "title": title_column,
            "issn": issn_columns,
            "zdb_id": zdb_id_column,
            "year": year_column,
            "last_year": last_year_column,
            "volume": volume_column,
            "issue": issue_column,
            "publisher": publisher_column,
            "carrier": carrier_column,
        }
        named = {role: [n] if isinstance(n, str) else n for role, n in given.items() if n}
        titles = cls(path, table, columns.choose(table, header_row, named), warn)
        table.tell(
            titles._doubts | questions.remarks(table, titles._columns),
            lambda text: warn(f"{reading.name_of(path)}: {text}"),
        )
        return titles

    def __len__(self) -> int:
        return sum(1 for _ in self._body())

    def describe(self, *, offers: bool = False) -> dict[str, str]:
        """How the list was read and which columns were chosen; also those of its `offers`."""
        header = self._columns.header
        facts = {"Form": self._sheet.form}
        facts["Headings"] = "none" if header is None else f"row {self._sheet.row_number(header)}"
        for role, name in _LABELS.items():
            if (chosen := self._columns.chosen[role]) or role == "title":
                facts[name] = self._labels(chosen) or "none"
        if self.carrier:
            facts.setdefault("Carrier", f"{self.carrier} preferred")
        if offers and self._offers.are_judged and self._offers.bounds:
            facts["Offer"] = self._labels(self._offers.bounds)
        return facts

    def match(
        self,
        index: Location,
        *,
        library: str | Iterable[str] | None = None,
        workers: int | None = None,
        on_progress: Callable[[int, int], None] | None = None,
    ) -> MatchedList:
        """Find each row's journal. Several libraries count as one.

        `on_progress` is told how many rows are done, of how many.
        """
        if workers is not None and workers < 1:
            raise UsageError(f"workers must be at least 1, not {workers}")
        libraries = library_names(library)
        with Catalog.open(index) as catalog:  # What is wrong for every row is said once, and now.
            RowQuestion("test", carrier=self.carrier).ask(catalog, 1)
            for doubt in filter(None, (held.doubt(catalog, each) for each in libraries)):
                self._warn(doubt)
        offers = {number: self._offers.of(row) for number, row in self._body()}
        compared = offers if libraries and self._offers.are_judged else {}
        asked = {
            number: Asked(
                questions.of(row, self._columns, self.carrier, self._doubts.get(number)),
                compared.get(number),
            )
            for number, row in self._body()
        }
        task = Answering(index, libraries)
        answers = _answered(list(asked.values()), task, workers, on_progress or _ignore)
        rows = {
            n: AnsweredRow(self._sheet.row_number(n), each.question, offers[n], answers[each])
            for n, each in asked.items()
        }
        table, header = self._joined(task.headings, {n: row.answer for n, row in rows.items()})
        counts = _counts([row.answer for row in rows.values()], bool(libraries))
        origin = Origin(self._path, index, libraries, list(rows.values()))
        return MatchedList(table, header, counts, self._sheet.name, self._warn, origin)

    def _body(self) -> Iterator[tuple[int, list[str]]]:
        first = self._columns.first_row
        rows = enumerate(self._sheet.rows[first:], first)
        return ((number, row) for number, row in rows if not is_blank(row))

    def _labels(self, chosen: Iterable[int]) -> str:
        return ", ".join(columns.label(self._sheet, n, self._columns.headings[n]) for n in chosen)

    def _joined(
        self, added: list[str], answers: dict[int, RowAnswer]
    ) -> tuple[list[list[str]], int]:
        """The rows with their answers, and which has the headings."""
        top, header = self._columns.headings, self._columns.header
        kept = [column for column, heading in enumerate(top) if heading not in added]
        if len(kept) < len(top):
            self._warn("the list has been matched before: its zeta_ columns are written anew")
        rows = [
            cells_at(row, kept)
            + cells_at(answers[n].cells() if n in answers else [], range(len(added)))
            for n, row in enumerate(self._sheet.rows)
        ]
        if header is None:
            roles = {n: role for role, chosen in self._columns.chosen.items() for n in chosen[:1]}
            rows.insert(header := 0, [roles.get(n) or self._sheet.column_letter(n) for n in kept])
        rows[header][len(kept) :] = added
        return rows, header


def _counts(answers: list[RowAnswer], with_held: bool) -> dict[str, int]:
    verdicts = Counter(answer.verdict for answer in answers)
    counts = {verdict: verdicts[verdict] for verdict in VERDICTS}
    if with_held:
        counts["held"] = sum(each.held.held == "yes" for each in answers if each.held)
    return counts


def _answered(
    asked: list[Asked], task: Answering, workers: int | None, tell: Callable[[int, int], None]
) -> dict[Asked, RowAnswer]:
    """Rows that say the same are looked up once."""
    rows = Counter(asked)
    distinct = list(rows)
    batches = [distinct[start : start + _BATCH] for start in range(0, len(distinct), _BATCH)]
    workers = workers or (cores() if len(distinct) >= _LEAST_FOR_WORKERS else 1)
    answers: dict[Asked, RowAnswer] = {}
    tell(done := 0, len(asked))
    with pool(task, max(min(workers, len(batches)), 1)) as running:
        for batch, answered in zip(batches, running.map(batches), strict=True):
            answers.update(zip(batch, answered, strict=True))
            tell(done := done + sum(rows[each] for each in batch), len(asked))
        running.finish()
    return answers
