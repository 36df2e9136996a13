"""A list becomes holdings records, which a job reads like any others."""

import csv
import io
from datetime import date

import pytest

from indexer import Catalog, UsageError
from indexer.holdings import Holding, as_record, read
from indexer.holdings.ranges import Wall
from indexer.lists import TitleList
from tests.lists.answers import answers, kbart

TODAY = date(2020, 7, 15)
PRINT, ONLINE = "9920003-X", "9920004-1"
OFFER = {"title": "Austernfischer", "issn": "9992-0034", "url": "https://example.org/af"}


@pytest.fixture
def holdings_of(listed, shore, warnings):
    def convert(*rows):
        titles = listed(kbart(*(OFFER | row for row in rows)), on_warning=warnings.append)
        return titles.match(shore).holdings("DE-X9")

    return convert


@pytest.fixture
def indexed(holdings_of, shore_titles, tmp_path):
    """The holdings that an index has of each edition, once it has read the rows' records."""

    def index(*rows, format="marcxml"):
        data = holdings_of(*rows).to_bytes(format)
        report = Catalog.build(tmp_path / "index", [*shore_titles, io.BytesIO(data)])
        assert not report.warnings
        with Catalog.open(tmp_path / "index") as catalog:
            return {id: catalog.holdings(id, library="DE-X9") for id in (PRINT, ONLINE)}

    return index


def covers(holding, *whens):
    return [
        holding.judged(today=TODAY, **{"date" if isinstance(when, str) else "year": when}).covers
        for when in whens
    ]


@pytest.mark.parametrize("format", ["marcxml", "marc"])
def test_a_row_goes_to_the_online_edition_with_all_that_it_says(indexed, format):
    row = {"first": "1970-07-01", "volume": "11", "last": "1990-12-31", "last_volume": "31"}
    held = indexed(row | {"note": "Hybrid journal"}, format=format)
    [holding] = held[ONLINE]
    assert covers(holding, 1969, 1970, "1970-03", "1970-09", 1990, 1991) == [
        *("no", "partly", "no", "yes", "yes", "no")
    ]
    assert (holding.judged(volume=20).covers, holding.url) == ("yes", OFFER["url"])
    assert (holding.notes, held[PRINT]) == (("Hybrid journal",), [])


@pytest.mark.parametrize(
    "row", [{"depth": "print"}, {"zdb_id": PRINT, "url": ""}], ids=["depth", "ZDB-ID"]
)
def test_a_row_may_be_of_the_print_edition(indexed, row):
    assert [len(each) for each in indexed(row | {"first": "1970"}).values()] == [1, 0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("embargo", "expected"),
    [
        ("P1Y", ["yes", "yes", "partly", "no", "no"]),
        ("P60D", ["yes", "yes", "yes", "yes", "no"]),
        ("R2Y", ["no", "no", "yes", "yes", "yes"]),
        ("R10Y;P60D", ["no", "yes", "yes", "yes", "no"]),
    ],
)
def test_embargoes(indexed, embargo, expected):
    [holding] = indexed({"first": "1970", "embargo": embargo})[ONLINE]
    assert covers(holding, 2000, 2015, 2019, "2020-02", "2020-07-01") == expected


def test_the_rows_of_one_title_become_one_record(indexed):
    rows = [{"first": "1980"}, {"first": "1960", "last": "1969"}, {"first": "1980"}]
    [holding] = indexed(*rows)[ONLINE]
    assert covers(holding, 1965, 1975, 1985) == ["yes", "no", "yes"]


def test_an_embargo_or_a_selection_stays_with_its_own_row(indexed):
    rows = [{"first": "1960", "last": "1969"}, {"first": "1980", "embargo": "R2Y"}]
    rows.append({"first": "1970", "last": "1979", "depth": "selected articles"})
    assert sorted(covers(each, 1965, 1975, 1985) for each in indexed(*rows)[ONLINE]) == [
        ["no", "no", "no"],
        ["no", "partly", "no"],
        ["yes", "no", "no"],
    ]


def test_ids_outlast_changes_of_the_list_and_tell_platforms_apart(holdings_of):
    def ids(*rows):
        return [record.id for record in holdings_of(*rows).records]

    archive, current = {"first": "1960", "last": "1969"}, {"first": "1980", "embargo": "P1Y"}
    assert holdings_of(archive, current).to_bytes() == holdings_of(current, archive).to_bytes()
    assert len(set(ids(archive, current))) == 2
    assert ids(archive) == ids(current | {"url": "http://www.example.org/new"})
    assert ids(archive) != ids(archive | {"url": "https://example.com/af"})


def test_the_other_rows_are_listed(holdings_of, warnings):
    rows = [{"title": "Xylqz", "issn": ""}, {"type": "monograph"}, {"depth": "abstracts"}]
    holdings = holdings_of(*rows, {"embargo": "varies"}, {"first": "soon"})
    causes = ["nothing found", "no serial", "no full text", "'varies'", "'soon'"]
    assert [each.row for each in holdings.left_out] == [2, 3, 4, 5, 6]
    assert all(cause in warning for cause, warning in zip(causes, warnings, strict=True))
    assert holdings.records == []


def test_a_request_is_no_holding(listed, shore):
    [row] = listed("Titel;Jahr\nAusternfischer;1975").match(shore).holdings("DE-X9").left_out
    assert row.reason == "the row names a year or a volume, and no run"


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Free after 12 months", ["yes", "yes"]),
        ("Open access since 2010", ["yes", "yes"]),
        ("1975 missing", ["no", "yes"]),
        ("Access from 2010 onwards", ["unknown", "unknown"]),
    ],
)
def test_only_a_note_that_names_a_limit_is_one(indexed, note, expected):
    [holding] = indexed({"first": "1970", "note": note})[ONLINE]
    assert covers(holding, 1975, 2020) == expected


def test_a_note_that_is_dropped_is_named(holdings_of, warnings):
    note = "Title transferred to another publisher in 2012"
    [record] = holdings_of({"first": "1970", "note": note}).records
    [warning] = warnings
    assert (read(record).comment, read(record).judged(2020).covers) == ("", "yes")
    assert warning.startswith("row 2: the note is not copied")
    assert note in warning


@pytest.mark.slow
def test_the_kbart_of_a_collection_comes_back_equal(shore_titles, tmp_path):
    def exported(name, holdings):
        Catalog.build(tmp_path / name, [*shore_titles, *holdings])
        with Catalog.open(tmp_path / name) as catalog:
            catalog.collection("DE-X9", workers=1).write(tmp_path / "list.txt", format="kbart")
        rows = csv.DictReader((tmp_path / "list.txt").read_text().splitlines(), delimiter="\t")
        return [row | {"notes": ""} for row in rows]

    walls = Wall(True, 10, "Y"), Wall(False, 30, "D")
    own = {
        "1": Holding("a", "DE-X9", statement="1.1950,3 - 30.1979,6", gaps="[N=11]"),
        "3": Holding("b", "DE-X9", statement="1.1960 - 10.1969; 21.1980 -", shelf_mark="Z 1904"),
        "4": Holding("c", "DE-X9", statement="1990 -", walls=walls, urls=(OFFER["url"],)),
    }
    first = exported("first", [as_record(each, id, "", "marc") for id, each in own.items()])
    back = TitleList.read(tmp_path / "list.txt").match(tmp_path / "first").holdings("DE-X9")
    assert (len(first), exported("second", back.records)) == (5, first)


def test_a_missing_edition_is_told_and_the_end_of_print_cuts_no_run(holdings_of, warnings):
    [record] = holdings_of({"title": "Reusenzeitung", "issn": "", "first": "1900"}).records
    assert read(record).period == f"1900 - {date.today().year}"
    assert warnings == ["row 2: the index lacks that edition, so another gets the holding"]


def test_an_offer_that_was_taken_adds_nothing(listed, shore, shore_titles, tmp_path):
    titles = listed(
        kbart(
            OFFER | {"first": "1970-07-10", "last": "1990-03-01"},
            OFFER | {"first": "1995", "volume": "36", "issue": "3", "embargo": "P6M"},
        )
    )
    titles.match(shore).holdings("DE-X9").save(tmp_path / "licences.mrc")
    Catalog.build(tmp_path / "index", [*shore_titles, tmp_path / "licences.mrc"])
    matched = titles.match(tmp_path / "index", library="DE-X9")
    assert answers(matched, "covers", "adds") == [("yes", "")] * 2


def test_the_library_is_one_and_has_an_isil(listed, shore):
    titles = listed(kbart(OFFER))
    assert b">DE-X1<" in titles.match(shore, library="DE-X1").to_bytes("holdings")
    for library in None, ["DE-X1", "DE-X2"], "X 1":
        with pytest.raises(UsageError, match="by its ISIL"):
            titles.match(shore, library=library).holdings()
