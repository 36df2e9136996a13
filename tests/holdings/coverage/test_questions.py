"""Volumes with years, issues and dates, and the reasons for the answers."""

import lzma
import re
from datetime import date

import pytest

from indexer.errors import UsageError
from indexer.holdings import Holding
from indexer.holdings.ranges import Point, Range, coded_walls
from tests.holdings.coverage.asking import TODAY, answers, judged
from tests.holdings.marc_text import holdings_in, parsed


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("18.1903/04(1905)", "1905v18=yes 1904v18=yes 1905=no 1910v18=unknown"),
        ("1.1903(1905) - 10.1912(1914)", "1914v10=yes 1913v9=yes 1914v11=no"),
        ("5.1964(1963)", "1963v5=yes"),
        ("1962(1963)", "1963v1962=yes v1961=no"),
        ("1.1990 - 10.1999", "1991v9=unknown 1995v5=yes 2000v10=unknown 2005v16=no"),
        ("1.1990 -", "2000v900=unknown 2000v11=yes 2000v30=yes 2020v2=unknown"),
        ("1.1869 - 462.2009", "1917v100=yes 1999v400=yes 1875v400=unknown"),
        ("10.1990 - 29.1999", "1990v9=no 1990v10=yes 1995v9=unknown"),
        ("1.1947 - 1992", "1960v14=yes 1950v400=unknown"),
        ("1.1950 - 20.1969", "vXII=yes vxxi=no 1961vXII=yes vBd.7=yes v7a=unknown v20-21=partly"),
    ],
)
def test_year_and_volume_have_to_fit(statement, expected):
    assert answers(expected, statement=statement) == expected


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({"statement": "3.1922,4 - 9.1928,2"}, "v3#3=no v3#4=yes 1922#12=yes v9#2=yes 1928#3=no"),
        ({"statement": "3.1922,1-5,7/8"}, "v3#6=no v3#8=yes v3#5-6=partly v3#Beilage=partly"),
        ({"statement": "3.1922,2; 3.1922,5 - 4.1923"}, "v3#2=yes v3#3=no v3#9=yes"),
        ({"statement": "1.1920 - 3.1922,5-12"}, "v3#2=partly v3#6=yes"),
        ({"statement": "10.1922,4 - 29.1928"}, "1922#2=partly 1922v10#2=no"),
        ({"statement": "3.1922/23,4 -"}, "1923#2=partly v3#2=no"),
        ({"statement": "v.1(1950)-v.20:no.4(1969)"}, "v20#5123=partly"),
        ({"statement": "Nr. 22.1954 - 41.1958"}, "1954#20=no 1954#22=yes #30=yes"),
        ({"statement": "1.1920 - 9.1928", "gaps": "[N=4,2u.5]"}, "v4#2=no v4#3=yes 1923#5=no"),
        ({"statement": "1.1920 - 9.1928", "gaps": "[L=4]"}, "v4#2=partly"),
        ({"statement": "1.1920,2 - 9.1928", "comment": "lückenhaft"}, "v1#1=no v1#2=partly"),
        ({"statement": "1886,1.Juli - 1922,31.März"}, "1886-06=no 1886-07=yes 1922-04-01=no"),
        ({"statement": "1914,3(15.Jan.) - 1914,31(1.Aug.)"}, "1914-01=partly 1914-08-01=yes"),
        ({"statement": "1971,Jan.,April,Sept.-Dez."}, "1971-02=no 1971-10=yes 1971#2=partly"),
        ({"statement": "12.1919,1(Apr.) -"}, "1919=yes 1919-02=no"),
        ({"statement": "1990:Spring-1995"}, "1990-02=partly"),
        ({"statement": "v.5:no.3(1994:Mar.)-"}, "1994-02=no 1994-03#3=yes 1994-02#4=unknown"),
        ({"statement": "2000 -", "walls": coded_walls(["+006M"])}, "2025-10=no 2026-03=yes"),
        ({"statement": "2000 -", "walls": coded_walls(["-003M"])}, "2026-01=yes 2026-03=partly"),
        ({"statement": "2000 -", "walls": coded_walls(["-001Y"])}, "2025-02=yes 2025-11=partly"),
        ({"statement": "2000 -"}, "2026-06=yes 2026-11=unknown 2027-01=no #3=unknown"),
        (
            {"statement": "1990 -", "periods": (Range(Point(year="2010", month="07"), open=True),)},
            "2000=no 2010=partly 2010-06=no 2010-07=yes",
        ),
    ],
)
def test_issues_and_dates(parts, expected):
    assert answers(expected, **parts) == expected


def test_a_period_that_names_volumes_is_asked_by_them():
    period = Range(Point("30", "1900"), Point("462", "2009", "7276"))
    expected = "v29=no v461=yes v462=partly v463=no"
    assert answers(expected, statement="1.1869 - 500.2013", periods=(period,)) == expected


def test_a_date_is_a_day_or_a_text():
    holding = Holding("1", statement="1930,Juli - 1935")
    assert holding.judged(date=date(1930, 6, 30)).covers == "no"
    assert holding.judged(1930, date="19300701").covers == "yes"
    for year, wrong in ((None, "1930-13"), (None, "Juli 1930"), (1931, "1930-07")):
        with pytest.raises(UsageError, match=wrong):
            holding.judged(year, date=wrong)


@pytest.mark.parametrize(
    ("parts", "question", "reason"),
    [
        ({}, "1925", "within the run"),
        ({}, "1935", "outside the run"),
        ({}, "2030", "in the future"),
        ({}, "1921v9", "year and volume do not fit"),
        ({"gaps": "[N=4]"}, "1923", "listed as missing"),
        ({"gaps": "[L=4]"}, "v4", "marked as incomplete"),
        ({"comment": "Kriegsverluste"}, "1925", "a note may limit the run"),
        ({"walls": coded_walls(["+005Y"])}, "1925", "behind the moving wall"),
        ({"prefix": "- Index zu"}, "1925", "only an index is named"),
        ({"caveats": ("limited retention",)}, "v5", "not kept for good"),
        ({"coded": (Range(Point("1", "1920")),)}, "1925", "the record contradicts itself"),
        ({"statement": "1920,3"}, "1920", "only some issues are held"),
        ({"statement": "1920/21; 1922/23"}, "1921", "a volume of that year is not held"),
        ({"statement": "1920 - 1929"}, "v5", "the record does not say which volumes"),
        ({"statement": "Bd. 1 - 9"}, "1925", "the record does not say which years"),
        ({"statement": ""}, "1925", "the record names no run"),
    ],
)
def test_every_answer_says_why(parts, question, reason):
    holding = judged(Holding("1", **{"statement": "1.1920 - 10.1929", **parts}), question)
    assert holding.reason == holding.to_dict()["reason"] == reason
    assert holding.judged().reason == ""


@pytest.mark.slow
def test_real_volumes_are_not_denied_for_their_year_of_printing(shared):
    data = lzma.decompress((shared / "data/holdings/zdb-sru-1364.xml.xz").read_bytes())
    printed = re.compile(r"(?<![0-9/])([0-9]+)\.[0-9]{4}(?:/[0-9]+)?\(([0-9]{4})\)").findall
    found = [
        holding.judged(int(year), volume, TODAY).covers
        for holding in holdings_in(*parsed(data))
        for volume, year in printed(holding.statement)
    ]
    assert "no" not in found
    assert found.count("yes") > 0.8 * len(found) > 150
