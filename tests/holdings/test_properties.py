import random
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from indexer import Record
from indexer.holdings import Holding, held, holding_keys, read, sources
from indexer.holdings.ranges import Wall
from indexer.query.plan import AnyOf
from tests.holdings import world
from tests.records import record

DAYS = [date(2021, 3, 17), date(2026, 11, 9), date(2063, 7, 20)]


def is_found(holding, library, first, last, today):
    node = held(library, first, last, today)
    ranges = node.parts if isinstance(node, AnyOf) else [node]
    keys = holding_keys(holding)["bestand"]
    return any(each.first <= key <= each.last for each in ranges for key in keys)


def in_each_format(shelf):
    title = record("1", "Title").fields
    records = (
        shelf.as_marc("1"),
        *(Record([*title, *own]) for own in (shelf.as_924(), shelf.as_copy())),
    )
    return [read(source) for each in records for source in sources(each)]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_covers_agrees_with_a_plain_evaluator(seed):
    rng = random.Random(seed)
    for _ in range(60):
        shelf, today = world.shelf(rng), rng.choice(DAYS)
        holdings = in_each_format(shelf)
        assert len(holdings) == 3
        expected = {year: shelf.covers(year, today) for year in range(1895, 2070)}
        for holding in holdings:
            drawn = {y: c for a, b, c in holding.timeline(today) for y in range(a, b + 1)}
            assert {year: drawn.get(year, "no") for year in expected} == expected, shelf
        for year in rng.sample(range(1900, 2070), 25):
            holding, volume = rng.choice(holdings), year - world.FOUNDED
            assert holding.judged(year, None, today).covers == expected[year], (shelf, year)
            assert holding.judged(year, volume, today).covers == expected[year], (shelf, year)
            alone = holding.judged(None, volume, today).covers
            if shelf.runs[-1][1]:
                assert alone == expected[year], (shelf, volume)
            else:  # an open run does not say when its volumes appear
                assert alone != "yes" or expected[year] == "yes", (shelf, volume)


@pytest.mark.parametrize("seed", range(4))
def test_keys_find_what_is_covered_on_any_day(seed):
    rng = random.Random(seed)
    for _ in range(60):
        shelf = world.shelf(rng)
        holding = read(shelf.as_marc("1"), brief=True)
        for today in DAYS * 4:
            isil, sigel = rng.choice([(shelf.isil, shelf.sigel), rng.choice(world.LIBRARIES)])
            first = rng.choice([rng.randrange(1895, 2070), today.year - rng.randrange(-1, 6)])
            last = first + rng.choice([0, 0, 3, 40])
            covered = any(shelf.covers(year, today) != "no" for year in range(first, last + 1))
            library = rng.choice([isil, sigel, isil.lower(), sigel.upper()])
            expected = covered and isil == shelf.isil
            assert is_found(holding, library, first, last, today) == expected, (shelf, first, last)


WORDS = ["1", "2", "7", "1930", "1931", "2026", "29/30", "1929/30", "N.F.", "N=", "L=", "Nr."]
TEXTS = st.lists(st.sampled_from([*WORDS, *".,;-/()[]= ", " - ", "; ", "²", "٣"])).map("".join)
WALLS = st.builds(Wall, st.booleans(), st.integers(0, 999), st.sampled_from("YMDVI"))


@given(TEXTS, TEXTS, st.lists(WALLS, max_size=2), st.dates(date(2026, 1, 1), date(2029, 1, 1)))
def test_search_and_covers_agree_on_any_text(statement, gaps, walls, today):
    holding = Holding("1", "DE-X1", statement=statement, gaps=gaps, walls=tuple(walls))
    holding.judged(None, 2, today)
    for year in (1929, 1930, 1931, 2024, 2025, 2026, 2027, 2028, 2029):
        is_held = holding.judged(year, None, today).covers in ("yes", "partly")
        found = is_found(holding, "DE-X1", year, year, today)
        has_two_sides = len({wall.only_last for wall in walls}) > 1  # keys carry one wall
        assert found >= is_held if has_two_sides else found == is_held


def test_a_run_has_few_keys_and_a_year_few_ranges():
    assert len(holding_keys(Holding("1", "DE-X1", "X 1", statement="1869 -"))["bestand"]) == 10
    assert len(held("DE-X1", 1930, 1930).parts) == 5
    assert len(held("DE-X1", 0, 9999).parts) < 1000  # Solr refuses more than 1,024 clauses
