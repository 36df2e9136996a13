"""What keeps a match from being sure, and which rows are named."""

import pytest

from indexer import Catalog, UsageError
from tests.lists.answers import answers, kbart
from tests.records import record


def test_a_spoilt_row_is_named_and_never_sure(listed, shore, warnings):
    text = 'Titel,Jahr\nSchlickpost, Beilage,1960\n"Schlickpost,1960\nSchlickpost,1960\n'
    matched = listed(text, on_warning=warnings.append).match(shore)
    assert [verdict == "sure" for (verdict,) in answers(matched, "verdict")] == [False, False, True]
    assert "the row has a stray quotation mark" in answers(matched, "reason")[1][0]
    assert [warning.split(": ")[1] for warning in warnings] == [
        "row 2 has 3 cells, where the table has 2",
        "row 3 has a stray quotation mark",
    ]


def test_many_spoilt_rows_are_counted(listed, warnings):
    listed("Titel,Jahr\n" + "Watt, Beilage,1960\n" * 30, on_warning=warnings.append)
    assert (len(warnings), warnings[-1].endswith("row 12 and 19 more")) == (11, True)


@pytest.mark.parametrize(
    ("text", "rows", "named"),
    [
        ("Serials\nWatt\nDeich", 3, "row 1 (Serials) may be a heading"),
        ("Watt\n\nRevue\nDeich", 3, None),
        ("Journal\nWatt", 1, "row 1 (Journal) is taken for headings"),
        ("Serials;Möwe\nWatt;Anker", 1, "row 1 (Serials) is taken for headings"),
        ("Watt\n\nTitel\nDeich", 1, "row 1 stands above the headings"),
        ("Titel;Jahr\nWatt;1990\nTitel;Jahr\nDeich;1990", 3, "row 3 repeats the headings"),
        ('Titel;Jahr;Preis\n"Watt\nDeich\nSiel";1990;', 1, "row 2 has several lines in its title"),
        ("Titel\nWatt", 1, None),
        ("Angebot\nZeitschrift;Preis\nWatt;3", 1, None),
    ],
)
def test_no_row_is_lost_in_silence(listed, warnings, text, rows, named):
    assert len(listed(text, on_warning=warnings.append, title_column="A")) == rows
    assert [named in warning for warning in warnings] == ([True] if named else [])


def test_who_names_the_headings_is_not_warned(listed, warnings):
    for header_row, rows in (0, 2), (1, 1):
        assert (
            len(listed("Serials\nWatt", header_row=header_row, on_warning=warnings.append)) == rows
        )
    assert not warnings


@pytest.mark.parametrize(
    ("row", "verdict", "zdb_id", "cause"),
    [
        ({"zdb_id": "9920005-3"}, "sure", "9920005-3", "ZDB-ID"),
        ({"zdb_id": "ZDB99200053", "title": "Reusenztg."}, "sure", "9920005-3", "ZDB-ID"),
        ({"zdb_id": "9920003-X", "eissn": "9992-0042"}, "sure", "9920003-x", "ZDB-ID"),
        ({"zdb_id": "9920005-3", "title": "Hausblatt"}, "likely", "9920005-3", "does not agree"),
        ({"zdb_id": "9920005-3", "title": "Schlickpost"}, "likely", "9920005-3", "does not agree"),
        ({"zdb_id": "9920006-5", "issn": "9992-0050"}, "likely", "9920006-5", "another journal"),
        ({"zdb_id": "1-9", "title": "Schlickpost"}, "likely", "9920001-6", "no record has the"),
        ({"zdb_id": "1-9"}, "none", "", "no record has the ZDB-ID 1-9"),
        ({"issn": "9992-0034", "eissn": "9992-0042"}, "sure", "9920004-1", "ISSN"),
        ({"issn": "9992-0050", "eissn": "9992-0069"}, "likely", "9920006-5", "another journal"),
        ({"title": "Schlickpost", "type": "Monograph"}, "likely", "9920001-6", "is no serial"),
        ({"title": "Schlickpost", "type": "serial"}, "sure", "9920001-6", "title"),
    ],
)
def test_all_of_a_row_must_name_one_serial(listed, shore, row, verdict, zdb_id, cause):
    [(*answer, reason)] = answers(listed(kbart(row)).match(shore), "verdict", "zdb_id", "reason")
    assert (answer, cause in reason) == ([verdict, zdb_id], True)


@pytest.mark.parametrize("text", ["Nr\tZDB-ID\n1\t9920005-3", "9920005-3", "ZDB-Nummer\n99200053"])
def test_zdb_ids_need_no_titles(listed, shore, text):
    assert answers(listed(text).match(shore), "verdict", "title") == [("sure", "Reusenzeitung")]


def test_a_list_is_not_saved_over_itself(listed, saved, shore):
    matched = listed("Schlickpost").match(shore)
    (link := saved("Schlickpost").with_name("link.csv")).symlink_to("list")
    with pytest.raises(UsageError, match="would overwrite the list"):
        matched.save(link)


def test_a_zdb_id_is_found_where_the_record_has_it_without_a_hyphen(listed, tmp_path):
    Catalog.build(tmp_path / "index", [record("1", "Reusenzeitung", "006Z $09920003x")])
    matched = listed("ZDB-ID\n9920003-X\n9920003x\n").match(tmp_path / "index")
    assert answers(matched, "verdict", "title") == [("sure", "Reusenzeitung")] * 2
