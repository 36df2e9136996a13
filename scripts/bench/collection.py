"""The list of the largest library's collection, against the build of its index."""

from __future__ import annotations

import re
from collections import Counter
from pathlib import Path

from scripts.bench import iso2709
from scripts.bench.bench import Bench
from scripts.bench.holdings import described, holdings_file
from scripts.bench.measure import ZETA, heading, ratio, run, show, summary

_isil_in = re.compile(b"\x1fa([^\x1f]+)").search


def largest_collection(bench: Bench) -> None:
    holdings = holdings_file(bench, "holdings", bench.marc)
    library, count = _largest_library(holdings)
    heading(
        f"The collection of {library}, among {described(bench, 'holdings', bench.marc, holdings)}"
    )
    built = bench.built(bench.marc, holdings)
    builds = [built.round(number) for number in range(bench.rounds)]
    show("Its holdings", f"{count:,}")
    show("Build with holdings", summary(builds))
    command = *ZETA, "collection", "--library", library, "--index", built.index
    for format in ("csv", "xlsx", "kbart"):
        output = "--format", format, "--output", bench.work / f"collection.{format}"
        lists = [run(*command, *output) for _ in builds]
        show(f"The list as {format}", summary(lists))
        show("That against the build", f"{ratio(lists, builds)} times as long")


def _largest_library(holdings: Path) -> tuple[str, int]:
    isils = Counter(
        found[1].decode()
        for record in iso2709.read(holdings)
        for tag, content in iso2709.fields(record)
        if tag == b"852" and (found := _isil_in(content))
    )
    if not isils:
        raise SystemExit("No holding has an ISIL.")
    return isils.most_common(1)[0]
