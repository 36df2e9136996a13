import pytest

from tests.lists.answers import answers

RIS = """Provider: Strandbibliothek

TY  - JOUR
AU  - Möller, A.
AU  - Braun, B.
TI  - Schlickpost und
      andere Blätter
JA  - Ebbe Flut
T2  - Ebbe und Flut
SN  - 9992-0026
PY  - 1990///
VL  - 41
IS  - 2
SP  - 1
EP  - 9
ER  -

TY  - CHAP
T2  - Reusenzeitung
ER  -
TY  - JFULL
TI  - Seagrass letters
ER  -
"""
BIBTEX = r"""% Möwen
@String{ef = "Ebbe und Flut"}
@Article{m, Author = {M{\"o}ller, A.; Braun, B.}, title = {Schlickpost und
  andere {B}l\"atter}, journal = ef, issn = "9992-0026", year = 1990,
  volume = 41, number = {2}, pages = {1-9}}
@incollection{m, booktitle = {{R}eusenzeitung}}
@periodical{s, title = {Seagrass letters}}
"""


@pytest.mark.parametrize(
    "text", [RIS, RIS.replace("  -", " -"), BIBTEX], ids=["RIS", "lax", "BibTeX"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_one_row_a_reference(listed, shore, warnings, text, end):
    titles = listed(text.replace("\n", end).encode("utf-8-sig"), on_warning=warnings.append)
    matched = titles.match(shore, library="DE-X1")
    assert matched.rows[1][2:10] == [
        *("Möller, A.; Braun, B.", "Schlickpost und andere Blätter", "Ebbe und Flut"),
        *("9992-0026", "1990", "41", "2", "1-9"),
    ]
    assert answers(matched, "verdict", "zdb_id", "covers") == [
        ("sure", "9920002-8", "yes"),
        ("likely", "9920005-3", ""),
        ("sure", "9920006-5", ""),
    ]
    assert not warnings


@pytest.mark.parametrize(
    ("text", "doubts"),
    [
        ("TY  - JOUR\nJO  - Watt\nTY  - JOUR\nJO  - Deich", ["without its end"] * 2),
        ("TY  - JOUR\nJO  - Deich\nER  -\nJO  - Watt\nER  -\n", ["without its start"]),
        (
            "@article{a, journal={Watt, year=1\n@article{b, journal={Deich}}",
            ["line 1, which is mal"],
        ),
        ("@article{a, journal={W}, journal={X}}\n@article{b, journal={D}}", ["a field twice"]),
    ],
)
def test_a_damaged_reference_is_named(listed, warnings, text, doubts):
    assert len(listed(text, on_warning=warnings.append)) == 2
    assert all(doubt in warning for doubt, warning in zip(doubts, warnings, strict=True))


def test_the_title_of_a_book_is_not_taken_for_a_journal(listed, shore):
    matched = listed("@book{a, title={Schlickpost}}").match(shore)
    assert answers(matched, "verdict", "reason") == [
        ("none", "the row is of the type 'book', which is no serial")
    ]
