"""The configuration file of `zeta nightly`. All of it is checked before anything is done."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import date, datetime
from pathlib import Path
from typing import Any, NamedTuple

from indexer.engines import Location, is_url
from indexer.engines.followed import HOLDINGS, TITLES
from indexer.errors import UsageError
from indexer.jobs.nightly import places
from indexer.jobs.nightly.places import Place
from indexer.jobs.nightly.toml_table import ConfigTable
from indexer.jobs.oai.client import HarvestSource
from indexer.jobs.oai.periods import parse_time
from indexer.jobs.options import Options
from indexer.jobs.steps.rejects import default_folder
from indexer.network.session import Address
from indexer.outputs import refuse_overwriting

INSISTING = [each.name for each in fields(Options) if each.name.startswith(("allow_", "drop_"))]
"""The options that override a guard. Each is a key, too."""

_TIMEOUT, _RETRIES, _PREFIX = 60, 3, "MARC21-xml"
_PATHS = ("library_table", "profile", "report", "downloads", "rejects")
_NUMBERS = ("workers", "max_rejects", "timeout", "retries", "shards", "replicas")
_SWITCHES = ("rollback", "check_disk", "allow_gap", *INSISTING)
_KEYS = ("index", "dump", "changes", "harvest", "libraries", *_PATHS, *_NUMBERS, *_SWITCHES)
_DUMP_KEYS = ("files", "checksums", "user", "password")
_CHANGES_KEYS = (*_DUMP_KEYS, "every_days")
_HARVEST_KEYS = ("url", "set", "prefix", "since", "user", "password")


class Series(NamedTuple):
    """Files that follow one another. The last part of `files` is the pattern of their names."""

    name: str
    files: Place
    checksums: Place | None
    every_days: int | None

    @property
    def pattern(self) -> str:
        return places.name_of(self.files)

    @property
    def has_one_name(self) -> bool:
        """Whether each new file takes the place of the last."""
        return not _has_wildcard(self.pattern)


class HarvestedSet(NamedTuple):
    source: HarvestSource
    since: datetime | None
    """Where to begin, in place of the date of the dumps."""

    @property
    def kinds(self) -> list[str]:
        """As far as its name tells. Without one, it is the whole repository."""
        if not self.source.set:
            return [HOLDINGS, TITLES]
        return [HOLDINGS if HOLDINGS in self.source.set.lower() else TITLES]


@dataclass(frozen=True)
class Config:
    index: Location
    dumps: Sequence[Series]
    changes: Sequence[Series]
    sets: Sequence[HarvestedSet]
    options: Options
    profile: Path | None
    report: Path | None
    downloads: Path
    timeout: int
    retries: int
    shards: int | None
    replicas: int | None
    check_disk: bool
    allow_gap: bool

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Config:
        table = ConfigTable.read(Path(path))
        table.refuse_unknown(_KEYS)
        for key, known in ("dump", _DUMP_KEYS), ("changes", _CHANGES_KEYS):
            for each in table.tables(key):
                each.refuse_unknown(known, _KEYS)
        for each in table.tables("harvest"):
            each.refuse_unknown(_HARVEST_KEYS, _KEYS)

        index = _index(table)
        paths = {key: places.path_in(table, key) for key in _PATHS if key in table.values}
        rejects = default_folder(os.fspath(index))  # for Solr, a name without a folder
        rejects = table.path.parent / rejects
        timeout, retries = table.number("timeout", 1) or _TIMEOUT, table.number("retries", 0)
        retries = _RETRIES if retries is None else retries
        config = cls(
            index=index,
            dumps=_all_series(table, "dump"),
            changes=_all_series(table, "changes"),
            sets=_all_sets(table, timeout, retries),
            options=_options(table, paths.get("library_table"), paths.get("rejects", rejects)),
            profile=paths.get("profile"),
            report=paths.get("report"),
            downloads=paths.get("downloads", rejects.with_suffix(".downloads")),
            timeout=timeout,
            retries=retries,
            shards=table.number("shards", 1),
            replicas=table.number("replicas", 1),
            check_disk=table.get("check_disk", bool) is not False,
            allow_gap=bool(table.get("allow_gap", bool)),
        )
        if not (config.dumps or config.changes or config.sets):
            raise UsageError(f"{path} has no [[dump]], [[changes]] or [[harvest]]")
        config._refuse_clashes(table)
        return config

    def overridden(self, options: Options | None, *, allow_gap: bool) -> Config:
        """With those of the `options` that differ from their defaults."""
        given, defaults = vars(options or Options()), vars(Options())
        chosen = {name: value for name, value in given.items() if value != defaults[name]}
        options = replace(self.options, **chosen)
        return replace(self, options=options, allow_gap=self.allow_gap or allow_gap)

    def inputs(self) -> list[object]:
        """The files on this machine that a run may read."""
        found: list[object] = [self.profile, self.options.library_table]
        for series in (*self.dumps, *self.changes):
            found.append(series.checksums if isinstance(series.checksums, Path) else None)
            if isinstance(series.files, Path):
                found += series.files.parent.glob(series.pattern.replace("**", "*"))
        return found

    def _refuse_clashes(self, table: ConfigTable) -> None:
        try:
            refuse_overwriting(self.report, [table.path, *self.inputs()], self.index, "'report'")
        except UsageError as error:
            raise table.fault("report", str(error)) from None
        for key, path in ("downloads", self.downloads), ("report", self.report):
            if path and path.resolve().is_relative_to(Path(self.index).resolve()):
                raise table.fault(key, f"{key!r} must lie outside the index")


def _index(table: ConfigTable) -> Location:
    text = places.expanded(table, "index")
    return text if is_url(text) else places.path_in(table, "index")


def _options(table: ConfigTable, library_table: Path | None, rejects: Path) -> Options:
    settings: dict[str, Any] = {key: table.get(key, bool) for key in ("rollback", *INSISTING)}
    settings["workers"] = table.number("workers", 1)
    settings["max_rejects"] = table.number("max_rejects", 0)
    if (libraries := table.get("libraries", list)) is not None:
        if not all(isinstance(name, str) and name.strip() for name in libraries):
            raise table.fault("libraries", "'libraries' must be a list of ISILs or Sigel in quotes")
        settings["libraries"] = [] if "all" in libraries else libraries
    given = {key: value for key, value in settings.items() if value is not None}
    return Options(library_table=library_table, rejects=rejects, **given)


def _all_series(top: ConfigTable, key: str) -> list[Series]:
    found: dict[str, Series] = {}
    for table in top.tables(key):
        series = _series(table)
        if found.setdefault(series.name, series) is not series:
            raise table.fault("files", f"an earlier [[{key}]] has these files too")
    return list(found.values())


def _series(table: ConfigTable) -> Series:
    files = places.file_in(table, "files")
    checksums = places.file_in(table, "checksums") if "checksums" in table.values else None
    if isinstance(files, Address) and isinstance(checksums, Address):
        files, checksums = (
            _sharing_credentials(files, checksums),
            _sharing_credentials(checksums, files),
        )
    name = files.shown if isinstance(files, Address) else table.text("files")
    series = Series(name, files, checksums, table.number("every_days", 1))
    if not series.pattern or "*" in name.rpartition("/")[0]:
        raise table.fault("files", "'files' must end in a file's name, and only that may have a *")
    if isinstance(files, Address) and not (checksums or series.has_one_name):
        raise table.fault("files", "an address with a * needs 'checksums', the list of its files")
    return series


def _sharing_credentials(address: Address, other: Address) -> Address:
    is_one_server = (address.url.scheme, address.url.netloc) == (other.url.scheme, other.url.netloc)
    return replace(address, auth=address.auth or other.auth) if is_one_server else address


def _all_sets(top: ConfigTable, timeout: int, retries: int) -> list[HarvestedSet]:
    found: dict[str, HarvestedSet] = {}
    for table in top.tables("harvest"):
        address = places.address_in(table, "url")
        prefix, name = table.get("prefix", str) or _PREFIX, table.get("set", str)
        try:
            source = HarvestSource(address, prefix, name, timeout, retries)
        except UsageError as error:
            raise table.fault("url", str(error)) from None
        if source.name in found:
            raise table.fault("set", "an earlier [[harvest]] has this set too")
        found[source.name] = HarvestedSet(source, _since(table))
    return list(found.values())


def _since(table: ConfigTable) -> datetime | None:
    if (value := table.values.get("since")) is None:
        return None
    if since := parse_time(value.isoformat() if isinstance(value, date) else str(value)):
        return since
    raise table.fault("since", "'since' is no time: write 2026-01-31 or 2026-01-31T22:00:00Z")


def _has_wildcard(pattern: str) -> bool:
    return any(sign in pattern for sign in "*?[")
