"""From the query tree to a plan: what must match, and what ranks first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from analyzers import phrase_keys
from analyzers.phrases import spelled_out
from indexer.errors import QueryError
from indexer.keys.titles import TITLE_WORDS, WHOLE_TITLE
from indexer.profile.keys import DEFAULT_KEY, KeyTable
from indexer.profile.routines import variants_field
from indexer.query.masks import ANY, Pattern
from indexer.query.placeholders import searchable
from indexer.query.plan import EVERYTHING, NOTHING, Node, Plan, Term, Without, all_of, any_of, match
from indexer.query.planning.terms import Slots, TextAnalysis, in_fields
from indexer.query.tree import DEEPEST_NESTING, And, Not, Or, Query, Text, Typed

# Each step outweighs all below it together, and the sum is still exact as a 32-bit float.
_MAIN_TITLE_IS_THE_QUERY = 8_000_000
_MAIN_TITLE_AS_TYPED = 4_000_000
_MAIN_TITLE_EQUAL = 2_000_000
_ANY_TITLE_EQUAL = 1_000_000
_SPELLED_AS_TYPED = 500_000  # Bulletin before Bülletin
_IN_MAIN_TITLE = 3

_TITLE_GROUP = "tit"
_DEEPEST_TREE = 4 * DEEPEST_NESTING + 4  # a parenthesis can hold four levels: oder, und, nicht, und
_MOST_TERMS = 5000


def make_plan(query: Query, keys: KeyTable) -> Plan:
    planner = _Planner(keys)
    where, titles = planner.visit(query, source="", depth=0, wanted=True)
    if where is None:
        raise QueryError(
            "the query has nothing to search for",
            query=query.source if isinstance(query, Typed) else "",
            position=0,
            mend="use letters or digits; punctuation is not indexed",
        )
    return planner.ranked(where, titles)


class _Planner:
    def __init__(self, keys: KeyTable) -> None:
        self._keys = keys
        self._terms = 0
        self._wanted: list[TextAnalysis] = []
        self._typed: list[Typed] = []

    def visit(
        self, query: Query, source: str, depth: int, wanted: bool
    ) -> tuple[Node | None, list[str]]:
        """A query's node, if it has any words, and the titles that would equal it."""
        if depth > _DEEPEST_TREE:
            raise QueryError("the query is nested too deeply", mend="simplify it")
        if isinstance(query, Text):
            return self._text(query, source, wanted)
        if isinstance(query, Typed):
            self._typed += [query] if wanted else []
            return self.visit(query.part, query.source, depth + 1, wanted)
        if isinstance(query, Not):
            node, _ = self.visit(query.part, source, depth + 1, wanted=False)
            return (None if node is None else Without(node)), []
        if not isinstance(query, And | Or):
            raise TypeError(f"expected a query, not {type(query).__name__}")
        visited = [self.visit(part, source, depth + 1, wanted) for part in query.parts]
        nodes = [node for node, _ in visited if node is not None]
        if query.parts and not nodes:
            return None, []
        if isinstance(query, Or):
            return any_of(nodes), [title for _, titles in visited for title in titles]
        return all_of(nodes), [" ".join(titles[0] for _, titles in visited if titles)]

    def _text(self, text: Text, source: str, wanted: bool) -> tuple[Node | None, list[str]]:
        self._terms += 1
        if self._terms > _MOST_TERMS:
            raise QueryError(f"the query has more than {_MOST_TERMS:,} terms", mend="split it")
        if text == Text(DEFAULT_KEY, (ANY,)):
            return EVERYTHING, []
        try:
            analysis = TextAnalysis(text, self._keys)
        except QueryError as error:
            error.query, error.position = source, text.span[0] if text.span else None
            raise
        if wanted:
            self._wanted.append(analysis)
        return analysis.node, [analysis.masked.literal()] if _seeks_title(analysis) else []

    def ranked(self, where: Node, titles: Sequence[str]) -> Plan:
        boosts: Counter[Node] = Counter()
        for analysis in self._wanted:
            for node, weight in _match_boosts(analysis):
                boosts[node] += weight
        if any(map(_seeks_title, self._wanted)):
            phrases = [key.name for key in self._keys.keys.values() if key.routine == "phrase"]
            sources = [typed.source for typed in self._typed]
            stretches = [title for typed in self._typed for title in typed.titles]
            equal = _title_keys([*stretches, *titles])
            boosts[_whole_title(_title_keys(sources))] += _MAIN_TITLE_IS_THE_QUERY
            boosts[_whole_title(_title_keys(stretches))] += _MAIN_TITLE_AS_TYPED
            boosts[main := _whole_title(equal)] += _MAIN_TITLE_EQUAL
            readings: list[Slots] = [(key,) for key in equal]
            as_typed = in_fields(phrases, readings)
            respelled = in_fields([*map(variants_field, phrases)], readings)
            # A title whose article is not marked equals the query, though no phrase key does.
            boosts[any_of([main, as_typed, respelled])] += _ANY_TITLE_EQUAL
            boosts[any_of([as_typed, all_of([main, Without(respelled)])])] += _SPELLED_AS_TYPED
        shorter_first = any(
            _seeks_title(each) and (each.words or isinstance(each.phrase, str))
            for each in self._wanted
        )
        return Plan(where, tuple(boosts.items()), shorter_first)


def _seeks_title(analysis: TextAnalysis) -> bool:
    return any(key.group == _TITLE_GROUP or key.routine == "phrase" for key in analysis.keys)


def _match_boosts(analysis: TextAnalysis) -> Iterator[tuple[Node, int]]:
    by_weight: dict[int, list[str]] = {}
    for key in analysis.weighted_keys():
        by_weight.setdefault(key.weight, []).append(key.name)
    for readings in analysis.words:
        in_title: Node = NOTHING
        if _seeks_title(analysis):
            in_title = any_of(all_of(match(TITLE_WORDS, s) for s in slots) for slots in readings)
            yield in_title, _IN_MAIN_TITLE
        for weight, fields in by_weight.items():
            # A word of the main title gains nothing by being in the sub-series too.
            lesser = [in_title] if weight < max(by_weight) else []
            yield any_of([in_fields(fields, readings), *lesser]), weight
    if isinstance(analysis.phrase, Pattern):
        pieces = (p.replace(" ", "") if isinstance(p, str) else p for p in analysis.phrase.pieces)
        yield match(WHOLE_TITLE, Pattern.of(pieces)), _IN_MAIN_TITLE


def _title_keys(titles: Sequence[str]) -> list[str]:
    texts = dict.fromkeys(map(searchable, titles))
    return [key for text in texts for key in {*spelled_out(text)[:1], *phrase_keys(text)[:1]}]


def _whole_title(keys: Sequence[str]) -> Node:
    return any_of(Term(WHOLE_TITLE, key.replace(" ", "")) for key in keys)
