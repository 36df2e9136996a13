"""The indexes of the ZDB's SRU interface, and the keys that answer them here."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from indexer.profile.keys import DEFAULT_KEY
from indexer.query.tree import Or, Query, built_in_code

CONTEXT_SETS = {
    "dnb": "http://d-nb.de/standards/dnbterms",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "zeta": "urn:x-zeta-index:keys",
}
"""``dnb`` is the default. ``zeta`` has every key of the profile under its own name."""

SETS_BY_IDENTIFIER = {
    **{identifier.partition("-v1")[0]: name for name, identifier in CONTEXT_SETS.items()},
    "http://www.d-nb.de/internal/cql/dnb-contextset": "dnb",  # as the DNB's servers explain it
}
"""Without their versions."""


class FixedIndex(NamedTuple):
    """An index with a few fixed values, each of which stands for a query."""

    label: str
    values: Mapping[str, Query]


def _codes(key: str, *codes: str) -> dict[str, Query]:
    return {code: built_in_code(code, key) for code in codes}


def _level(letter: str) -> Query:
    """By the second letter of the record type."""
    return Or(tuple(Query.prefix(carrier + letter, key="bbg") for carrier in _CARRIERS))


_CARRIERS = "abceosz"
_NEWSPAPER = Query.phrase("zt", key="icd")
_OPEN = Or(tuple(_codes("kfr", "lf", "oa", "kostenfrei").values()))

INDEXES = {
    "dnb.woe": DEFAULT_KEY,
    **{f"dnb.{key}": key for key in ("tit", "tst", "tig", "iss", "num", "idn")},
    "dnb.zdbid": "zdb",
    "dnb.isbn": "isb",
    "dnb.url": "eaz",
    "dnb.ver": "vlg",
    "dnb.vort": "vlo",
    "dnb.koe": "kor",
    "dnb.per": "prs",
    "dnb.voz": "ksv",
    **{f"dnb.{key}": key for key in ("koeref", "perref", "vozref")},
    **{f"dnb.{key}": key for key in ("spr", "dcz", "scr", "erf", "ssg", "evl", "eja")},
    "dnb.fid": "ssg",
    "dnb.ela": "lce",
    "dnb.psg": "icd",
    "dnb.eje": "ejb",  # SRU's "Erscheinungsjahr, erstes" is not WinIBW's "Erscheinungsjahr, Ende"
    "dnb.ejl": "eje",
    # The successors of a title are those that name it as their predecessor, and so on.
    "dnb.successorsof": "vvg",
    "dnb.predecessorsof": "vnf",
    "dnb.supplementsof": "vhz",
    "dnb.maintitlesof": "vbl",
    "dnb.paralleleditionsof": "vpa",
    **{f"dnb.{key}": key for key in ("isil", "sigel")},
    "dnb.frm": "bbg",
    "dnb.dok": "bbg",
    "dnb.cpl": "icd",
    "dnb.kfr": "kfr",
    "dnb.oa": "kfr",
    "dc.title": "tit",
    **{f"cql.{name}": DEFAULT_KEY for name in ("serverchoice", "anywhere", "keywords")},
}
"""Each index with the key that it needs."""

CHOICES = {
    "dnb.frm": FixedIndex(
        "Carrier or kind of material",
        {carrier: Query.prefix(carrier, key="bbg") for carrier in _CARRIERS}
        | _codes("icd", "kt", "nt", "tt", "mt", "vi", "wl"),
    ),
    "dnb.dok": FixedIndex(
        "Kind of serial",
        {"zeitschrift": _level("b") - _NEWSPAPER, "serie": _level("d"), "zeitung": _NEWSPAPER},
    ),
    "dnb.cpl": FixedIndex("Licence or package", _codes("icd", "ad", "al", "nk", "nl", "pt")),
    "dnb.kfr": FixedIndex("Online free of charge", {"1": _OPEN | built_in_code("kf", "kfr")}),
    "dnb.oa": FixedIndex("Open access", {"1": _OPEN, "0": ~_OPEN}),
}

UNSUPPORTED = ("dnb.sgn", "dnb.bbi", "dnb.eid")
"""Shelf mark, holding institution and copy number: holdings are searched by library alone."""

SORT_KEYS = {"tit": "title", "tst": "title", "ejb": "year"}
