"""Importing Whoosh without its warnings."""

from __future__ import annotations

import warnings


def silence_whoosh() -> None:
    """Hide what Python has to say about Whoosh's source when it first compiles it.

    Whoosh imports parts of itself late, so a filter that only lasts for one import is not enough.
    """
    for category in (SyntaxWarning, DeprecationWarning):
        warnings.filterwarnings("ignore", category=category, module=r"(.*[/\\])?whoosh[/\\.]")
