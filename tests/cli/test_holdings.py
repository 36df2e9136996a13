import csv
import json
from dataclasses import replace

import pytest

from indexer import Catalog
from indexer.holdings import Holding, as_record

TITLE = "810000113"


@pytest.fixture(autouse=True)
def _demo(workplace):
    with Catalog.open("index") as catalog:
        catalog.update("fixtures/holdings/demo.xml")


def test_who_has_1930(zeta):
    status, out, err = zeta("holdings", TITLE, "--year", 1930, "--format", "json")
    covers = [(own["sigel"], own["covers"]) for own in json.loads(out)["holdings"]]
    assert (status, err) == (0, "")
    assert covers[-2:] == [("X 3", "partly"), ("X 2", "no")]
    assert sorted(covers[:-2]) == [("1", "yes"), ("Bo 133", "yes"), ("X 1", "yes")]


def test_the_table_judges_only_when_asked(zeta):
    judged = zeta("holdings", TITLE, "--volume", 23, "--library", "de-x2").out.splitlines()
    assert judged[2].split(maxsplit=2) == ["no", "DE-X2", "Ztg 12      18.1925 - 25.1932 [N=23]"]
    assert judged[-1] == "1 holding: 1 no"
    listed = zeta("holdings", TITLE).out.splitlines()
    assert (listed[1].split()[0], listed[-1]) == ("Library", "5 holdings")


def test_an_issue_or_a_date_can_be_asked_for(zeta):
    def answer(*asked):
        out = zeta("holdings", TITLE, "--library", "DE-X3", "--format", "jsonl", *asked).out
        return json.loads(out)["covers"]

    assert [answer("--year", 1930, "--issue", issue) for issue in (26, 27)] == ["yes", "no"]
    assert answer("--volume", "XXII") == answer("--date", "1929-03") == "yes"
    for wrong in (["--issue", 3], ["--date", "1929-13"], ["--date", "1929-03", "--year", 1930]):
        assert zeta("holdings", TITLE, "--library", "DE-X9", *wrong)[:2] == (2, "")


def test_reason_notes_and_loan_are_shown_in_words(zeta):
    own = Holding("9", "DE-X9", loan="b", statement="1904 -", comment="Kriegsverluste")
    with Catalog.open("index") as catalog:
        catalog.update(as_record(replace(own, loan_region="NRW"), TITLE, "", "marc"))
    asked = "holdings", TITLE, "--library", "DE-X9", "--year", 1930
    assert [line.strip() for line in zeta(*asked).out.splitlines()[3:5]] == [
        "a note may limit the run",
        "Kriegsverluste; paper copy only; loan region NRW",
    ]
    [row] = csv.DictReader(zeta(*asked, "--format", "csv").out.splitlines())
    shown = [row[name] for name in ("covers", "notes", "loan", "loan_text", "loan_region")]
    assert shown == ["unknown", "Kriegsverluste", "b", "paper copy only", "NRW"]


def test_nothing_held_is_no_error_but_an_unknown_id_is(zeta):
    assert zeta("holdings", TITLE, "--library", "DE-X9")[0::2] == (0, "")
    status, out, err = zeta("holdings", "0")
    assert (status, out) == (2, "")
    assert "there is no record '0'" in err


def test_text_stays_text(zeta):
    with Catalog.open("index") as catalog:
        catalog.update(
            as_record(Holding("9", "DE-X9", shelf_mark="=1+1\x1b[2J"), TITLE, "", "marc")
        )
    asked = "holdings", TITLE, "--library", "DE-X9"
    [row] = csv.DictReader(zeta(*asked, "--format", "csv").out.splitlines())
    assert row["shelf_mark"] == "'=1+1\\x1b[2J"
    assert "=1+1\\x1b[2J" in zeta(*asked).out
