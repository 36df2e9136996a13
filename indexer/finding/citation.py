"""Taking numbers, volume, year and pages off a text, so that the name is left."""

from __future__ import annotations

import html
import re
import unicodedata
from typing import NamedTuple

from indexer.query.placeholders import searchable

MOST_CHARACTERS = 500

_DASH = "[-‐‑‒–—−]"
_YEAR = "(?:1[5-9]|20)[0-9]{2}"
_EDITION = re.compile(
    r"\s*[(\[](?:(?P<print>print|druck)|online|internet|ele[ck]troni(?:c|sche))"
    r"[- ]?(?:ausg\w*|ed\w*|version|res\w*)?\.?[)\]]",
    re.I,
)
_INVERTED = re.compile(
    r"^([^:(/]+), (the|der|die|das|l[aeo]s?|el|il|de|het)(?=$|\s*[(:/=.;])", re.I
)
_ISSN = re.compile(
    rf"(?P<label>\b(?:(?:[epl]|print|online)[- ]?)?issn(?:-?l)?(?: ?\(\w+\))?[\s:.=]*)?"
    rf"(?<![\w/.-])(?P<number>[0-9]{{4}}(?:{_DASH}|(?(label) ?|))[0-9]{{3}}[0-9x])(?![\w-])"
    r"(?: ?\(\w+\))?",
    re.I,
)
_ZDB_ID = re.compile(
    r"(?P<label>\bzdb(?:[- ]?(?:id|nr|nummer))?[\s:.=]*|\(DE-600\)\s*)?"
    rf"(?<![0-9-])(?P<number>[0-9]{{1,10}}(?(label){_DASH}?|{_DASH})[0-9x])(?![\w-])",
    re.I,
)
_RECORD_ID = re.compile(r"(?:(?:idn|ppn)\b[\s:.=]*|\(DE-101\)\s*)?(\S*[0-9]\S*)", re.I)
_SPAN = re.compile(rf"{_YEAR}{_DASH}?{_YEAR}")
_ADDRESS = re.compile(r"\b(?:doi:\s*|https?://)\S+", re.I)

_VOLUME_LABEL = r"(?:vol(?:ume)?|bd|band|jg|jahrg(?:ang)?|tome?|t|v|anno|año)\b\.?"
_OTHER_LABEL = (
    r"(?:nos?|nr|n|num(?:ber|mer)?|iss(?:ue)?|h|heft|fasc|pp?|pages?|s|seiten?|sp|ff?|suppl"
    r"|jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sept?|o[ck]t|nov|de[cz]|vom)\b\.?"
)
_LABEL = re.compile(f"{_VOLUME_LABEL}|{_OTHER_LABEL}", re.I)
_NUMBERING_STARTS = re.compile(
    rf"(?<=[\s,.;:])[(\[]?(?:(?:{_VOLUME_LABEL}|(?:no|nr|heft)\b\.?|vom)\s*)?[0-9]", re.I
)
_PIECE = re.compile(r"[^\W\d_]+\.?|[0-9]+")
_ANY_YEAR = re.compile(rf"(?<![0-9]){_YEAR}(?![0-9])")
_PAGES = re.compile(
    rf"\b(?:pp?|s|sp|pages?|seiten?)\b\.?\s*[0-9]+(?:\s*{_DASH}+\s*[0-9]+)?"
    rf"|:\s*e?[0-9]+(?:{_DASH}+[0-9]+)?|[0-9]+\s*{_DASH}+\s*[0-9]+",
    re.I,
)
_VOLUME = re.compile(
    rf"\b{_VOLUME_LABEL}\s*[0-9]+|\b[0-9]+\.\s*(?:jg|jahrg|b(?:an)?d)|;\s*[0-9]+(?=[(:])", re.I
)
_ISSUE = re.compile(
    r"\b(?:nos?|nr|n|h|heft|issue)\b\.?\s*[0-9]+|\([0-9]{1,3}\)|\b[0-9]{1,2}\.\s?[0-9]{1,2}\.", re.I
)
_SECTION_LABEL = re.compile(r"\b(?:part|pt|se[rc]\w*|reihe|teil|abt\w*|folge)\.?\s*$", re.I)
_CONTAINER = re.compile(r"[.,;:]\s+in:\s+|^in:\s+|[\"“”„»«][.,]?\s+(?=\w)", re.I)
_AUTHOR_YEAR = re.compile(rf"\(({_YEAR})[a-z]?\)[.:]?\s")


class Citation(NamedTuple):
    """A text taken apart."""

    name: str
    """Without the numbering, if there is any."""
    text: str
    """With it, as some titles end in a number."""
    issns: tuple[str, ...] = ()
    zdb_id: str | None = None
    record_id: str | None = None
    """The whole text, if it could be an IDN."""
    year: int | None = None
    volume: int | None = None
    carrier: str | None = None
    issue: int | None = None


def read_citation(text: str) -> Citation:
    """What a text says beside the name.

    >>> cited = read_citation("Deichbote 265 (1997), S. 1-30")
    >>> cited.name, cited.volume, cited.year
    ('Deichbote', 265, 1997)
    >>> read_citation("e-ISSN: 9991-0012 (Online)")[:3]
    ('', '', ('99910012',))
    """
    text = searchable(html.unescape(text[:MOST_CHARACTERS]))
    text = " ".join(unicodedata.normalize("NFC", text).split())
    text = _INVERTED.sub(r"\2 \1", text, count=1)
    carrier = None
    if found := _EDITION.search(text):
        carrier, text = "print" if found["print"] else "online", text.replace(found[0], "")
    if not any(map(str.isdigit, text)):
        return Citation(text, text, carrier=carrier)
    record_id = found[1] if (found := _RECORD_ID.fullmatch(text)) else None
    text, issns = _without_issns(_ADDRESS.sub("", text).strip() or text)
    zdb_id = None
    if (found := _ZDB_ID.search(text)) and (found["label"] or found[0] == text):
        zdb_id, text = _digits(found["number"]), text.replace(found[0], " ")
    text = text.strip(" ,;:/")
    name, numbering = _split(text)
    year, volume = _year_and_volume(numbering)
    if numbering:
        if not year and (found := _AUTHOR_YEAR.search(name)):
            year, name = int(found[1]), name[found.end() :]
        name = _CONTAINER.split(name)[-1] or name
    return Citation(name, text, issns, zdb_id, record_id, year, volume, carrier, _issue(numbering))


def issn_key(text: str) -> str | None:
    """The key of an ISSN that may have a label or a qualifier, or have lost its first zeros."""
    found = _ISSN.search(text if len(text) >= 8 else text.strip().zfill(8))
    return _digits(found["number"]) if found else None


def _digits(number: str) -> str:
    return re.sub("[^0-9x]", "", number.lower())


def _without_issns(text: str) -> tuple[str, tuple[str, ...]]:
    issns = []

    def taken(found: re.Match[str]) -> str:
        key = _digits(found["number"])
        weighted = sum((8 - place) * "0123456789x".index(digit) for place, digit in enumerate(key))
        likely = weighted % 11 == 0 and not _SPAN.fullmatch(found["number"])
        if found["label"] or found[0] == text or (likely and not _is_numbered(text, found.start())):
            issns.append(key)
            return " "
        return found[0]

    return _ISSN.sub(taken, text), tuple(issns)


def _is_numbered(text: str, end: int) -> bool:
    """Whether pages may follow here, which can look just like an ISSN."""
    return re.search(r"(?:\b(?:pp?|S)\.|[0-9)]:|\),)\s*$", text[:end]) is not None


def _split(text: str) -> tuple[str, str]:
    """The name, and the longest end of the text that has only numbers and their labels."""
    for start in _NUMBERING_STARTS.finditer(text):
        name, rest = text[: start.start()], text[start.start() :]
        if name.count("(") > name.count(")") or _SECTION_LABEL.search(name):
            continue
        words = [piece for piece in _PIECE.findall(rest) if not piece.isdigit()]
        strange = [word for word in words if len(word) > 1 and not _LABEL.fullmatch(word)]
        # Among enough numbers a strange word is a month, or a label in another language.
        if 3 * len(strange) < len(_PIECE.findall(rest)) and any(map(str.isalpha, name)):
            return name.rstrip(" ,;:"), rest
    return text, ""


def _year_and_volume(numbering: str) -> tuple[int | None, int | None]:
    labelled = _VOLUME.search(numbering)
    if bracketed := re.search(rf"\(({_YEAR})(?:/[0-9]+)?\)", numbering):
        year, rest = bracketed[1], numbering.replace(bracketed[0], " ")
        rest = _PAGES.sub(" ", rest.partition(",")[0] or rest)
    elif re.search(rf"{_YEAR}\s*{_DASH}|^\W*{_DASH}", numbering) and numbering.startswith("("):
        return None, None  # what a vendor covers, as in (1996-)
    else:
        rest = _PAGES.sub(" ", numbering)
        year = found[0] if (found := _ANY_YEAR.search(rest)) else ""
        rest = rest.replace(year, " ", 1) if year else rest
    number = re.search("[0-9]+", labelled[0] if labelled else _ISSUE.sub(" ", rest))
    return int(year) if year else None, int(number[0]) if number and len(number[0]) < 5 else None


def _issue(numbering: str) -> int | None:
    found = re.search(
        r"\b(?:nos?|nr|h|heft|issue)\b\.?\s*([0-9]+)|\(([0-9]{1,3})\)", numbering, re.I
    )
    return int(found[1] or found[2]) if found else None
