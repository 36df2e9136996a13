"""Statements as catalogues write them."""

import pytest

from indexer.holdings import Holding
from indexer.holdings.ranges import Entry, Point, Range
from tests.holdings.coverage.asking import TODAY, answers, judged

CLEAR = [
    # Z39.71
    ("1990-1995,1997-", "1995=yes 1996=no 1997=yes 2020=yes"),
    ("v.1(1970)-v.10(1979), v.15(1984)-", "1979=yes 1982=no v12=no v15=yes"),
    ("1950-1952,1956-1959", "1954=no 1957=yes"),
    ("v.1-5,8-10", "v6=no v9=yes 1990=unknown 1990v9=yes"),
    ("1970-present", "1969=no 1975=yes"),
    ("v.1:no.1(1970:Jan.)-v.20:no.4(1989:Apr.)", "1970=yes 1975=yes 1989=partly v20=partly"),
    ("v.5:no.1(1970:July)-v.9:no.6(1974:Dec.)", "1970=partly v5=yes 1974=yes v9=partly"),
    ("v.1-5,8-10(1990-1999)", "1994=yes 1995=no 1997=yes"),
    ("v.1-5,8-10(1990-1994,1997-1999)", "1996=no 1997v8=yes"),
    ("v.1-5, v.8-10(1997-1999)", "1995=unknown 1997=yes v6=no"),
    ("v.1-10, 1990-1999", "1995=yes v11=no"),
    ("v.1- (1990- )", "1989=no 2020=yes"),
    ("1(1990)-5(1994),7(1996)-", "1995=no v7=yes"),
    ("1990:Jan.-1995:June", "1990=yes 1995=partly"),
    ("1990-91,1993-94", "1991=yes 1992=no 1994=yes"),
    ("no.1-10,12-20", "v11=no v15=yes"),
    ("1990 u. 1996", "1993=no 1996=yes"),
    ("v.5-7,9- (1994- )", "1997=unknown v8=no v9=yes"),
    ("1950-59,62,65-68", "1960=no 1962=yes 1968=yes"),
    ("v.1:no.1-6,8-12(1990),v.2(1991)", "1990=partly v8=no 1991=yes"),
    ("v.5(1994):no.1-3", "1994=partly v5#2=yes v5#4=no"),
    ("v.1:no.3-10(1990-1999)", "1995=yes v5=unknown"),
    ("v.503-528:no.7474-7583 (2013-2015)", "2013=partly 2014=yes v510=yes"),
    ("no.1(1979)-no.112(2010),no.115(2011)-no.141(2017)", "2010=partly 2011=partly 2012=yes"),
    ("v.1(1950)-v.5(1954);n.s.v.1(1960)-v.3(1962)", "1957=no v2=yes v5=unknown"),
    ("v.1(1990)-v.5(1994),[v.6(1995)],v.7(1996)", "1995=partly v6=partly 1996=yes"),
    ("v.1-10(1990-1999) + index", "1995=yes"),
    ("v.1-5(1990-1994); Suppl. 1996", "1995=no 1996=partly"),
    ("Index: v.1-10(1990-1999)", "1995=unknown v5=unknown"),
    # The American cataloguers' form
    ("Vol. 1, no. 1 (Apr. 15, 1892)-v. 131, no. 4 (Dec. 2022)", "1950=yes v50=yes 2023=no"),
    ("Vol. IV (1950)-v. XII (1958)", "v3=no v7=yes"),
    ("51. Jahrg. (1933)-60. Jahrg. (1942)", "1940=yes v50=no"),
    ("Feb. 1954-Oct. 1971", "1954=partly 1960=yes 1972=no"),
    ("Rocznik 3 (1950)-rocznik 9 (1956)", "1953=yes v10=no"),
    # Link resolvers
    (
        "Available from 1970 volume: 1 issue: 1 until 1989 volume: 20 issue: 4.",
        "1970=yes 1975=yes 1989=partly 1990=no v20#5=no",
    ),
    ("Available from 1995.<br>Most recent 1 year(s) not available.<br>", "2024=yes 2026=no"),
    ("Available from 1997. Most recent 3 year(s) available.", "2022=no 2024=yes"),
    ("Available from 1990 until 1995. Available from 2000.", "1997=no 2001=yes"),
    ("Available from 01/04/1990.", "1990=partly 1990-02=partly 1991=yes"),
    ("Verfügbar von 1997 Band: 1 Heft: 1 bis 2005 Band: 9.", "1997=yes v9=yes 2006=no"),
    ("from 01/01/1997 to 1 year ago", "1997=yes 2026=no"),
    # The ZDB's
    ("1999/2000 - 2003/04; 2005/06", "2003=yes 2004=partly 2005=partly"),
    ("41.1934/35; 42.1936", "1935=yes"),
    ("1952/54; 1958/61", "1954=yes 1955=no 1958=yes"),
    ("2.2010 - 7.2011; 9.2012", "2010=yes 2011=partly 2012=partly 2011v8=no"),
    ("1.1947 - 1992 [L]", "1960=partly 1993=no"),
    ("1985=1983/84 - 2005=2003/04", "1983=unknown 1990=yes 2006=no"),
    ("N.F. 8=29.1934 - 15=36.1941", "v10=unknown 1936v10=yes 1936v31=yes"),
    ("1974,Nov./1975,März", "1974=partly 1975=partly 1976=no"),
    ("1990,3-1995", "1990=partly 1993=yes"),
    ("ab Jg. 5.1990", "1989=no v4=no 2000=yes"),
    ("1991,10; 1992 - 1993", "1991=partly 2010=no"),
    # Remarks within them
    ("v.1-10(1990-1999); LACKS: v.5(1994)", "1994=no 1995=yes"),
    ("v.1-10 (1990-1999) [lacks v.5:no.2]", "1994=partly v5#2=no v5#3=yes"),
    ("v.1-10(1990-1999) Lacks some issues", "1995=partly 2000=no"),
    ("1.1990 - 5.1994; N.F. 1.1995 - 5.1999 [N=3]", "1992=unknown 1997v3=unknown 1998=yes"),
    ("1990-1995 außer 1993", "1992=yes 1993=no"),
    ("1990-1995 [microfilm]; 1997-2000", "1992=yes 1996=no 1997=yes"),
    ("2[1960]-472[2010], incomplete", "1970=partly"),
    ("Nur lfd. Jahrgang", "1975=no 2026=yes"),
    ("Nur 1990 - 1995 vorhanden", "1992=yes 1996=no"),
]


@pytest.mark.slow
@pytest.mark.parametrize("notation", ["", "zdb"])
@pytest.mark.parametrize(("statement", "expected"), CLEAR)
def test_a_text_with_one_reading_needs_no_sign(statement, expected, notation):
    assert answers(expected, statement=statement, notation=notation) == expected


@pytest.mark.parametrize(
    "statement",
    [
        *("1990-1995?", "ca. 1990-1995", "<1990-1995>", "199?-1995", "1990-1995 or 1998"),
        *("1995-1990", "1990 - 1992 - 1995", "1990 - ; 1995", "1990 - 199", "1990/3 - 1995"),
        *("1990-1992, 1993 missing", "1990-1992; lacks 1991; 1993", "1990,3 fehlt"),
        *("1990-1991 microfilm 1992-1995", "1.1990,4 - 9", "5.1990,1992", "1992 (nur Anhang)"),
        "v.1(1990)-v.5(1994), uitgezonderd 3(1992)",
        *("1990-1992 incomplete, 1994-1995", "1990-1992 missing, 1994-", "1990 lückenhaft -"),
        *("v.5, suppl. 2 (1994)", "1990-1995,97-99", "1990-1,1993"),
        "1990-1995 (older years in part)",
    ],
)
def test_what_is_not_wholly_understood_gives_neither_yes_nor_no(statement):
    holding = Holding("1", statement=statement)
    found = {judged(holding, question).reason for question in ("1950", "1992", "v3", "2020")}
    assert found == {"the statement is not understood"}


def test_signs_settle_a_comma():
    assert judged(Holding("1", statement="1-5,8"), "v8").reason.endswith("in two ways")
    assert answers("v5=yes v8=yes", statement="1-5,8", notation="z39.71") == "v5=yes v8=yes"
    expected = "v5=partly v8=no"
    assert answers(expected, statement="1 - 5,8", notation="zdb") == expected
    assert answers("1997", statement="1990,97", notation="z39.71") == "1997=unknown"


def test_coded_ranges_tell_issues_that_look_like_years():
    coded = (Range(Point(year="1880")),)
    expected = "1880=partly 1910=no"
    assert answers(expected, statement="1880,1905-1956", coded=coded, notation="zdb") == expected


def test_entries_add_up_and_keep_their_notes_to_themselves():
    entries = (
        Entry("v.1-10(1950-1959)", "incomplete"),
        Entry(Range(Point("11", "1960"), Point("20", "1969")), "v.15 missing"),
        Entry(Range(Point("17", "1966")), published=False),
        Entry("v.1-30(1950-1979)", unit="index"),
    )
    expected = "1955=partly 1962=yes 1964=no 1966=no 1975=no v25=no"
    assert answers(expected, entries=entries) == expected
    assert Holding("1", entries=entries).period == "v.1-10(1950-1959); 11.1960 - 20.1969"
    assert Holding("1", entries=entries).notes == (
        *("v.1-10(1950-1959): incomplete", "11.1960 - 20.1969: v.15 missing"),
        *("Not published: 17.1966", "Indexes: v.1-30(1950-1979)"),
    )


@pytest.mark.slow
def test_real_statements_of_other_catalogues(shared):
    listed = covered = 0
    for line in (shared / "data/statements/english.tsv").read_text("utf-8").splitlines():
        statement, spans, kind = line.split("\t")
        ends = [span.split("-") for span in spans.split(",")]
        held = {year for own in ends for year in range(int(own[0]), int(own[-1]) + 1)}
        holding = Holding("1", statement=statement)
        found = {year: holding.judged(year, None, TODAY).covers for year in range(1850, 2027)}
        wrong = {"no", "yes"} if kind == "part" else {"no"}
        assert not wrong & {found[year] for year in held}, statement
        assert not {"yes", "partly"} & {found[year] for year in found.keys() - held}, statement
        listed += len(held)
        covered += sum(found[year] in ("yes", "partly") for year in held)
    assert covered >= 0.85 * listed


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("ab Jg. 1, H. 1 (1997)", "1996=no 2000=yes"),
        ("Vol. 12 (2001) onwards", "2000=no 2005=yes"),
        ("v.1(1950)+", "1949=no 1990=yes"),
        ("3rd ed.(1950),5th ed.(1960)", "1955=no 1960=yes v4=no"),
        ("v.1-10,12-15 1950-1959,1961-1964", "1955=yes 1960=no v11=no v12=yes"),
    ],
)
def test_rarer_forms(statement, expected):
    assert answers(expected, statement=statement) == expected
