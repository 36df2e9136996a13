"""Sorting the records of a batch: titles to go on with, holdings, and what is only counted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from indexer import holdings
from indexer.engines.inventory import Dated
from indexer.formats.entries import FOLLOWS, Batch, Entry, Location, Rejected
from indexer.holdings.formats.marc.in_titles import ALMA_TAGS
from indexer.holdings.shelf import ShelfLine, attached_id, clean_id
from indexer.jobs.holdings.selection import Selection
from indexer.jobs.steps.dates import Dates
from indexer.jobs.steps.scratch import LineRow, TitleRow, line_row
from indexer.jobs.steps.usual_holdings import UsualHoldings
from indexer.jobs.steps.versions import version_of
from indexer.profile import Profile
from indexer.record import Field, Record
from indexer.serial.titles import title_fields
from indexer.validation import validate

LONGEST_ID = 200
_READ_IN_PART = "a coded range or moving wall is not understood, so this holding answers unknown"

Numbered = tuple[Sequence[int], Batch]
"""A batch, and the place of each of its records in the whole delivery."""


@dataclass
class Tally:
    """What became of a batch."""

    read: int
    kinds: Counter[str] = field(default_factory=Counter)
    """How many were a title, a deletion, an authority or a holdings record; and of the titles
    how many were untitled, and of all holdings how many embedded, unread or of other libraries."""
    findings: Counter[tuple[str, str]] = field(default_factory=Counter)
    unknown_fields: Counter[str] = field(default_factory=Counter)
    rejects: list[Rejected] = field(default_factory=list)
    warnings: list[tuple[str, str]] = field(default_factory=list)
    """Each with its place."""
    titles: list[TitleRow] = field(default_factory=list)
    holdings: list[LineRow] = field(default_factory=list)
    dates: Dates = field(default_factory=Dates)
    records: list[tuple[int, str, bytes]] = field(default_factory=list)
    """From `Collecting`: the sequence number, id and pickle of each title and deletion."""


@dataclass
class ScreenedTitle:
    """A title or a deletion, and the sources of the holdings that came with it, if any did."""

    index: int
    id: str
    record: Record
    location: Location
    digest: int
    sources: list[Record] | None


class _Listed(NamedTuple):
    """A holdings record that names its title, before its holdings are read."""

    place: int
    entry: Entry
    link: tuple[str, str]
    version: str
    digest: int
    sources: list[Record]


@dataclass(frozen=True)
class Rules:
    profile: Profile
    selection: Selection | None
    """None for an index that cannot keep holdings."""

    @cached_property
    def usual_holdings(self) -> UsualHoldings | None:
        return UsualHoldings(self.selection) if self.selection else None


class Screening:
    """Each step takes the whole batch before the next begins, and so stays in the caches."""

    def __init__(self, rules: Rules, numbered: Numbered) -> None:
        self._profile, self._selection = rules.profile, rules.selection
        self.tally = Tally(len(numbered[1]))
        self.parsed = self._without_usual(numbered, rules.usual_holdings)
        """The records that did not take the short way, among which each title has its `index`."""
        self._sequences, self._batch = self.parsed
        self.titles: list[ScreenedTitle] = []
        self._listed: list[_Listed] = []
        self._classify(list(self._batch.parse(self._profile)))
        self._note_dates()
        self._count_findings()
        if self._selection:
            self._read_listed(self._selection)
            self._attach(self._selection)
        self.tally.rejects.sort(key=lambda reject: reject.location.number)

    def _without_usual(self, numbered: Numbered, usual: UsualHoldings | None) -> Numbered:
        (sequences, batch), tally = numbered, self.tally
        places, lines = usual.lines(batch) if usual else ((), ())
        if not lines:
            return numbered
        tally.holdings += map(line_row, lines, map(sequences.__getitem__, places))
        tally.kinds["holdings"] += len(lines)
        tally.kinds["other libraries"] += [line.ids for line in lines].count("")
        tally.dates.add("holdings", [(line.version, int(line.digest)) for line in lines])
        rest = sorted({*range(len(batch))}.difference(places))
        return [sequences[place] for place in rest], batch.only(rest)

    def _classify(self, entries: Sequence[Entry | Rejected]) -> None:
        digests = self._batch.digests(self._selection.salt if self._selection else 0)
        leader: ScreenedTitle | None = None  # the title that the records in a row belong to
        for index, entry in enumerate(entries):
            follows = digests[index] == FOLLOWS
            leader = leader if follows else None
            if isinstance(entry, Entry):
                for warning in entry.warnings:
                    self._warn(entry.location, entry.record.id, warning)
                if entry.kind == "title":
                    leader = self._title(index, entry, digests[index])
                    continue
                if leader and self._is_kept(entry) and _only_follows(entry.record):
                    self._follower(leader, entry)
                    continue
            is_alone = not follows and FOLLOWS not in digests[index + 1 : index + 2]
            self._on_its_own(index, entry, digests[index] if is_alone else 0)
            if leader:  # a sync would skip this record along with its title
                leader.digest = 0

    def _is_kept(self, entry: Entry) -> bool:
        """Whether it is a holdings record, for an index that keeps holdings."""
        return entry.kind == "holdings" and self._selection is not None

    def _on_its_own(self, index: int, entry: Entry | Rejected, digest: int) -> None:
        """A record that is no title, and belongs to none before it."""
        if isinstance(entry, Rejected):
            self.tally.rejects.append(entry)
        elif self._is_kept(entry):
            self._holdings_record(index, entry, digest)
        else:
            self.tally.kinds[entry.kind] += 1

    def _title(self, index: int, entry: Entry, digest: int) -> ScreenedTitle | None:
        record, record_id = entry.record, entry.record.id
        if len(record_id) > LONGEST_ID or not record_id.isprintable():
            reason = f"its id has control characters or is longer than {LONGEST_ID} characters"
            self._reject(index, entry, reason)
            return None
        sources = holdings.sources(record) if self._selection else []
        self.tally.kinds["embedded"] += len(sources)
        for what in holdings.unread(record) if self._selection else ():
            self._not_read(entry, what)
        self.titles.append(
            ScreenedTitle(index, record_id, record, entry.location, digest, sources or None)
        )
        return self.titles[-1]

    def _follower(self, title: ScreenedTitle, entry: Entry) -> None:
        self.tally.kinds["holdings"] += 1
        title.sources = title.sources or []
        title.sources += self._sources(entry)

    def _sources(self, entry: Entry) -> list[Record]:
        """Those of a holdings record."""
        if not (sources := holdings.sources(entry.record)):
            self._not_read(entry, "a holdings record without the fields of a copy")
        return sources

    def _not_read(self, entry: Entry, what: str) -> None:
        self.tally.kinds["unread"] += 1
        self._warn(entry.location, entry.record.id, f"not read: {what}")

    def _note_read_in_part(self, location: Location, kept: Sequence[holdings.Holding]) -> None:
        for holding in kept:
            if "unread" in holding.caveats:
                self._warn(location, holding.id, _READ_IN_PART)

    def _warn(self, location: Location, record_id: str, warning: str) -> None:
        self.tally.warnings.append((f"{location}, record {record_id}", warning))

    def _holdings_record(self, index: int, entry: Entry, digest: int) -> None:
        record = entry.record
        version = version_of(record)
        if link := holdings.sole_link(record):
            self._listed.append(_Listed(index, entry, link, version, digest, [record]))
            return
        link = holdings.link(record)
        if record.deleted or holdings.is_deletion(record):
            link = link if holdings.is_deletion(record) else ("", "")
            self._add_lines(index, entry, [ShelfLine.of(clean_id(record.id), link, version, 0, [])])
        elif any(link):
            self._listed.append(_Listed(index, entry, link, version, digest, self._sources(entry)))
        else:
            reason = "it is a holdings record that neither names nor follows a title"
            self._reject(index, entry, reason)

    def _read_listed(self, selection: Selection) -> None:
        """Each source gets a line, if only to say that its library is not kept."""
        kept = [[*map(selection.kept_of, each.sources)] for each in self._listed]
        for (index, entry, link, version, digest, sources), own in zip(
            self._listed, kept, strict=True
        ):
            lines = []
            digest = digest if len(sources) == 1 else 0
            for source, holding in zip(sources, own, strict=True):
                if holding is None:
                    self.tally.kinds["other libraries"] += 1
                elif holding.caveats:
                    self._note_read_in_part(entry.location, [holding])
                own_id = clean_id((holding or holdings.read(source, brief=True)).id)
                lines.append(
                    ShelfLine.of(own_id, link, version, digest, [holding] if holding else [])
                )
            self._add_lines(index, entry, lines)

    def _add_lines(self, index: int, entry: Entry, lines: Sequence[ShelfLine]) -> None:
        for line in lines:
            if max(len(line.id), len(line.idn), len(line.zdb_id)) > LONGEST_ID:
                reason = f"one of its numbers is longer than {LONGEST_ID} characters"
                self._reject(index, entry, reason)
                return
        self.tally.kinds["holdings"] += 1
        for line in lines:
            self.tally.holdings.append(line_row(line, self._sequences[index]))

    def _attach(self, selection: Selection) -> None:
        for title in self.titles:
            if title.sources is not None:
                record, kept = title.record, selection.kept(title.sources)
                self.tally.kinds["other libraries"] += len(title.sources) - len(kept)
                self._note_read_in_part(title.location, kept)
                link, version = (title.id, ""), version_of(record)
                line = ShelfLine.of(attached_id(title.id), link, version, title.digest, kept)
                self.tally.holdings.append(line_row(line, self._sequences[title.index]))
                if (trimmed := selection.trimmed(record)).id == title.id:
                    title.record = trimmed

    def _note_dates(self) -> None:
        live = (title for title in self.titles if not title.record.deleted)
        self.tally.dates.add("titles", (Dated(version_of(t.record), t.digest) for t in live))
        self.tally.dates.add(
            "holdings", [Dated(each.version, each.digest) for each in self._listed]
        )

    def _count_findings(self) -> None:
        profile, tally = self._profile, self.tally
        tags: Counter[str] = Counter()
        for title in self.titles:
            record = title.record
            for finding in validate(record, profile):
                tally.findings[finding.rule, finding.severity] += 1
            tags.update(record.tags)
            tally.kinds["untitled"] += not (
                record.deleted or any(map(_has_text, title_fields(record)))
            )
        known = profile.fields.known | profile.marc.known | profile.mab.known | ALMA_TAGS
        tally.unknown_fields.update({tag: n for tag, n in tags.items() if tag not in known})

    def _reject(self, index: int, entry: Entry, reason: str) -> None:
        shown = entry.record.id[:20]
        self.tally.rejects.append(Rejected(entry.location, shown, reason, self._batch.data(index)))


def _only_follows(record: Record) -> bool:
    """A deletion ends one holding, and says nothing of its title's others."""
    return not (any(holdings.link(record)) or holdings.is_deletion(record))


def _has_text(title: Field) -> bool:
    return any(value.strip() for code, value in title.subfields if code not in "TULS")
