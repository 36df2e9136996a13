"""Applying the profile's rules to one field, in either direction."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import TYPE_CHECKING

from indexer.formats.marc import reproduction, title
from indexer.formats.marc.fields import Style, content, subfields_of
from indexer.formats.marc.text import clean, needs_care, split_complement, to_marc, to_pica
from indexer.record import Field, Record, Subfield

if TYPE_CHECKING:
    from indexer.profile.marc import MarcTable, Rule

READERS = {"title": title.read, "reproduction": reproduction.read}
WRITERS = {"title": title.write, "reproduction": reproduction.write}

Converted = tuple[tuple[Field, ...], bool]
"""The PICA+ fields that a MARC field becomes, and whether writing them gives it back."""

_NO_RECORD = Record(())
_EXPANSION_MARKUP = re.compile(r"--\w+--:? ?| ?\[T\w+\]")


def read(tag: str, body: str, style: Style, table: MarcTable) -> Converted:
    """Each rule that fits takes the subfields it knows and leaves the rest to the next."""
    indicators = body[:2]
    subfields: list[Subfield] = subfields_of(body)
    fields: tuple[Field, ...] = ()
    exact = True
    for rule, usual in _candidates(tag, indicators, table):
        if rule.routine:
            return _read_by_routine(rule, body, subfields, style)
        if rule.has and not all(subfield in subfields for subfield in rule.has):
            continue
        if rule.lacks and any(code in rule.lacks for code, _ in subfields):
            continue
        if rule.text and (style.isbd or needs_care(body)):
            cleaned = clean(subfields, style)
            exact = exact and cleaned == subfields
            taken, rest, same = _take(rule, cleaned)
            taken = _split(rule, taken, style)
            marked = [(code, to_pica(value, _nonfiling(rule, body))) for code, value in taken[:1]]
            marked += [(code, to_pica(value)) for code, value in taken[1:]]
            same = same and [(code, to_marc(value)) for code, value in marked] == taken
            taken = marked
        else:
            taken, rest, same = _take(rule, subfields)
            if rule.marks or rule.complement:
                taken = _split(rule, taken, style)
            if rule.nonfiling and taken:
                taken[0] = taken[0][0], to_pica(taken[0][1], _nonfiling(rule, body))
        if taken:
            exact = exact and same and usual and (rule.joins or not fields)
            fields += (Field(rule.tag, rule.occurrence, (*rule.sets, *taken)),)
            if not rest:
                return fields, exact
            subfields = rest
    return fields, False


@lru_cache(1024)
def _candidates(tag: str, indicators: str, table: MarcTable) -> list[tuple[Rule, bool]]:
    """The rules that fit, each with whether it is how such a field would be written."""
    return [
        (
            rule,
            rule.indicators == indicators
            and (bool(rule.echoes) or table.writer(rule.tag, rule.sets) is rule),
        )
        for rule in table.reading.get(tag, ())
        if rule.fits(indicators)
    ]


def _take(rule: Rule, subfields: list[Subfield]) -> tuple[list[Subfield], list[Subfield], bool]:
    """The subfields that a rule maps, those it does not, and whether the mapping can be undone."""
    to_pica_code = rule.to_pica
    taken: list[Subfield] = []
    rest: list[Subfield] = []
    same = True
    constants = 0
    for subfield in subfields:
        name, value = subfield
        if name not in to_pica_code and value[:1] == "(":
            prefix = value[: value.find(")") + 1]
            name, value = name + prefix, value[len(prefix) :]
        if name in to_pica_code and value:
            code = to_pica_code[name]
            taken.append((code, value))
            same = same and rule.to_marc[code] == name
        elif subfield in rule.has or subfield in rule.adds:
            constants += 1
        elif name in rule.appends and taken:
            taken[-1] = taken[-1][0], taken[-1][1] + rule.appends[name] + value
            same = False
        else:
            rest.append(subfield)
    return taken, rest, same and constants == len(rule.has) + len(rule.adds)


def _split(rule: Rule, subfields: list[Subfield], style: Style) -> list[Subfield]:
    """Cut off what MARC appends to $a and PICA+ has a subfield for."""
    result = []
    for code, value in subfields:
        tails = []
        if rule.to_marc[code] == "a":
            for mark, own in rule.marks.items():
                head, _, tail = value.partition(mark)
                if head and tail:
                    value = head
                    tails.append((own, tail))
            if rule.complement:
                value, complement = split_complement(value, style)
                tails += [(rule.complement, complement)] if complement else []
        result += [(code, value), *reversed(tails)]
    return result


def _nonfiling(rule: Rule, body: str) -> int:
    count = body[rule.nonfiling - 1] if rule.nonfiling else "0"
    return int(count) if "0" <= count <= "9" else 0


def _read_by_routine(rule: Rule, body: str, subfields: list[Subfield], style: Style) -> Converted:
    if rule.routine == "title" and len(subfields) == 1 and _is_bare_title(rule, body, style):
        return (Field("021A", "", (subfields[0],)),), True
    fields = READERS[rule.routine](subfields, style, _nonfiling(rule, body))
    written = WRITERS[rule.routine](fields, _NO_RECORD, style)
    return tuple(fields), bool(fields) and [content(rule.indicators, own) for own in written] == [
        body
    ]


def _is_bare_title(rule: Rule, body: str, style: Style) -> bool:
    """The most common case by far, worth a short cut."""
    return (
        body[:4] == rule.indicators + "\x1fa"
        and len(body) > 4
        and not (style.isbd or " /" in body or needs_care(body))
    )


def write(rule: Rule, field: Field, style: Style) -> list[list[Subfield]]:
    """The subfields of each MARC field that a PICA+ field becomes."""
    marks = {code: mark for mark, code in rule.marks.items()} | {rule.complement: style.complement}
    names = rule.to_marc
    subfields: list[Subfield] = []
    for code, value in field.subfields:
        if code == "8":
            value = re.sub(r"\$\w", ". ", _EXPANSION_MARKUP.sub("", value))
        if rule.text:
            value = to_marc(value)
        if code in marks and subfields:
            name, before = subfields[-1]
            subfields[-1] = (
                name,
                before.removesuffix(marks[code].strip()).rstrip() + marks[code] + value,
            )
        elif value and (name := names.get(code, "a" if code in marks else "")):
            subfields.append((name[0], name[1:] + value))
        if code == "9":
            names = {**names, **rule.linked}
    groups = [[subfield] for subfield in subfields] if rule.each else [subfields]
    return [[*group, *rule.has, *rule.adds] for group in groups if group]
