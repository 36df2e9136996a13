import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from indexer.formats import Writer, read
from indexer.formats.pica import ppxml
from indexer.record import Field, Record
from tests.formats.reading import PICA_FORMATS, PROFILE, records, written

ID = Field("003@", "", (("0", "1"),))
PIECES = [*"aä1$*!#;-|{}%ƒ ", " : ", " / ", " // ", " = ", " [[", "]]", "|a|", "%%", "=x ", "/1"]
values = st.lists(st.sampled_from(PIECES), max_size=5).map(lambda parts: "".join(parts).rstrip())
subfields = st.lists(st.tuples(st.sampled_from("abdhlnrSTU089x"), values), min_size=1, max_size=4)
fields = st.builds(
    Field,
    st.sampled_from(["005A", "011@", "021A", "021C", "036L", "039E", "099X", "208@", "209B"]),
    st.sampled_from(["", "", "00", "01", "09", "101"]),
    subfields.map(tuple),
)


@pytest.mark.slow
@pytest.mark.parametrize("format", PICA_FORMATS)
@settings(max_examples=120)
@given(st.lists(fields, max_size=5))
def test_what_is_written_reads_back_the_same(format, some):
    record, lost = Record([ID, *sorted(some, key=lambda field: field.name)]), []
    assert records(written([record, record], format, lost)) == [record, record]
    assert lost == []


@pytest.mark.parametrize("format", PICA_FORMATS)
@pytest.mark.parametrize("name", ["zdb-10.dat", "zdb-ppxml.xml", "zdb-picaxml.xml"])
def test_real_records_read_back_the_same(shared, name, format):
    real = [entry.record for entry in read([shared / "data" / "pica" / name], PROFILE)]
    assert records(written(real, format)) == real


@pytest.mark.parametrize(
    ("format", "value", "kept", "loss"),
    [
        ("pica", "a\nb", "a b", "control characters in 021A $a"),
        ("pica3", "a ", "a", "blanks at the end of 021A $a"),
        ("normalized", "a\rb", "a b", "control characters in 021A $a"),
        ("picaxml", "a\x07b", "a b", "control characters in 021A $a"),
    ],
)
def test_what_a_format_cannot_hold_is_reported(format, value, kept, loss):
    lost = []
    data = written([Record([ID, Field("021A", "", (("a", value),))])], format, lost)
    assert (records(data)[0].first("021A", "a"), lost) == (kept, [loss])


@pytest.mark.parametrize("format", PICA_FORMATS)
def test_foreign_tags_stay_only_in_the_line_formats(format):
    foreign = [Field("4999", "", (("a", "x"),)), Field("650", "#7", (("_", "y"),))]
    lost = []
    (record,) = records(written([Record([ID, *foreign])], format, lost))
    expected = ([ID, *foreign], 0) if format in ("pica", "pica3") else ([ID], 2)
    assert (list(record), len(lost)) == expected


def test_ppxml_groups_holdings_by_owner_and_copy():
    (record,) = records("003@ $01\n101@ $a7\n203@/01 $0a\n203@/02 $0b\n101@ $a8\n203@/01 $0c\n")
    owners = ppxml.element(record, PROFILE, pytest.fail).iterfind("{*}owner")
    assert [
        (owner.get("iln"), [(copy.get("occ"), copy.get("epn")) for copy in owner[1:]])
        for owner in owners
    ] == [("7", [("1", "a"), ("2", "b")]), ("8", [("1", "c")])]


def test_xml_is_closed_only_on_success():
    assert len(etree.fromstring(written([], "marcxml"))) == 0
    stream = io.BytesIO()
    with pytest.raises(KeyError), Writer("picaxml", stream, PROFILE, pytest.fail):
        raise KeyError
    assert b"</collection>" not in stream.getvalue()
