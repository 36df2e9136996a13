"""Fingerprints: a few bytes that tell what a stored document was made of, without reading it.

A sync compares the digests of a delivery's raw records with those in the fingerprints, and parses
only the records that it has not met before.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from xxhash import xxh3_64_intdigest

FINGERPRINT = np.dtype([("name", "<u8"), ("digest", "<u8"), ("role", "u1")])
"""`name` is the hash of an id. A `digest` of 0 matches no record."""

RECORD, ATTACHED, ALIAS = range(3)
"""The roles: a delivered record; holdings that came with a title; a name to be found by."""

_FINGERPRINT = struct.Struct("<QQB")


class Fingerprints(NamedTuple):
    """The fingerprints of all live documents of one kind."""

    rows: NDArray[Any]
    holders: Callable[[NDArray[Any]], list[str]]
    """For places in `rows`, the ids of the documents that have them."""


def id_hash(text: str) -> int:
    return xxh3_64_intdigest(text.encode())


def id_hashes(ids: Iterable[str]) -> NDArray[Any]:
    return np.fromiter(map(id_hash, ids), np.uint64)


def fingerprint(name: str, digest: int = 0, role: int = RECORD) -> bytes:
    return _FINGERPRINT.pack(id_hash(name), digest, role)
