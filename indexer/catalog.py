"""The public face, for Python callers, the command line and the web layer alike."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from copy import copy as shallow_copy
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from indexer import searching
from indexer.engines import Location, is_url, open_engine
from indexer.engines.followed import Followed
from indexer.engines.protocol import Engine, KeyCount, Snapshot
from indexer.errors import UsageError
from indexer.profile import Profile
from indexer.query.tree import Query
from indexer.record import Record
from indexer.searching.results import Hit, Result
from indexer.serial import Serial

if TYPE_CHECKING:
    import datetime

    from indexer.collection import Collection
    from indexer.finding import Found
    from indexer.formats import Input
    from indexer.holdings import Holding, Libraries
    from indexer.jobs.nightly.report import NightlyReport
    from indexer.jobs.options import Options
    from indexer.jobs.report import Report
    from indexer.locating import Located

SEARCH_SECONDS = 30.0

ProfileSource = Profile | str | os.PathLike[str]


class Catalog:
    """An index: a folder, or the address of a Solr alias.

    One catalog can be shared between threads and kept open for good. Each call sees the newest
    commit, whole, no matter which process made it. Only Solr may show an update in part.
    """

    def __init__(self, engine: Engine) -> None:
        """Use `open`."""
        self._engine = engine
        self._closed = False
        self._pinned_to: Snapshot | None = None

    @classmethod
    def open(cls, index: Location, *, verify: bool = True) -> Catalog:
        """Without `verify`, an index that is missing or damaged shows only when it is used."""
        engine = open_engine(index)
        if verify:
            engine.snapshot()
        return cls(engine)

    def close(self) -> None:
        self._closed = True
        self._engine.close()

    def __enter__(self) -> Catalog:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __len__(self) -> int:
        return self._snapshot().size

    def __bool__(self) -> bool:
        return True

    @property
    def profile(self) -> Profile:
        """The rules that the index was built with."""
        return self._snapshot().state.profile

    @property
    def location(self) -> str:
        return self._engine.location

    @property
    def has_holdings(self) -> bool:
        return self._snapshot().holdings().total > 0

    @property
    def libraries(self) -> Libraries:
        """The table of libraries that the index was given; it may be empty."""
        from indexer.holdings import shelf

        return shelf.libraries_of(self._snapshot().state.settings.library_table)

    # Reading

    def search(
        self,
        query: str | Query,
        *,
        limit: int | None = 10,
        offset: int = 0,
        sort: str = "relevance",
        facets: Iterable[str] = (),
        facet_limit: int | None = 20,
        filters: Iterable[str | Query] = (),
        timeout: float | None = SEARCH_SECONDS,
    ) -> Result:
        """One page of hits, or with ``limit=None`` all.

        `sort` is ``relevance``, ``title`` or ``year``, the last two also with a ``-`` before them.
        `facets` are keys whose values are counted over all hits. `filters` are further queries
        that hits must match, without effect on ranking and highlights.
        """
        search = searching.Search(self._snapshot(), query, filters)
        return search.result(sort, offset, limit, facets, facet_limit, timeout)

    def stream(
        self,
        query: str | Query,
        *,
        offset: int = 0,
        sort: str = "relevance",
        filters: Iterable[str | Query] = (),
        timeout: float | None = SEARCH_SECONDS,
    ) -> Iterator[Hit]:
        """All hits of a search, one by one, in little memory."""
        return searching.Search(self._snapshot(), query, filters).stream(sort, offset, timeout)

    def find(
        self,
        text: str,
        limit: int = 10,
        *,
        issn: str | Iterable[str] | None = None,
        year: int | None = None,
        volume: int | None = None,
        publisher: str | None = None,
        carrier: str | None = None,
        library: str | None = None,
    ) -> Found:
        """The serials that a name, abbreviation or citation may mean, the likeliest first.

        `issn`, `year`, `volume`, `publisher` and `carrier` settle namesakes. With `library`, each
        hit has that library's `holdings`, as `locate` gives them for the part given or cited.
        """
        from indexer.finding import find

        snapshot = self._snapshot()
        found = find(
            snapshot,
            text,
            limit=limit,
            issn=issn,
            year=year,
            volume=volume,
            publisher=publisher,
            carrier=carrier,
        )
        if library:
            from indexer.locating import Part, held_by

            part = Part(found.year, found.volume, found.issue)
            for hit in found.hits:
                hit.holdings = held_by(snapshot, hit.serial, part, library)
        return found

    def locate(
        self,
        text: str | Serial,
        year: int | None = None,
        volume: int | str | None = None,
        issue: int | str | None = None,
        libraries: Iterable[str] | str | None = None,
        service: str | None = None,
        *,
        date: datetime.date | str | None = None,
        others: bool = True,
    ) -> Located:
        """Who can supply what a reference cites, in whichever edition and under whichever title.

        `text` is a reference, a name, an ISSN, a ZDB-ID, or the `serial` of a hit. The holdings of
        `libraries` come first; without `others` they are the only ones, beside free access.
        `service` is ``loan`` or ``copy``, and leaves out those whose loan code rules it out.
        """
        from indexer.locating import Part, Suppliers, locate

        part = Part.of(year, volume, issue, date)
        return locate(self._snapshot(), text, part, Suppliers.of(libraries, others, service))

    def locate_years(
        self, serial: Serial, years: Iterable[int], libraries: Iterable[str] | str
    ) -> dict[int, Located]:
        """`locate` for each of these years, without other libraries, and faster than one by one."""
        from indexer.locating import Suppliers, locate_years

        return locate_years(self._snapshot(), serial, years, Suppliers.of(libraries, others=False))

    def editions(self, serial: Serial) -> list[Serial]:
        """The other records with the same pages: in print, online, on film or reprinted."""
        from indexer.locating import editions

        return editions(self._snapshot(), serial)

    def holdings(
        self,
        id: str,
        year: int | None = None,
        volume: int | str | None = None,
        library: str | None = None,
        *,
        issue: int | str | None = None,
        date: datetime.date | str | None = None,
    ) -> list[Holding]:
        """Who has the title that `get` gives for this id. Each `covers` answers the question.

        `date` is a day, or a text such as ``1997-03`` or ``1997-03-15``.
        """
        from indexer.holdings import shelf

        snapshot = self._snapshot()
        title = searching.get(snapshot, id)
        if not title:
            return []
        return shelf.holdings(snapshot, title, year, volume, library, issue=issue, date=date)

    def collection(
        self,
        library: Iterable[str] | str,
        query: str | Query | None = None,
        *,
        copies: int = 1,
        among: Iterable[str] | str = (),
        offset: int = 0,
        limit: int | None = None,
        timeout: float | None = None,
        workers: int | None = None,
        on_progress: Callable[[int, int], None] | None = None,
    ) -> Collection:
        """A library's titles: who else has each, and which years fewer than `copies` others keep.

        Several libraries count as one owner. `among` names the other libraries, or loan regions,
        that count. `on_progress` gets the number of titles that are done, and that of all.
        """
        from indexer.collection import Collection

        return Collection(
            self._snapshot(),
            self.location,
            library,
            query,
            copies=copies,
            among=among,
            offset=offset,
            limit=limit,
            timeout=timeout,
            workers=workers,
            on_progress=on_progress,
        )

    def export(self, query: str | Query | None = None, *, marc: bool = False) -> Iterator[Record]:
        """The hits with their holdings; without a query, all that makes up the index.

        Holdings come as PICA+ records or, with `marc`, as MARC holdings records.
        """
        from indexer.jobs import export

        snapshot = self._snapshot()
        family: export.Family = "marc" if marc else "pica"
        hits = searching.Search(snapshot, query or Query.everything()).stream("title", 0, None)
        titles = export.titles_with_holdings(snapshot, (hit.record for hit in hits), family)
        return titles if query else chain(titles, export.leftovers(snapshot, family))

    def scan(self, key: str, term: str = "", *, limit: int = 20, before: int = 0) -> list[KeyCount]:
        """`limit` entries of a key's alphabetical list, `before` of them ahead of `term`."""
        return searching.scan(self._snapshot(), key, term, limit, before)

    def complete(self, text: str, *, limit: int = 10) -> list[str]:
        """Titles that start with `text`, with or without their article; the shortest first."""
        return searching.complete(self._snapshot(), text, limit)

    def get(self, id: str) -> Record | None:
        """The record with this id or ZDB-ID or, after a redirect, the one that took its place."""
        return searching.get(self._snapshot(), id)

    def info(self) -> dict[str, Any]:
        """Facts about the index, as JSON values. ``reindex`` lists the reasons why one is due.

        ``current_to`` is the time up to which it has its sources' changes, if it knows them.
        """
        snapshot = self._snapshot()
        state = snapshot.state
        return {
            "location": self._engine.location,
            "records": snapshot.size,
            "holdings": snapshot.holdings().total,
            "holdings_waiting": snapshot.holdings().waiting,
            "libraries": list(state.settings.libraries),
            **snapshot.details(),
            "built": state.built,
            "updated": state.updated,
            "current_to": state.current_to,
            "icu": state.icu,
            "profile": "extended" if state.profile.extension else "built-in",
            **(state.followed or Followed()).facts(),
            "harvests": dict(state.harvests),
            "keys": dict(state.profile.keys.labels),
            "reindex": state.reasons_to_reindex(),
        }

    @staticmethod
    def check(index: Location) -> list[str]:
        """Verify checksums and counts. Each sentence that comes back names some damage."""
        with _engine_of(index) as engine:
            return engine.check()

    # Writing

    @staticmethod
    def build(
        index: Location,
        inputs: Iterable[Input] | Input,
        *,
        profile: ProfileSource | None = None,
        shards: int | None = None,
        replicas: int | None = None,
        options: Options | None = None,
    ) -> Report:
        """Make an index of files, folders, streams and records, in place of the one there.

        `shards` and `replicas` are for Solr. By default they stay as they are, or start at 1.
        """
        from indexer.jobs.build import build

        with closing(open_engine(index, shards=shards, replicas=replicas)) as engine:
            return build(engine, inputs, _loaded(profile) or Profile.load(), options)

    def sync(
        index: Catalog | Location,
        inputs: Iterable[Input] | Input,
        *,
        profile: ProfileSource | None = None,
        options: Options | None = None,
    ) -> Report:
        """Make an index equal to a complete delivery, parsing only what has changed.

        Like `reindex` and `rollback`, it can be called on a catalog, or on the class with the
        location of an index that is missing or damaged: ``Catalog.sync("zdb", files)``.
        """
        from indexer.jobs.sync import sync

        with _engine_of(index) as engine:
            return sync(engine, inputs, _loaded(profile), options)

    def update(self, inputs: Iterable[Input] | Input, *, options: Options | None = None) -> Report:
        """Add, replace and delete records as the inputs say."""
        from indexer.jobs.update import update

        return update(self._open_engine(), inputs, options)

    def delete(self, ids: Iterable[str] | str, *, options: Options | None = None) -> Report:
        """Take out records. An id that is not there counts as unchanged."""
        from indexer.jobs.update import delete

        return delete(self._open_engine(), [ids] if isinstance(ids, str) else ids, options)

    def harvest(
        self,
        url: str,
        *,
        prefix: str,
        set: str | None = None,
        since: str | None = None,
        timeout: float = 60.0,
        retries: int = 5,
        options: Options | None = None,
    ) -> Report:
        """Fetch and apply what has changed at an OAI-PMH server since the last harvest."""
        from indexer.jobs.harvest import harvest
        from indexer.jobs.oai.client import HarvestSource

        source = HarvestSource.at(url, prefix, set, timeout, retries)
        return harvest(self._open_engine(), source, since, options)

    @staticmethod
    def nightly(
        config: str | os.PathLike[str],
        *,
        dry_run: bool = False,
        allow_gap: bool = False,
        options: Options | None = None,
    ) -> NightlyReport:
        """Do whatever is due by a configuration file: dumps, change files and harvests.

        If a step fails, the others are still taken, and then `NightlyError` is raised. Those of the
        `options` that differ from their defaults go before the file's.
        """
        from indexer.jobs.nightly.config import Config
        from indexer.jobs.nightly.run import nightly

        chosen = Config.read(config).overridden(options, allow_gap=allow_gap)
        return nightly(chosen, dry_run=dry_run)

    def reindex(
        index: Catalog | Location,
        *,
        profile: ProfileSource | None = None,
        options: Options | None = None,
    ) -> Report:
        """Rebuild from the stored records with today's rules, or with another profile."""
        from indexer.jobs.build import reindex

        with _engine_of(index) as engine:
            return reindex(engine, _loaded(profile), options)

    def rollback(index: Catalog | Location, *, options: Options | None = None) -> Report:
        """Return to the state before the last job that changed anything."""
        from indexer.jobs.restore import rollback

        with _engine_of(index) as engine:
            return rollback(engine, options)

    @staticmethod
    def copy(
        source: Location, target: Location, *, backup: bool = False, options: Options | None = None
    ) -> Report:
        """Back up or restore: give one folder the index of another, verified and at once.

        A `backup` replaces only an earlier one of the same index. Any other copy has the guards
        of a job against leaving far less than there was.
        """
        from indexer.jobs.restore import copy

        if is_url(source) or is_url(target):
            raise UsageError("backup and restore are for folders: for Solr, use 'zeta export'")
        if not os.fspath(source):  # Path would take it for the current folder
            raise UsageError("the index's path is empty")
        with _engine_of(target) as engine:
            return copy(Path(source), engine, options, backup=backup)

    def _snapshot(self) -> Snapshot:
        return self._pinned_to or self._open_engine().snapshot()

    def _pinned(self) -> Catalog:
        """For the searches of one page: they all see the same commit, which is looked for once."""
        pinned = shallow_copy(self)
        pinned._pinned_to = self._snapshot()
        return pinned

    def _open_engine(self) -> Engine:
        if self._closed:
            raise UsageError("the catalog is closed")
        return self._engine


def _engine_of(index: Catalog | Location) -> AbstractContextManager[Engine]:
    if isinstance(index, Catalog):
        return nullcontext(index._open_engine())
    return closing(open_engine(index))


def _loaded(profile: ProfileSource | None) -> Profile | None:
    return profile if profile is None or isinstance(profile, Profile) else Profile.load(profile)
