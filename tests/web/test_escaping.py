"""Text from records and requests stays text."""

from urllib.parse import quote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer import Catalog, Field, Record
from indexer.web import create_app
from tests.web.reading import diagnostics, page, sru, texts
from tests.web.serving import served

MARKUP = "Bote \"'></title></pre><evil evil=1>&amp;]]>{{7*7}}"
ID = "a/b?c#<evil>%41"
LINKS = ['https://example.org/a?b=1&c="><evil>', "HTTP://example.org/"]
NO_LINKS = [
    *("javascript:alert(1)", " javascript:alert(1)//https://example.org", "data:text/html,x"),
    *("//example.org/", "ftp://example.org/", "https:example.org", "http:///x", "example.org"),
]


def field(tag, **subfields):
    return Field(tag, "", tuple((code[-1], value) for code, value in subfields.items()))


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    plain = ("002@", "005A", "006Z", "010@", "011@", "011B", "018@", "019@", "027A", "029A", "031@")
    plain += ("033A", "033N", "036L", "037A", "037G", "037J", "039D", "039E", "045U", "047P")
    marked_up = [
        field("003@", _0=ID),
        field("021A", T="01", U="Latn", a=MARKUP, h=MARKUP),
        field("021A", T="01", U="Arab", a=f"ب {MARKUP}"),
        *(field(tag, **dict.fromkeys(["_0", *"abenpt"], MARKUP)) for tag in plain),
        *(field("009Q", u=address) for address in LINKS + NO_LINKS),
    ]
    unwritable = [field("003@", _0="2"), field("021A", a="Kurier \x01\x0b\ufffe")]
    path = tmp_path_factory.mktemp("escaping") / "index"
    Catalog.build(path, [Record(marked_up), Record(unwritable)])
    with served(create_app(path)) as client:
        yield client


@pytest.mark.parametrize(
    ("path", "status", "parameters"),
    [
        (f"/records/{quote(ID, safe='')}", 200, {}),
        ("/", 200, {"q": "bote"}),
        ("/", 200, {"q": MARKUP, MARKUP: MARKUP, "lang": MARKUP}),
        ("/", 200, {"q": f"{MARKUP} nirgends", "spr": MARKUP}),
        ("/", 400, {"q": f"({MARKUP}", "mode": "winibw"}),
        ("/", 400, {"q": "bote", "sort": MARKUP}),
        ("/locate", 200, {"id": ID, "volume": MARKUP, "issue": MARKUP, "library": MARKUP}),
        ("/locate", 200, {"q": MARKUP}),
        ("/browse", 200, {}),
        ("/browse", 200, {"from": MARKUP}),
    ],
)
def test_markup_is_shown_and_not_obeyed(client, path, status, parameters):
    tree = page(client, path, status=status, **parameters)
    assert tree.xpath("//evil | //@evil") == []
    assert "<evil evil=1>&amp;]]>{{7*7}}" in " ".join(texts(tree, "//main"))


def test_any_id_leads_to_its_record(client):
    (link,) = texts(page(client, q="bote"), "//h2/a/@href")
    assert texts(page(client, link), "//h1") == [MARKUP]
    assert client.get(f"/api{link}").json()["id"] == ID


def test_only_web_addresses_become_links(client):
    tree = page(client, f"/records/{quote(ID, safe='')}")
    assert [link for link in texts(tree, "//main//@href") if link[:2] != "/?"] == LINKS
    assert {text.strip() for text in NO_LINKS} <= set(texts(tree, "//dd"))
    described = sru(client, query="bote", recordSchema="oai_dc")
    assert texts(described, "//dc:identifier[@*='tel:URL']") == LINKS


@pytest.mark.parametrize(
    "schema", ["MARC21-xml", "MARC21plus-xml", "PicaPlus-xml", "picaxml", "oai_dc"]
)
def test_records_stay_text_in_xml(client, schema):
    tree = sru(client, query="bote or kurier sortby tit", recordSchema=schema)
    assert diagnostics(tree) == []
    assert tree.xpath("//*[local-name()='evil']") == []
    first, second = texts(tree, "//srw:recordData")
    assert "<evil evil=1>&amp;]]>" in first
    assert "Kurier" in second


def test_queries_stay_text_in_xml(client):
    tree = sru(client, query='"<evil>&amp;\x00"')
    assert texts(tree, "//srw:query") == ['"<evil>&amp;\ufffd"']


@pytest.mark.parametrize("address", ["/?q=", "/?lang=", "/browse/?from=", "/records/", "/sru?x="])
def test_nothing_from_a_request_becomes_a_header(client, address):
    response = client.get(f"{address}a%0D%0AEvil:%201")
    assert response.status_code < 500
    assert "evil" not in response.headers


def test_browsers_are_told_to_trust_nothing_else(client):
    assert client.get("/").headers["content-security-policy"].startswith("default-src 'none'")
    for address in ("/", "/sru", "/api/search?q=a", "/api/search"):
        assert client.get(address).headers["x-content-type-options"] == "nosniff"


NAMES = {
    "/": "q mode sort page lang bbg spr scr since until isil sigel exact",
    "/browse": "from lang",
    "/locate": "q year volume issue service library",
    "/openurl": "title issn zdbid date volume issue library bik genre pid",
    "/api/locate": "text year volume issue date service library",
    "/sru": "query scanClause operation version startRecord maximumRecords recordSchema "
    "recordPacking sortKeys responsePosition maximumTerms",
}
VALUES = st.text(max_size=6) | st.sampled_from(
    ["bote", "tit=bote", "tst ?", "0", "1", "-1", "9" * 30, "²", "winibw", "plain", "scan", " "]
)


@pytest.mark.slow
@pytest.mark.parametrize("path", NAMES)
@settings(max_examples=120)
@given(st.data())
def test_no_parameters_give_a_server_error(client, path, data):
    first, *others = NAMES[path].split()
    more = data.draw(st.dictionaries(st.sampled_from(others), VALUES, max_size=2))
    response = client.get(path, params={first: data.draw(VALUES), **more})
    assert response.status_code in (200, 400)
