"""Title lists as vendors send them, matched against an index.

A file is read into a `Sheet`, its `Columns` are chosen, each row becomes a `Question`, and the
rows are written out again with the answers at their end, or as holdings records.
"""

from indexer.lists.matched_list import MatchedList
from indexer.lists.title_list import TitleList

__all__ = ["MatchedList", "TitleList"]
