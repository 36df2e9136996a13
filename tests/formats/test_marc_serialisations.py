"""ISO 2709, its character sets, and MARCXML."""

import io
import random
import unicodedata

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from indexer.errors import RecordError
from indexer.formats import mab
from indexer.formats.marc import iso2709, marc8, marcxml
from indexer.record import Field, Record, pack, unpack
from indexer.validation import validate
from tests.formats.marc_samples import LEADER, PROFILE, marc, record, shown

IN_MARC_8 = LEADER[:9] + " " + LEADER[10:]


def parse(data, encoding=None):
    return iso2709.parse(data, PROFILE, encoding)


@pytest.mark.parametrize(
    "data",
    [
        b"M\xe8unchen \xa1\xe2od\xe2z",
        b"\x1b(NmIR\x1b(B 1",
        b"\x1b$1!0a\x1b(B",
        b"H\x1bb2\x1bsO",
        b"\x1b(2\x60\x61",
    ],
)
def test_marc_8_agrees_with_pymarc(data):
    assert unicodedata.normalize("NFC", marc8.decode(data)) == pymarc.marc8_to_unicode(data)


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("\x88Der\x89 B\xe8ar", "Der @Ba\u0308r"),
        ("\x1b(NmIR$bmIR", "Мир$dМир"),
        ("\x1b)N\xed\xc9\xd2", "Мир"),
        ("A &#x2013; B &#x001E;", "A – B &#x001E;"),
    ],
)
def test_marc_8_records(title, expected):
    parsed = parse(marc(f"245 10$a{title}", "555 8#$aIndex", leader=IN_MARC_8, encoding="latin-1"))
    assert (shown(parsed.record), parsed.warnings) == (f"021A $a{expected}|047P $aIndex", [])


@pytest.mark.parametrize(
    ("leader", "encoding", "title", "warning"),
    [
        (IN_MARC_8, "utf-8", "Bär", "declared as MARC-8 but read as UTF-8"),
        (LEADER, "latin-1", "Bär", "declared as UTF-8 but read as Latin-1"),
        (LEADER, "cp1252", "„Bär“", "declared as UTF-8 but read as Windows-1252"),
    ],
)
def test_a_mislabelled_record_is_read_with_a_warning(leader, encoding, title, warning):
    parsed = parse(marc(f"245 10$a{title}", leader=leader, encoding=encoding))
    assert shown(parsed.record) == f"021A $a{title}"
    assert [own.partition(";")[0] for own in parsed.warnings] == [warning]


@pytest.mark.parametrize(
    ("encoding", "title"), [("marc-8", "\xe8a"), ("iso-5426", "\xc9a"), ("cp850", "\x84")]
)
def test_the_users_encoding_wins(encoding, title):
    parsed = parse(marc(f"245 10$a{title}", encoding="latin-1"), encoding)
    assert unicodedata.normalize("NFC", shown(parsed.record)) == "021A $aä"


def test_the_directory_may_list_the_fields_in_another_order():
    data = marc("001 7", "245 10$aBote")
    swapped = data[:24] + data[36:48] + data[24:36] + data[48:]
    assert shown(parse(swapped).record) == "003@ $07|021A $aBote"


@pytest.mark.parametrize(
    ("data", "message", "id"),
    [
        (b"", "leader or directory", None),
        (marc("001 7", "245 10$aA").replace(b"245", b"2?5"), "leader or directory", None),
        (marc("001 7", "245 10$aA", "555 8#$aB")[:-6], "lists 3 fields, the record has 2", "7"),
        (marc("001 7", "245 10$aÄÖ").replace(b"\x96", b"?"), "0xC3 in field number 2", "7"),
        (marc("001 7", "245 10$a\xff", leader=IN_MARC_8, encoding="latin-1"), "not MARC-8", "7"),
    ],
)
def test_damage_is_an_error_with_the_id(data, message, id):
    with pytest.raises(RecordError, match=message) as caught:
        parse(data)
    assert caught.value.id == id


def test_sniffing():
    data = marc("001 7", "245 10$aA")
    assert iso2709.sniff(data)
    assert iso2709.sniff(data[:40])
    assert not iso2709.sniff(b"00566uM2.01200024      h001 1019582-8\x1e")
    assert not iso2709.sniff(b"003@ \x1f0123\x1e")


@pytest.mark.parametrize(("count", "size", "left"), [(1, 10_000, 0), (20, 9_000, 11)])
def test_iso_2709_leaves_out_and_reports_what_is_too_long(count, size, left):
    lost = []
    source = record("|".join(["003@ $07", "021A $aA", *count * ["037A $a" + size * "x"]]))
    found = pymarc.Record(iso2709.write(source, PROFILE, lost.append))
    assert (found.title, len(found.get_fields("500"))) == ("A", left)
    assert sum("unlike marcxml" in message for message in lost) == count - left


@pytest.mark.parametrize("namespace", ["", f' xmlns="{marcxml.NAMESPACE}"', ' xmlns="urn:x"'])
def test_marcxml_in_any_namespace(namespace):
    element = etree.fromstring(
        f"<record{namespace}><leader>{LEADER}</leader><!-- note -->"
        '<controlfield tag="001">7</controlfield><datafield tag="245" ind1="1">'
        '<subfield code="a">Bo<!-- note -->te</subfield></datafield></record>'
    )
    assert shown(marcxml.parse(element, PROFILE).record) == "003@ $07|021A $aBote"


@pytest.mark.parametrize(
    ("field", "message"),
    [
        ('<datafield tag="24"/>', "'24' is not a MARC tag"),
        ('<datafield tag="245"><subfield>A</subfield></datafield>', "subfield code ''"),
        ('<datafield tag="245">A</datafield>', "outside any subfield"),
    ],
)
def test_damaged_marcxml(field, message):
    element = etree.fromstring(f'<record><controlfield tag="001">7</controlfield>{field}</record>')
    with pytest.raises(RecordError, match=message) as caught:
        marcxml.parse(element, PROFILE)
    assert caught.value.id == "7"


def test_marcxml_passes_over_stray_elements():
    element = etree.fromstring(
        f"<record><identifier>oai:1</identifier><leader>{LEADER}</leader>"
        '<datafield tag="245" ind1="1" ind2="0"><note/><subfield code="a">Bote</subfield>'
        "</datafield></record>"
    )
    assert shown(marcxml.parse(element, PROFILE).record) == "021A $aBote"


def test_marcxml_replaces_and_reports_what_xml_cannot_hold():
    lost = []
    element = marcxml.element(record("021A $aA\x01<b>"), PROFILE, lost.append)
    (found,) = pymarc.parse_xml_to_array(io.BytesIO(etree.tostring(element)), strict=True)
    assert found.title == "A\ufffd<b>"
    assert lost == ["characters that XML forbids, which become U+FFFD"]


_VALUES = st.lists(
    st.sampled_from(
        [*"@{ .,:/=(-1\x98\x9c\x00\n\x1d\ud800ж", "<<", " / ", "1990", "Cyrl", "01", "Ab"]
    ),
    max_size=5,
).map("".join)
_FIELDS = st.builds(
    Field,
    st.sampled_from([*PROFILE.marc.writing, "002@", "009@", "011@", "021A", "021C", "245", "LDR"]),
    st.sampled_from(["", "09"]),
    st.lists(st.tuples(st.sampled_from("_aabeflnpTU089"), _VALUES), max_size=4).map(tuple),
)


@pytest.mark.slow
@given(st.lists(_FIELDS, max_size=8).map(Record))
def test_any_record_can_be_written_and_read_again(source):
    data = iso2709.write(source, PROFILE, print)
    assert int(data[:5]) == len(data)
    assert not parse(data[:-1]).warnings
    element = etree.fromstring(etree.tostring(marcxml.element(source, PROFILE, print)))
    assert marcxml.parse(element, PROFILE).record.fields


def _mutated(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 6)):
        start = chance.randrange(len(data))
        new = chance.choice(
            [b"", b"\x1f", b"\x1f6", b"\x1b", b"\x1e", b" ", b"9", chance.randbytes(1)]
        )
        data[start : start + chance.randint(0, 3)] = new
    return bytes(data)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "module"),
    [
        ("marc/dnb-499.mrc", iso2709),
        ("marc/lc-multiscript.mrc", iso2709),
        ("mab/zdb-4338.dat", mab),
    ],
)
def test_fuzzing_gives_records_or_errors(shared, name, module):
    chance = random.Random(4)
    samples = (shared / "data" / name).read_bytes().split(b"\x1d")[:-1]
    outcomes = set()
    for _ in range(1000):
        data = _mutated(chance.choice(samples).lstrip(), chance)
        try:
            found = module.parse(data, PROFILE, chance.choice([None, None, None, "marc-8"])).record
        except RecordError:
            outcomes.add("error")
            continue
        outcomes.add("record")
        assert unpack(pack(found)) == found
        validate(found, PROFILE)
        assert iso2709.sniff(iso2709.write(found, PROFILE, id))
    assert outcomes == {"error", "record"}


def test_fuzzing_marcxml_gives_records_or_errors(shared):
    chance = random.Random(4)
    records = list(
        etree.parse(shared / "data/marc/zdb-oai.xml").iter(f"{{{marcxml.NAMESPACE}}}record")
    )
    junk = ["", " ", "880", "245", "533", "6", "a", "880-01", "245-01/(N", "/", "ä\n"]
    outcomes = set()
    for _ in range(500):
        element = etree.fromstring(etree.tostring(chance.choice(records)))
        for node in chance.sample(list(element.iterdescendants()), 4):
            if name := chance.choice([None, *node.attrib]):
                node.set(name, chance.choice(junk))
            else:
                node.text = chance.choice(junk)
        try:
            found = marcxml.parse(element, PROFILE).record
        except RecordError:
            outcomes.add("error")
            continue
        outcomes.add("record")
        assert unpack(pack(found)) == found
        assert len(marcxml.element(found, PROFILE, id))
    assert outcomes == {"error", "record"}
