"""Fetching a large file into one on disk, going on from wherever an earlier attempt ended."""

from __future__ import annotations

import re
import shutil
from collections.abc import Callable
from pathlib import Path

import httpx

from indexer.network.session import PassingError, Session

OnProgress = Callable[[int, int | None], None]
"""Told the bytes that are there, and the file's size if that is known."""

# A server that compresses on the way would count its ranges in other bytes than the file's.
_AS_IT_IS = {"Accept-Encoding": "identity"}
_first_byte = re.compile(r"bytes +([0-9]+)-").match


def download(session: Session, url: httpx.URL, path: Path, on_progress: OnProgress) -> None:
    """Complete the file at `path`, which may hold a beginning. Whether it is right is not known."""
    path.touch()
    session.retrying(
        lambda: _fetch_rest(session, url, path, on_progress), lambda: path.stat().st_size
    )


def version_headers(session: Session, url: httpx.URL) -> str:
    """What a server says of a file that changes whenever the file does; empty if nothing."""

    def ask() -> str:
        with session.get(url, _AS_IT_IS) as response:
            if response.status_code != httpx.codes.OK:
                raise session.refusal(response)
            names = "ETag", "Last-Modified", "Content-Length"
            said = [response.headers.get(name, "") for name in names]
            return " ".join(said) if any(said[:2]) else ""

    return session.retrying(ask)


def _fetch_rest(session: Session, url: httpx.URL, path: Path, on_progress: OnProgress) -> None:
    had = path.stat().st_size
    with session.get(url, _AS_IT_IS | ({"Range": f"bytes={had}-"} if had else {})) as response:
        if had and response.status_code == httpx.codes.REQUESTED_RANGE_NOT_SATISFIABLE:
            return
        done = _start_of(session, response, had, path)
        length = response.headers.get("Content-Length", "")
        size = done + int(length) if length.isdecimal() else None
        if size and size - had > (free := shutil.disk_usage(path).free):
            raise session.failure(
                f"it needs {(size - had) >> 20:,} MiB more, and {path.parent} has "
                f"{free >> 20:,} MiB free: make room, or name another folder as 'downloads'"
            )
        with path.open("ab") as file:
            file.truncate(done)
            for chunk in response.iter_raw():
                done += file.write(chunk)
                on_progress(done, size)


def _start_of(session: Session, response: httpx.Response, had: int, path: Path) -> int:
    """The place in the file at which the response's body belongs."""
    if response.status_code == httpx.codes.OK:
        return 0
    if response.status_code != httpx.codes.PARTIAL_CONTENT:
        raise session.refusal(response)
    first = _first_byte(response.headers.get("Content-Range", ""))
    if not first or int(first[1]) > had:
        path.write_bytes(b"")
        raise PassingError("the server sent another part of the file than was asked for")
    return int(first[1])
