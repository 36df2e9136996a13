"""Running the application on uvicorn."""

from __future__ import annotations

import json
import multiprocessing
import os
import socket
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import uvicorn
from fastapi import FastAPI

from indexer.catalog import Catalog
from indexer.engines import Location
from indexer.errors import ZetaError
from indexer.web.app import create_app

_WORKER_SETTINGS = "ZETA_WORKER_SETTINGS"
_SWITCH_SECONDS = 0.0005

# No access log: it would hold what patrons search for, and a proxy in front keeps a better one.
_UVICORN: dict[str, Any] = {"log_level": "warning", "access_log": False, "ws": "none"}


def serve(
    index: Location,
    *,
    host: str = "127.0.0.1",
    port: int = 8000,
    cors: Sequence[str] = (),
    workers: int = 1,
) -> None:
    """Serve an index until the process is interrupted. Port 0 takes any free port."""
    with Catalog.open(index) as catalog:
        app = create_app(catalog, cors=cors)
        with _listen(host, port) as listener, suppress(KeyboardInterrupt):
            name = f"[{host}]" if ":" in host else host
            address = f"http://{name}:{listener.getsockname()[1]}/"
            print(f"Serving {len(catalog):,} records at {address}", file=sys.stderr, flush=True)
            if workers == 1:
                _share_the_interpreter()
                uvicorn.Server(uvicorn.Config(app, **_UVICORN)).run([listener])
                return
            catalog.close()  # or this process would keep a replaced index's files on the disk
            os.environ[_WORKER_SETTINGS] = json.dumps([os.fspath(index), cors])
            factory = f"{__name__}:{_worker_app.__name__}"
            uvicorn.run(factory, factory=True, fd=listener.fileno(), workers=workers, **_UVICORN)


def _worker_app() -> FastAPI:
    index, cors = json.loads(os.environ[_WORKER_SETTINGS])
    _share_the_interpreter()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    return create_app(index, cors=cors)


def _end_with_parent() -> None:
    """After ``kill -9`` of the main process, no worker may go on holding the port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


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
