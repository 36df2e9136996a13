"""Deliveries that look fine: too many deletions, no titles, or older than the index."""

import io

import pytest

from indexer import BadDeliveryError, Catalog, Options
from indexer.jobs.steps.versions import deletion, version_of
from tests.jobs.deliveries import contents, deleted, file, title
from tests.records import ids, record

MANY = [str(number) for number in range(1001)]
OLD, NEW, NEWER = "20190103100000.0", "20261215100000.0", "20261216100000.0"


def pica(text, date):
    changed = [f"001B $09999:{date[6:8]}-{date[4:6]}-{date[2:4]}$t10:00:00.000"] * bool(date)
    return record("t1", text or "009@ $bd", *changed)


def marc(text, date):
    return file(title("t1", text, date=date) if text else deleted("t1", date=date))


def mab(text, date):
    fields = ["001 t1", *[f"003 {date[:14]}"] * bool(date), *[f"331 {text}"] * bool(text)]
    leader = f"00000{'n' if text else 'd'}M2.01200024      h"
    return io.BytesIO((leader + "\x1e".join(fields) + "\x1e\x1d").encode())


@pytest.fixture(params=[pica, marc, mab])
def version(request):
    return request.param


@pytest.fixture
def large(catalog_of):
    return catalog_of(*(record(number, "Bote") for number in MANY))


@pytest.mark.slow
def test_an_update_cannot_empty_a_large_index_unasked(tmp_path, large):
    before = contents(tmp_path / "index")
    with pytest.raises(BadDeliveryError, match="from 1,001 to 0 records; --allow-shrink"):
        large.update(map(deletion, MANY))
    assert contents(tmp_path / "index") == before
    assert large.update(map(deletion, MANY), options=Options(allow_shrink=True)).records == 0


@pytest.mark.slow
def test_small_indexes_and_explicit_deletions_are_left_alone(large):
    assert large.delete(MANY[2:]).records == 2
    assert large.update(map(deletion, MANY)).records == 0


@pytest.mark.slow
@pytest.mark.parametrize("job", ["build", "sync", "update"])
def test_records_without_titles_do_not_replace_those_with(tmp_path, catalog_of, job):
    catalog = catalog_of(*(record(number, "Bote") for number in MANY[:20]))
    bare = [record(number, "002@ $0Abxz", "021A $a ") for number in MANY[:20]]

    def run(**options):
        target = catalog if job == "update" else tmp_path / "index"
        return getattr(Catalog, job)(target, bare, options=Options(**options))

    with pytest.raises(BadDeliveryError, match=r"20 of the 20 records have no title.*--allow-unt"):
        run()
    assert len(ids(catalog, "bote")) == 20
    assert (run(allow_untitled=True).records, ids(catalog, "bote")) == (20, [])


@pytest.mark.slow
@pytest.mark.parametrize("lost", ["*.trm", "*.json", "*.toc", "zeta-index"])
def test_the_shrink_guard_holds_over_an_index_that_cannot_be_opened(tmp_path, large, lost):
    next((tmp_path / "index").glob(lost)).unlink()
    with pytest.raises(BadDeliveryError, match="from 1,001 to 1 records"):
        Catalog.build(tmp_path / "index", [record("1", "Bote")])
    assert Catalog.reindex(tmp_path / "index").records == 1001


@pytest.mark.slow
def test_an_older_record_is_skipped_counted_and_reported(catalog_of, version):
    catalog = catalog_of(version("Neu", NEW))
    report = catalog.update(version("Alt", OLD))
    assert (report.older, report.superseded, report.changed, ids(catalog, "neu")) == (
        1,
        1,
        0,
        ["t1"],
    )
    assert any("record t1; --allow-older" in warning for warning in report.warnings)
    assert catalog.update(version("", OLD)).older == 1
    assert catalog.update(version("Alt", OLD), options=Options(allow_older=True)).changed == 1


@pytest.mark.slow
@pytest.mark.parametrize("date", ["", NEW])
def test_without_a_date_or_with_the_same_the_later_wins(catalog_of, version, date):
    catalog = catalog_of(version("Neu", NEW))
    assert catalog.update(version("Anders", date)).changed == 1


@pytest.mark.slow
def test_dates_count_within_one_update_too(catalog_of, version):
    catalog = catalog_of(record("2", "Bote"))
    assert catalog.update([version("Neu", NEW), version("Alt", OLD)]).older == 1
    assert ids(catalog, "neu") == ["t1"]


@pytest.mark.slow
@pytest.mark.parametrize("date", ["", NEWER])
def test_an_older_record_does_not_bring_a_deleted_title_back(catalog_of, version, date):
    catalog = catalog_of(version("Neu", NEW), record("2", "Bote"))
    assert catalog.update(version("", date)).deleted == 1
    catalog.reindex()
    assert (catalog.update(version("Alt", OLD)).older, catalog.get("t1")) == (1, None)
    assert catalog.update(version("Wieder", NEWER)).added == 1


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ("$09999:20-11-99$t01:02:03.000", "19991120010203"),
        ("$01240:05-09-13", "20130905"),
        ("$09999:99-99-99", ""),
    ],
)
def test_picas_dates(changed, expected):
    assert version_of(record("1", f"001B {changed}")) == expected


def test_a_warning_that_repeats_is_told_once(tmp_path):
    stale = [b"99999" + title(f"t{number}")[5:] for number in range(50)]
    (warning,) = Catalog.build(tmp_path, file(*stale)).warnings
    assert "record t0: the length in the leader is wrong" in warning
    assert warning.endswith("(and 49 more times)")
