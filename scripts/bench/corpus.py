"""The records to measure with: a dump as it is, converted, or scaled up with synthetic ones."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from itertools import count, islice
from pathlib import Path

from analyzers.folding import transliterator
from indexer import Field, Profile, Record
from indexer.formats import Writer, read
from indexer.formats.entries import Entry

_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstvz" for vowel in "aeiou"]
_MADE_UP_WORDS = 500_000
_REPRODUCED, _IN_CYRILLIC = 0.05, 0.03


def titles(dump: Path) -> Iterator[Record]:
    for entry in read([dump], Profile.load()):
        if isinstance(entry, Entry) and entry.kind == "title" and not entry.record.deleted:
            yield entry.record


def write(records: Iterable[Record], path: Path, format: str = "normalized") -> Path:
    with path.open("wb") as file, Writer(format, file, Profile.load(), lambda *_: None) as writer:
        for record in records:
            writer.write(record)
    return path


def sample(dump: Path, size: int) -> list[Record]:
    """The same random records in every run."""
    rng, chosen = random.Random(1), list[Record]()
    for seen, record in enumerate(titles(dump)):
        if seen < size:
            chosen.append(record)
        elif (place := rng.randrange(seen + 1)) < size:
            chosen[place] = record
    return chosen


def scaled(dump: Path, size: int) -> Iterator[Record]:
    """The dump over and over, each record made unlike all others."""
    endless = (record for _ in count() for record in titles(dump))
    rng = random.Random(2)
    return (synthetic(record, n, rng) for n, record in enumerate(islice(endless, size)))


def synthetic_id(number: int) -> str:
    return _checked(800_000_000 + number, -1)


def synthetic(record: Record, number: int, rng: random.Random) -> Record:
    """A real record with new numbers and two made-up words after its title.

    Some also get the fields of a reproduction (0600, 1109, 4119) or a title in Cyrillic ($U).
    """
    zdb_id = _checked(10_000_000 + number, 1)
    issn = _checked(1_000_000 + number, -1)
    numbers = {
        "003@": synthetic_id(number),
        "006Z": f"{zdb_id[:-1]}-{zdb_id[-1]}",
        "005A": f"{issn[:4]}-{issn[4:]}",
    }
    words = " ".join(map(_made_up_word, divmod(number, _MADE_UP_WORDS)))
    fields = []
    for field in record:
        if field.tag in numbers:
            fields.append(Field(field.tag, "", (("0", numbers[field.tag]),)))
        elif field.tag == "021A":
            fields += _title(field, words, in_cyrillic=rng.random() < _IN_CYRILLIC)
        else:
            fields.append(field)
    if rng.random() < _REPRODUCED:
        year, series = rng.randint(1960, 2020), _made_up_word(rng.randrange(500))
        fields += [
            Field("011B", "", (("a", str(year)), ("b", str(year + rng.randint(0, 3))))),
            Field("017A", "", (("a", "sm"), ("a", "ld"))),
            Field("036L", "09", (("a", f"Die @Sammlung {series}"),)),
        ]
    return Record(fields)


def _title(field: Field, words: str, *, in_cyrillic: bool) -> list[Field]:
    title = f"{field.first('a')} {words}"
    rest = tuple(subfield for subfield in field.subfields if subfield[0] not in "aTU")
    if not in_cyrillic:
        return [field._replace(subfields=(("a", title), *rest))]
    cyrillic = transliterator("Latin-Cyrillic").transliterate(title)
    return [
        field._replace(subfields=(("T", "01"), ("U", "Latn"), ("a", title), *rest)),
        field._replace(subfields=(("T", "01"), ("U", "Cyrl"), ("a", cyrillic))),
    ]


def _made_up_word(number: int) -> str:
    syllables = []
    for _ in range(4):
        number, syllable = divmod(number, len(_SYLLABLES))
        syllables.append(_SYLLABLES[syllable])
    return "".join(syllables)


def _checked(number: int, sign: int) -> str:
    """The number with its check digit, modulo 11."""
    digits = map(int, reversed(str(number)))
    total = sum(digit * weight for weight, digit in enumerate(digits, 2))
    return str(number) + "0123456789X"[sign * total % 11]
