"""A row's run against what a library has."""

from datetime import date

import pytest

from indexer.holdings.ranges import NOWHERE, Point
from indexer.lists import kbart as cells
from tests.lists.answers import answers, kbart

NOW = date.today().year


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "covers", "adds"),
    [
        ({"first": "1960-01-01", "last": "2020-12-31"}, "partly", "1970-2020"),
        ({"first": "1975-01-01", "last": "2020-12-31"}, "no", "1975-2020"),
        ({"first": "1962-05-01", "last": "1969"}, "yes", ""),
        ({"first": "1965"}, "partly", f"1970-{NOW}"),
        ({"first": "1965", "embargo": "P3Y"}, "partly", f"1970-{NOW - 3}"),
        ({"first": "1965", "embargo": "R2Y"}, "no", f"{NOW - 1}-{NOW}"),
        ({"first": "1965", "embargo": "R10Y;P1Y"}, "no", f"{NOW - 9}-{NOW - 1}"),
        ({"embargo": "R1Y"}, "no", f"{NOW}"),
        ({"first": "1965", "depth": "abstracts"}, "partly", ""),
        ({"first": "1965", "embargo": "varies"}, "unknown", ""),
        ({"first": "1969", "last": "1961"}, "unknown", ""),
        ({}, "", ""),
        ({"title": "Ebbe und Flut", "first": "1950", "last": "1999"}, "partly", "1994-1999"),
        ({"title": "Ebbe und Flut", "first": "1950", "last": "1993"}, "yes", ""),
        ({"title": "Reusenzeitung", "first": "1900"}, "unknown", f"1921-{NOW}?"),
        ({"title": "Kelp notes", "first": "2001"}, "no", "2001-2005"),
        ({"title": "Seagrass letters", "first": "2001", "last": "2003"}, "unknown", "2001-2003?"),
    ],
)
def test_an_offer_is_judged_over_its_whole_span(listed, shore, row, covers, adds):
    matched = listed(kbart({"title": "Austernfischer"} | row)).match(shore, library="DE-X1")
    assert answers(matched, "covers", "adds") == [(covers, adds)]


def test_several_libraries_count_as_one(listed, shore):
    titles = listed(kbart({"title": "Austernfischer", "first": "1960", "last": "1985"}))
    matched = titles.match(shore, library=["DE-X1", "DE-X2"])
    runs = "DE-X1 print 9920003-x: 1.1960 - 10.1969 | DE-X2 print 9920003-x: 11.1970 - 20.1979"
    assert answers(matched, "adds", "holdings") == [("1980-1985", runs)]


@pytest.mark.parametrize(
    ("text", "settings", "adds"),
    [
        ("Titel;von;bis\nAusternfischer;1965;1975", {}, "1970-1975"),
        ("Title,Start year,End year\nAusternfischer,1965,1975", {}, "1970-1975"),
        ("Titel;Jahre\nAusternfischer;1965-1975", {}, "1970-1975"),
        (
            "Titel;A;O\nAusternfischer;1965;1975",
            {"year_column": "2", "last_year_column": "3"},
            "1970-1975",
        ),
        ("Titel;Jahre\nAusternfischer;1965 - heute", {}, f"1970-{NOW}"),
        ("Titel;Jahr\nAusternfischer;1975", {}, ""),
        ("Titel;Jahr\nAusternfischer;1975-Dec-31", {}, ""),
        ("Title,Start year,Wanted\nAusternfischer,1965,1975", {"year_column": "Wanted"}, ""),
    ],
)
def test_offers_outside_kbart(listed, shore, text, settings, adds):
    matched = listed(text, **settings).match(shore, library="DE-X1")
    assert answers(matched, "covers", "adds") == [("partly" if adds else "no", adds)]


@pytest.mark.parametrize(
    ("text", "covers"),
    [
        ("Journal\tVolume\tIssue\tYear\nAusternfischer\t5\t1\t", "yes"),
        ("Journal\tVolume\tIssue\tYear\nAusternfischer\tVol. 25\t1\t", "no"),
        ("Journal\tVolume\tIssue\tYear\nEbbe und Flut\t45\t11\t1994", "no"),
        ("Journal\tVol.\tNo.\tYear\nEbbe und Flut\t45\t2\t1994", "yes"),
        ("Zeitschrift;Jahrgang\nEbbe und Flut;1960", "yes"),
        ("Zeitschrift;Jahrgang\nEbbe und Flut;50", "no"),
        ("Austernfischer 25 (1984), S. 3", "no"),
    ],
)
def test_a_request_is_judged_by_its_volume_and_issue(listed, shore, text, covers):
    assert answers(listed(text).match(shore, library="DE-X1"), "covers") == [(covers,)]


@pytest.mark.parametrize(
    "cell",
    [
        "1987-02-13",
        "19870213",
        "13 Feb 1987",
        "February 13th, 1987",
        "1987/2/13",
        "13.02.1987",
        "1987-02-13 00:00:00",
        '="1987-02-13"',
    ],
)
def test_a_date_survives_a_spreadsheet(cell):
    assert cells.point(cell) == Point(year="1987", month="02", day="13")


def test_other_dates_show_whether_the_day_comes_first():
    assert cells.is_day_first(["2/1/1987", "12/31/1990"]) is False
    assert cells.point("2/1/1987", day_first=False).month == "02"
    assert cells.point("2/1/1987", day_first=cells.is_day_first(["31/12/1990"])).month == "01"


@pytest.mark.parametrize("cell", ["2/1/1987", "1987-02-30", "soon", "31809", "1990 or 1991"])
def test_a_date_in_doubt_is_not_guessed(cell):
    with pytest.raises(ValueError, match="cannot be read beyond doubt"):
        cells.point(cell)


@pytest.mark.parametrize("cell", ["", "n/a", "Current Issue", "present", "laufend", "9999-12-31"])
def test_a_run_that_goes_on(cell):
    assert cells.point(cell) == NOWHERE


@pytest.mark.parametrize(
    ("cell", "walls"),
    [("p1y", "-001Y"), ("R2Y; P30D", "+002Y -030D"), ("6 Monate", "-006M"), ("P0D", ""), ("-", "")],
)
def test_embargoes(cell, walls):
    assert " ".join(map(str, cells.walls(cell))) == walls


@pytest.mark.parametrize("cell", ["12", "1.5 years", "P1Y;later"])
def test_an_embargo_in_doubt_is_not_guessed(cell):
    with pytest.raises(ValueError, match="embargo that cannot be read"):
        cells.walls(cell, "embargo_info")
