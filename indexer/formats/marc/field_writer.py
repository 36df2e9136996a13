"""Applying one of the profile's rules to a PICA+ field."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from indexer.formats.marc import preservation, reproduction, title
from indexer.formats.marc.fields import Style
from indexer.formats.marc.text import to_marc
from indexer.record import Field, Subfield

if TYPE_CHECKING:
    from indexer.profile.marc import MarcRule

ROUTINES = {
    "title": title.write,
    "reproduction": reproduction.write,
    "preservation": preservation.write,
}

_EXPANSION_MARKUP = re.compile(r"--\w+--:? ?| ?\[T\w+\]| ; ID: .*")


def write(rule: MarcRule, field: Field, style: Style) -> list[list[Subfield]]:
    """The subfields of each MARC field that a PICA+ field becomes."""
    if rule.needs and not field.first(rule.needs):
        return []
    marks = {code: mark for mark, code in rule.marks.items()} | {rule.complement: style.complement}
    names = rule.to_marc
    subfields: list[Subfield] = []
    is_foreign = False
    for code, value in _in_order(field.subfields, marks, names):
        # In a link's expansion, $7 brings in the numbers of the linked title's creator.
        is_foreign = is_foreign or (code == "7" and bool(rule.linked))
        if is_foreign and code in "09":
            continue
        if code == "8":
            value = re.sub(r"\$\w", ". ", _EXPANSION_MARKUP.sub("", value))
        if rule.text:
            value = to_marc(value)
        if code in marks and subfields:
            name, before = subfields[-1]
            before = before.removesuffix(marks[code].strip()).rstrip()
            subfields[-1] = name, before + marks[code] + value
        elif value and (name := names.get(code, "a" if code in marks else "")):
            subfields.append((name[0], name[1:] + value))
        if code == "9":
            names = {**names, **rule.linked}
    groups = [[subfield] for subfield in subfields] if rule.each else [subfields]
    return [[*group, *rule.has, *rule.adds] for group in groups if group]


def _in_order(
    subfields: Sequence[Subfield], marks: Mapping[str, str], names: Mapping[str, str]
) -> Sequence[Subfield]:
    """What MARC appends to $a has to follow it, and PICA+ has the forename first."""
    main = next((n for n, (code, _) in enumerate(subfields) if names.get(code) == "a"), 0)
    early = [subfield for subfield in subfields[:main] if subfield[0] in marks]
    if not early:
        return subfields
    others = [subfield for subfield in subfields[:main] if subfield[0] not in marks]
    return [*others, subfields[main], *early, *subfields[main + 1 :]]
