"""RIS and BibTeX files as a sheet, one row a reference. Their libraries load when needed."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from indexer.tables.sheet import Sheet

# Each column with the RIS tags and the BibTeX fields that fill it; the first that is there counts.
_COLUMNS = {
    "publication_type": ("TY", "@"),
    "key": ("ID", "@key"),
    "authors": ("AU A1", "author"),
    "article": ("TI T1", "title"),
    "journal": ("JF T2 JO JA J1 J2", "fjournal journaltitle journal shortjournal booktitle"),
    "issn": ("SN", "issn eissn isbn"),
    "year": ("PY Y1 DA", "year date"),
    "volume": ("VL", "volume"),
    "issue": ("IS", "number issue"),
    "pages": ("SP", "pages"),
    "doi": ("DO", "doi"),
}
_RIS_TAGS = {column: tags.split() for column, (tags, _) in _COLUMNS.items()}
_BIBTEX_FIELDS = {column: fields.split() for column, (_, fields) in _COLUMNS.items()}
_WHOLE_JOURNALS = ("jfull", "periodical")
_REPEATABLE_TAGS = ("AU", "A1", "SN")

_RIS_START = re.compile(r"^TY  - ", re.MULTILINE)
_RIS_END = re.compile(r"^ER  -", re.MULTILINE)
_RIS_BORDER = re.compile(r"^(?=TY  - )|(?<=^ER  - )", re.MULTILINE)
_RIS_TAG = re.compile(
    r"^[ \t\ufeff]*([A-Z][A-Z0-9])[ \t\xa0]{1,3}[-–—](?:[ \t\xa0]+|$)", re.MULTILINE
)
_BIBTEX_START = re.compile(r"^\s?[ \t]*@\w+\s*[{(][^,={}]{0,200},\s*[\w-]+\s*=", re.MULTILINE)
_BARE_IN_LATEX = re.compile(r"(?<!\\)[&%]")
_LINE_END = re.compile(r"\r?\r\n|\r")


class _Reference(NamedTuple):
    cells: dict[str, str]
    doubt: str = ""


def read(text: str) -> Sheet | None:
    """None if the text is neither."""
    text = _LINE_END.sub("\n", text)
    if _RIS_START.search(tidied := _RIS_TAG.sub(r"\1  - ", text)):
        form, references = "RIS", list(_ris(tidied))
    elif _BIBTEX_START.search(text):
        form, references = "BibTeX", list(_bibtex(text))
    else:
        return None
    rows = [list(_COLUMNS), *(_row(each.cells) for each in references)]
    doubts = {row: each.doubt for row, each in enumerate(references, 1) if each.doubt}
    return Sheet(rows, form, doubts=doubts)


def _row(cells: dict[str, str]) -> list[str]:
    if cells.get("publication_type", "").lower() in _WHOLE_JOURNALS and not cells["journal"]:
        cells = cells | {"journal": cells["article"], "article": ""}
    return [" ".join(cells.get(column, "").split()) for column in _COLUMNS]


def _cells(fields: Mapping[str, str], names: Mapping[str, list[str]]) -> dict[str, str]:
    return {
        column: next(filter(None, map(fields.get, wanted)), "") for column, wanted in names.items()
    }


def _ris(text: str) -> Iterator[_Reference]:
    """One by one, since rispy drops a reference that lacks its start or its end."""
    import rispy

    tags = [*(tag for each in _RIS_TAGS.values() for tag in each), "EP"]
    settings = {"mapping": {tag: tag for tag in tags}, "list_tags": tags[1:]}
    for part in filter(_RIS_TAG.search, _RIS_BORDER.split(text)):
        start = "" if _RIS_START.match(part) else "TY  - \n"
        first, *_ = rispy.loads(f"{start}{part}\nER  - ", skip_unknown_tags=True, **settings)
        fields = {tag: _joined(tag, lines) for tag, lines in first.items()}
        cells = _cells(fields, _RIS_TAGS)
        cells["pages"] = "-".join(filter(None, (fields.get("SP"), fields.get("EP"))))
        cells["year"] = cells["year"].rstrip("/")
        lacks = "its start, TY" if start else "" if _RIS_END.search(part) else "its end, ER"
        if any(cells.values()):
            yield _Reference(cells, lacks and f"is a reference without {lacks}")


def _joined(tag: str, lines: str | list[str]) -> str:
    """A tag that is repeated, or a text that goes on in the next line."""
    if isinstance(lines, str):
        return lines
    return ("; " if tag in _REPEATABLE_TAGS else " ").join(dict.fromkeys(filter(None, lines)))


def _bibtex(text: str) -> Iterator[_Reference]:
    from bibtexparser import model
    from bibtexparser.entrypoint import parse_string

    for name in ("bibtexparser", "pylatexenc"):  # What they would log is told as a doubt.
        logging.getLogger(name).setLevel(logging.ERROR)
    library = parse_string(text)
    macros = "".join(each.raw or "" for each in library.strings)
    for block in library.blocks:
        line, raw = (block.start_line or 0) + 1, block.raw or ""
        if isinstance(block, model.DuplicateBlockKeyBlock):  # Files that were joined share keys.
            block = parse_string(macros + raw).blocks[-1]
        if isinstance(block, model.Entry):
            yield _Reference(_entry_cells(block))
        elif isinstance(block, model.DuplicateFieldKeyBlock):
            doubt = f"is the entry in line {line}, which has a field twice"
            yield _Reference(_entry_cells(block.ignore_error_block), doubt)
        elif isinstance(block, model.ParsingFailedBlock) and not raw.lower().startswith("@string"):
            yield _Reference({"article": raw}, f"is the entry in line {line}, which is malformed")


def _entry_cells(entry: Any) -> dict[str, str]:
    fields = {field.key.lower(): str(field.value) for field in entry.fields}
    cells = _cells(fields | {"@": entry.entry_type, "@key": entry.key}, _BIBTEX_FIELDS)
    return cells | {
        name: _plain(cells[name]) for name in ("authors", "article", "journal", "pages")
    }


def _plain(latex: str) -> str:
    r"""
    >>> _plain(r'Zeitschrift f\"ur {D}eich & Siel'), _plain(r"\apj")
    ('Zeitschrift für Deich & Siel', '\\apj')
    """
    if not re.search(r"[\\{}~$]|--", latex):
        return latex
    from pylatexenc.latex2text import LatexNodes2Text

    try:
        return str(LatexNodes2Text().latex_to_text(_BARE_IN_LATEX.sub(r"\\\g<0>", latex))) or latex
    except (LookupError, AttributeError, RecursionError):  # of macros that lack their arguments
        return latex
