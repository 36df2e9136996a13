"""What a column's heading says of it, and which row has the headings."""

from __future__ import annotations

import re
from typing import NamedTuple

from indexer.lists import bibliographies, values
from indexer.tables.kinds import TableKind
from indexer.tables.sheet import folded, is_blank

OWN = "zeta_"
"""How the headings start that a match adds."""

_ROWS_SEARCHED = 100
_LONGEST = 60
_TITLE = "(titles?|titel|titres?|titulos?|titol[oi]|tytul)"
_SERIAL = (
    "(e?journals?|serials?|periodicals?|publications?|magazines?|source|zeitschrift(en)?|zeitung"
    "|revues?|revistas?|rivista|tijdschrift)"
)
# For each role, patterns for a heading's letters and digits, the most telling first.
_PATTERNS = {
    "issn": (".*issn.*|(print|online)identifier",),
    "zdb_id": ("zdb(id|nr|nummer|number|idn)?", "(title|titel|journal|print|online|e|p)zdbid"),
    "volume": ("(journal)?(volume|vol|band|bd|jahrgang|jg|tome)(no|nr|number|nummer)?",),
    "issue": ("(journal)?(issue|iss|heft)(no|nr|number|nummer)?",),
    "type": ("(publication|document|item|resource)type|(publikations|dokument)(typ|art)",),
    "last_year": (
        "datelastissueonline",
        "(coverage|fulltext|online)?(last|end|letzte[rs]?|final)(available|online)?"
        "(year|jahr(gang)?|date|issue)(available|online)?"
        "|(year|jahr|date|coverage)(last|end|ende|to|until|bis)|bis",
    ),
    "publisher": (
        "publishers?(name)?|verlag(sname)?|verleger|editeur|editore|editorial|uitgever",
        "imprint|.*(publisher|verlag)(name)?",
    ),
    "year": (
        "(publication|pub|erscheinungs)?(year|jahr)|annee|anno|ano",
        "datefirstissueonline",
        "(?!.*(last|end|letzt|bis)).*((first|start|begin|from|erste).*(year|jahr|date|issue)"
        "|(year|jahr|date|coverage).*(first|start|begin|from|von|ab)).*|von",
        "years|jahre|zeitraum|coverage|(coverage|covered)years|years(covered|available)",
    ),
    "carrier": ("carrier|format|medium|media(type)?|medien(typ|art)|erscheinungsform|ausgabe",),
    "title": (
        f"(full)?{_SERIAL}({_TITLE}|name)|{_TITLE}(of|der|de|dela|della)(the)?{_SERIAL}",
        f"(full|main|haupt|voll|product)?{_TITLE}|{_SERIAL}",
        f"name|.*{_TITLE}|{_TITLE}.*|.*{_SERIAL}(name)?|.*(abbreviation|abkurzung|citation)s?",
    ),
}
_COMPILED = {role: list(map(re.compile, patterns)) for role, patterns in _PATTERNS.items()}
_NAMING = frozenset(("title", "issn", "zdb_id"))
_VAGUE = {("title", 2), ("publisher", 1)}
_FIRST_YEAR = {("year", 1), ("year", 2)}
_OF_ANOTHER_SERIAL = re.compile(
    "former|previous|preceding|predecessor|success|parent|vorganger|nachfolge|fruher"
)
_NO_TITLE = re.compile(
    rf"{_TITLE}(id|url|code|no|nr|number|nummer|link|history|change)$|^(sub|unter)"
)
_USUAL = re.compile("e?journals?|zeitschrift(en)?")
_ONLINE = re.compile("^eissn|issne$|online|ele[ck]tron|web|digital")


class Meaning(NamedTuple):
    role: str
    rank: int
    """Of several columns with one role, the lowest rank is taken."""


def meaning(heading: str) -> Meaning | None:
    if len(heading.strip()) > _LONGEST or is_foreign(heading) or values.issns(heading):
        return None
    text = folded(heading)
    for role, patterns in _COMPILED.items():
        for rank, pattern in enumerate(patterns):
            if pattern.fullmatch(text) and not (role == "title" and _NO_TITLE.search(text)):
                return Meaning(role, rank)
    return None


def is_foreign(heading: str) -> bool:
    """Whether the column is about another serial than the row's, or is from an earlier match."""
    return heading.startswith(OWN) or _OF_ANOTHER_SERIAL.search(folded(heading)) is not None


def is_first_year(heading: str) -> bool:
    """Whether the years below it are those in which a run begins."""
    return meaning(heading) in _FIRST_YEAR


def is_online(heading: str) -> bool:
    return _ONLINE.search(folded(heading)) is not None


def roles(row: list[str]) -> set[str]:
    """The roles that a row names beyond doubt: many a journal's name ends in "Journal"."""
    meanings = filter(None, map(meaning, row))
    return {role for role, rank in meanings if (role, rank) not in _VAGUE}


def header_row(rows: list[list[str]]) -> int | None:
    """The row that names most roles. Above it there may be a title or the terms of a licence."""
    best, most = None, (0, 0)
    above: list[list[str]] = []
    for number, row in enumerate(rows[:_ROWS_SEARCHED]):
        if any(map(values.is_identifier, row)):
            break
        named, cells = roles(row), filled(row)
        # One word alone may be a journal, unless it stands where headings do.
        leads = not above or is_blank(above[-1]) or cells > max(map(filled, above))
        if named & _NAMING and (len(named) > 1 or leads) and (len(named), cells) > most:
            best, most = number, (len(named), cells)
        above.append(row)
    is_journal = best is not None and filled(rows[best]) == 1 and may_be_journal(rows[best])
    return None if is_journal and not is_usual(rows[best or 0]) else best


def may_be_journal(row: list[str]) -> bool:
    """Whether all that makes the row headings is a word such as "Serials", which is a title too."""
    known = [cell for cell in row if meaning(cell)]
    return len(known) == 1 and re.fullmatch(_SERIAL, folded(known[0])) is not None


def is_usual(row: list[str]) -> bool:
    """Whether the row has the word that people write above a column of journals."""
    return any(_USUAL.fullmatch(folded(cell)) for cell in row)


def filled(row: list[str]) -> int:
    return sum(1 for cell in row if cell.strip())


TITLE_LIST = TableKind(
    "list", header_row, roles, values.is_identifier, has_flags=True, other_form=bibliographies.read
)
