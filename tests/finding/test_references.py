"""Whole references, among whose readings the index decides."""

import pytest

from indexer import Catalog
from indexer.errors import UsageError
from tests.finding.conftest import serial


def counted(record_id, title, numbering, *more, **details):
    return serial(record_id, title, f"031@ $a{numbering}", *more, **details)


SERIALS = [
    counted("geology", "Engineering mudology", "1.1965/66 -", years="1965", issn="9991-0101"),
    counted("air", "Atmospheric salt", "1.1967 - 23.1989; Vol. 46.2012 -", years="1967"),
    counted("cell", "Kelp", "1.1974 -", years="1974"),
    counted("molecular", "Molecular kelp", "1.1997 -", years="1997"),
    serial("ab", "A B"),
    serial("muelleria", "Muelleria"),
    serial("weekly", "Neue jadische Wochenschrift", years="1947", issn="9991-011X"),
    serial("review", "American tidal science review", imprint="$pHull$nEbb"),
    serial("hull", "Hull"),
    serial("culture", "Mud, culture & society"),
    serial("society", "Culture & society"),
    serial("oceans", "Oceans"),
    serial("soziologie", "Zeitschrift für Sielkunde", "006Z $09900101-9"),
    counted("j-physics", "Journal of tidal physics", "1.1933 -", years="1933"),
    counted("physics", "Tidal physics", "1.1973 -", years="1973"),
    counted("crisis-old", "Storm", "1.1910 -", years="1910"),
    counted("crisis-new", "Storm", "1.1980 -", years="1980"),
    counted("before", "Deichbote", "1.1900 - 30.1929", "039E $bs$9after", years="1900-1929"),
    counted("after", "Küstenblatt", "31.1930 -", "039E $bf$9before", years="1930"),
    counted("anew", "Sielwart", "20.1920 - 30.1930; N.F. 1.1950 -", years="1920"),
    counted("attested", "Prielpost", "Nachgewiesen 20.1920 -", years="1920"),
]


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    path = tmp_path_factory.mktemp("references") / "index"
    Catalog.build(path, SERIALS)
    with Catalog.open(path) as catalog:
        yield catalog


@pytest.mark.parametrize(
    ("text", "journal", "year", "volume"),
    [
        (
            "Miller A (2005) Monitoring of a slope in Austria. Eng Mudol 79:215–229",
            "geology",
            2005,
            79,
        ),
        (
            "Miller A (2005) Monitoring of a slope 1965–1993. Eng Mudol 79:215–229",
            "geology",
            2005,
            79,
        ),
        ("Miller, A.: A study of slopes, Atmos. Salt, 50, 203–213, 2012.", "air", 2012, 50),
        ("Miller A, Brown B (1982) Kelp 31:509-520", "cell", 1982, 31),
        (
            "Miller, Anne. 1994. Slopes. American Tidal Science Review 88: 336-354.",
            "review",
            1994,
            88,
        ),
        (
            "Doe, J. (1982). Slopes. Kelp, 9, 1-9. Retrieved from http://kelp.example/1",
            "cell",
            1982,
            9,
        ),
        ("Doe, J. (1982). Slopes. Kelp, 9, 1-9. doi:10.5555/9991-0101(82)90003-1", "cell", 1982, 9),
        ("Doe, J. (1982). Slopes. Kelp, 9, 1-9. 10.5555/j.9991-0101.1982.1", "cell", 1982, 9),
        ("Doe, J. (1999). On slopes. Mol. Kelp 3, 1-9.", "molecular", 1999, 3),
        ("Doe, J. (1999). On slopes. Mud, Culture & Society, 3(1), 1-9.", "culture", 1999, 3),
        (
            "DOE, J. On slopes. American Tidal Science Review, Hull, v. 3, p. 1-9, 1999.",
            "review",
            1999,
            3,
        ),
        ("A study of salt. Eng. Mudol. 7, 10-20", "geology", None, 7),
        ("J. Doe, J. Tidal Phys. 98, 5648 (1993).", "j-physics", 1993, 98),
    ],
)
def test_the_journal_of_a_reference_is_sure(catalog, text, journal, year, volume):
    found = catalog.find(text)
    assert (found.hits[0].id, found.sure, found.year, found.volume) == (journal, True, year, volume)


def test_a_legal_footnote_has_a_page_and_no_volume(catalog):
    found = catalog.find("Müller, NJW 2005, 1234")
    assert (found.hits[0].id, found.name, found.year, found.volume) == ("weekly", "NJW", 2005, None)


@pytest.mark.parametrize(
    "text",
    [
        "Doe, J. (1999). On slopes. Dev. Kelp 3, 1-9.",
        "Doe, J. (1999). On slopes. Sand, Culture & Society, 3(1), 1-9.",
        "Doe, J. (1999). On slopes. Journal of salt research. Oceans, 3(1), 1-9.",
        "Journal of salt research. Oceans 3 (1999), 1-9",
    ],
)
def test_the_end_of_a_name_that_the_index_lacks_is_not_sure(catalog, text):
    found = catalog.find(text)
    assert found.hits
    assert not found.sure


@pytest.mark.parametrize(
    "text",
    [
        "Doe, J. (2004). Kelp. Hull: Wrack.",
        "Doe, J. (2004). Kelp.",
        "Doe, J. (2004). Mud. Kelp, pp. 1-9.",
        "Doe, Jane: Kelp, 2004",
        "Doe, J. (2004). On mud. In: Roe, R. (Hg.): Kelp, Bd. 31, S. 1-9.",
    ],
)
def test_a_book_is_not_sure(catalog, text):
    assert not catalog.find(text).sure


def test_an_initial_that_may_begin_the_journal_is_settled_by_the_volume(catalog):
    assert not catalog.find("Doe, A. J. Tidal Phys. 1990, 92, 1-9").sure
    for volume, journal in [(58, "j-physics"), (18, "physics")]:
        found = catalog.find(f"Doe, A. J. Tidal Phys. 1990, {volume}, 1-9")
        assert (found.hits[0].id, found.sure) == (journal, True)


@pytest.mark.parametrize(("volume", "journal"), [(26, "crisis-new"), (96, "crisis-old")])
def test_the_volume_of_the_year_settles_namesakes(catalog, volume, journal):
    given = catalog.find("Storm", year=2005, volume=volume)
    for found in (catalog.find(f"Storm {volume} (2005)"), given):
        assert (found.hits[0].id, found.sure, found.volume) == (journal, True, volume)


def test_a_volume_outside_the_run_speaks_against_a_serial(catalog):
    assert catalog.find("Deichbote 12").sure
    found = catalog.find("Deichbote 45")
    assert not found.sure
    assert [(hit.id, hit.reason) for hit in found.hits] == [
        ("after", "successor of “Deichbote”; has volume 45"),
        ("before", "title; has no volume 45"),
    ]
    assert catalog.find("Deichbote", volume=45).hits[0].id == "before"
    assert not catalog.find("Deichbote 45", year=1920).sure
    assert catalog.find("Küstenblatt, Bd. 12").hits[0].id == "before"
    assert not catalog.find("Küstenblatt 12 (1950), S. 3").sure


@pytest.mark.parametrize("text", ["Sielwart 5", "Prielpost 5"])
def test_a_run_whose_ends_are_unknown_rules_out_no_volume(catalog, text):
    assert catalog.find(text).sure


@pytest.mark.parametrize(
    ("numbers", "volume", "issue"),
    [
        ("3, 1-9, 1976", 3, None),
        ("3, 1-9, 2006", None, 3),
        ("3/1976", 3, None),
        ("3/2006", None, 3),
    ],
)
def test_the_run_tells_a_volume_from_an_issue(catalog, numbers, volume, issue):
    found = catalog.find(f"Doe, J.: On mud, in: Kelp {numbers}")
    assert (found.sure, found.volume, found.issue) == (True, volume, issue)


def test_a_negative_volume_is_refused(catalog):
    with pytest.raises(UsageError, match="volume"):
        catalog.find("Kelp", volume=-1)


@pytest.mark.parametrize("encoding", ["latin-1", "cp1252"])
def test_garbled_utf_8_is_repaired(catalog, encoding):
    found = catalog.find("Zeitschrift für Sielkunde".encode().decode(encoding))
    assert (found.hits[0].id, found.sure, found.loose) == ("soziologie", True, False)


@pytest.mark.parametrize(
    "address", ["https://ld.zdb-services.de/resource/{}", "http://ld.zdb-services.de/data/{}.rdf"]
)
def test_the_address_of_a_record_names_it(catalog, address):
    found = catalog.find(address.format("9900101-9"))
    assert ([hit.id for hit in found.hits], found.sure) == (["soziologie"], True)
    assert catalog.find(address.format("9900102-0")).hits == []


def test_of_two_references_the_last_is_read_with_its_own_year(catalog):
    first = "Doe, J. (1988). On wrack. Kelp, 7(2), 10-20."
    found = catalog.find(f"{first} Roe, R. (1999). On mud. Molecular kelp, 3(1), 1-2.")
    assert (found.hits[0].id, found.year, found.volume) == ("molecular", 1999, 3)
