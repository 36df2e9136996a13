"""The commands on a Solr address, each in a process of its own."""

import json
import subprocess
import sys

import pytest

from tests.jobs.oai_server import PREFIX, serving

pytestmark = pytest.mark.solr


def test_an_index_from_build_to_export(new_index, fixtures, tmp_path):
    address = new_index()

    def zeta(*words, index=address):
        command = [sys.executable, "-m", "indexer", *words, "--index", index]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    files = sorted(fixtures.glob("*.pica3"))
    (tmp_path / "changes.pp").write_text("003@ $0new\n021A $aLeuchtturmbote\n")
    zeta("index", *files, "--shards", "2")
    zeta("index", *files, index="folder")
    with serving() as repository:
        repository.put("harvested", "Leuchtfeuer")
        for index in address, "folder":
            zeta("update", "changes.pp", index=index)
            zeta("delete", "810000369", index=index)
            zeta("harvest", repository.url, "--prefix", PREFIX, index=index)

    assert zeta("search", "tit leucht?", "--format", "ids").split() == ["harvested", "new"]
    for words in (
        ["search", "?", "--all", "--facet", "spr"],
        ["scan", "tst", "leucht"],
        ["show", "new"],
        ["export"],
    ):
        assert zeta(*words) == zeta(*words, index="folder")
    facts = json.loads(zeta("info", "--format", "json"))
    assert (facts["engine"], facts["shards"], len(facts["harvests"])) == ("solr", 2, 1)
    assert zeta("check") == "The index is sound.\n"
