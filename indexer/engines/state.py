"""What an index remembers about itself, whatever its engine."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import icu

from indexer.document import ANALYSIS_VERSION
from indexer.errors import ProfileError
from indexer.profile import Profile


@dataclass(frozen=True)
class State:
    """It is committed together with the records that it describes."""

    profile: Profile
    icu: str
    analysis: int
    built: str
    updated: str
    harvests: Mapping[str, str] = field(default_factory=dict)
    """For each harvested source, the server's time from which to go on."""

    @classmethod
    def new(cls, profile: Profile, harvests: Mapping[str, str] | None = None) -> State:
        now = _now()
        return cls(profile, icu.ICU_VERSION, ANALYSIS_VERSION, now, now, harvests or {})

    def changed(self, harvests: Mapping[str, str] | None = None) -> State:
        return replace(self, updated=_now(), harvests={**self.harvests, **(harvests or {})})

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"profile": self.profile.data, "extension": self.profile.extension}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> State:
        profile = Profile(data["profile"], data["extension"])
        names = ("icu", "analysis", "built", "updated", "harvests")
        return cls(profile, *(data[name] for name in names))

    def reasons_to_reindex(self) -> list[str]:
        """Why this installation would give the records other keys or another order."""
        reasons = []
        if self.icu != icu.ICU_VERSION:
            reasons.append(f"it was built with ICU {self.icu}, and this is {icu.ICU_VERSION}")
        if self.analysis != ANALYSIS_VERSION:
            reasons.append("this release analyses text differently")
        try:
            if Profile.extended(self.profile.extension).data != self.profile.data:
                reasons.append("the built-in profile has changed")
        except ProfileError as error:
            reasons.append(f"its profile no longer fits the built-in one ({error})")
        return reasons


def _now() -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
