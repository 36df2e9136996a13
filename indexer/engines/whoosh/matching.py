"""Running a plan. The rarest condition gives the candidates, and the others only test these."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

import numpy as np

from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.key_cache import KeyCache
from indexer.engines.whoosh.title_sets import Candidates, Flags, TitleSet
from indexer.errors import QueryTooCostlyError
from indexer.query.plan import AllOf, AnyOf, KeyRange, Leaf, Mask, Node, Phrase, Plan, Term, Without

_MOST_AT_HAND = 128
_LEAVES = Term, Mask, Phrase, KeyRange


class Matcher:
    """The work of one search."""

    def __init__(self, key_cache: KeyCache, timeout: float | None) -> None:
        self._key_cache = key_cache
        self._size = key_cache.index_size
        self._timeout = timeout
        self._started = time.monotonic()
        self._at_hand: dict[Leaf, TitleSet] = {}  # sizing, matching and ranking ask for the same

    def check_time(self) -> None:
        if self._timeout is not None and time.monotonic() - self._started > self._timeout:
            raise QueryTooCostlyError(
                f"the search took more than {self._timeout:g} seconds",
                mend="use fewer masks, or put letters before them",
            )

    def titles(self, node: Node) -> TitleSet:
        """Those that match, deleted ones included."""
        if isinstance(node, Without):
            return ~self.titles(node.part)
        if isinstance(node, AnyOf):
            return TitleSet.union(map(self.titles, node.parts), self._size)
        if isinstance(node, AllOf):
            return self._matching_all(node)
        return self._of_leaf(node)

    def scores(self, plan: Plan, hits: Ints) -> Ints:
        scores = np.zeros(len(hits), np.int32)
        test = self._test(hits)
        for node, weight in plan.boosts:
            if (matching := test.of(node)) is not None:
                scores += matching * np.int32(weight)
        return scores

    def _matching_all(self, node: AllOf) -> TitleSet:
        sizes = []
        for part in node.parts:
            sizes.append(self._most_titles(part))
            if not sizes[-1]:
                return self._key_cache.none
        rarest_first = [node.parts[n] for n in sorted(range(len(sizes)), key=sizes.__getitem__)]
        if not rarest_first:
            return ~self._key_cache.none
        found = self.titles(rarest_first[0])
        for part in rarest_first[1:]:
            if not found:
                break
            if found.is_dense:
                found &= self.titles(part)
            elif (matching := self._test(found.numbers).of(part)) is not None:
                found = found.where(matching)
            else:
                return self._key_cache.none
        return found

    def _most_titles(self, node: Node) -> float:
        """How many titles a node can have, as far as plain keys tell.

        These are read whole for it. Masks, phrases and ranges are put off.
        """
        if isinstance(node, Term):
            return len(self._of_leaf(node))
        if isinstance(node, AnyOf):
            return sum(map(self._most_titles, node.parts))
        if isinstance(node, AllOf):
            return min(map(self._most_titles, node.parts), default=math.inf)
        return math.inf

    def _test(self, titles: Ints) -> _Test:
        return _Test(Candidates(titles, self._size), self._of_leaf)

    def _of_leaf(self, leaf: Leaf) -> TitleSet:
        if (found := self._at_hand.get(leaf)) is None:
            found = self._key_cache.titles(leaf, self.check_time)
            if len(self._at_hand) < _MOST_AT_HAND:
                self._at_hand[leaf] = found
        return found


class _Test:
    """Which of some titles match? The answer has a flag for each, or is None for no to all."""

    def __init__(self, titles: Candidates, of_leaf: Callable[[Leaf], TitleSet]) -> None:
        self._titles, self._of_leaf = titles, of_leaf
        self._answers: dict[Leaf, Flags | None] = {}

    def of(self, node: Node) -> Flags | None:
        if isinstance(node, _LEAVES):
            return self._answers[node] if node in self._answers else self._leaf(node)
        if isinstance(node, Without):
            matching = self.of(node.part)
            return np.ones(len(self._titles), bool) if matching is None else ~matching
        return self._any(node) if isinstance(node, AnyOf) else self._all(node)

    def _leaf(self, leaf: Leaf) -> Flags | None:
        found = self._of_leaf(leaf)
        answer = self._titles.among(found) if found else None
        if len(self._answers) < _MOST_AT_HAND:
            self._answers[leaf] = answer
        return answer

    def _any(self, node: AnyOf) -> Flags | None:
        found = None
        for part in node.parts:
            if (matching := self.of(part)) is not None:
                found = matching if found is None else found | matching
                if np.count_nonzero(found) == len(found):
                    break
        return found

    def _all(self, node: AllOf) -> Flags | None:
        found = np.ones(len(self._titles), bool)
        for part in node.parts:
            if (matching := self.of(part)) is None:
                return None
            found &= matching
            if not np.count_nonzero(found):
                return None
        return found
