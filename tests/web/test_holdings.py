"""Holdings in the API and on the pages."""

import pytest
import schemathesis

from indexer import Catalog
from indexer.web import create_app, schemas
from tests.records import record
from tests.web.holdings import holding, title_with
from tests.web.reading import page, texts
from tests.web.serving import address_of, served

MARKUP = '"><evil evil=1>'
LIBRARIES = "//ul[@class='libraries']/li/h3/bdi"

RECORDS = [
    *title_with(
        "1",
        "Deichbote",
        holding("a", "DE-X10", "1.1900 - 50.1949", gaps="[N=1930]", name="Amt Zingst", loan="d"),
        holding("b", "DE-X2", "21.1920 - 31.1930,3", sigel="X 2", shelf_mark="Z 17"),
        holding("c", "DE-X3", "1.1900 - 40.1939", urls=("https://example.org/bote",)),
        holding("d", "DE-X3", "46.1945 - 50.1949", urls=("javascript:alert(1)",)),
        holding("e", "DE-X9", "", comment=MARKUP, shelf_mark=MARKUP, name=MARKUP),
        years="$a1900$b1949",
    ),
    *title_with("2", "Neuer Deichbote", holding("f", "DE-X2", sigel="X 2")),
    record("3", "Kleiner Deichbote"),
]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    path = tmp_path_factory.mktemp("holdings") / "index"
    Catalog.build(path, RECORDS)
    return path


@pytest.fixture(scope="module")
def client(index):
    with served(create_app(index)) as client:
        yield client


def covers(client, **parameters):
    answer = client.get("/api/records/1/holdings", params=parameters).json()
    return {each["id"]: each["covers"] for each in answer["holdings"]}


def test_the_api_judges_each_holding(client):
    expected = {"a": "no", "b": "partly", "c": "yes", "d": "no", "e": "unknown"}
    assert covers(client, year=1930) == expected
    assert covers(client, volume=47, library="de-x3") == {"c": "no", "d": "yes"}
    assert covers(client, library="X 2") == {"b": "unknown"}


def test_the_api_and_the_page_take_an_issue_or_a_date(client):
    assert [covers(client, volume="XXXI", issue=issue)["b"] for issue in (3, 4)] == ["yes", "no"]
    assert covers(client, date="1929-05")["b"] == "yes"
    assert client.get("/api/records/1/holdings?date=1929-13").status_code == 400
    tree = page(client, "/records/1", date="1930-05", issue=4, library="X 2", lang="de")
    assert texts(tree, "//*[@class='why']") == ["nicht unter den vorhandenen Heften"]


def test_the_api_tells_no_holdings_from_no_title(client):
    assert client.get("/api/records/3/holdings").json() == {"id": "3", "holdings": []}
    assert client.get("/api/records/4/holdings").status_code == 404
    assert client.get("/api/records/1/holdings?year=soon").status_code == 400


def test_a_find_brings_a_librarys_holdings_for_the_cited_year(client):
    asked = {"text": "Deichbote 26 (1925), S. 3", "library": "DE-X2"}
    first = client.get("/api/find", params=asked).json()["hits"][0]
    assert [(each["id"], each["covers"]) for each in first["holdings"]] == [("b", "yes")]


def test_holdings_are_as_described(client):
    description = schemathesis.openapi.from_dict(client.get("/openapi.json").json())
    case = description["/api/records/{id}/holdings"]["GET"].Case(path_parameters={"id": "1"})
    checks = [schemathesis.checks.response_schema_conformance]
    (answer, *_) = case.call_and_validate(base_url=address_of(client), checks=checks).json()[
        "holdings"
    ]
    assert answer.keys() == schemas.Holding.model_fields.keys()


def test_libraries_are_facets(client):
    answer = client.get("/api/search?q=deichbote&facet=isil&facet_limit=1").json()
    assert answer["facets"] == {"isil": [{"value": "de-x2", "count": 2}]}
    tree = page(client, q="deichbote")
    assert texts(tree, "//section[h2='Library (ISIL)']//li")[0] == "DE-X2 2"
    for heading in ("Library (ISIL)", "Library (Sigel)"):
        link = texts(tree, f"//section[h2='{heading}']//@href")[0]
        assert texts(page(client, f"/{link}"), "//h1") == ["2 titles"]
    assert texts(page(client, q="kleiner"), "//section[starts-with(h2, 'Library')]") == []


def test_the_page_lists_each_library_once(client):
    tree = page(client, "/records/1")
    assert texts(tree, "//a[@href='#holdings']") == ["4 libraries"]
    assert texts(tree, LIBRARIES) == ["Amt Zingst", "DE-X2", "DE-X3", MARKUP]
    assert texts(tree, "//p[@class='details']")[:2] == ["no interlibrary loan", "Shelf mark Z 17"]
    assert texts(tree, "//p[@class='details']//@href") == ["https://example.org/bote"]
    assert tree.xpath("//evil | //@evil") == []
    assert texts(page(client, "/records/3"), "//*[@id='holdings']") == []


def test_runs_and_gaps_share_one_axis_and_are_told_in_words(client):
    first, second, *_ = page(client, "/records/1").xpath("//div[@class='run']/svg")
    assert first.get("aria-label") == "1900–1929 held, 1930 not held, 1931–1949 held"
    assert texts(first, "rect/@x") == ["0.0%", "60.0%", "62.0%"]
    assert texts(second, "rect/@x") == ["40.0%", "60.0%"]
    assert texts(second, "rect/@class") == ["yes", "partly"]


def test_a_year_leaves_out_who_lacks_it_and_puts_the_surest_first(client):
    tree = page(client, "/records/1", year=1930, lang="de")
    assert texts(tree, LIBRARIES) == ["DE-X3", "DE-X2", MARKUP]
    assert texts(tree, "//div[@class='run']//strong") == [
        *("vorhanden", "teilweise vorhanden", "unsicher")
    ]
    assert texts(tree, "//*[@id='holdings']/p[@class='reading']") == [
        "Bibliotheken: vorhanden (1), teilweise vorhanden (1), unsicher (1), nicht vorhanden (1). "
        "Alle zeigen"
    ]


@pytest.mark.parametrize(
    ("asked", "listed"), [("zingst", ["Amt Zingst"]), ("x 2", ["DE-X2"]), ("DE-X1", [])]
)
def test_a_library_by_its_name_or_code(client, asked, listed):
    assert texts(page(client, "/records/1", library=asked), LIBRARIES) == listed


def test_a_citation_leads_to_the_holdings_of_its_year(client):
    link = texts(page(client, q="Deichbote 47 (1946), S. 3"), "//h2/a/@href")[0]
    assert texts(page(client, link), LIBRARIES) == ["Amt Zingst", "DE-X3", MARKUP]


def test_the_servers_library_comes_first(serve, index):
    tree = page(serve(create_app(index, library="DE-X3")), "/records/1")
    assert texts(tree, "//ul[@class='libraries']/li[1]/h3") == ["DE-X3 Our library"]


@pytest.mark.parametrize("wrong", [{"year": "30"}, {"date": "Mai"}, {"volume": "1" * 201}])
def test_a_wrong_filter_gets_a_page(client, wrong):
    assert texts(page(client, "/records/1", 400, **wrong), "//h1") == ["This address is not right"]
