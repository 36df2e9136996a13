import json

import pytest
from fastapi import FastAPI
from jsonschema import Draft7Validator
from referencing import Registry, Resource
from referencing.jsonschema import DRAFT7

from indexer.web import create_app
from tests.records import record
from tests.web.serving import address_of

LETTERS, WARTE = "9900013-1", "9900012-X"
BATCH = {
    "abbreviated": {"query": "Coastal Res. Lett.", "type": "serial", "type_strict": "should"},
    "numbered": {"properties": [{"pid": "eISSN", "v": [99900114]}], "limit": 1},
    "unknown": {"query": "Xylqz"},
}
EXTENSION = {"ids": [WARTE, "missing"], "properties": [{"id": "issn"}, {"id": "place"}]}


def ask(client, **fields):
    return client.post("/reconcile", data={name: json.dumps(v) for name, v in fields.items()})


def candidates(client, query, **properties):
    given = [{"pid": pid, "v": value} for pid, value in properties.items()]
    return ask(client, queries={"q": {"query": query, "properties": given}}).json()["q"]["result"]


def suggested(client, kind, prefix, **more):
    reply = client.get(f"/reconcile/suggest/{kind}", params={"prefix": prefix, **more})
    return [each["id"] for each in reply.json()["result"]]


def test_a_batch_by_post_and_by_get(client):
    results = ask(client, queries=BATCH).json()
    firsts = {key: [(c["id"], c["match"]) for c in r["result"][:1]] for key, r in results.items()}
    assert firsts == {"abbreviated": [(LETTERS, True)], "numbered": [(WARTE, True)], "unknown": []}
    assert client.get("/reconcile", params={"queries": json.dumps(BATCH)}).json() == results


def test_an_issn_that_contradicts_the_name_is_no_match(client):
    found = candidates(client, "Coastal research letters", issn="9990-0114")
    assert {each["id"] for each in found} >= {LETTERS, WARTE}
    assert not any(each["match"] for each in found)


def test_an_identifier_of_our_own_is_that_record(client):
    space = client.get("/reconcile").json()["identifierSpace"]
    [found] = candidates(client, space + LETTERS)
    assert (found["id"], found["match"]) == (LETTERS, True)


def test_properties_settle_namesakes(client_of):
    client = client_of(
        record("1", "Wattbote", "002@ $0Abxz", "011@ $a1900$b1920", "033A $nAnker"),
        record("2", "Wattbote", "002@ $0Abxz", "011@ $a1990", "033A $nBoje"),
        record("3", "Wattbote", "002@ $0Obxz", "011@ $a1990", "033A $nBoje"),
    )
    for properties, id in [
        ({"year": 1910.0}, "1"),
        ({"publisher": {"id": "Q1", "name": "Anker"}}, "1"),
        ({"carrier": "print"}, "2"),
        ({"carrier": "online"}, "3"),
    ]:
        assert candidates(client, "Wattbote", **properties)[0]["id"] == id


def test_odd_cells_do_not_cost_their_batch(client):
    batch = {
        "empty": {"query": " "},
        "number": {"query": 4711},
        "\ud800": {"query": "\ud800\0 " + "a" * 5000},
        "good": {"query": "Küstenwarte", "properties": [{"pid": "colour", "v": "blue"}]},
    }
    results = ask(client, queries=batch).json()
    assert list(results) == list(batch)
    assert (results["good"]["result"][0]["id"], results["good"]["ignored"]) == (WARTE, ["colour"])


def test_the_addresses_of_the_manifest_work_under_a_prefix(index, serve):
    portal = FastAPI()
    portal.mount("/serials", create_app(index))
    client = serve(portal)
    manifest = client.get("/serials/reconcile").json()
    for page in ("view", "preview"):
        assert "Küstenwarte" in client.get(manifest[page]["url"].replace("{{id}}", WARTE)).text
    services = [*manifest["suggest"].values(), manifest["extend"]["propose_properties"]]
    for address in [manifest["logo"], *(s["service_url"] + s["service_path"] for s in services)]:
        assert client.get(address).status_code == 200


def test_suggestions(client):
    for prefix in ("Coastal rese", "coastal res. lett.", LETTERS, "810000636"):
        assert suggested(client, "entity", prefix)[0] == LETTERS
    assert suggested(client, "entity", "b", cursor=1)[:2] == suggested(client, "entity", "b")[1:3]
    assert suggested(client, "entity", "") == []
    assert suggested(client, "property", "Publ") == ["publisher"]
    assert suggested(client, "type", "ser") == ["serial"]


def test_extension(client):
    assert ask(client, extend=EXTENSION).json()["rows"] == {
        WARTE: {"issn": [{"str": "9990-0114"}], "place": [{"str": "Lübeck"}, {"str": "Hamburg"}]},
        "missing": {"issn": [], "place": []},
    }
    one = {"ids": [WARTE], "properties": [{"id": "place", "settings": {"limit": "1"}}]}
    assert ask(client, extend=one).json()["rows"][WARTE]["place"] == [{"str": "Lübeck"}]


def test_a_preview_shows_text_as_text(client_of):
    client = client_of(record("1", "<script>Watt", "033A $n<img src=x>"))
    page = client.get("/reconcile/preview?id=1").text
    assert ("<script" in page, "<img" in page, "&lt;script&gt;Watt" in page) == (False, False, True)
    assert client.get("/reconcile/preview?id=2").status_code == 404


@pytest.mark.parametrize("cors", [[], ["https://opac.example.org"]])
def test_any_page_may_call(index, serve, cors):
    client, origin = serve(create_app(index, cors=cors)), {"Origin": "http://127.0.0.1:3333"}
    for path in ("", "/", "/suggest/type", "?queries=broken"):
        reply = client.get(f"/reconcile{path}", headers=origin)
        assert reply.headers["Access-Control-Allow-Origin"] == "*"
    asking = client.options(
        "/reconcile", headers=origin | {"Access-Control-Request-Method": "POST"}
    )
    assert (asking.status_code, asking.headers["Access-Control-Allow-Origin"]) == (204, "*")
    assert "Access-Control-Allow-Origin" not in client.get("/health", headers=origin).headers


def test_jsonp(client):
    reply = client.get("/reconcile?callback=jQuery1_2")
    assert reply.text == f"/**/jQuery1_2({client.get('/reconcile').text})"
    assert reply.headers["Content-Type"].startswith("text/javascript")
    assert client.get("/reconcile?callback=alert(1);x").status_code == 400


@pytest.mark.parametrize(
    ("fields", "status", "message"),
    [
        ({"queries": []}, 400, "must be a JSON object"),
        ({"queries": {"q": "Watt"}}, 400, "query 'q': it must be an object"),
        ({"queries": {"q": {"query": ["Watt"]}}}, 400, "a text or a number"),
        ({"queries": {"q": {"query": "Watt", "limit": -1}}}, 400, "limit must be"),
        ({"queries": {"q": {"properties": [{"pid": "issn"}]}}}, 400, "'pid' and 'v'"),
        ({"queries": {n: {"query": "Watt"} for n in range(51)}}, 413, "50 queries"),
        ({"queries": {"q": {"query": "a" * 600_000}}}, 413, "524,288 bytes"),
        ({"extend": {"ids": [1], "properties": []}}, 400, "a list of texts"),
        ({"extend": {"ids": ["1"], "properties": [{"id": "colour"}]}}, 400, "no property"),
        ({"extend": {"ids": ["1"] * 501, "properties": []}}, 413, "500 ids"),
        ({"query": "Watt"}, 400, "'queries' or 'extend'"),
    ],
)
def test_refusals(client, fields, status, message):
    reply = ask(client, **fields)
    assert (reply.status_code, message in reply.json()["message"]) == (status, True)


def test_replies_fit_the_schemas_of_the_specification(client, shared):
    files = (shared / "data" / "reconciliation").glob("*.json")
    schemas = {file.stem: json.loads(file.read_text("utf-8")) for file in files}
    registry = Registry().with_resources(
        (schema["$id"], Resource(schema, DRAFT7)) for schema in schemas.values()
    )
    proposal = client.get("/reconcile/properties?type=serial").json()
    everything = EXTENSION | {"properties": proposal["properties"]}
    documents = {
        "manifest": client.get("/reconcile").json(),
        "reconciliation-query-batch": BATCH,
        "reconciliation-result-batch": ask(client, queries=BATCH).json(),
        "suggest-entities-response": client.get("/reconcile/suggest/entity?prefix=k").json(),
        "suggest-properties-response": client.get("/reconcile/suggest/property?prefix=i").json(),
        "suggest-types-response": client.get("/reconcile/suggest/type?prefix=s").json(),
        "data-extension-property-proposal": proposal,
        "data-extension-query": everything,
        "data-extension-response": ask(client, extend=everything).json(),
    }
    for name, document in documents.items():
        assert all(document.values()), name
        Draft7Validator(schemas[name], registry=registry).validate(document)


@pytest.mark.slow
def test_the_client_reconciler(client):
    import pandas
    from reconciler import reconcile

    table = reconcile(
        pandas.Series(["Coastal Res. Lett.", "Küstenwarte"]),
        type_id="serial",
        property_mapping={"issn": pandas.Series(["9990-0122", "9990-0114"])},
        reconciliation_endpoint=f"{address_of(client)}/reconcile",
    )
    assert (list(table["id"]), list(table["match"])) == ([LETTERS, WARTE], [True, True])
