"""What clients of the ZDB's own server rely on."""

import io
import lzma
import shutil

import pytest
from lxml import etree

from indexer import Catalog
from indexer.query.languages.cql_indexes import INDEXES, UNSUPPORTED
from indexer.web import create_app, limits
from tests.records import record
from tests.web.holdings import holding, title_with
from tests.web.reading import NAMESPACES, diagnostics, sru, texts, xml
from tests.web.serving import served

ZDB_INDEXES = (
    "woe tit tst iss num zdbid idn ver koe isil sigel fid sgn bbi koeref vort successorsof ejl eje "
    "maintitlesof evl erf supplementsof paralleleditionsof ssg predecessorsof kfr spr frm dok cpl "
    "psg vozref voz dcz per perref ela eid oa isbn url"
)

RECORDS = [
    record(
        "print",
        *("Der @Deichbote", "002@ $0Abvz", "006Z $09900201-2", "005A $09991-0012", "018@ $aq"),
        *("019@ $aXA-DE", "031@ $aJahrgang 1.1950 -", "045T $a6,22$aFID-GEO-DE-7"),
        *("029A $9k1$aDeichverband", "028A $9p1$dHauke$aHaien", "004A $0978-3-00-000000-2"),
        *("039D $9online$09900202-4", "039E $bf$9old", "039C $9extra"),
    ),
    record(
        "online",
        *("Der @Deichbote", "002@ $0Obvz", "006Z $09900202-4", "005A $09991-0020"),
        *("005P $Sp$09991-0012", "011@ $a2001$b2019", "033A $pHusum$nSielverlag"),
        *("017A $anl", "017B $aZDB-1-DEI", "009Q $uhttps://example.org/deich/$zLF"),
        "039D $9print$gAbvz$I9991-0012$09900201-2",
    ),
    record("old", "Sielblatt", "002@ $0Ebvz", "017A $azt", "033H $9g1$aHusum", "039E $bs$9print"),
    record("extra", "Deichkarten", "002@ $0Advz", "017A $akt", "039B $9print"),
    record("trial", "Wattpost", "002@ $0Obvz", "009Q $uhttp://example.org/watt$zKF"),
    *title_with("held", "Koogkalender", holding("1", "DE-X1", "1950 -", sigel="X 1")),
]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    path = tmp_path_factory.mktemp("zdb") / "index"
    Catalog.build(path, RECORDS)
    with served(create_app(path)) as client:
        yield client


def found(client, query):
    tree = sru(client, query=query)
    assert diagnostics(tree) == []
    return " ".join(sorted(texts(tree, "//srw:recordIdentifier")))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "ids"),
    [
        ("frm=O", "online trial"),
        ("frm=e", "old"),
        ("frm=kt", "extra"),
        ("frm=nl", ""),
        ('frm any "E O"', "old online trial"),
        ("frm<>O and tit=deichbote", "print"),
        ("dok=Zeitung", "old"),
        ("dok=Serie", "extra"),
        ("dok=Zeitschrift", "online print trial"),
        ("dok=Zeit*", "old online print trial"),
        ("cpl=nl", "online"),
        ("cpl=zt", ""),
        ("psg=ZDB-1-DEI", "online"),
        ("kfr=1", "online trial"),
        ("oa=1", "online"),
        ("oa=0 and frm=O", "trial"),
        ("erf=q", "print"),
        ("ela=XA-DE", "print"),
        ("ssg=6,22", "print"),
        ("fid=FID-GEO-DE-7", "print"),
        ("evl=1950", "print"),
        ("per=haien", "print"),
        ("perref=p1", "print"),
        ("koeref=k1", "print"),
        ("voz=husum", "old"),
        ("vozref=g1", "old"),
        ("isbn=9783000000002", "print"),
        ('url="http://www.example.org/deich"', "online"),
        ("successorsof=old", "print"),
        ("predecessorsof=print", "old"),
        ("supplementsof=print", "extra"),
        ("maintitlesof=extra", "print"),
        ("paralleleditionsof=9900201-2", "online"),
        ("isil=DE-X1", "held"),
        ('sigel="X 1"', "held"),
    ],
)
def test_indexes(client, query, ids):
    assert found(client, f"dnb.{query}") == found(client, query) == ids


def test_each_index_of_the_zdb_is_explained_or_refused_by_name(client):
    explained = texts(sru(client), "//zr:name[@set='dnb']")
    refused = [name for name in ZDB_INDEXES.split() if name not in explained]
    assert sorted(f"dnb.{name}" for name in refused) == sorted(UNSUPPORTED)
    for name in refused:
        tree = sru(client, query=f"{name}=1")
        assert diagnostics(tree) == [16]
        assert "is not supported" in texts(tree, "//diag:message")[0]


def test_an_index_of_the_first_format_answers_or_asks_for_a_reindex(serve, fixtures, tmp_path):
    client = serve(create_app(shutil.copytree(fixtures / "index-format-1", tmp_path / "old")))
    assert found(client, "tit=arbeiter not (frm=O or dok=Zeitung or cpl=nl)") == "1"
    explained = texts(sru(client), "//zr:name[@set='dnb']")
    assert {"frm", "dok", "cpl", "psg", "erf", "ela"} <= set(explained)
    lacking = [name for name in INDEXES if name.startswith("dnb.") and name[4:] not in explained]
    assert "dnb.successorsof" in lacking
    for name in lacking:
        tree = sru(client, query=f"{name}=1")
        assert diagnostics(tree) == [16]
        assert "zeta reindex" in texts(tree, "//diag:message")[0]
    assert diagnostics(sru(client, query="bote", recordSchema="MARC21plus-xml")) == []


GOKB = (
    "/sru/zdb?version=1.1&operation=searchRetrieve&recordSchema=PicaPlus-xml&maximumRecords=10"
    "&query=dnb.{}%3D{}+and+dnb.frm%3DO"
)
YGOR = (
    "/sru/zdb?version=1.1&operation=searchRetrieve&maximumRecords=10&recordSchema=PicaPlus-xml"
    "&query=dnb.{}%3D{}%20and%20dnb.frm=O"
)


@pytest.mark.parametrize("request_", [GOKB, YGOR], ids=["GOKb", "ygor"])
@pytest.mark.parametrize(
    "number", [("iss", "9991-0020"), ("iss", "9991-0012"), ("zdbid", "9900202-4")]
)
def test_look_ups_of_the_online_edition(client, request_, number):
    tree = xml(client.get(request_.format(*number)))
    path = "srw:records/srw:record/srw:recordData/ppxml:record/ppxml:global"
    (title,) = tree.findall(path, NAMESPACES)
    assert title.prefix == "ppxml"  # ygor names the elements by their prefix
    read = {f"{tag.get('id')}:{each.get('id')}": each.text for tag in title for each in tag}
    assert read.items() >= {
        *(("006Z:0", "9900202-4"), ("021A:a", "Der @Deichbote"), ("005A:0", "9991-0020")),
        *(("011@:a", "2001"), ("011@:b", "2019"), ("033A:n", "Sielverlag")),
        *(("039D:g", "Abvz"), ("039D:I", "9991-0012")),
    }


@pytest.mark.parametrize("request_", [GOKB, YGOR], ids=["GOKb", "ygor"])
def test_a_look_up_of_a_printed_title_has_no_records(client, request_):
    tree = xml(client.get(request_.format("zdbid", "9900201-2")))
    assert texts(tree, "srw:numberOfRecords | srw:records | srw:diagnostics") == ["0"]


@pytest.mark.parametrize(
    ("identifier", "root"),
    [
        ("info:srw/schema/1/dc-v1.1", "{info:srw/schema/1/dc-schema}dc"),
        ("info:srw/schema/1/marcxml-v1.1", "{http://www.loc.gov/MARC21/slim}record"),
        ("info:srw/schema/5/picaXML-v1.0", "{info:srw/schema/5/picaXML-v1.0}record"),
    ],
)
def test_standard_schema_identifiers(client, identifier, root):
    tree = sru(client, query="wattpost", recordSchema=identifier)
    assert texts(tree, "//srw:record/srw:recordSchema") == [identifier]
    (content,) = tree.find(".//srw:recordData", NAMESPACES)
    assert content.tag == root
    assert "Wattpost" in content.itertext()


def test_a_page_with_too_many_holdings_ends_early(client_of, monkeypatch):
    monkeypatch.setattr(limits, "MOST_HOLDINGS", 3)
    counts = {"1": 4, "2": 2, "3": 1, "4": 1}
    client = client_of(
        *(
            each
            for id, count in counts.items()
            for each in title_with(id, "Bote", *(holding(f"{id}{n}") for n in range(count)))
        )
    )
    pages = [
        sru(client, query="bote", recordSchema="MARC21plus-xml", startRecord=n) for n in (1, 2, 4)
    ]
    assert [texts(page, "//srw:nextRecordPosition") for page in pages] == [["2"], ["4"], []]
    assert ["".join(t[0] for t in texts(page, "//marc:record/@type")) for page in pages] == [
        *("BHHHH", "BHHBH", "BH")
    ]


@pytest.mark.slow
def test_titles_with_holdings_come_as_the_zdb_sends_them(client_of, shared, tmp_path):
    original = shared / "data/holdings/zdb-sru-1364.xml.xz"
    theirs = etree.fromstring(lzma.decompress(original.read_bytes()))
    asked = {"query": "cql.allRecords=1", "recordSchema": "MARC21plus-xml", "maximumRecords": 20}
    response = client_of(original).get("/sru/zdb", params=asked)

    def outline(tree):
        return sorted(
            (texts(each, "*/@type"), sorted(texts(each, "*/marc:controlfield[@tag='001']")))
            for each in tree.iterfind(".//srw:recordData/marc:collection", NAMESPACES)
        )

    assert outline(xml(response)) == outline(theirs)
    assert len(outline(theirs)) == 20
    Catalog.build(tmp_path / "copy", io.BytesIO(response.content))
    with Catalog.open(tmp_path / "index") as first, Catalog.open(tmp_path / "copy") as second:
        for id in texts(xml(response), "//srw:recordIdentifier"):
            assert second.holdings(id) == first.holdings(id) != []
