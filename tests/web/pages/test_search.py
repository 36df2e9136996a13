import pytest

from tests.records import record
from tests.web.reading import page, texts

HITS = "//ol[contains(@class, 'hits')]//h2"


def follow(client, tree, link):
    (address,) = texts(tree, f"{link}/@href")
    return page(client, address if address.startswith("/") else f"/{address}")


def facet(tree, heading):
    return texts(tree, f"//section[h2='{heading}']//li")


def test_hits_show_why_they_were_found(client):
    assert texts(page(client, q="kuestenwarte"), f"{HITS}//mark") == ["Küstenwarte"]
    assert texts(page(client, q="книжной"), "//p[@class='original']//mark") == ["книжной"]
    assert texts(page(client, q="compact"), "//p[@class='match']") == [
        "Series of reproductions, words: Compact memory"
    ]
    assert texts(page(client, q="eja 1985-1987"), "//p[@class='match']") == [
        "Year of a reproduction: 1987 · 1985"
    ]


def test_facets_narrow_and_widen(client):
    everything = page(client, q="eja 1900-")
    assert sorted(facet(everything, "Carrier")) == [
        *("Electronic, on a carrier 1", "Microform 1", "Online 4", "Print 4")
    ]
    online = follow(client, everything, "//a[span='Online']")
    assert facet(online, "Language") == ["English 2", "German 1", "Russian 1"]
    cyrillic = follow(client, online, "//a[span='Cyrillic']")
    assert texts(cyrillic, "//h1") == ["1 title"]
    widened = follow(client, cyrillic, "//a[@aria-label='Remove filter: Cyrillic']")
    assert texts(widened, HITS) == texts(online, HITS)


def test_the_histogram_has_a_bar_for_each_year_of_a_reproduction(client):
    tree = page(client, q="arbeiter")
    assert texts(tree, "//svg//title") == ["1985: 1", "1987: 1", "2005: 1"]
    assert len(texts(follow(client, tree, "//svg/a[3]"), HITS)) == 1
    assert texts(page(client, q="arbeiter", until=1990), HITS) == [
        "Der freie Arbeiter : anarchist. Zeitung"
    ]


def test_paging_keeps_the_order_and_the_language(client):
    first = page(client, q="", sort="title", lang="de")
    second = follow(client, first, "//a[@rel='next']")
    titles = [
        hit["title"] for hit in client.get("/api/search?q=?&sort=title&limit=27").json()["hits"]
    ]
    assert texts(first, HITS) + texts(second, HITS) == titles
    assert texts(second, "//nav[@class='pager']/*") == ["← Zurück", "Seite 2 von 2"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("Ver sacrum", ["Ver sacrum"]),
        ("ver springer", ["Kunst", "Kultur"]),
        ("Kunst oder Kultur", ["Kunst oder Kultur?"]),
        ("sacrum oder kultur", ["Kultur", "Kunst oder Kultur?", "Ver sacrum"]),
        ("f tst kunst", ["Kunst"]),
        ('(Kunst oder "Kultur?', ["Kunst oder Kultur?"]),
    ],
)
def test_the_box_tells_titles_from_commands(client_of, typed, found):
    client = client_of(
        record("1", "Ver sacrum"),
        record("2", "Kunst oder Kultur?"),
        record("3", "Kunst", "033A $nSpringer"),
        record("4", "Kultur", "033A $nSpringer"),
    )
    assert sorted(texts(page(client, q=typed), HITS)) == sorted(found)


def test_a_suggestion_finds_something(client):
    tree = page(client, q="jahrbcuh")
    assert texts(tree, "//p[@class='suggestions']") == ["Did you mean jahrbuch?"]
    assert len(texts(follow(client, tree, "//p[@class='suggestions']/a"), HITS)) == 2


def test_a_broken_command_shows_its_place_and_a_way_out(client):
    tree = page(client, q="tit (jahrbuch", status=400)
    assert texts(tree, "//pre/mark") == ["("]
    words = follow(client, tree, "//a[.='Search for these words instead']")
    assert texts(words, "//h1") == ["Nothing found"]


def test_the_examples_of_the_help_find_something(client):
    start = page(client)
    examples = texts(start, "//dl[@class='examples']//@href")
    assert [bool(texts(page(client, example), HITS)) for example in examples] == [True] * 5


@pytest.mark.parametrize("address", ["/", "/?q=a", "/browse", "/records/810000628"])
def test_the_keys_are_explained_beside_the_box(client, address):
    assert "tig" in texts(page(client, address), "//dl[@class='keys']//dt")


@pytest.mark.parametrize("wrong", [{"page": "0"}, {"page": "5002"}, {"since": "soon"}])
def test_a_wrong_address_gets_a_page(client, wrong):
    assert texts(page(client, q="a", status=400, **wrong), "//h1") == ["This address is not right"]
