"""``zeta info``"""

from __future__ import annotations

from typing import Any

import click

from indexer import Catalog
from indexer.cli import ending, options, terminal


@click.command()
@options.index
@options.format("text", "json")
def info(location: str, format: str) -> int:
    """Tell an index's size, age and search keys.

    Also says how current its data is, from which sources, and whether 'zeta reindex' is due.
    """
    with Catalog.open(location) as catalog:
        facts = catalog.info()
    if format == "json":
        terminal.say_json(facts, indent=2)
        return ending.DONE
    keys, harvests, reasons = facts.pop("keys"), facts.pop("harvests"), facts.pop("reindex")
    files = [(sort, own) for sort in ("dumps", "changes") for own in facts.pop(sort).values()]
    facts["current_to"] = facts["current_to"] or "unknown"
    rows = [(name, _shown(value)) for name, value in facts.items()]
    rows += [(sort, f"{own['file']} up to {own['day'] or 'an unknown day'}") for sort, own in files]
    rows += [("harvested", f"{source} up to {time}") for source, time in harvests.items()]
    rows += [("reindex", f"due: {why}") for why in reasons] or [("reindex", "not due")]
    terminal.say(*terminal.aligned(rows), "")
    terminal.heading("Search keys")
    terminal.say(*terminal.aligned(list(keys.items())))
    return ending.DONE


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(value) or "all"
    if isinstance(value, bool):
        return "possible" if value else "not possible"
    return f"{value:,}" if type(value) is int else str(value)
