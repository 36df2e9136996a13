"""Applying the profile's rules to one MARC field.

Which rules apply, and whether writing would give the field back, follows from its shape: the
indicators and the subfield codes. A catalogue has few shapes, so each is worked out once, and a
field costs little more than cutting it apart.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from indexer.formats.marc import preservation, reproduction, title
from indexer.formats.marc.fields import Style, content, subfields_of
from indexer.formats.marc.text import needs_care, split_complement, to_marc, to_pica, unpunctuated
from indexer.record import Field, Record, Subfield, new_field

if TYPE_CHECKING:
    from indexer.profile.marc import MarcRule, MarcTable

Converted = tuple[Sequence[Field], bool]
"""The PICA+ fields that a MARC field becomes, and whether writing them gives it back."""

_ROUTINES = {
    "title": (title.read, title.write),
    "reproduction": (reproduction.read, reproduction.write),
    "preservation": (preservation.read, preservation.write),
}
_NO_RECORD = Record(())
_SHORT, _REMEMBERED = 64, 2048


class _Step(NamedTuple):
    """What one rule takes from a field of some shape."""

    rule: MarcRule
    places: list[tuple[str, int]]
    """Each PICA+ code, and where its value is among the field's parts."""
    appended: Mapping[int, list[tuple[str, int]]]
    """For such a place, the punctuation and place of each subfield that is appended to it."""
    renames: bool
    """Whether text without marks or punctuation needs only its new codes."""


class FieldReader(dict[str, Converted]):
    """For the content of a field with one tag, what it becomes.

    Short contents are remembered: codes, languages and extents repeat from record to record.
    """

    def __init__(self, rules: Sequence[MarcRule], style: Style, table: MarcTable) -> None:
        self._rules, self._style, self._table = rules, style, table
        self._split = _splitter(rules)
        self._titles = rules[0].routine == "title" and rules[0].when == "??"
        self._plans: dict[tuple[str, ...], tuple[list[_Step], bool]] = {}

    def __missing__(self, body: str) -> Converted:
        if self._titles and (plain := title.read_plain(body, self._style)):
            return [plain], body[:2] == self._rules[0].indicators
        parts = self._split(body)
        steps, exact = self._plans.get(shape := (parts[0], *parts[1::2])) or self._learn(shape)
        fields = []
        for step in steps:
            rule, places, _, renames = step
            if renames and not (rule.text and (self._style.isbd or needs_care(body))):
                subfields = [(code, parts[place]) for code, place in places]
            elif rule.routine:
                return _read_by_routine(rule, parts[0], body, self._style)
            else:
                subfields, same = _rewritten(step, parts, self._style)
                exact = exact and same
            if subfields:
                fields.append(new_field((rule.tag, rule.occurrence, rule.sets + tuple(subfields))))
        if len(body) <= _SHORT:
            if len(self) >= _REMEMBERED:
                self.clear()
            self[body] = fields, exact
        return fields, exact

    def _learn(self, shape: tuple[str, ...]) -> tuple[list[_Step], bool]:
        if len(self._plans) >= _REMEMBERED:
            self._plans.clear()
        self._plans[shape] = plan = _plan(self._rules, shape, self._table)
        return plan


@lru_cache(16)
def readers(table: MarcTable, style: Style) -> Mapping[str, FieldReader]:
    """By MARC tag."""
    return {tag: FieldReader(rules, style, table) for tag, rules in table.reading.items()}


def _splitter(rules: Sequence[MarcRule]) -> Callable[[str], list[str]]:
    """Cuts a field into its indicators and then, in turn, the name and the rest of each subfield.

    A name is a code, with the prefix or the constant that a rule asks for. An empty subfield's
    name is empty.
    """
    constants = {code + value for rule in rules for code, value in rule.has + rule.adds}
    prefixed = {name for rule in rules for name in rule.to_pica if len(name) > 1}
    names = [f"{re.escape(name)}(?![^\x1f])" for name in sorted(constants)]
    names += [f"{name}(?=[^\x1f])" for name in [*map(re.escape, sorted(prefixed)), "[^\x1f]"]]
    return re.compile(f"\x1f({'|'.join(names)}|)").split


def _plan(
    rules: Sequence[MarcRule], shape: tuple[str, ...], table: MarcTable
) -> tuple[list[_Step], bool]:
    """Each rule that fits takes the subfields that it knows and leaves the rest to the next."""
    indicators = shape[0].ljust(2)  # some records lack them
    if len(indicators) > 2:
        return [], False
    left = {2 * number: name for number, name in enumerate(shape) if number}
    steps: list[_Step] = []
    exact = indicators == shape[0]
    for rule in rules:
        names = set(left.values())
        if not rule.fits(indicators) or any(name[:1] in rule.lacks for name in names if name):
            continue
        if any(code + value not in names for code, value in rule.has):
            continue
        step, rest, same = _take(rule, left)
        if step.places or rule.routine:
            writes = bool(rule.echoes) or table.writer(rule.tag, rule.sets) is rule
            usual = writes and rule.indicators == indicators
            exact = exact and same and usual and (rule.joins or not steps)
            steps.append(step)
            left = rest
    return steps, exact and bool(steps) and not left


def _take(rule: MarcRule, names: Mapping[int, str]) -> tuple[_Step, dict[int, str], bool]:
    """What a rule maps, what it leaves, and whether the mapping can be undone."""
    constants = [code + value for code, value in rule.has + rule.adds]
    places: list[tuple[str, int]] = []
    appended: dict[int, list[tuple[str, int]]] = {}
    rest = {}
    same = True
    for place, name in names.items():
        if code := rule.to_pica.get(name):
            places.append((code, place))
            same = same and rule.to_marc[code] == name
        elif name in constants:
            constants.remove(name)
        elif name in rule.appends and places:
            appended.setdefault(places[-1][1], []).append((rule.appends[name], place))
        else:
            rest[place] = name
    renames = not (appended or rule.marks or rule.complement or rule.nonfiling or rule.routine)
    complete = not rule.needs or any(code == rule.needs for code, _ in places)
    same = same and complete and not constants and not appended
    return _Step(rule, places, appended, renames), rest, same


def _rewritten(step: _Step, parts: list[str], style: Style) -> tuple[list[Subfield], bool]:
    """The subfields of a step that changes their text, and whether that can be undone."""
    rule = step.rule
    subfields: list[Subfield] = []
    same = True
    for code, place in step.places:
        value = unpunctuated(parts[place], style) if rule.text else parts[place]
        same = same and value == parts[place]
        for mark, more in step.appended.get(place, ()):
            value += mark + (unpunctuated(parts[more], style) if rule.text else parts[more])
        for own, text in _split(rule, code, value, style) if value else ():
            marked = text
            if rule.text:
                marked = to_pica(text, 0 if subfields else _nonfiling(rule, parts[0]))
                same = same and to_marc(marked) == text
            subfields.append((own, marked))
    return subfields, same


def _split(rule: MarcRule, code: str, value: str, style: Style) -> list[Subfield]:
    """Cut off what MARC appends to $a and PICA+ has a subfield for."""
    tails = []
    if rule.to_marc[code] == "a":
        for mark, own in rule.marks.items():
            head, _, tail = value.partition(mark)
            if head and tail and head == head.removesuffix(mark.strip()).rstrip():
                value = head
                tails.append((own, tail))
        if rule.complement:
            value, complement = split_complement(value, style)
            tails += [(rule.complement, complement)] if complement else []
    return [(code, value), *reversed(tails)]


def _nonfiling(rule: MarcRule, indicators: str) -> int:
    count = indicators.ljust(2)[rule.nonfiling - 1] if rule.nonfiling else "0"
    return int(count) if "0" <= count <= "9" else 0


def _read_by_routine(rule: MarcRule, indicators: str, body: str, style: Style) -> Converted:
    read, write = _ROUTINES[rule.routine]
    fields = read(subfields_of(body), style, _nonfiling(rule, indicators))
    if not fields or indicators != rule.indicators:
        return fields, False
    return fields, [content(indicators, own) for own in write(fields, _NO_RECORD, style)] == [body]
