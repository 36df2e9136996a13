"""The volume before the name, where English and American lawyers put it."""

from __future__ import annotations

import re

from indexer.finding.reference.dates import YEAR
from indexer.finding.reference.numbering import Numbering

_VOLUME_BEFORE_NAME = re.compile(
    rf"(?:^|(?<=[,;'’”\"] )|(?<=[,;'’”\"] [(\[])|(?<=^[(\[]))(?:(?P<year>{YEAR})[)\]] )?"
    r"(?:(?P<volume>[0-9]{1,3})(?: ?\((?P<issue>[0-9]+)\))? )?(?=[A-Z][^\d,]*$)"
)
_ONLY_PAGES = re.compile(rf"[-0-9, ]+(?:\({YEAR}\))?")


def with_volume_before_name(head: str, numbers: str, read: Numbering) -> tuple[str, Numbering]:
    """`head` without it, and the numbering with it. Both stay as they are if there is none.

    >>> head, read = with_volume_before_name("Doe, On Mud, 73 Kelp L.J.", "733", Numbering())
    >>> head, read.volume
    ('Doe, On Mud, Kelp L.J.', 73)
    """
    found = next((each for each in _VOLUME_BEFORE_NAME.finditer(head) if each[0]), None)
    if not found or not _ONLY_PAGES.fullmatch(numbers):
        return head, read
    year, volume, issue = (int(each) if each else None for each in found.groups())
    head = ", ".join(filter(None, [head[: found.start()].rstrip("([,; "), head[found.end() :]]))
    return head, Numbering(year or read.year, volume, issue, has_pages=True, is_legal=True)
