"""Does a holding cover this volume, or this volume of that year?"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date

from indexer.holdings.coverage import fitting
from indexer.holdings.coverage.holes import is_counted_twice
from indexer.holdings.coverage.reasons import Limit, Reason, left_by, under, worst
from indexer.holdings.coverage.runs import OPEN, End, Run, has
from indexer.holdings.coverage.weighing import Coverage
from indexer.holdings.coverage.years import DOUBTFUL, UNLIMITED, YearSets, years


def reason(coverage: Coverage, volume: int, year: int | None, today: date) -> Reason:
    """The answer for a volume. Where the record counts none, it is that for the year."""
    evidence = coverage.evidence
    if evidence.failure:
        return evidence.failure if year is None else coverage.reason(year, today)
    question = _Question(coverage, volume, year, today)
    pieces = [piece for piece in evidence.pieces if piece.unit == "basic"]
    stated = question.ask([(piece.series, piece.run) for piece in pieces])
    coded = question.ask([("", run) for run in evidence.coded])
    found = question.agreed(stated, coded) if stated and coded else stated or coded
    if found in (Reason.OUTSIDE, Reason.MISFIT, None):
        return question.by_other_signs(found)
    assert found
    return found


def own_year(coverage: Coverage, volume: int, year: int) -> int:
    """The volume's own year, if `year` is that of its printing."""
    runs = [run for run in coverage.runs if run.has_volume(volume)]
    if any(fitting.fits(run, volume, year) for run in runs):
        return year
    return next(filter(None, (fitting.own_year(run, volume, year) for run in runs)), year)


class _Question:
    def __init__(self, coverage: Coverage, volume: int, year: int | None, today: date) -> None:
        self.coverage, self.evidence = coverage, coverage.evidence
        self.volume, self.year, self.today = volume, year, today
        self.limits = [self._by_volume(limit) for limit in coverage.limits(today)]

    def _by_volume(self, limit: Limit) -> Limit:
        """Periods that name their volumes say more about one than their years do."""
        periods = self.evidence.periods
        if limit.no is not Reason.OUTSIDE_PERIOD or not all(run.volumes for run in periods):
            return limit
        if self.year is not None and not limit.years.unsure:
            return limit
        own = [run for run in periods if run.has_volume(self.volume)]
        is_whole = any(not run.is_cut_at(self.volume) for run in own)
        return limit._replace(years=UNLIMITED if is_whole else DOUBTFUL if own else YearSets())

    def ask(self, marked: Sequence[tuple[str, Run]]) -> Reason | None:
        """What one witness says; None if it counts no volumes where that matters."""
        runs = [run for _, run in marked]
        if not any(run.counts_volumes for run in runs):
            return None
        if self.year is not None:
            return self._with_year(runs, self.year)
        series = _series(marked, self.evidence.is_new_series)
        answers = [self._in_series(runs) for runs in series]  # the number may mean any of them
        is_denied = {answer.covers == "no" for answer in answers}
        return Reason.SEVERAL_COUNTS if len(is_denied) > 1 else worst(answers)

    def agreed(self, stated: Reason, coded: Reason) -> Reason:
        """The coded ranges may bridge a break in the statement."""
        has_volume = any(run.has_volume(self.volume) for run in self.evidence.coded)
        if coded is Reason.MISFIT and has_volume and stated.covers != "no":
            return stated  # the coded form may have 1971 for 1969/71
        if (stated.covers == "no") == (coded.covers == "no"):
            return worst([stated, coded])
        if Reason.MISFIT in (stated, coded):
            return Reason.MISFIT
        spans = [piece.run.volumes for piece in self.evidence.pieces if piece.run.volumes]
        is_in_break = any(last < self.volume for _, last in spans) and any(
            self.volume < first for first, _ in spans
        )
        return stated if stated.covers == "no" and is_in_break else Reason.CONTRADICTION

    def by_other_signs(self, found: Reason | None) -> Reason:
        """For a volume that no run has by its main count."""
        volume, year = self.volume, self.year
        for piece in self.evidence.pieces:
            if piece.parallel and piece.parallel.has_volume(volume):
                if year is not None and piece.run.held & years(year, year):
                    return self.coverage.reason(year, self.today)
                return Reason.SEVERAL_COUNTS
        gaps = set(self._gaps(None))
        if Reason.UNPUBLISHED in gaps:
            return Reason.UNPUBLISHED
        if found and Reason.INCOMPLETE in gaps:
            return Reason.CONTRADICTION
        if found:
            return found
        if year is None:
            return Reason.NO_VOLUMES if self.coverage.runs else Reason.NO_STATEMENT
        return self.coverage.reason(year, self.today)

    def _with_year(self, runs: Sequence[Run], year: int) -> Reason | None:
        volume, asked = self.volume, years(year, year)
        with_volume = [run for run in runs if run.has_volume(volume)]
        if exact := [run for run in with_volume if fitting.fits(run, volume, year)]:
            if not self.coverage.named.held & asked and any(run.held & asked for run in exact):
                return self.coverage.reason(year, self.today)  # the two witnesses disagree
            return worst([under(self.limits, asked), *self._in_runs(exact)])
        if near := [run for run in with_volume if fitting.nearly_fits(run, volume, year)]:
            both = self.coverage.reason(year, self.today), self._in_series(near)
            return (
                worst(both)
                if (both[0].covers == "no") == (both[1].covers == "no")
                else Reason.MISFIT
            )
        of_year = [run for run in runs if run.held & asked]
        if any(not run.volumes and fitting.fits(run, volume, year) for run in of_year):
            return None
        if with_volume:
            return Reason.MISFIT
        if any(fitting.borders_on(run, volume, year) for run in of_year):
            return Reason.OUTSIDE
        if of_year:
            return Reason.OUTSIDE if self._is_left_out(runs, year) else Reason.MISFIT
        is_counted = all(run.volumes for run in runs if run.unsure & asked)
        return Reason.OUTSIDE if is_counted else None

    def _is_left_out(self, runs: Sequence[Run], year: int) -> bool:
        """As volume 12 of 1984 is in ``11.1984; 13.1984``."""
        before = [run.last for run in runs if run.volumes and run.volumes[1] < self.volume]
        after = [run.first for run in runs if run.volumes and run.volumes[0] > self.volume]
        if not (before and after and before[-1].years and after[0].years):
            return False
        stop, start = before[-1].years[1], after[0].years[0]
        return start - stop <= 1 and has((stop, start), year)

    def _in_series(self, runs: Sequence[Run]) -> Reason:
        if with_volume := [run for run in runs if run.has_volume(self.volume)]:
            return worst([*self._in_runs(with_volume), *map(self._limited, with_volume)])
        return Reason.OUTSIDE if all(run.volumes for run in runs) else Reason.NO_VOLUMES

    def _in_runs(self, runs: Sequence[Run]) -> Iterator[Reason]:
        """What the runs themselves, and the gaps that name volumes, say of the volume."""
        incomplete = [piece.run for piece in self.evidence.pieces if piece.is_incomplete]
        for run in runs:
            is_cut = run.is_cut_at(self.volume) or run in incomplete
            yield Reason.SOME_ISSUES if is_cut else Reason.HELD
            yield from self._gaps(run)

    def _gaps(self, run: Run | None) -> Iterator[Reason]:
        volume = self.volume
        with_volume = [own for own in self.coverage.runs if own.has_volume(volume)]
        for gap in self.evidence.gaps:
            if not has(gap.run.volumes, self.volume):
                continue
            is_elsewhere = run and run.held and gap.run.held and not gap.run.held & run.held
            if is_elsewhere and any(gap.run.held & own.held for own in with_volume):
                continue  # the same number in another series
            if not gap.missing or gap.run.is_cut_at(self.volume):
                yield Reason.INCOMPLETE
            elif is_elsewhere or (
                run and not gap.run.held and is_counted_twice(run, volume, with_volume)
            ):
                yield Reason.MAY_BE_MISSING
            else:
                yield Reason.UNPUBLISHED if gap.unpublished else Reason.MISSING

    def _limited(self, run: Run) -> Reason:
        """What gaps, periods and walls that go by years mean for a volume asked for alone."""
        some, is_exact = run.years_of((self.volume, self.volume))
        if is_exact:
            return under(self.limits, some)
        begun = self.coverage.begun(self.today)
        if run.last is OPEN and not (some & begun or run.first.has_volume(self.volume)):
            return Reason.MAY_NOT_BE_OUT
        possible = (run.held | run.unsure) & begun
        overall = under(self.limits, possible)
        if overall.covers == "partly" and some & begun & ~left_by(self.limits).held:
            barred = (limit.unknown for limit in self.limits if some & begun & ~limit.years.held)
            return next(barred)
        return overall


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
