"""Holdings inside a MARC title, as Alma, FOLIO and Koha export them."""

import pytest

from indexer import Catalog, Options
from indexer.formats.marc import refreshed
from indexer.holdings import only, unread
from tests.holdings.marc_text import PROFILE, answers, holdings_in, parsed, written
from tests.jobs.deliveries import file, marc, title

FIRST, SECOND = "852 0 $aDE-X1$cStacks$hQK1", "852 0 $aDE-X2$cAnnex$hQK2"
EARLY, LATE = "866 41$a1950-1959", "866 41$a1970-1979"
ONE, TWO = "$82211110000006441", "$82222220000006441"
LAYOUTS = {
    "by order": [FIRST, EARLY, SECOND, LATE],
    "by $8": [FIRST + ONE, SECOND + TWO, LATE + TWO, EARLY + ONE],
    "by $0": [FIRST + "$071", SECOND + "$072", EARLY + "$071", LATE + "$072"],
    "Alma's tags": [f"H{own[1:]}" for own in (SECOND + TWO, FIRST + ONE, EARLY + ONE, LATE + TWO)],
    "the ZDB's 852": ["852   $aDE-X1", "852  1$cZ 1$900", EARLY, "852   $aDE-X2", LATE],
    "with 841": ["841   $ay", FIRST, EARLY, "841   $ay", SECOND, "863 40$81.1$i1970-1979"],
}
EXPECTED = {"DE-X1": ["yes", "no"], "DE-X2": ["no", "yes"]}


def with_fields(*fields):
    return parsed(title("t1", "Bote", *fields))[0]


def by_library(holdings):
    return {own.isil: answers(own, 1955, 1975) for own in holdings}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_library_has_its_own_statements(layout):
    record = with_fields(*LAYOUTS[layout])
    again = [refreshed(record, PROFILE), *parsed(written([record], "marcxml"))]
    for each in (record, *again):
        assert (by_library(holdings_in(each)), unread(each)) == (EXPECTED, [])
        assert {own.id for own in holdings_in(each)} == {own.id for own in holdings_in(record)}
    second = only(record, lambda holding: holding.is_at("DE-X2"))
    assert by_library(holdings_in(second)) == {"DE-X2": ["no", "yes"]}
    assert only(record, lambda holding: False) == with_fields()


def test_a_title_without_a_number_keeps_the_order_of_its_holdings():
    assert (
        by_library(holdings_in(*parsed(marc("na", "245 10$aB", *LAYOUTS["by order"])))) == EXPECTED
    )


@pytest.mark.parametrize("fields", [[FIRST, SECOND, EARLY, LATE], [EARLY, FIRST, LATE, SECOND]])
def test_statements_of_nobody_knows_whom_are_not_guessed(fields):
    record = with_fields(*fields)
    assert by_library(holdings_in(record)) == {isil: ["unknown"] * 2 for isil in EXPECTED}
    assert len(unread(record)) == 1
    assert by_library(holdings_in(only(record, lambda own: own.is_at("DE-X2")))) == {
        "DE-X2": ["unknown"] * 2
    }


def test_sorted_fields_of_one_library_are_one_holding():
    [holding] = holdings_in(with_fields(FIRST, SECOND.replace("X2", "X1"), EARLY, LATE))
    assert (holding.shelf_mark, answers(holding, 1955, 1975)) == ("QK1; QK2", ["yes", "yes"])


def test_alma_has_walls_and_names_libraries_in_several_ways():
    ids = [f"$8229999000000000{number}" for number in range(4)]
    record = with_fields(
        "MBD   $M49X_B$nInvented College",
        *(f"H52 81$bW1$hZ 1$xDE-X1{ids[0]}", f"H66 30$a1.1990 -{ids[0]}", f"H69   $y+006M{ids[0]}"),
        *(f"HOL   $M49X_A{ids[0]}", f"H52 8 $bW1{ids[1]}", f"HOL   $M49X_A{ids[1]}"),
        *(f"H52 8 $bW1{ids[2]}", f"HOL   $M49X_B{ids[2]}"),
        *(f"H52 8 $aDE-X3{ids[3]}", f"HOL   $M49X_C$gtrue{ids[3]}"),
    )
    walled, sibling, nameless = holdings_in(record)
    assert (walled.id, walled.isil, answers(walled, 2000)) == (ids[0][2:], "DE-X1", ["no"])
    assert (sibling.isil, nameless.sigel, nameless.name) == ("DE-X1", "49X_B", "Invented College")
    assert unread(record) == ["a holding that Alma marks as suppressed"]


def test_841_has_the_retention():
    codes = "841   $ay$b9901014p    6l2y0001uueng0990101"
    assert answers(*holdings_in(with_fields(codes, FIRST, "866 41$a1990-")), 2000) == ["no"]


def test_local_fields_are_no_holdings():
    record = with_fields("855   $aDrawer 127", "859 40$uhttp://example.org/", "952   $aNote")
    assert (holdings_in(record), unread(record)) == ([], [])
    assert only(record, lambda holding: False) == record


def test_a_job_reports_what_it_does_not_read(tmp_path):
    delivery = file(
        title("t1", "Bote", *LAYOUTS["by order"], "POR   $a531$nAvailable from 1990"),
        title("t2", "Kurier", "952   $aMAIN$yCR$hv.1", "952   $aMAIN$yCR$hv.2"),
        marc("ny", "001 c1", "004 t2", "866 30$a1990 -", "869   $yhalf a year"),
    )
    report = Catalog.build(tmp_path / "index", [delivery], options=Options(workers=1))
    assert (report.holdings_embedded, report.to_dict()["holdings_unread"]) == (2, 3)
    assert [text.partition("record ")[2] for text in report.warnings] == [
        "t1: not read: an electronic portfolio of Alma in POR",
        "t2: not read: an item of Koha or FOLIO in 952 (and 1 more time)",
        "c1: a coded range or moving wall is not understood, so this holding answers unknown",
    ]


@pytest.mark.parametrize("format", ["marc", "normalized"])
def test_an_export_has_them_once(tmp_path, format):
    Catalog.build(tmp_path / "one", [file(title("t1", "Bote", *LAYOUTS["by order"]))])
    with Catalog.open(tmp_path / "one") as catalog:
        assert catalog.search("bestand DE-X2 1975").total == 1
        exported = written(catalog.export(marc=format == "marc"), format)
    assert Catalog.build(tmp_path / "two", [file(exported)]).holdings_indexed == 2
    with Catalog.open(tmp_path / "two") as catalog:
        assert by_library(catalog.holdings("t1")) == EXPECTED


def test_the_real_alma_title(shared):
    [record] = parsed((shared / "data/holdings/alma-embedded.xml").read_bytes())
    found = holdings_in(record)
    assert (len(found), unread(record)) == (26, [])
    assert all(own.isil for own in found)
    [own] = [own for own in found if own.is_at("DE-6")]
    assert (own.shelf_mark, own.loan_region, own.loan) == ("ZD 7791", "NRW", "c")
    assert (answers(own, 1998), own.gaps) == (["no"], "[N=3]")
