"""What an index remembers about itself, whatever its engine."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import icu

from indexer.engines.followed import Followed
from indexer.engines.inventory import Inventory
from indexer.errors import ProfileError
from indexer.keys.document import ANALYSIS_VERSION
from indexer.network.addresses import clean_resume_points
from indexer.profile import Profile


@dataclass(frozen=True)
class Settings:
    """What an operator has chosen for an index. It outlasts a rebuild."""

    rollback: bool = True
    libraries: tuple[str, ...] = ()
    """Whose holdings are kept; all if there is none."""
    library_table: str = ""
    """Their ISILs, Sigel and names, compressed."""

    def selects_as(self, other: Settings) -> bool:
        """Whether both make the same of all holdings."""
        return replace(self, rollback=other.rollback) == other


@dataclass(frozen=True)
class State:
    """It is committed together with the records that it describes."""

    profile: Profile
    icu: str
    analysis: int
    built: str
    updated: str
    harvests: Mapping[str, str] = field(default_factory=dict)
    """For each harvested source its resume point: the server's time from which to go on."""
    settings: Settings = field(default_factory=Settings)
    followed: Followed | None = None
    """None unless `zeta nightly` keeps the index."""
    inventory: Inventory | None = None
    """None in an index of an earlier release, until a job has had to count."""
    copy_of: str = ""
    """The folder that the index was copied from, as long as no job has changed it since."""

    @classmethod
    def new(
        cls,
        profile: Profile,
        harvests: Mapping[str, str] | None = None,
        settings: Settings | None = None,
    ) -> State:
        started, harvests, settings = now(), harvests or {}, settings or Settings()
        return cls(profile, icu.ICU_VERSION, ANALYSIS_VERSION, started, started, harvests, settings)

    @property
    def keeps_holdings(self) -> bool:
        """An index from before there were holdings has no keys for them."""
        return self.analysis > 1

    @property
    def current_to(self) -> str | None:
        """The time up to which the index has its sources' changes, if it knows its sources."""
        if self.followed:
            return self.followed.current_to(self.harvests)
        return min(self.harvests.values(), default=None)

    def changed(self, settings: Settings, harvests: Mapping[str, str]) -> State:
        harvests = {**self.harvests, **harvests}
        return replace(self, updated=now(), harvests=harvests, settings=settings)

    def to_json(self) -> dict[str, Any]:
        profile = {"profile": self.profile.data, "extension": self.profile.extension}
        parts = {
            "settings": vars(self.settings),
            "followed": self.followed and self.followed.to_json(),
            "inventory": self.inventory and self.inventory.to_json(),
        }
        return vars(self) | profile | parts

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> State:
        profile = Profile(data["profile"], data["extension"])
        plain = {name: data[name] for name in ("icu", "analysis", "built", "updated")}
        settings = Settings(**data.get("settings", {}))
        settings = replace(settings, libraries=tuple(settings.libraries))
        harvests = clean_resume_points(data["harvests"])
        followed = Followed.from_json(data["followed"]) if data.get("followed") else None
        inventory = Inventory.from_json(data["inventory"]) if data.get("inventory") else None
        return cls(
            profile,
            **plain,
            harvests=harvests,
            settings=settings,
            followed=followed,
            inventory=inventory,
            copy_of=data.get("copy_of", ""),
        )

    def reasons_to_reindex(self) -> list[str]:
        """Why this installation would give the records other keys or another order."""
        reasons = []
        if self.icu != icu.ICU_VERSION:
            reasons.append(f"it was built with ICU {self.icu}, and this is {icu.ICU_VERSION}")
        if self.analysis != ANALYSIS_VERSION:
            reasons.append("this release analyses text differently")
        try:
            if self.profile.renewed().data != self.profile.data:
                reasons.append("the built-in profile has changed")
        except ProfileError as error:
            reasons.append(f"its profile no longer fits the built-in one ({error})")
        return reasons


def now() -> str:
    """In UTC, as an index and the reports of jobs note it."""
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
