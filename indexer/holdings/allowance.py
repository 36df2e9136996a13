"""A limit on the holdings that a piece of work may read.

A server learns what a request costs only when it comes upon a title's holdings, at whatever depth.
It sets a limit for its first try, and starts again elsewhere when that is passed.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_left: ContextVar[int | None] = ContextVar("holdings_left", default=None)


class TooManyHoldingsError(Exception):
    """It is no `ZetaError`, so that nothing on the way takes it for an answer."""


@contextmanager
def at_most(holdings: int) -> Iterator[None]:
    token = _left.set(holdings)
    try:
        yield
    finally:
        _left.reset(token)


def spend(holdings: int) -> None:
    """Call this before reading so many."""
    if (left := _left.get()) is not None:
        if holdings > left:
            raise TooManyHoldingsError
        _left.set(left - holdings)
