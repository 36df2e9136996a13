"""Archiving commitments and digitisation: as read, as keys, and on the record page."""

import pytest

from indexer import Catalog, Profile, Serial
from indexer.formats import read
from indexer.formats.marc import iso2709
from indexer.holdings import Holding, as_record
from indexer.record import Field, Record
from indexer.web import create_app
from tests.records import ids, record
from tests.web.reading import page, texts
from tests.web.serving import served

MARC = """\
=LDR  00000nas a2200000 c 4500
=001  m1
=245  10$aKüstenbote
=583  1\\$342.2021-$aArchivierung/Langzeitarchivierung gewa\u0308hrleistet$c2020$fPENW$5DE-61
=583  1\\$31794-1795;1797$aDigitalisiert$5DE-1$2pdager
=583  \\\\$hVerfilmungsurheber: <b>Stadtarchiv</b>
=583  0\\$aCommitted to retain$5DE-7
"""


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("preservation")
    (folder / "title.mrk").write_text(MARC, "utf-8")
    pica = [record("p1", "Inselbote", "046X $aaa$5DE-1"), record("p2", "Deichbote")]
    Catalog.build(folder / "index", [folder / "title.mrk", *pica])
    with Catalog.open(folder / "index") as catalog:
        yield catalog


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("046X $aaa$5DE-101", [("archived", "DE-101")]),
        ("046X $aab$5DE-5$5DE-6", [("archiving-planned", "DE-5"), ("archiving-planned", "DE-6")]),
        ("046X $aac$5DE-5", [("", "DE-5")]),
        ("046X $0a$hdurch die DNB", [("archived", "")]),
        ("046X $0c", [("", "")]),
        ("583/1# $aLangzeitarchivierung gewährleistet : durch die DNB", [("archived", "")]),
        ("583/1# $aLangzeitarchivierung nicht beabsichtigt$5DE-1", [("", "DE-1")]),
        ("583/1# $aWill digitize;$5DGPO", [("digitising-planned", "DGPO")]),
        ("583/1# $adigitized$lcommitted to preserve$5MiAaHDL", [("digitised", "MiAaHDL")]),
        ("583/1# $2pda", []),
    ],
)
def test_only_a_promise_counts_as_archived(line, expected):
    found = Serial(record("1", line)).preservation
    assert [(each.action, each.library) for each in found] == expected


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("lza archived", ["m1", "p1"]),
        ("lza digitised", ["m1"]),
        ("lza DE-1", ["m1", "p1"]),
        ("lza archived/DE-1", ["p1"]),
        ("lza DE-7", []),
        ("tit *bote nicht lza *", ["p2"]),
    ],
)
def test_the_key(catalog, query, expected):
    assert sorted(ids(catalog, query)) == expected


def test_codes_become_terms_in_marc_and_come_back(tmp_path):
    title = record("1", "Bote", "046X $31990-$aca$5DE-1", "046X $0a")
    path = tmp_path / "title.mrc"
    path.write_bytes(iso2709.write(title, Profile.load(), lambda lost: None))
    assert b"\x1f31990-\x1faDigitalisiert\x1f5DE-1\x1f2pdager" in path.read_bytes()
    (entry,) = read([path], Profile.load())
    assert entry.record.first("046X", "a") == "ca"
    assert Serial(entry.record).preservation == Serial(title).preservation


def test_the_record_page(catalog, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with served(create_app(catalog)) as client:
        english, german = (page(client, f"/records/m1?lang={code}") for code in ("en", "de"))
        without = page(client, "/records/p2")
    assert texts(english, "//section[h2='Archiving and digitisation']/dl/*") == [
        *("Kept for good", "DE-61 · 42.2021- · PENW · recorded 2020"),
        *("Digitised", "DE-1 · 1794-1795;1797"),
        *("Note", "Verfilmungsurheber: <b>Stadtarchiv</b>"),
    ]
    assert texts(german, "//section[h2='Archivierung und Digitalisierung']//dt") == [
        *("Archivierung gewährleistet", "Digitalisiert", "Anmerkung")
    ]
    assert "Archiving and digitisation" not in texts(without, "//h2")


def test_the_record_page_has_the_promises_in_holdings_records(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    holding = as_record(Holding("h1", "DE-X1", statement="1950 - 1959"), "1", "", "marc")
    promise = Field("583", "1#", (("a", "committed to retain"),))
    Catalog.build(tmp_path / "index", [record("1", "Bote"), Record([*holding, promise])])
    with served(create_app(tmp_path / "index")) as client:
        shown = texts(page(client, "/records/1"), "//section[h2='Archiving and digitisation']/dl/*")
    assert shown == ["Kept for good", "DE-X1 · 1950 - 1959"]
