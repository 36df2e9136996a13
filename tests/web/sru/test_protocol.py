import io

import pytest
from lxml import etree

from indexer import Catalog
from indexer.web import limits
from tests.records import record
from tests.web.reading import NAMESPACES, diagnostics, sru, texts, xml


def ids(tree):
    return texts(tree, "//marc:controlfield[@tag='001']")


def names(element):
    return [etree.QName(child).localname for child in element]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("clause", "found"),
    [
        ("woe=möwen küstenschutz", ["810000628"]),
        ("tit=wassaja", ["810000334"]),
        ('tst="freie arb*"', ["810000113"]),
        ("iss=99900114", ["810000628"]),
        ("num=9990-0114", ["810000628"]),
        ("num=9900012-X", ["810000628"]),
        ("zdbid=9900012x", ["810000628"]),
        ("idn=81000061X", ["81000061X"]),
        ("ver=kohlhammer", ["810000288"]),
        ("ver=mainz", []),
        ("vort=mainz", ["810000288"]),
        ("koe=küstenkunde", ["81000061X"]),
        ("spr=heb", ["810000547"]),
        ("dcz=930", ["810000520"]),
        ("eje=1933", ["810000628"]),
        ("ejl=1933", ["810000113"]),
        ("tig=compact", ["810000369"]),
        ("eja=1987", ["810000113"]),
        ("scr=Cyrl", ["810000512"]),
    ],
)
def test_indexes_with_and_without_their_prefix(client, clause, found):
    for query in (clause, f"dnb.{clause}"):
        tree = sru(client, version="1.1", operation="searchRetrieve", query=query)
        assert (ids(tree), diagnostics(tree)) == (found, [])


@pytest.mark.parametrize(("version", "own"), [("1.1", []), ("1.2", ["recordIdentifier"])])
def test_a_response_has_its_elements_in_the_order_of_the_standard(client, version, own):
    tree = sru(client, version=version, query="dc.title=jahrbuch", maximumRecords=1)
    assert names(tree) == [
        *("version", "numberOfRecords", "records"),
        *("nextRecordPosition", "echoedSearchRetrieveRequest"),
    ]
    assert [each.text for each in tree[:4]] == [version, "2", None, "2"]
    expected = ["recordSchema", "recordPacking", "recordData", *own, "recordPosition"]
    assert names(tree[2][0]) == expected


def test_a_large_page_is_cut_and_the_rest_follows(client_of):
    client = client_of(*(record(f"{n:03}", "Bote") for n in range(limits.LARGEST_PAGE + 1)))
    first = sru(client, query="bote", maximumRecords=1000)
    assert (len(ids(first)), texts(first, "//srw:nextRecordPosition")) == (100, ["101"])
    last = sru(client, query="bote", startRecord=101)
    assert (ids(last), texts(last, "//srw:nextRecordPosition")) == (["100"], [])


@pytest.mark.parametrize(
    ("parameters", "found"),
    [
        ({"query": "ver=möwen sortby tit"}, ["810000636", "810000628", "81000061X"]),
        ({"query": "ver=möwen sortby eje"}, ["81000061X", "810000628", "810000636"]),
        ({"query": "ver=möwen", "sortKeys": "tit,,0"}, ["81000061X", "810000628", "810000636"]),
    ],
)
def test_sorting(client, parameters, found):
    assert ids(sru(client, **parameters)) == found


@pytest.mark.parametrize("schema", ["MARC21-xml", "PicaPlus-xml", "picaxml"])
def test_a_response_can_be_indexed_again(client, tmp_path, schema):
    parameters = {"query": "scr=hebr", "recordSchema": schema}
    Catalog.build(tmp_path / "copy", io.BytesIO(client.get("/sru", params=parameters).content))
    with Catalog.open(tmp_path / "copy") as copy:
        assert [hit.id for hit in copy.search("tst הספרייה החדשה").hits] == ["810000547"]


def test_dublin_core_packed_as_a_string(client):
    tree = sru(client, query="scr=grek", recordSchema="oai_dc", recordPacking="string")
    described = etree.fromstring(tree.findtext(".//srw:recordData", namespaces=NAMESPACES))
    titles = ["Deltio nēsiōtikēs archaiologias", "Δελτίο νησιωτικής αρχαιολογίας"]
    assert texts(described, "dc:title") == titles
    assert texts(described, "dc:identifier") == ["9990-0017", "810000520", "9900002-7"]
    assert texts(described, "dc:date") == ["1960-"]


def test_a_record_is_shaped_as_the_zdb_sends_it(client_of, shared):
    original = shared / "data/pica/zdb-sru-ppxml.xml"
    theirs = etree.parse(original).getroot()
    asked = {etree.QName(e).localname: e.text for e in theirs[-2] if e.text}
    ours = sru(client_of(original), operation="searchRetrieve", **asked)
    assert names(ours[2][0]) == names(theirs[2][0])
    for path in ("//srw:recordSchema", "//ppxml:global/*/@id", "//ppxml:global//ppxml:subf"):
        assert texts(ours, path) == texts(theirs, path) != []


@pytest.mark.parametrize(
    ("position", "terms"),
    [
        (0, ["journal of marine libraries", "juedische arbeiter"]),
        (1, ["jahrbuch oekologie", "journal of marine libraries"]),
        (2, ["jahrbuch meeresoekologie", "jahrbuch oekologie"]),
        (3, ["illustrierte zeitung", "jahrbuch meeresoekologie"]),
    ],
)
def test_scan_puts_the_term_where_it_is_asked_for(client, position, terms):
    clause = 'tst="Jahrbuch Ökologie"'
    tree = sru(client, scanClause=clause, maximumTerms=2, responsePosition=position)
    assert texts(tree, "//srw:term/srw:value") == terms


@pytest.mark.slow
def test_every_index_does_what_explain_says(client):
    indexes = sru(client).findall(".//zr:index", NAMESPACES)
    assert len(indexes) > 17
    for index in indexes:
        name = ".".join(texts(index, ".//@set") + texts(index, ".//zr:name"))
        works = {
            "search": sru(client, query=f"{name}=1990", maximumRecords=0),
            "scan": sru(client, scanClause=f"{name}=1990"),
            "sort": sru(client, query=f"a sortby {name}"),
        }
        assert {k: str(not diagnostics(v)).lower() for k, v in works.items()} == index.attrib, name


@pytest.mark.parametrize(
    ("query_string", "number"),
    [
        ("operation=update", 4),
        ("version=2.0&query=a", 5),
        ("query=a&startRecord=0", 6),
        ("query=a&maximumRecords=ten", 6),
        ("operation=searchRetrieve", 7),
        ("operation=scan", 7),
        ("query=a&colour=red", 8),
        ("query=tit%3D", 10),
        pytest.param("query=" + "a" * (limits.LONGEST_QUERY + 1), 12, id="long"),
        ("query=sgn%3D1", 16),
        ("query=zeta.none%3D1", 16),
        ("query=eje%3Dsoon", 36),
        ("query=jahrbuch&startRecord=3", 61),
        (f"query=a&startRecord={limits.LARGEST_OFFSET + 2}", 61),
        ("query=a&recordSchema=RDFxml", 66),
        ("query=a&recordPacking=json", 71),
        ("query=a&recordXPath=/", 72),
        ("query=a&sortKeys=tit+eje", 84),
        ("query=a&sortKeys=spr", 88),
        ("query=a&stylesheet=a.xsl", 110),
        ("scanClause=a&maximumTerms=2&responsePosition=4", 120),
        (f"scanClause=a&maximumTerms={limits.LARGEST_PAGE + 1}", 121),
    ],
)
def test_diagnostics(client, query_string, number):
    assert diagnostics(xml(client.get(f"/sru?{query_string}"))) == [number]


def test_no_hits_and_extra_parameters_are_no_fault(client):
    tree = sru(client, query="nirgends", accessToken="old", **{"x-info": "1"})
    assert (texts(tree, "srw:numberOfRecords"), diagnostics(tree)) == (["0"], [])


def test_a_form_by_post(client):
    response = client.post("/sru?version=1.1", data={"query": "küstenschutz"})
    assert (ids(xml(response)), texts(xml(response), "srw:version")) == (["810000628"], ["1.1"])
    too_long = client.post("/sru", data={"query": "a", "x-pad": "a" * limits.LARGEST_BODY})
    assert diagnostics(xml(too_long)) == [12]


def envelope(query):
    return (
        f'<Envelope xmlns="{NAMESPACES["soap"]}"><Body><searchRetrieveRequest '
        f'xmlns="{NAMESPACES["srw"]}"><!-- a comment --><query>{query}</query>'
        "</searchRetrieveRequest></Body></Envelope>"
    )


@pytest.mark.parametrize(
    ("body", "found", "faults"),
    [
        (envelope("küstenschutz"), ["810000628"], []),
        (envelope(""), [], [7]),
        (envelope("a")[:-5], [], [1]),
        ("", [], [1]),
        ("<other/>", [], [4]),
        ('<!DOCTYPE Envelope [<!ENTITY e "küstenschutz">]>' + envelope("&e;"), [], [4]),
    ],
    ids=["search", "no query", "cut off", "empty", "no envelope", "entity"],
)
def test_soap(client, body, found, faults):
    tree = xml(client.post("/sru", content=body, headers={"Content-Type": "text/xml"}))
    (response,) = tree.findall("soap:Body/srw:*", NAMESPACES)
    assert (ids(response), diagnostics(response)) == (found, faults)
