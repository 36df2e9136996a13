"""scan, show, info, export, serve, and the command as a whole."""

import json
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from indexer import Catalog
from indexer.cli import COMMANDS
from tests.records import record


def test_scan(zeta):
    assert zeta("scan", "tst", "Die", "@Küsten", "--limit", 1) == (
        0,
        "        1  kuestenwarte\n",
        "",
    )
    entries = json.loads(zeta("scan", "dcz", "550", "--before", 1, "--format", "json").out)[
        "entries"
    ]
    assert entries[0]["value"] < "550"
    assert entries[1] == {"value": "550", "count": 4}
    assert zeta("scan", "spr", "zzz") == (0, "", "spr has no entries from 'zzz' on.\n")
    assert zeta("scan", "nope").status == 2


def test_show(zeta):
    status, out, err = zeta("show", "810000512")
    assert (status, err) == (0, "")
    assert out.splitlines()[1:4] == [
        "Вестник книжной торговли : еженедельный журнал",
        "",
        "0100 810000512",
    ]
    assert "003@ $0810000512\n" in zeta("show", "810000512", "--format", "pica").out
    assert json.loads(zeta("show", "810000512", "--format", "json").out)["keys"]["spr"] == ["rus"]


def test_show_follows_a_redirect(zeta):
    zeta("update", "-", input="003@ $0810000512\n009@ $bu$9810000628\n")
    status, out, err = zeta("show", "810000512")
    assert (status, err) == (0, "810000512 was redirected to 810000628.\n")
    assert out.startswith("Die Küstenwarte")


def test_show_of_an_unknown_id_is_a_wrong_call(zeta):
    status, out, err = zeta("show", "810000512", "nope")
    assert (status, out) == (2, "")
    assert "there is no record 'nope'" in err


def test_info_says_when_a_reindex_is_due(zeta, monkeypatch):
    with Catalog.open("index") as catalog:
        assert json.loads(zeta("info", "--format", "json").out) == catalog.info()
        assert re.search(rf"(?m)^records +{len(catalog)}$", zeta("info").out)
    assert re.search("(?m)^reindex +not due$", zeta("info").out)
    monkeypatch.setattr("icu.ICU_VERSION", "1.0")
    assert re.search("(?m)^reindex +due: it was built with ICU", zeta("info").out)


def test_export(zeta, ids):
    assert zeta("export", "idn", "8100006?", "--format", "solr", "--output", "out.json") == (
        0,
        "",
        "Exported 3 documents.\n",
    )
    assert all(f'"{each}"' in Path("out.json").read_text("utf-8") for each in ids("idn 8100006?"))
    assert zeta("export").err == f"Exported {len(ids('idn ?'))} documents.\n"


@pytest.mark.parametrize(("cores", "workers"), [(1, 1), (3, 3), (64, 4)])
def test_serve_hands_its_options_on(zeta, monkeypatch, cores, workers):
    calls = []
    monkeypatch.setattr("indexer.jobs.steps.workers.cores", lambda: cores)
    monkeypatch.setattr("indexer.web.server.serve", lambda *a, **k: calls.append((a, k)))
    assert zeta("serve", "--port", 8123, "--cors", "https://example.org").status == 0
    settings = {"host": "127.0.0.1", "port": 8123, "cors": ("https://example.org",)}
    assert calls == [(("index",), settings | {"workers": workers, "library": ()})]


def test_serve_names_its_extra(zeta, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    status, _, err = zeta("serve")
    assert (status, "needs uvicorn" in err, "[serve]" in err) == (3, True, True)


@pytest.mark.parametrize("call", [["search", "x"], ["scan", "tst"], ["show", "1"], ["info"]])
def test_an_index_must_be_named_and_there(zeta, monkeypatch, call):
    assert zeta(*call, "--index", "none") == (
        3,
        "",
        "zeta: none does not exist: make one with 'zeta index FILE'\n",
    )
    monkeypatch.delenv("ZETA_INDEX")
    status, _, err = zeta(*call)
    assert (status, "--index" in err) == (2, True)


def test_help_and_version(zeta):
    assert re.findall(r"(?m)^  (\w+)  ", zeta("--help").out) == list(COMMANDS)
    assert zeta("--version") == (0, f"zeta {version('zeta-index')}\n", "")
    assert zeta().status == 2
    assert "Did you mean 'search'?" in zeta("serch").err


@pytest.mark.parametrize("command", COMMANDS)
def test_the_manual_has_each_command_and_option(zeta, fixtures, command):
    manual = (fixtures.parent / "docs/cli.md").read_text("utf-8")
    assert f"\n## zeta {command}\n" in manual
    flags = re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", zeta(command, "--help").out)
    assert len(flags) > 1
    assert [flag for flag in flags if f"`{flag}" not in manual] == []


def test_a_fault_of_our_own_is_no_traceback(zeta, monkeypatch):
    monkeypatch.setattr(Catalog, "info", lambda catalog: 1 / 0)
    status, _, err = zeta("info")
    assert (status, err.count("\n"), "ZeroDivisionError" in err) == (3, 1, True)
    monkeypatch.setenv("ZETA_DEBUG", "1")
    assert "Traceback" in zeta("info").err


def test_a_search_with_hits_loads_neither_finding_nor_holdings(catalog_of):
    index = catalog_of(record("1", "Bote")).location
    command = [sys.executable, "-X", "importtime", "-m", "indexer", "search", "bote"]
    done = subprocess.run([*command, "--index", index], capture_output=True, text=True, check=True)
    loaded = set(re.findall(r" indexer\.(\w+)", done.stderr))
    assert loaded & {"searching", "finding", "holdings", "lists", "web"} == {"searching"}
