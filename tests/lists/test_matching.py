import csv
import io
from datetime import date, datetime

import pytest

from indexer import Catalog, UsageError
from indexer.lists import TitleList
from tests.lists.answers import answers
from tests.records import record
from tests.tables.workbooks import cells, xls, xlsx

ADDED = ["zeta_verdict", "zeta_zdb_id", "zeta_title", "zeta_reason", "zeta_others"]
FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =A1", "#N/A"]


def parsed(data, separator=","):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=separator))


def test_each_row_gets_a_verdict(listed, index):
    matched = listed(
        "Title;ISSN;Note\n"
        "Coastal Res. Lett.;;\n"
        ";99900114;\n"
        "Quantum basket weaving;;\n"
        ";;\n"
        ";;Prices as of May\n"
    ).match(index)
    assert answers(matched, "verdict", "zdb_id") == [
        ("sure", "9900013-1"),
        ("sure", "9900012-X"),
        ("none", ""),
        ("", ""),
        ("none", ""),
    ]
    assert matched.counts == {"sure": 2, "likely": 0, "none": 2}


def test_an_issn_that_contradicts_its_title_is_not_sure(listed, index):
    matched = listed("Title,ISSN\nCoastal research letters,9990-0114").match(index)
    [(verdict, *named)] = answers(matched, "verdict", "zdb_id", "others")
    assert verdict == "likely"
    assert "9900012-X" in " ".join(named)
    assert "9900013-1" in " ".join(named)


def test_a_garbled_title_is_found_and_comes_back_as_it_was(listed, index):
    assert listed("Titel\nDie KÃ¼stenwarte").match(index).rows[1][:3] == [
        *("Die KÃ¼stenwarte", "sure", "9900012-X")
    ]


def test_a_book_is_not_sure(listed, index):
    matched = listed("Title,print_identifier\nCoastal research letters,9780999912345").match(index)
    [(verdict, reason)] = answers(matched, "verdict", "reason")
    assert (verdict, "ISBN" in reason) == ("likely", True)


@pytest.fixture
def namesakes(tmp_path):
    def serial(id, type, years, publisher):
        facts = f"002@ $0{type}", f"006Z $0{id}-0", f"011@ {years}", f"033A $n{publisher}"
        return record(id, "Wattbote", *facts)

    records = [
        serial("1", "Abxz", "$a1900$b1920", "Anker"),
        serial("2", "Abxz", "$a1990", "Boje"),
        serial("3", "Obxz", "$a1990", "Boje"),
    ]
    Catalog.build(tmp_path / "namesakes", records)
    return tmp_path / "namesakes"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "zdb_id"),
    [
        ("Title,Year\nWattbote,1910", "1-0"),
        ("Title,Publisher\nWattbote,Anker", "1-0"),
        ("Title,Format\nWattbote,Print", "2-0"),
        ("Title,Format\nWattbote,E-Journal", "3-0"),
        ("publication_title\tprint_identifier\tonline_identifier\nWattbote\t\t", "3-0"),
    ],
)
def test_further_columns_settle_namesakes(listed, namesakes, text, zdb_id):
    assert answers(listed(text).match(namesakes), "zdb_id") == [(zdb_id,)]


def test_namesakes_that_nothing_settles_are_listed(listed, namesakes):
    [(others,)] = answers(listed("Wattbote").match(namesakes), "others")
    assert "1-0 Wattbote (print, 1900–1920, Anker)" in others.split(" | ")


@pytest.mark.parametrize(("format", "separator"), [("csv", ","), ("tsv", "\t")])
def test_every_row_and_column_comes_back(listed, index, format, separator):
    text = 'Offer\n\nTitle,Note,Note\n Watt ,"a\n""b""\tc",007,beyond\n"""Ahoi"" heute",-5\n'
    rows = parsed(listed(text).match(index).to_bytes(format), separator)
    assert [row[:4] for row in rows] == [
        ["Offer", "", "", ""],
        ["", "", "", ""],
        ["Title", "Note", "Note", ""],
        [" Watt ", 'a\n"b"\tc', "007", "beyond"],
        ['"Ahoi" heute', "-5", "", ""],
    ]
    assert [row[4:] for row in rows[:3]] == [[""] * 5, [""] * 5, ADDED]


def test_a_list_without_headings_gets_them(listed, index):
    assert listed("Wattbote").match(index).rows[0] == ["title", *ADDED]


def test_matching_again_replaces_the_answers(listed, index):
    once, warnings = listed("Titel\nKüstenwarte").match(index).to_bytes("csv"), []
    assert listed(once, on_warning=warnings.append).match(index).to_bytes("csv") == once
    assert "written anew" in warnings[0]


@pytest.mark.parametrize("workbook", [xlsx, xls])
def test_a_workbook_keeps_its_numbers_and_dates(listed, index, workbook):
    book = workbook(
        Offer=[["Title", "ISSN", "Since", "Code"], ["", 99900114, date(1950, 1, 2), "07"]]
    )
    row = cells(listed(book).match(index).to_bytes("xlsx"))[1]
    values = [cell.value for cell in row[:6]]
    assert values == [None, 99900114, datetime(1950, 1, 2), "07", "sure", "9900012-X"]


def test_no_cell_becomes_a_formula(listed, tmp_path):
    Catalog.build(tmp_path / "index", [record("1", "=Wattbote", "006Z $01-0")])
    warnings = []
    text = "Title\t=Note\n" + "".join(f"Wattbote\t{formula}\n" for formula in FORMULAS)
    matched = listed(text, on_warning=warnings.append).match(tmp_path / "index")
    book = cells(matched.to_bytes("xlsx"))
    assert {cell.data_type for row in book for cell in row if cell.value} == {"s"}
    assert ([row[1].value for row in book[1:]], book[1][4].value) == (FORMULAS, "=Wattbote")
    assert not warnings
    for format, separator in ("csv", ","), ("tsv", "\t"):
        rows = parsed(matched.to_bytes(format), separator)
        assert not [cell for row in rows for cell in row if cell.strip().startswith(tuple("=+-@"))]
        assert rows[1][1] == "'=1+1"
    assert warnings[0].startswith("row 1 and 6 more: an apostrophe")


def test_control_characters_survive_a_workbook(listed, index):
    book = listed("Title,Note\nWatt,a\x0bb").match(index).to_bytes("xlsx")
    assert listed(book).match(index).rows[1][1] == "a\x0bb"


def test_a_cell_too_long_for_a_workbook_is_not_cut(listed, index):
    with pytest.raises(UsageError, match="row 2 has a cell too long"):
        listed("Title\n" + "Watt " * 7000).match(index).to_bytes("xlsx")


@pytest.mark.slow
def test_workers_give_the_same_answers_and_tell_their_progress(listed, index):
    years = "".join(f"Küstenwarte,{year}\nCoastal letters,\n" for year in range(1930, 1970))
    titles, told = listed(f"Title,Year\n{years}"), []
    shared = titles.match(index, workers=2, on_progress=lambda *now: told.append(now))
    assert shared.rows == titles.match(index, workers=1).rows
    assert (told[0], told[-1], len(told)) == ((0, 80), (80, 80), 3)


@pytest.mark.slow
def test_real_lists_come_back_whole(shared, index):
    source = shared / "data" / "lists" / "wiso.csv"
    rows = parsed(TitleList.read(source).match(index).to_bytes("csv"))
    assert [row[:-5] for row in rows] == parsed(source.read_bytes().decode("cp850").encode(), ";")


def test_rows_come_back_with_what_the_library_holds_in_any_edition(listed, fixtures, tmp_path):
    records = [
        record("810000113", "Wattbote", "002@ $0Abxz", "006Z $01-0", "011@ $a1900", "039D $92"),
        record("2", "Wattbote", "002@ $0Obxz", "006Z $02-0", "011@ $a1900"),
        record("3", "Deichblatt", "006Z $03-0"),
    ]
    Catalog.build(tmp_path / "index", [*records, fixtures / "holdings" / "demo.xml"])
    titles = listed("Title,Year\nWattbote,1930\nWattbote,1950\nWattbote,\nDeichblatt,1930\nXylqz,")
    titles.carrier = "online"
    matched = titles.match(tmp_path / "index", library="DE-X1")
    run = "print 1-0: 13.1919/20 - 26.1933; shelf mark Z 1904"
    assert answers(matched, "zdb_id", "held", "covers", "holdings") == [
        ("2-0", "yes", "yes", run),
        ("2-0", "yes", "no", run),
        ("2-0", "yes", "", run),
        ("3-0", "no", "no", ""),
        ("", "", "", ""),
    ]
    assert matched.counts["held"] == 3


def test_an_unknown_library_does_not_pass_for_one_without_the_titles(listed, index):
    warnings = []
    listed("Küstenwarte", on_warning=warnings.append).match(index, library="DE-X99")
    assert warnings == ["the index has no holdings of 'DE-X99', so nothing counts as held"]
