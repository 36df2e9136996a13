import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from indexer import Catalog, Profile, ProfileError, UsageError
from indexer.serial.display import original_title, title
from tests.oracle import corpus
from tests.records import ids, record


def test_relevance_goes_from_the_equal_title_down_to_mere_mentions(catalog_of):
    catalog = catalog_of(
        record("place", "Anzeiger", "033A $pSpiegel"),
        record("subtitle", "021A $aAnzeiger$dSpiegel der Zeit"),
        record("variant", "Anzeiger", "027A $aAlter Spiegel"),
        record("long", "Allgemeiner Spiegel der Zeit"),
        record("z2", "Zeit-Spiegel"),
        record("z1", "Zeit-Spiegel"),
        record("equal-variant", "Anzeiger", "027A $aSpiegel"),
        record("equal", "Der @Spiegel"),
    )
    expected = ["equal", "equal-variant", "z1", "z2", "long", "variant", "subtitle", "place"]
    assert ids(catalog, "spiegel") == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("kunst und kultur", "und"),
        ("kunst kultur", "amp"),
        ("f tit kunst und kultur und spr ger", "und"),
        ("der kunst", "article"),
        ("l art de la kunst", "apostrophe"),
        ("all about kunst", "all"),
        ("bulletin", "bulletin"),
    ],
)
def test_the_title_as_typed_comes_first(catalog_of, query, first):
    catalog = catalog_of(
        record("amp", "Kunst & Kultur", "010@ $ager"),
        record("und", "Kunst und Kultur", "010@ $ager"),
        record("article", "Der @Kunst"),
        record("reversed", "Kunst der"),
        record("apostrophe", "L'art de la Kunst"),
        record("shuffled", "Kunst de l'art-la"),
        record("all", "All about Kunst"),
        record("about", "About Kunst"),
        record("umlaut", "Bülletin"),
        record("bulletin", "Bulletin"),
    )
    assert ids(catalog, query)[0] == first


def test_a_hit_tells_what_matched(catalog_of):
    catalog = catalog_of(
        record(
            "1",
            "021A $aDer @Mu\u0308ller-Bote$dder Bote$hBote",
            "036L/09 $aDie @Sammlung Müller",
            "011B $a1987",
        )
    )
    (hit,) = catalog.search('tit müller "der bote" und eja 1980- nicht tit x').hits
    assert [hit.title[start:end] for start, end in hit.highlights] == ["Müller", "der Bote"]
    assert [(m.field, m.key, m.text, m.highlights) for m in hit.matches[2:]] == [
        ("036L/09", "tig", "Die Sammlung Müller", [(13, 19)]),
        ("011B", "eja", "1987", [(0, 4)]),
    ]
    assert json.loads(json.dumps(hit.to_dict())) == hit.to_dict()
    assert catalog.search("tst muller bote").hits[0].highlights == [(0, 15)]


@pytest.mark.parametrize(
    ("lines", "romanised", "original"),
    [
        (["021A $aBote$eVerein$nTonträger$fNews$hHrsg."], "Bote / Verein [Tonträger] = News", None),
        (
            ["Mitt.", "021C $lReihe A$hX", "021C $l2$aDie @Liste"],
            "Mitt. Reihe A. 2, Die Liste",
            None,
        ),
        (["021A $T01$UCyrl$aМир", "021A $T01$ULatn$aMir", "021C $aA"], "Mir. A", "Мир. A"),
        (["021A $T01$UCyrl$aМир", "Mir", "021C $ULatn$aB", "021C $UCyrl$aБ"], "Mir. B", "Мир. Б"),
        (["021A $T01$UCyrl$aМир"], "Мир", None),
        (["Eins", "Zwei"], "Eins", None),
        ([], "", None),
    ],
)
def test_titles(lines, romanised, original):
    assert (title(record("1", *lines)), original_title(record("1", *lines))) == (
        romanised,
        original,
    )


def test_scan_lists_each_title_once(catalog_of):
    catalog = catalog_of(record("1", "Der @Müller"), record("2", "Mueller"), record("3", "Мир"))
    assert catalog.scan("TST", "Mü") == [("mueller", 2), ("мир", 1)]


def test_completion_starts_with_or_without_the_article(catalog_of):
    titles = ["The @Review of books", "The @Review", "The @Review", "Thermal review"]
    catalog = catalog_of(*(record(str(number), each) for number, each in enumerate(titles)))
    assert (
        catalog.complete("the r")
        == catalog.complete("REV")
        == ["The Review", "The Review of books"]
    )
    assert catalog.complete("?") == []


@pytest.mark.parametrize("stored", ["1364130-x", "1364130-X"])
def test_a_zdb_id_leads_to_its_record_in_either_case(catalog_of, stored):
    catalog = catalog_of(record("1", "Bote", f"006Z $0{stored}"))
    assert [catalog.get(asked).id for asked in ("1364130-x", "1364130-X")] == ["1", "1"]


def test_filters_narrow_without_highlighting(catalog_of):
    catalog = catalog_of(record("1", "Bote Bern", "010@ $ager"), record("2", "Bote", "010@ $aeng"))
    result = catalog.search("bote", filters=["tit bern"], facets="sc")
    assert [(hit.id, hit.highlights) for hit in result.hits] == [("1", [(0, 4)])]
    assert result.facets == {"spr": [("ger", 1)]}


@pytest.mark.parametrize(
    "wrong", [{"sort": "date"}, {"limit": -1}, {"offset": 10**30}, {"facets": ["tit"]}]
)
def test_wrong_arguments_are_named(catalog_of, wrong):
    with pytest.raises(UsageError, match=next(iter(wrong)).rstrip("s")):
        catalog_of(record("1", "Bote")).search("bote", **wrong)


def test_a_closed_catalog_says_so_and_its_results_stay_usable(catalog_of):
    with catalog_of(record("1", "Bote")) as catalog:
        result = catalog.search("boote")
    assert result.suggestions == ["all bote"]
    with pytest.raises(UsageError, match="closed"):
        catalog.search("bote")


def test_an_index_keeps_the_profile_it_was_built_with(tmp_path, catalog_of):
    path = tmp_path / "own.toml"
    path.write_text(
        '[keys]\nreg = { routine = "words", group = "tit" }\n[fields."047P"]\nkeys = { reg = "a" }'
    )
    catalog = catalog_of(record("1", "Bote", "047P $aGesamtregister"), profile=path)
    path.unlink()
    catalog.update(record("2", "047P $aGesamtregister"))
    catalog.reindex()
    assert sorted(ids(catalog, "tit/reg gesamtregister")) == ["1", "2"]
    assert catalog.info()["reindex"] == []
    catalog.reindex(profile=Profile.load())
    assert ids(catalog, "gesamtregister") == []


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ("[key]", r"unknown section \[key\]"),
        ("keys = 1", "keys: expected a table"),
        ('[keys.x]\nroutine = "stem"', "keys.x: routine must be"),
        ('[keys.und]\nroutine = "code"', "keys.und: the name is reserved"),
        ('[keys.x]\nroutine = "code"\nwait = 1', "unknown setting 'wait'"),
        ('[fields."047P"]\nkeys = { nix = "a" }', "there is no key 'nix'"),
        ('[fields]\n"099X" = 1', "099X"),
        ('[groups.g]\nmembers = ["nix"]', "no key or group 'nix'"),
        ('[spans.s]\nfirst = "tih"\nlast = "eje"', "first must name a year key"),
        ("[keys", "not a UTF-8 TOML file"),
    ],
)
def test_a_faulty_profile_is_refused_with_file_and_entry(tmp_path, toml, message):
    (tmp_path / "own.toml").write_text(toml)
    with pytest.raises(ProfileError, match=f"own.toml: .*{message}"):
        Profile.load(tmp_path / "own.toml")


@pytest.mark.slow
def test_threads_see_one_commit_or_the_next_while_the_index_is_rebuilt(tmp_path):
    versions = [corpus(seed, 60) for seed in (1, 2)]

    def answer(catalog):
        return json.dumps(catalog.search("tit bote oder ?st", facets=["spr"]).to_dict())

    def rebuild(version):
        Catalog.build(tmp_path / "index", version)
        return answer(Catalog.open(tmp_path / "index"))

    right = {rebuild(version) for version in versions}
    with Catalog.open(tmp_path / "index") as catalog, ThreadPoolExecutor(4) as threads:
        writer = threads.submit(lambda: [rebuild(version) for version in versions * 3])
        seen = set()
        while not writer.done():
            seen.update(threads.map(answer, [catalog] * 6))
        assert answer(catalog) == writer.result()[-1]
    assert seen == right
