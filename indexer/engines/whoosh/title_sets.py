"""Sets of titles, whose cost follows their own size rather than that of the index."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from indexer.engines.whoosh.codec.layout import Ints, run_starts

Flags = NDArray[np.bool_]

# From one title in so many on, a flag or a place for each is quicker than sorting or bisecting.
_DENSE = 256
_BISECTING = 10  # takes so many times as long as looking a title up in an array
_BYTES_A_NUMBER = 8  # numbers that come in order need no sorting, and stay while they are smaller
_NO_NUMBERS = np.empty(0, np.intp)


class TitleSet:
    """A few titles are their numbers, in order. Many are one flag for each title of the index.

    A set never changes, so it can be shared between searches.

    >>> odd, low = TitleSet.of([np.array([7, 1, 3, 1])], 1000), TitleSet.of([np.arange(5)], 1000)
    >>> (odd & low).numbers.tolist(), len(~odd)
    ([1, 3], 997)
    """

    __slots__ = ("_count", "_index_size", "_members", "is_dense")

    def __init__(self, members: Ints | Flags, index_size: int) -> None:
        """`members` are flags, or distinct numbers in order."""
        self._members, self._index_size = members, index_size
        self.is_dense = members.itemsize == 1
        self._count = None if self.is_dense else len(members)  # flags are counted on demand

    @classmethod
    def of(cls, lists: Sequence[Ints], index_size: int, *, in_order: bool = False) -> TitleSet:
        """Unless they are `in_order`, the lists may overlap and repeat themselves."""
        if sum(map(len, lists)) * (_BYTES_A_NUMBER if in_order else _DENSE) > index_size:
            flags = np.zeros(index_size, bool)
            for numbers in lists:
                flags[numbers] = True
            return cls(flags, index_size)
        numbers = lists[0] if len(lists) == 1 else np.concatenate([*lists, _NO_NUMBERS])
        return cls(numbers if in_order else _distinct(numbers), index_size)

    @classmethod
    def union(cls, sets: Iterable[TitleSet], index_size: int) -> TitleSet:
        """It takes the sets one by one, so that thousands need not be in memory at once."""
        flags: Flags | None = None
        sparse = []
        for each in filter(None, sets):
            if each.is_dense:
                flags = each._members if flags is None else flags | each._members
            else:
                sparse.append(each._members)
        if flags is None:
            return cls.of(sparse, index_size, in_order=len(sparse) == 1)
        if sparse:
            flags = flags.copy()
            flags[np.concatenate(sparse)] = True
        return cls(flags, index_size)

    def __len__(self) -> int:
        if self._count is None:
            self._count = int(np.count_nonzero(self._members))
        return self._count

    def __bool__(self) -> bool:
        return bool(self._members.any() if self._count is None else self._count)

    def __and__(self, other: TitleSet) -> TitleSet:
        if self.is_dense and other.is_dense:
            return TitleSet(self._members & other._members, self._index_size)
        few, many = (other, self) if self.is_dense else (self, other)
        return few.where(Candidates(few._members, self._index_size).among(many))

    def __invert__(self) -> TitleSet:
        return TitleSet(~self.flags, self._index_size)

    @property
    def bytes(self) -> int:
        return self._members.nbytes

    @property
    def numbers(self) -> Ints:
        return np.flatnonzero(self._members) if self.is_dense else self._members

    @property
    def flags(self) -> Flags:
        if self.is_dense:
            return self._members
        flags = np.zeros(self._index_size, bool)
        flags[self._members] = True
        return flags

    def where(self, kept: Flags) -> TitleSet:
        """`kept` has a flag for each of `numbers`."""
        return TitleSet(self.numbers[kept], self._index_size)


class Candidates:
    """Some titles, in order, that are tested against one set after another.

    >>> Candidates(np.array([2, 3]), 1000).among(TitleSet.of([np.array([7, 3])], 1000)).tolist()
    [False, True]
    """

    def __init__(self, numbers: Ints, index_size: int) -> None:
        self._numbers, self._index_size = numbers, index_size

    def __len__(self) -> int:
        return len(self._numbers)

    def among(self, titles: TitleSet) -> Flags:
        """For each candidate, whether it is in the set."""
        numbers = self._numbers
        if titles.is_dense:
            return titles.flags.take(numbers)
        members, found = titles.numbers, np.zeros(len(numbers) + 1, bool)
        if not (len(members) and len(numbers)):
            return found[1:]
        if len(numbers) * _DENSE > self._index_size and len(members) < len(numbers) * _BISECTING:
            found[self._places.take(members).astype(np.intp)] = True
        elif len(members) > len(numbers):
            found[1:] = members.take(members.searchsorted(numbers), mode="clip") == numbers
        else:
            places = numbers.searchsorted(members)
            found[1:][places[numbers.take(places, mode="clip") == members]] = True
        return found[1:]

    @cached_property
    def _places(self) -> Ints:
        """For each title of the index its place among the candidates, from 1 on; or 0."""
        places = np.zeros(self._index_size, np.min_scalar_type(len(self)))
        places[self._numbers] = np.arange(1, len(self) + 1)
        return places


def _distinct(numbers: Ints) -> Ints:
    if len(numbers) < 2:
        return numbers
    numbers = np.sort(numbers)
    return numbers[run_starts(numbers)[:-1]]
