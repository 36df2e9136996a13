"""Through any sequence of jobs, an index answers as the plain evaluator does."""

import random
from datetime import date

import pytest

from indexer import Catalog, Options, Query, Record
from tests.holdings import world
from tests.records import ids, record

TITLES = [f"t{number}" for number in range(6)]
OPTIONS = Options(allow_shrink=True, rollback=True, workers=1)


class Union:
    """A catalogue as it should be. Titles in `inside` carry their holdings themselves."""

    def __init__(self, rng):
        self.rng = rng
        self.titles = set(TITLES[:4])
        self.inside = {TITLES[0]: "as_924", TITLES[1]: "as_copy"}
        self.shelves = {}
        for _ in range(12):
            self.change_holding()

    def title(self, id):
        fields = list(record(id, f"Journal {id}", "002@ $0Abxz"))
        if id in self.inside:
            fields += [field for own in self.of(id) for field in getattr(own, self.inside[id])()]
        return Record(fields)

    def of(self, title):
        return [shelf for owner, shelf in self.shelves.values() if owner == title]

    def dump(self):
        records = [self.title(id) for id in sorted(self.titles)]
        records += [own.as_marc(id) for id, own in self.shelves.values() if id not in self.inside]
        self.rng.shuffle(records)
        return records

    def change_holding(self):
        number = self.rng.randrange(24)
        title = TITLES[number % 2] if number < 8 else self.rng.choice(TITLES[2:])
        shelf = world.shelf(self.rng, f"h{number}")
        self.shelves[shelf.id] = title, shelf
        return self.title(title) if title in self.inside else shelf.as_marc(title)

    def delete_holding(self):
        own = [id for id, (title, _) in self.shelves.items() if title not in self.inside]
        if not own:
            return self.change_holding()
        title, shelf = self.shelves.pop(self.rng.choice(own))
        return shelf.as_marc(title, "d")

    def deliver_title(self):
        self.titles.add(title := self.rng.choice(TITLES))
        return self.title(title)


def check(catalog, union):
    today = date.today()
    for year in union.rng.sample(range(1900, today.year + 2), 6):
        covers = {
            title: [(own.isil, own.covers(year, today)) for own in union.of(title)]
            for title in union.titles
        }
        for title, expected in covers.items():
            found = [(own.isil, own.covers) for own in catalog.holdings(title, year)]
            assert sorted(found) == sorted(expected), (title, year)
        for isil, sigel in world.LIBRARIES:
            held = [id for id, own in covers.items() if {(isil, "yes"), (isil, "partly")} & {*own}]
            query = Query.held(union.rng.choice([isil, sigel]), year)
            assert sorted(ids(catalog, query)) == sorted(held), query


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_any_sequence_of_jobs(tmp_path, seed):
    rng = random.Random(seed)
    union = Union(rng)
    Catalog.build(tmp_path / "index", union.dump(), options=OPTIONS)
    changes = [
        union.change_holding,
        union.change_holding,
        union.delete_holding,
        union.deliver_title,
    ]
    with Catalog.open(tmp_path / "index") as catalog:
        for job in rng.choices(["update", "sync", "reindex", "rollback"], [5, 3, 1, 2], k=10):
            before = set(union.titles), dict(union.shelves)
            if job == "reindex":
                catalog.reindex(options=OPTIONS)
            elif job == "rollback":
                catalog.update(union.change_holding(), options=OPTIONS)
                catalog.rollback()
                union.titles, union.shelves = before
            else:
                changed = [rng.choice(changes)() for _ in range(rng.randrange(1, 6))]
                getattr(catalog, job)(changed if job == "update" else union.dump(), options=OPTIONS)
            check(catalog, union)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "titles", "read", "embedded", "waiting"),
    [
        ("zdb-sru-1364.xml.xz", 20, 1364, 0, 0),
        ("zdb-dump-head.mrc", 0, 292, 0, 291),
        ("zdb-sru-924.xml.xz", 1, 0, 284, 0),
        ("zdb-5-with-copies.dat", 5, 0, 291, 0),
        ("gbv-10-journals.dat", 10, 0, 214, 0),
    ],
)
def test_real_files(shared, tmp_path, name, titles, read, embedded, waiting):
    options = Options(allow_empty=True, workers=1)
    report = Catalog.build(tmp_path / "index", shared / "data/holdings" / name, options=options)
    assert (report.records, report.holdings, report.holdings_embedded) == (titles, read, embedded)
    assert report.holdings_waiting == waiting  # the dump has one deletion
    assert report.holdings_indexed == (waiting or read + embedded)
