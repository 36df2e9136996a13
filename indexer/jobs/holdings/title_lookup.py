"""Which title a holding belongs to, given the numbers that it names."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from analyzers import number_key
from indexer.engines.protocol import Request, Snapshot
from indexer.jobs.steps.scratch import ChangedTitles
from indexer.query.plan import Plan, Term, any_of
from indexer.record import unpack
from indexer.serial import Serial


class _Fate(NamedTuple):
    """What has become of an id."""

    live: bool
    redirect: str | None = None


_LIVE, _MISSING = _Fate(True), _Fate(False)


class TitleLookup:
    """Looks at the index as it will be: the job's `changed` titles, and under them `base`."""

    def __init__(self, changed: ChangedTitles | None, base: Snapshot | None) -> None:
        self._changed = changed
        self._base = base
        self._stored_fates: dict[str, _Fate] = {}

    def shelves(self, links: Sequence[tuple[str, str]]) -> list[str]:
        """For each IDN and ZDB-ID, the id of the title or else the id to wait under."""
        by_idn = self.ends({idn for idn, _ in links})
        by_zdb_id = self.ends({zdb_id for idn, zdb_id in links if idn not in by_idn})
        return [by_idn.get(idn) or by_zdb_id.get(zdb_id) or idn or zdb_id for idn, zdb_id in links]

    def ends(self, names: Collection[str]) -> dict[str, str]:
        """Where those of the names lead that are a title's or are redirected."""
        paths = {name: [name] for name in names if name}
        ends: dict[str, str] = {}
        while paths:
            steps = self._steps({path[-1] for path in paths.values()})
            for name, path in list(paths.items()):
                step = steps.get(path[-1])
                if step and step not in path:
                    path.append(step)
                    continue
                del paths[name]
                if step or len(path) > 1:  # all names in a circle of redirects share one end
                    ends[name] = min(path[path.index(step or path[-1]) :])
        return ends

    def titles(self, ids: Collection[str]) -> set[str]:
        """Those of the ids that are a title's."""
        return {name for name, fate in self._fates(ids).items() if fate.live}

    def _steps(self, names: set[str]) -> dict[str, str]:
        """A title's id leads to itself, a deleted one to its redirect, a ZDB-ID to its title."""
        steps = {
            name: step
            for name, fate in self._fates(names).items()
            if (step := name if fate.live else fate.redirect)
        }
        return steps | self._by_zdb_id({name for name in names - steps.keys() if "-" in name})

    def _fates(self, ids: Collection[str]) -> dict[str, _Fate]:
        changed = self._changed.with_ids(ids) if self._changed else ()
        fates = {title.id: _Fate(title.live, title.redirect) for title in changed}
        if self._base:
            stored, rest = self._stored_fates, [name for name in ids if name not in fates]
            if new := [name for name in rest if name not in stored]:
                removals = self._base.removals(new)
                stored |= dict.fromkeys(new, _MISSING)
                stored |= {name: _Fate(False, each.redirect) for name, each in removals.items()}
                stored |= dict.fromkeys(self._base.fetch(new), _LIVE)
            fates |= {name: stored[name] for name in rest}
        return fates

    def _by_zdb_id(self, names: set[str]) -> dict[str, str]:
        """Of several titles with one ZDB-ID, that with the least id counts."""
        if not names:
            return {}
        found = list(self._in_base(names))
        if self._changed:
            outdated = {title.id for title in self._changed.with_ids(own for _, own in found)}
            found = [(zdb_id, own) for zdb_id, own in found if own not in outdated]
            live = self._changed.live_with_zdb_ids(map(str.upper, names))
            found += [(title.zdb_id, title.id) for title in live]
        first = dict(sorted(found, reverse=True))
        return {name: first[name.upper()] for name in names if name.upper() in first}

    def _in_base(self, zdb_ids: Iterable[str]) -> Iterable[tuple[str, str]]:
        """The ZDB-ID and the id of each stored title that has one of these."""
        if self._base:
            where = any_of(Term("zdb", number_key(each) or "") for each in zdb_ids)
            for hit in self._base.search(Request(Plan(where), "title", limit=None)).hits:
                yield (Serial(unpack(hit.record)).zdb_id or "").upper(), hit.id
