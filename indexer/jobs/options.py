"""The settings that all writing jobs share."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from indexer.errors import UsageError


class Progress(NamedTuple):
    """How far a job is. `size` is unknown for a stream. `phase` is ``reading`` or ``writing``."""

    phase: str
    records: int
    bytes_read: int
    size: int | None


@dataclass(frozen=True, kw_only=True)
class Options:
    format: str | None = None
    """The inputs' format, where detection is not wanted."""
    encoding: str | None = None
    workers: int | None = None
    """Worker processes. 1 does all in this process; None uses all cores for a large input."""
    max_rejects: int | None = 100
    """With more damaged records than this, nothing is published. None allows any number."""
    allow_truncated: bool = False
    allow_empty: bool = False
    allow_shrink: bool = False
    allow_untitled: bool = False
    allow_older: bool = False
    """Apply records that are older than the indexed ones, or a dump that is months older."""
    allow_unknown_library: bool = False
    """Accept a name in `libraries` that no holding has."""
    allow_loss: bool = False
    """Go on without what a damaged index no longer gives back."""
    drop_holdings: bool = False
    """Let a complete delivery without holdings remove those of the index."""
    rollback: bool | None = None
    """Whether to keep the state before each job. The index remembers this and the next two."""
    libraries: Sequence[str] | None = None
    """The ISILs or Sigel of the libraries whose holdings are kept; if empty, all."""
    library_table: str | os.PathLike[str] | None = None
    """A table of ISIL, Sigel and name; if empty, none."""
    rejects: str | os.PathLike[str] | None = None
    """The folder for rejected records; by default ``NAME.rejects`` beside the index."""
    on_warning: Callable[[str], None] | None = None
    """Told of each rejected record as it comes up, and of each warning once."""
    on_progress: Callable[[Progress], None] | None = None

    def __post_init__(self) -> None:
        if self.workers is not None and self.workers < 1:
            raise UsageError(f"workers must be at least 1, not {self.workers}")
        if isinstance(self.libraries, str):
            object.__setattr__(self, "libraries", [self.libraries])
        if not all(name.strip() for name in self.libraries or ()):
            raise UsageError("the name of a library is empty")
        if self.max_rejects is not None and self.max_rejects < 0:
            raise UsageError(f"max_rejects must be at least 0, not {self.max_rejects}")
