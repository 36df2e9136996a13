import json
from pathlib import Path

import pytest

from indexer import Catalog, Options

HOLDINGS = "fixtures/holdings/title-history.mrk"


@pytest.fixture(autouse=True)
def _holdings(workplace):
    with Catalog.open("index") as catalog:
        catalog.update(HOLDINGS)


def test_rows_go_to_standard_output_and_totals_do_not(zeta):
    status, out, err = zeta("collection", "tit", "verein", "--library", "X 1", "--format", "jsonl")
    assert (status, json.loads(out)["last_copy_years"]) == (0, "1915-1932")
    assert err.split("\n")[0].split() == ["Titles", "1"]


def test_a_partial_index_has_the_last_word_even_if_quiet(zeta):
    inputs = "fixtures/title-history.pica3", HOLDINGS
    Catalog.build("own", inputs, options=Options(libraries=["DE-X1"]))
    status, _, err = zeta("collection", "--library=DE-X1", "--index=own", "--output=a.csv", "-q")
    assert (status, err[:22]) == (0, "warning: PARTIAL INDEX")
    assert Path("a.csv").read_text("utf-8").count("PARTIAL INDEX") == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--library DE-Xl --output old.csv", "no holdings of 'DE-Xl'"),
        ("--library DE-X1 --among NWR --output old.csv", "nor a loan region"),
        ("--library DE-X1 --output old.txt", "name the format"),
        ("--library DE-X1 --format kbart --copies 2", "KBART does not list"),
        ("--library DE-X1 --format csv --output index/zeta-index", "a file of an index"),
        ("tit ( --library DE-X1 --output old.csv", "position"),
    ],
)
def test_a_wrong_call_leaves_the_old_file(zeta, arguments, message):
    Path("old.csv").write_text("old")
    status, out, err = zeta("collection", *arguments.split())
    assert (status, out, Path("old.csv").read_text()) == (2, "", "old")
    assert message in err
