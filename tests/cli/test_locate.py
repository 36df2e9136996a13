import csv
import io
import json

import pytest

from indexer import Catalog

REFERENCE = "Die Küstenwarte 12 (1909), S. 41-58"


@pytest.fixture
def held():
    with Catalog.open("index") as catalog:
        catalog.update("fixtures/holdings/title-history.mrk")


def test_from_a_reference_to_a_shelf_mark(zeta, held):
    status, out, err = zeta("locate", REFERENCE, "--service", "copy", "--library", "X 3")
    assert (status, err) == (0, "")
    assert "volume 12, 1909" in out.splitlines()[0]
    rows = [line.split()[:2] for line in out.splitlines() if "DE-X" in line]
    assert rows == [["partly", "DE-X3"], ["yes", "DE-X1"]]
    assert "4 Geo 212" in out
    assert out.endswith("2 holdings for a copy: 1 partly, 1 yes\n")


def test_formats_for_programs(zeta, held):
    def run(format):
        return zeta("locate", "9990-0114", "--volume", 5, "--format", format).out

    located = json.loads(run("json"))
    assert (located["sure"], located["title"]["id"]) == (True, "81000061X")
    assert [*map(json.loads, run("jsonl").splitlines())] == located["holdings"]
    assert [
        (row["isil"], row["covers"], row["edition_id"])
        for row in csv.DictReader(io.StringIO(run("csv")))
    ] == [(each["isil"], each["covers"], each["edition"]["id"]) for each in located["holdings"]]


def test_a_doubt_is_told_in_every_format(zeta, held):
    assert "not sure" in zeta("locate", "Jahrbuch").out
    status, out, err = zeta("locate", "Jahrbuch", "--format", "jsonl")
    assert (status, out, "not sure" in err) == (0, "", True)


def test_warnings_and_wrong_calls(zeta):
    assert "no holdings of 'DE-l'" in zeta("locate", REFERENCE, "--library", "DE-l").err
    for wrong in ([" "], [REFERENCE, "--service", "fax"], [REFERENCE, "--date", "soon"]):
        assert zeta("locate", *wrong).status == 2


def test_find_names_the_title_that_a_holding_is_under(zeta, held):
    out = zeta("find", "9990-0114", "--year", 1909, "--library", "DE-X1").out
    assert "DE-X1: under “Mitteilungen" in out
