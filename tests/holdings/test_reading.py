import gzip
import io
from dataclasses import replace

import pytest

from indexer import Profile, Record, formats
from indexer.errors import InputError
from indexer.holdings import (
    Holding,
    Libraries,
    as_record,
    holding_keys,
    is_deletion,
    link,
    only,
    read,
    sources,
)
from indexer.holdings.ranges import Point, Range, Wall
from indexer.record import pack, unpack
from tests.holdings.world import field
from tests.records import record

PROFILE = Profile.load()
COUNTS = {
    "zdb-sru-1364.xml.xz": 1364,
    "zdb-dump-head.mrc": 292,
    "zdb-sru-924.xml.xz": 284,
    "zdb-5-with-copies.dat": 291,
    "gbv-10-journals.dat": 214,
}
PICA3 = """0100 1
0500 Abxz
4000 Title
7001 x
4800 !000000019!000001-1 <X 1> Invented Library
7100 Z 7 % k
7109 !!Stacks!! ; 12
7120 /v1/a2/b1904/V26/E1933; /b1950-
7140 -Y005
7135 =u https://example.org/ =x Volltext
8032 #2#1.1904,2 - 26.1933; 1950 -
8033 [N=3]
7002 x
4800 !000000027!000002-1 <X 2> Invented Archive
8032 1910
"""


def records(source):
    return [entry.record for entry in formats.read([source], PROFILE)]


def holdings(*some):
    return [read(source) for each in some for source in sources(each)]


def marc(*fields, status="n"):
    return Record([field("LDR", ("_", f"00000{status}y  a22000003n 4500")), *fields])


@pytest.fixture(scope="module")
def real(shared):
    return {name: holdings(*records(shared / "data/holdings" / name)) for name in COUNTS}


@pytest.mark.slow
def test_real_files_give_all_their_holdings(real):
    assert {name: len({holding.id for holding in real[name]}) for name in real} == COUNTS


def test_a_copy_is_the_same_in_marc_and_pica(real):
    in_pica = {holding.id: holding for holding in real["zdb-5-with-copies.dat"]}
    pairs = [(own, in_pica[own.id]) for own in real["zdb-dump-head.mrc"] if own.id in in_pica]
    facts = ("isil", "sigel", "shelf_mark", "statement", "gaps", "ranges", "loan")
    same = [all(getattr(a, name) == getattr(b, name) for name in facts) for a, b in pairs]
    assert sum(same) > 0.85 * len(pairs) > 100  # the two files are years apart


@pytest.mark.slow
def test_statements_give_the_years_of_the_coded_ranges(real):
    def years(**parts):
        spans = Holding("1", **parts).timeline()
        return {y for a, b, covers in spans if covers in ("yes", "partly") for y in range(a, b + 1)}

    both = [own for name in real for own in real[name] if own.coded and own.statement]
    agreed = sum(years(coded=own.coded) == years(statement=own.statement) for own in both)
    assert agreed > 0.96 * len(both) > 2000


@pytest.mark.slow
@pytest.mark.parametrize("format", ["marc", "marcxml", "plain", "normalized", "pica3", "ppxml"])
def test_holdings_survive_being_written(real, format):
    some = [own for name in real for own in real[name][::9]] + holdings(
        *records(io.BytesIO(PICA3.encode()))
    )
    family = "marc" if "marc" in format else "pica"
    stream, lost = io.BytesIO(), []
    with formats.Writer(format, stream, PROFILE, lambda _, what: lost.append(what)) as writer:
        for holding in some:
            writer.write(as_record(holding, "123", "4-5", family))
    assert lost == []
    entries = list(formats.read([io.BytesIO(stream.getvalue())], PROFILE))
    assert {(entry.kind, link(entry.record)) for entry in entries} == {("holdings", ("123", "4-5"))}
    assert holdings(*(entry.record for entry in entries)) == some


def test_stored_and_brief_holdings_have_the_same_keys(real):
    for holding in (own for name in real for own in real[name][::5]):
        stored = unpack(pack(holding.source))
        assert read(stored) == holding
        assert holding_keys(read(stored, brief=True)) == holding_keys(holding)


def test_pica3_copies():
    first, second = holdings(*records(io.BytesIO(PICA3.encode())))
    assert replace(first, id="") == Holding(
        "",
        sigel="X 1",
        name="Invented Library",
        shelf_mark="Z 7; 12",
        location="Stacks",
        loan="b",
        urls=("https://example.org/",),
        statement="1.1904,2 - 26.1933; 1950 -",
        gaps="[N=3]",
        coded=(
            Range(Point("1", "1904", "2"), Point("26", "1933")),
            Range(Point("", "1950"), open=True),
        ),
        walls=(Wall(False, 5, "Y"),),
        notation="zdb",
        bik="000001-1",
    )
    assert (second.sigel, second.ranges) == ("X 2", (Range(Point(year="1910")),))


def test_copies_of_several_libraries_may_have_one_number():
    text = "4000 Title\n" + "".join(f"7001 x\n4800 !1! <X {n}> Name\n8032 191{n}\n" for n in (1, 2))
    found = holdings(*records(io.BytesIO(text.encode())))
    assert [(own.sigel, own.statement) for own in found] == [("X 1", "1911"), ("X 2", "1912")]


def test_gbv_copies_take_their_library_from_level_1():
    lines = "101@ $a1$dNowhere, Invented Library <X 1>", "231B/01 $a1.1969 -", "231B/02 $a1970"
    fields = [
        field(line.split()[0], *((s[0], s[1:]) for s in line.split("$")[1:])) for line in lines
    ]
    found = holdings(Record([*record("1", "Title"), *fields]))
    assert [(own.name, own.statement) for own in found] == [
        ("Nowhere, Invented Library", "1.1969 -"),
        ("Nowhere, Invented Library", "1970"),
    ]
    assert found[0].is_at("DE-X1")
    assert not found[0].is_at("")


def test_924_repeats_its_ranges_for_the_licence():
    parts = [
        ("b", "DE-X1"),
        *zip("mqrvmqrsv", ["1", "1869", "9", "1877", "1", "1869", "9", "3", "1877"], strict=True),
    ]
    texts = [("z", f"<{text}>") for text in ("2. Ex.", "1.1869 - 9.1877", "[L=2]", "Campus")]
    [holding] = holdings(Record([*record("1", "Title"), field("924/1#", *parts, *texts)]))
    assert (holding.prefix, holding.gaps, holding.comment) == ("2. Ex.", "[L=2]", "Campus")
    assert holding.ranges == (Range(Point("1", "1869"), Point("9", "1877")),)
    assert [holding.judged(year).covers for year in (1876, 1877)] == ["yes", "partly"]


def test_holdings_without_a_number_have_ids_of_their_own():
    twice = [field("924/0#", ("b", "DE-X1"), ("q", "1930"))] * 2
    titles = [Record([*record(number, "Title"), *twice]) for number in "12"]
    assert len({holding.id for holding in holdings(*titles)}) == 4


def test_a_local_924_is_no_holding():
    title = Record([*record("1", "Title"), field("924/##", ("a", "checked"), ("b", "2020"))])
    assert sources(title) == []
    assert only(title, lambda holding: False) == title


def test_a_holdings_record_names_its_title():
    links = field("004", ("_", "(DE-101)123")), field("016/7#", ("a", "4-5"), ("2", "DE-600"))
    assert link(marc(*links)) == ("123", "4-5")
    assert link(marc()) == ("", "")
    assert [is_deletion(marc(status=status)) for status in "nd"] == [False, True]


def test_863_gives_ranges_too():
    [holding] = holdings(marc(field("863/40", ("a", "1-10"), ("i", "1950-1959"))))
    assert holding.period == "1.1950 - 10.1959"


def test_only_keeps_the_title_and_the_wanted_copies():
    [title] = records(io.BytesIO(PICA3.encode()))
    assert holdings(only(title, lambda holding: holding.is_at("x 2"))) == holdings(title)[1:]
    assert only(title, lambda holding: False).tags == ["002@", "003@", "021A"]


@pytest.mark.parametrize(
    "content",
    [
        "id\tISIL\tSigel\tName\n7\tDE-MUS-1\tXö 1\tBücherei\n".encode(),
        "Libraries, by ISIL\r\n \r\nisil;sigel;name\r\nDE-MUS-1;Xö 1;Bücherei\r\n".encode("cp1252"),
        gzip.compress('DE-MUS-1,Xö 1,"Bücherei"\n'.encode("utf-16")),
    ],
    ids=["tabs", "semicolons", "packed"],
)
def test_the_table_of_libraries_completes_a_holding(tmp_path, content):
    (tmp_path / "table").write_bytes(content)
    table = Libraries.from_text(Libraries.read(tmp_path / "table").to_text())
    whole = Holding("1", "DE-MUS-1", "Xö 1", "Bücherei")
    assert table.complete(Holding("1", isil="DE-MUS-1")) == whole
    assert table.complete(Holding("1", sigel="Xö 1")) == whole
    assert table.complete(Holding("1", "DE-MUS-1", name="Own")).name == "Own"
    assert table.complete(Holding("1")) == Holding("1")


@pytest.mark.parametrize("content", [b"", b"just words\n", b"\x00\x01\xff"])
def test_what_is_no_table_is_refused(tmp_path, content):
    (tmp_path / "table").write_bytes(content)
    with pytest.raises(InputError, match="table"):
        Libraries.read(tmp_path / "table")


@pytest.mark.slow
def test_the_real_table(shared):
    assert len(Libraries.read(shared / "data/holdings/libraries.tsv.xz")) == 18_681


def copy(*lines):
    fields = [field(own[:7].strip(), *((s[0], s[1:]) for s in own.split("$")[1:])) for own in lines]
    [holding] = holdings(Record([*record("1", "Title"), *fields]))
    return holding


@pytest.mark.parametrize(
    ("subfields", "loan"),
    [("$du", "c"), ("$ds", "b"), ("$df", "b"), ("$di", "d"), ("$du$Jkp", "b"), ("$laufl. 2", "")],
)
def test_loan_codes_of_k10plus(subfields, loan):
    assert copy("101@    $a1", f"209A/01 $aZ 1{subfields}").loan == loan


def test_in_the_zdb_209a_d_is_no_loan_code():
    assert copy("101@    $a1", "209A/01 $aZ 1$du$lk", "247C/01 $TDE-X1$hl").loan == "b"


def test_a_lost_copy_is_not_held():
    assert copy("101@    $a1", "209A/01 $dz", "231B/01 $a1.1969 -").judged(1980).covers != "yes"


def test_real_copies_have_loan_codes_and_regions(real):
    assert sum(bool(own.loan) for own in real["gbv-10-journals.dat"]) > 130
    for name in COUNTS.keys() - {"gbv-10-journals.dat"}:
        assert {"NRW", "BAY"} <= {own.loan_region for own in real[name]}, name
    assert all(own.bik for own in real["zdb-dump-head.mrc"] + real["zdb-5-with-copies.dat"])
