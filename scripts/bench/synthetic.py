"""From the raw records of one dump to its later nights, to more of them, and to their holdings."""

from __future__ import annotations

import random
import time
from collections.abc import Iterable, Iterator
from itertools import count, islice
from pathlib import Path

from scripts.bench import iso2709

_CHANGED, _DROPPED, _ADDED = 0.008, 0.001, 0.001  # in one night
_RECORDS_A_CHANGE = 1000
_NUMBERS_A_NIGHT = 100_000
_FIRST_ADDED = 50_000_000  # beyond any scaled dump

_SYLLABLES = [bytes([consonant, vowel]) for consonant in b"bdfgklmnprstvz" for vowel in b"aeiou"]
_MADE_UP_WORDS = 500_000
_WHOLE, _SUBFIELD_A, _END_OF_A = rb".+", rb"(?<=\x1fa)[^\x1f]*", rb"(\x1fa[^\x1f]*)"

_HOLDINGS_LEADER = b"00000ny  a22000003n 4500"
_LIBRARIES = 3000
_MOST_HOLDINGS = 900


def next_night(records: Iterable[bytes], night: int) -> Iterator[bytes]:
    """Titles or holdings a night later: one in a hundred is changed, dropped or new."""
    rng, numbers = random.Random(night), count(_FIRST_ADDED + night * _NUMBERS_A_NIGHT)
    change = _change(night)
    for record in records:
        fate = rng.random()
        if fate >= _CHANGED + _DROPPED:
            yield record
        elif fate < _CHANGED:
            yield iso2709.edited(record, change)
        if fate > 1 - _ADDED:
            yield _renumbered(record, next(numbers))


def change_file(*dumps: Path) -> Iterator[bytes]:
    """What an ordinary night brings: one record in a thousand, changed."""
    change = _change(night=1)
    for dump in dumps:
        for record in islice(iso2709.read(dump), 0, None, _RECORDS_A_CHANGE):
            yield iso2709.edited(record, change)


def _change(night: int) -> dict[bytes, tuple[bytes, bytes]]:
    return {
        b"005": (_WHOLE, time.strftime("%Y%m%d%H%M%S.0").encode()),
        b"245": (_END_OF_A, rb"\1 Nachtrag %d" % night),
        b"852": (rb"\Z", b"\x1fzNachtrag %d" % night),
    }


def scaled(dump: Path, size: int) -> Iterator[bytes]:
    """The dump over and over, each record made unlike all others."""
    endless = (record for _ in count() for record in iso2709.read(dump))
    return (_renumbered(record, number) for number, record in enumerate(islice(endless, size)))


def holdings(titles: Iterable[bytes]) -> Iterator[bytes]:
    """About eight holdings records a title: most have a few, and some have hundreds."""
    rng, numbers = random.Random(0), count(100_000_000)
    for title in titles:
        idn = dict(iso2709.fields(title)).get(b"001")
        for _ in range(
            min(round(8 * rng.lognormvariate(-0.85, 1.3)), _MOST_HOLDINGS) if idn else 0
        ):
            own = [(b"001", _checked(next(numbers), -1)), (b"003", b"DE-101"), (b"004", idn or b"")]
            yield iso2709.pack(_HOLDINGS_LEADER, own + _holding(rng))


def _holding(rng: random.Random) -> iso2709.Fields:
    library = int(_LIBRARIES ** rng.random())  # a few libraries hold much
    fields = [
        (b"005", b"20200101000000.0"),
        (b"092", b"  $d%d$lb" % library),
        (b"852", b" 1$cZ %d$900" % rng.randrange(100_000)),
        (b"852", b"  $aDE-%d" % library),
    ]
    first = year = rng.randint(1850, 1990)
    runs = []
    for run in range(1, rng.choice([1, 1, 2, 3]) + 1):
        ends = [(each - first + 1, each) for each in (year, year + rng.randint(1, 9))]
        for side, end in enumerate(ends):
            fields.append((b"859", b"%d0$8%d.%d\\x$a%d$i%d" % (side, run, side + 1, *end)))
        runs.append(b" - ".join(b"%d.%d" % end for end in ends))
        year += 12
    fields.append((b"866", b"30$a" + b"; ".join(runs)))
    return [(tag, content.replace(b"$", b"\x1f")) for tag, content in fields]


def _renumbered(record: bytes, number: int) -> bytes:
    """The record with new numbers, and with two made-up words after its title."""
    idn = _checked(800_000_000 + number, -1)
    if record[6:7] in b"uvxy":  # a holding keeps the numbers of its title
        return iso2709.edited(record, {b"001": (_WHOLE, idn)})
    zdb_id, issn = _checked(10_000_000 + number, 1), _checked(1_000_000 + number % 9_000_000, -1)
    zdb_id = zdb_id[:-1] + b"-" + zdb_id[-1:]
    words = b" ".join(map(_made_up_word, divmod(number, _MADE_UP_WORDS)))
    kept = [field for field in iso2709.fields(record) if field[0] not in (b"001", b"016", b"035")]
    numbers = [
        (b"001", idn),
        (b"016", b"7 \x1f2DE-101\x1fa" + idn),
        (b"016", b"7 \x1f2DE-600\x1fa" + zdb_id),
        (b"035", b"  \x1fa(DE-599)ZDB" + zdb_id),
    ]
    return iso2709.edited(
        iso2709.pack(record, sorted(kept + numbers, key=lambda field: field[0])),
        {b"022": (_SUBFIELD_A, issn[:4] + b"-" + issn[4:]), b"245": (_END_OF_A, rb"\1 " + words)},
    )


def _made_up_word(number: int) -> bytes:
    syllables = []
    for _ in range(4):
        number, syllable = divmod(number, len(_SYLLABLES))
        syllables.append(_SYLLABLES[syllable])
    return b"".join(syllables)


def _checked(number: int, sign: int) -> bytes:
    """The number with its check digit, modulo 11."""
    digits = map(int, reversed(str(number)))
    total = sum(digit * weight for weight, digit in enumerate(digits, 2))
    return b"%d%c" % (number, b"0123456789X"[sign * total % 11])
