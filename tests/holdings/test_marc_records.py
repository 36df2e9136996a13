"""MARC holdings records in the ZDB's layout and in the standard's."""

import pytest

from indexer.holdings import as_record, holding_keys, read
from indexer.holdings.ranges import Point, Range, Wall
from tests.holdings.marc_text import answers, holding, holdings_in, parsed, written

RUN = "866 30$a1.1990 -"
CAPTIONS = "853 20$81$av.$bno.$i(year)$j(month)"
MAIN, READING_ROOM = "852  1$cZ 7$900", "852  2$bLesesaal$909"


def fixed(receipt="4", retention="8   ", completeness="0", lending="uu", last="    "):
    return f"008 990101{receipt}p{last}{retention}{completeness}001{lending}eng0990101"


# The fields, and the answers for some years.
CASES = {
    "statements that end in a comma": (
        ["866 41$av.1(1990)-v.5(1994),", "866 41$av.8(1997)-"],
        {1992: "yes", 1995: "no", 1998: "yes"},
    ),
    "a loss noted for staff": (["866 41$a1990-1999$xWithdrawn 2015"], {1995: "unknown"}),
    "another note for staff": (["866 41$a1990-1999$xBind every 2 years"], {1995: "yes"}),
    "an action": (["583   $aWithdrawn", "866 41$a1990-1999"], {1995: "unknown"}),
    "a condition": (["852 01$hQ1$qMutilated", "866 41$a1990-1999"], {1995: "unknown"}),
    "wall": ([RUN, "869   $y+006M"], {2000: "no", 2026: "partly"}),
    "embargo": ([RUN, "869   $y-002Y$900"], {2000: "yes", 2025: "no"}),
    "period": ([RUN, "869 00$i2010", "869 10$i2020"], {2000: "no", 2015: "yes", 2021: "no"}),
    "open period": ([RUN, r"869 01$81.1\x$i2010$y-001Y"], {2009: "no", 2020: "yes", 2026: "no"}),
    "walls that meet": (
        [RUN, "869   $y-002Y$900", "869   $y+002Y$909"],
        {2000: "yes", 2025: "yes"},
    ),
    "the longer wall": ([RUN, "869   $y+010Y$900", "869   $y+002Y$901"], {2000: "no", 2020: "yes"}),
    "wall of the only place": ([READING_ROOM, RUN, "869   $y+002Y$909"], {2000: "no"}),
    "wall of a second place": ([MAIN, READING_ROOM, RUN, "869   $y+002Y$909"], {2000: "unknown"}),
    "garbled wall": ([RUN, "869   $ysechs Monate"], {2000: "unknown"}),
    "release 1a81f33": (
        [RUN, r"859 00$82.1\x$i2010$xperiod", r"859 10$82.2\x$i2026$xperiod", "859   $y-003Y"],
        {2000: "no", 2015: "yes", 2025: "no"},
    ),
    "retention": ([fixed(retention="6l2y"), "866 41$a1990-"], {2000: "no", 2025: "yes"}),
    "previous year": ([fixed(retention="6p1y"), "866 41$a1990-"], {2000: "no", 2026: "no"}),
    "limited retention": ([fixed(retention="6   "), "866 41$a1990-"], {2000: "unknown"}),
    "kept for good": ([fixed(), "866 41$a1990-"], {2000: "yes"}),
    "scattered": ([fixed(completeness="3"), "866 41$a1990-1999"], {1995: "partly", 2005: "no"}),
    "note in 852": (["852 0 $bmain$zLatest 2 years only", "866 41$a1990-"], {2000: "no"}),
    "note beside a location": (["852   $cStacks$zLatest 2 years only", RUN], {2000: "no"}),
    "volumes of a shelf mark": (["003 DE-101", "852  1$cZ 7$z1990 - 1995$900", RUN], {2000: "yes"}),
    "863": ([CAPTIONS, "863 40$81.1$a1-10$i1950-59"], {1955: "yes", 1960: "no"}),
    "years as enumeration": (
        ["853 20$81$a(year)", "863 40$81.1$a1950-"],
        {1949: "no", 1990: "yes"},
    ),
    "863 and 866 add up": (
        [CAPTIONS, "863 40$81.1$a11-20$i1960-1969", "866 41$80$av.1(1950)-v.10(1959)"],
        {1955: "yes", 1965: "yes", 1975: "no"},
    ),
    "863 that defers to its text": (
        [CAPTIONS, "863 42$81.1$a1-10$i1950-1959", "866 41$81$a1950-1952,1956-1959"],
        {1954: "no", 1957: "yes"},
    ),
    "not published": (
        ["863 40$81.1$a1-4$i1950-1953", "863 44$81.2$a5$i1954"],
        {1953: "yes", 1954: "no"},
    ),
    "note in 863": (["863 40$81.1$a1-10$i1990-1999$zv.5 missing"], {1994: "no", 1996: "yes"}),
    "second 866": (["866 41$av.1-10(1990-1999)", "866 41$aLACKS: v.5(1994)"], {1994: "no"}),
    "garbled 863": (["863 40$81.1$i1950-1952,1956", "863 40$81.2$i1960"], {1956: "unknown"}),
    "lost item": (["863 40$81.1$i1950-1959", "876   $81.1$jLost"], {1955: "partly"}),
    "the ZDB's, with a supplement": (
        [r"859 01$81.1\x$a1$i1990", RUN, "867 30$a1.1995"],
        {1980: "no", 2000: "yes"},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_answers(name):
    fields, expected = CASES[name]
    assert dict(zip(expected, answers(holding(*fields), *expected), strict=True)) == expected


@pytest.mark.parametrize("tag", ["864", "865", "867", "868"])
def test_supplements_and_indexes_are_not_the_serial(tag):
    extra = f"{tag} 41$a1950-1959" if tag > "865" else f"{tag} 40$81.1$i1950-1959"
    earlier, own = answers(holding("866 41$a1970-1979", extra), 1955, 1975)
    assert (earlier != "yes", own) == (True, "yes")


@pytest.mark.slow
@pytest.mark.parametrize("format", ["marc", "marcxml", "plain", "pica3", "ppxml"])
def test_a_round_trip_changes_no_answer(format):
    family = "marc" if "marc" in format else "pica"
    extras = ["866 41$a1970-1979$zIn the annex", "865 40$81.1$a1-5$zBound in", "868 41$av.6"]
    some = [holding("852   $aDE-X1", *own) for own in [extras, *(c[0] for c in CASES.values())]]
    records = [as_record(own, "t1", "", family) for own in some]
    for before, after in zip(some, holdings_in(*parsed(written(records, format))), strict=True):
        assert answers(after, *range(1945, 2028)) == answers(before, *range(1945, 2028)), before
        assert (after.notation, set(after.notes)) == (before.notation, set(before.notes))
        assert (set(after.entries), after.caveats) == (set(before.entries), before.caveats)
        assert holding_keys(read(before.source, brief=True)) == holding_keys(after)


def test_walls_and_periods_are_written_as_869():
    limited = holding(RUN, "869 00$i2010", "869 10$i2020", "869   $y-012M")
    record = as_record(limited, "t1", "", "marc")
    assert [(own.occurrence, own.values("iy")) for own in record.all("869")] == [
        ("00", ["2010"]),
        ("10", ["2020"]),
        ("##", ["-012M"]),
    ]
    assert record.all("859") == []


@pytest.mark.parametrize(
    ("fields", "shelf_mark", "location"),
    [
        (["852   $cStacks$kFolio$hQK1$i.U45"], "Folio QK1 .U45", "Stacks"),
        (["852 01$aDE-X1$bMAIN$cPER$hQK1$i.U45$mIndex$t2"], "QK1 .U45 Index", "MAIN; PER"),
        (["852 8 $bMAIN$cPER"], "", "MAIN; PER"),
        (["852 81$b0$c0-Frei2$hZ 2000/149$900"], "Z 2000/149", "0; 0-Frei2"),
        (
            [MAIN, "852  2$bLesesaal$cLS 3$909", "852   $a61$cMF 1$zMaster: "],
            "Z 7; LS 3",
            "Lesesaal",
        ),
    ],
)
def test_852_has_location_and_call_number(fields, shelf_mark, location):
    found = holding(*fields)
    assert (found.shelf_mark, found.location) == (shelf_mark, location)


def test_the_owner_of_a_films_master_is_not_the_holder():
    found = holding("852   $a61 <HuG 410>: 12.1908$zVorlage: ", "852   $aDE-X1", RUN)
    assert (found.isil, found.notes) == ("DE-X1", ())


def test_a_library_without_isil_goes_by_its_code_unless_that_is_a_number():
    codes = [holding(f"852 8 $b{code}$cPER").sigel for code in ("MAIN", "38")]
    assert (codes, holding("852 8 $aDE-X1$bMAIN").sigel) == (["MAIN", ""], "")


@pytest.mark.parametrize(
    ("captions", "numbers", "expected"),
    [
        ("$av.$bno.$i(year)", "$a3-$b2-$i1990-", Range(Point("3", "1990", "2"), open=True)),
        ("$av.$bno.$i(year)", "$a3$b2-4", Range(Point("3", issue="2"), Point("3", issue="4"))),
        ("$anew ser.$bv.$cno.", "$a2$b7$c1", Range(Point("7", issue="1"))),
        ("$a(year)$b(season)", "$a1990$b22", Range(Point(year="1990", month="22"))),
        ("$i(year)", "$i1998-02", Range(Point(year="1998"), Point(year="2002"))),
    ],
)
def test_captions_say_what_863_counts(captions, numbers, expected):
    found = holding("853 20$81$a(year)", f"853 20$82{captions}", f"863 40$82.1{numbers}")
    assert found.ranges == (expected,)


@pytest.mark.parametrize(
    ("fields", "notation"),
    [
        (["003 DE-101", RUN], "zdb"),
        ([RUN + "$z[N=3]"], "zdb"),
        ([RUN], ""),
        (["866 41$a1990-"], "z39.71"),
        (["092   $a561000-x", "866 41$a1990-"], ""),
    ],
)
def test_the_record_tells_its_notation(fields, notation):
    found = holding(*fields)
    assert found.notation == read(as_record(found, "t1", "", "marc")).notation == notation


def test_008_codes():
    assert holding(fixed(retention="6l6w")).walls == (Wall(True, 42, "D"),)
    assert holding(fixed(retention="8l2y")).caveats == ("limited retention",)
    assert holding(fixed(retention="7   ")).caveats == ("not retained",)
    assert holding(fixed(receipt="5")).caveats == holding(fixed(last="0512")).caveats != ()
    assert [holding(fixed(lending=own)).loan for own in ("aa", "ba", "bb", "au")] == [*"cbd", ""]
    assert holding("008 9901").caveats == ()
