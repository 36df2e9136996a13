"""Narrowing by years, subject group, country and kind, and the hit list as a download."""

import csv
import io

import openpyxl
import pytest

from indexer import Catalog
from indexer.web import create_app, limits
from tests.records import record
from tests.web.pages.test_search import HITS, facet, follow
from tests.web.reading import page, texts

RECORDS = [
    record("1", "Deichbote", "002@ $0Abxz", "011@ $a1900$b1920", "019@ $aXA-DXDE", "045U $e330"),
    record("2", "Deichbote am Abend", "002@ $0Abxz", "011@ $a1915", "017A $azt", "019@ $aXA-AT"),
    record(
        "3",
        "=Deichbote, Beihefte",
        "002@ $0Adxz",
        "011@ $a1950$b1960",
        "045U $e330$eB",
        "019@ $aDE",
    ),
    record("4", "Deichbote online", "002@ $0Obxz", "013H $0ws", "019@ $aXA-DE-BY$aXA-DE$aQQ"),
]


@pytest.fixture
def client(client_of):
    return client_of(*RECORDS)


def test_codes_have_names_in_both_languages(client):
    english, german = page(client, q="deichbote"), page(client, q="deichbote", lang="de")
    assert facet(english, "Kind") == ["Journal 1", "Newspaper 1", "Monographic series 1"]
    assert facet(english, "Subject group") == ["Economics 2", "Fiction 1"]
    assert facet(german, "Sachgruppe") == ["Wirtschaft 2", "Belletristik 1"]
    assert facet(german, "Land") == [
        *("Deutschland 2", "Österreich 1", "Deutsches Reich (Deutschland bis 1949) 1", "QQ 1")
    ]
    assert {"Economics", "German Reich (Germany until 1949)"} <= {
        *texts(page(client, "/records/1"), "//dd")
    }


def test_a_country_includes_its_states(client):
    assert len(texts(follow(client, page(client, q=""), "//a[span='Germany']"), HITS)) == 2
    assert client.get("/api/search?q=lnd XA-DE-NW").json()["total"] == 2
    assert "Germany: Bavaria, Germany, QQ" in texts(page(client, "/records/4"), "//dd")


def test_each_choice_finds_as_many_as_it_says(client):
    tree = page(client, q="deichbote")
    choices = "(//details[@class='facets']//li/a)"
    for number, count in enumerate(texts(tree, f"{choices}/span[2]"), 1):
        assert len(texts(follow(client, tree, f"{choices}[{number}]"), HITS)) == int(count)
    assert number > 10


def test_years_of_appearance(client):
    tree = page(client, q="deichbote", first=1921, last=1949)
    assert texts(tree, HITS) == ["Deichbote am Abend"]
    assert len(texts(follow(client, tree, "//a[.='Appeared 1921–1949 ×']"), HITS)) == 4
    assert texts(page(client, q="deichbote", last=1910), HITS) == ["Deichbote"]
    page(client, q="deichbote", first="soon", status=400)


def test_the_api_narrows_and_counts_by_the_same_keys(client):
    asked = {"q": "deichbote", "filter": ["jahr 1900-1955", "dcz 330"], "facet": "efo"}
    assert client.get("/api/search", params=asked).json()["facets"] == {
        "efo": [{"value": "journal", "count": 1}, {"value": "series", "count": 1}]
    }


@pytest.mark.slow
@pytest.mark.parametrize("text", ["deichbote", "tit deichbote", ""])
def test_facets_are_counted_in_one_search(catalog_of, serve, monkeypatch, text):
    counted, search = [], Catalog.search

    def noting(self, query, **options):
        counted.extend(options.get("facets", ()))
        return search(self, query, **options)

    monkeypatch.setattr(Catalog, "search", noting)
    monkeypatch.setattr(limits, "QUICK_SECONDS", 60)
    page(serve(create_app(catalog_of(*RECORDS))), q=text)
    assert sorted(counted) == ["bbg", "dcz", "efo", "eja", "lnd", "scr", "spr"]


def test_the_download_is_the_narrowed_list_in_its_order(client):
    tree = page(client, q="deichbote", dcz="330", sort="-year")
    as_text, workbook = map(client.get, texts(tree, "//p[contains(@class, 'download')]/a/@href"))
    rows = [row[:2] for row in csv.reader(io.StringIO(as_text.content.decode("utf-8-sig")))]
    assert rows == [["id", "title"], ["3", "'=Deichbote, Beihefte"], ["1", "Deichbote"]]
    assert as_text.headers["content-disposition"] == 'attachment; filename="titles.csv"'
    cell = openpyxl.load_workbook(io.BytesIO(workbook.content)).active["B2"]
    assert (cell.value, cell.data_type) == ("=Deichbote, Beihefte", "s")


def test_the_download_states_its_limit(client, monkeypatch):
    monkeypatch.setattr(limits, "MOST_DOWNLOADED", 3)
    [offer] = texts(page(client, q="deichbote"), "//p[contains(@class, 'download')]")
    assert offer.startswith("Download the first 3 titles")
    response = client.get("/download?q=deichbote")
    assert "titles-first-3-of-4.csv" in response.headers["content-disposition"]
    assert len(response.text.splitlines()) == 4
    for address in ("/download?q=a&format=pdf", "/download?q=tit (&mode=winibw"):
        page(client, address, status=400)
