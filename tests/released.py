"""The code of the releases, from this repository's history, to write indexes with."""

import atexit
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from functools import cache
from pathlib import Path

import pytest

from indexer import Catalog, Options, Profile, Query
from indexer.profile import _read as read_toml
from indexer.profile import first_release
from tests.conftest import ROOT
from tests.jobs.deliveries import deleted, embedded, file, held, holding, marc, title
from tests.records import ids

FORMAT_1, FORMAT_2 = "b64309f", "1a81f33"
RELEASES = {FORMAT_1: 1, FORMAT_2: 2}
"""Each released commit, and the format that it writes."""
DELIVERY = [
    title("t1", "Küstenbote", "210 0 $aKuestenb.", "008 000101d1976197ugw qr p       0   a0ger d"),
    title("t2", "Deichkurier", "022   $a9990-0122$l9990-0130", embedded("e1", "DE-X2")),
    deleted("t3", "t2"),
]
WITHOUT_NUMBERS = [
    marc("na", "650  0$aTides", "245 10$aPrielpost", "035   $a(DE-600)77-1", "210 0 $aPrielp."),
    marc("na", "245 10$aSielbote", "651  0$aFrisia", "650  0$aDikes", "043   $ae-gx---"),
]


@cache
def _code_of(release):
    """A folder with the release's packages, which lasts as long as the test run."""
    packed = subprocess.run(
        ["git", "archive", release, "indexer", "analyzers"], cwd=ROOT, capture_output=True
    )
    if packed.returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the history is not here")
    folder = Path(tempfile.mkdtemp(prefix="zeta-released-"))
    atexit.register(shutil.rmtree, folder)
    with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
        for member in archive:
            if member.isfile():
                (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder


def run_release(release, *arguments):
    """Run a release's `zeta`, and give what it prints. Paths must be absolute."""
    command = [sys.executable, "-m", "indexer", *map(str, arguments)]
    done = subprocess.run(command, cwd=_code_of(release), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def build_with_release(folder, index, *options, delivery=DELIVERY, release=FORMAT_1):
    (folder / "dump.mrc").write_bytes(b"".join(delivery))
    run_release(release, "index", folder / "dump.mrc", "--index", index, *options)


def search_update_and_reindex(index, release):
    had_holdings = release != FORMAT_1
    with Catalog.open(index) as catalog:
        assert catalog.info()["format"] == RELEASES[release]
        assert catalog.info()["reindex"]
        assert ids(catalog, "tit küstenbote und jahr 1977") == ["t1"]
        assert (catalog.get("t3").id, len(catalog.holdings("t2"))) == ("t2", int(had_holdings))
        assert catalog.find("Der Deichkurier").hits[0].id == "t2"

        new = title("t4", "Wattblatt", date="20260101"), holding("c1", "t1")
        report = catalog.update(file(*new))
        assert (report.added, ids(catalog, "wattblatt")) == (1, ["t4"])
        assert any("holdings were passed over" in each for each in report.warnings) != had_holdings
        assert held(catalog, "t1") == [("c1", "DE-X1")] * had_holdings
        catalog.delete("t4")
        assert catalog.update(file(title("t4", "Wattblatt", date="20190101"))).older == 1

        catalog.reindex(options=Options(workers=1))
        assert (catalog.info()["format"], catalog.info()["reindex"]) == (2, [])
        assert (ids(catalog, "zkt kuestenb"), ids(catalog, "iss 9990-0130")) == (["t1"], ["t2"])
        assert "t1" not in ids(catalog, "jahr 2020")
        assert (catalog.get("t3").id, ids(catalog, "isil de-x2")) == ("t2", ["t2"])
        assert ids(catalog, "bestand DE-X1 1930") == ["t1"] * had_holdings

        catalog.rollback()
        assert (len(catalog), bool(catalog.info()["reindex"])) == (2, True)
        assert catalog.sync(file(*DELIVERY, *new)).afresh == "a reindex was due"
        assert (held(catalog, "t1"), Catalog.check(index)) == ([("c1", "DE-X1")], [])


def reindex_records_without_numbers(index):
    with Catalog.open(index) as catalog:
        old_ids = ids(catalog, "prielpost") + ids(catalog, "sielbote")
        catalog.update(file(WITHOUT_NUMBERS[0]))
        assert "the old ids redirect" in catalog.reindex().warnings[0]
        new_ids = ids(catalog, "prielpost") + ids(catalog, "sielbote")
        assert [catalog.get(each).id for each in old_ids] == new_ids
        assert catalog.reindex().warnings == []
        assert (catalog.update(file(*WITHOUT_NUMBERS)).unchanged, len(catalog)) == (2, 2)


def later_names(release=FORMAT_1):
    """The keys, index types and aliases that have been built in since a release."""

    def names(data):
        aliases = [alias for key in data["keys"].values() for alias in key.get("aliases", ())]
        return {*data["keys"], *data["groups"], *data["spans"], *aliases}

    if release == FORMAT_1:
        return names(Profile.load().data) - first_release.KEYS
    theirs = read_toml(_code_of(release) / "indexer/profile/keys.toml")
    return names(Profile.load().data) - names(theirs)


def own_keys(names):
    """A profile's extension in which each of the names is a key for the words of 092P."""
    feeds = {"keys": dict.fromkeys(names, "a")}
    return {"keys": {name: {"routine": "words"} for name in names}, "fields": {"092P": feeds}}


def keep_own_definitions(folder, index, release):
    """A profile takes every name that was free in the release, and a PICA3 tag where one was."""
    names, tag = sorted(later_names(release)), "4801" if release == FORMAT_1 else "4999"
    profile, dump = folder / "own.toml", folder / "owned.pica3"
    lines = [f'keys.{name}.routine = "words"\nfields.092P.keys.{name} = "a"' for name in names]
    lines.append(f'fields.092P.pica3 = "{tag}"')
    if release != FORMAT_1:  # there this changed a built-in key, though it reads like a definition
        lines.append('keys.zkt.routine = "words"\nfields.092P.keys.zkt = "a"')
    profile.write_text("\n".join(lines))
    dump.write_text(f"0100 t1\n4000 Bote\n3232 Kuestenb.\n{tag} Seefahrt Kiel\n")
    run_release(release, "index", dump, "--index", index, "--profile", profile)
    later = io.BytesIO(f"0100 t2\n4000 Kurier\n{tag} Seefahrt Kiel\n".encode())

    def check(*expected):
        for name in names:
            assert ids(catalog, f'{name} "seefahrt kiel"', sort="title") == list(expected), name
        facet = catalog.search("bote", facets=names[-1]).facets[names[-1]]
        assert sorted(each.key for each in facet) == ["kiel", "seefahrt"]
        if release != FORMAT_1:
            assert ids(catalog, "zkt kuestenb") == ids(catalog, "zkt kiel und tit bote") == ["t1"]

    with Catalog.open(index) as catalog:
        check("t1")
        catalog.update(later)
        check("t1", "t2")
        catalog.reindex()
        check("t1", "t2")
        assert catalog.info()["reindex"] == []
        catalog.sync([dump, file(holding("c1", "t1"))], profile=profile)
        check("t1")
        for library in (Query.held("DE-X1", 1930), Query.held("X1"), Query.cql("isil=DE-X1")):
            assert ids(catalog, library) == ["t1"]
        isil = catalog.profile.keys.built_in("isil")
        assert (
            catalog.search("bote", facets=isil).facets[isil] == catalog.scan(isil) == [("de-x1", 1)]
        )
