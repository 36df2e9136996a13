"""Running searches so that expensive ones hold up only each other."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

from indexer.errors import QueryTooCostlyError, ZetaError
from indexer.web import limits

_Outcome = TypeVar("_Outcome")

_QUICK_THREADS = 4


class BusyError(ZetaError):
    """An expensive search did not get its turn in time."""


class Lanes:
    """A few threads for work that is soon done, and a single one for the rest.

    What a query costs is not known before it runs, so each gets a short try in the quick lane.
    The threads are our own: a host application's pool is never filled with searches.
    """

    def __init__(self) -> None:
        self._quick = ThreadPoolExecutor(_QUICK_THREADS, "zeta-quick")
        self._slow = ThreadPoolExecutor(1, "zeta-slow")

    async def look_up(self, job: Callable[[], _Outcome]) -> _Outcome:
        """Run a job whose cost the limits on its arguments already bound."""
        return await asyncio.wrap_future(self._quick.submit(job))

    async def search(self, job: Callable[[float], _Outcome], query_length: int) -> _Outcome:
        """Run a job that takes its timeout in seconds. It may run twice."""
        if query_length <= limits.LONGEST_QUICK_QUERY:
            with suppress(QueryTooCostlyError):
                return await self.look_up(lambda: job(limits.QUICK_SECONDS))
        queued = self._slow.submit(job, limits.SEARCH_SECONDS)
        outcome = asyncio.wrap_future(queued)
        try:
            await asyncio.wait([outcome], timeout=limits.WAITING_SECONDS)
            if queued.cancel():  # which fails once it has started
                raise BusyError("too many expensive searches are waiting: try again shortly")
            return await outcome
        finally:
            outcome.cancel()
