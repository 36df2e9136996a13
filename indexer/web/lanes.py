"""Running requests so that expensive ones hold up only each other."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

from indexer.errors import QueryTooCostlyError, ZetaError
from indexer.holdings import allowance
from indexer.holdings.allowance import TooManyHoldingsError
from indexer.web import limits

_Outcome = TypeVar("_Outcome")

_QUICK_THREADS = 4
_TURN_SECONDS = 0.05


class BusyError(ZetaError):
    """An expensive request did not get its turn in time."""


class Lanes:
    """A few threads for work that is soon done, and a single one for the rest.

    What a query costs is not known before it runs, so each gets a short try in the quick lane.
    The threads are our own: a host application's pool is never filled with searches.
    """

    def __init__(self, *, computing: bool) -> None:
        """`computing` says that the work is done in this process, and not by a server."""
        self._turn = threading.Lock()
        self._patience = _TURN_SECONDS if computing else 0
        self._quick = ThreadPoolExecutor(_QUICK_THREADS, "zeta-quick")
        self._slow = ThreadPoolExecutor(1, "zeta-slow")

    async def look_up(self, job: Callable[[], _Outcome]) -> _Outcome:
        """Run a job whose cost is bounded by its arguments, but for holdings. It may run twice."""
        with suppress(TooManyHoldingsError):
            return await self._quickly(job)
        return await self.expensive(job)

    async def search(self, job: Callable[[float], _Outcome], query_length: int) -> _Outcome:
        """Run a job that takes its timeout in seconds. It may run twice."""
        if query_length <= limits.LONGEST_QUICK_QUERY:
            with suppress(QueryTooCostlyError, TooManyHoldingsError):
                return await self._quickly(lambda: job(limits.QUICK_SECONDS))
        return await self.expensive(lambda: job(limits.SEARCH_SECONDS))

    async def expensive(self, job: Callable[[], _Outcome]) -> _Outcome:
        """Run a job when those ahead of it in the slow lane are done."""
        queued = self._slow.submit(job)
        outcome = asyncio.wrap_future(queued)
        try:
            await asyncio.wait([outcome], timeout=limits.WAITING_SECONDS)
            if queued.cancel():  # which fails once it has started
                raise BusyError("too many expensive requests are waiting: try again shortly")
            return await outcome
        finally:
            outcome.cancel()

    async def _quickly(self, job: Callable[[], _Outcome]) -> _Outcome:
        return await asyncio.wrap_future(self._quick.submit(self._in_turn, job))

    def _in_turn(self, job: Callable[[], _Outcome]) -> _Outcome:
        """Wait for the job ahead, unless it takes long.

        Threads that compute at once lose half their time in handing over the interpreter lock.
        """
        has_turn = self._turn.acquire(timeout=self._patience)
        try:
            with allowance.at_most(limits.MOST_QUICK_HOLDINGS):
                return job()
        finally:
            if has_turn:
                self._turn.release()
