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
from pathlib import Path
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

    with server(bench, bench.index) as port:
        show_rate("While the server starts", port, paths, lambda: time.sleep(_START_SECONDS))
        show_rate("Mixed searches", port, paths, lambda: time.sleep(_SECONDS))
        show_rate("The same during a rebuild", port, paths, rebuild)


def show_rate(
    label: str,
    port: int,
    paths: list[str],
    meanwhile: Callable[[], object],
    clients: int = _CLIENTS,
) -> None:
    """The clients ask for the paths, over and over, until `meanwhile` has ended."""
    done, times, errors = threading.Event(), [], []

    def client(number: int) -> None:
        own = connection(port)
        for path in cycle(paths[number::clients] or paths):
            if done.is_set():
                return
            asked = time.perf_counter()
            try:
                own.request("GET", path)
                reply = own.getresponse()
                reply.read()
                if reply.status != 200:
                    errors.append(f"{reply.status} for {path}")
            except (OSError, http.client.HTTPException) as error:
                errors.append(repr(error))
                own.close()
            times.append(time.perf_counter() - asked)

    started = time.perf_counter()
    with ThreadPoolExecutor(clients) as threads:
        running = threads.map(client, range(clients))
        try:
            meanwhile()
        finally:
            done.set()
        list(running)
    rate = len(times) / (time.perf_counter() - started)
    show(label, f"{rate:,.0f} a second, 95% {ms(percentile(times, 95))}, {len(errors)} errors")
    for error in errors[:3]:
        print(f"  {error}")


def connection(port: int) -> http.client.HTTPConnection:
    return http.client.HTTPConnection(_HOST, port, timeout=30)


@contextmanager
def server(bench: Bench, index: Path) -> Iterator[int]:
    """Gives its port."""
    with socket.create_server((_HOST, 0)) as free:
        port = free.getsockname()[1]
    command = [*ZETA, "serve", "--index", str(index), "--port", str(port)]
    with (
        (bench.work / "serve.log").open("wb") as log,
        subprocess.Popen(command, stdout=log, stderr=log) as process,
    ):
        try:
            while process.poll() is None:
                with suppress(OSError), socket.create_connection((_HOST, port)):
                    break
                time.sleep(0.1)
            else:
                raise SystemExit((bench.work / "serve.log").read_text())
            yield port
        finally:
            process.terminate()
