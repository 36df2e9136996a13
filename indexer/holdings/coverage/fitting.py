"""Do this volume and this year go together in a run?"""

from __future__ import annotations

from indexer.holdings.coverage.runs import OPEN, Run, has
from indexer.holdings.coverage.years import years

_MOST_VOLUMES_A_YEAR = 6
_MOST_YEARS_A_VOLUME = 3
"""Both for a run that does not show its pace, as only one end has a volume and a year."""


def fits(run: Run, volume: int, year: int) -> bool:
    """Whether the volume can be of that year, at a pace that the ends of the run allow."""
    some, is_exact = run.years_of((volume, volume))
    if is_exact:
        return bool(some & years(year, year))
    if not (run.held | run.unsure) & years(year, year):
        return False
    distances = _distances(run, volume, year)
    if len(distances) == 2 and run.volumes:
        pace = 2 * (run.volumes_a_year + 1) if run.is_dense else 1
        return all(volumes <= (time + 1) * pace for volumes, time in distances)
    return not distances or any(_is_plausible(*distance) for distance in distances)


def nearly_fits(run: Run, volume: int, year: int) -> bool:
    """Citations are often a year out."""
    return any(fits(run, volume, near) for near in (year - 1, year, year + 1))


def own_year(run: Run, volume: int, printed: int) -> int | None:
    """The year of a volume that was printed in another. Those between the ends lag as these do."""
    ends = [(end, end.years[1], end.printed) for end in (run.first, run.last) if end.years]
    for end, year, printing in ends:
        if printing and end.has_volume(volume):
            return year if has(printing, printed) else None
    if run.first.has_volume(volume) or run.last.has_volume(volume):
        return None
    lags = [0, *(printing[0] - year for _, year, printing in ends if printing)]
    candidates = (printed - lag for lag in range(min(lags), max(lags) + 1))
    return next((year for year in candidates if fits(run, volume, year)), None)


def only_volume(run: Run, year: int) -> int | None:
    """The volume of a year, if the run has one a year."""
    if not (run.volumes and run.first.years and run.held & years(year, year)) or run.is_dense:
        return None
    volume = run.volumes[0] + year - run.first.years[0]
    return volume if run.years_of((volume, volume)) == (years(year, year), True) else None


def borders_on(run: Run, volume: int, year: int) -> bool:
    """Whether a volume just outside the run can share its first or last year."""
    for end, direction in ((run.first, -1), (run.last, 1)):
        if end.volumes and has(end.years, year) and (run.is_dense or end.is_split):
            distance = (volume - end.volumes[direction > 0]) * direction
            if 0 < distance <= run.volumes_a_year + run.is_dense:
                return True
    return False


def _distances(run: Run, volume: int, year: int) -> list[tuple[int, int]]:
    """How many volumes and years lie between the question and each end that has both."""
    first, last, found = run.first, run.last, []
    if first.volumes and first.years:
        found.append((volume - first.volumes[0], year - first.years[0]))
    if last is not OPEN and last.volumes and last.years:
        found.append((last.volumes[1] - volume, last.years[1] - year))
    return found


def _is_plausible(volumes: int, time: int) -> bool:
    is_too_fast = volumes > (time + 1) * _MOST_VOLUMES_A_YEAR
    return volumes >= 0 and not is_too_fast and time <= (volumes + 1) * _MOST_YEARS_A_VOLUME
