import gzip
import json
import logging
import re
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from indexer import BadDeliveryError, Catalog, HarvestError, Options, Query, UsageError
from indexer.engines.state import State
from indexer.jobs.oai import client as oai
from indexer.network import session
from tests.jobs.oai_server import DAYS, PREFIX, Response, marcxml, serving

pytestmark = pytest.mark.slow

FIVE = {str(number): f"Zeitschrift {number}" for number in range(1, 6)}


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving() as repository:
        for record_id, title in FIVE.items():
            repository.put(record_id, title)
        yield repository


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The pauses that the client would have made."""
    asked = []
    monkeypatch.setattr(session, "sleep", asked.append)
    return asked


@pytest.fixture
def catalog(tmp_path):
    Catalog.build(tmp_path / "index", [], options=Options(allow_empty=True))
    with Catalog.open(tmp_path / "index") as opened:
        yield opened


@pytest.fixture
def harvest(catalog, server):
    return lambda **settings: catalog.harvest(server.url, **{"prefix": PREFIX} | settings)


def titles(catalog):
    return {hit.id: hit.title for hit in catalog.stream(Query.everything())}


def resume_points(catalog):
    return list(catalog.info()["harvests"].values())


def status(code, **headers):
    return lambda _: Response(b"Sorry", code, {k.replace("_", "-"): v for k, v in headers.items()})


def edited(pattern, new):
    return lambda response: replace(response, body=re.sub(pattern, new, response.body))


def test_the_first_harvest_follows_the_tokens_to_the_end(catalog, server, harvest):
    report = harvest()
    assert titles(catalog) == FIVE
    assert (report.job, report.read, report.added, report.warnings) == ("harvest", 5, 5, [])
    assert server.lists[0] == {"verb": "ListRecords", "metadataPrefix": PREFIX}
    assert len(server.lists) == 3
    assert server.headers[0]["User-Agent"].startswith("zeta-index/")


def test_the_next_harvest_goes_on_from_the_servers_time(catalog, server, harvest):
    harvest()
    assert resume_points(catalog) == ["2001-02-03T04:05:12Z"]
    server.put("2", "Neuer Titel")
    server.put("6", "Zeitschrift 6")
    server.delete("3")
    server.delete("4", metadata=marcxml("4", "Still attached"))
    report = harvest()
    assert server.lists[3]["from"] == "2001-02-03T04:05:12Z"
    assert (report.read, report.added, report.changed, report.deleted) == (4, 1, 1, 2)
    assert titles(catalog) == {
        "1": "Zeitschrift 1",
        "2": "Neuer Titel",
        "5": "Zeitschrift 5",
        "6": "Zeitschrift 6",
    }


def test_a_change_during_a_harvest_comes_with_the_next(catalog, server, harvest):
    server.faults[2] = lambda response: server.put("1", "Zwischendurch") or response
    harvest()
    assert titles(catalog) == FIVE
    harvest()
    assert titles(catalog)["1"] == "Zwischendurch"


def test_no_records_match_moves_only_the_resume_point(catalog, harvest):
    harvest()
    before = resume_points(catalog)
    report = harvest()
    assert (report.read, report.records, report.warnings) == (0, 5, [])
    assert resume_points(catalog) > before


def test_a_server_that_counts_days_is_asked_for_days(catalog, server, harvest):
    server.granularity = DAYS
    harvest()
    server.now += timedelta(days=1)
    report = harvest()
    assert server.lists[3]["from"] == "2001-02-03"
    assert report.unchanged == 5


def test_each_set_has_its_own_resume_point(catalog, server, harvest):
    server.put("9", "Anderswo", set="other")
    harvest(set="other")
    assert titles(catalog) == {"9": "Anderswo"}
    harvest(set="zdb")
    assert len(catalog) == 6
    assert list(catalog.info()["harvests"]) == [
        f"{server.url} prefix={PREFIX} set={name}" for name in ("other", "zdb")
    ]


def test_since_overrides_the_mark_and_a_gap_is_told(catalog, harvest):
    assert harvest(since="2001-02-03T05:05:10+01:00").added == 2
    assert harvest(since="2001-02-03").added == 3
    (warning,) = harvest(since="2001-03-01").warnings
    assert "changes between are skipped" in warning


def test_reindex_keeps_the_mark_and_a_rebuild_clears_it(catalog, harvest, tmp_path, fixtures):
    harvest()
    before = resume_points(catalog)
    catalog.reindex()
    assert resume_points(catalog) == before != []
    Catalog.build(tmp_path / "index", [fixtures / "title-history.pica3"])
    assert resume_points(catalog) == []


BREAKS = {
    "server error": status(500),
    "no answer": lambda _: Response(status=None),
    "cut connection": lambda r: replace(r, body=r.body[:300], length=len(r.body)),
    "cut in a record": edited(b"(?s)Zeitschrift.*", b""),
    "cut after the records": edited(b"<resumptionToken.*", b""),
    "empty": lambda _: Response(),
    "web page": lambda _: Response(b"<html><body>Wartungsarbeiten</body></html>"),
    "no date": edited(b"<responseDate>.*</responseDate>", b""),
    "no list": edited(b"(?s)<ListRecords>.*</ListRecords>", b""),
    "bad compression": lambda r: replace(r, headers={"Content-Encoding": "gzip"}),
}


@pytest.mark.parametrize("fault", BREAKS.values(), ids=BREAKS)
def test_a_broken_reply_is_asked_for_again(catalog, server, harvest, waits, fault):
    server.faults = {2: fault, 3: fault}
    report = harvest()
    assert titles(catalog) == FIVE
    assert server.lists[1] == server.lists[2] == server.lists[3]
    assert (report.read, len(report.warnings), waits) == (5, 2, [1, 2])


@pytest.mark.parametrize("fault", BREAKS.values(), ids=BREAKS)
def test_a_harvest_that_fails_commits_nothing_and_misses_nothing(catalog, server, harvest, fault):
    server.faults = {3: fault, 4: fault}
    with pytest.raises(HarvestError, match="gave up after attempt 2") as raised:
        harvest(retries=1)
    assert "trying again" in raised.value.report.warnings[0]
    assert (titles(catalog), resume_points(catalog)) == ({}, [])
    harvest()
    assert titles(catalog) == FIVE


def test_a_server_that_hangs_runs_into_the_timeout(catalog, server, harvest):
    server.faults[1] = lambda response: server.closing.wait() and response
    assert "no answer within 0.5 s" in harvest(timeout=0.5).warnings[0]
    assert titles(catalog) == FIVE


@pytest.mark.parametrize(
    ("fault", "wait"),
    [
        (status(503, Retry_After="120"), 120),
        (status(429, Retry_After="0"), 0),
        (status(503, Retry_After="soon"), 1),
        (
            status(
                503,
                Retry_After="Sat, 03 Feb 2001 04:06:30 GMT",
                Date="Sat, 03 Feb 2001 04:06:00 GMT",
            ),
            30,
        ),
    ],
)
def test_retry_after_is_obeyed(server, harvest, waits, fault, wait):
    server.faults[2] = fault
    assert harvest().added == 5
    assert waits == [wait]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (status(404), "HTTP 404 Not Found"),
        (status(503, Retry_After="86400"), "for another 86,400 s"),
    ],
)
def test_some_failures_are_final(server, harvest, waits, fault, message):
    server.faults[1] = fault
    with pytest.raises(HarvestError, match=message):
        harvest()
    assert waits == []


def test_an_error_of_the_protocol_is_passed_on(harvest):
    with pytest.raises(HarvestError, match=r"cannotDisseminateFormat \(Said by the test server\)"):
        harvest(prefix="oai_dc")


def test_an_expired_token_starts_the_list_again(catalog, server, harvest):
    server.faults[2] = lambda response: server.tokens.clear() or response
    report = harvest()
    assert titles(catalog) == FIVE
    assert server.lists[3] == server.lists[0]
    assert (report.added, report.superseded) == (5, 4)
    assert resume_points(catalog) == ["2001-02-03T04:05:12Z"]


def test_tokens_that_always_expire_end_the_harvest(catalog, server, harvest):
    server.faults = dict.fromkeys(range(99), lambda response: server.tokens.clear() or response)
    with pytest.raises(HarvestError, match="expired"):
        harvest(retries=2)
    assert (len(server.lists), len(catalog)) == (6, 0)


def test_no_records_match_does_not_cut_a_list_short(catalog, server, harvest):
    server.faults[2] = lambda _: server.error("noRecordsMatch")
    assert "broke off after 2 of 5" in harvest().warnings[0]
    assert titles(catalog) == FIVE


def test_tokens_in_a_circle_end_the_harvest(server, harvest):
    server.faults[2] = edited(b"d/1", b"d/0")
    with pytest.raises(HarvestError, match="comes again"):
        harvest()


def test_an_endless_reply_ends_the_harvest(harvest, monkeypatch):
    monkeypatch.setattr(session, "LARGEST_REPLY", 600)
    with pytest.raises(HarvestError, match="larger than"):
        harvest()


def test_compression_and_redirects_are_followed(catalog, server, harvest):
    again = f"{server.url}?verb=ListRecords&metadataPrefix={PREFIX}"
    server.faults[1] = status(302, Location=again)
    server.faults[2] = lambda r: Response(gzip.compress(r.body), 200, {"Content-Encoding": "gzip"})
    assert harvest().warnings == []
    assert titles(catalog) == FIVE


@pytest.mark.parametrize("damage", [b"A & B", b"A <b> C", b"M\xfcnchen", b"A \x0b B"])
def test_a_damaged_record_costs_only_itself(catalog, server, harvest, damage):
    server.faults[2] = edited(b"Zeitschrift 3", damage)
    report = harvest()
    assert set(titles(catalog)) == {"1", "2", "4", "5"}
    assert str(report.rejects[0]).startswith(f"{server.url}, reply 2, line 2, record 3: ")
    assert damage in Path(report.rejects_file).read_bytes()


def test_too_many_rejects_leave_the_mark_alone(catalog, server, harvest):
    server.faults[3] = edited(b"Zeitschrift", b"&")
    with pytest.raises(BadDeliveryError, match="--max-rejects"):
        harvest(options=Options(max_rejects=0))
    assert (titles(catalog), resume_points(catalog)) == ({}, [])


def test_a_server_that_forgets_deletions_is_told_of(server, harvest):
    server.deleted_record = "no"
    heard = []
    assert harvest(options=Options(on_warning=heard.append)).warnings == heard
    assert "does not report deletions" in heard[0]


def test_a_password_is_sent_but_neither_shown_nor_stored(catalog, server, tmp_path):
    server.faults[1] = status(500)
    report = catalog.harvest(server.url.replace("//", "//anna:geheim@"), prefix=PREFIX)
    assert server.headers[0]["Authorization"] == "Basic YW5uYTpnZWhlaW0="
    assert "geheim" not in f"{report.to_dict()} {catalog.info()}"
    assert list(catalog.info()["harvests"]) == [f"{server.url} prefix={PREFIX}"]


def test_wrong_calls_send_no_request(catalog, server, harvest):
    for url in ("", "oai", server.url.replace("http", "ftp"), f"{server.url}?verb=Identify"):
        with pytest.raises(UsageError, match="address"):
            catalog.harvest(url, prefix=PREFIX)
    for settings in ({"since": "31.1.2026"}, {"prefix": ""}, {"timeout": 0}, {"retries": -1}):
        with pytest.raises(UsageError):
            harvest(**settings)
    assert server.requests == []


def test_a_real_reply_is_replayed(catalog, server, harvest, shared):
    recorded = (shared / "data/marc/zdb-oai.xml").read_bytes()
    server.faults = {1: lambda _: Response(recorded), 2: lambda _: server.reply("<ListRecords/>")}
    assert harvest(set="zdb").added == 50
    assert server.lists[1] == {"verb": "ListRecords", "resumptionToken": "26476570_50"}
    assert catalog.get("1024796043") is not None


def spread(server, count, gap):
    """More titles, one every `gap`."""
    expected = dict(FIVE)
    for number in range(100, 100 + count):
        server.now += gap
        server.put(str(number), expected.setdefault(str(number), f"Bote {number}"))
    return expected


@pytest.mark.parametrize("since", [None, "2001-02-03"])
@pytest.mark.parametrize("earliest", ["2001-01-01", "2001-02-20", "unknown"])
def test_a_period_that_is_too_large_is_split(catalog, server, harvest, since, earliest):
    expected = spread(server, 6, timedelta(days=3))
    server.most_records, server.earliest = 4, earliest
    report = harvest(since=since)
    assert titles(catalog) == expected
    assert (report.read, report.added, report.records, report.warnings) == (11, 11, 11, [])
    assert len(server.lists) < 120
    assert harvest().read == 0


def test_a_server_that_counts_days_is_split_into_days(catalog, server, harvest):
    expected = spread(server, 6, timedelta(days=1))
    server.most_records, server.granularity = 5, DAYS
    assert harvest().read == 11
    assert titles(catalog) == expected


def test_an_interrupted_catch_up_resumes(catalog, server, harvest):
    expected = spread(server, 8, timedelta(days=1))
    server.most_records = 5
    server.faults = dict.fromkeys(
        range(99), lambda reply: Response(b"", 404) if b"Bote 107" in reply.body else reply
    )
    with pytest.raises(HarvestError, match=r"404.*changes before \S+ are in the index") as raised:
        harvest(since="2001-02-03")
    (resume_point,) = resume_points(catalog)
    assert resume_point in str(raised.value)
    assert set(titles(catalog)) == {
        key for key in expected if server.items[key].datestamp < resume_point
    }
    assert 5 <= (done := len(catalog)) < 13
    server.faults = {}
    assert harvest().read == 13 - done
    assert titles(catalog) == expected


def test_a_change_during_a_catch_up_is_not_missed(catalog, server, harvest):
    expected = spread(server, 6, timedelta(days=1))
    server.most_records = 5
    server.faults[2] = lambda response: server.put("102", "Neu") or response
    harvest()
    assert titles(catalog) == expected | {"102": "Neu"}


def test_a_list_that_is_refused_halfway_is_split_too(catalog, server, harvest):
    server.faults[2] = status(413)
    harvest()
    assert titles(catalog) == FIVE


def test_a_period_that_cannot_be_split_shows_the_servers_text(catalog, server, harvest):
    server.most_records, server.granularity = 4, DAYS
    said = r"HTTP 413 .*\(Too many records \(>4\): 5\.\), even for the period from 2001-02-03,"
    with pytest.raises(HarvestError, match=said):
        harvest()
    assert (titles(catalog), resume_points(catalog)) == ({}, [])


def test_a_server_that_refuses_every_period_is_given_up(server, harvest):
    server.most_records = -1
    with pytest.raises(HarvestError, match="cannot be split"):
        harvest()
    assert len(server.lists) < 70


@pytest.mark.parametrize(("announced", "warnings"), [(6, 0), (500, 1)])
def test_a_list_that_ends_well_short_is_told_of(server, harvest, announced, warnings):
    server.faults = dict.fromkeys(range(9), edited(b'Size="5"', b'Size="%d"' % announced))
    told = harvest().warnings
    assert ["after 5 of the 500 records" in each for each in told] == [True] * warnings


def with_token(server, token):
    return f"{server.url}/accessToken~{token}/repository"


def test_a_token_is_sent_but_neither_shown_nor_stored(catalog, server, tmp_path, caplog):
    caplog.set_level(logging.DEBUG)
    url = with_token(server, "s3cr3t")
    echo = b"<p>The key s3cr3t is not valid for %s</p>" % url.encode()
    server.faults = {
        1: lambda _: Response(echo, 503),
        2: lambda _: Response(echo),
        3: status(302, Location=f"{url}?verb=ListRecords&metadataPrefix={PREFIX}"),
        4: edited(b"Zeitschrift 1", b"&"),
        7: lambda _: Response(echo, 403),
    }
    report = catalog.harvest(url, prefix=PREFIX)
    with pytest.raises(HarvestError, match=r"The key \*\*\* is not valid") as raised:
        catalog.harvest(url, prefix=PREFIX)
    assert set(server.paths) == {"/oai/accessToken~s3cr3t/repository"}
    assert (report.rejected, "HTTP Request" in caplog.text) == (1, True)
    assert "s3cr3t" not in f"{report.to_dict()} {catalog.info()} {raised.value!r} {caplog.text}"
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert [path for path in files if b"s3cr3t" in path.read_bytes()] == []


def test_a_new_token_keeps_the_resume_point(catalog, server):
    catalog.harvest(with_token(server, "old"), prefix=PREFIX)
    assert catalog.harvest(with_token(server, "new"), prefix=PREFIX).read == 0
    assert list(catalog.info()["harvests"]) == [f"{server.url}/repository prefix={PREFIX}"]


def test_a_stored_mark_with_a_token_is_carried_over(server, fixtures):
    (manifest,) = (fixtures / "index-format-1").glob("zeta-*.json")
    stored = json.loads(manifest.read_text(encoding="utf-8"))["state"]
    stored["harvests"] = {
        f"{with_token(server, token)} prefix={PREFIX}": f"2001-02-0{day}T00:00:00Z"
        for token, day in [("second", 2), ("first", 1)]
    }
    name = oai.HarvestSource.at(with_token(server, "third"), PREFIX, None, 1, 0).name
    assert State.from_json(stored).harvests == {name: "2001-02-02T00:00:00Z"}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("https_proxy", "ftp://user:s3cr3t@127.0.0.1"),
        ("all_proxy", "socks4://127.0.0.1"),
        ("http_proxy", "http://127.0.0.1:port"),
        ("no_proxy", "127.0.0.1,http://[::1"),
        ("SSL_CERT_FILE", "missing.pem"),
    ],
)
def test_a_setting_that_cannot_be_used_is_named(server, harvest, monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(HarvestError, match=f" in {name} cannot be ") as raised:
        harvest()
    assert ("s3cr3t" in str(raised.value), server.requests) == (False, [])


def test_a_proxy_that_refuses_is_named(catalog, server, monkeypatch):
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.setenv("https_proxy", server.url.removesuffix("/oai"))  # It knows no CONNECT.
    with pytest.raises(HarvestError, match="through the proxy in https_proxy"):
        catalog.harvest(server.url.replace("http", "https"), prefix=PREFIX, retries=0)
