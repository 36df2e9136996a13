"""From a MAB2 record in the tape layout to the record model.

A field without a rule, or one that its rule does not take whole, stays under its own tag with
its indicator for an occurrence.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from indexer.errors import RecordError
from indexer.formats.entries import Kind, Parsed
from indexer.formats.marc import charsets, dates
from indexer.formats.marc.fields import UNCODED, subfields_of
from indexer.formats.marc.text import to_pica
from indexer.formats.marc.title import subseries
from indexer.record import FIELD_END, SUBFIELD_MARK, Field, Record, Subfield

if TYPE_CHECKING:
    from indexer.profile import Profile
    from indexer.profile.mab import MabRule, MabTable

_LEADER = re.compile(rb"[0-9 ]{5}[a-z]M2\.0[ -~]{14}")
_FIELD = re.compile("([0-9A-Za-z]{3})([ -~])(.*)", re.DOTALL)
_ID = re.compile(rb"(?:^|\x1e)025a([!-~]{1,40})\x1e"), re.compile(rb"^001 ([!-~]{1,40})\x1e")
_IN_UNICODE = re.compile(rb"\x1e030 ...u")
_LINK = re.compile(r"(?:([0-9]+-[0-9Xx]) +)?(?:(.*?) ?(?:--->‡?|‡) ?)?([^\x1f]*)", re.DOTALL)
_CEASED = re.compile(r"Ersch(?:\.|einen) eingest(?:\.|ellt)\W*$")
_KINDS: dict[str, Kind] = {**dict.fromkeys("kpqst", "authority"), "e": "holdings", "l": "holdings"}

_Drafts = dict[str, list[tuple[str, list[Subfield]]]]
"""By tag, the occurrence and the subfields so far of each PICA+ field."""


def sniff(head: bytes) -> bool:
    """Whether the bytes start with a MAB2 leader."""
    return bool(_LEADER.match(head))


def parse(data: bytes, profile: Profile, encoding: str | None) -> Parsed:
    """Read one record, given without its terminator."""
    if not sniff(data):
        raise RecordError("the leader of the MAB2 record is damaged")
    status, kind, rest = chr(data[5]), _KINDS.get(chr(data[23]), "title"), data[24:]
    try:
        declared = "UTF-8" if _IN_UNICODE.search(rest) else charsets.ISO_5426
        text, warnings = charsets.decode(rest, declared, encoding)
        sources = _sources(text)
    except RecordError as error:
        error.id = next((found[1].decode() for own in _ID if (found := own.search(rest))), None)
        raise
    return Parsed(_record(sources, status, profile.mab), kind, warnings)


def _sources(text: str) -> list[tuple[str, str, str]]:
    """Tag, indicator and content of each field."""
    sources = []
    for number, line in enumerate(text.removesuffix(FIELD_END).split(FIELD_END), 1):
        if not (found := _FIELD.fullmatch(line)):
            raise RecordError(
                f"field number {number} starts with {line[:4]!r}, not with a MAB2 tag"
            )
        sources.append((found[1], found[2].replace(" ", "#"), found[3]))
    return sources


def refreshed(record: Record, table: MabTable) -> Record:
    """A record that was read by other rules, with what these make of the fields that it kept."""
    sources = [
        (tag, indicator, "".join(_content(*subfield) for subfield in subfields))
        for tag, indicator, subfields in filter(is_kept, record)
    ]
    fields = [field for field in record if not is_kept(field) and field.tag != "002@"]
    present = {(field.tag, subfield) for field in fields for subfield in field.subfields}
    mapped, kept = _map(sources, table)
    fields += [
        field for field in mapped if any((field.tag, own) not in present for own in field.subfields)
    ]
    return _completed(fields, kept, table)


def is_kept(field: Field) -> bool:
    """Whether a field is one of MAB2, under its own tag."""
    return len(field.tag) == 3 and len(field.occurrence) == 1


def _content(code: str, value: str) -> str:
    return value if code == UNCODED else SUBFIELD_MARK + code + value


def _record(sources: list[tuple[str, str, str]], status: str, table: MabTable) -> Record:
    deletion = [Field("009@", "", (("b", status),))] if status in "du" else []
    return _completed(*_map(sources, table, deletion), table)


def _map(
    sources: list[tuple[str, str, str]], table: MabTable, given: Sequence[Field] = ()
) -> tuple[list[Field], list[Field]]:
    """The PICA+ fields, and the fields that stay as they are."""
    drafts: _Drafts = {field.tag: [(field.occurrence, [*field.subfields])] for field in given}
    kept = []
    for tag, indicator, text, rule in _with_rules(sources, table):
        if not (rule and _apply(rule, text, drafts)):
            head = text.partition(SUBFIELD_MARK)[0]
            uncoded = [(UNCODED, head)] if head or not subfields_of(text) else []
            kept.append(Field(tag, indicator, (*uncoded, *subfields_of(text))))
    texts = {tag: text for tag, _, text in sources}
    for tag, rule in table.coded:
        _apply(rule, texts.get(tag, ""), drafts)
    if change := dates.change(texts.get("003", "")):
        drafts["001B"] = [("", [*change.subfields])]
    fields = [
        Field(tag, occurrence, tuple(subfields))
        for tag, own in drafts.items()
        for occurrence, subfields in own
    ]
    return fields, kept


def _completed(fields: list[Field], kept: list[Field], table: MabTable) -> Record:
    """The record, with what follows from several of its fields."""
    texts = {field.tag: field.first(UNCODED) or "" for field in kept}
    fields += _identity({field.tag for field in fields}, texts, table)
    draft = Record(fields)
    if any(map(_CEASED.search, draft.values("031@", "a"))) and not draft.first("011@", "b"):
        years = [subfield for field in draft.all("011@") for subfield in field.subfields]
        fields = [field for field in fields if field.tag != "011@"]
        fields.append(Field("011@", "", (*years, ("b", dates.UNKNOWN_YEAR))))
    return Record(sorted(fields, key=lambda field: field.tag) + kept)


def _with_rules(
    sources: list[tuple[str, str, str]], table: MabTable
) -> Iterator[tuple[str, str, str, MabRule | None]]:
    """Where each field of a tag has a finer counterpart, as 360 has in 085x, only that is read."""
    rules = [table.rule(*source) for source in sources]
    finer = Counter(rule.replaces for rule in rules if rule and rule.replaces)
    replaced = {tag for tag in finer if finer[tag] == sum(own[0] == tag for own in sources)}
    for source, rule in zip(sources, rules, strict=True):
        if source[0] not in replaced:
            yield *source, None if rule and rule.replaces not in ("", *replaced) else rule


def _identity(tags: set[str], texts: dict[str, str], table: MabTable) -> list[Field]:
    """The record type, and 001 as the id of a record without IDN and ZDB-ID."""
    carriers = (code for code, own in table.carriers.items() if own.match(texts.get("050", "")))
    level = "a" if "051" in texts else "d" if texts.get("052", "").startswith("r") else "b"
    record_type = next(carriers, "A") + level + ("xz" if "006Z" in tags else "")
    fields = [Field("002@", "", (("0", record_type),))]
    if tags.isdisjoint(("003@", "006Z")) and (
        number := texts.get("001", "").partition(SUBFIELD_MARK)[0].strip()
    ):
        fields.append(Field("003@", "", (("0", number),)))
    return fields


def _apply(rule: MabRule, text: str, drafts: _Drafts) -> bool:
    """Add what the rule makes of a field's content, and say whether that was all of it."""
    pieces = rule.split.split(text) if rule.split else [text]
    results = [_subfields(rule, piece) for piece in pieces]
    groups = [group for group in results if group is not None]
    if groups and not rule.each:
        groups = [[subfield for group in groups for subfield in group]]
    for group in groups:
        _add(rule, [*rule.sets, *(subfield for subfield in group if subfield[1])], drafts)
    if rule.subfields:
        return text[:1] == SUBFIELD_MARK and all(
            code in rule.subfields for code, _ in subfields_of(text)
        )
    return None not in results


def _subfields(rule: MabRule, text: str) -> list[Subfield] | None:
    if rule.subfields:
        known = [(code, value) for code, value in subfields_of(text) if code in rule.subfields]
        return [(rule.subfields[code], _value(code, value)) for code, value in known] or None
    if rule.routine == "year":
        return [(rule.codes, dates.year(text))] if dates.year(text) else None
    if rule.routine == "subseries":
        return None if SUBFIELD_MARK in text else subseries(text)
    pattern, codes = (_LINK, "0aY") if rule.routine == "link" else (rule.pattern, rule.codes)
    found = pattern.fullmatch(text)
    if not found or any(SUBFIELD_MARK in value for value in found.groups("")):
        return None
    return [
        (code, _value(code, value)) for code, value in zip(codes, found.groups(""), strict=True)
    ]


def _value(code: str, text: str) -> str:
    """$u is an address, in which an @ marks nothing."""
    return text if code == "u" else to_pica(text.strip())


def _add(rule: MabRule, subfields: list[Subfield], drafts: _Drafts) -> None:
    """MAB2 has a field for each part of what PICA+ holds in one; `joins` puts them together."""
    if rule.joins and rule.tag in drafts:
        drafts[rule.tag][-1][1].extend(subfields)
    elif subfields:
        drafts.setdefault(rule.tag, []).append((rule.occurrence, subfields))
