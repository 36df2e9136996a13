"""What follows a reference: addresses, identifiers, and when somebody looked at them."""

from __future__ import annotations

import re

from indexer.finding.reference.dates import YEAR

_DOI = r"\b10\.[0-9]{4,9}/"
_LINK = re.compile(
    rf"\bhttps?:|\bwww\.|\burn:|\bdoi\b[:\s.]*(?=10\.|org|http)|(?<![0-9]\.){_DOI}"
    r"|\b(?:pmid|pmcid|arxiv|bibcode|jstor|s2cid)\b(?=[:\s]+\w*[0-9])",
    re.I,
)
_REMARK = re.compile(
    r"(?<=[0-9)\]])[.,;:]?\s*[(\[]?(?:retrieved|(?:last )?accessed|available|e-?pub|erratum|pubmed"
    r"|published online|reprinted|(?:online )?(?:verfügbar|unter|abrufbar)|(?:zuletzt )?abgerufen"
    r"|(?:letzter )?zugriff|dispon[ií]\w+|consult[ée]\w*|url)\b",
    re.I,
)
_LEADS_TO_LINK = re.compile(
    r"(?:\b(?:retrieved|available|accessed)\b[^.]{0,40}|\b(?:url|online)\W*)$", re.I
)
_NOT_YET_PRINTED = re.compile(
    r"[,\s(]+(?:advance online publication|in press|forthcoming|im (?:druck|erscheinen))\W*$", re.I
)
_SEEN_ON = re.compile(r"\s*\[(?:cited|accessed|updated|serial)\b[^\]]{0,40}\]", re.I)
_LAST_YEAR = re.compile(rf"(?:, {YEAR}|(?<=\S) \({YEAR}\))\.?$")
_HAS_WORD = re.compile(r"[^\W\d]{2}")


def without_links(text: str) -> tuple[str, bool]:
    """The text up to its first link, and whether it has a DOI. A year that ends it is kept.

    >>> without_links("Kelp, 7, 10-20, https://doi.org/10.5555/kelp-7-10-2012, 2012.")
    ('Kelp, 7, 10-20, 2012.', True)
    """
    text = _SEEN_ON.sub("", text)
    has_doi = re.search(_DOI, text) is not None
    if (link := _LINK.search(text)) and _HAS_WORD.search(text, 0, link.start()):
        year = _LAST_YEAR.search(text, link.end())
        text = _LEADS_TO_LINK.sub("", text[: link.start()]).rstrip(" ,;:<([-")
        text += year[0] if year else ""
    remarks = (each for each in _REMARK.finditer(text) if not _follows_authors(text, each.start()))
    if remark := next(remarks, None):
        text = text[: remark.start()]
    return _NOT_YET_PRINTED.sub("", text), has_doi


def _follows_authors(text: str, end: int) -> bool:
    """Then a word such as "Available" begins the title of the article."""
    return re.fullmatch(rf"\W*[0-9]*\D*{YEAR}[a-z]?\)?", text[:end]) is not None
