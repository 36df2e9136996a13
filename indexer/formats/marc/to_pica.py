"""From MARC fields to the record model.

Nothing is dropped. A field without a rule stays under its own tag. A field that its PICA+
counterpart does not give back exactly stays too, beside that counterpart and together with its
family (`MarcTable.families`), so that writing MARC can use the originals. Kept fields go into
the record packed, and are not taken apart here.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from indexer.formats.entries import Parsed
from indexer.formats.marc import coded, dates, numbers
from indexer.formats.marc.field_reader import FieldReader, readers
from indexer.formats.marc.fields import IN_ZDB, LEADER, MarcField, Style, in_order, packed, style_of
from indexer.formats.marc.linkage import ALTERNATE, Linkage, regular_tag, unlink, with_scripts
from indexer.formats.marc.numbers import ByTag
from indexer.formats.marc.text import to_marc
from indexer.record import Field, Record, new_field

if TYPE_CHECKING:
    from indexer.profile.marc import MarcTable

_FEW_ECHOES = 100
_CONTROL = frozenset({"001", "003", "005", "007", "008"})


class _Source(NamedTuple):
    """A MARC field and what it became, before links and echoes are settled."""

    tag: str
    link: Linkage | None
    body: str
    fields: Sequence[Field]


def to_record(
    leader: str, fields: Sequence[MarcField], table: MarcTable, warnings: Sequence[str] = ()
) -> Parsed:
    """`leader` has 24 characters."""
    if (kind := coded.kind(leader)) != "title":
        number = numbers.control_number(next((body for tag, body in fields if tag == "001"), ""))
        own = [numbers.number_field("003@", number)] if number else []
        return Parsed(Record(own, packed([(LEADER, leader), *fields])), kind, warnings)

    first = dict(reversed(fields))
    if "001" not in first:  # its id may be a hash, which has to outlast being written and read
        fields = in_order(fields)
    style = style_of(isbd=leader[18] not in "cn", rda="\x1ferda" in first.get("040", ""))
    by_tag, inexact = _map(fields, first, style, table)
    if leader[5] == "d":
        numbers.mark_deleted(by_tag, fields, inexact)
    numbers.add_id(by_tag, first, inexact)
    in_zdb = "006Z" in by_tag
    if not in_zdb and [field for field in fields if field[0] == IN_ZDB[0]] == [IN_ZDB]:
        in_zdb = True
    else:
        inexact.add(IN_ZDB[0])
    if not in_zdb:
        inexact.update(("003", "016", "889"))  # written for ZDB records only
    if "035" in first:
        numbers.add_quoted(by_tag, fields, inexact)
    change = dates.change(first.get("005", ""))
    if change:
        by_tag["001B"] = [change]
    if not (change and dates.comes_back(first["005"])):
        inexact.add("005")
    _add_coded(by_tag, leader, fields, first, in_zdb, table, inexact)

    mapped = _mapped(frozenset(inexact), table)
    if ALTERNATE in first:
        kept = [field for field in fields if regular_tag(*field) not in mapped]
    else:
        kept = [field for field in fields if field[0] not in mapped]
    if LEADER in inexact:
        kept.insert(0, (LEADER, f"00000{leader[5:9]}a2200000{leader[17:20]}4500"))
    return Parsed(Record.of_tags(by_tag, packed(kept)), "title", warnings)


@lru_cache(1024)
def _mapped(inexact: frozenset[str], table: MarcTable) -> frozenset[str]:
    """The tags of the fields that need not be kept."""
    families = [table.families.get(tag, ()) for tag in inexact]
    return _CONTROL.union(table.reading, IN_ZDB[:1]).difference(inexact, table.extras, *families)


def _map(
    fields: Sequence[MarcField], first: Mapping[str, str], style: Style, table: MarcTable
) -> tuple[ByTag, set[str]]:
    """The PICA+ fields, and the MARC tags that these do not give back exactly."""
    inexact: set[str] = set()
    reader_of = readers(table, style)
    mapped: list[Field] = []
    if ALTERNATE in first or not first.keys().isdisjoint(table.echoes):
        mapped = _map_tangled(fields, reader_of, table, inexact)
    else:
        for tag, body in fields:
            if tag in reader_of:
                converted, exact = reader_of[tag][body]
                mapped += converted
                if not exact:
                    inexact.add(tag)
    by_tag: ByTag = {}
    for field in mapped:
        if (tag := field[0]) in by_tag:
            by_tag[tag].append(field)
        else:
            by_tag[tag] = [field]
    for tag in table.singles:
        if tag in by_tag and len(by_tag[tag]) > 1:
            by_tag[tag] = _merged(by_tag[tag])
    control = [tag for tag, _ in fields if tag in _CONTROL]
    if len(control) > len(set(control)):
        inexact.update(tag for tag in _CONTROL if control.count(tag) > 1)
    return by_tag, inexact


def _map_tangled(
    fields: Sequence[MarcField],
    reader_of: Mapping[str, FieldReader],
    table: MarcTable,
    inexact: set[str],
) -> list[Field]:
    """For a record with what takes more than one field to see: other scripts, or echoes."""
    sources = []
    for tag, body in fields:
        link, body = unlink(tag, body, table.scripts) if "\x1f6" in body else (None, body)
        tag = link.tag if link else tag
        if tag not in reader_of:
            inexact.update([tag] if link else [])
            continue
        converted, exact = reader_of[tag][body]
        if link and table.reading[tag][0].single:
            link, exact = None, False
        if not exact:
            inexact.add(tag)
        sources.append(_Source(tag, link, body, converted))
    for rule in table.echoing:
        if any(source.tag == rule.marc for source in sources):
            if _is_echo(sources, rule.marc, rule.echoes, rule.tag):
                sources = _without(sources, rule.echoes, rule.tag)
            else:
                sources = _without(sources, rule.marc, rule.tag)
                inexact.add(rule.marc)
    linked = iter(with_scripts([(own.link, own.fields) for own in sources if own.link]))
    return [field for own in sources for field in (next(linked) if own.link else own.fields)]


def _is_echo(sources: list[_Source], echo: str, original: str, pica: str) -> bool:
    """Whether the fields `echo` repeat what `original` says of `pica`, in each of its scripts.

    The ZDB's 930 does so for 245 $n $p, with finer subfields. Others use the tag otherwise.
    """
    echoes = [source for source in sources if source.tag == echo]
    originals = [
        source
        for source in sources
        if source.tag == original and any(field.tag == pica for field in source.fields)
    ]
    text = "".join(source.body for source in originals)
    values = [value for source in echoes for field in source.fields for _, value in field.subfields]
    scripts = [
        {bool(own.link and own.link.alternate) for own in group} for group in (echoes, originals)
    ]
    return (
        bool(values)
        and scripts[0] == scripts[1]
        and _are_in(text, [to_marc(value) for value in values])
    )


def _are_in(text: str, values: Sequence[str]) -> bool:
    """Of very many values, each is looked for only after the one before: that keeps it linear."""
    if len(values) <= _FEW_ECHOES:
        return all(value in text for value in values)
    place = 0
    return all((place := text.find(value, place)) >= 0 for value in values)


def _without(sources: list[_Source], marc: str, pica: str) -> list[_Source]:
    return [
        source._replace(fields=[field for field in source.fields if field.tag != pica])
        if source.tag == marc
        else source
        for source in sources
    ]


def _merged(fields: Sequence[Field]) -> list[Field]:
    subfields = {subfield: None for field in fields for subfield in field[2]}
    return [new_field((*fields[0][:2], tuple(subfields)))]


def _add_coded(
    by_tag: ByTag,
    leader: str,
    fields: Sequence[MarcField],
    first: Mapping[str, str],
    in_zdb: bool,
    table: MarcTable,
    inexact: set[str],
) -> None:
    if "090" in first and "017A" in by_tag:
        # 090 $n has the codes of 0600 and 1140 alike, and 0600 once had them all.
        codes = by_tag["017A"][0].values("a")
        if genres := tuple(("0", code) for code in codes if code in table.genres):
            by_tag["013H"] = [Field("013H", "", genres)]
    physical: tuple[str, ...] = (first["007"],) if "007" in first else ()
    if "007" in inexact:
        physical = tuple(body for tag, body in fields if tag == "007")
    additional: tuple[str, ...] = ()
    if "006" in first:
        additional = tuple(body for tag, body in fields if tag == "006" and body[:1] == "s")
    fixed = first.get("008", "")
    implied, unusual = _read_coded(
        leader[5:9], leader[17:20], additional, physical, fixed[6:], in_zdb, table
    )
    inexact.update(unusual)
    if fixed[:6] != coded.NO_DATE:
        inexact.add("008")
    for field in implied:
        tag = field[0]
        if tag not in by_tag:
            by_tag[tag] = [field]
        elif tag != "010@":  # 041 says more than 008
            if not set(field.subfields).isdisjoint(by_tag[tag][0].subfields):
                inexact.add("090")  # writing would not say it twice
            by_tag[tag] = _merged([*by_tag[tag], field])


@lru_cache(16384)
def _read_coded(
    status: str,
    form: str,
    additional: tuple[str, ...],
    physical: tuple[str, ...],
    fixed: str,
    in_zdb: bool,
    table: MarcTable,
) -> tuple[list[Field], list[str]]:
    """What leader/05-08 and /17-19, 006, 007 and 008/06- say, all of which repeat a lot.

    Gives the PICA+ fields, and the tags that have to be kept.
    """
    leader = f"00000{status}a2200000{form}4500"
    codes = coded.read(leader, additional, physical, coded.NO_DATE + fixed, table)
    usual = {
        LEADER: leader == codes.leader(table, status[0] == "d"),
        "007": physical == (codes.physical(table),),
        "008": fixed == codes.fixed(table)[6:],
    }
    return codes.fields(in_zdb), [tag for tag in usual if not usual[tag]]
