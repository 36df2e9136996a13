"""Does a holding cover this volume?"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from indexer.holdings.coverage.evidence import Coverage
from indexer.holdings.coverage.runs import OPEN, End, Run
from indexer.holdings.coverage.statements import series_in
from indexer.holdings.coverage.years import ALWAYS, Covers, Years, hull, years

_WORST_FIRST: tuple[Covers, ...] = ("no", "unknown", "partly", "yes")
_number = re.compile(r"(?:[^\W\d]{1,9}\.? ?)?([0-9]{1,6})(?:/([0-9]{1,6}))?\.?").fullmatch


def covers(coverage: Coverage, prefix: str, volume: str, year: int | None, today: date) -> Covers:
    """`volume` is a number, or a double volume such as ``46/47``."""
    asked = years(year, year) if year is not None else ALWAYS
    by_year = coverage.on(today).covers(asked)
    if year is not None and by_year == "no":
        return "no"
    is_dated = year is not None and any(run.held & asked for run in coverage.runs)
    if is_dated and not coverage.witnessed.held & asked:  # the two witnesses disagree
        return by_year
    if not (found := _number(volume.strip())):
        return "unknown" if year is None else by_year
    question = _Question(coverage, bool(series_in(prefix)), asked, today)
    answers = {question.answer(int(number)) for number in found.groups() if number}
    if None in answers:  # the holding counts no volumes
        return "unknown" if year is None else by_year
    if answers >= {"no", "yes"}:
        return "partly"
    return _worst(answer for answer in answers if answer)


def _worst(answers: Iterable[Covers]) -> Covers:
    return min(answers, key=_WORST_FIRST.index)


class _Question:
    """The runs of one holding, as far as they lie in the `asked` years."""

    def __init__(self, coverage: Coverage, is_new_series: bool, asked: int, today: date) -> None:
        self.coverage, self.asked, self.today = coverage, asked, today
        self.limits = coverage.limits.within(coverage.reachable(today))
        self.is_clear = all(piece.clear for piece in coverage.pieces)
        stated = [(piece.series, piece.run) for piece in coverage.pieces]
        self.stated = _series(stated, is_new_series)
        self.coded = _series([("", run) for run in coverage.coded], is_new_series)

    def answer(self, volume: int) -> Covers | None:
        stated, coded = self._in(self.stated, volume), self._in(self.coded, volume)
        if stated and not self.is_clear:
            stated = "unknown" if stated == "no" else _worst([stated, "partly"])
        if not (stated and coded):
            return stated or coded
        if stated == "no" != coded:
            return "no" if self._is_in_break(volume) else "unknown"
        return "unknown" if coded == "no" != stated else _worst([stated, coded])

    def _is_in_break(self, volume: int) -> bool:
        known = [run.volumes for runs in self.stated for run in runs if run.volumes]
        return any(span[1] < volume for span in known) and any(volume < span[0] for span in known)

    def _in(self, series: list[list[Run]], volume: int) -> Covers | None:
        """Without a year, the number may mean any series, so all have to agree."""
        if self.asked != ALWAYS:
            dated = [runs for runs in series if _years(runs) & self.asked]
            series = dated or [runs for runs in series if any(run.unsure for run in runs)]
            if not any(_counts(run) for runs in series for run in runs if self._is_asked(run)):
                return None
        if not any(_counts(run) for runs in series for run in runs):
            return None
        answers = {self._in_series(runs, volume) for runs in series}
        return "unknown" if "no" in answers and len(answers) > 1 else _worst(answers)

    def _is_asked(self, run: Run) -> bool:
        return bool((run.held | run.unsure) & self.asked)

    def _in_series(self, runs: Sequence[Run], volume: int) -> Covers:
        found = [answer for run in runs if (answer := self._in_run(run, volume))]
        if found:
            return _worst(found)
        return "unknown" if any(not run.volumes and self._is_asked(run) for run in runs) else "no"

    def _in_run(self, run: Run, volume: int) -> Covers | None:
        ends = [end for end in (run.first, run.last) if _has(end.volumes, volume)]
        if not ends and not _has(run.volumes, volume):
            return None
        if not self._is_asked(run):
            return "unknown"  # volume and year are held, but do not go together
        answers = [*self._gaps(run, volume), self._limited(run, volume)]
        if any(end.cut for end in ends):
            answers.append("partly")
        return _worst(answers)

    def _gaps(self, run: Run, volume: int) -> Iterator[Covers]:
        for gap in self.coverage.numbered_gaps:
            lacking = gap.run
            if not lacking or not _has(lacking.volumes, volume):
                continue
            if len(self.stated) > 1 and lacking.held and run.held and not lacking.held & run.held:
                continue  # the same number in another series
            is_cut = any(
                end.cut and _has(end.volumes, volume) for end in (lacking.first, lacking.last)
            )
            yield "no" if gap.missing and not is_cut else "partly"

    def _limited(self, run: Run, volume: int) -> Covers:
        """What gaps, periods and walls that go by years mean for the volume."""
        some, is_exact = run.years_of((volume, volume))
        if self.asked != ALWAYS:
            if is_exact and some and not some & self.asked:  # either may be the one that is meant
                by_year = self.coverage.on(self.today).covers(self.asked)
                return _worst([by_year, self.limits.covers(some)])
            return self.limits.covers(self.asked)
        if is_exact:
            return self.limits.covers(some)
        begun = self.coverage.begun(self.today)
        if run.last is OPEN and not (some & begun or _has(run.first.volumes, volume)):
            return "unknown"  # it may not have appeared yet
        possible = (run.held | run.unsure) & begun
        overall = self.limits.covers(possible)
        return overall if overall != "partly" else _estimated(self.limits, some or possible)


def _estimated(limits: Years, some: int) -> Covers:
    return "unknown" if some & ~limits.held else "partly"


def _has(span: tuple[int, int] | None, volume: int) -> bool:
    return bool(span and span[0] <= volume <= span[1])


def _counts(run: Run) -> bool:
    return bool(run.first.volumes or (run.last is not OPEN and run.last.volumes))


def _years(runs: Iterable[Run]) -> int:
    held = 0
    for run in runs:
        held |= run.held
    return hull(held)


def _series(marked: Sequence[tuple[str, Run]], is_new: bool) -> list[list[Run]]:
    """The runs by series. One begins where that is said, or where the count starts again.

    A holding that begins with a new series lacks the old one, which is then an empty list.
    """
    series: list[list[Run]] = [[]]
    name = ""
    for mark, run in marked:
        if not series[-1]:
            begins = bool(mark) or (is_new and not any(other for other, _ in marked))
        else:
            begins = mark not in ("", name) or _starts_again(series[-1][-1].last, run.first)
        if begins:
            series.append([])
        series[-1].append(run)
        name = mark or name
    return series


def _starts_again(last: End, first: End) -> bool:
    if not (last.volumes and last.years and first.volumes and first.years):
        return False
    return first.volumes[0] <= last.volumes[0] and first.years[0] > last.years[1]
