import gzip

import pytest

from indexer import InputError
from indexer.holdings import Libraries
from tests.tables.workbooks import xls, xlsx

ROWS = [["DE-X1", "X 1", "Bücherei am Deich"], ["DE-X2", "X 2", "Köln, Stadtarchiv"]]
TEXT = "".join(";".join(row) + "\r\n" for row in ROWS)


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def rows_of(saved, warnings):
    return lambda content: [*map(list, Libraries.read(saved(content), warnings.append).rows)]


@pytest.mark.parametrize(
    "content",
    [
        TEXT,
        f"ISIL;Sigel;Bibliothek\n{TEXT}",
        f"Unsere Partner\n\nISIL-Code;Bibliothekssigel;Name der Einrichtung\n{TEXT}",
        f"isil;sigel;Wer\n{TEXT}",
        f"sep=;\nisil;sigel;name\n{TEXT}".encode("utf-16"),
        gzip.compress(TEXT.replace(";", "|").encode()),
        "Name\tOrt\tSigel\tISIL\n" + "".join(f"{c}\tLübeck\t{b}\t{a}\n" for a, b, c in ROWS),
        xlsx(Libraries=[["isil", "sigel", "name"], *ROWS]),
        xls(Libraries=ROWS),
    ],
    ids=range(9),
)
def test_the_forms_in_which_people_save_it(rows_of, warnings, content):
    assert (rows_of(content), warnings) == (ROWS, [])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Bücherei Köln", "cp850"), ("Bücherei Köln", "mac-roman"), ("Knihovna městská", "cp1250")],
)
def test_a_code_page_is_named_with_advice_that_can_be_followed(rows_of, warnings, name, encoding):
    assert rows_of(f"DE-X1;X 1;{name}".encode(encoding)) == [["DE-X1", "X 1", name]]
    assert warnings[0].endswith("if that is wrong, save it in UTF-8")


def test_two_columns_without_headings(rows_of):
    assert rows_of("DE-X1;Bücherei am Deich") == [["DE-X1", "", "Bücherei am Deich"]]
    assert rows_of("DE-X1;X 1") == [["DE-X1", "X 1", ""]]


def test_a_comma_cuts_no_name(rows_of, warnings):
    assert rows_of("isil,sigel,name\n" + TEXT.replace(";", ",")) == ROWS
    assert warnings[0].endswith("list: row 3 has 4 cells, where the table has 3")


def test_a_stray_mark_merges_no_rows(rows_of, warnings):
    rows = rows_of('isil\tsigel\tname\nDE-X0\tX 0\t"Haus\n' + TEXT.replace(";", "\t"))
    assert rows == [["DE-X0", "X 0", '"Haus'], *ROWS]
    assert warnings[0].endswith("row 2 has a stray quotation mark")


def test_a_row_that_is_left_out_is_named(rows_of, warnings):
    assert rows_of(f"isil;sigel;name\n{TEXT};;Inselbücherei\nDE-X3;X;3;Siel") == ROWS
    assert [warning.split(": ")[1] for warning in warnings] == [
        "row 4 has neither ISIL nor Sigel, and is left out",
        "row 5 has 4 cells, where the table has 3, and is left out",
    ]


def test_names_that_cannot_be_told_are_not_guessed(rows_of, warnings):
    assert rows_of("isil;Ort;Träger\nDE-X1;Lübeck;Hansestadt") == [["DE-X1", "", ""]]
    assert "no column has the libraries' names" in warnings[0]


def test_a_table_without_libraries_is_told(rows_of, warnings):
    assert rows_of("isil;sigel;name\nStand: Mai 2020") == []
    assert warnings[-1].endswith("there is no library in it")


def test_other_documents_are_refused_by_name(rows_of):
    with pytest.raises(InputError, match="a PDF document; save the table of libraries as"):
        rows_of("%PDF-1.7")


def test_a_stored_table_comes_back_exactly():
    stored = 'isil\tsigel\tname\nDE-X1\t\t"Haus\nDE-X2\tX 2\t""Siel"""\n'
    table = Libraries.from_text(stored)
    assert (table.rows, table.to_text()) == ([("DE-X1", "", 'Haus\nDE-X2\tX 2\t"Siel"')], stored)


def test_any_other_text_is_read_as_a_file_is():
    assert [*map(list, Libraries.from_text(TEXT).rows)] == ROWS
