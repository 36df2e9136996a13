"""Zebra with ICU, fed the same records as MARC 21."""

from __future__ import annotations

import re
import shutil
import statistics
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from scripts.bench.measure import Run, run

_TABLES = Path("/usr/share/idzebra-2.0/tab")

_CONFIG = """\
profilePath: .:{tables}
modulePath: {modules}
attset: bib1.att
attset: explain.att
recordType: grs.marcxml.serials
index: icu.idx
encoding: utf-8
storeData: 1
memMax: 500
register: register:20G
"""

# The same keys as ours, as far as MARC has them: words with positions, phrases, codes, numbers.
_RULES = """\
name serials
attset bib1.att
marc usmarc.mar
xpath disable
encoding utf-8
melm 001    Local-number:0
melm 016$a  Number-natl-biblio:0
melm 022$a  ISSN:0
melm 041$a  Code-language:0
melm 044$c  Code-geographic:0
melm 082$a  Dewey-classification:0
melm 090$n  Material-type:0
melm 008    Date:0:range(data,7,4),Date-of-publication:0:range(data,11,4)
melm 245$a  Title:w,Title:p,Title:s
melm 245$b  Title:w
melm 245$n  Title:w
melm 245$p  Title:w,Title:p
melm 246$a  Title:w,Title:p
melm 260$a  Place-publication:w
melm 260$b  Publisher:w
melm 264$a  Place-publication:w
melm 264$b  Publisher:w
melm 533$f  Title-series:w,Title-series:p
"""

_RANKED = "@attr 2=102 @attr 1=4"
QUERIES = {
    "frequent word": f"{_RANKED} journal",
    "AND": f"@and {_RANKED} journal {_RANKED} international",
    "NOT": f"@not {_RANKED} journal @attr 1=4 international",
    "phrase": f'{_RANKED} @attr 4=1 "journal of"',
    "prefix": f"{_RANKED} @attr 5=1 inter",
    "sorted": "@or @attr 1=4 journal @attr 7=1 @attr 1=4 0",
}


def is_installed() -> bool:
    return all(map(shutil.which, ("zebraidx", "zebrasrv", "yaz-client"))) and _TABLES.is_dir()


def build(marc: Path, folder: Path) -> Run:
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "register").mkdir(parents=True)
    modules = next(Path("/usr/lib").glob("*/idzebra-2.0/modules"))
    (folder / "zebra.cfg").write_text(_CONFIG.format(tables=_TABLES, modules=modules))
    (folder / "serials.abs").write_text(_RULES)
    return run("zebraidx", "-v", "none,fatal,warn", "update", marc.resolve(), cwd=folder)


def search(folder: Path, queries: dict[str, str]) -> dict[str, tuple[int, float]]:
    """Each query's hits, and its median seconds without fetching records."""
    found = {}
    with _server(folder) as address:
        for name, query in queries.items():
            script = f"open {address}\n" + f"find {query}\n" * 5
            shown = subprocess.run(
                ["yaz-client"], input=script, capture_output=True, text=True, cwd=folder, check=True
            ).stdout
            hits = re.findall(r"Number of hits: (\d+)", shown)
            times = re.findall(r"Elapsed: ([\d.]+)", shown)[1:]
            found[name] = int(hits[-1]), statistics.median(map(float, times))
    return found


@contextmanager
def _server(folder: Path) -> Iterator[str]:
    address = "unix:socket"
    (folder / "socket").unlink(missing_ok=True)
    with subprocess.Popen(["zebrasrv", "-v", "none", address], cwd=folder) as server:
        try:
            while not (folder / "socket").exists() and server.poll() is None:
                time.sleep(0.05)
            yield address
        finally:
            server.terminate()
