import csv
import json

import pytest


def test_the_table_gives_numbers_reason_and_verdict(zeta):
    status, out, err = zeta("find", "Coastal", "Res.", "Lett.", "--limit", 1)
    assert (status, err) == (0, "")
    assert [" ".join(line.split()) for line in out.splitlines()[1:]] == [
        "1 810000636 Obxz 1990- Coastal research letters = Briefe zur Küstenforschung",
        "ZDB-ID 9900013-1, ISSN 9990-0122, Hamburg : Möwen-Verlag",
        "found by: abbreviation",
        "Sure of the first hit for: Coastal Res. Lett.",
    ]


def test_formats_for_programs(zeta):
    def found(format):
        return zeta("find", "--issn", "9990-0122", "--limit", 1, "--format", format).out

    whole = json.loads(found("json"))
    assert (whole["sure"], whole["hits"]) == (True, [json.loads(found("jsonl"))])
    assert found("ids") == "810000636\n"
    [row] = csv.DictReader(found("csv").splitlines())
    assert (row["zdb_id"], row["reason"]) == ("9900013-1", whole["hits"][0]["reason"])
    assert found("pica3").startswith("0100 810000636\n")


def test_a_given_volume_comes_before_the_cited_one(zeta):
    out = zeta("find", "Coastal Res. Lett. 5 (1994)", "--volume", 6, "--format", "json").out
    assert [json.loads(out)[key] for key in ("name", "year", "volume")] == [
        "Coastal Res. Lett.",
        1994,
        6,
    ]


def test_a_doubt_is_told_in_every_format(zeta):
    doubtful = ("find", "Coastal research letters", "--issn", "9990-0114")
    assert "\nNot sure of the first hit" in zeta(*doubtful).out
    assert zeta(*doubtful, "--format", "ids").err.startswith("Not sure of the first hit")


def test_nothing_found(zeta):
    assert zeta("find", "Xylqz \x1b") == (0, "No hits for: Xylqz \\x1b\n", "")


@pytest.mark.parametrize(
    "arguments",
    [[], ["Watt", "--issn", "12"], ["Watt", "--carrier", "stone"], ["Watt", "--year", "x"]],
)
def test_wrong_calls(zeta, arguments):
    assert zeta("find", *arguments)[:2] == (2, "")


OFFER = "Closest title: 810000636  Coastal research letters = Briefe zur Küstenforschung"


@pytest.mark.parametrize(
    "query",
    [["Coastal Res. Lett."], ["tit coastal res lett"], ["--plain", "Coastal Res. Lett."]],
)
def test_a_search_without_hits_offers_the_best_find(zeta, query):
    assert zeta("search", *query).out.endswith(f"{OFFER} (abbreviation)\n")
    status, out, err = zeta("search", *query, "--format", "ids")
    assert (status, out, OFFER in err) == (0, "", True)


def test_so_does_the_shell(zeta):
    assert OFFER in zeta("shell", input="f Coastal Res. Lett.\n").out


@pytest.mark.parametrize(
    "query",
    [
        ["coastal research letters und spr fre"],
        ["coastal research letters", "--filter", "spr fre"],
        ["vlg coastal research letters"],
        ["quantum basket weaving"],
    ],
)
def test_no_offer_that_the_query_rules_out(zeta, query):
    out = zeta("search", *query).out
    assert out.startswith("No hits")
    assert "Closest" not in out


def test_a_citation_comes_back_with_what_the_library_holds(zeta):
    zeta("update", "fixtures/holdings/demo.xml")
    cited = ("find", "Der freie Arbeiter 23 (1930), S. 4", "--limit", 1, "--library")
    held = "13.1919/20 - 26.1933; shelf mark Z 1904 (has volume 23, 1930: yes)"
    assert f"DE-X1: {held}\n" in zeta(*cited, "DE-X1").out
    [row] = csv.DictReader(zeta(*cited, "X 1", "--format", "csv").out.splitlines())
    assert (row["holdings"], zeta(*cited, "X 1").err) == (held, "")
    _, out, err = zeta(*cited, "DE-X99")
    assert ("DE-X99: not held" in out, "has no holdings of 'DE-X99'" in err) == (True, True)
