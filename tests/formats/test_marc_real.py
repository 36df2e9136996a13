"""MARC 21 and MAB2 on real files, read as a user's files are."""

from collections import Counter

import pymarc
import pytest

from indexer import formats
from indexer.formats.marc import iso2709, marcxml, refreshed
from indexer.keys.document import record_keys
from tests.formats.marc_samples import PROFILE


def entries(path):
    return list(formats.read([path], PROFILE))


def through_iso2709(record):
    return iso2709.parse(iso2709.write(record, PROFILE, id)[:-1], PROFILE, None).record


def through_marcxml(record):
    return marcxml.parse(marcxml.element(record, PROFILE, id), PROFILE).record


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("marc/dnb-499.mrc", {"title": 499, "zdb": 198}),
        ("marc/zdb-138.mrc", {"title": 138, "zdb": 138, "warned": 12}),
        ("marc/zdb-oai.xml", {"title": 50}),
        ("marc/zdb-sru-holdings.xml", {"title": 20, "holdings": 205}),
        ("marc/alma-533.xml", {"title": 1, "011B": 1, "036L": 1}),
        ("marc/lc-multiscript.mrc", {"title": 30, "880": 14, "deleted": 1}),
        ("mab/zdb-138.dat", {"title": 138, "zdb": 138}),
        ("mab/zdb-4338.dat", {"title": 4338, "011B": 150, "036L": 22, "deleted": 11, "moved": 8}),
    ],
)
def test_counts(shared, name, expected):
    counts = Counter()
    for entry in entries(shared / "data" / name):
        record = entry.record
        counts.update([entry.kind, *{field.tag for field in record}])
        counts["zdb"] += bool(record.all("006Z"))
        counts["warned"] += bool(entry.warnings)
        counts["deleted"] += record.deleted
        counts["moved"] += bool(record.redirect)
    expected = {"warned": 0, "deleted": 0} | expected
    assert {name: counts[name] for name in expected} == expected


def test_the_twins_in_marc_and_mab2_have_the_same_keys(shared):
    marc, mab = (
        {entry.record.id: entry.record for entry in entries(shared / "data" / name)}
        for name in ("marc/zdb-138.mrc", "mab/zdb-138.dat")
    )
    assert len(marc) == 138
    assert marc.keys() == mab.keys()

    def differing(tags, *names):
        def keys(record):
            found = record_keys(type(record)(own for own in record if own.tag in tags), PROFILE)
            return [found.get(name) for name in names]

        return {id for id in marc if keys(marc[id]) != keys(mab[id])}

    assert differing({"021A"}, "tih", "tst") == set()
    assert differing({"006Z", "006S"}, "zdb") == set()
    assert differing({"005A", "005B", "005I", "005P"}, "iss") == set()
    assert differing({"021C"}, "tib") == set()
    assert differing({"026C"}, "zkt") == set()
    assert differing({"002@"}, "bbg") == set()


@pytest.mark.parametrize("through", [through_iso2709, through_marcxml])
@pytest.mark.parametrize("name", ["acceptance/records.pp", "data/pica/zdb-10.dat"])
def test_keys_survive_marc_and_back(shared, name, through):
    for entry in entries(shared / name):
        before, after = (record_keys(own, PROFILE) for own in (entry.record, through(entry.record)))
        # MARC has no place for position 3 of the record type.
        for keys in (before, after):
            keys["bbg"] = {code[:2] + code[3:] for code in keys["bbg"]}
            # Nor does 090 say whether a code stood in 0600 or in 1140.
            keys["icd"] = keys.get("icd", set()) | keys.pop("vfa", set())
        assert after == before


@pytest.mark.slow
@pytest.mark.parametrize("name", ["dnb-499.mrc", "lc-multiscript.mrc"])
def test_marc_to_marc_keeps_every_subfield(shared, name):
    def content(record):
        values = Counter({("leader", str(record.leader)[5:9]): 1})
        for field in record.get_fields():
            parts = [("", field.data)] if field.is_control_field() else field.subfields
            values.update((field.tag, field.indicators, *part) for part in parts if part[0] != "6")
        return values

    path = shared / "data/marc" / name
    for entry, original in zip(entries(path), pymarc.MARCReader(path.read_bytes()), strict=True):
        lost = []
        copy = pymarc.Record(iso2709.write(entry.record, PROFILE, lost.append))
        assert (content(original) - content(copy), lost) == (Counter(), [])
        assert {added[0] for added in content(copy) - content(original)} <= {"007", "041", "930"}


@pytest.mark.parametrize("name", ["marc/zdb-138.mrc", "marc/lc-multiscript.mrc", "mab/zdb-138.dat"])
def test_all_keys_come_from_pica_fields_and_survive_a_refresh(shared, name):
    for entry in entries(shared / "data" / name):
        keys = record_keys(entry.record, PROFILE)
        only_pica = type(entry.record)(field for field in entry.record if len(field.tag) == 4)
        assert record_keys(only_pica, PROFILE) == keys
        assert record_keys(refreshed(entry.record, PROFILE), PROFILE) == keys


@pytest.mark.parametrize("name", ["marc/dnb-499.mrc", "marc/zdb-oai.xml", "mab/zdb-138.dat"])
def test_ordinary_files_have_no_unknown_fields(shared, name):
    known = PROFILE.marc.known if name.startswith("marc") else PROFILE.mab.known
    tags = {tag for entry in entries(shared / "data" / name) for tag in entry.record.tags}
    assert tags - known - PROFILE.fields.known == set()


def test_frequency_and_carrier_of_real_records(shared):
    records = {entry.record.id: entry.record for entry in entries(shared / "data/marc/dnb-499.mrc")}
    assert records["1100322426"].values("018@", "a") == ["i"]
    assert records["110057512X"].first("002@", "0") == "Sbxz"
