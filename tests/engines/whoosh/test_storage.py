import json
import pickle
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

from indexer import Catalog, StorageError
from indexer.engines import state
from indexer.engines.whoosh import sink
from indexer.engines.whoosh.codec.columns import decode_stored, encode_stored
from tests.oracle import corpus
from tests.records import ids, record

STOCK_WHOOSH = """
import sys
sys.path.insert(0, sys.argv[1])
from whoosh import index, qparser
with index.open_dir(sys.argv[2]).searcher() as searcher:
    for text in ("Arbeiter", '"freie arbeiter"', '"arbeiter freie"', "eja:1987 arb*"):
        hits = searcher.search(qparser.QueryParser("tih", searcher.schema).parse(text))
        print(sorted(hit["id"] for hit in hits))
"""


def test_whoosh_reads_the_index_where_nothing_else_is_installed(tmp_path, catalog_of):
    import whoosh

    catalog = catalog_of(record("1", "Der @freie Arbeiter", "011B $a1987"), record("2", "Arbeiter"))
    catalog.update(record("3", "Arbeiter"))
    catalog.delete("2")
    shutil.copytree(Path(whoosh.__file__).parent, tmp_path / "site/whoosh")
    command = [sys.executable, "-IS", "-c", STOCK_WHOOSH, tmp_path / "site", tmp_path / "index"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["['1', '3']", "['1']", "[]", "['1']"]


def test_an_index_of_format_1_opens_whole_and_takes_updates(tmp_path, fixtures):
    catalog = Catalog.open(shutil.copytree(fixtures / "index-format-1", tmp_path / "index"))
    assert Catalog.check(tmp_path / "index") == []
    for _ in range(2):
        assert ids(catalog, "?", sort="year") == ["1", "3"]
        assert ids(catalog, 'tit "freie arb"? und eja 1980- und tst freie arbeiter') == ["1"]
        assert ids(catalog, "scr cyrl und tit mir") == ["3"]
        assert catalog.get("2") == record("1", "Der @freie Arbeiter", "011@ $a1904", "011B $a1987")
        assert catalog.update(record("4", "Neu")).added == catalog.delete("4").deleted == 1
        catalog.reindex()


@pytest.mark.slow
def test_a_build_in_little_memory_answers_the_same(tmp_path, monkeypatch):
    Catalog.build(tmp_path / "one", corpus(1, 4100))
    monkeypatch.setattr(sink, "_MOST_MEMORY", 1)
    Catalog.build(tmp_path / "many", corpus(1, 4100))
    one, many = Catalog.open(tmp_path / "one"), Catalog.open(tmp_path / "many")
    assert (one.info()["segments"], many.info()["segments"]) == (1, 3)
    assert ids(one, "tit bote? kunst") == ids(many, "tit bote? kunst")


def test_a_word_may_repeat_very_often(catalog_of):
    catalog = catalog_of(record("1", "ja " * 70_000 + "nein"), record("2", "nein ja"))
    assert ids(catalog, 'tit "ja nein"') == ["1"]


@pytest.mark.slow
@pytest.mark.parametrize("damage", ["flip", "cut", "remove"])
def test_check_names_any_damaged_file_and_a_rebuild_mends_it(tmp_path, damage):
    whole, index = tmp_path / "whole", tmp_path / "index"
    Catalog.build(whole, corpus(1, 20))
    for name in sorted(path.name for path in whole.iterdir() if path.stat().st_size):
        if damage == "remove" and name.endswith(".toc"):
            continue
        shutil.rmtree(index, ignore_errors=True)
        path = shutil.copytree(whole, index) / name
        data = bytearray(path.read_bytes())
        data[len(data) // 2] ^= 1
        path.write_bytes(data if damage == "flip" else data[:-1])
        if damage == "remove":
            path.unlink()
        (problem,) = Catalog.check(index)
        assert name in problem
        try:
            outcome = str(Catalog.open(index).search("tit ?", limit=None, facets=["spr"]).to_dict())
        except StorageError as error:
            outcome = str(error)
        assert "total" in outcome or "zeta check" in outcome
        Catalog.build(index, corpus(1, 3))
        assert Catalog.check(index) == []
        assert len({path.name.split(".")[0] for path in index.glob("MAIN_*")}) == 1


def test_a_newer_format_is_refused_by_name(tmp_path, catalog_of):
    catalog_of(record("1", "Bote"))
    (tmp_path / "index/zeta-1.json").write_text(json.dumps({"format": 99, "crc32": 0}))
    with pytest.raises(StorageError, match=r"format version 99.*upgrade"):
        Catalog.open(tmp_path / "index")


def test_a_catalog_notices_that_its_folder_was_replaced(tmp_path, catalog_of):
    catalog = catalog_of(record("1", "Bote"))
    Catalog.build(tmp_path / "other", [record("2", "Bote")])
    (tmp_path / "index").rename(tmp_path / "old")
    (tmp_path / "other").rename(tmp_path / "index")
    assert ids(catalog, "bote") == ["2"]


def test_info_says_when_a_reindex_is_due(catalog_of, monkeypatch):
    catalog = catalog_of(record("1", "Bote"))
    monkeypatch.setattr(state.icu, "ICU_VERSION", "999.1")
    assert "this is 999.1" in catalog.info()["reindex"][0]
    assert "reindex" in catalog.update(record("2", "Bote")).warnings[0]
    catalog.reindex()
    assert catalog.info()["reindex"] == []


def test_stored_fields_cannot_name_code():
    with pytest.raises(pickle.UnpicklingError, match="no place in an index"):
        decode_stored(zlib.compress(pickle.dumps({"id": print})))


@pytest.mark.parametrize("size", [0, 400, 480, 500, 70_000])
def test_stored_fields_of_any_size_are_zlib_streams(size):
    fields = {"record": "x" * size}
    assert pickle.loads(zlib.decompress(encode_stored(fields))) == fields
