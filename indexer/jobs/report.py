"""What a job did."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from indexer.formats.entries import Rejected

_COUNTS = (
    "read",
    "added",
    "changed",
    "deleted",
    "unchanged",
    "superseded",
    "authority",
    "holdings",
    "rejected",
    "records",
    "older",
    "lost",
    "afresh",
    "holdings_embedded",
    "holdings_not_kept",
    "holdings_unread",
    "holdings_indexed",
    "holdings_waiting",
)


@dataclass
class Report:
    """Each record that was `read` is in exactly one of the eight counts after it."""

    job: str
    read: int = 0
    added: int = 0
    changed: int = 0
    deleted: int = 0
    """Records taken out; in a build, records that came marked as deleted. In a sync, also the
    titles that the delivery lacks, for which no record was read."""
    unchanged: int = 0
    superseded: int = 0
    """Records that a later one with the same id replaced or deleted, or that were `older`."""
    authority: int = 0
    holdings: int = 0
    rejected: int = 0
    records: int = 0
    """The titles in the index afterwards."""
    findings: Counter[str] = field(default_factory=Counter)
    """Validation findings by rule."""
    severities: Counter[str] = field(default_factory=Counter)
    """The same findings by severity."""
    unknown_fields: Counter[str] = field(default_factory=Counter)
    rejects: list[Rejected] = field(default_factory=list)
    """The first thousand rejected records; `rejects_file` has all."""
    rejects_file: Path | None = None
    warnings: list[str] = field(default_factory=list)
    """The first thousand warnings."""
    timings: dict[str, float] = field(default_factory=dict)
    """Seconds by phase."""
    older: int = 0
    """Titles and holdings that were skipped, as the index has a newer version."""
    lost: int = 0
    """Records and tables that a damaged index did not give back."""
    afresh: str | None = None
    """Why a sync built the index afresh, if it did."""
    holdings_embedded: int = 0
    """Holdings that were read within title records."""
    holdings_not_kept: int = 0
    """Holdings that were read, but are those of other libraries."""
    holdings_changes: Counter[str] = field(default_factory=Counter)
    """How many holdings were ``added``, ``changed`` and ``deleted``."""
    holdings_indexed: int = 0
    """The holdings in the index afterwards."""
    holdings_waiting: int = 0
    """Those of them whose title it lacks."""
    holdings_unread: int = 0
    """Holdings and items that were seen in a form that is not read; `warnings` says which."""

    @property
    def seconds(self) -> float:
        return sum(self.timings.values())

    @property
    def records_per_second(self) -> float:
        return self.read / self.seconds if self.seconds else 0.0

    def to_dict(self) -> dict[str, Any]:
        """The report as JSON values."""
        timings = self.timings | {"total": self.seconds}
        return {
            "job": self.job,
            **{name: getattr(self, name) for name in _COUNTS},
            "holdings_changes": dict(self.holdings_changes),
            "findings": dict(self.findings.most_common()),
            "severities": dict(self.severities.most_common()),
            "unknown_fields": dict(self.unknown_fields.most_common()),
            "rejects": [str(reject) for reject in self.rejects],
            "rejects_file": self.rejects_file and str(self.rejects_file),
            "warnings": self.warnings,
            "timings": {phase: round(seconds, 3) for phase, seconds in timings.items()},
        }
