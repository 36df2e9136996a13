"""Where a holding stands, and on what terms it is lent: 092, 852 and 856.

The ZDB and the standard use 852 differently. The ZDB has one field for each shelf mark, which is
in $c. The standard has the shelving location in $c, and the call number in parts from $h on.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from indexer.formats.marc.fields import subfields_of
from indexer.holdings.formats.marc import policies
from indexer.holdings.formats.texts import bik_in, joined, links, loan, tidy
from indexer.record import Subfield

_CALL_NUMBER = "khijlm"
"""Prefix, class, item, shelving number, shelving title and suffix, in the order of the label."""

_is_film_label = re.compile(r"\w*(?:master|vorlage|original)\w* ?:", re.IGNORECASE).match
_place_fields = re.compile("\x1e(092|852|856)/(..) ([^\x1e]*)").findall


class PlaceAttributes(NamedTuple):
    """Attributes of a `Holding`."""

    name: str
    shelf_mark: str
    location: str
    loan: str
    loan_region: str
    urls: tuple[str, ...]
    bik: str


def read(text: str, in_zdb: bool) -> PlaceAttributes:
    """`text` is a packed holdings record."""
    library: dict[str, str] = {}
    own_loan = ""
    marks, locations, urls = [], [], []
    for tag, indicators, content in _place_fields(text):
        subfields = subfields_of(content)
        parts = dict(subfields)
        if tag == "092":
            library |= parts
        elif tag == "856":
            label = parts.get("x") or parts.get("z", "")
            urls += [(url, label) for code, url in subfields if code == "u"]
        elif not is_film_master(indicators, parts):
            if _has_zdb_layout(indicators, parts, in_zdb):
                marks += _values(subfields, "c")
                locations += _values(subfields, "b")
            else:
                marks.append(" ".join(_values(subfields, _CALL_NUMBER)))
                locations += _values(subfields, "bc")
            own_loan = own_loan or loan(parts.get("="))
    usual_loan = library.get("o", "").strip()[:1] or policies.loan(policies.codes_in(text))
    return PlaceAttributes(
        name=tidy(library.get("n")),
        shelf_mark=joined(marks),
        location=joined(locations),
        loan=own_loan or usual_loan,
        loan_region=tidy(library.get("k")),
        urls=links(urls),
        bik=bik_in(library.get("a", "")),
    )


def isil(text: str) -> str:
    """The first 852 $a that names the holder."""
    for tag, indicators, content in _place_fields(text):
        parts = dict(subfields_of(content))
        if tag == "852" and "a" in parts and not is_film_master(indicators, parts):
            return tidy(parts["a"])
    return ""


def library_code(text: str) -> str:
    """The 852 $b by which Alma, FOLIO and Koha name a library that has no code in $a.

    A bare number is not taken: it would pass for the Sigel of quite another library.
    """
    for tag, indicators, content in _place_fields(text):
        parts = dict(subfields_of(content))
        if tag == "852" and not _has_zdb_layout(indicators, parts, False):
            code = tidy(parts.get("b"))
            return code if any(map(str.isalpha, code)) else ""
    return ""


def is_film_master(indicators: str, parts: Mapping[str, str]) -> bool:
    """Whether the ZDB says in this 852 where the master or the original of a film is."""
    return indicators == "##" and _is_film_label(parts.get("z", "")) is not None


def _has_zdb_layout(indicators: str, parts: Mapping[str, str], in_zdb: bool) -> bool:
    if indicators[0] != "#" or not parts.keys().isdisjoint("hijk"):
        return False
    stands_apart = indicators[1] in "12" and "a" not in parts and not {"b", "c"} <= parts.keys()
    return in_zdb or stands_apart or "9" in parts or "=" in parts


def _values(subfields: Sequence[Subfield], codes: str) -> list[str]:
    """In the order of `codes`."""
    found = [value.strip() for wanted in codes for code, value in subfields if code == wanted]
    return [*filter(None, found)]
