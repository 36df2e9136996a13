import pytest

from indexer import Serial, UsageError
from tests.locating.world import ISSN, KEPT_ISSN, title


def answers(located):
    return [(each.isil or "free", each.covers) for each in located.holdings]


@pytest.mark.parametrize("text", ["Marsch und Geest", "Marsch u. Geest", ISSN, "9900101-9"])
def test_any_name_or_number_leads_over_several_titles(catalog, text):
    located = catalog.locate(text, year=1920)
    assert (located.sure, located.title.title) == (True, "Sielblatt")
    assert [(each.shelf_mark, each.covers) for each in located.holdings] == [("A 1", "yes")]


def test_it_says_how_a_reference_was_read(catalog):
    located = catalog.locate("Marsch und Geest 61 (1960), H. 2")
    assert (located.name, located.year, located.volume, located.issue) == (
        *("Marsch und Geest", 1960, 61, 2),
    )
    assert (located.named.id, located.title.id) == ("third", "second")
    assert [(each.free, each.edition.id) for each in located.holdings] == [
        (True, "scan"),
        (False, "second"),
    ]


def test_what_is_given_comes_before_what_is_cited(catalog):
    located = catalog.locate("Marsch und Geest 61 (1960)", year=1920, volume="21")
    assert (located.year, located.volume, located.title.id) == (1920, 21, "first")


def test_the_most_useful_come_first(catalog):
    assert answers(catalog.locate(ISSN, 1998, libraries=["x 1", "DE-X4"])) == [
        ("free", "yes"),
        ("DE-X1", "partly"),
        *[(isil, "yes") for isil in ("DE-X2", "DE-X3", "ZDB-1-NAT", "DE-X5")],
        ("DE-X4", "no"),
    ]
    assert answers(catalog.locate(ISSN, 1998))[-2:] == [("DE-X1", "partly"), ("DE-X4", "no")]
    assert answers(catalog.locate(ISSN, 2010, libraries="DE-X5", others=False)) == [
        ("DE-X5", "yes"),
        ("free", "no"),
    ]


@pytest.mark.parametrize(
    ("service", "left_out"),
    [("loan", {"DE-X2", "DE-X3", "ZDB-1-NAT"}), ("copy", {"DE-X3", "DE-X4", "DE-X5"})],
)
def test_a_service_leaves_out_those_who_rule_it_out(catalog, service, left_out):
    everyone, some = (dict(answers(catalog.locate(ISSN, service=each))) for each in (None, service))
    assert everyone.keys() - some.keys() == left_out


@pytest.mark.parametrize(
    ("asked", "carrier"), [({"year": 1960}, "old"), ({"year": 1980}, "new"), ({"volume": 3}, "old")]
)
def test_an_issn_that_outlived_a_title(catalog, asked, carrier):
    located = catalog.locate(KEPT_ISSN, **asked)
    assert (located.title.id, located.holdings[0].covers) == (carrier, "yes")


def test_holdings_tell_the_volumes_of_a_record_that_counts_none(catalog):
    assert catalog.locate("Buhne und Lahnung", volume=3).title.id == "old"
    assert catalog.locate("Buhnenbote", volume=25).title.id == "new"


def test_it_does_not_guess_among_namesakes(catalog):
    located = catalog.locate("Mitteilungen 11 (1960)")
    assert (located.sure, located.holdings) == (False, [])
    assert {each.id for each in located.candidates} == {"twin1", "twin2"}
    assert answers(catalog.locate(Serial(catalog.get("twin1")), 1960)) == [("DE-X1", "yes")]
    assert catalog.locate("Xylqz").to_dict()["outcome"] == "not_found"


def test_strangers_that_share_an_issn_are_candidates(catalog_of):
    records = (title(id, name, "1950", f"005A $0{ISSN}") for id, name in ("1A", "2B"))
    located = catalog_of(*records).locate(ISSN, 1960)
    assert (located.sure, len(located.candidates)) == (False, 2)


def test_a_mistyped_library_is_named(catalog):
    assert catalog.locate(ISSN, libraries=["DE-X6", "DE-Xl"]).unknown_libraries == ["DE-Xl"]


@pytest.mark.parametrize("wrong", [{"service": "fax"}, {"year": 12345}, {"date": "soon"}])
def test_wrong_arguments(catalog, wrong):
    with pytest.raises(UsageError):
        catalog.locate(ISSN, **wrong)


def test_find_shows_a_library_s_holdings_under_the_former_title(catalog):
    [hit] = catalog.find(ISSN, 1, year=1960, library="DE-X1").hits
    assert [(each.shelf_mark, each.covers, each.edition.id) for each in hit.holdings] == [
        ("A 2", "yes", "second")
    ]


def test_a_span_of_years_is_located_as_each_year_is(catalog):
    serial, years = Serial(catalog.get("third")), range(1945, 2005, 3)
    assert {
        year: answers(each) for year, each in catalog.locate_years(serial, years, "DE-X1").items()
    } == {
        year: answers(catalog.locate(serial, year, libraries="DE-X1", others=False))
        for year in years
    }


@pytest.mark.parametrize("number", [ISSN, f"ISSN {ISSN},", "9900101-9", "ZDB-ID 9900101-9:"])
@pytest.mark.parametrize(
    ("part", "expected"), [("21 (1920), H. 2, S. 5-9", (1920, 21, 2)), ("1920", (1920, None, None))]
)
def test_a_number_may_stand_for_the_name_in_a_reference(catalog, number, part, expected):
    located = catalog.locate(f"{number} {part}")
    assert (located.sure, located.title.title) == (True, "Sielblatt")
    assert (located.year, located.volume, located.issue) == expected
