"""The routines that a profile can name for a key, and where their keys go."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from analyzers import code_key, number_key, script_code, year_key
from analyzers.addresses import address_key
from analyzers.codes import country_key

VALUE_ROUTINES: dict[str, Callable[[str], str | None]] = {
    "year": lru_cache(4096)(year_key),
    "script": lru_cache(4096)(script_code),
    "code": lru_cache(4096)(code_key),
    "country": lru_cache(4096)(country_key),
    "number": number_key,
    "address": address_key,
}
"""Those that make one key of a subfield."""

ROUTINES = ("words", "phrase", *VALUE_ROUTINES)


def variants_field(phrase_key: str) -> str:
    """Where a phrase key's other spellings go, so that a scan lists each title once."""
    return f"{phrase_key}_variants"
