"""The best finds at the head of a hit list."""

import pytest

from indexer import Record
from tests.records import record
from tests.web.reading import page, texts

HITS = "//ol[contains(@class, 'hits')]//h2"
REASONS = "//p[@class='reason']"
LOOSE = "//p[contains(@class, 'loose')]"


@pytest.fixture
def client(client_of):
    return client_of(
        record("1", "Deich & Siel", "002@ $0Abvz", "010@ $ager"),
        record("2", "Journal of saltmarsh ecology", "002@ $0Obvz"),
        *(
            record(f"r{n}", f"Berichte zu Deich und Siel im Amtsbezirk {n}", "010@ $ager")
            for n in range(25)
        ),
    )


def test_an_abbreviation_finds_its_journal_and_says_so(client):
    tree = page(client, q="J. Saltmarsh Ecol.")
    assert texts(tree, HITS) == ["Journal of saltmarsh ecology"]
    assert texts(tree, REASONS) == ["Best match: abbreviation"]
    (exactly,) = texts(tree, f"{LOOSE}//@href")
    assert texts(page(client, f"/{exactly}"), "//h1") == ["Nothing found"]
    german = page(client, q="J. Saltmarsh Ecol.", lang="de")
    assert texts(german, REASONS) == ["Bester Treffer: Abkürzung"]


def test_a_title_as_it_is_written_is_not_read_loosely(client):
    tree = page(client, q="Journal of saltmarsh ecology")
    assert (texts(tree, REASONS), texts(tree, LOOSE)) == (["Best match: title"], [])


def test_a_far_find_does_not_stand_before_titles_with_the_words(client_of):
    client = client_of(
        record("1", "Deichrecht", "033A $pHusum"), record("2", "Der neue Deich", "033A $pHusum")
    )
    assert texts(page(client, q="deich husum"), HITS) == ["Der neue Deich"]


def test_a_far_find_does_not_keep_a_command_from_being_read(client_of):
    client = client_of(record("1", "Kunst og kultur"), record("2", "Kunst"))
    assert texts(page(client, q="kunst oder kultur"), "//p[@class='reading']/code") == [
        "all kunst oder all kultur"
    ]


def test_pages_and_facets_count_finds_and_other_hits_once(client):
    first, second = (page(client, q="Deich und Siel", page=n) for n in (1, 2))
    titles = texts(first, HITS) + texts(second, HITS)
    assert (titles[0], len(titles), len(set(titles))) == ("Deich & Siel", 26, 26)
    assert (len(texts(first, HITS)), texts(first, "//h1")) == (20, ["26 titles"])
    assert texts(first, "//section[h2='Language']//li") == ["German 26"]


def test_filters_and_orders_hold_for_finds_too(client):
    assert texts(page(client, q="Deich und Siel", bbg="a"), HITS) == ["Deich & Siel"]
    assert texts(page(client, q="J. Saltmarsh Ecol.", bbg="a"), HITS) == []
    last = page(client, q="Deich und Siel", sort="title", page=2)
    assert (texts(last, HITS)[-1], texts(last, "//h1")) == ("Deich & Siel", ["26 titles"])
    assert texts(last, "//p[@class='match']") == []


@pytest.mark.slow
@pytest.mark.parametrize("text", ['"Deich und Siel"', "Deich und Siel*", "tit deich und tit siel"])
def test_precise_searches_get_no_finds(client, text):
    assert texts(page(client, q=text), REASONS) == []


def test_a_record_without_any_number_is_found_too(client_of):
    client = client_of(Record(record("", "Journal of saltmarsh ecology").fields[1:]))
    assert texts(page(client, q="J. Saltmarsh Ecol."), HITS) == ["Journal of saltmarsh ecology"]
