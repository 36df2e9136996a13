"""Original script: MARC ties an 880 to its field by $6, PICA+ repeats the field with $T and $U."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from indexer.record import Field

ALTERNATE = "880"
LATIN = "Latn"

_LINKAGE = re.compile(
    "\x1f6[\u200e\u200f]*(?P<tag>[0-9]{3})-(?P<number>[0-9]+)(?:/(?P<script>[^/\x1f]*))?[^\x1f]*"
)
_BY_LETTER = {
    "HANGUL": "Kore",
    "HIRAGANA": "Jpan",
    "KATAKANA": "Jpan",
    "CJK": "Hani",
    "CYRILLIC": "Cyrl",
    "GREEK": "Grek",
    "HEBREW": "Hebr",
    "ARABIC": "Arab",
    "THAI": "Thai",
    "ARMENIAN": "Armn",
    "GEORGIAN": "Geor",
    "DEVANAGARI": "Deva",
    "TAMIL": "Taml",
    "BENGALI": "Beng",
}


class Linkage(NamedTuple):
    """What $6 says. `tag` is the regular field's tag, also in an 880; `number` 0 is no link."""

    tag: str
    number: int
    script: str
    alternate: bool


def unlink(tag: str, body: str, scripts: Mapping[str, str]) -> tuple[Linkage | None, str]:
    """A field's link, and its content without $6."""
    found = _LINKAGE.search(body)
    if not found:
        return None, body
    body = body[: found.start()] + body[found.end() :]
    code = (found["script"] or "").strip(" \u200e\u200f")
    alternate = tag == ALTERNATE
    if re.fullmatch("[A-Za-z]{4}", code):
        script = code
    else:
        script = scripts.get(code) or (_script_of(body) if alternate else LATIN)
    return Linkage(
        found["tag"] if alternate else tag, int(found["number"][:9]), script, alternate
    ), body


def regular_tag(tag: str, body: str) -> str:
    """A field's tag or, for an 880, the tag that it stands for."""
    found = _LINKAGE.search(body) if tag == ALTERNATE else None
    return found["tag"] if found else tag


def _script_of(text: str) -> str:
    letters = {unicodedata.name(letter, "?").split()[0] for letter in set(text) if letter.isalpha()}
    return next((script for name, script in _BY_LETTER.items() if name in letters), LATIN)


def with_scripts(linked: Sequence[tuple[Linkage, Sequence[Field]]]) -> list[list[Field]]:
    """Give $T and $U to the fields that linked MARC fields became.

    A regular field gets them only where the 880 has its counterpart: an 880 for 245 often
    repeats the main title alone.
    """
    places = [list(_places(link, fields, index)) for index, (link, fields) in enumerate(linked)]
    repeated = {
        place
        for (link, _), own in zip(linked, places, strict=True)
        if link.alternate
        for place in own
    }
    numbers: dict[str, dict[object, int]] = {}
    results = []
    for (link, fields), own in zip(linked, places, strict=True):
        result = []
        for field, place in zip(fields, own, strict=True):
            if place in repeated:
                known = numbers.setdefault(field.tag, {})
                marks = ("T", f"{known.setdefault(place, len(known) + 1):02}"), ("U", link.script)
                field = field._replace(subfields=marks + field.subfields)
            result.append(field)
        results.append(result)
    return results


def _places(link: Linkage, fields: Sequence[Field], index: int) -> Iterable[object]:
    """What a field shares with its twin: the link, its tag, and its rank among that tag."""
    ranks: Counter[str] = Counter()
    for field in fields:
        ranks[field.tag] += 1
        yield link.tag, link.number or -1 - index, field.tag, ranks[field.tag]


def twins(fields: Iterable[Field]) -> list[list[Field]]:
    """Group fields with their repeats in other scripts, the Latin one first."""
    groups: dict[object, list[Field]] = {}
    for index, field in enumerate(fields):
        number = field.first("T") if field.first("U") else None
        groups.setdefault((field.tag, number) if number else index, []).append(field)
    return [sorted(group, key=lambda field: script(field) != LATIN) for group in groups.values()]


def script(field: Field) -> str:
    code = (field.first("U") or "").strip()
    return code.capitalize() if re.fullmatch("[A-Za-z]{4}", code) else LATIN


def linkage(tag: str, number: int, script: str) -> str:
    """The subfield $6."""
    direction = "/r" if script in ("Arab", "Hebr", "Syrc", "Thaa") else ""
    return f"\x1f6{tag}-{number:02}/{script}{direction}"
