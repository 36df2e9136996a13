"""How a title's holdings are stored: as the lines of one text, its shelf.

A line is what one delivered record said, with its keys worked out. So a shelf can be put together
anew, when one of its 500 holdings changes, without reading the other 499.
"""

from __future__ import annotations

import base64
import datetime
import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

from indexer.engines.fingerprints import ALIAS, ATTACHED, RECORD, fingerprint
from indexer.engines.inventory import LibraryKeys
from indexer.engines.protocol import Shelf, Snapshot
from indexer.errors import UsageError
from indexer.holdings import Holding, Libraries, allowance, read
from indexer.holdings.coverage.question import question_of
from indexer.holdings.formats.marc.usual import UsualRecord
from indexer.holdings.keys import Endings, key_endings, library_keys
from indexer.holdings.stored import StoredHolding
from indexer.query.held import FIELDS, library_key
from indexer.record import Record, pack, unpack
from indexer.serial import Serial

_HOLDING, _FIELD, _KEY = "\x1d", "\x1e", "\x1f"  # like tab and line end, no key or id has them
_WITH_TITLE = " "  # no id starts with a blank
_SEPARATORS = re.compile("[\t\n\x1d\x1b]")  # a source may have them; the last starts their escapes
_library_keys = re.compile(f"(?:^|{_HOLDING})(.*?){_FIELD}(.*?){_FIELD}[^{_HOLDING}]*").findall
_ESCAPES = re.compile("\x1b(..)")


class ShelfLine(NamedTuple):
    """A holdings record, or all the holdings that came with a title.

    One without holdings stands for a deletion, or for a library that is not kept.
    """

    id: str
    idn: str
    zdb_id: str
    """With `idn`, the title as the delivery named it."""
    version: str
    digest: str
    ids: str
    keys: str
    sources: str

    @classmethod
    def of(
        cls, id: str, link: Sequence[str], version: str, digest: int, holdings: Sequence[Holding]
    ) -> ShelfLine:
        ids, keys, sources = [], [], []
        endings = key_endings([holding.extent for holding in holdings])
        for holding, own in zip(holdings, endings, strict=True):
            ids.append(clean_id(holding.id))
            keys.append(_keys_text(holding.isil, holding.sigel, own))
            if holding.source:
                sources.append(_escaped(pack(holding.source)))
        numbers = id, clean_id(link[0]), clean_id(link[1]), version, str(digest)
        return cls._make((*numbers, *map(_HOLDING.join, (ids, keys, sources))))

    @classmethod
    def of_usual(
        cls,
        record: UsualRecord,
        library: tuple[str, str],
        endings: Endings,
        version: str,
        digest: int,
    ) -> ShelfLine:
        """A short way to `of`. `library` has the ISIL and the Sigel."""
        id, keys = record.id, _keys_text(*library, endings)
        numbers = id, record.idn, record.zdb_id, version, str(digest)
        return tuple.__new__(cls, (*numbers, id, keys, _escaped(record.packed)))

    @classmethod
    def from_text(cls, text: str) -> ShelfLine:
        return cls._make(text.split("\t"))

    @property
    def text(self) -> str:
        return "\t".join(self)

    @property
    def size(self) -> int:
        return self.ids.count(_HOLDING) + 1 if self.ids else 0

    @property
    def libraries(self) -> list[LibraryKeys]:
        """One for each holding."""
        if not self.ids:
            return []
        if _HOLDING in self.keys:
            return _library_keys(self.keys)
        isil, sigel, _ = self.keys.split(_FIELD)
        return [(isil, sigel)]

    @property
    def came_with_title(self) -> bool:
        return self.id.startswith(_WITH_TITLE)

    @property
    def is_deletion(self) -> bool:
        """Only its digest tells the line of a library that is not kept from a deletion's."""
        return not (self.ids or self.came_with_title or int(self.digest))

    @property
    def packed(self) -> list[str]:
        """The source of each holding."""
        return [*map(_unescaped, self.sources.split(_HOLDING))] if self.sources else []

    def records(self) -> dict[str, str]:
        """The packed source of each holding, by its id."""
        return dict(zip(self.ids.split(_HOLDING), self.packed, strict=False))


def clean_id(text: str) -> str:
    """A number from a record, fit to stand in a line."""
    return text.strip() if text.isprintable() else " ".join(text.split())


def attached_id(title_id: str) -> str:
    """The id of the line for the holdings that come with a title."""
    return _WITH_TITLE + title_id


def _keys_text(isil: str, sigel: str, endings: Endings) -> str:
    """The `holding_keys` of one holding, as its line has them."""
    isil, sigel, libraries = library_keys(isil, sigel)
    held = [library + (_KEY + library).join(endings) for library in libraries] if endings else ()
    return f"{isil}{_FIELD}{sigel}{_FIELD}{_KEY.join(held)}"


def lines_of(content: str) -> list[ShelfLine]:
    return [*map(ShelfLine.from_text, content.split("\n"))]


def make_shelf(title_id: str, content: str, waiting: bool) -> Shelf:
    """It works on the columns of the lines, as that takes no step for each line."""
    cells, width = content.replace("\n", "\t").split("\t"), len(ShelfLine._fields)
    ids, idns, zdb_ids, _, digests, holding_ids, keys, _ = [cells[n::width] for n in range(width)]
    roles, aliases = [RECORD] * len(ids), {*idns, *zdb_ids}
    for place in [n for n, own in enumerate(ids) if own.startswith(_WITH_TITLE)]:
        roles[place] = ATTACHED
        aliases.update(holding_ids[place].split(_HOLDING))
    # One for each line, and one for each other name that a job may look for the shelf by.
    prints = [*map(fingerprint, ids, map(int, digests), roles)]
    prints += [fingerprint(name, 0, ALIAS) for name in aliases - {"", title_id}]

    visible = _visible_keys(lines_of(content)) if ATTACHED in roles else compress(keys, holding_ids)
    size, keys_by_field = _gathered(visible)
    return Shelf(content, size, waiting, keys_by_field, b"".join(prints))


def _gathered(keys: Iterable[str]) -> tuple[int, dict[str, list[str]]]:
    """From the `keys` of lines: the number of holdings, and each field's distinct keys."""
    texts = _FIELD.join(keys).replace(_HOLDING, _FIELD).split(_FIELD)
    by_field = {name: texts[place :: len(FIELDS)] for place, name in enumerate(FIELDS)}
    return len(texts) // len(FIELDS), {
        name: [*filter(None, {*_KEY.join(own).split(_KEY)})] for name, own in by_field.items()
    }


def _visible_keys(lines: Sequence[ShelfLine]) -> Iterator[str]:
    """Those of each holding that counts."""
    for line, places in _visible(lines):
        yield from map(line.keys.split(_HOLDING).__getitem__, places)


def sources_on(content: str) -> Iterator[tuple[ShelfLine, Record]]:
    """The source of each holding on a shelf, and the line that it is from."""
    visible = [*_visible(lines_of(content))]
    allowance.spend(sum(len(places) for _, places in visible))
    for line, places in visible:
        packed = line.packed if places else ()
        yield from ((line, unpack(packed[place])) for place in places)


def stored_holdings(content: str) -> list[StoredHolding]:
    """The holdings on a shelf, for a caller who will read only some."""
    found = []
    for line, places in _visible(lines_of(content)):
        keys, sources = line.keys.split(_HOLDING), line.packed
        for place in places:
            isil, sigel, years = keys[place].split(_FIELD)
            found.append(
                StoredHolding(library_key(isil), library_key(sigel), years, sources[place])
            )
    return found


def holdings_on(content: str, table: str) -> list[Holding]:
    """In the order of their libraries. `table` is a `packed_table`."""
    found = [libraries_of(table).complete(read(source)) for _, source in sources_on(content)]
    return sorted(found, key=lambda each: (each.isil or each.sigel, each.shelf_mark, each.id))


def holdings(
    snapshot: Snapshot,
    title: Record,
    year: int | None,
    volume: int | str | None,
    library: str | None,
    *,
    issue: int | str | None = None,
    date: datetime.date | str | None = None,
) -> list[Holding]:
    if year is not None and not 0 <= year <= 9999:
        raise UsageError(f"a year has up to four digits, unlike {year}")
    question_of(year, volume, issue, date)  # a wrong one is refused, even if nothing is held
    table = snapshot.state.settings.library_table
    appeared = Serial(title).years
    found = [
        replace(holding, appeared=appeared) if appeared.ceased else holding
        for shelf in (snapshot.shelves([title.id]) if snapshot.holdings().total else ())
        for holding in holdings_on(shelf.content, table)
        if not library or holding.is_at(library)
    ]
    return [holding.judged(year, volume, issue=issue, date=date) for holding in found]


def packed_table(libraries: Libraries) -> str:
    return base64.b64encode(zlib.compress(libraries.to_text().encode())).decode()


@lru_cache(4)
def libraries_of(table: str) -> Libraries:
    if not table:
        return Libraries()
    return Libraries.from_text(zlib.decompress(base64.b64decode(table)).decode())


def _escaped(text: str) -> str:
    if not ("\t" in text or "\n" in text or "\x1d" in text or "\x1b" in text):
        return text  # four looks take a tenth of the pattern's time
    return _SEPARATORS.sub(lambda found: f"\x1b{ord(found[0]):02x}", text)


def _unescaped(text: str) -> str:
    return _ESCAPES.sub(lambda found: chr(int(found[1], 16)), text)


def _visible(own: Iterable[ShelfLine]) -> Iterator[tuple[ShelfLine, Sequence[int]]]:
    """The places of each line's holdings that count.

    A holding may have come both with its title and as a record of its own. The record decides.
    """
    attached, taken = [], set()
    for line in own:
        if line.came_with_title:
            attached.append(line)
        else:
            taken.add(line.id)
            yield line, range(line.size)
    for line in attached:
        ids = line.ids.split(_HOLDING) if line.ids else []
        yield line, [place for place, each in enumerate(ids) if each not in taken]
        taken.update(ids)
