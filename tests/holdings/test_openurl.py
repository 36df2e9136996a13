from urllib.parse import quote

import pytest
from lxml import etree

from indexer import Catalog
from indexer.holdings import Holding, as_record
from indexer.holdings.ranges import Wall
from indexer.web import create_app
from tests.records import record
from tests.web.serving import address_of, served

PRINT = "/OpenURLResponseXML/Full/PrintData"
ONLINE = "/OpenURLResponseXML/Full/ElectronicData"
ISSN = "0028-0836"

TITLES = [
    record(
        "1",
        "Bücher & Bienen",
        "002@ $0Abxz",
        f"005A $0{ISSN}",
        "006Z $0100-4",
        "011@ $a1920",
        "039D $aOnline-Ausg.$92",
    ),
    record("2", "Bücher & Bienen", "002@ $0Obxz", "011@ $a1920"),
    record("3", "Mitteilungen", "002@ $0Abxz"),
    record("4", "Mitteilungen", "002@ $0Abxz"),
]
HOLDINGS = {
    "1": [
        Holding(
            "a",
            "DE-X1",
            "X 1",
            "Invented <Library>",
            "Z 7",
            "Stacks",
            statement="1.1920 - 21.1940",
            gaps="[N=11; L=12]",
        ),
        Holding("b", "DE-X2", "X 2", statement="1.1920 -"),
    ],
    "2": [
        Holding(
            "c",
            "DE-X1",
            "X 1",
            urls=("javascript:x", "https://example.org/?a&b"),
            statement="2000 -",
            walls=(Wall(False, 1, "Y"),),
        )
    ],
    "3": [Holding("d", "DE-X3", statement="1920")],
}


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    path = tmp_path_factory.mktemp("openurl") / "index"
    records = [
        as_record(own, title, "", "marc") for title, some in HOLDINGS.items() for own in some
    ]
    Catalog.build(path, TITLES + records)
    with Catalog.open(path) as catalog:
        yield catalog


@pytest.fixture(scope="module")
def client(catalog):
    with served(create_app(catalog, library="DE-X1")) as client:
        yield client


def ask(client, query):
    response = client.get(f"/openurl?{query}")
    assert (response.status_code, response.headers["content-type"][:8]) == (200, "text/xml")
    return etree.fromstring(response.content)


def states(reply, section=PRINT):
    return [int(state) for state in reply.xpath(f"{section}/ResultList/Result/@state")]


def as_vufind_asks(date):
    cited = f"date={date}&issn={ISSN}&issue=2&spage=5"
    return f"genre=article&sid=example.org%3Agenerator&{cited}&pid=client_ip%3D192.0.2.1"


@pytest.mark.slow
def test_vufind_reads_a_print_holding(client):
    reply = ask(client, as_vufind_asks("1925-03"))
    [result] = reply.xpath(f"{PRINT}/ResultList/Result[@state=2]")
    assert {child.tag: child.text for child in result} == {
        "Title": "Bücher & Bienen",
        "Location": "Invented <Library> // Stacks",
        "Signature": "Z 7",
        "Period": "1.1920 - 21.1940",
        "Holding_comment": "[N=11; L=12]",
    }
    assert reply.xpath(f"{PRINT}/References/Reference/URL/text()") == [
        f"{address_of(client)}/records/1"
    ]
    assert states(reply, ONLINE) == [4]


def test_vufind_reads_the_licence_of_the_online_edition(client):
    reply = ask(client, as_vufind_asks("2010"))
    [result] = reply.xpath(f"{ONLINE}/ResultList/Result[@state=2]")
    assert result.findtext("AccessURL") == "https://example.org/?a&b"
    assert {own.get("type"): own.text for own in result.iterfind("Additionals/Additional")} == {
        "intervall": "2000 -",
        "moving_wall": "not the last year",
    }
    assert states(reply) == [4]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (f"issn={ISSN}&date=1930", [4]),
        (f"issn={ISSN}&date=19310501", [3]),
        (f"issn={ISSN}&volume=11", [4]),
        (f"issn={ISSN}", [3]),
        (f"issn={ISSN}&library=x+2", [2]),
        (f"issn={ISSN}&date=1930&pid=isil%3DDE-X2&pid=client_ip%3D192.0.2.1", [2]),
        (f"library=DE-X2?issn={ISSN}&date=1930", [2]),
        (f"issn={ISSN}&library=DE-X3", [4]),
        (f"issn={ISSN}&library=DE-X9", [10]),
        ("date=1930&pid=zdbid%3D100-4%26sigel%3DX+2", [2]),
        (f"url_ver=Z39.88-2004&rft.issn={ISSN}&rft.date=1925&rft.volume=6", [2]),
        (f"rft_id=urn:ISSN:{ISSN}&rft.date=1925", [2]),
        (f"rft.jtitle={quote('Bücher & Bienen')}&rft.date=1925", [2]),
        (f"title={quote('Bücher & Bienen', encoding='latin-1')}&date=1925", [2]),
        ("title=Mitteilungen", [-1]),
        ("issn=1234-5679", [10]),
        ("issn=%00*%22", [10]),
        (f"issn={ISSN}&pid=online%3D1", []),
    ],
)
def test_states(client, query, expected):
    assert states(ask(client, query)) == expected


def test_without_a_library_all_that_hold_it_are_listed(catalog):
    with served(create_app(catalog)) as client:
        reply = ask(client, f"issn={ISSN}&date=1931")
    assert states(reply) == [2, 3]
    assert reply.xpath("//Location/text()") == ["DE-X2", "Invented <Library> // Stacks"]


@pytest.mark.parametrize("query", ["date=1930", "title=" + "x" * 1001])
def test_a_bad_request_is_refused_in_xml(client, query):
    response = client.get(f"/openurl?{query}")
    assert response.status_code == 400
    assert "title" in etree.fromstring(response.content).findtext("Error")
