"""A commit's manifest, ``zeta-<generation>.json``: what we add to Whoosh's own files."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from indexer.engines.state import State
from indexer.engines.whoosh.files import Seal
from indexer.errors import StorageError

FORMAT = 1
"""The version of the files. An index of any released version must still open."""

INDEX_NAME = "MAIN"


def toc_name(generation: int) -> str:
    return f"_{INDEX_NAME}_{generation}.toc"


def manifest_name(generation: int) -> str:
    return f"zeta-{generation}.json"


def live_name(generation: int) -> str:
    """One bit for each document of each segment: is it live?"""
    return f"zeta-{generation}.live"


def redirects_name(generation: int) -> str:
    return f"zeta-{generation}.redirects"


class SegmentInfo(NamedTuple):
    name: str
    size: int
    """Documents, deleted ones included."""
    field_lengths: Mapping[str, int]
    files: Mapping[str, Seal]


class Manifest(NamedTuple):
    generation: int
    records: int
    segments: Sequence[SegmentInfo]
    own_files: Mapping[str, Seal]
    """The commit's files, other than the manifest and those of the segments."""
    state: State

    @property
    def files(self) -> dict[str, Seal]:
        of_segments = {name: seal for info in self.segments for name, seal in info.files.items()}
        return {**self.own_files, **of_segments}

    def encode(self) -> bytes:
        content = self._asdict() | {
            "segments": [info._asdict() for info in self.segments],
            "state": self.state.to_json(),
        }
        return json.dumps({"format": FORMAT, "crc32": _checksum(content), **content}).encode()

    @classmethod
    def read(cls, path: Path) -> Manifest:
        """Raises ValueError if the file is damaged."""
        try:
            content = json.loads(path.read_bytes())
            version, checksum = content.pop("format"), content.pop("crc32")
            newer = version > FORMAT
        except (ValueError, KeyError, TypeError, AttributeError):
            raise ValueError(f"{path.name} is no manifest") from None
        if newer:
            raise StorageError(
                f"{path} has format version {version}, and this release reads up to {FORMAT}: "
                "upgrade zeta-index"
            )
        if checksum != _checksum(content):
            raise ValueError(f"{path.name} does not match its checksum")
        content["segments"] = [SegmentInfo(**info) for info in content["segments"]]
        return cls(**content | {"state": State.from_json(content["state"])})


def _checksum(content: Mapping[str, object]) -> int:
    return crc32(json.dumps(content).encode())
