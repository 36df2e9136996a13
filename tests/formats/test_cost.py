"""NUL bytes, and small files that would take gigabytes or minutes."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import tarfile
import zlib

import pytest

from indexer.errors import InputError, TruncatedInputError
from indexer.formats import glances
from indexer.formats.stream import unpacking
from tests.formats.reading import PICA_FORMATS, SAMPLE, records, results, sample
from tests.formats.test_inputs import PACKERS
from tests.formats.test_marc_text import LINES, MRK

pytestmark = pytest.mark.slow

SAMPLES = {format: sample(format) for format in (*PICA_FORMATS, "marc", "marcxml")}
SAMPLES |= {"mrk": MRK.encode(), "marcjson": LINES.encode(), "utf-16": SAMPLE.encode("utf-16")}
MIB = 1 << 20


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("share", [0, 0.7, 1])
@pytest.mark.parametrize("after", [b"", b"more"])
def test_nul_bytes_are_a_cut(name, share, after):
    whole, warnings = SAMPLES[name], []
    data = whole[: int(len(whole) * share)] + bytes(len(whole)) + after
    with pytest.raises(TruncatedInputError, match=r"cut off.*NUL.*--allow-truncated"):
        results(data)
    kept = records(data, allow_truncated=True, warn=warnings.append)
    assert (kept, len(warnings)) == (records(whole)[: len(kept)], 1)
    assert bool(kept) == bool(share)


def test_a_few_nul_bytes_are_no_cut():
    data = sample("marc")
    assert records(data.replace(b"\x1d", b"\x1d\0")) == records(data)


@pytest.mark.parametrize("packer", PACKERS)
def test_a_package_that_ends_in_nul_bytes_is_cut_off(packer):
    text = "".join(f"0100 {number}\n4000 Bote {number**5}\n\n" for number in range(999))
    data = PACKERS[packer](text.encode())
    with pytest.raises(TruncatedInputError):
        results(data[: len(data) // 2].ljust(len(data), b"\0"))


def test_a_tar_file_whose_later_members_are_nul_bytes_is_cut_off():
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        info = tarfile.TarInfo("first")
        info.size = len(SAMPLES["pica3"])
        archive.addfile(info, io.BytesIO(SAMPLES["pica3"]))
    with pytest.raises(TruncatedInputError, match="NUL"):
        results(stream.getvalue() + bytes(MIB))


@pytest.mark.parametrize("inflater", [unpacking.zlib, zlib])
def test_gzip_files_may_be_appended_and_are_verified(monkeypatch, inflater):
    monkeypatch.setattr(unpacking, "zlib", inflater)
    data = gzip.compress(SAMPLES["pica3"] + b"\n" * MIB)
    assert records(data + gzip.compress(b"") + data + bytes(99)) == records(SAMPLE) * 2
    with pytest.raises(InputError, match="damaged"):
        results(data[:-8] + b"oops" + data[-4:])


def test_lines_are_counted_through_long_gaps():
    gap = b" \r\n" * 200_000
    for format in ("pica3", "normalized", "picajson"):
        data = SAMPLES[format].replace(b"\n", b"\r\n")
        first = [entry.location.line for entry in results(data)]
        shift = data.count(b"\n") + 200_000
        found = [entry.location.line for entry in results(data + gap + data)]
        assert found == first + [line + shift for line in first]


@pytest.mark.parametrize("packer", sorted(PACKERS.keys() - {"tar"}))
def test_unpacking_has_a_limit(monkeypatch, packer):
    monkeypatch.setattr(unpacking, "FREE_BYTES", 0)
    with pytest.raises(InputError, match="unpacks to more than 200 times"):
        results(PACKERS[packer](b"0100 1\n4000 " + b"x" * MIB))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_record_has_a_limit_to_its_parts(monkeypatch, name):
    monkeypatch.setattr(glances, "MAX_PARTS", 3)
    assert "lines, tags or subfields" in results(SAMPLES[name])[0].reason


READ_UNDER_LIMITS = """
import resource, sys
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
resource.setrlimit(resource.RLIMIT_DATA, (500 << 20, 500 << 20))
from indexer import InputError, Profile, formats
try:
    for result in formats.read(["-"], Profile.load()):
        print(getattr(result, "reason", "a record"))
except InputError as error:
    print(error)
"""
TITLE = b"0100 1\n4000 Bote\n"
XML = b"<collection><record><leader/><controlfield tag='001'>1</controlfield>"


@pytest.mark.skipif(sys.platform != "linux", reason="needs resource limits")
@pytest.mark.parametrize(
    ("start", "filler", "mebibytes", "end", "outcome"),
    [
        (TITLE, b"\n", 200, b"", "a record"),
        (TITLE, b" ", 20, b"", "a record"),
        (b"", b"\r\n", 20, TITLE, "a record"),
        (b"003@ \x1f01\x1e\n", b"\n", 40, b"", "a record"),
        (b"003@ \x1f01\x1e\x1d", b"\x1d", 20, b"", "a record"),
        (b"", b"\0", 2000, b"", "NUL bytes"),
        (TITLE, b"x", 2000, b"", "unpacks to more"),
        (TITLE + b"4005 ", b" : a", 15, b"\n", "lines, tags or subfields"),
        (XML, b"<a/>", 15, b"</record></collection>", "lines, tags or subfields"),
        (XML + b"</record>", b"<", 30, b"", "no record among 100,000 tags"),
        (b"<a>", b"<x><recordData>&lt;</x>", 15, b"", "no PICA-XML"),
        (b'{"leader":"","fields":[', b"{}", 15, b"]}", "lines, tags or subfields"),
        (b'[["003@",null,"0","1"]]', b"[]", 30, b"", "no record among 100,000 JSON"),
    ],
    ids=lambda value: repr(value)[-12:],
)
def test_small_files_stay_cheap(start, filler, mebibytes, end, outcome):
    mebibyte = gzip.compress(filler * (MIB // len(filler)))
    data = gzip.compress(start) + mebibyte * mebibytes + gzip.compress(end)
    call = [sys.executable, "-c", READ_UNDER_LIMITS]
    done = subprocess.run(call, input=data, capture_output=True, check=True)
    assert outcome in done.stdout.decode().splitlines()[-1]


def test_packing_within_packing_counts_against_the_outer_file():
    inner = gzip.compress(b"0100 1\n4000 ") + gzip.compress(b"x" * MIB) * 2000
    with pytest.raises(InputError, match="unpacks to more"):
        results(bz2.compress(lzma.compress(inner)))


def test_namespace_declarations_have_a_limit():
    declared = " ".join(f"xmlns:n{number}='urn:n'" for number in range(999))
    with pytest.raises(InputError, match="bytes of namespace declarations"):
        results(f"<collection {declared}></collection>")
