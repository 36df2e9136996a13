"""Searching and browsing one snapshot of an index, and what that gives back."""

from indexer.searching.search import Search, complete, get, scan

__all__ = ["Search", "complete", "get", "scan"]
