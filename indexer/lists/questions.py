"""What each row of a list asks, and which rows cannot be taken at their word."""

from __future__ import annotations

from indexer.lists import headings, values
from indexer.lists.columns import Columns
from indexer.lists.verdicts import RowQuestion
from indexer.tables.sheet import Sheet, cells_at, is_blank

_CELLS_OF_A_JOURNAL = 3
"""Above the headings, a row with fewer is a title or a term of the licence."""


def of(row: list[str], columns: Columns, carrier: str | None, doubt: str | None) -> RowQuestion:
    """`carrier` is for a row that names none."""

    def cell(role: str) -> str:
        return " ".join(" ".join(cells_at(row, columns.chosen[role])).split())

    online_first = sorted(
        columns.chosen["issn"], key=lambda n: not headings.is_online(columns.headings[n])
    )
    numbers = cells_at(row, online_first)
    issns = tuple(dict.fromkeys(issn for each in numbers for issn in values.issns(each)))
    if not doubt and values.is_no_serial(cell("type")):
        doubt = f"is of the type {cell('type')!r}, which is no serial"
    return RowQuestion(
        cell("title"),
        issns,
        values.year(cell("year")),
        cell("publisher") or None,
        values.carrier(cell("carrier")) or carrier,
        is_book=not issns and any(map(values.is_isbn, numbers)),
        zdb_id=values.zdb_id(cell("zdb_id")),
        volume=values.numbering(cell("volume")),
        issue=values.numbering(cell("issue")),
        doubt=doubt,
    )


def doubts(sheet: Sheet, columns: Columns) -> dict[int, str]:
    """The rows of which a match is never sure, each with words that can follow "the row"."""
    first = columns.first_row
    found = {number: doubt for number, doubt in sheet.doubts.items() if number >= first}
    if columns.header is not None:
        top = sheet.rows[columns.header]
        again = (n for n, row in enumerate(sheet.rows[first:], first) if row == top)
        found |= dict.fromkeys(again if not is_blank(top) else (), "repeats the headings")
    elif columns.header_is_detected:
        number, row = next((n, row) for n, row in enumerate(sheet.rows) if not is_blank(row))
        if headings.may_be_journal(row):
            flag = f"--header-row {sheet.row_number(number)}"
            found[number] = f"({row[0]}) may be a heading: for that, use {flag}"
    return found


def remarks(sheet: Sheet, columns: Columns) -> dict[int, str]:
    """The rows that may be journals or hold some, and yet get no answer of their own."""
    found = {
        number: "has several lines in its title, which a stray quotation mark may have joined"
        for number, row in enumerate(sheet.rows[columns.first_row :], columns.first_row)
        if not sheet.name
        and any("\n" in cell.strip() for cell in cells_at(row, columns.chosen["title"]))
    }
    if columns.header is None or not columns.header_is_detected:
        return found
    top = sheet.rows[columns.header]
    has_other_words = sum(any(map(str.isalpha, cell)) for cell in top) > 1
    if headings.may_be_journal(top) and not (headings.is_usual(top) and has_other_words):
        found[columns.header] = (
            f"({top[0]}) is taken for headings: for a journal, use --header-row 0"
        )
    least = min(headings.filled(top), _CELLS_OF_A_JOURNAL)
    above = (
        n for n, row in enumerate(sheet.rows[: columns.header]) if headings.filled(row) >= least
    )
    return found | dict.fromkeys(above, "stands above the headings, and is not matched")
