"""A user's own definitions mean what they meant, whatever has been built in since."""

import pytest

from indexer import Profile, ProfileError, Query
from tests.conftest import ROOT
from tests.jobs.deliveries import file, holding, title
from tests.records import ids, record
from tests.released import RELEASES, keep_own_definitions, later_names, own_keys

LATER = sorted(later_names())


def own_key(name, **settings):
    key = {"routine": "words", **settings}
    return {"keys": {name: key}, "fields": {"092P": {"keys": {name: "a"}}}}


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES)
def test_an_index_that_a_release_wrote(tmp_path, release):
    keep_own_definitions(tmp_path, tmp_path / "index", release)


def test_the_upgrade_notes_name_every_word_that_has_become_a_key():
    notes = (ROOT / "docs/upgrading.md").read_text("utf-8").partition("have become keys")[2]
    assert [name for name in LATER if f"`{name}`" not in notes] == []


def test_every_later_name_can_be_a_users_key(catalog_of):
    assert {"sigel", "isil", "bestand", "vnr", "psg", "zkt"} < set(LATER)
    owned = record("t1", "Bote", "092P $aSeefahrt Kiel", "026C $aKuestenb.")
    delivery = owned, file(holding("c1", "t1"))
    catalog = catalog_of(*delivery, profile=Profile.extended(own_keys(LATER)))
    for name in LATER:
        assert ids(catalog, f'{name} "seefahrt kiel"') == ["t1"], name
        assert [each.key for each in catalog.scan(name)] == ["kiel", "seefahrt"], name
    for ours in ("kuestenb", "zetazkt kuestenb", "zetaisil de-x1", Query.held("DE-X1", 1930)):
        assert ids(catalog, ours) == ["t1"], ours
    assert ids(catalog, Query.held("X1")) == ids(catalog, Query.cql("isil=de-x1")) == ["t1"]
    assert ids(catalog, Query.held("seefahrt")) == ids(catalog, Query.cql("isil=seefahrt")) == []
    assert ids(catalog, Query.cql("zeta.isil=seefahrt")) == ["t1"]
    assert catalog.info()["reindex"] == []


def test_finding_and_locating_use_our_keys_beside_the_users(catalog_of):
    owned = record("t1", "Küstenbote", "092P $aSeefahrt Kiel", "026C $aKuestenb.")
    delivery = owned, file(holding("c1", "t1"))
    catalog = catalog_of(*delivery, profile=Profile.extended(own_keys(LATER)))
    assert catalog.find("Seefahrt Kiel").hits == []
    located = catalog.locate("Kuestenb. (1930)", libraries=["DE-X1"])
    assert [(each.isil, each.covers) for each in located.holdings] == [("DE-X1", "yes")]


@pytest.mark.parametrize("name", ["ddc", "vnr", "psg"])
@pytest.mark.parametrize("kind", ["group", "alias"])
def test_or_an_index_type_or_an_alias(name, kind):
    extension = own_key("pro", **({"group": name} if kind == "group" else {"aliases": [name]}))
    extension["groups"] = {name: {"label": "Ours"}} if kind == "group" else {}
    keys = Profile.extended(extension).keys
    assert [key.name for key in keys.members(keys.resolve(name))] == ["pro"]
    assert keys.resolve(f"zeta{name}") == {"psg": "icd"}.get(name, f"zeta{name}")


@pytest.mark.parametrize(
    "extension",
    [
        {"keys": {"ddc": {"weight": 2}}},
        {"keys": {"ddc": {"routine": "words"}}},
        {"fields": {"092P": {"keys": {"ddc": "a"}}}},
        own_key("spr"),
        own_key("pro", group="vnr"),
    ],
)
def test_an_entry_that_defines_nothing_changes_ours(extension):
    profile = Profile.extended(extension)
    assert not [name for name in profile.keys.labels if name.startswith("zeta")]
    assert profile.renewed().data == profile.data


def test_a_later_pica3_tag_is_the_users_and_a_first_one_is_refused():
    fields = Profile.extended({"fields": {"092P": {"pica3": "4801, 5595"}}}).fields
    assert [fields.target(tag).tag for tag in ("4801", "5595")] == ["092P", "092P"]
    assert fields.target("5596") == Profile.load().fields.target("5596")
    with pytest.raises(ProfileError, match="4000 is given to both 021A and 092P"):
        Profile.extended({"fields": {"092P": {"pica3": "4000"}}})


def test_a_later_field_adds_nothing_to_the_users():
    entry = {"label": "Former owner", "pica3": "4999"}
    assert Profile.load().data["fields"]["036F"].keys() > {"marks", "keys"}
    assert Profile.extended({"fields": {"036F": entry}}).data["fields"]["036F"] == entry


def test_the_users_rule_reads_a_marc_field_that_we_read_too(catalog_of):
    rules = {"marc": {"fields": {"092P": [{"marc": "650", "subfields": {"a": "a"}}]}}}
    delivery = file(title("t1", "Bote", "650  0$aSeefahrt"))
    catalog = catalog_of(delivery, profile=Profile.extended(own_key("pro") | rules))
    assert ids(catalog, "pro seefahrt") == ["t1"]


def test_and_a_mab_field():
    mab = Profile.extended({"mab": {"fields": {"710": {"pica": "092P", "codes": "a"}}}}).mab
    assert (mab.rule("710", "a", "Seefahrt").tag, mab.rule("711", "a", "x").tag) == ("092P", "044K")


@pytest.mark.parametrize("first", ["1950", "195X"])
def test_a_hit_of_jahr_names_its_first_year(catalog_of, first):
    catalog = catalog_of(record("1", "Bote", f"011@ $a{first}"))
    (hit,) = catalog.search("jahr 1990").hits
    assert [tuple(each) for each in hit.matches] == [("011@", "ejb", first, [(0, 4)])]
    (hit,) = catalog.search("jahr 1900 oder tit bote").hits
    assert [each.field for each in hit.matches] == ["021A"]
