"""What 008 codes about a whole holding: receipt, retention, completeness and lending."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import lru_cache

from indexer.holdings.ranges import Caveat, Wall

_FIRST, _LENGTH = 6, 32
"""Before the codes stands the date of entry, which would make each record unlike all others."""

_RECEIPT, _RETENTION, _COMPLETENESS = 6, 12, 16
_LAST_EXPECTED, _POLICY, _LENDING = slice(8, 12), slice(13, 16), slice(20, 22)
_PERMANENT = "8"

_CAVEATS: dict[Caveat, tuple[int, str]] = {
    "incomplete": (_COMPLETENESS, "23"),  # incomplete; scattered
    "limited retention": (_RETENTION, "62345"),  # for a period; samples; until replaced
    "not retained": (_RETENTION, "7"),
    "not received": (_RECEIPT, "53"),  # not any more; only on order
}
"""The position that says so, and its codes. The first is written."""

_UNITS = {"y": (1, "Y"), "m": (1, "M"), "w": (7, "D"), "e": (1, "V"), "i": (1, "I")}
_LOANS = {"aa": "c", "ca": "c", "ab": "a", "cb": "a", "ba": "b", "bb": "d"}
"""Will it lend, and will it copy?"""

_codes = re.compile(f"\x1e008 \x1f_[^\x1e]{{{_FIRST}}}([^\x1e]{{0,16}})").search
_policy = re.compile(f"([lp])([1-9])([{''.join(_UNITS)}])").fullmatch
_is_month = re.compile("[0-9]{2}(?:0[1-9]|1[0-2])").fullmatch


def codes_in(text: str) -> str:
    """008/06-21 of a packed holdings record."""
    return found[1] if (found := _codes(text)) else ""


@lru_cache(1024)
def limits(codes: str) -> tuple[tuple[Wall, ...], tuple[Caveat, ...]]:
    """
    >>> walls, caveats = limits("4p    6l2y0001aa")
    >>> [wall.describe() for wall in walls], caveats
    (['only the last 2 years'], ())
    """
    fixed = _in_place(codes)
    caveats = {name for name, (at, signs) in _CAVEATS.items() if fixed[at] in signs}
    if _is_month(fixed[_LAST_EXPECTED]):
        caveats.add("not received")
    if fixed[_POLICY][0] not in "lp":
        return (), tuple(caveats)
    policy = _policy(fixed[_POLICY])
    if not policy or fixed[_RETENTION] == _PERMANENT:
        return (), (*caveats, "limited retention")
    kind, count, (size, unit) = policy[1], int(policy[2]), _UNITS[policy[3]]
    caveats.discard("limited retention")
    if kind == "l":
        return (Wall(True, count * size, unit),), tuple(caveats)
    # The "previous" ones come before the latest, which is kept elsewhere.
    return (Wall(True, (count + 1) * size, unit), Wall(False, size, unit)), tuple(caveats)


def loan(codes: str) -> str:
    """A key of `LOANS`, if both lending and copying are coded."""
    return _LOANS.get(_in_place(codes)[_LENDING], "")


def written(caveats: Collection[Caveat]) -> str:
    """An 008 with these caveats; empty if it would say nothing."""
    signs = {at: own[0] for name, (at, own) in _CAVEATS.items() if name in caveats}
    codes = "".join(signs.get(at, "|") for at in range(_FIRST, _LENGTH))
    return "0" * _FIRST + codes if signs else ""


def _in_place(codes: str) -> str:
    return ("|" * _FIRST + codes).ljust(_LENGTH, "|")
