"""Writing a user's file: never over an input, and never in part over a good one."""

from indexer.outputs.drafts import replacing
from indexer.outputs.overwriting import refuse_filling, refuse_overwriting

__all__ = ["refuse_filling", "refuse_overwriting", "replacing"]
