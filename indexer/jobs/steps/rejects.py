"""Saving rejected records: their bytes in one file, and the reasons in another beside it."""

from __future__ import annotations

import json
import os
import time
from pathlib import Path

from indexer.engines import is_url
from indexer.formats.entries import Rejected


def default_folder(index: str) -> Path:
    """Beside the index rather than in it: a refused delivery leaves the index untouched."""
    if is_url(index):
        return Path(index.rstrip("/").rsplit("/", 1)[-1] + ".rejects")
    path = Path(os.path.abspath(index))  # noqa: PTH100 (links are to stay links)
    return path.parent / f"{path.name}.rejects"


class RejectsFile:
    """Nothing is created until there is something to save."""

    def __init__(self, folder: Path) -> None:
        stamp = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime())
        self.path = folder / f"{stamp}-{os.urandom(3).hex()}.dat"

    def save(self, rejects: list[Rejected]) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.path.open("ab") as data, self.path.with_suffix(".jsonl").open("a") as reasons:
            for reject in rejects:
                line = reject.location._asdict() | {"id": reject.id, "reason": reject.reason}
                line |= {"saved_at": data.tell(), "saved_bytes": len(reject.data)}
                data.write(reject.data)
                reasons.write(json.dumps(line) + "\n")
