"""Files as people save them give the records of the clean file."""

import codecs
import re

import pytest

from indexer.errors import InputError, UsageError
from indexer.formats import read_batches
from tests.formats.reading import PICA_FORMATS, SAMPLE, ids, plain, records, results, sample

EXPECTED = records(SAMPLE)
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be with bom": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without bom": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252", "xmlcharrefreplace"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "cr cr lf": lambda text: text.replace("\n", "\r\r\n"),
    "trailing blanks": lambda text: text.replace("\n", " \t\n"),
    "double-spaced": lambda text: "\n\n" + text.replace("\n", "\n\n"),
    "heading": lambda text: "Abzug für März\n" + text,
    "heading with a year": lambda text: "2024 Export vom 1.3.\n=====\n\n" + text,
    "no last newline": lambda text: text.rstrip("\n"),
    "dos end mark": lambda text: text + "\x1a",
}


@pytest.mark.slow
@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("format", sorted({*PICA_FORMATS, "marcxml"} - {"binary"}))
def test_saved_forms(format, form):
    clean = sample(format)
    assert len(records(clean)) == 3
    assert records(SAVED[form](clean.decode())) == records(clean)


@pytest.mark.parametrize("blank", ["\t", "\xa0", "   "])
@pytest.mark.parametrize("format", ["pica3", "pica"])
def test_other_blanks_after_the_tag(format, blank):
    text = re.sub(r"(?m)^(\S+) ", rf"\1{blank}", sample(format).decode())
    assert records(text) == EXPECTED


@pytest.mark.parametrize("format", PICA_FORMATS)
def test_appended_files(format):
    one = codecs.BOM_UTF8 + sample(format).replace(b"\n\n", b"\n")
    assert records(one + one) == EXPECTED * 2


@pytest.mark.parametrize("format", PICA_FORMATS)
def test_unicode_line_separators_belong_to_the_value(format):
    data = sample(format).replace(b"Caf", "C\x85a\u2028f".encode())
    assert records(data)[2].first("021A", "a") == "C\x85a\u2028fé"


def test_binary_records_may_have_line_ends_between_them():
    assert records(sample("binary").replace(b"\x1d", b"\x1d\r\n")) == EXPECTED


def test_records_without_ids_stay_apart():
    twins = "4000 $T01$ULatn%%Kniga\n\n4000 $T01$UCyrl%%Книга\n\n"
    assert [len(record.fields) for record in records("4000 A\n\n" + twins * 2)] == [1, 2, 2]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_winibw_subfield_mark(encoding):
    data = "003@ ƒ0123\r\n021A ƒaUS$ für alleƒdZusatz\r\n".encode(encoding)
    assert plain(data) == "003@ $0123\n021A $aUS$$ für alle$dZusatz"


def test_what_is_guessed_or_passed_over_is_said():
    warnings = []
    records(("Abzug\n" + SAMPLE).encode("cp1252"), warn=warnings.append)
    assert warnings == [
        "stream: not UTF-8, so read as Windows-1252; if that is wrong, use --encoding",
        "stream: line 1: passed over the heading 'Abzug'",
    ]


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("cp850", "Blätter für Brücken und Wälder"),
        ("mac-roman", "Blätter für Brücken und Wälder"),
        ("cp1251", "Вестник книжной торговли"),
    ],
)
def test_other_code_pages_must_be_named(encoding, title):
    data = f"0100 1\n4000 {title}\n".encode(encoding)
    with pytest.raises(InputError, match=r"ambiguous.*line 2.*--encoding"):
        results(data)
    assert records(data, encoding=encoding)[0].first("021A", "a") == title


@pytest.mark.slow
def test_the_encoding_is_judged_where_ascii_ends():
    data = b"0100 1\n4000 %s\n\n" % (b"x" * 9999) * 99 + "0100 2\n4000 Brücke\n".encode("cp1252")
    assert records(data)[-1].first("021A", "a") == "Brücke"


def test_a_declared_code_page_is_used():
    text = sample("picaxml").decode().replace("UTF-8", "windows-1250").replace("Café", "Łódź")
    assert records(text.encode("cp1250"))[2].first("021A", "a") == "Łódź"


def test_a_bad_byte_costs_one_record():
    assert ids(SAMPLE.encode().replace(b"Verkehr", b"V\xe4r")) == [
        "800000013",
        "!800000021",
        "80000003X",
    ]
    assert ids(b"0100 1\n4000 A\xff\xfe\n\n0100 2\n4000 B\n") == ["!1", "2"]


@pytest.mark.parametrize(
    "options", [{"encoding": "klingon"}, {"encoding": "rot13"}, {"format": "csv"}, {"size": 0}]
)
def test_wrong_options_fail_at_once(options):
    with pytest.raises(UsageError):
        read_batches([], **options)
