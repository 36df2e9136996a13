"""MARC 21 holdings records.

They are read from their packed text. A dump has millions, and making fields of each would take
longer than all the rest.
"""

from __future__ import annotations

import re

from indexer.holdings.formats.marc import extent, places
from indexer.holdings.formats.texts import hashed, tidy
from indexer.holdings.holding import Holding
from indexer.record import FIELD_END, Record


def _subfield(tag: str, code: str) -> re.Pattern[str]:
    others = f"(?:\x1f[^{code}][^\x1e\x1f]*)*"
    return re.compile(f"\x1e{tag}(?:/..)? {others}\x1f{code}([^\x1e\x1f]*)")


_leader = re.compile("(?:003@ [^\x1e]*\x1e)?LDR \x1f_.{5}(.)[uvxy]").match
_NUMBER, _TITLE = _subfield("001", "_"), _subfield("004", "_")
_ISIL, _SIGEL = _subfield("852", "a"), _subfield("092", "d")
_ZDB_ID = re.compile("\x1e016/(?=[^\x1e]*\x1f2DE-600)[^\x1e]*?\x1fa([^\x1e\x1f]*)")


def status(text: str) -> str:
    """Leader/05 of a packed holdings record; empty for all others."""
    return found[1] if (found := _leader(text)) else ""


def link(text: str) -> tuple[str, str]:
    return _first(_TITLE, text).rpartition(")")[2].strip(), _first(_ZDB_ID, text)


def read(record: Record, text: str, *, brief: bool) -> Holding:
    held = extent.read(extent.key(text))
    isil, sigel = _isil(text), _first(_SIGEL, text)
    attributes = {
        **held,
        "id": _first(_NUMBER, text) or hashed(record.fields[1:]),
        "isil": isil,
        "sigel": sigel or ("" if isil else places.library_code(text)),
        "source": record,
    }
    if not brief:
        attributes |= places.read(text, held["notation"] == "zdb")._asdict()
    # `Holding(**attributes)` sets all attributes one by one, which is too slow for a dump.
    holding = object.__new__(Holding)
    object.__setattr__(holding, "__dict__", attributes)
    return holding


def _isil(text: str) -> str:
    """In the ZDB it ends its field, unlike the $a that names the owner of a film's master."""
    if (found := _ISIL.search(text)) and text[found.end()] == FIELD_END:
        return tidy(found[1])
    return places.isil(text)


def _first(subfield: re.Pattern[str], text: str) -> str:
    return tidy(found[1]) if (found := subfield.search(text)) else ""
