"""What the other libraries have of one title.

A title may have hundreds of holdings, and reading one is what takes time. So a holding is read only
if its search keys leave open that it changes the answer.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from indexer.collection.holders import is_licence
from indexer.collection.libraries import Among
from indexer.collection.years import HeldYears, held_years, in_words, union, why
from indexer.errors import some_of
from indexer.holdings import Holding
from indexer.holdings.stored import StoredHolding
from indexer.serial import Serial, Years


class Others(NamedTuple):
    libraries: int
    current: int
    """How many of them still receive it."""
    too_few: int
    """The years that fewer of them keep than was asked for."""
    doubts: list[str]
    """Who may have some of those years, and is not counted."""


class _Judged(NamedTuple):
    holding: Holding
    years: HeldYears
    is_copy: bool

    @property
    def kept(self) -> int:
        return self.years.kept if self.is_copy else 0


class Counter:
    """Counts the others for one list. Only `keys_are_current` lets it go by the search keys."""

    def __init__(self, copies: int, among: Among, today: date, *, keys_are_current: bool) -> None:
        self._copies, self._among, self._today = copies, among, today
        self._reads_all = not keys_are_current

    def count(self, others: list[list[StoredHolding]], serial: Serial, wanted: int) -> Others:
        """`wanted` are the years that the owner has."""
        if any(self._among):
            others = [*filter(self._is_among, others)]
        # The years that at least none, one, two … of the libraries so far keep.
        kept_by = [wanted] + [0] * min(self._copies, len(others) + 1)
        too_few, current, seen = wanted, 0, []
        appeared, is_online = serial.years, serial.is_online
        may_run = not appeared.ceased
        for library in others:
            if judged := [
                self._judged(each, appeared, is_online)
                for each in library
                if self._matters(each, too_few, may_run)
            ]:
                seen.append(judged)
                current += any(each.years.current == "yes" for each in judged)
                kept = union(each.kept for each in judged)
                for count in reversed(range(1, len(kept_by))):
                    kept_by[count] |= kept_by[count - 1] & kept
                too_few = wanted & ~kept_by[-1]
        return Others(len(others), current, too_few, [*self._doubts(seen, too_few)])

    def _is_among(self, library: Sequence[StoredHolding]) -> bool:
        libraries, regions = self._among
        return any(
            each.isil in libraries or each.sigel in libraries or any(map(each.is_in, regions))
            for each in library
        )

    def _matters(self, stored: StoredHolding, too_few: int, may_run: bool) -> bool:
        if self._reads_all:
            return bool(too_few or may_run)
        if may_run and stored.is_open:
            return True
        return bool(too_few and (not stored.year_keys or stored.years & too_few))

    def _judged(self, stored: StoredHolding, appeared: Years, is_online: bool) -> _Judged:
        may_be_licence = not is_online and "://" in stored.packed
        holding = stored.read(appeared, brief=not may_be_licence)
        is_copy = not (may_be_licence and is_licence(holding))
        return _Judged(holding, held_years(holding, self._today), is_copy)

    def _doubts(self, seen: list[list[_Judged]], too_few: int) -> Iterator[str]:
        """One for each reason, with the years and the libraries that it concerns."""
        found: dict[str, dict[str, int]] = {}
        for library in seen if too_few else ():
            left = too_few & ~union(each.kept for each in library)
            name = library[0].holding.isil or library[0].holding.sigel
            for each in library:
                for reason, some in self._reasons(each, left):
                    libraries = found.setdefault(reason, {})
                    libraries[name] = libraries.get(name, 0) | some
        for reason, libraries in found.items():
            years = in_words(union(libraries.values()))
            yield f"not counted for {years}: {some_of([*libraries])} ({reason})"

    def _reasons(self, judged: _Judged, left: int) -> Iterator[tuple[str, int]]:
        holding, (whole, partly, unknown, *_), is_copy = judged
        if not is_copy:
            if some := (whole | partly | unknown) & left:
                yield "online access, and no copy", some
            return
        if whole & left:
            yield "only the latest years are kept", whole & left
        if partly & left:
            yield "held in part", partly & left
        if unknown & left:
            yield why(holding, unknown & left, self._today), unknown & left
