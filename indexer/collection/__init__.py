"""What does this library hold, who else does, and what is the last copy?

library → its titles (`listing`) → each title's holdings by library (`holders`) → the years of the
owner (`years`), of the `others` and `online` → one row (`comparing`, `row`) → a file (`writing`)

Libraries discard by this list, so whatever is in doubt counts towards keeping.
"""

from indexer.collection.listing import Collection
from indexer.collection.row import CollectionRow

__all__ = ["Collection", "CollectionRow"]
