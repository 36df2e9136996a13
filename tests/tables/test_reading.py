import csv
import gzip
import io
import zipfile
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from indexer import InputError, UsageError
from indexer.lists.headings import TITLE_LIST
from indexer.tables import delimited, reading, splitting
from tests.tables.workbooks import xls, xlsx

ROWS = [["Title", "ISSN"], ["Die Küstenwarte", "9990-0114"], ["Deich, Düne; Watt", ""]]


def written(rows, separator=",", end="\n"):
    csv.writer(text := io.StringIO(), delimiter=separator, lineterminator=end).writerows(rows)
    return text.getvalue()


def zipped(**files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def rows_of(saved, warnings):
    def read(content, sheet=None, encoding=None, separator=None):
        settings = {"sheet": sheet, "encoding": encoding, "separator": separator}
        return reading.read(saved(content), TITLE_LIST, warn=warnings.append, **settings).rows

    return read


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_separators_and_line_ends(rows_of, separator, end):
    assert rows_of(written(ROWS, separator, end)) == ROWS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode_needs_no_warning(rows_of, warnings, encoding):
    assert (rows_of(written(ROWS).encode(encoding)), warnings) == (ROWS, [])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(
            (name, encoding)
            for name in ("Blätter für Höhlenkunde", "Études côtières et marées")
            for encoding in ("cp1252", "cp850", "mac-roman")
        ),
        ("Angler’s world – “Tides”®", "cp1252"),
        ("Knihovna města Plzně", "cp1250"),
        ("Bollettino di Forlì", "cp1252"),
        ("Le cœur de la côte", "cp1252"),
        ("Przegląd wybrzeża Bałtyku", "cp1250"),
        ("Вестник морского берега", "cp1251"),
    ],
)
def test_a_code_page_is_told_by_its_words(rows_of, warnings, name, encoding):
    assert rows_of(name.encode(encoding)) == [[name]]
    assert "if that is wrong, use --encoding" in warnings[0]


def test_a_named_encoding_is_taken_at_its_word(rows_of):
    assert rows_of("Český břeh".encode("cp1250"), encoding="cp1250") == [["Český břeh"]]
    with pytest.raises(InputError, match="list: line 2: byte FC is not valid UTF-8"):
        rows_of(b"Watt\nD\xfcne", encoding="utf-8")


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(rows_of):
    with pytest.raises(InputError, match="line 2: byte E9 is not valid UTF-8"):
        rows_of("Watt\nDüne und Küste ".encode() + b"\xe9")


def test_a_byte_order_mark_that_was_garbled_is_no_part_of_a_heading(rows_of):
    assert rows_of("ï»¿" + written(ROWS)) == ROWS


def test_lines_appended_in_another_encoding(rows_of):
    assert rows_of("Düne\n".encode() + "Küste\n".encode("cp1252")) == [["Düne"], ["Küste"]]


@pytest.mark.parametrize(
    "names",
    [
        ["Tides, dunes and dikes", "Salt, sand and sea"],
        ["Küstenwarte 40 (1937), S. 1-30", "Wattbote 2 (1950), S. 4"],
        ["Watt; Beiheft", "Deich; Beilage", "Journal"],
        ['"Ahoi" und andere Rufe', 'Der 12" Anker', '"Offen', 'Ende"'],
        ["Journal, the coastal one", "Wattbote", "Deichblatt"],
    ],
)
def test_names_are_not_cut_at_their_punctuation(rows_of, names):
    assert rows_of("\n".join(names)) == [[name] for name in names]


def test_stray_quotation_marks_swallow_no_rows(rows_of):
    rows = [["Title", "Note"], ['"Ahoi" heute', "a"], ['"Offen', "b"], ['Ende"', "c"]]
    assert rows_of("".join("\t".join(row) + "\n" for row in rows)) == rows


@pytest.mark.slow
@given(st.lists(st.lists(st.text('a ,;"\n'), min_size=2), min_size=1), st.sampled_from(",;\t"))
def test_whatever_the_csv_module_writes_is_read_or_doubted(rows, separator):
    text = written(rows, separator)
    assert [row.cells for row in splitting.split(text, separator)] == rows
    sheet = delimited.read(text, separator, TITLE_LIST)
    assert sheet.rows == rows or sheet.doubts


def test_a_separator_can_be_declared_or_named(rows_of):
    assert rows_of("sep=:\r\nWatt:1\r\n") == [["Watt", "1"]]
    assert rows_of("Watt,1\nDeich,2", separator="none") == [["Watt,1"], ["Deich,2"]]
    with pytest.raises(UsageError, match="one character"):
        rows_of("Watt", separator="tabs")


def test_a_packed_list(rows_of):
    assert rows_of(gzip.compress(written(ROWS).encode())) == ROWS
    assert rows_of(zipped(list=written(ROWS))) == ROWS


@pytest.mark.parametrize("workbook", [xlsx, xls])
def test_numbers_and_dates_of_a_workbook_become_text(rows_of, workbook):
    rows = [["Watt", 99900114, 1.5, date(1999, 1, 2), True], [], ["Deich"]]
    assert rows_of(workbook(Titles=rows)) == [
        ["Watt", "99900114", "1.5", "1999-01-02", "TRUE"],
        [],
        ["Deich"],
    ]


def test_a_formula_without_a_result_is_not_lost(rows_of):
    assert rows_of(xlsx(Titles=[["Watt", "=1+1"]])) == [["Watt", "=1+1"]]


@pytest.mark.parametrize("workbook", [xlsx, xls])
def test_the_sheet_with_headings_is_taken(rows_of, warnings, workbook):
    book = workbook(Cover=[["Our offer"]] * 5, Titles=ROWS[:2], Empty=[])
    assert rows_of(book) == ROWS[:2]
    assert warnings[0].endswith("only the sheet 'Titles' is taken; --sheet takes 'Cover'")
    assert rows_of(book, sheet="cover") == rows_of(book, sheet="1") == [["Our offer"]] * 5
    with pytest.raises(UsageError, match="use 'Cover' or 'Titles'"):
        rows_of(book, sheet="Empty")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the list is empty"),
        (b" \n\n", "the list is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "neither text nor"),
        (b"%PDF-1.7", "a PDF document"),
        (b"<html><table>", "HTML or XML"),
        (b'[{"title": "Watt"}]', "JSON"),
        (b"003@ \x1f01\x1e\n", "catalogue records"),
        (zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet"), "OpenDocument"),
        (zipped(one="Watt", two="Deich"), "unpack it first"),
        (xlsx(Titles=ROWS)[:-200], "cannot be read as a workbook"),
        (xls(Titles=ROWS)[:700], "cannot be read as a workbook"),
        (gzip.compress(b"Watt\n" * 99)[:-9], "cut off"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_list_is_refused_by_name(rows_of, content, cause):
    with pytest.raises(InputError, match=f"list: .*{cause}"):
        rows_of(content)
