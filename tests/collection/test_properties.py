"""Random holdings in all three forms: the list and KBART against `holdings`."""

import csv
import io
import random
from dataclasses import replace

import pytest

from tests.collection.shelves import THIS_YEAR, listed, plain_count, random_records, title
from tests.holdings import world

pytestmark = pytest.mark.slow

QUESTIONS = [(["DE-X1"], 1, ()), (["X 2", "DE-X3"], 2, ()), (["DE-X4"], 1, ("DE-X1", "DE-X5"))]


def check_against_a_plain_count(catalog, titles=6):
    for owner, copies, among in QUESTIONS:
        rows = {row.id: row for row in catalog.collection(owner, copies=copies, among=among)}
        for id in map(str, range(1, titles + 1)):
            holdings = catalog.holdings(id)
            assert (id in rows) == any(each.is_at(name) for each in holdings for name in owner)
            if row := rows.get(id):

                def counts(holding, among=among):
                    return not among or holding.isil in among

                found = listed(row.years), row.other_libraries, listed(row.last_copy_years)
                assert found == plain_count(catalog, id, owner, copies, counts)
                running = {
                    each.isil
                    for each in holdings
                    if each.ranges[-1].open and not each.appeared.ceased
                }
                own = {each.isil for each in holdings if any(map(each.is_at, owner))}
                others = {each.isil for each in filter(counts, holdings)} - own - {"ZDB-1-ABC"}
                assert row.other_current == len(running & others)
                assert (row.current == "yes") == bool(running & own)


@pytest.mark.parametrize("seed", range(3))
def test_the_list_agrees_with_a_plain_count(catalog_of, seed):
    with catalog_of(*random_records(seed)) as catalog:
        check_against_a_plain_count(catalog)


def test_an_index_with_older_keys_gives_the_same_list(catalog_of, monkeypatch):
    with catalog_of(*random_records(9)) as catalog:
        by_keys = list(catalog.collection("DE-X1"))
        monkeypatch.setattr("indexer.collection.listing.ANALYSIS_VERSION", 0)
        monkeypatch.setattr("indexer.holdings.stored.StoredHolding.years", 0)
        assert list(catalog.collection("DE-X1")) == by_keys != []


@pytest.mark.parametrize("seed", range(3))
def test_kbart_offers_each_whole_year_and_none_that_is_not_held(catalog_of, seed):
    rng = random.Random(seed)
    shelves = [replace(world.shelf(rng, f"h{n}"), isil="DE-X1", wall=None) for n in range(1, 21)]
    records = [
        each for n, own in enumerate(shelves) for each in (title(f"{n}"), own.as_marc(f"{n}"))
    ]
    with catalog_of(*records) as catalog:
        catalog.collection("DE-X1").write(stream := io.BytesIO(), "kbart")
        holdings = [catalog.holdings(str(n))[0] for n in range(len(shelves))]
    rows = list(csv.DictReader(io.StringIO(stream.getvalue().decode()), delimiter="\t"))
    for number, holding in enumerate(holdings):
        offered, in_part = set(), set()
        for row in (row for row in rows if row["zdb_id"] == f"{number}-0"):
            first = int(row["date_first_issue_online"])
            last = int(row["date_last_issue_online"] or THIS_YEAR)
            offered.update(range(first, last + 1))
            in_part |= {first} if row["num_first_issue_online"] else set()
            in_part |= {last} if row["num_last_issue_online"] else set()
        answers = {year: holding.judged(year).covers for year in range(1890, THIS_YEAR + 1)}
        whole = {year for year, covers in answers.items() if covers == "yes"}
        assert whole <= offered <= whole | {y for y in in_part if answers[y] == "partly"}
