"""MarcEdit's .mrk and MARC-in-JSON give the same records as ISO 2709."""

import io
import json
import unicodedata

import pymarc
import pytest

from indexer.errors import TruncatedInputError
from indexer.formats import read_batches
from tests.formats.reading import ids, records, results, sample

ISO = sample("marc")
EXPECTED = records(ISO)
LEADER = "=LDR  00000nas\\a2200000\\c\\4500\n"


def by_pymarc(data):
    return list(pymarc.MARCReader(data, force_utf8=True))


MRK = "\n".join(map(str, by_pymarc(ISO)))
OBJECTS = [record.as_dict() for record in by_pymarc(ISO)]
LINES = "".join(f"{json.dumps(each)}\n" for each in OBJECTS)


def title(text):
    (record,) = records(f"{LEADER}=001  1\n=245  00$a{text}\n")
    return unicodedata.normalize("NFC", record.first("021A", "a"))


@pytest.mark.parametrize(
    "data",
    [
        MRK,
        MRK.replace("\n", "\r\n").encode("utf-8-sig"),
        MRK.replace("\n", "\r").encode("utf-16"),
        MRK.replace("\n\n", "\n"),
        MRK.replace("\n", "\n\n"),
        MRK.replace("\n", " \n"),
        MRK.replace("=LDR", "=000"),
        MRK.replace("Straße &", "Straße\n&"),
        f"Export of 3 titles\n{MRK}",
        LINES,
        LINES.replace("\n", ""),
        "".join(f"\x1e{line}\n" for line in LINES.splitlines()),
        json.dumps(OBJECTS),
        json.dumps(OBJECTS, indent=2, sort_keys=True, ensure_ascii=False),
        "".join(json.dumps(each, indent=1) for each in OBJECTS),
        json.dumps({"total": 3, "records": [{"_id": "x"} | each for each in OBJECTS]}),
    ],
    ids=lambda data: "",
)
def test_every_layout_gives_the_same_records(data):
    assert records(data) == EXPECTED


def test_the_formats_can_be_named():
    assert records(MRK, format="mrk") == records(LINES, format="marcjson") == EXPECTED


@pytest.mark.slow
def test_real_records_are_the_same_in_json(shared):
    data = (shared / "data/marc/dnb-499.mrc").read_bytes()
    assert records(json.dumps([each.as_dict() for each in by_pymarc(data)])) == records(data)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("US{dollar}{lcub}dollar{rcub} a{bsol}b", "US${dollar} a\\b"),
        ("M{uml}unchner Caf{eacute} in {Lstrok}{acute}od{acute}z", "Münchner Café in Łódź"),
        ("Stra{C7}e {copy} Köln {U+20AC}", "Straße © Köln €"),
        ("{esc}(NmIR{esc}(B", "Мир"),
        ("Band{12}", "Band{12}"),
    ],
)
def test_mnemonics(typed, meant):
    assert title(typed) == meant


def test_an_unknown_mnemonic_is_kept_and_told():
    (entry,) = results(f"{LEADER}=245  00$aA {{foo}}\n")
    assert list(entry.warnings) == ["kept the unknown mnemonic {foo} as text"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (MRK.replace("=245  10$aStr", "245  10$aStr"), "expected =, a tag"),
        (MRK.replace("$aStraße", "Straße"), "outside any subfield"),
        (MRK.replace("Straße", "{esc}?"), "MARC-8"),
        (MRK.replace("Straße", "\x1f"), "U+001F"),
        (LINES.replace('"Stra', "Stra"), "not valid JSON"),
        (LINES.replace('"a": "Stra', '"ab": "Stra'), "subfield code 'ab'"),
        (LINES.replace('"a": "Stra', '"b": [], "a": "Stra'), "no text"),
        (LINES.replace("Stra", "\\ud800"), "U+D800"),
        (LINES.replace('Verkehr"}', 'Verkehr"'), "not valid JSON"),
    ],
    ids=lambda data: "",
)
def test_damage_costs_one_record(data, cause):
    assert ids(data) == ["800000013", "!800000021", "80000003X"]
    assert cause in results(data)[1].reason


def test_no_cut_in_a_json_array_goes_unnoticed():
    data = json.dumps(OBJECTS)
    for length in range(12, len(data), 11):
        with pytest.raises(TruncatedInputError):
            results(data[:length])
        kept = records(data[:length], allow_truncated=True)
        assert kept == EXPECTED[: len(kept)]


@pytest.mark.parametrize("form", ["iso", "xml", "mrk", "json"])
def test_a_batch_keeps_a_title_with_the_holdings_that_follow_it(form):
    def record(kind, *tags):
        fields = [pymarc.Field(tag, data="1") for tag in tags]
        return pymarc.Record(leader=f"00000n{kind}  a2200000   4500", fields=fields)

    serial, follower, linked = record("a", "001"), record("y", "001"), record("y", "001", "004")
    write = {
        "iso": pymarc.Record.as_marc,
        "xml": pymarc.record_to_xml,
        "mrk": lambda each: f"{each}\n".encode(),
        "json": lambda each: each.as_json().encode(),
    }[form]
    data = b"".join(map(write, [serial, follower, follower, serial, linked, linked]))
    assert [len(batch) for batch in read_batches([io.BytesIO(data)], size=1)] == [3, 1, 1, 1]
