"""Which title a holding belongs to, given the numbers that it names."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from analyzers import number_key
from indexer.engines.protocol import Request, Snapshot
from indexer.jobs.steps.scratch import Scratch
from indexer.query.plan import Plan, Term, any_of
from indexer.record import unpack
from indexer.serial import Serial


class TitleLookup:
    """Looks at the index as it will be: the titles in `scratch`, and under them those of `base`."""

    def __init__(self, scratch: Scratch | None, base: Snapshot | None) -> None:
        self._scratch = scratch
        self._base = base
        self._in_base_by_id: dict[str, str | bool | None] = {}

    def of(self, links: Sequence[tuple[str, str]]) -> list[str]:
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
        return {name for name, step in self._by_id(ids).items() if step is True}

    def _steps(self, names: set[str]) -> dict[str, str]:
        """A title's id leads to itself, a deleted one to its redirect, a ZDB-ID to its title."""
        known = self._by_id(names)
        steps = {name: name if to is True else to for name, to in known.items() if to}
        return steps | self._by_zdb_id({name for name in names - steps.keys() if "-" in name})

    def _by_id(self, ids: Collection[str]) -> dict[str, str | bool | None]:
        known: dict[str, str | bool | None] = {}
        if self._scratch:
            rows = self._scratch.among("SELECT id, live, redirect FROM titles WHERE id IN", ids)
            known = {name: bool(live) or redirect for name, live, redirect in rows}
        if self._base:
            stored, rest = self._in_base_by_id, [name for name in ids if name not in known]
            if new := [name for name in rest if name not in stored]:
                stored |= dict.fromkeys(new)
                stored |= {name: each.redirect for name, each in self._base.removals(new).items()}
                stored |= dict.fromkeys(self._base.fetch(new), True)
            known |= {name: stored[name] for name in rest}
        return known

    def _by_zdb_id(self, names: set[str]) -> dict[str, str]:
        if not names:
            return {}
        found = list(self._in_base(names))
        if self._scratch:
            ids = [record_id for _, record_id in found]
            changed = {
                row[0] for row in self._scratch.among("SELECT id FROM titles WHERE id IN", ids)
            }
            found = [pair for pair in found if pair[1] not in changed]
            sql = "SELECT zdb_id, id FROM titles WHERE live AND zdb_id IN"
            found += self._scratch.among(sql, map(str.upper, names))
        first = dict(sorted(found, reverse=True))
        return {name: first[name.upper()] for name in names if name.upper() in first}

    def _in_base(self, zdb_ids: Iterable[str]) -> Iterable[tuple[str, str]]:
        if self._base:
            where = any_of(Term("zdb", number_key(each) or "") for each in zdb_ids)
            for hit in self._base.search(Request(Plan(where), "title", limit=None)).hits:
                yield (Serial(unpack(hit.record)).zdb_id or "").upper(), hit.id
