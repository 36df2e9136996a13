from datetime import date, timedelta
from urllib.parse import parse_qs

import pytest
from lxml import html

from indexer.web import create_app, schemas
from tests.locating.world import EMBARGO_ISSN, FREE_ISSN, ISSN, KEPT_ISSN, ONLINE, edition, title
from tests.web.reading import page, texts, xml
from tests.web.serving import served

BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
SUPPLY = "//section[contains(@class, 'supply')]"


def states(response):
    """Those of the electronic section, and those of the printed one."""
    sections = (f"//{name}Data/ResultList/Result/@state" for name in ("Electronic", "Print"))
    return tuple([int(state) for state in xml(response).xpath(path)] for path in sections)


@pytest.mark.parametrize(
    ("query", "online", "printed"),
    [
        (f"issn={ISSN}&date=1920&volume=21", [], [2]),
        (f"issn={ISSN}&date=1960", [0], [2]),
        (f"issn={ISSN}&date=1998&volume=99", [0, 2], [3]),
        (f"issn={ISSN}&date=1998&volume=99&issue=2", [0, 2], [2]),
        (f"issn={ISSN}&date=1998&volume=99&issue=11", [0, 2], [4]),
        (f"issn={ISSN}&date=2010", [2], [4]),
        (f"issn={ISSN}&volume=LXXXVI", [4, 4], [2]),
        (f"issn={KEPT_ISSN}&date=1960", [], [2]),
        (f"issn={FREE_ISSN}&date=2000", [0], [4]),
        (f"issn={FREE_ISSN}&date=2010", [4], [4]),
        (f"issn={FREE_ISSN}", [1], [4]),
        (f"issn={FREE_ISSN}&date=2000&library=DE-X99", [0], [4]),
        (f"issn={EMBARGO_ISSN}&date={date.today() - timedelta(40):%Y-%m}", [4], [4]),
        (f"issn={EMBARGO_ISSN}&date={date.today() - timedelta(250):%Y%m%d}", [2], [4]),
        (f"issn={ISSN.replace('-', '')}&date=1920", [], [2]),
        (f"issn={KEPT_ISSN}&eissn={FREE_ISSN}&date=2000", [0], [2]),
        ("issn=1234-5679&title=Sielblatt&date=1920", [], [2]),
        ("issn=Sielblatt", [10], [10]),
        ("jtitle=Marsch+und+Geest&date=1920", [], [2]),
        (f"genre=book&title=Any&issn={ISSN}&date=1920", [], [2]),
        (f"print=1&library=DE-X4?genre=article&issn={ISSN}&date=1990", [], [4]),
        (f"print=1&library=DE-X2?issn={ISSN}&date=2010", [], [2]),
        (f"issn={ISSN}&date=2010&pid=bik%3D990002-2", [4], [2]),
        (f"issn={ISSN}&date=2010&pid=bik%3D990009-3", [4], [4, 4]),
        (f"issn={ISSN}&date=2010&pid=bik%3D990090-3", [10], [10]),  # mistyped
        (f"issn={KEPT_ISSN}&date=2010&pid=bik%3D990002-2", [], [2]),  # no BIK in these holdings
        (f"library=DE-X2&library=DE-X5&print=1&?issn={ISSN}&date=2010", [], [2, 2]),
    ],
)
def test_states(client, query, online, printed):
    assert states(client.get(f"/openurl?{query}")) == (online, printed)


def test_free_access_comes_with_its_address_and_coverage(client):
    reply = xml(client.get(f"/openurl?issn={FREE_ISSN}&date=2000"))
    assert texts(reply, "//AccessURL | //Additional[@type='intervall']") == [
        "https://example.org/text",
        "1995-2005",
    ]


def test_results_of_several_editions_lead_to_one_page(client):
    reply = xml(client.get(f"/openurl?issn={ISSN}&date=1998&isil=DE-X1&isil=DE-X5&print=1"))
    [address] = set(texts(reply, "//Reference/URL"))
    assert "Shelf mark A 3" in texts(page(client, address), SUPPLY)[0]


def test_an_index_without_holdings_cannot_tell(catalog_of):
    records = title("1", "Bote", "1950", edition("2")), title("2", "Bote", "1950", type=ONLINE)
    with served(create_app(catalog_of(*records))) as client:
        assert states(client.get("/openurl?title=Bote&date=1960")) == ([10], [10])


@pytest.mark.parametrize(
    "query",
    [
        "genre=book&title=Sielblatt&isbn=9783000000003",
        "title=Sielblatt&isbn=9783000000003",
        "rft_val_fmt=info:ofi/fmt:kev:mtx:book&rft.title=Sielblatt",
    ],
)
def test_a_book_names_no_journal(client, query):
    response = client.get(f"/openurl?{query}")
    assert (response.status_code, "<Error" in response.text) == (400, True)


def test_post(client):
    posted = client.post("/openurl?library=DE-X4", data={"issn": ISSN, "date": "1982"})
    assert states(posted)[1] == [2]
    assert client.post("/openurl", content=b"title=" + b"x" * 70_000).status_code == 400


@pytest.mark.parametrize(
    ("accepted", "more", "kind"),
    [
        (BROWSER["Accept"], "", "text/html"),
        (BROWSER["Accept"], "&format=xml", "text/xml"),
        ("*/*", "", "text/xml"),
        ("text/xml, text/html", "", "text/xml"),
        ("text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", "", "text/xml"),
    ],
)
def test_only_a_browser_gets_a_page(client, accepted, more, kind):
    response = client.get(f"/openurl?issn={ISSN}&date=1920{more}", headers={"Accept": accepted})
    assert response.headers["content-type"].startswith(kind)
    assert "A 1" in response.text
    assert "Accept" in response.headers["vary"].split(", ")


def test_the_page_of_a_posted_openurl_can_change_its_language(client):
    tree = html.fromstring(
        client.post("/openurl", data={"issn": ISSN, "date": "1920"}, headers=BROWSER).text
    )
    [german] = tree.xpath("//a[@hreflang='de']/@href")
    assert "Signatur <strong><bdi>A 1" in client.get(f"/openurl{german}", headers=BROWSER).text


def test_a_pasted_reference_leads_to_who_has_it(client):
    tree = page(client, q="Marsch und Geest 21 (1920), S. 1-30")
    [shown] = texts(tree, SUPPLY)
    for words in ("another title", "Sielblatt", "Dyke Library", "Our library", "Shelf mark A 1"):
        assert words in shown
    [everything] = tree.xpath(f"{SUPPLY}//p[@class='more']/a/@href")
    assert texts(page(client, everything), f"{SUPPLY}//h3/bdi") == ["Dyke Library"]
    assert texts(page(client, q="Marsch und Geest"), SUPPLY) == []
    assert texts(page(client, q="Mitteilungen 11 (1960)"), SUPPLY) == []


def test_the_page_filters_by_service_and_offers_candidates(client):
    tree = page(client, "/locate", q=ISSN, year=2010, service="loan")
    assert texts(tree, f"{SUPPLY}//h3") == ["DE-X5"]
    assert texts(tree, "//p[@class='remark']") == ["Our library is not listed as having it."]
    tree = page(client, "/locate", q="Mitteilungen 11 (1960)")
    pages = [page(client, address) for address in tree.xpath(f"{SUPPLY}//li//a/@href")]
    assert sorted(texts(each, f"{SUPPLY}//h3/bdi") for each in pages) == [[], ["DE-X1"]]
    page(client, "/locate", status=400, q=ISSN, year="soon")
    page(client, "/locate", status=404, id="absent")


def test_a_record_s_coins_resolves_to_the_record(client):
    [coins] = page(client, "/records/third", year=1990).xpath("//span[@class='Z3988']/@title")
    keys = parse_qs(coins)
    assert [keys[f"rft.{name}"] for name in ("jtitle", "issn", "date")] == [
        *(["Marsch und Geest"], [ISSN], ["1990"]),
    ]
    assert states(client.get(f"/openurl?{coins}"))[1] == [2]


def test_each_link_shows_its_coverage_and_access(client):
    beside = "//dd[a[@href='https://example.org/text']]//bdi"
    assert texts(page(client, "/records/web"), beside) == [
        "Verlag",
        "96.1995 - 101.2000",
        "kostenfrei",
    ]
    assert texts(page(client, "/records/scan", lang="de"), beside) == [
        "Digitalisierung",
        "kostenfrei",
    ]


def test_the_api_puts_the_server_s_libraries_first(client):
    def isils(**asked):
        answer = client.get("/api/locate", params={"text": ISSN, "year": 2010, **asked}).json()
        assert schemas.Located.model_validate(answer).model_dump().keys() == answer.keys()
        return [each["isil"] for each in answer["holdings"] if each["covers"] == "yes"]

    assert isils() == ["ZDB-1-NAT", "DE-X2", "DE-X3", "DE-X5"]
    assert isils(library=["DE-X5", "DE-X3"], service="loan") == ["DE-X5"]
    for wrong in ({}, {"text": ISSN, "service": "fax"}, {"text": ISSN, "date": "soon"}):
        assert client.get("/api/locate", params=wrong).status_code == 400
