"""How many libraries have each year of a serial."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from more_itertools import consecutive_groups

from indexer.web.pages.axis import Axis
from indexer.web.pages.runs import Stretch

FEW = 2
"""A year is thin if at most so many libraries have the whole of it."""


class HeldYear(NamedTuple):
    year: int
    whole: int
    partly: int
    unknown: int
    """Each library counts once, with its best answer."""

    @property
    def is_thin(self) -> bool:
        return self.whole <= FEW


class HoldersChart(NamedTuple):
    years: list[HeldYear]

    @classmethod
    def of(cls, libraries: Iterable[Iterable[Stretch]], axis: Axis) -> HoldersChart:
        """From the stretches of all runs of each library.

        >>> one, other = [(1900, 1901, "yes"), (1901, 1902, "partly")], [(1901, 1901, "yes")]
        >>> [year[1:] for year in HoldersChart.of([one, other], Axis(1900, 1903)).years]
        [(1, 0, 0), (2, 0, 0), (0, 1, 0), (0, 0, 0)]
        """
        counts = {covers: Counter[int]() for covers in ("yes", "partly", "unknown")}
        for stretches in libraries:
            own = {covers: set[int]() for covers in (*counts, "no")}
            for first, last, covers in stretches:
                own[covers].update(range(first, last + 1))
            counts["yes"].update(own["yes"])
            counts["partly"].update(own["partly"] - own["yes"])
            counts["unknown"].update(own["unknown"] - own["partly"] - own["yes"])
        years = range(axis.first, axis.last + 1)
        return cls([HeldYear(year, *(count[year] for count in counts.values())) for year in years])

    @property
    def most(self) -> int:
        return max(year.whole + year.partly for year in self.years)

    @property
    def thin(self) -> str:
        """The thin years of which some library has something."""
        return _listed(year.year for year in self.years if year.is_thin and any(year[1:3]))

    @property
    def lacking(self) -> str:
        """The years of which no library is known to have anything."""
        return _listed(year.year for year in self.years if not any(year[1:3]))


def _listed(years: Iterable[int]) -> str:
    runs = ([*run] for run in consecutive_groups(years))
    return ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)
