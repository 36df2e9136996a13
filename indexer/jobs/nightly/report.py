"""What a nightly run did, step by step."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from indexer.jobs.report import Report

_SUMMED = (
    *("read", "added", "changed", "deleted", "unchanged", "superseded", "authority", "holdings"),
    *("rejected", "older", "lost", "holdings_embedded", "holdings_not_kept", "holdings_unread"),
)
_COUNTERS = ("findings", "severities", "unknown_fields", "holdings_changes")


@dataclass
class Step:
    name: str
    outcome: Literal["done", "nothing to do", "due", "failed"] = "done"
    """``due`` is that of a dry run."""
    detail: str = ""
    """What was done or is due, or why it failed."""
    report: Report | None = None
    """That of the step's job, if it is one."""

    @property
    def failed(self) -> bool:
        return self.outcome == "failed"

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"report": self.report and self.report.to_dict()}


@dataclass
class NightlyReport(Report):
    """The counts are the sums over the `steps` that succeeded."""

    job: str = "nightly"
    steps: list[Step] = field(default_factory=list)
    current_to: str | None = None
    """As in `Catalog.info`."""

    def include(self, other: Report) -> None:
        for name in _SUMMED:
            setattr(self, name, getattr(self, name) + getattr(other, name))
        for name in _COUNTERS:
            getattr(self, name).update(getattr(other, name))
        self.rejects += other.rejects
        self.rejects_file = other.rejects_file or self.rejects_file
        self.afresh = other.afresh or self.afresh

    def to_dict(self) -> dict[str, Any]:
        steps = [step.to_dict() for step in self.steps]
        return super().to_dict() | {"current_to": self.current_to, "steps": steps}
