"""An index of three libraries, and ordinary mistakes that would cost it dearly, for any engine."""

import pytest

from indexer import BadDeliveryError, Catalog, Options
from tests.jobs.deliveries import deleted, embedded, file, holding, title, withdrawn

DAY = "20260601"
TITLES = [title(f"t{number}", date=DAY) for number in range(120)]
HOLDINGS = [
    holding(f"c{library}-{number}", f"t{number}", f"DE-X{library}", date=DAY)
    for library, size in ((1, 120), (2, 100), (3, 12))
    for number in range(size)
]
_OLD = [title(f"t{number}", date="20260101") for number in range(120)]
_STRAY = title("t200", "Bote", embedded("e1"))
_WITHDRAWN = [withdrawn(f"c{n}-{number}") for n in (1, 2) for number in range(120)]


def _slips():
    shrink, unknown = "allow_shrink", "allow_unknown_library"
    for job in ("build", "sync"):
        yield (
            f"{job} with a new table",
            job,
            [*TITLES, *HOLDINGS[:10]],
            {"library_table": 3},
            shrink,
        )
        yield f"{job} with a stray 924", job, [*TITLES, _STRAY], {}, shrink
        yield f"{job} of an old dump", job, [*_OLD, *HOLDINGS], {}, "allow_older"
        chosen = {"libraries": ["DE-X1", "DE-X2"]}
        yield f"{job} without a chosen library", job, [*TITLES, *HOLDINGS[:120]], chosen, shrink
    for job in ("build", "sync", "update", "reindex"):
        for names in (["DE-Xl"], ["DE-X1;DE-X2"], ["DE-X1", "DE-XZ"]):
            yield f"{job} for {names}", job, TITLES, {"libraries": names}, unknown
    yield "update of titles", "update", [deleted(f"t{n}") for n in range(119)], {}, shrink
    yield "update with a new table", "update", _WITHDRAWN, {"library_table": 3}, shrink


SLIPS = {name: rest for name, *rest in _slips()}


def complete():
    return file(*TITLES, *HOLDINGS)


def table(folder, rows):
    lines = [f"DE-X{number}\tX {number}\tLibrary {number}\n" for number in range(1, rows + 1)]
    (folder / "libraries.tsv").write_text("".join(["isil\tsigel\tname\n", *lines]))
    return folder / "libraries.tsv"


def run(job, index, records=(), **settings):
    options = Options(**settings)
    if job == "reindex":
        return Catalog.reindex(index, options=options)
    if job == "update":
        with Catalog.open(index) as catalog:
            return catalog.update(file(*records), options=options)
    return getattr(Catalog, job)(index, file(*records), options=options)


def slip(name, index, folder):
    """See that it is refused, and give the same call with the flag that insists."""
    job, records, settings, flag = SLIPS[name]
    if rows := settings.get("library_table"):
        settings = settings | {"library_table": table(folder, rows)}
    with pytest.raises(BadDeliveryError, match=f"; --{flag.replace('_', '-')} accepts that$"):
        run(job, index, records, **settings)
    return lambda: run(job, index, records, **settings, **{flag: True})
