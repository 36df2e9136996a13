"""Fields as readers see them, for the record page and for Dublin Core."""

from __future__ import annotations

import re
from typing import NamedTuple

from analyzers import display_text
from indexer.catalog import Catalog
from indexer.record import Field, Record

_WEB_ADDRESS = re.compile(r"https?://[^\s\x00-\x1f\x7f/\\?#][^\s\x00-\x1f\x7f]*", re.I)
_EXPANSION_MARKUP = re.compile(r"^--\w+--:? ?| \[T[a-z]\w{0,2}\]| ; (?:ZDB-)?ID: .*")
_WRITTEN_OUT_CODE = re.compile(r"\$[A-Za-z0-9]")
_OLD_RELATION_MARK = " ---> "
_YEARS = re.compile(r"\b([0-9]{4})(?:-([0-9]{4})?)?$")

# For each kind of field, the subfields that are shown and the punctuation before each.
NOTE = {"a": " ; "}
NUMBER = {"0": " ; "}
IMPRINT = {"p": " ; ", "n": " : "}
SERIES = {"a": " ; ", "b": " / "}
BODY = {"a": ". ", "b": ". ", "c": ", ", "d": ", ", "g": ", ", "n": ", ", "x": ". "}
REPRODUCTION = {"a": ". ", "b": ". ", "c": " : ", "d": ", ", "e": ". ", "f": ". ", "n": ". "}
_LINKED_TITLE = {"Y": ". ", "t": ". ", "r": ". ", "3": " / ", "N": ". ", "O": ". "}


class Link(NamedTuple):
    """What a linking field says of another serial."""

    relation: str
    title: str
    ids: list[str]
    """Its IDN and its ZDB-ID, as far as they are given. MAB2 has only the latter."""
    first_year: str | None
    last_year: str | None

    def target(self, catalog: Catalog) -> Record | None:
        return next((record for id in self.ids if (record := catalog.get(id)) is not None), None)


def joined(field: Field, punctuation: dict[str, str]) -> str:
    """The named subfields in their order or, failing those, the linked record's expansion."""
    text = ""
    for code, value in field.subfields:
        if code in punctuation and (shown := display_text(value).strip()):
            before = punctuation[code] if text else ""
            text += (" " if before and text.endswith(before.strip()) else before) + shown
    return text or _expansion(field)


def texts(record: Record, tags: str, punctuation: dict[str, str]) -> list[str]:
    """`joined` for each field with one of these tags, without repeats."""
    found = (joined(field, punctuation) for tag in tags.split() for field in record.all(tag))
    return [text for text in dict.fromkeys(found) if text]


def link(field: Field) -> Link:
    relation, ids = "", field.values("9")[:1]
    for code, value in field.subfields:
        if code == "7":  # a linked body's name follows, and has an $a and a $0 of its own
            break
        if code in "ain":
            relation = f"{relation} {display_text(value).strip(' :')}".strip()
        elif code == "0" and len(ids) < 2:
            ids.append(value)
    words, _, title = joined(field, _LINKED_TITLE).rpartition(_OLD_RELATION_MARK)
    years = _YEARS.search(field.first("H") or field.first("6") or "")
    first, last = years.groups() if years else (None, None)
    return Link(relation or words, title, ids, first, last)


def years(first: str | None, last: str | None) -> str:
    """
    >>> years("1904", "1933"), years("1990", None), years("1987", "1987")
    ('1904–1933', '1990–', '1987')
    """
    return first or "" if first == last else f"{first or ''}–{last or ''}"


def is_web_address(text: str) -> bool:
    """Whether a record's text may become a link."""
    return _WEB_ADDRESS.fullmatch(text) is not None


def _expansion(field: Field) -> str:
    text = _EXPANSION_MARKUP.sub("", field.first("8") or "")
    return display_text(_WRITTEN_OUT_CODE.sub(", ", text)).strip(" ,")
