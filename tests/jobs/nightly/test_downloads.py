"""Downloads, their secrets, and the room on disk."""

import base64
import gzip
import hashlib
import logging
import shutil
from types import SimpleNamespace

import pytest

from indexer import Options
from tests.jobs.nightly.publisher import CHECKSUMS

SECRET = "s3cr3t/@#9"


@pytest.fixture
def name(library, dumped):
    library.follows("dump")
    return dumped[0]


def ranges(zdb, name):
    return [headers.get("Range") for own, headers in zdb.folder.requests if own == name]


@pytest.mark.parametrize("has_ranges", [True, False])
def test_a_cut_download_goes_on_where_it_ended(zdb, library, name, has_ranges):
    zdb.folder.faults[name], zdb.folder.has_ranges = ["cut", "busy"], has_ranges
    size, seen = len(zdb.folder.files[name]), []
    library.night(options=Options(on_progress=seen.append))
    assert ranges(zdb, name) == [None, f"bytes={size // 2}-", f"bytes={size // 2}-"]
    assert {("downloading", 0, size // 2, size), ("downloading", 0, size, size)} <= set(seen)
    library.assert_is_current()


def test_retries_run_out_only_without_progress_and_the_next_run_goes_on(zdb, library, name):
    zdb.folder.faults[name] = ["cut"] * 5 + ["busy"] * 3
    library.failing_night("503.*gave up")
    assert len(ranges(zdb, name)) == 8
    library.night()
    assert ranges(zdb, name)[-1] == ranges(zdb, name)[-2] is not None
    assert not [each for each in library.downloaded() if each.endswith(".part")]


def test_what_a_crash_has_spoilt_is_fetched_again(zdb, library, name):
    zdb.folder.faults[name] = ["cut"] + ["busy"] * 3
    library.failing_night()
    (part,) = library.folder.glob("zdb.downloads/*/*.part")
    part.write_bytes(bytes(5000))
    library.night()
    part.with_suffix("").write_bytes(b"spoilt since")
    zdb.go_to(11)
    zdb.publish("holdings")
    library.night()
    library.assert_is_current()


def test_a_wrong_checksum_leaves_the_old_dump_and_lets_the_other_series_go_on(zdb, library, name):
    library.night()
    zdb.go_to(100)
    zdb.title("t8")
    zdb.holding("h8", "t0")
    bad, good = zdb.publish("titles"), zdb.publish("holdings")
    zdb.folder.checksums[bad] = "0" * 64
    failed, report = library.failing_night(f"{bad}: it does not match its checksum")
    assert (failed, report.records, report.holdings_indexed) == (["dump"], 6, 7)
    assert library.downloaded() == [good, name]


def test_only_our_own_downloads_are_cleared_away(zdb, library, name):
    library.night()
    (library.folder / "zdb.downloads" / "mine").mkdir()
    (library.folder / "zdb.downloads" / "mine" / name).touch()
    zdb.go_to(100)
    new = [zdb.publish("holdings"), zdb.publish("titles")]
    library.night()
    assert library.downloaded() == sorted([*new, name])


def test_a_local_file_is_verified_and_never_removed(zdb, library, dumped):
    data = gzip.decompress(zdb.folder.files[dumped[0]])
    for day in "01", "11":
        (library.folder / f"titles_202401{day}.mrc").write_bytes(data)
    lines = "\ufeff# SHA-256\n\n{} *./titles_20240111.mrc\n"
    library.config.write_text('index = "zdb"\n[[dump]]\nfiles = "titles_*"\nchecksums = "sums"')
    (library.folder / "sums").write_text(lines.format("A" * 64))
    library.failing_night("titles_20240111.mrc does not match its checksum")
    (library.folder / "sums").write_text(lines.format(hashlib.sha256(data).hexdigest().upper()))
    assert library.night().records == 6
    assert len([*library.folder.glob("titles_*")]) == 2


@pytest.mark.parametrize(
    ("listing", "message"),
    [
        ("<html>Please log in</html>", "no line has a SHA-256"),
        (f"{'a' * 32}  titles_20240111.mrc.gz", "line 1: titles_20240111.mrc.gz has no SHA-256"),
        (f"{'a' * 64}  other.mrc.gz", "no file matches"),
        (f"{'a' * 64}  ../../titles_20240112.mrc.gz", "ZDB/titles_20240112.mrc.gz: HTTP 404"),
    ],
)
def test_a_list_that_is_of_no_use_is_named(zdb, library, name, listing, message):
    zdb.folder.files[CHECKSUMS] = listing.encode()
    library.failing_night(message)


def test_one_address_without_checksums_is_fetched_when_it_changes(zdb, library, dumped):
    library.config.write_text(f'index = "zdb"\n[[dump]]\nfiles = "{zdb.folder.url}/a%20b.mrc"')
    zdb.folder.put("a b.mrc", zdb.dump("titles"))
    assert [library.night().read for _ in range(2)] == [6, 0]
    zdb.title("t8")
    zdb.folder.put("a b.mrc", zdb.dump("titles"))
    assert library.night().records == 7


def test_downloads_go_through_the_proxy(zdb, library, name, monkeypatch):
    monkeypatch.setenv("http_proxy", zdb.folder.url.removesuffix("/ZDB"))
    monkeypatch.setenv("no_proxy", "")
    elsewhere = zdb.repository.url.removesuffix("/oai")  # which has no files
    library.config.write_text(library.config.read_text().replace(zdb.folder.url, elsewhere))
    assert (library.night().records, zdb.repository.requests) == (6, [])


@pytest.mark.slow
@pytest.mark.parametrize(
    "write",
    [
        lambda text: text.replace("://", "://me:${SECRET}@"),
        lambda text: text.replace("://", "://me:s3cr3t%2F%40%239@"),
        lambda text: text.replace("]]", f']]\nuser = "me"\npassword = "{SECRET}"'),
        lambda text: (
            text.replace("]]", ']]\nuser = "me"\npassword = "${SECRET}"')
            .replace("/ZDB/", "/${KEY}/")
            .replace('gz"', 'gz?signature=s3cr3tA"')
            .replace('/oai"', '/oai?key=${KEY}"')
        ),
    ],
)
def test_secrets_go_to_the_server_alone(zdb, library, dumped, monkeypatch, caplog, write):
    caplog.set_level(logging.DEBUG)
    monkeypatch.setenv("SECRET", SECRET)
    monkeypatch.setenv("KEY", "s3cr3tB")
    respond = zdb.repository.respond
    zdb.repository.respond = lambda query: respond(query.replace("key=s3cr3tB&", ""))
    library.config.write_text(write(zdb.configuration("dump", "harvest", top='report = "r.json"')))
    zdb.folder.authorization = "another"
    said = [library.failing_night("401")[1].to_dict()]
    zdb.folder.authorization = f"Basic {base64.b64encode(f'me:{SECRET}'.encode()).decode()}"
    data = zdb.folder.files.pop(dumped[0])
    said.append(library.failing_night("404")[1].to_dict())
    zdb.folder.files[dumped[0]] = data
    said += [library.night().to_dict(), library.info(), caplog.text]
    assert zdb.repository.headers[-1]["Authorization"] == zdb.folder.authorization
    files = [path for path in library.folder.rglob("*") if path.is_file()]
    said += [(path, path.read_bytes()) for path in files if path != library.config]
    assert "s3cr3t" not in repr(said)


def test_the_disk_is_checked_before_a_download_and_before_a_build(zdb, library, name, monkeypatch):
    free = SimpleNamespace(free=10)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: free)
    library.failing_night("MiB free: make room")
    free.free = 1000  # the dumps are smaller than that, but not their records
    assert library.failing_night("not enough disk space.*check_disk")[0] == ["sync"]
    assert not library.index.exists()
    library.follows("dump", top="check_disk = false")
    assert library.night().records == 6
