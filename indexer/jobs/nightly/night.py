"""What the steps of one run share."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from indexer.engines.followed import Followed
from indexer.engines.protocol import Engine
from indexer.engines.state import State
from indexer.errors import StorageError, ZetaError
from indexer.jobs.nightly.config import Config
from indexer.jobs.nightly.downloads import Downloads
from indexer.jobs.nightly.listing import Listings
from indexer.jobs.nightly.one_job import OneJob
from indexer.jobs.nightly.report import NightlyReport, Step
from indexer.jobs.options import Options

_MOST_WARNINGS = 1000


class Night:
    def __init__(self, config: Config, engine: Engine, report: NightlyReport, dry: bool) -> None:
        self.config, self.report, self.is_dry = config, report, dry
        self.engine = OneJob(engine)
        self.listings = Listings(config, self.warn)
        self.downloads = Downloads(config, self.warn)
        self.options = replace(config.options, on_warning=self.warn)

    @property
    def options_for_changes(self) -> Options:
        """Other libraries are a step of their own, and an older record is never a change."""
        return replace(self.options, libraries=None, library_table=None, allow_older=False)

    @property
    def state(self) -> State | None:
        """None while there is no index that can be opened."""
        with suppress(StorageError):
            return self.engine.snapshot().state
        return None

    @property
    def followed(self) -> Followed:
        return followed_in(self.state)

    def warn(self, message: str) -> None:
        if len(self.report.warnings) < _MOST_WARNINGS:
            self.report.warnings.append(message)
        if self.config.options.on_warning:
            self.config.options.on_warning(message)

    @contextmanager
    def step(self, name: str) -> Iterator[Step]:
        """A failure ends the step, and the run goes on after it."""
        step, start = Step(name, "due" if self.is_dry else "done"), time.perf_counter()
        self.report.steps.append(step)
        try:
            yield step
        except (ZetaError, OSError) as error:
            step.outcome, step.detail = "failed", described(error)
            step.report = step.report or getattr(error, "report", None)
        except BaseException as error:
            step.outcome, step.detail = "failed", described(error)
            raise
        else:
            if step.report:
                self.report.include(step.report)
        finally:
            self.report.timings[step.name] = time.perf_counter() - start


def followed_in(state: State | None) -> Followed:
    return (state and state.followed) or Followed()


def described(error: BaseException) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename or 'cannot write'}: {error.strerror}"
    if isinstance(error, KeyboardInterrupt):
        return "interrupted"
    return str(error) if isinstance(error, ZetaError) else repr(error)
