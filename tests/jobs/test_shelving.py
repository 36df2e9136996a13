"""How jobs treat holdings."""

import pytest

from indexer import BadDeliveryError, Catalog, Field, Options, Record
from indexer.jobs.holdings import shelf_loader
from indexer.jobs.steps.scratch import line_row
from indexer.jobs.steps.versions import deletion
from indexer.lists.held import doubt
from tests.jobs.deliveries import (
    contents,
    deleted,
    embedded,
    file,
    held,
    holding,
    marc,
    title,
    withdrawn,
    zdb_id,
)
from tests.records import ids, record

C1, C2 = ("c1", "DE-X1"), ("c2", "DE-X2")


@pytest.fixture
def catalog(catalog_of):
    return catalog_of(
        file(holding("c1", "t1")), file(title("t1"), title("t2"), holding("c2", "t2", "DE-X2"))
    )


def test_holdings_find_their_titles_in_any_order_and_file(catalog):
    assert (held(catalog, "t1"), held(catalog, zdb_id("t2"))) == ([C1], [C2])
    assert ids(catalog, "isil DE-X2") == ["t2"]
    assert catalog.search("bote", facets=["isil"]).facets["isil"] == [("de-x1", 1), ("de-x2", 1)]
    assert held(catalog, "nobody") == []


@pytest.mark.parametrize("link", [{"of": "t3"}, {"by_zdb_id": "t3"}])
def test_a_holding_waits_for_its_title(catalog, link):
    report = catalog.update(file(holding("c3", library="DE-X3", **link)))
    assert (report.holdings_waiting, report.holdings_changes) == (1, {"added": 1})
    assert (ids(catalog, "isil de-x3"), catalog.scan("isil", "de-x3")) == ([], [])
    assert catalog.update(file(title("t3"))).holdings_waiting == 0
    assert ids(catalog, "isil de-x3") == ["t3"]


def test_a_holding_that_can_never_have_a_title_is_rejected(catalog):
    (reject,) = catalog.update(file(holding("c3"), title("t3"))).rejects
    assert (reject.id, "neither names nor follows" in reject.reason) == ("c3", True)


def test_holdings_do_not_go_to_the_title_before_a_damaged_one(catalog):
    damaged = title("t4").replace(b"\x1e", b"", 2)
    assert catalog.update(file(title("t3"), damaged, holding("c3"))).rejected == 2
    assert held(catalog, "t3") == []


def test_they_follow_a_redirect_and_come_back_with_the_title(catalog):
    catalog.update(file(deleted("t1", "t2")))
    assert held(catalog, "t1") == held(catalog, "t2") == [C1, C2]
    catalog.update(file(title("t1")))
    assert (held(catalog, "t1"), held(catalog, "t2")) == ([C1], [C2])


def test_they_are_changed_moved_and_deleted(catalog):
    report = catalog.update(file(holding("c1", "t2"), withdrawn("c2")))
    assert report.holdings_changes == {"changed": 1, "deleted": 1}
    assert (held(catalog, "t1"), held(catalog, "t2")) == ([], [C1])
    assert catalog.update([deletion("c1")]).holdings_indexed == 0


def test_an_older_holding_changes_nothing(catalog):
    catalog.update(
        file(holding("c1", "t1", "DE-X3", date="20260101"), withdrawn("c2", "t2", "20260101"))
    )
    report = catalog.update(
        file(holding("c1", "t1", date="20190101"), holding("c2", "t2", date="20190101"))
    )
    assert (report.older, held(catalog, "t1"), held(catalog, "t2")) == (2, [("c1", "DE-X3")], [])


def test_those_that_come_with_a_title_are_its_whole_list(catalog):
    catalog.update(file(title("t1", "Bote", embedded("e1", "DE-X9")), holding("c3")))
    assert [isil for _, isil in held(catalog, "t1")] == ["DE-X1", "DE-X1", "DE-X9"]
    catalog.update(file(title("t1"), holding("c4"), holding("c5"), holding("c1", library="DE-X9")))
    catalog.update(file(title("t1", "Kurier"), withdrawn("c5")))
    assert held(catalog, "t1") == [C1, ("c4", "DE-X1")]


@pytest.mark.slow
@pytest.mark.parametrize("job", [Catalog.build, Catalog.sync])
def test_titles_alone_leave_the_holdings_and_say_so(catalog, job):
    titles = title("t1"), title("t2"), title("t3")
    (warning,) = job(catalog.location, file(*titles)).warnings
    assert ("keeps its 2; --drop-holdings" in warning, held(catalog, "t1")) == (True, [C1])
    job(catalog.location, file(*titles), options=Options(drop_holdings=True))
    assert (catalog.has_holdings, ids(catalog, "isil de-x1")) == (False, [])


@pytest.mark.parametrize("job", [Catalog.build, Catalog.sync])
def test_what_came_with_a_title_goes_with_it(catalog_of, job):
    others = [title(f"t{number}") for number in range(3, 9)]
    catalog = catalog_of(file(title("t1"), holding("c1"), title("t2"), holding("c2"), *others))
    report = job(catalog.location, file(title("t1"), *others))
    assert (report.holdings_changes, report.holdings_indexed) == ({"deleted": 1}, 1)
    assert (held(catalog, "t1"), "keeps its 1;" in report.warnings[0]) == ([C1], True)


@pytest.mark.slow
@pytest.mark.parametrize("job", [Catalog.build, Catalog.sync])
def test_a_delivery_cannot_halve_them_unasked(catalog, job):
    copies = [holding(f"c{number}", "t1") for number in range(1002)]
    catalog.update(file(*copies))
    with pytest.raises(BadDeliveryError, match="from 1,002 to 9 holdings; --allow-shrink"):
        job(catalog.location, file(title("t1"), title("t2"), *copies[:9]))
    with pytest.raises(BadDeliveryError, match="from 1,002 to 0 holdings"):
        catalog.update(file(*(withdrawn(f"c{number}") for number in range(1002))))


def test_the_index_remembers_whose_holdings_it_keeps(tmp_path):
    delivery = (
        title("t1", "Bote", embedded("c3", "DE-X3")),
        holding("c1", "t1"),
        holding("c2", "t1", "DE-X2"),
    )
    report = Catalog.build(tmp_path, file(*delivery), options=Options(libraries=["de-x2"]))
    catalog = Catalog.open(tmp_path)
    assert (report.holdings_not_kept, catalog.get("t1").all("924")) == (2, [])
    before = contents(tmp_path)
    catalog.sync(file(*delivery))
    assert contents(tmp_path) == before
    catalog.update(file(holding("c4", "t1")))
    assert (held(catalog, "t1"), catalog.info()["libraries"]) == ([C2], ["de-x2"])
    catalog.update(file(title("t2")), options=Options(libraries=[]))
    assert catalog.sync(file(*delivery)).holdings_indexed == 3
    catalog.reindex(options=Options(libraries="DE-X1"))
    assert held(catalog, "t1") == [C1]


def test_a_table_gives_names_and_sigel(tmp_path, catalog):
    (tmp_path / "table.tsv").write_text("isil\tsigel\tname\nDE-X1\tLeu 7\tLeuchtturm\n")
    catalog.reindex(options=Options(library_table=tmp_path / "table.tsv"))
    (tmp_path / "table.tsv").unlink()
    catalog.update(file(holding("c3", "t2")))
    assert [each.name for each in catalog.holdings("t2", library="leu 7")] == ["Leuchtturm"]
    assert ids(catalog, 'sigel "Leu 7"', sort="title") == ["t1", "t2"]


def test_a_change_of_holdings_rewrites_no_title(tmp_path, catalog):
    titles = set((tmp_path / "index").glob("MAIN_*"))
    catalog.update(file(holding("c3", "t1")))
    assert set((tmp_path / "index").glob("MAIN_*")) == titles


def test_an_index_without_holdings_has_no_files_for_them(tmp_path):
    Catalog.build(tmp_path, file(title("t1")))
    assert [*tmp_path.glob("HELD_*"), *tmp_path.glob("*.owners")] == []


def test_one_change_leaves_the_other_holdings_of_its_title_unread(catalog_of, monkeypatch):
    copies = {name: holding(name, "t1") for name in ("c1", "c10", "c2", "c3")}
    catalog = catalog_of(file(title("t1"), *copies.values()))
    read = []

    def noted_row(line, sequence, is_new):
        read.append(line.id)
        return line_row(line, sequence, is_new=is_new)

    monkeypatch.setattr(shelf_loader, "line_row", noted_row)
    del copies["c3"]
    copies |= {"c2": holding("c2", "t1", "DE-X2"), "c11": holding("c11", "t1")}
    catalog.sync(file(title("t1"), *copies.values()))
    assert read == ["c2", "c3"]
    stored = list(catalog._snapshot().shelves())
    assert stored == list(catalog_of(file(title("t1"), *copies.values()))._snapshot().shelves())


def test_a_holding_keeps_the_characters_that_structure_a_shelf(catalog_of):
    note = "a\tb\nc\x1dd\x1b09e\\n"
    copy = [Field("203@", "01", (("0", "c1"),)), Field("237A", "01", (("a", note),))]
    catalog = catalog_of(Record([*record("t1", "Bote"), *copy]))
    assert [each.source.first("237A", "a") for each in catalog.holdings("t1")] == [note]


@pytest.mark.parametrize(
    ("sigel", "isil"), [("Bo 133", "DE-Bo133"), ("Gö 116", "DE-Goe116"), ("291/415", "DE-291-415")]
)
def test_a_library_is_found_in_any_spelling_also_without_a_year(catalog_of, sigel, isil):
    catalog = catalog_of(file(title("t1"), marc("ny", "001 c1", "004 t1", f"092   $d{sigel}")))
    assert ids(catalog, f'bestand "{isil}"') == ids(catalog, f'bestand "{sigel}"') == ["t1"]
    assert ids(catalog, f'bestand "{isil}1"') == []
    assert doubt(catalog, isil) is None
