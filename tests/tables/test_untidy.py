import io

import openpyxl
import pytest

from indexer import InputError
from indexer.lists.headings import TITLE_LIST
from indexer.tables import delimited, reading

TOP = ["Titel", "ISSN", "Jahr"]


def read(text):
    sheet = delimited.read(text, None, TITLE_LIST)
    return sheet.rows, {sheet.row_number(row): doubt for row, doubt in sheet.doubts.items()}


@pytest.mark.parametrize("year", ["1990", ""])
def test_a_comma_without_quotation_marks_is_noticed_and_mended(year):
    rows, doubts = read(f"Titel,ISSN,Jahr\nWatt,9990-0114,1990\nDeich, Düne und Siel,,{year}\n")
    assert rows[2] == ["Deich, Düne und Siel", "", year]
    assert doubts == {3: "has 4 cells, where the table has 3"}


@pytest.mark.parametrize(
    "row", ["Deich,Düne,,1990", "Deich,Düne,,", "Deich, Düne", "Deich, Düne,1990", "Deich,,1990,x"]
)
def test_a_row_that_cannot_be_mended_is_noticed(row):
    rows, doubts = read(f"Titel,ISSN,Jahr\nWatt,9990-0114,1990\n{row}\n")
    assert (rows[2], list(doubts)) == (row.split(","), [3])


def test_many_spoilt_rows_do_not_become_the_rule():
    assert list(read("Titel,Jahr\n" + "Deich, Düne,1990\n" * 4)[1]) == [2, 3, 4, 5]


def test_without_headings_most_rows_set_the_width():
    assert list(read("Watt;9990-0114\nDeich; Siel;9990-0122\nDüne;9990-0130")[1]) == [2]


@pytest.mark.parametrize(
    "text",
    [
        "Titel,ISSN,Jahr\nWatt,9990-0114,1990,\nDeich,,1990\nDüne\n",
        "Titel, ISSN, Verlag\nWatt, , Möwe\n",
        "Titel,ISSN,Verlag\nWatt, 9990-0114, Möwe\n",
        "Titel,ISSN\n" + "Watt,9990-0114,bestellt\n" * 3,
        "Titel\tISSN\nWatt\t9990-0114\t\t\nDeich\t\n",
        'Titel,ISSN\n"Deich, Düne",\n"Der 12"" Anker",\n„Ahoi" heute,\n"Ahoi" gestern,',
        'Titel,ISSN,Jahr\nWatt,"9990-0114\n9990-0122",1990\n',
        'Titel,Notiz\nWatt,"Am Deich 1\nLübeck, Trave"\n',
    ],
)
def test_harmless_habits_raise_no_doubt(text):
    assert read(text)[1] == {}


@pytest.mark.parametrize("separator", ";,\t|")
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_rows_between_two_stray_marks_come_back(separator, end):
    table = [TOP, ['"Watt', "9990-0114", "1990"], ["Deich", "", ""], ['Düne"', "", "1990"]]
    rows, doubts = read(end.join(map(separator.join, table)))
    assert (rows, doubts) == (table, dict.fromkeys([2, 4], "has a stray quotation mark"))


def test_so_do_rows_that_leave_out_their_last_cells():
    rows, _ = read(
        'Titel;ISSN;Jahr\nSiel;9990-0130;1990\n"Watt;9990-0114\nDeich;9990-0122\nDüne";;'
    )
    assert [row[0] for row in rows[2:]] == ['"Watt', "Deich", 'Düne"']


def test_a_cell_that_has_a_row_among_its_lines_is_in_doubt():
    text = 'Titel;ISSN;Notiz\nWatt;;"alt\nDeich\nSiel;9990-0114;\nDüne\nneu"'
    assert read(text)[1] == {2: "has a stray quotation mark"}


def test_a_row_that_is_quoted_as_a_whole():
    rows, doubts = read('Titel;ISSN;Jahr\n"Watt;9990-0114;1990"\nDeich;;1990')
    assert (rows[1], list(doubts)) == (["Watt", "9990-0114", "1990"], [2])


def workbook(**cells):
    book = openpyxl.Workbook()
    for place, value in {"A1": "Titel", "A2": "Watt", **cells}.items():
        book.active[place] = value
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_a_far_blank_costs_nothing(saved):
    sheet = reading.read(saved(workbook(XFD1=" ", XFD1048576=" ")), TITLE_LIST, warn=print)
    assert sheet.rows == [["Titel"], ["Watt"]]


def test_a_far_cell_comes_near_and_keeps_its_name(saved):
    sheet = reading.read(saved(workbook(XFD1048576="x")), TITLE_LIST, warn=print)
    assert sheet.rows == [["Titel"], ["Watt"], [], ["", "", "x"]]
    assert (sheet.column_letter(2), sheet.row_number(3)) == ("XFD", 1_048_576)


def test_so_does_one_in_a_text():
    assert read("Titel,ISSN" + "," * 9000 + "x\nWatt,\n")[0] == [
        ["Titel", "ISSN", "", "x"],
        ["Watt"],
    ]


def test_cells_scattered_beyond_use_are_refused(saved):
    column = openpyxl.utils.get_column_letter
    cells = {f"{column(40 * n)}{40 * n}": "x" for n in range(1, 100)}
    with pytest.raises(InputError, match="101 cells are scattered over 3,960 rows"):
        reading.read(saved(workbook(**cells)), TITLE_LIST, warn=print)
