"""From the record model to MARC fields."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from indexer.formats.marc import coded, dates, field_writer
from indexer.formats.marc.field_reader import readers
from indexer.formats.marc.fields import (
    DNB,
    IN_ZDB,
    LEADER,
    ZDB,
    MarcField,
    Style,
    content,
    in_order,
    restore,
    style_of,
)
from indexer.formats.marc.linkage import (
    ALTERNATE,
    LATIN,
    linkage,
    regular_tag,
    script,
    twins,
    unlink,
)
from indexer.formats.marc.numbers import quoted_zdb_ids
from indexer.formats.marc.to_pica import to_record
from indexer.record import Field, Record, Subfield

if TYPE_CHECKING:
    from indexer.profile.marc import MarcRule, MarcTable

Lost = Callable[[str], None]

_CODED = ("011@", "018@")
_is_leader = re.compile("[ -~]{24}").fullmatch
_LINK_NUMBER = re.compile("\x1f6[0-9]{3}-([0-9]{1,9})")


class _Version(NamedTuple):
    """A MARC field's subfields in one script."""

    script: str
    subfields: list[Subfield]

    def linked(self, indicators: str, tag: str, number: int) -> str:
        """The field's content, with a $6 that points to `tag`."""
        return content(indicators + linkage(tag, number, self.script), self.subfields)


def from_record(record: Record, table: MarcTable, lost: Lost) -> tuple[str, list[MarcField]]:
    """The leader, with zeros for its lengths, and the fields in the order of their tags."""
    leader, fields = _marc_fields(record, table)
    _report(record, to_record(leader, fields, table).record, lost)
    return leader, fields


def _marc_fields(record: Record, table: MarcTable) -> tuple[str, list[MarcField]]:
    originals = [original for field in record if (original := restore(field))]
    leader = next((body for tag, body in originals if tag == LEADER and _is_leader(body)), None)
    originals = [original for original in originals if original[0] != LEADER]
    kept = {regular_tag(*original) for original in originals}
    if leader and coded.kind(leader) != "title":
        number = [] if "001" in kept else [("001", own) for own in record.values("003@", "0")[:1]]
        return leader, number + originals

    codes = coded.of_record(record)
    leader = leader or codes.leader(table, record.deleted)
    style = style_of(isbd=leader[18] not in "cn", rda="rda" in record.values("010E", "e"))
    record = _without_derived(record, originals, style, table)
    done = kept.union(*(table.families.get(tag, ()) for tag in kept))
    if not _in_zdb(record):
        done |= {"003@", "006D", "006S"}  # MARC would call these numbers IDNs and ZDB-IDs
    if "001" in kept and "003" not in kept:  # its origin is unknown, and stays so
        kept.add("003")
        done |= {"003@"} if record.first("001", "_") == record.first("003@", "0") else set()
    if record.deleted:
        done |= table.families.get("889", set())

    fields = [field for field in _control_fields(record, codes, table) if field[0] not in kept]
    pending = [
        _uncoded(field, codes, table)
        for field in record.own
        if field.tag in table.writing and field.tag not in done
    ]
    versions = [own for own in _versions(pending, record, style, table) if own[0].marc not in kept]
    taken = [int(number) for _, body in originals for number in _LINK_NUMBER.findall(body)]
    fields += _linked(versions, max(taken, default=0))
    return leader, in_order(fields + originals)


def reread(record: Record, before: MarcTable, table: MarcTable) -> Record:
    """A record that `before` made from MARC, as `table` makes it. Other fields stay as they are."""
    if not any(map(restore, record)):
        return record
    fresh = to_record(*_marc_fields(record, before), table).record
    renewed = {*fresh.tags, *before.writing, *_CODED}
    others = [own for own in record if own.tag not in renewed and not restore(own)]
    if not others:
        return fresh
    return Record(sorted([*fresh, *others], key=lambda own: own.tag if len(own.tag) == 4 else "~"))


def _without_derived(
    record: Record, originals: Sequence[MarcField], style: Style, table: MarcTable
) -> Record:
    """The record without what reading took from 035 and from the fields of extra rules."""
    reader_of = readers(table, style)
    derived: Counter[tuple[str, tuple[Subfield, ...]]] = Counter()
    for tag, body in originals:
        if (regular := regular_tag(tag, body)) in table.extras:
            fields, _ = reader_of[regular][unlink(tag, body, table.scripts)[1]]
            derived.update((field.tag, field.subfields) for field in fields)
    if (record.first("002@", "0") or "")[3:4] != "z":
        derived.update(("006Z", (("0", number),)) for number in quoted_zdb_ids(originals))
    if not derived:
        return record
    left = []
    for field in record:
        key = field.tag, tuple(own for own in field.subfields if own[0] not in "TU")
        derived[key] -= 1
        if derived[key] < 0:
            left.append(field)
    return Record(left)


def _uncoded(field: Field, codes: coded.Coded, table: MarcTable) -> Field:
    """The field without the codes that the leader and 008 carry, or that 090 has already."""
    if field.tag == "013H":
        genres = table.genres.difference(codes.codes)
        subfields = [own for own in field.subfields if own[1] in genres]
    elif field.tag == "017A":
        subfields = [own for own in field.subfields if own[1] not in table.types.values()]
    else:
        return field
    return field._replace(subfields=tuple(subfields))


def _in_zdb(record: Record) -> bool:
    """Other catalogues' exports, which have an 001A, quote ZDB-IDs too."""
    is_typed = bool(record.all("006Z")) and not record.all("001A")
    return is_typed or (record.first("002@", "0") or "")[3:4] == "z"


def _control_fields(record: Record, codes: coded.Coded, table: MarcTable) -> Iterator[MarcField]:
    idn, zdb_id = record.first("003@", "0"), record.first("006Z", "0")
    if number := idn or zdb_id:
        yield "001", number
        if _in_zdb(record):
            yield "003", DNB if idn else ZDB
    if stamp := dates.stamp(record):
        yield "005", stamp
    for additional in codes.additional(table):
        yield "006", additional
    yield "007", codes.physical(table)
    yield "008", codes.fixed(table, dates.day(record, "001A") or coded.NO_DATE)
    if _in_zdb(record) and not zdb_id:
        yield IN_ZDB
    if record.redirect and not record.all("882"):
        source = ZDB if "-" in record.redirect else DNB
        yield "889", content("  ", [("w", f"({source}){record.redirect}")])


def _versions(
    fields: Sequence[Field], record: Record, style: Style, table: MarcTable
) -> Iterator[tuple[MarcRule, list[_Version]]]:
    """Each MARC field to write, in all its scripts."""
    by_routine: dict[str, tuple[MarcRule, list[list[Field]]]] = {}
    for group in twins(fields):
        rule = table.writer(group[0].tag, group[0].subfields)
        if rule and rule.routine:
            by_routine.setdefault(rule.routine, (rule, []))[1].append(group)
        more = [own for own in table.writing[group[0].tag] if own.echoes or own.extra]
        for own in more + ([rule] if rule and not rule.routine else []):
            written = [field_writer.write(own, field, style) for field in group]
            for parts in zip(*written, strict=False):
                yield own, list(map(_Version, map(script, group), parts))
    for rule, groups in by_routine.values():
        write = field_writer.ROUTINES[rule.routine]
        for unit in _units(rule, groups):
            written = [write(layer, record, style) for _, layer in unit]
            for parts in zip(*written, strict=False):
                yield rule, list(map(_Version, (code for code, _ in unit), parts))


def _units(rule: MarcRule, groups: list[list[Field]]) -> Iterator[list[tuple[str, list[Field]]]]:
    """What a routine writes at a time: for each script, the fields that go together."""
    if rule.routine == "title":
        layers = [
            [group[rank] for group in groups if rank < len(group)]
            for rank in range(max(map(len, groups)))
        ]
        yield [(script(layer[0]), layer) for layer in layers]
        return
    if plain := [group[0] for group in groups if len(group) == 1 and script(group[0]) == LATIN]:
        yield [(LATIN, plain)]
    for group in groups:
        if len(group) > 1 or script(group[0]) != LATIN:
            yield [(script(field), [field]) for field in group]


def _linked(written: Sequence[tuple[MarcRule, list[_Version]]], number: int) -> list[MarcField]:
    """Put further scripts into 880s, with link numbers above `number`."""
    fields: list[MarcField] = []
    latest: dict[str, int] = {}
    for rule, (first, *others) in written:
        tag, indicators = rule.marc, rule.indicators
        if not first.subfields:
            continue
        if others:
            number += 1
            latest[tag] = len(fields)
            fields.append((tag, first.linked(indicators, ALTERNATE, number)))
            fields += [(ALTERNATE, other.linked(indicators, tag, number)) for other in others]
        elif first.script != LATIN and rule.routine != "title":
            fields.append((ALTERNATE, first.linked(indicators, tag, 0)))
        elif rule.joins and tag in latest:
            fields[latest[tag]] = tag, content(fields[latest[tag]][1], first.subfields)
        else:
            latest[tag] = len(fields)
            fields.append((tag, content(indicators, first.subfields)))
    return fields


def _report(record: Record, returned: Record, lost: Lost) -> None:
    """Name whatever does not come back on reading: a report that cannot drift from the rules."""
    values = _values(returned)
    present = {(tag, code) for tag, code, _ in values}
    tags = {tag for tag, _ in present}
    for tag, code in dict.fromkeys(
        (tag, code if tag in tags else "") for tag, code, _ in _values(record) - values
    ):
        if not code:
            lost(f"field {tag} as such")
        elif (tag, code) in present:
            lost(f"all of {tag} ${code}")
        else:
            lost(f"{tag} ${code} as such")


def _values(record: Record) -> Counter[tuple[str, str, str]]:
    """$T only pairs fields, and its numbers may change."""
    return Counter(
        (f"MAB2 {tag}" if len(tag) == 3 and len(occurrence) == 1 else tag, code, value)
        for tag, occurrence, subfields in record
        for code, value in subfields
        if value and code != "T"
    )
