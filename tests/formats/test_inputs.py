import bz2
import gzip
import io
import lzma
import pickle
import tarfile
import zipfile
from collections import Counter

import pytest

from indexer.errors import InputError, UsageError
from indexer.formats import read, read_batches
from indexer.record import Field, Record
from tests.formats.reading import PICA_FORMATS, PROFILE, SAMPLE, records, results, sample

EXPECTED = records(SAMPLE)


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def tarred(data):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        info = tarfile.TarInfo("./records")
        info.size = len(data)
        archive.addfile(info, io.BytesIO(data))
    return stream.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "xz": lzma.compress,
    "bzip2": bz2.compress,
    "zip": lambda data: zipped({"records": data}),
    "tar": tarred,
    "tar.gz": lambda data: gzip.compress(tarred(data)),
}


@pytest.mark.parametrize("packer", PACKERS)
def test_packing_is_known_by_content(packer, tmp_path):
    path, steps = tmp_path / "dump", []
    path.write_bytes(data := PACKERS[packer](SAMPLE.encode()))
    found = read([path], PROFILE, progress=lambda *step: steps.append(step))
    assert [entry.record for entry in found] == records(data) == EXPECTED
    assert steps[-1] == (len(data), len(data))


@pytest.mark.parametrize("packer", PACKERS)
def test_a_cut_or_damaged_package_is_an_error(packer):
    data = PACKERS[packer](SAMPLE.encode() * 9)
    for length in (len(data) // 4, len(data) - 3):
        if packer != "tar" or length < 3000:  # What ends a tar file is padding.
            with pytest.raises(InputError, match="--allow-truncated"):
                results(data[:length])
    if packer != "tar":
        with pytest.raises(InputError, match="stream"):
            results(data[:80] + bytes(20) + data[100:])


def test_folders_and_zip_files_are_read_in_natural_order(tmp_path):
    files = {"p10": "0100 10\n", "p2": "003@ $02\n", "README": "Hello", ".DS_Store": "\0"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    for item in (tmp_path, io.BytesIO(zipped(files))):
        warnings = []
        assert [e.record.id for e in read([item], PROFILE, warn=warnings.append)] == ["2", "10"]
        assert ["README: passed over" in warning for warning in warnings] == [True]


def test_packing_has_a_limit():
    data = SAMPLE.encode()
    for _ in range(6):
        data = gzip.compress(data)
    with pytest.raises(InputError, match="packed more than"):
        results(data)


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(SAMPLE.encode())))
    assert str(next(read(["-"], PROFILE)).location) == "standard input, line 1"


@pytest.mark.slow
@pytest.mark.parametrize("format", PICA_FORMATS)
def test_records_may_straddle_reads(format):
    class Trickle(io.BytesIO):
        def read1(self, size):
            return super().read1(997)

    data = sample(format).replace(b"\n", b"\r\n")
    copies = 700_000 // len(data)
    found = list(read([Trickle(data * copies)], PROFILE))
    assert [entry.record for entry in found] == EXPECTED * copies
    line, offset = results(data)[-1].location[2:]
    if line:
        assert found[-1].location.line == line + (copies - 1) * data.count(b"\n")
    else:
        assert found[-1].location.offset == offset + (copies - 1) * len(data)


def test_a_missing_file_fails_before_any_is_read(fixtures, tmp_path):
    with pytest.raises(InputError, match="gone: No such file"):
        read_batches([fixtures / "title-history.pica3", tmp_path / "gone"])


@pytest.mark.parametrize(
    "data",
    [b"%PDF-1.4\n\x00\x01", "id,title\n1,Bote\n", "2024 was a year\n", "<html></html>", '{"a": 1}'],
)
def test_foreign_files_are_refused(data):
    with pytest.raises(InputError, match=r"^stream: .*record"):
        results(data)


@pytest.mark.parametrize(
    "data", ["", " \r\n", "\ufeff", "[]", "<collection/>", gzip.compress(b"", mtime=0)]
)
def test_empty_files_yield_nothing(data):
    assert results(data) == []


def test_a_named_format_is_obeyed():
    assert len(records("9999 only unknown\n", format="pica3")) == 1
    assert records(SAMPLE, format="WinIBW") == records(sample("pica"), format="plain")
    with pytest.raises(InputError, match="--from"):
        results(SAMPLE, format="marc")


@pytest.mark.parametrize("inputs", ["file", [42], [io.StringIO("0100 1")]])
def test_what_is_no_input_is_refused(inputs):
    with pytest.raises(UsageError):
        list(read_batches(inputs))


def test_batches_travel_and_give_back_the_delivered_bytes():
    data = SAMPLE.encode("utf-16-le")
    batches = pickle.loads(pickle.dumps(list(read_batches([io.BytesIO(data)], size=2))))
    assert [len(batch) for batch in batches] == [2, 1]
    assert b"".join(batch.data(n) for batch in batches for n in range(len(batch))) == data
    assert [e.location.number for batch in batches for e in batch.parse(PROFILE)] == [1, 2, 3]


def test_inputs_are_taken_lazily():
    def endless():
        while True:
            yield EXPECTED[0]

    assert next(read(endless(), PROFILE)).record == EXPECTED[0]


@pytest.mark.parametrize(
    "field",
    [
        Field("021A", "", (("a", "one\x1ftwo"),)),
        Field("021A", "", (("ab", "code"),)),
        Field("036L/09", "", (("a", "tag"),)),
        Field("021A", "", (("a", "\ud800"),)),
        Field("021A", "", (("a", 7),)),
    ],
)
def test_records_in_memory_are_checked(field):
    good, bad = read([EXPECTED[0], Record([*EXPECTED[1], field])], PROFILE)
    assert good.record == EXPECTED[0]
    assert str(bad).startswith("records in memory, record 2, record 800000021: ")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("pica/zdb-10.dat", {"title": 10}),
        ("pica/zdb-ppxml.xml", {"title": 2}),
        ("pica/zdb-sru-ppxml.xml", {"title": 1}),
        ("pica/zdb-picaxml.xml", {"title": 2}),
        ("pica/dnb-1000.dat", {"title": 700, "authority": 300}),
        ("pica/k10plus-winibw.txt", {"title": 373}),
        ("marc/zdb-138.mrc", {"title": 138}),
        ("marc/zdb-oai.xml", {"title": 50}),
        ("marc/zdb-sru-holdings.xml", {"title": 20, "holdings": 205}),
        ("mab/zdb-138.dat", {"title": 138}),
    ],
)
def test_real_files(shared, name, counts):
    assert Counter(entry.kind for entry in read([shared / "data" / name], PROFILE)) == counts


def test_the_fields_of_real_zdb_titles_are_known(shared):
    names = "zdb-10.dat", "dnb-1000.dat", "zdb-ppxml.xml", "zdb-sru-ppxml.xml"
    entries = read([shared / "data" / "pica" / name for name in names], PROFILE)
    tags = {field.tag for entry in entries if entry.record.all("006Z") for field in entry.record}
    assert {"036L", "209A"} < tags <= PROFILE.fields.known


@pytest.mark.slow
def test_the_large_dump_is_framed_whole(shared):
    assert sum(map(len, read_batches([shared / "data" / "zdb-titles.dat.xz"]))) == 321_927
