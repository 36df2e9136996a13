"""What a find gave, for people and spreadsheets, and the offer of one after a search in vain."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from indexer import Catalog, Query, UsageError
from indexer.cli import hit_lists, located, table
from indexer.finding import Found, FoundHit
from indexer.lists import held, verdicts
from indexer.query.tree import And, Text, Typed
from indexer.serial import Serial

_NAMING_KEYS = {"all", "tit", "tih", "tst"}
_VERDICTS = {
    verdicts.SURE: "Sure of the first hit for",
    verdicts.LIKELY: "Not sure of the first hit for",
    verdicts.NONE: "Only distant hits for",
}


def print_found(found: Found, library: str | None) -> None:
    notes = {hit.id: list(_notes(hit, found, library)) for hit in found.hits}
    table.print_hits(found.hits, 0, lambda hit: notes[hit.id])


def verdict_line(found: Found, issns: Sequence[str]) -> str:
    verdict = verdicts.verdict(found, issns)
    return (
        f"{_VERDICTS[verdict] if found.hits else 'No hits for'}: {found.text or ', '.join(issns)}"
    )


def write_csv(found: Found, library: str | None) -> None:
    more = {
        "reason": [hit.reason for hit in found.hits],
        "score": [str(hit.score) for hit in found.hits],
    }
    if library:
        more["holdings"] = [" | ".join(_holdings(hit, found)) for hit in found.hits]
    hit_lists.write_csv(found.hits, more)


def offer_lines(catalog: Catalog, query: Query) -> list[str]:
    """The best find, if the query only names a title. Other conditions it might not meet."""
    if not (name := _name(query, catalog)):
        return []
    try:
        found = verdicts.RowQuestion(name).ask(catalog, 1)
    except UsageError:
        return []
    if verdicts.verdict(found) == verdicts.NONE:
        return []
    hit = found.hits[0]
    return [f"Closest title: {hit.id}  {hit.title} ({hit.reason})"]


def _name(query: Query, catalog: Catalog) -> str:
    texts = list(_conditions(query))
    resolve = catalog.profile.keys.resolve
    if not all(isinstance(text, Text) and resolve(text.key) in _NAMING_KEYS for text in texts):
        return ""
    if isinstance(query, Typed) and query.titles:  # It has the "and" that was read as an operator.
        return " ".join(query.titles)
    pieces = (piece for text in texts if isinstance(text, Text) for piece in text.pieces)
    return " ".join(piece for piece in pieces if isinstance(piece, str))


def _conditions(query: Query) -> Iterator[Query]:
    if isinstance(query, Typed):
        yield from _conditions(query.part)
    elif isinstance(query, And):
        yield from (each for part in query.parts for each in _conditions(part))
    else:
        yield query


def _notes(hit: FoundHit, found: Found, library: str | None) -> Iterator[str]:
    serial = hit.serial
    numbers = [f"ZDB-ID {serial.zdb_id}"] if serial.zdb_id else []
    numbers += [f"ISSN {issn}" for issn in serial.issns[:1]]
    if facts := numbers + serial.imprints[:1]:
        yield ", ".join(facts)
    yield f"found by: {hit.reason}"
    if library:
        yield from (f"{library}: {line}" for line in _holdings(hit, found) or ["not held"])


def _holdings(hit: FoundHit, found: Found) -> list[str]:
    volume = f"volume {found.volume}" if found.volume else ""
    issue = f"issue {found.issue}" if found.issue else ""
    asked = ", ".join(filter(None, [volume, str(found.year or ""), issue]))
    return [
        ("" if holding.edition.id == hit.id else f"{_other_record(holding.edition, hit)}: ")
        + held.described(holding)
        + (f" (has {asked}: {holding.covers})" if asked else "")
        for holding in hit.holdings or ()
    ]


def _other_record(edition: Serial, hit: FoundHit) -> str:
    name = located.edition_name(edition)
    return name if edition.title == hit.title else f"under “{edition.title}”, {name}"
