"""Citations, and what is given beside the name."""

import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from indexer import Catalog
from indexer.engines.solr import syntax
from indexer.errors import UsageError
from indexer.finding import find
from tests.records import record


def first(result):
    return result.hits[0].id, result.sure


def test_the_year_picks_the_title_in_a_history(found):
    assert first(found("Annalen der Deichkunde 17 (1905), S. 891-921")) == ("annals-3", True)
    assert first(found("Ann. Deichk. 3 (1801)")) == ("annals-1", True)
    assert first(found("Annalen der Deichkunde", year=1801)) == ("annals-1", True)
    between = found("Annalen der Deichkunde 80 (1850)")
    assert first(between) == ("annals-2", False)
    assert (between.year, between.volume) == (1850, 80)


def test_a_result_says_how_the_text_was_read(found):
    result = found("J. Tidal Chem. 16 (1965), H. 2")
    assert (result.name, result.year, result.volume, result.issue) == (
        "J. Tidal Chem.",
        1965,
        16,
        2,
    )


def test_a_number_in_a_title_is_no_year(found):
    result = found("Küste 2000")
    assert (first(result), result.year, result.loose) == (("2000", True), None, False)


def test_publisher_and_carrier_settle_namesakes(found):
    assert first(found("Kelp", publisher="Holdfast")) == ("kelp-us", True)
    assert first(found("Kelp", publisher="Wrack Publishing Ltd.")) == ("kelp", True)
    assert first(found("J Tidal Chem", carrier="online")) == ("tidal-o", True)
    assert first(found("J Tidal Chem", carrier="a")) == ("tidal", True)


def test_hints_that_miss_cost_nothing_when_title_and_issn_agree(found):
    hints = {"year": 1800, "publisher": "Other", "carrier": "online"}
    result = found("Oysterman", issn=["9991-9999", "9991-0128"], **hints)
    assert first(result) == ("oyster", True)


@pytest.mark.parametrize(
    ("text", "issn"),
    [
        ("Seabird behaviour", "9991-0101"),
        ("Journal of tidal inorganic chemistry", "9991-0101"),
        ("Journal of tidal chemistry", ["9991-0101", "9991-0128"]),
        ("Journal of tidal inorganic chemistry", "9991-9999"),
        ("", ["9991-0101", "9991-0128"]),
    ],
)
def test_an_issn_that_contradicts_is_never_sure(found, text, issn):
    result = found(text, issn=issn)
    assert result.hits
    assert not result.sure


def test_an_unknown_issn_does_not_speak_against_a_record_without_any(found):
    assert first(found("Seabird behaviour", issn="9991-9999")) == ("behaviour", True)
    assert not found("Seabird behaviour", issn="9991-9999", year=1900).sure


def test_the_limit_changes_nothing_else(found):
    assert [hit.id for hit in found("Kelp", limit=1).hits] == ["kelp"]
    assert not found("Kelp", limit=1).sure
    assert found("Ebbtide", limit=0).hits == []


def test_what_a_result_says(found):
    result = found("J. Tidal Chem.").to_dict()
    assert (result["sure"], result["loose"]) == (True, True)
    hit = result["hits"][0]
    assert [hit["title"][start:end] for start, end in hit["highlights"]][-1] == "chemistry"
    assert hit["score"] >= result["hits"][1]["score"]


@pytest.mark.parametrize("hints", [{"carrier": "paper"}, {"year": 12345}, {"limit": -1}])
def test_wrong_hints_are_refused(found, hints):
    with pytest.raises(UsageError):
        found("Kelp", **hints)


@given(st.text() | st.text("Kelp J.&-()[]:=1920 S,'@"))
def test_any_text_gets_an_answer(found, text):
    scores = [hit.score for hit in found(text).hits]
    assert scores == sorted(scores, reverse=True)


def test_it_follows_updates(catalog_of):
    with catalog_of(record("1", "Journal of tidal chemistry"), record("2", "Kelp")) as catalog:
        catalog.update([record("1", "Tidal letters"), record("3", "Journal of tidal chemistry")])
        assert first(catalog.find("J Tidal Chem")) == ("3", True)


def test_an_index_of_the_released_format_answers(fixtures, tmp_path):
    with Catalog.open(shutil.copytree(fixtures / "index-format-1", tmp_path / "old")) as catalog:
        for cited in ("Freie Arb.", "The Freie Arbeiter", "Freie Arbieter 3 (1906)"):
            assert catalog.find(cited).hits[0].title == "Der freie Arbeiter"


def test_plans_stay_within_the_clauses_of_solr(harbour):
    snapshot, sizes = harbour._snapshot(), []

    class Counting:
        state, scan, similar = snapshot.state, snapshot.scan, snapshot.similar

        def search(self, request):
            text = syntax.matching(request.plan.where, None) + syntax.scoring(request.plan, None)
            sizes.append(text.count(':"') + text.count(":/") + text.count("{!terms"))
            return snapshot.search(request)._replace(total=1000)

    text = "; ".join(f"Am Chemistry{letter} & Küste, XIX" for letter in "abcdefghijklmnop")
    find(Counting(), text, year=1900, publisher="Ebb and Flow", carrier="online")
    assert 100 < max(sizes) < 700
