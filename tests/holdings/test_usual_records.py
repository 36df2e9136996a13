"""The short way for the ZDB's usual holdings record gives what the whole way gives."""

import io
import random

import pytest

from indexer.engines.state import Settings
from indexer.formats import read_batches
from indexer.formats.marc import iso2709
from indexer.holdings import Libraries, holding_keys, read
from indexer.holdings.formats.marc import usual
from indexer.holdings.libraries import Library
from indexer.holdings.shelf import ShelfLine, make_shelf, packed_table
from indexer.jobs.holdings.selection import Selection
from indexer.jobs.steps import screening, usual_holdings
from indexer.jobs.steps.usual_holdings import UsualHoldings, UsualLines
from indexer.record import pack, unpack
from tests.formats.marc_samples import PROFILE, marc

# For each place in a record: what usually stands there, and what seldom does.
PLACES = [
    (["001 {n}"], ["", "001  {n}", "001 a{n}", "001 {n}$ax", "001 {n}|001 7"]),
    (["003 DE-101"], ["", "003 DE-600", "003 OCoLC"]),
    (["004 10{t}", "004 10{t}X"], ["004 (DE-101)10{t}", "004 10{t} ", "004 10{t}|004 7"]),
    (["005 20200101120000.0"], ["", "005 20201301", "005 2020", "005 20200101"]),
    (["", "007 tu"], ["007 t$u"]),
    (
        ["", "008 991004" + "x" * 16 + "ger"],
        ["008 9910044p    6l2y2001aager", "008 9910045", "008 991004xxxxxxxxxx2xxxxxger"],
    ),
    (["016 7#$a{t}-x$2DE-600"], ["", "016 7#$a{t}$2DE-101", "016 7#$a {t}-x$2DE-600"]),
    (["", "035 ##$a(DE-603){n}|035 ##$a(DE-3)1"], ["035 A#$a1", "035 text"]),
    (
        ["092 ##$a351000-1$d4$kHES$la$oc", "092 ##$a1-1$dGo\u0308 116$ob", "092 ##$a1-1$kX", ""],
        ["092 ##$d4", "092 ##$a1$kX$d7", "092 ##$a1$d4$d5", "092 ##$a1$d$kX", "092 ##$a1$d 4 "],
    ),
    (["", "541 ##$eL-1894"], ["583 ##$alacks 1995", "844 ##$aSupplement", "843 ##$aFilm"]),
    (
        ["852 ##$81|852 #1$cZ 1$=k$900", "852 #2$bM\t3$909", ""],
        ["852 #1$cZ$zlückenhaft$900", "852 ##$aDE-7$zMaster:", "852 #1$cZ$", "852 ##$qbad"],
    ),
    (["852 ##$aDE-4", "852 ##$aDE-X1"], ["", "852 ##$aDE-4$bA", "852 ##$aDE-Gö1", "852 ##$a"]),
    (
        [
            "",
            "859 00$81.1\\x$a1$i1950|859 10$81.2\\x$a9$i1958",
            "859 00$81.1\\x$i1950/51|859 01$82.1\\x$a12$i1961",
        ],
        [
            "859 10$81.2\\x$i1958|859 00$81.1\\x$i1950",
            "859 01$81.1\\x$i1950|859 10$81.2\\x$i1958",
            "859 00$81.1\\x$i1950|859 10$82.2\\x$i1958",
            "859 00$81.1\\x$i1950|859 00$81.1\\x$i1952|859 10$81.2\\x$i1958",
            "859 00$81.1\\x$i1950|859 11$81.2\\x$i1958",
            "859 00$81.1\\x$a1$b3$i1950",
            "859 01$81.1\\x$i1950$y-005Y",
            "859 00$81.1\\x$i1950$xperiod",
        ],
    ),
    (["", "", "866 30$9N.F.", "866 30$9- Index zu"], ["863 40$81.1$a1-5$i1950-1954"]),
    (
        ["866 30$a1.1950 - 9.1958", "866 30$a1950/51; 12.1961 - ", "866 30$a1950,Ma\u0308rz", ""],
        ["866 40$av.1(1950)-", "866 30$a1950|866 30$a1960", "866 30$a1950$z[L]"],
    ),
    (["", "", "866 30$z[N=3]"], ["866 30$z[N=3]|866 30$z[L=4]", "867 30$a1950"]),
    (["", "866 #0$zMagazin", "866 #0$znur die letzten 5 Jahre"], ["866 #0$xlost", "869 00$y+002Y"]),
    (["", "933 ##$aCC0"], ["933 ##$aCC0|933 ##$aCC0", "924 1#$a1$bDE-9"]),
]
LEADERS = ["00000dy  a22000003n 4500", "00000ny   22000003n 4500", "00000nas a2200000 c 4500"]

TABLE = packed_table(Libraries([Library("DE-X1", "Leu 7", ""), Library("DE-Goe116", "Gö 116", "")]))


def nearly_usual(rng, number):
    chosen = [rng.choice(seldom if rng.random() < 0.04 else often) for often, seldom in PLACES]
    fields = "|".join(filter(None, chosen)).format(n=number, t=number % 7).split("|")
    leader = rng.choice(LEADERS) if rng.random() < 0.04 else "00000ny  a22000003n 4500"
    return marc(*fields, leader=leader) + b"\x1d"


def delivery(seed, size=400):
    rng = random.Random(seed)
    return [nearly_usual(rng, number) for number in range(size)]


def batch_of(records):
    (batch,) = read_batches([io.BytesIO(b"".join(records))])
    return batch


def tally_of(batch, settings):
    rules = screening.Rules(PROFILE, Selection(settings))
    screened = screening.Screening(rules, (range(5, 5 + len(batch)), batch))
    tally, sequences = screened.tally, screened.parsed[0]
    titles = [(sequences[each.index], each.id, each.digest) for each in screened.titles]
    return tally.read, sorted(tally.holdings), +tally.kinds, tally.warnings, tally.rejects, titles


@pytest.mark.parametrize(
    "settings", [Settings(), Settings(library_table=TABLE, libraries=("Leu 7", "DE-Goe116"))]
)
@pytest.mark.parametrize("seed", range(3))
def test_a_batch_is_screened_alike(seed, settings, monkeypatch):
    batch = batch_of(delivery(seed))
    assert 150 < len(UsualHoldings(Selection(settings)).lines(batch).lines) < 300
    short = tally_of(batch, settings)
    monkeypatch.setattr(UsualHoldings, "lines", lambda *_: UsualLines())
    assert short == tally_of(batch, settings)


def test_batches_give_the_same_lines_whatever_is_remembered(monkeypatch):
    batches = [batch_of(delivery(seed, 100)) for seed in range(3)]
    fresh = [UsualHoldings(Selection(Settings())).lines(batch) for batch in batches]
    for most in (0, 10**9):
        monkeypatch.setattr(usual_holdings, "_MOST_KNOWN_BYTES", most)
        assert [*map(UsualHoldings(Selection(Settings())).lines, batches)] == fresh


def test_a_record_that_follows_its_title_keeps_it(monkeypatch):
    title = marc("001 7", "245 10$aBote") + b"\x1d"
    follower = marc("001 8", "852 ##$aDE-4", leader="00000ny  a22000003n 4500") + b"\x1d"
    first, *others = delivery(0, 20)
    batch = batch_of([title, first, follower, *others, title, follower])
    short = tally_of(batch, Settings())
    monkeypatch.setattr(UsualHoldings, "lines", lambda *_: UsualLines())
    assert short == tally_of(batch, Settings())


def test_the_extent_and_its_keys_are_those_of_the_holding():
    texts = batch_of(delivery(7)).packed_holdings()
    found = [(text, record) for text in texts if (record := usual.read(text))]
    assert len(found) > 150
    for text, record in found:
        holding = read(unpack(text))
        assert (record.isil, record.sigel) == (holding.isil, holding.sigel)
        assert usual.extent(record.extent_fields) == holding.extent
        line = ShelfLine.of(record.id, ("1", ""), "", 0, [holding])
        on_shelf = make_shelf("1", line.text, False).keys
        assert {name: {*keys} for name, keys in holding_keys(holding).items()} == {
            name: {*keys} for name, keys in on_shelf.items()
        }


def test_damaged_bytes_are_packed_as_they_are_parsed_or_not_at_all():
    rng, records = random.Random(0), []
    for data in map(bytearray, delivery(8, 3000)):
        data[rng.randrange(len(data) - 1)] = rng.choice(b"\x1e\x1f\xc3\xff\x00 09aZ#")
        records.append(bytes(data))
    packed = [(data, text) for data in records if (text := iso2709.packed_holdings_record(data))]
    assert len(packed) > 500
    for data, text in packed:
        record, kind, warnings, _ = iso2709.parse(data[:-1], PROFILE, None)
        assert (text, "holdings", []) == (pack(record), kind, warnings)


def test_nearly_all_of_a_real_dump_is_usual(shared, monkeypatch):
    (batch,) = read_batches([shared / "data" / "holdings" / "zdb-dump-head.mrc"])
    assert len(UsualHoldings(Selection(Settings())).lines(batch).lines) > 0.9 * len(batch)
    short = tally_of(batch, Settings())
    monkeypatch.setattr(UsualHoldings, "lines", lambda *_: UsualLines())
    assert short == tally_of(batch, Settings())
