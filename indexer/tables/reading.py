"""From a file to the sheet that has the table. The content decides, never the file's name."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Callable
from pathlib import Path

from indexer.errors import UsageError
from indexer.formats.stream.decoding import encoding_name
from indexer.formats.stream.opening import Opener
from indexer.formats.stream.sources import Source
from indexer.tables import code_pages, delimited, workbooks
from indexer.tables.kinds import TableKind
from indexer.tables.sheet import ScatteredError, Sheet, is_blank

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_DOCUMENTS = {
    rb"PK.{28}mimetypeapplication/vnd\.oasis": "an OpenDocument file",
    rb"PK.*xl/workbook\.bin": "a binary workbook (xlsb)",
    rb"PK.*word/document\.xml": "a Word document",
    rb"PK.*Index/Document\.iwa": "a Numbers or Pages document",
    rb"%PDF-": "a PDF document",
}
_OTHER_TEXTS = {
    r"\s*<(\?xml|!doctype|!--|(html|head|meta|table|collection|record)\b)": "HTML or XML",
    r'\s*(\[\s*)?\{\s*"': "JSON",
    r"\{\\rtf": "an RTF document",
    r".*?\x1e": "a file of catalogue records",
}


def read(
    path: str | os.PathLike[str],
    kind: TableKind,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    warn: Callable[[str], None],
) -> Sheet:
    """What is not given is detected. The caller tells of the sheet's `doubts`."""
    source = Source(name_of(path), warn, False)
    with source.reading():
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    if not _is_document(data):
        data = _unpacked(data, source, kind, warn)
    try:
        if _is_document(data):
            return _chosen(_workbook(data, source, kind), sheet, source, kind)
        if sheet is not None:
            raise UsageError(f"{source.name} is no workbook, so it has no sheet {sheet!r}")
        source.chunks = iter([data])
        return _chosen([_text(source, kind, encoding, separator)], None, source, kind)
    except ScatteredError as error:
        raise source.error(str(error)) from None


def name_of(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def _text(source: Source, kind: TableKind, encoding: str | None, separator: str | None) -> Sheet:
    advice = "use --encoding" if kind.has_flags else "save it in UTF-8"
    text, code = code_pages.decode(source, encoding and encoding_name(encoding), advice)
    for start, what in _OTHER_TEXTS.items():
        if re.match(start, text, re.IGNORECASE):
            raise source.error(_not_read(what, kind))
    sheet = kind.other_form(text) if kind.other_form and separator is None else None
    sheet = sheet or delimited.read(text, separator, kind)
    sheet.form += f" in {code}"
    return sheet


def _is_document(data: bytes) -> bool:
    is_xlsx = data.startswith(_ZIP) and b"xl/workbook.xml" in data
    return is_xlsx or data.startswith(_OLE) or _other_document(data) is not None


def _other_document(data: bytes) -> str | None:
    known = (what for start, what in _OTHER_DOCUMENTS.items() if re.match(start, data, re.DOTALL))
    return next(known, None)


def _unpacked(data: bytes, source: Source, kind: TableKind, warn: Callable[[str], None]) -> bytes:
    stream = io.BytesIO(data)
    stream.name = source.name
    members = Opener(warn, False, lambda count: None).sources(stream)
    files = [b"".join(member.chunks) for member in members]
    if len(files) != 1:
        raise source.error(f"the archive has to be one {kind.name} as text: unpack it first")
    return files[0]


def _workbook(data: bytes, source: Source, kind: TableKind) -> list[Sheet]:
    if what := _other_document(data):
        raise source.error(_not_read(what, kind))
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise source.error("the workbook has a password: save a copy without one")
    try:
        return workbooks.read_xls(data) if data.startswith(_OLE) else workbooks.read_xlsx(data)
    except (MemoryError, ImportError, ScatteredError):
        raise
    except Exception as error:  # Both libraries let through whatever damage leads to.
        raise source.error(f"cannot be read as a workbook: {error}") from None


def _chosen(sheets: list[Sheet], name: str | None, source: Source, kind: TableKind) -> Sheet:
    """The first with headings, since a cover sheet may come before it; else the longest."""
    filled = [sheet for sheet in sheets if not all(map(is_blank, sheet.rows))]
    if not filled:
        raise source.error(f"the {kind.name} is empty")
    if name is not None:
        numbered = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        known = numbered | {sheet.name.casefold(): sheet for sheet in sheets}
        if (wanted := known.get(name.casefold())) is None or wanted not in filled:
            raise UsageError(f"{source.name} has no list in a sheet {name!r}: use {_names(filled)}")
        return wanted
    shown = [sheet for sheet in filled if not sheet.hidden] or filled
    headed = (sheet for sheet in shown if kind.header_row(sheet.rows) is not None)
    chosen = next(headed, None) or max(shown, key=lambda sheet: len(sheet.rows))
    if others := [sheet for sheet in filled if sheet is not chosen]:
        rest = "; --sheet takes" if kind.has_flags else ", not"
        source.warn(f"only the sheet {chosen.name!r} is taken{rest} {_names(others)}")
    return chosen


def _names(sheets: list[Sheet]) -> str:
    return " or ".join(repr(sheet.name) for sheet in sheets)


def _not_read(what: str, kind: TableKind) -> str:
    return f"this is {what}; save the {kind.name} as xlsx, CSV or TSV"
