"""An engine on which several jobs count as one, and each notes its source as it commits."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, cast

from indexer.engines.protocol import Engine, Snapshot, Transaction
from indexer.engines.state import State

Noting = Callable[[State], State]
"""Adds to the state that a job is about to commit."""


class OneJob:
    """A rollback returns to the index before the first job that changed it."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._has_changed = False
        self._noting: Noting | None = None
        self._has_noted = False

    @contextmanager
    def noting(self, note: Noting) -> Iterator[None]:
        """Apply `note` to each commit. If the job finds nothing to commit, commit just that."""
        self._noting, self._has_noted = note, False
        try:
            yield
            if not self._has_noted:
                self._commit_note()
        finally:
            self._noting = None

    @contextmanager
    def transaction(self, *, create: bool, damaged: bool = False) -> Iterator[Transaction]:
        with self._engine.transaction(create=create, damaged=damaged) as transaction:
            yield cast("Transaction", _CommittingThrough(transaction, self._commit))

    @property
    def location(self) -> str:
        return self._engine.location

    def snapshot(self) -> Snapshot:
        return self._engine.snapshot()

    def locked(self) -> AbstractContextManager[None]:
        return self._engine.locked()

    def check(self) -> list[str]:
        return self._engine.check()

    def close(self) -> None:
        self._engine.close()

    def _commit(self, transaction: Transaction, state: State, continued: bool) -> None:
        state = self._noting(state) if self._noting else state
        transaction.commit(state, continued=continued or self._has_changed)
        self._has_changed = self._has_changed or not continued
        self._has_noted = True

    def _commit_note(self) -> None:
        with self._engine.transaction(create=False) as transaction:
            assert transaction.base is not None
            transaction.update(0)
            transaction.stage([])
            self._commit(transaction, transaction.base.state, continued=True)


class _CommittingThrough:
    def __init__(
        self, transaction: Transaction, commit: Callable[[Transaction, State, bool], None]
    ) -> None:
        self._transaction, self._commit = transaction, commit

    def __getattr__(self, name: str) -> Any:
        return getattr(self._transaction, name)

    def commit(self, state: State, *, continued: bool = False) -> None:
        self._commit(self._transaction, state, continued)
