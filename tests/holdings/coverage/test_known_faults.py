"""Texts that once got a wrong answer, as they stand in a MARC holdings record."""

import pytest

from tests.holdings.coverage.asking import judged
from tests.holdings.marc_text import holding

CASES = [
    ("18.1903/04(1905)", "", "1905v18", "yes"),
    ("1.1990 - 10.1999", "", "1991v9", "unknown"),
    ("1.1990 -", "", "2000v900", "unknown"),
    ("1999/2000 - 2003/04; 2005/06", "", "2004 2005", "partly"),
    ("1.1947 - 1992", "[L]", "1960", "partly"),
    ("1.1990 -", "Nur laufender und vorheriger Jg. vorh.", "2000", "no"),
    ("1.1990 -", "nur die aktuellsten 2 Jahrgänge", "2000", "no"),
    ("1.1990 -", "Nur die letzten fünf Jahre vorhanden", "2000", "no"),
    ("1.1990 -", "Current 5 years only retained", "2000", "no"),
    ("2000 -", "Es sind nur Ausgaben mit Sportbezug im Bestand", "2005", "partly"),
    ("Nur lfd. Jahrgang", "", "1975", "no"),
    ("", "Nur lfd. Jahrgang", "1975", "no"),
    ("Vol. 1, no. 1 (Apr. 15, 1892)-v. 131, no. 4 (Dec. 2022)", "", "1950 v50", "yes"),
    ("1990-1995,1997-", "", "1996", "no"),
    ("v.1(1970)-v.10(1979), v.15(1984)-", "", "1982", "no"),
    ("1950-1952,1956-1959", "", "1957", "yes"),
    ("v.1-5,8-10", "", "v9", "yes"),
    ("1970-present", "", "1975", "yes"),
    ("v.1:no.1(1970:Jan.)-v.20:no.4(1989:Apr.)", "", "1975", "yes"),
    ("Available from 1970 volume: 1 issue: 1 until 1989 volume: 20 issue: 4.", "", "1975", "yes"),
    ("v.1-10(1990-1999)|LACKS: v.5(1994)", "", "1994", "no"),
]


@pytest.mark.parametrize("signs", [[], ["003 DE-101"]], ids=["unsigned", "zdb"])
@pytest.mark.parametrize(("statements", "comment", "questions", "expected"), CASES)
def test_the_right_answer(statements, comment, questions, expected, signs):
    fields = [f"866 30$a{text}" for text in statements.split("|") if text]
    own = holding(*signs, *fields, *[f"866  0$z{comment}"] * bool(comment))
    assert {judged(own, question).covers for question in questions.split()} == {expected}
