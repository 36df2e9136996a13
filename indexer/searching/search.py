"""Searching and browsing one snapshot of an index."""

from __future__ import annotations

import re
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from analyzers import code_key, number_key, phrase_keys
from analyzers.characters import LONGEST_KEY
from analyzers.words import query_words
from indexer.engines.protocol import SORTS, Answer, KeyCount, Request, Snapshot
from indexer.errors import QueryTooCostlyError, UsageError
from indexer.keys.titles import TITLE_WORDS, WHOLE_TITLE
from indexer.profile.keys import Key
from indexer.profile.routines import VALUE_ROUTINES
from indexer.query.highlights import Highlighter
from indexer.query.languages.winibw import parse
from indexer.query.masks import ANY, Pattern
from indexer.query.placeholders import searchable
from indexer.query.plan import Plan, all_of, match
from indexer.query.planning.planner import make_plan
from indexer.query.planning.terms import resolve_key
from indexer.query.suggestions import Suggester
from indexer.query.tree import HELD, Query
from indexer.record import Record, unpack
from indexer.searching.results import Hit, Result

_ZDB_ID = re.compile("[0-9]{1,10}-[0-9Xx]")
_LARGEST_COUNT = 2**31 - 1
_SUGGESTION_SECONDS = 2.0
_HITS_PER_COMPLETION = 5  # many serials share a title


class Search:
    """One query with its filters, parsed and planned for one snapshot."""

    def __init__(
        self, snapshot: Snapshot, query: str | Query, filters: Iterable[str | Query] = ()
    ) -> None:
        self._snapshot = snapshot
        self._keys = snapshot.state.profile.keys
        self._query = self._tree(query)
        filters = [filters] if isinstance(filters, str | Query) else filters
        self._filters = [make_plan(self._tree(each), self._keys).where for each in filters]
        plan = make_plan(self._query, self._keys)
        self._highlighter = Highlighter(plan.where, self._keys)
        self._plan = self._filtered(plan)

    def result(
        self,
        sort: str,
        offset: int,
        limit: int | None,
        facets: Iterable[str],
        facet_limit: int | None,
        timeout: float | None,
    ) -> Result:
        facets = [facets] if isinstance(facets, str) else facets
        fields = list(dict.fromkeys(map(self._facet_field, facets)))
        answer = self._run(Request(self._plan, sort, offset, limit, fields, facet_limit, timeout))
        hits = [Hit(stored, self._highlighter) for stored in answer.hits]
        suggest = cache(self._suggestions)
        return Result(str(self._query), answer.total, offset, hits, answer.facets, suggest)

    def stream(self, sort: str, offset: int, timeout: float | None) -> Iterator[Hit]:
        answer = self._run(Request(self._plan, sort, offset, None, timeout=timeout))
        return (Hit(stored, self._highlighter) for stored in answer.hits)

    def _run(self, request: Request) -> Answer:
        if request.sort not in SORTS:
            raise UsageError(f"cannot sort by {request.sort!r}: use one of {', '.join(SORTS)}")
        _check_counts(offset=request.offset, limit=request.limit, facet_limit=request.facet_limit)
        return self._snapshot.search(request)

    def _suggestions(self) -> list[str]:
        deadline = time.monotonic() + _SUGGESTION_SECONDS

        def count(query: Query) -> int:
            if (left := deadline - time.monotonic()) <= 0:
                raise QueryTooCostlyError("no time is left for suggestions")
            plan = self._filtered(Plan(make_plan(query, self._keys).where))
            return self._snapshot.search(Request(plan, timeout=left)).total

        def similar(fields: Sequence[str], word: str) -> Sequence[str]:
            worth_it = len(word) <= LONGEST_KEY and time.monotonic() < deadline
            return self._snapshot.similar(fields, word) if worth_it else ()

        try:
            return Suggester(self._keys, count, similar).suggest(self._query)
        except QueryTooCostlyError:
            return []

    def _tree(self, query: str | Query) -> Query:
        return parse(query, self._keys) if isinstance(query, str) else query

    def _filtered(self, plan: Plan) -> Plan:
        return replace(plan, where=all_of([plan.where, *self._filters]))

    def _facet_field(self, name: str) -> str:
        key = self._keys.resolve(name)
        facets = [each for each in self._keys.keys if each != self._keys.built_in(HELD)]
        if key is None or key not in facets:
            raise UsageError(f"there is no facet {name!r}: use one of {', '.join(facets)}")
        return key


def get(snapshot: Snapshot, record_id: str) -> Record | None:
    seen = set()
    wanted = searchable(record_id).strip()
    while wanted not in seen:
        seen.add(wanted)
        if stored := snapshot.fetch([wanted]).get(wanted):
            return unpack(stored.record)
        if removal := snapshot.removals([wanted]).get(wanted):
            wanted = removal.redirect or wanted
    if _ZDB_ID.fullmatch(wanted):  # MAB2 names the target of a redirect by its ZDB-ID
        for hit in Search(snapshot, Query.words(wanted, key="zdb")).stream("title", 0, None):
            if number_key(hit.record.first("006Z", "0") or "") == number_key(wanted):
                return hit.record
    return None


def scan(snapshot: Snapshot, key: str, term: str, limit: int, before: int) -> list[KeyCount]:
    table = snapshot.state.profile.keys
    name = resolve_key(key, table)
    if span := table.spans.get(name):
        raise UsageError(f"{name} is derived and has no list: scan {span.first} or {span.last}")
    _check_counts(limit=limit, before=before)
    members = table.members(name)
    if members[0].name == table.built_in(HELD):
        raise UsageError(f"{name} asks about holdings and has no list: search for it instead")
    fields, start = [member.name for member in members], _scan_start(members[0], searchable(term))
    earlier = snapshot.scan(fields, start, min(before, limit), backwards=True) if before else []
    return earlier[::-1] + snapshot.scan(fields, start, limit - len(earlier))


def complete(snapshot: Snapshot, text: str, limit: int) -> list[str]:
    _check_counts(limit=limit)
    words = [part for compound in query_words(searchable(text)) for part in compound.parts]
    if not words:
        return []
    # The whole title has no blanks, so the words are asked for too: "the r" is not "Thermal".
    where = [match(WHOLE_TITLE, Pattern(("".join(words), ANY)))]
    if len(words) > 1:
        where += [match(TITLE_WORDS, word) for word in words[:-1]]
        where.append(match(TITLE_WORDS, Pattern((words[-1], ANY))))
    plan = Plan(all_of(where), shorter_first=True)
    hits = snapshot.search(Request(plan, limit=limit * _HITS_PER_COMPLETION)).hits
    return list(dict.fromkeys(hit.title for hit in hits))[:limit]


def _scan_start(key: Key, term: str) -> str:
    if key.routine in ("words", "phrase"):
        return next(iter(phrase_keys(term)), "")
    # Years and scripts are read as codes, as only their start may be given.
    routine = code_key if key.routine in ("year", "script") else VALUE_ROUTINES[key.routine]
    return routine(term.rstrip("?*")) or ""


def _check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and not 0 <= count <= _LARGEST_COUNT:
            raise UsageError(f"{name} must be from 0 to {_LARGEST_COUNT}, not {count}")
