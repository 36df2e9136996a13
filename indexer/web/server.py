"""Running the application on uvicorn."""

from __future__ import annotations

import gc
import os
import socket
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import uvicorn

from indexer.catalog import Catalog
from indexer.engines import Location
from indexer.errors import DamagedIndexError, ZetaError
from indexer.web.app import create_app
from indexer.web.supervisor import Supervisor

_SWITCH_SECONDS = 0.0005
_GC_THRESHOLDS = 50_000, 20, 100  # a page makes few cycles, and looking for them took a tenth

# No access log: it would hold what patrons search for, and a proxy in front keeps a better one.
_UVICORN: dict[str, Any] = {"log_level": "warning", "access_log": False, "ws": "none"}


def serve(
    index: Location,
    *,
    host: str = "127.0.0.1",
    port: int = 8000,
    cors: Sequence[str] = (),
    workers: int = 1,
    library: str | Sequence[str] | None = None,
) -> None:
    """Serve an index until the process is interrupted. Port 0 takes any free port."""
    settings: dict[str, Any] = {"cors": cors, "library": library}
    # Closed again, or this process would keep a replaced index's files on the disk.
    with Catalog.open(index, verify=False) as catalog:
        try:
            served = f"{len(catalog):,} records"
        except DamagedIndexError as error:
            served = f"status 503 until the index is mended ({error})"
        create_app(catalog, **settings)  # wrong settings are told once, and not by each worker
    with _listen(host, port) as listener, suppress(KeyboardInterrupt):
        work = partial(_work, listener, os.fspath(index), settings)
        with Supervisor(work, workers) as supervisor:
            name = f"[{host}]" if ":" in host else host
            address = f"http://{name}:{listener.getsockname()[1]}/"
            print(f"Serving {served} at {address}", file=sys.stderr, flush=True)
            supervisor.watch()


def _work(
    listener: socket.socket, index: str, settings: dict[str, Any], ending: threading.Event
) -> None:
    """A worker starts whatever state the index is in, so that each request gets an answer."""
    app = create_app(Catalog.open(index, verify=False), **settings)
    # Told of other workers, uvicorn takes the event loop that can share a socket on Windows.
    server = uvicorn.Server(uvicorn.Config(app, workers=2, **_UVICORN))

    def stop_when_told() -> None:
        ending.wait()
        server.should_exit = True

    threading.Thread(target=stop_when_told, daemon=True).start()
    _share_the_interpreter()
    gc.freeze()
    gc.set_threshold(*_GC_THRESHOLDS)
    server.run([listener])


def _share_the_interpreter() -> None:
    """Keep a quick search quick beside an expensive one.

    A search gives up the interpreter lock at each NumPy call. While another thread computes, it
    waits a whole switch interval each time to get it back, which is 5 ms unless changed.
    """
    sys.setswitchinterval(_SWITCH_SECONDS)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, OverflowError, TypeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise ZetaError(
            f"cannot listen on {host}, port {port}: {cause}; choose another with --host or --port"
        ) from None
    # Connections inherit this. Without it each answer's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
