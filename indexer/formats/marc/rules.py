"""Applying the profile's rules to one field, in either direction."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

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


class _Candidate(NamedTuple):
    """A rule that fits a tag and its indicators."""

    rule: Rule
    usual: bool
    """Whether writing would use this rule and these indicators."""
    constants: str
    """How a field written by the rule ends."""
    codes: Mapping[str, str]
    """The subfields that need only a new code; none if the rule does more."""


def read(tag: str, body: str, style: Style, table: MarcTable) -> Converted:
    """Convert a data field. Most need only new codes, and that case is kept fast."""
    candidates, named = _candidates(tag, body[:2], table)
    for rule, usual, constants, codes in candidates:
        if rule.routine:
            return _read_by_routine(rule, body, style)
        if constants and not body.endswith(constants):
            if rule.has and content("", rule.has[:1]) not in body:
                continue
            break
        if not codes or (rule.text and (style.isbd or needs_care(body))):
            break
        try:
            taken = [
                (codes[name], value) for name, value in named(body, 2, len(body) - len(constants))
            ]
        except KeyError:
            break
        if taken:
            return (Field(rule.tag, rule.occurrence, (*rule.sets, *taken)),), usual
    return _read_in_turn(candidates, body, style)


@lru_cache(1024)
def _candidates(
    tag: str, indicators: str, table: MarcTable
) -> tuple[list[_Candidate], Callable[..., list[Subfield]]]:
    """The rules that fit, and a search for subfields that counts known prefixes to the code."""
    rules = [rule for rule in table.reading.get(tag, ()) if rule.fits(indicators)]
    candidates = []
    for rule in rules:
        writes = bool(rule.echoes) or table.writer(rule.tag, rule.sets) is rule
        does_more = rule.lacks or rule.marks or rule.complement or rule.nonfiling
        codes = {name: code for name, code in rule.to_pica.items() if rule.to_marc[code] == name}
        usual = writes and rule.indicators == indicators
        constants = content("", rule.has + rule.adds)
        candidates.append(_Candidate(rule, usual, constants, {} if does_more else codes))
    prefixed = [re.escape(name) for rule in rules for name in rule.to_pica if len(name) > 1]
    names = "|".join([*prefixed, "[^\x1f]"])
    return candidates, re.compile(f"\x1f(?:({names})([^\x1f]+))?").findall


def _read_in_turn(candidates: list[_Candidate], body: str, style: Style) -> Converted:
    """Each rule takes the subfields that it knows and leaves the rest to the next."""
    subfields: list[Subfield] = subfields_of(body)
    fields: list[Field] = []
    exact = True
    for rule, usual, _, _ in candidates:
        if not all(subfield in subfields for subfield in rule.has):
            continue
        if any(code in rule.lacks for code, _ in subfields):
            continue
        cleaned = clean(subfields, style) if rule.text else subfields
        taken, rest, same = _take(rule, cleaned)
        if not taken:
            continue
        taken = marked = _split(rule, taken, style)
        if rule.text:
            skips = [_nonfiling(rule, body)] + [0] * (len(taken) - 1)
            marked = [
                (code, to_pica(value, skip))
                for (code, value), skip in zip(taken, skips, strict=True)
            ]
            same = (
                same
                and cleaned == subfields
                and [(code, to_marc(value)) for code, value in marked] == taken
            )
        exact = exact and same and usual and (rule.joins or not fields)
        fields.append(Field(rule.tag, rule.occurrence, (*rule.sets, *marked)))
        subfields = rest
    return tuple(fields), exact and bool(fields) and not subfields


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


def _read_by_routine(rule: Rule, body: str, style: Style) -> Converted:
    subfields = subfields_of(body)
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
