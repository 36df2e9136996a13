import json
import subprocess
import sys
from datetime import datetime, timedelta, timezone
from itertools import product

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from schemathesis import GenerationMode, checks

from indexer import Catalog
from indexer.web import limits
from tests.records import record
from tests.web.serving import address_of


def search(client, q, **parameters):
    response = client.get("/api/search", params={"q": q, **parameters})
    assert response.status_code == 200, response.text
    return response.json()


def ids(answer):
    return [hit["id"] for hit in answer["hits"]]


@pytest.mark.slow
def test_a_search_gives_what_the_command_line_prints(client, index):
    options = {"limit": 2, "offset": 1, "sort": "-year", "facet": "eja", "filter": "ejb 1900-"}
    command = [sys.executable, "-m", "indexer", "search", "zeitung oder arbeiter oder lübeck"]
    command += [f"--index={index}", "--format=json", *(f"--{k}={v}" for k, v in options.items())]
    printed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert search(client, "zeitung oder arbeiter oder lübeck", **options) == printed
    assert (printed["total"], ids(printed)) == (3, ["810000369", "810000113"])


def test_highlights_count_code_points(client_of):
    (hit,) = search(client_of(record("1", "𠮷野 Bote")), "bote")["hits"]
    assert hit["highlights"] == [[3, 7]]


def test_facets_and_filters_can_be_repeated(client):
    answer = search(client, "?", facet=["spr", "scr"], facet_limit=1, filter=["dcz 020", "erf q"])
    assert ids(answer) == ["810000555"]
    assert answer["facets"] == {
        "spr": [{"value": "chi", "count": 1}],
        "scr": [{"value": "hant", "count": 1}],
    }


def test_no_hits_bring_suggestions(client):
    assert search(client, "tit jahrbcuh")["suggestions"] == ["tit jahrbuch"]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ('Der freie Arbeiter: (anarchist. "Zeitung', ["810000113"]),
        ("ISSN 9990-0114", ["810000628"]),
        ("küstenwarte " * 1000, ["810000628"]),
        ("", []),
        (")( ?* \x00", []),
    ],
    ids=["syntax", "label", "long", "empty", "punctuation"],
)
def test_plain_words_never_fail(client, text, found):
    assert ids(search(client, text, mode="plain")) == found


def test_a_find_has_its_reasons(client):
    answer = client.get("/api/find", params={"text": "Coast. Res. Lett."}).json()
    assert (ids(answer), answer["sure"], answer["loose"]) == (["810000636"], True, True)
    assert answer["hits"][0]["reason"] == "abbreviation"
    assert client.get("/api/find", params={"q": "Coast. Res. Lett."}).json() == answer


@pytest.mark.slow
@pytest.mark.parametrize(
    "hint",
    [
        {"issn": "9991-0020"},
        {"year": 1995},
        {"volume": 3},
        {"publisher": "Siel"},
        {"carrier": "online"},
    ],
)
def test_hints_settle_namesakes(client_of, hint):
    client = client_of(
        record("1", "Deichbote", "002@ $0Abvz", "011@ $a2001", "031@ $a12.2001 -", "033A $nKoog"),
        record(
            "2", "Deichbote", "002@ $0Obvz", "011@ $a1990$b1999", "033A $nSiel", "005A $09991-0020"
        ),
    )
    firsts = [client.get("/api/find", params={"text": "Deichbote"} | h).json() for h in ({}, hint)]
    assert [ids(answer)[0] for answer in firsts] == ["1", "2"]


@pytest.mark.parametrize(
    "wrong", ["", "text=a&carrier=vellum", "text=a&year=0", "text=a&limit=101"]
)
def test_a_wrong_find_is_refused(client, wrong):
    assert client.get(f"/api/find?{wrong}").json()["error"]["code"] == "bad-request"


def test_cql_with_its_own_order(client):
    answer = search(client, "ver=möwen sortby eje/sort.descending", mode="cql", sort="title")
    assert (answer["query"], ids(answer)) == ("vlg möwen", ["810000636", "810000628", "81000061X"])


@pytest.mark.parametrize("name", ["810000628", "9900012-X"])
def test_a_record_by_idn_or_zdb_id(client, name):
    answer = client.get(f"/api/records/{name}").json()
    assert (answer["id"], answer["issn"]) == ("810000628", ["9990-0114"])
    assert answer["keys"]["eja"] == ["1991", "1992"]
    years = {"tag": "011@", "occurrence": "", "subfields": [["a", "1933"], ["b", "1989"]]}
    assert years in answer["fields"]


@pytest.mark.parametrize("accept", ["*/*", "text/html, */*"])
def test_a_missing_record_is_told_in_json(client, accept):
    response = client.get("/api/records/1", headers={"Accept": accept})
    assert (response.status_code, response.json()["error"]["code"]) == (404, "not-found")


def test_scan(client):
    answer = client.get("/api/scan?term=Jahrbuch Ö&limit=2&before=1").json()
    assert answer["entries"] == [
        {"value": "jahrbuch meeresoekologie", "count": 1},
        {"value": "jahrbuch oekologie", "count": 1},
    ]


def test_completion(client):
    answer = client.get("/api/suggest?q=jahrb&limit=1").json()
    assert answer == {"titles": ["Jahrbuch Meeresökologie"]}


def test_health(client):
    response = client.get("/health")
    assert (response.json()["status"], response.json()["records"]) == ("ok", 27)
    assert response.headers["cache-control"] == "no-store"
    assert client.head("/health").status_code == 200


def test_health_fails_at_an_age(client, monkeypatch):
    assert client.get("/health?max_age=1d").json()["current_to"] is None
    assert client.get("/health?max_age=36").status_code == 400
    info, then = Catalog.info, datetime.now(timezone.utc) - timedelta(hours=37)
    facts = {"current_to": f"{then:%Y-%m-%dT%H:%M:%SZ}"}
    monkeypatch.setattr(Catalog, "info", lambda catalog: info(catalog) | facts)
    statuses = [client.head(f"/health{age}").status_code for age in ("", "?max_age=2d")]
    stale = client.get("/health?max_age=36h")
    assert (*statuses, stale.status_code, stale.json()["error"]["code"]) == (200, 200, 503, "stale")


def test_a_bad_filter_is_named_with_its_place(client):
    response = client.get("/api/search", params={"q": "bote", "filter": "spr (ger"})
    assert response.status_code == 400
    error = response.json()["error"]
    assert (error["code"], error["query"], error["position"]) == ("bad-query", "spr (ger", 4)


@pytest.mark.parametrize(
    ("address", "told"),
    [
        ("/api/search", "q: Field required"),
        ("/api/search?q=a&limit=many", "limit: "),
        ("/api/search?q=a&offset=-1", "offset: "),
        ("/api/search?q=a&sort=size", "'relevance'"),
        ("/api/search?q=a&facet=colour", "there is no facet 'colour'"),
        ("/api/search?q=colour=1&mode=cql", "there is no index colour"),
        ("/api/scan?key=jahr", "scan ejb or eje"),
    ],
)
def test_wrong_requests(client, address, told):
    response = client.get(address)
    assert response.status_code == 400
    assert told in response.json()["error"]["message"]


@pytest.mark.parametrize(
    ("path", "limit", "parameters"),
    [
        ("search", limits.LARGEST_PAGE, lambda n: {"limit": n}),
        ("search", limits.LARGEST_OFFSET, lambda n: {"offset": n}),
        ("search", limits.LONGEST_QUERY, lambda n: {"q": "a" * n}),
        ("search", limits.LONGEST_QUERY, lambda n: {"q": "a" * n, "mode": "cql"}),
        ("search", limits.LONGEST_QUERY, lambda n: {"q": "a", "filter": "a" * (n - 1)}),
        ("search", limits.MOST_FILTERS, lambda n: {"filter": ["a"] * n}),
        ("search", limits.MOST_FACETS, lambda n: {"facet": ["spr"] * n}),
        ("search", limits.MOST_FACET_VALUES, lambda n: {"facet_limit": n}),
        ("scan", limits.LARGEST_PAGE, lambda n: {"limit": n}),
        ("scan", limits.LONGEST_QUERY, lambda n: {"term": "a" * n}),
        ("suggest", limits.LARGEST_PAGE, lambda n: {"limit": n}),
        ("suggest", limits.LONGEST_QUERY, lambda n: {"q": "a" * n}),
    ],
)
def test_limits(client, path, limit, parameters):
    at, over = (
        client.get(f"/api/{path}", params={"q": "a"} | parameters(n)) for n in (limit, limit + 1)
    )
    assert (at.status_code, over.status_code) == (200, 400)
    assert str(limit) in over.json()["error"]["message"].replace(",", "")


@pytest.mark.parametrize("method", ["POST", "PUT", "DELETE"])
def test_it_only_reads(client, method):
    response = client.request(method, "/api/records/810000628")
    assert (response.status_code, response.headers["allow"]) == (405, "GET")


@pytest.fixture(scope="module")
def description(client):
    return schemathesis.openapi.from_dict(client.get("/openapi.json").json())


CHECKS = [
    checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "mode"),
    [
        ("/api/records/{id}", GenerationMode.POSITIVE),  # any text is an id
        ("/api/records/{id}/holdings", GenerationMode.POSITIVE),
        *product(["/api/search", "/api/find", "/api/scan", "/api/suggest"], GenerationMode),
    ],
)
def test_generated_requests_get_the_described_answers(client, description, path, mode):
    @settings(max_examples=40, phases=[Phase.generate])
    @given(description[path]["GET"].as_strategy(generation_mode=mode))
    def run(case):
        case.call_and_validate(base_url=address_of(client), checks=CHECKS)

    run()


@pytest.mark.parametrize(
    ("path", "arguments"),
    [
        ("/api/search", {"query": {"q": "tit ?", "limit": 100, "facet": ["spr"]}}),
        ("/api/records/{id}", {"path_parameters": {"id": "810000512"}}),
        ("/api/find", {"query": {"text": "Küstenwarte", "library": "DE-1"}}),
        ("/health", {}),
    ],
)
def test_full_answers_are_as_described(client, description, path, arguments):
    case = description[path]["GET"].Case(**arguments)
    assert case.call_and_validate(base_url=address_of(client), checks=CHECKS).status_code == 200
