"""The owner's holdings of a title beside the others': one row of the list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from indexer.collection.holders import Holders, is_licence
from indexer.collection.online import online_access
from indexer.collection.others import Counter
from indexer.collection.promises import promises
from indexer.collection.row import DOUBT, LAST_COPY, OWN_PROMISE, CollectionRow
from indexer.collection.titles import OwnedTitle
from indexer.collection.years import (
    Current,
    HeldYears,
    held_years,
    in_words,
    union,
    why,
    years_of_serial,
)
from indexer.engines.protocol import Snapshot
from indexer.holdings import Holding
from indexer.query.held import library_key
from indexer.serial import Serial


@dataclass(frozen=True)
class CopyComparison:
    owner: frozenset[str]
    counter: Counter
    today: date
    partial_index: str
    """What every row has to say if the index keeps only some libraries' holdings."""

    def __call__(self, snapshot: Snapshot, titles: Sequence[OwnedTitle]) -> Iterator[CollectionRow]:
        online = online_access(snapshot, [title.serial for title in titles], self.owner)
        return map(self._row, titles, online)

    def _row(self, title: OwnedTitle, online: Sequence[Holding]) -> CollectionRow:
        serial, own, holders = title
        answers = [held_years(holding, self.today) for holding in own]
        years = union(each.whole | each.partly for each in answers)
        others = self.counter.count(holders.others, serial, years)
        online_years, online_doubts = self._online([*online, *filter(is_licence, own)], years)
        promised = promises(serial, holders, self.today)
        standing = [each for each in promised if not each.has_run_out]
        own_doubts = [
            doubt for pair in zip(own, answers, strict=True) for doubt in self._own_doubts(*pair)
        ]
        reasons_to_keep = {
            LAST_COPY: bool(others.too_few),
            OWN_PROMISE: any(self._is_own(each.library, holders) for each in standing),
            DOUBT: bool(own_doubts),
        }
        doubts = [
            self.partial_index,
            *own_doubts,
            *others.doubts,
            *_uncounted(serial, holders),
            *online_doubts,
            *(f"a promise has run out: {each.text}" for each in promised if each.has_run_out),
        ]
        return CollectionRow(
            zdb_id=serial.zdb_id or "",
            title=serial.title,
            issns=serial.issns,
            carrier=serial.carrier_name,
            shelf_marks=_one_each(holding.shelf_mark for holding in own),
            statements=_one_each(map(statement_of, own)),
            years=in_words(years),
            current=_current(answers),
            other_libraries=others.libraries,
            other_current=others.current,
            last_copy_years=in_words(others.too_few),
            online_years=in_words(online_years),
            archived_by=_distinct(each.text for each in standing),
            doubts=_distinct(doubts),
            keep=[reason for reason, applies in reasons_to_keep.items() if applies],
            locations=_one_each(self._place(holding) for holding in own),
            id=serial.id,
        )

    def _own_doubts(self, holding: Holding, answers: HeldYears) -> Iterator[str]:
        """What the owner may have beyond `years`, of which nobody can say who else has it."""
        name = f"own holding {holding.shelf_mark}".strip()
        is_dated = bool(answers.whole | answers.partly)
        if unknown := answers.unknown & years_of_serial(holding) or (
            0 if is_dated else answers.unknown
        ):
            some = f" for {in_words(unknown)}" if is_dated else ""
            yield f"{name} cannot be judged{some} ({why(holding, unknown, self.today)})"
        elif not is_dated:
            yield f"{name} has no year that is held today"
        if holding.coverage.has_extras:
            yield f"{name} has supplements or indexes, which the others may lack"

    def _online(self, online: Sequence[Holding], years: int) -> tuple[int, list[str]]:
        answers = [held_years(holding, self.today) for holding in online]
        sure = years & union(each.kept for each in answers)
        unsure = years & ~sure & union(each.whole | each.partly | each.unknown for each in answers)
        doubt = f"not counted as online for {in_words(unsure)}: partial, temporary or not known"
        return sure, [doubt] if unsure else []

    def _is_own(self, library: str, holders: Holders) -> bool:
        key = library_key(library)
        return bool(key) and (key in self.owner or any(key == each.isil for each in holders.own))

    def _place(self, holding: Holding) -> str:
        """With its library, where several count as one owner."""
        library = (holding.isil or holding.sigel) if len(self.owner) > 1 else ""
        return ": ".join(filter(None, (library, holding.location)))


def statement_of(holding: Holding) -> str:
    """All that a record says of its extent, in its own words."""
    wall = f"({holding.wall.describe()})" if holding.wall else ""
    notes = (f"({note})" for note in holding.notes)
    return " ".join(filter(None, (holding.prefix, holding.period, holding.gaps, wall, *notes)))


def _uncounted(serial: Serial, holders: Holders) -> Iterator[str]:
    if holders.nameless:
        yield f"not counted: holdings that name no library ({holders.nameless:,})"
    if serial.is_online and holders.others:
        yield "this is an online edition: the others may have a licence and no copy"


def _current(answers: Iterable[HeldYears]) -> Current:
    said = {each.current for each in answers}
    return "yes" if "yes" in said else "unknown" if "unknown" in said else "no"


def _one_each(texts: Iterable[str]) -> list[str]:
    """One for each holding, so that shelf marks, statements and locations line up; or none."""
    found = list(texts)
    return found if any(found) else []


def _distinct(texts: Iterable[str]) -> list[str]:
    return [*filter(None, dict.fromkeys(texts))]
