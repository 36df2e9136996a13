"""A list with its columns chosen, and the same list with its answers."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from indexer.catalog import Catalog
from indexer.engines import Location
from indexer.errors import UsageError
from indexer.jobs.steps.workers import cores, pool
from indexer.lists import columns, headings, held, values
from indexer.lists.answers import Answering
from indexer.lists.verdicts import VERDICTS, Question
from indexer.tables import reading, writing
from indexer.tables.sheet import Sheet, is_blank, letter

_BATCH = 25
_LEAST_FOR_WORKERS = 400
"""Fewer rows are done by the time that workers have started."""
_LABELS = {"issn": "ISSN"}


def _ignore(*_: object) -> None:
    pass


@dataclass
class MatchedList:
    rows: list[list[str]]
    """Every row of the list, all of one length, with the new cells at their end."""
    header: int
    """Which of them has the headings."""
    counts: dict[str, int]
    """The rows that are ``sure``, ``likely`` and ``none``; with a library, also those ``held``."""
    _sheet_name: str = field(repr=False)
    _warn: Callable[[str], None] = field(repr=False)

    def to_bytes(self, format: str) -> bytes:
        """As ``csv``, ``tsv`` or ``xlsx``."""
        return writing.to_bytes(self.rows, format, self.header, self._sheet_name, self._warn)

    def save(self, path: str | os.PathLike[str]) -> None:
        """In the format that the name ends in."""
        Path(path).write_bytes(self.to_bytes(writing.format_of(path)))


class TitleList:
    """A list of journals, from KBART, CSV, TSV, a workbook, or one name a line."""

    def __init__(self, sheet: Sheet, chosen: columns.Columns, warn: Callable[[str], None]) -> None:
        """Use `read`."""
        self._sheet = sheet
        self._columns = chosen
        self._warn = warn
        self._issn_columns = sorted(
            chosen.chosen["issn"], key=lambda n: not headings.is_online(chosen.headings[n])
        )
        self.carrier = "online" if chosen.is_kbart else None
        """The edition to prefer where a row names none. KBART lists online journals."""

    @classmethod
    def read(
        cls,
        path: str | os.PathLike[str],
        *,
        title_column: str | None = None,
        issn_columns: Sequence[str] | str = (),
        year_column: str | None = None,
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
        given = (title_column, issn_columns, year_column, publisher_column, carrier_column)
        named = {
            role: [names] if isinstance(names, str) else names
            for role, names in zip(columns.ROLES, given, strict=True)
            if names
        }
        return cls(table, columns.choose(table.rows, header_row, named), warn)

    def __len__(self) -> int:
        return sum(1 for _ in self._body())

    def describe(self) -> dict[str, str]:
        """How the list was read and which columns were chosen, for people."""
        header = self._columns.header
        facts = {"Form": self._sheet.form}
        facts["Headings"] = "none" if header is None else f"row {header + 1}"
        for role, chosen in self._columns.chosen.items():
            if chosen or role == "title":
                labels = ", ".join(map(self._columns.label, chosen))
                facts[_LABELS.get(role, role.title())] = labels or "none"
        if self.carrier:
            facts.setdefault("Carrier", f"{self.carrier} preferred")
        return facts

    def match(
        self,
        index: Location,
        *,
        library: str | None = None,
        workers: int | None = None,
        on_progress: Callable[[int, int], None] | None = None,
    ) -> MatchedList:
        """Find each row's journal. `on_progress` is told how many rows are done, of how many."""
        if workers is not None and workers < 1:
            raise UsageError(f"workers must be at least 1, not {workers}")
        with Catalog.open(index) as catalog:  # What is wrong for every row is said once, and now.
            Question("test", carrier=self.carrier).ask(catalog, 1, library)
            if library and (doubt := held.doubt(catalog, library)):
                self._warn(doubt)
        asked = {number: self._question(row) for number, row in self._body()}
        task = Answering(index, library)
        answers = _answered(list(asked.values()), task, workers, on_progress or _ignore)
        return self._joined(task.headings, {n: answers[each] for n, each in asked.items()})

    def _body(self) -> Iterator[tuple[int, list[str]]]:
        first = self._columns.first_row
        rows = enumerate(self._sheet.rows[first:], first)
        return ((number, row) for number, row in rows if not is_blank(row))

    def _question(self, row: list[str]) -> Question:
        def cell(role: str) -> str:
            return " ".join(" ".join(_cells(row, self._columns.chosen[role])).split())

        numbers = _cells(row, self._issn_columns)
        issns = tuple(dict.fromkeys(issn for each in numbers for issn in values.issns(each)))
        return Question(
            cell("title"),
            issns,
            values.year(cell("year")),
            cell("publisher") or None,
            values.carrier(cell("carrier")) or self.carrier,
            is_book=not issns and any(map(values.is_isbn, numbers)),
        )

    def _joined(self, added: list[str], answers: dict[int, list[str]]) -> MatchedList:
        top, header = self._columns.headings, self._columns.header
        kept = [column for column, heading in enumerate(top) if heading not in added]
        if len(kept) < len(top):
            self._warn("the list has been matched before: its zeta_ columns are written anew")
        rows = [
            _cells(row, kept) + answers.get(number, [""] * len(added))
            for number, row in enumerate(self._sheet.rows)
        ]
        if header is None:
            roles = {n: role for role, chosen in self._columns.chosen.items() for n in chosen[:1]}
            rows.insert(header := 0, [roles.get(n, letter(n)) for n in kept] + added)
        rows[header][len(kept) :] = added
        verdicts = [cells[0] for cells in answers.values()]
        counts = {verdict: verdicts.count(verdict) for verdict in VERDICTS}
        if (name := f"{headings.OWN}held") in added:
            counts["held"] = sum(cells[added.index(name)] == "yes" for cells in answers.values())
        return MatchedList(rows, header, counts, self._sheet.name, self._warn)


def _cells(row: list[str], wanted: list[int]) -> list[str]:
    return [row[column] if column < len(row) else "" for column in wanted]


def _answered(
    questions: list[Question],
    task: Answering,
    workers: int | None,
    tell: Callable[[int, int], None],
) -> dict[Question, list[str]]:
    """Rows that say the same are looked up once."""
    rows = Counter(questions)
    distinct = list(rows)
    batches = [distinct[start : start + _BATCH] for start in range(0, len(distinct), _BATCH)]
    workers = workers or (cores() if len(distinct) >= _LEAST_FOR_WORKERS else 1)
    answers: dict[Question, list[str]] = {}
    tell(done := 0, len(questions))
    with pool(task, max(min(workers, len(batches)), 1)) as running:
        for batch, cells in zip(batches, running.map(batches), strict=True):
            answers.update(zip(batch, cells, strict=True))
            tell(done := done + sum(rows[each] for each in batch), len(questions))
        running.finish()
    return answers
