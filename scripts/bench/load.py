"""Many clients at once against `zeta serve`, on this machine's loopback."""

from __future__ import annotations

import http.client
import socket
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import cycle
from urllib.parse import urlencode

from scripts.bench.bench import Bench
from scripts.bench.measure import ZETA, heading, ms, percentile, run, show

_HOST = "127.0.0.1"
_CLIENTS = 16
_START_SECONDS, _SECONDS = 5, 20


def under_load(bench: Bench) -> None:
    heading(f"zeta serve with {_CLIENTS} clients")
    paths = [
        "/api/search?" + urlencode({"q": query, "sort": sort, "facet": facets}, doseq=True)
        for query, sort, facets in bench.mixed
    ]

    def rebuild() -> None:
        run(*ZETA, "index", bench.dump, "--index", bench.index)
        time.sleep(1)  # so that the switch to the new index is under load too

    with _server(bench) as port:
        _load("While the server starts", port, paths, lambda: time.sleep(_START_SECONDS))
        _load("Mixed searches", port, paths, lambda: time.sleep(_SECONDS))
        _load("The same during a rebuild", port, paths, rebuild)


def _load(label: str, port: int, paths: list[str], meanwhile: Callable[[], object]) -> None:
    done, times, errors = threading.Event(), [], []

    def client(number: int) -> None:
        connection = http.client.HTTPConnection(_HOST, port, timeout=30)
        for path in cycle(paths[number::_CLIENTS] or paths):
            if done.is_set():
                return
            asked = time.perf_counter()
            try:
                connection.request("GET", path)
                reply = connection.getresponse()
                reply.read()
                if reply.status != 200:
                    errors.append(f"{reply.status} for {path}")
            except (OSError, http.client.HTTPException) as error:
                errors.append(repr(error))
                connection.close()
            times.append(time.perf_counter() - asked)

    started = time.perf_counter()
    with ThreadPoolExecutor(_CLIENTS) as clients:
        running = clients.map(client, range(_CLIENTS))
        try:
            meanwhile()
        finally:
            done.set()
        list(running)
    rate = len(times) / (time.perf_counter() - started)
    show(label, f"{rate:,.0f} a second, 95% {ms(percentile(times, 95))}, {len(errors)} errors")
    for error in errors[:3]:
        print(f"  {error}")


@contextmanager
def _server(bench: Bench) -> Iterator[int]:
    with socket.create_server((_HOST, 0)) as free:
        port = free.getsockname()[1]
    command = [*ZETA, "serve", "--index", str(bench.index), "--port", str(port)]
    with (
        (bench.work / "serve.log").open("wb") as log,
        subprocess.Popen(command, stdout=log, stderr=log) as server,
    ):
        try:
            while server.poll() is None:
                with suppress(OSError), socket.create_connection((_HOST, port)):
                    break
                time.sleep(0.1)
            else:
                raise SystemExit((bench.work / "serve.log").read_text())
            yield port
        finally:
            server.terminate()
