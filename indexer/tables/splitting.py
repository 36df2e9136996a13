"""Text as rows of cells, once the separator is known.

The csv module is not used to read. Vendors write quotation marks without quoting them, and it
then drops them or takes the following rows for one cell.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

_QUOTED = r'[^"]*(?:""[^"]*)*'
_QUOTED_IN_LINE = r'[^"\r\n]*(?:""[^"\r\n]*)*'
# Where tabs separate, a cell with tabs and line ends is rows between two stray quotation marks.
_QUOTED_WITHOUT_TABS = r'[^"\t]*(?:""[^"\t]*)*'
_AFTER_A_MEASURE = re.compile(r'(?<=[0-9])"(?=\s*\S)')


class Row(NamedTuple):
    cells: list[str]
    text: str
    """As the file has it, without its line end."""
    has_stray_mark: bool = False


def split(text: str, separator: str) -> Iterator[Row]:
    """A cell is quoted only if its closing mark is also its end. Without a separator, lines."""
    cells: list[str] = []
    start, has_stray_mark = 0, False
    for cell in _cell_pattern(separator).finditer(text):
        if not (cell[0] or cells):
            return
        quoted, bare, end = cell.groups()
        cells.append(bare if quoted is None else quoted.replace('""', '"'))
        has_stray_mark |= quoted is None and _has_stray_mark(bare)
        if not separator or end != separator:
            yield Row(cells, text[start : cell.start(3)], has_stray_mark)
            cells, start, has_stray_mark = [], cell.end(), False


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    mark = re.escape(separator or "\0")
    quoted = {"": _QUOTED_IN_LINE, "\t": f"{_QUOTED_IN_LINE}|{_QUOTED_WITHOUT_TABS}"}
    blanks = "" if separator == " " else " *"
    return re.compile(
        rf'(?:{blanks}"({quoted.get(separator, _QUOTED)})"{blanks}|([^{mark}\r\n]*))'
        rf"({mark}|\r?\r\n|\r|\n|\Z)"
    )


def _has_stray_mark(cell: str) -> bool:
    """One without a partner, unless it stands for inches or, in a shelf mark, for the size.

    >>> [_has_stray_mark(cell) for cell in ('"Ahoi" heute', '„Ahoi" heute', '4"Fg 3', '"Ahoi')]
    [False, False, False, True]
    """
    if cell.count('"') % 2 == 0 or sum(map(cell.count, '"„“”')) % 2 == 0:
        return False
    return '"' in _AFTER_A_MEASURE.sub("", cell)
