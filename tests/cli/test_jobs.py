"""index, update, delete, reindex, harvest and check."""

import gzip
import json
import re
from pathlib import Path

import pytest

from tests.jobs.oai_server import serving

GOOD = "003@ $01\n021A $aErste\n\n003@ $02\n021A $aZweite\n099Z $aunbekannt\n\n"
DAMAGED = "003@ $03\nthis is no field\n\n"
PROFILE = """
[keys]
ort = { routine = "words", label = "Local words" }
[fields.099Z]
keys = { ort = "a" }
"""


def write(name, text):
    Path(name).write_text(text)
    return name


def report():
    return json.loads(Path("report.json").read_text())


def test_index_sums_up(zeta, ids):
    status, out, err = zeta("index", "-", input=GOOD + GOOD)
    assert (status, err) == (0, "")
    assert re.sub(r"[\d.]+ s \([\d,]+ ", "T (R ", out).splitlines() == [
        "Read 4 records in T (R records/s): 2 added, 2 superseded by a later one.",
        "Holdings: 2 deleted.",  # They came with a title that is gone.
        "Findings: 4 errors; 'zeta validate' lists them.",  # These IDNs have no check digits.
        "Unknown fields, kept but not indexed: 099Z (2).",
        "The index has 2 titles.",
    ]
    assert ids("idn ?") == ["1", "2"]


def test_quiet_says_nothing_if_all_is_well(zeta):
    assert zeta("index", write("a.pp", GOOD), "--quiet") == (0, "", "")


def test_a_damaged_record_is_told_and_saved(zeta, ids):
    file = write("a.pp", GOOD + DAMAGED)
    status, _, err = zeta("index", file, "-q", "--rejects", "bad", "--report", "report.json")
    assert status == report()["status"] == 1
    assert err.startswith("warning: rejected: a.pp, line 9, record 3: ")
    assert (report()["added"], report()["rejected"], report()["error"]) == (2, 1, None)
    saved = Path(report()["rejects_file"])
    assert (saved.parent.name, saved.read_text().strip()) == ("bad", DAMAGED.strip())
    assert str(saved) in err
    assert ids("idn ?") == ["1", "2"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "strict", "lenient"),
    [
        (b"", [], ["--allow-empty"]),
        (gzip.compress(GOOD.encode())[:-6], [], ["--allow-truncated"]),
        ((GOOD + DAMAGED).encode(), ["--max-rejects", "0"], ["--max-rejects", "1"]),
    ],
    ids=["empty", "cut", "rejects"],
)
@pytest.mark.parametrize("command", ["index", "update"])
def test_a_refusal_names_a_flag_that_works(zeta, ids, command, data, strict, lenient):
    Path("delivery").write_bytes(data)
    before = ids("idn ?")
    status, out, err = zeta(command, "delivery", "--report", "report.json", *strict)
    assert (status, out, ids("idn ?")) == (3, "", before)
    assert lenient[0] in err
    assert (report()["job"], report()["status"]) == (command, 3)
    assert f"zeta: {report()['error']}\n" in err
    assert zeta(command, "delivery", *lenient).status < 2


@pytest.mark.slow
def test_shrinking_needs_its_flag(zeta):
    zeta("index", "-", input="".join(f"003@ $0{n}\n021A $aBote\n\n" for n in range(1001)))
    status, _, err = zeta("index", "-", input=GOOD)
    assert (status, "--allow-shrink" in err) == (3, True)
    assert zeta("index", "-", "--allow-shrink", input=GOOD).status == 0


def test_format_and_encoding_can_be_named(zeta, ids):
    Path("a").write_bytes("003@ $01\n021A $aПравда\n".encode("koi8-r"))
    assert zeta("index", "a", "--from", "plain", "--encoding", "koi8-r").status == 0
    assert ids("правда") == ["1"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "status", "message"),
    [
        (["index", "missing.pp"], 3, "missing.pp"),
        (["index", "a.pp", "--index", "fixtures"], 3, "holds other files"),
        (["index", "a.pp", "--index", "a.pp"], 3, "a.pp"),
        (["index", "a.pp", "--profile", "missing.toml"], 3, "missing.toml"),
        (["index", "a.pp", "--report", "nowhere/report.json"], 3, "cannot write the report"),
        (["index", "a.pp", "--report", "./a.pp"], 2, "would overwrite the input"),
        (["index", "a.pp", "--shards", "2"], 2, "for Solr"),
        (["index", "a.pp", "--encoding", "nope"], 2, "nope"),
        (["index", "a.pp", "--workers", "0"], 2, "--workers"),
        (["update", "a.pp", "--index", "none"], 3, "none does not exist"),
        (["delete", ""], 2, "an id is empty"),
        (["harvest"], 2, "Missing argument"),
        (["harvest", "oai"], 2, "address"),
    ],
)
def test_a_job_that_cannot_start_changes_nothing(zeta, ids, call, status, message):
    write("a.pp", GOOD)
    before = ids("idn ?")
    outcome = zeta(*call)
    assert (outcome.status, outcome.out, ids("idn ?")) == (status, "", before)
    assert message in outcome.err
    assert Path("a.pp").read_text() == GOOD


@pytest.mark.slow
def test_update_and_delete_count_their_effects(zeta, ids):
    def counts(*call, input):
        done = json.loads(zeta(*call, "--report", "-", input=input).out)
        return [done[name] for name in ("added", "changed", "deleted", "unchanged")]

    assert counts("update", "-", input=GOOD) == [2, 0, 0, 0]
    assert counts("update", "-", input=GOOD.replace("Erste", "Neue")) == [0, 1, 0, 1]
    assert counts("delete", "1", "-", input="2\r\nunknown\n") == [0, 0, 2, 1]
    assert ids("idn 1 oder 2") == []


def test_reindex_takes_a_profile_and_keeps_it(zeta, ids):
    zeta("index", "-", input=GOOD)
    assert zeta("reindex", "--profile", write("local.toml", PROFILE)).status == 0
    assert zeta("reindex").status == 0
    assert ids("ort unbekannt") == ["2"]


def test_a_flood_of_warnings_is_cut_short(zeta):
    _, _, err = zeta("index", "-", input="0100 1\n4000 Titel\n4025\n\n" * 130)
    assert err.endswith("record 1: field 4025 is empty (and 129 more times)\n")
    assert len(err.splitlines()) == 1
    varied = "".join(f"0100 1\n4000 Titel\n{tag}\n\n" for tag in range(9100, 9230))
    _, _, err = zeta("index", "-", input=varied)
    assert len(err.splitlines()) == 101
    assert "and 30 more" in err.splitlines()[-1]


def test_harvest(zeta, ids):
    with serving() as server:
        server.put("7", "Geerntet")
        server.put("8", "Geerntet", set="other")
        status, out, err = zeta("harvest", server.url, "--set", "zdb", "--since", "2001-01-01")
        assert (status, err, ids("geerntet")) == (0, "", ["7"])
        assert "1 added" in out
        assert f"{server.url} prefix=MARC21-xml set=zdb up to 2001-" in zeta("info").out
        status, _, err = zeta("harvest", server.url, "--prefix", "x", "--report", "report.json")
    assert status == report()["status"] == 3
    assert "cannotDisseminateFormat" in err


def test_check_names_the_damaged_file(zeta):
    assert zeta("check") == (0, "The index is sound.\n", "")
    file = next(Path("index").glob("*.pst"))
    file.write_bytes(file.read_bytes()[::-1])
    status, _, err = zeta("check")
    assert (status, err.splitlines()[0]) == (3, f"{file.name} does not match its checksum")
