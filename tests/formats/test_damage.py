import contextlib
import gzip
import random
import zlib

import pytest

from indexer.errors import InputError, TruncatedInputError
from indexer.formats.entries import Entry
from indexer.formats.stream.frames import MAX_RECORD
from indexer.record import pack, unpack
from tests.formats.reading import PICA_FORMATS, SAMPLE, ids, records, results, sample
from tests.formats.test_inputs import PACKERS
from tests.formats.test_marc_text import LINES, MRK
from tests.formats.test_xml import DELETED, oai, picaxml, sru

EXPECTED = records(SAMPLE)
SECOND_REJECTED = ["800000013", "!800000021", "80000003X"]


@pytest.mark.parametrize(
    ("format", "old", "new", "place", "cause"),
    [
        ("pica3", b"4005 ", b"40O5 ", "line 10", "four-digit tag"),
        ("pica", b"021C $l", b"021C l", "line 10", "expected a tag and subfields"),
        ("pica", b"021C $l", b"021C $?", "line 10", "'?' is not a subfield code"),
        ("pica", b"021C ", b"21C ", "line 10", "'21C' is not a PICA+ tag"),
        ("pica", b"Reihe", b"Rei\x1fhe", "line 10", "U+001F"),
        ("normalized", b"\x1flReihe", b"\x1f\x1f", "line 2", "not a subfield code"),
        ("normalized", b"cken\x1e", b"cken", "line 2", "field end"),
        ("binary", b"021C ", b"xxxx ", "offset 142", "not a PICA+ tag"),
        ("picajson", b'"l",', b"", "line 2", "pairs of code and value"),
        ("picajson", b'Reihe A"', b"Reihe A", "line 2", "not valid JSON"),
        ("picaxml", b"&amp;", b"&", "line 31", "not well-formed"),
        ("ppxml", b'id="021C"', b'id=""', "line 36", "not a PICA+ tag"),
    ],
)
def test_damage_costs_one_record_and_is_located(format, old, new, place, cause):
    data = sample(format).replace(old, new)
    assert ids(data) == SECOND_REJECTED
    rejected = results(data)[1]
    assert str(rejected).startswith(f"stream, {place}, record 800000021: ")
    assert cause in rejected.reason
    assert new in rejected.data
    assert rejected.data in data


def test_a_damaged_first_line_is_no_heading():
    assert ids(SAMPLE.replace("0100 800000013", "01OO 800000013"))[0] == "!None"


def test_text_between_records_harms_neither():
    data = SAMPLE.replace("\n\n", "\n\nSeite 2\n\n", 1)
    assert ids(data) == ["800000013", "!None", "800000021", "80000003X"]


def test_records_that_ran_together_are_rejected():
    first, _ = results(sample("normalized").replace(b"\n", b"", 1))
    assert "several ids" in first.reason


@pytest.mark.slow
@pytest.mark.parametrize("format", PICA_FORMATS)
def test_an_overlong_record_is_rejected_and_not_held(format):
    data = sample(format).replace(b"Verkehr", b"x" * (MAX_RECORD * 5 // 4))
    found = results(data)
    assert [found[0].record, found[-1].record] == EXPECTED[::2]
    assert [result.reason for result in found[1:-1]] == ["the record is longer than 16 MiB"]
    assert len(found[1].data) < len(data) * 0.9


@pytest.mark.parametrize("format", ["normalized", "binary", "picaxml", "ppxml", "picajson", "marc"])
def test_a_cut_is_noticed_and_may_be_allowed(format):
    data = sample(format)
    cut, warnings = data[: data.index(b"Caf") + 2], []
    with pytest.raises(TruncatedInputError, match=r"cut off.*--allow-truncated"):
        results(cut)
    assert records(cut, allow_truncated=True, warn=warnings.append) == records(data)[:2]
    assert len(warnings) == 1


@pytest.mark.slow
@pytest.mark.parametrize("format", ["picaxml", "ppxml", "marcxml"])
def test_no_cut_in_xml_goes_unnoticed(format):
    data = sample(format).strip()
    whole = records(data)
    for length in range(data.index(b"<collection") + 3, len(data), 7):
        with pytest.raises(TruncatedInputError):
            results(data[:length])
        kept = records(data[:length], allow_truncated=True)
        assert kept == whole[: len(kept)]
        assert len(kept) == data[:length].replace(b"ppxml:", b"").count(b"</record>")


@pytest.mark.parametrize("format", ["pica3", "pica", "normalized"])
@pytest.mark.parametrize(("copies", "warned"), [(1, 0), (400, 1)])
def test_only_a_long_file_without_its_last_line_end_is_suspect(format, copies, warned):
    warnings = []
    assert records((sample(format) * copies).rstrip(), warn=warnings.append) == EXPECTED * copies
    assert ["no line end" in warning for warning in warnings] == [True] * warned


@pytest.mark.parametrize("tail", [b"40", b"021A $", b"4005 Br\xc3"])
def test_a_cut_in_text_shows_within_a_tag_or_character(tail):
    with pytest.raises(TruncatedInputError, match="line 15"):
        results(SAMPLE.encode() + tail)


@pytest.mark.parametrize("format", PICA_FORMATS)
def test_a_cut_stream_gives_no_half_record(format):
    data = sample(format)
    compressor = zlib.compressobj(wbits=31)
    start = data[: data.rindex(b"021A" if format != "pica3" else b"4000")]
    cut = compressor.compress(start) + compressor.flush(zlib.Z_SYNC_FLUSH)
    assert records(cut, allow_truncated=True) == EXPECTED[:2]
    assert records(gzip.compress(data)) == EXPECTED


SEEDS = {
    **{format: sample(format) for format in (*PICA_FORMATS, "marcxml", "marc")},
    **{name: packer(SAMPLE.encode()) for name, packer in PACKERS.items() if name != "tar"},
    "mrk": MRK.replace("ü", "{uml}u").encode(),
    "marcjson": LINES.encode(),
    "utf-16": SAMPLE.encode("utf-16"),
    "oai": oai(picaxml("1"), DELETED).encode(),
    "sru": sru(picaxml("1"), picaxml("2").replace("<", "&lt;")).encode(),
}
SPLINTERS = [
    *(bytes([byte]) for byte in b'\0\n\r\x1d\x1e\x1f "$%&*/<>[]{}!|\\\xc3\xff'),
    *b"<!-- <![CDATA[ </record> <record> $T01 SET: 0100 003@ &#0; \\ud800 xmlns:a='".split(),
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 0, 1, 1, 5, 60, 9999])
        insert = chance.choice([b"", chance.choice(SPLINTERS), data[chance.randrange(99) :][:30]])
        data = data[:start] + insert + data[end:]
    return data


def fuzz(name, rounds):
    chance, seen = random.Random(name), 0
    for _ in range(rounds):
        with contextlib.suppress(InputError):
            for result in results(mutated(SEEDS[name], chance), allow_truncated=seen % 2):
                seen += 1
                if isinstance(result, Entry):
                    assert unpack(pack(result.record).encode().decode()) == result.record
                else:
                    assert result.reason.isprintable()
                    assert result.location.number > 0
    return seen


@pytest.mark.slow
@pytest.mark.parametrize("name", SEEDS)
def test_fuzzing_gives_only_records_or_located_errors(name):
    assert fuzz(name, 300) > 0
