"""How searches, finds and the search page slow down as the index grows, holdings included."""

from __future__ import annotations

import http.client
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from functools import partial
from statistics import mean, median
from urllib.parse import urlencode

from more_itertools import distribute

from indexer import Catalog, Query
from scripts.bench import holdings, load
from scripts.bench.bench import Bench
from scripts.bench.measure import heading, ms, seconds, show

_PAGE_CLIENTS, _PAGE_SECONDS = 8, 15
_WARM_UP = 20

_Asking = Callable[[str], object]


def with_growth(bench: Bench) -> None:
    """Each kind of request has journal names of its own, and each name is asked for once."""
    indexes = [bench.built(*files).index for files in holdings.two_sizes(bench)]
    plain, faceted, found, paged, crowded = map(list, distribute(5, bench.titles))
    with ExitStack() as stack:
        catalogs = [stack.enter_context(Catalog.open(index)) for index in indexes]
        heading(" against ".join(map(_described, reversed(catalogs))))
        _compare("Plain search", [partial(_search, each, ()) for each in catalogs], plain)
        with_facet = [partial(_search, each, ("isil",)) for each in catalogs]
        _compare("With the facet isil", with_facet, faceted)
        _compare("Find", [each.find for each in catalogs], found)
        strangers = [f"{name} Qxylograph" for name in found]
        _compare("Find of a name that the index lacks", [each.find for each in catalogs], strangers)

        ports = [stack.enter_context(load.server(bench, index)) for index in indexes]
        _compare("Search page", [partial(_page, port) for port in ports], paged)
        paths = [*map(_path, crowded + plain + faceted + found)]
        for catalog, port in zip(catalogs, ports, strict=True):
            label = f"Pages for {_PAGE_CLIENTS} clients, {len(catalog):,} titles"
            load.show_rate(label, port, paths, partial(time.sleep, _PAGE_SECONDS), _PAGE_CLIENTS)


def _compare(label: str, sizes: Sequence[_Asking], names: Sequence[str]) -> None:
    rows = [[seconds(partial(ask, name)) for ask in sizes] for name in names]
    small, large = zip(*rows[min(_WARM_UP, len(rows) // 2) :], strict=True)
    medians = f"{ms(median(large))} against {ms(median(small))}"
    means = f"means {ms(mean(large))} and {ms(mean(small))}"
    show(f"{label}, median", f"{medians}: {median(large) / median(small):.2f} times; {means}")


def _described(catalog: Catalog) -> str:
    info = catalog.info()
    return f"{info['records']:,} titles, {info['holdings']:,} holdings, {info['segments']} segments"


def _search(catalog: Catalog, facets: Sequence[str], name: str) -> object:
    return catalog.search(Query.plain(name), facets=facets)


def _path(name: str) -> str:
    return "/?" + urlencode({"q": name})


def _page(port: int, name: str) -> None:
    with closing(load.connection(port)) as client:
        client.request("GET", _path(name))
        reply = client.getresponse()
        if not reply.read() or reply.status != http.client.OK:
            raise SystemExit(f"The search page answered {reply.status} for {name}")
