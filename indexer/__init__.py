"""Search indexing for the German union catalogue of serials (ZDB).

The names in `__all__` are the public interface; the modules behind them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from indexer.catalog import Catalog
from indexer.engines.protocol import KeyCount
from indexer.errors import (
    BadDeliveryError,
    DamagedIndexError,
    HarvestError,
    IndexLockedError,
    InputError,
    NightlyError,
    ProfileError,
    QueryError,
    QueryTooCostlyError,
    StorageError,
    UsageError,
    ZetaError,
)
from indexer.jobs.nightly.report import NightlyReport
from indexer.jobs.options import Options, Progress
from indexer.jobs.report import Report
from indexer.profile import Profile
from indexer.query.tree import Query
from indexer.record import Field, Record
from indexer.searching.results import Hit, Result
from indexer.serial import Serial

if TYPE_CHECKING:
    from indexer.collection import Collection, CollectionRow
    from indexer.finding import Found, FoundHit
    from indexer.holdings import Holding
    from indexer.lists import MatchedList, TitleList
    from indexer.locating import Located, LocatedHolding

__all__ = [
    "BadDeliveryError",
    "Catalog",
    "Collection",
    "CollectionRow",
    "DamagedIndexError",
    "Field",
    "Found",
    "FoundHit",
    "HarvestError",
    "Hit",
    "Holding",
    "IndexLockedError",
    "InputError",
    "KeyCount",
    "Located",
    "LocatedHolding",
    "MatchedList",
    "NightlyError",
    "NightlyReport",
    "Options",
    "Profile",
    "ProfileError",
    "Progress",
    "Query",
    "QueryError",
    "QueryTooCostlyError",
    "Record",
    "Report",
    "Result",
    "Serial",
    "StorageError",
    "TitleList",
    "UsageError",
    "ZetaError",
]

_ON_DEMAND = {
    "Collection": "collection",
    "CollectionRow": "collection",
    "Found": "finding",
    "FoundHit": "finding",
    "Holding": "holdings",
    "Located": "locating",
    "LocatedHolding": "locating",
    "MatchedList": "lists",
    "TitleList": "lists",
}


def __getattr__(name: str) -> Any:
    """Load what a search does not need only for those who ask."""
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_ON_DEMAND[name]}"), name)
