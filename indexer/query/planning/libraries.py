"""Libraries in queries: ``isil DE-1a``, ``sigel Mar 1``, ``bestand DE-1a 1930``."""

from __future__ import annotations

from analyzers import code_key
from indexer.errors import QueryError
from indexer.profile.keys import KeyTable
from indexer.query.held import held, left_open, shelf_fields, spellings
from indexer.query.placeholders import MaskedText
from indexer.query.plan import Node, Term, Without, all_of, any_of, match
from indexer.query.planning import years
from indexer.query.tree import HELD

_APPEARING = "jahr"
_MEND = f"write {HELD} DE-1a 1930, or {HELD} DE-1a 1930-1939"


def library_node(key: str, masked: MaskedText, table: KeyTable) -> Node | None:
    """What a text asks of a holdings key. It names one library, as a Sigel may have blanks."""
    if not (code := code_key(masked.text)):
        return None
    if key != table.built_in(HELD):
        return match(key, masked.unmask(code))
    if masked.literal() != masked.text:
        raise QueryError(f"{HELD} takes no masks", mend=_MEND)
    library, _, last_word = years.close_up_ranges(code).rpartition(" ")
    ends = years.ends(last_word) if library else None
    if ends is None:
        return _any_year(code, table)
    if ends == years.OPEN_ENDS:
        return _any_year(library, table)
    first, last = map(int, ends)
    node = held(library, first, last, field=key)
    if not (first and (span := table.spans.get(_APPEARING))):
        return node
    over = all_of([left_open(library, first, key), years.ceased_before(span, first)])
    return all_of([node, Without(over)])


def _any_year(library: str, table: KeyTable) -> Node:
    """Holdings that name no year count too."""
    by_isil, by_sigel, _ = shelf_fields(table)
    return any_of(Term(field, code) for code in spellings(library) for field in (by_isil, by_sigel))
