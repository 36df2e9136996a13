"""Letters that fit a title need not mean it."""

import pytest

from indexer import Catalog
from tests.finding.conftest import ACADEMY, serial

SERIALS = [
    serial(
        "short-lived",
        "Proceedings of the National Academy of Dredging",
        years="1936-1939",
        issn="9991-0101",
    ),
    serial("academy", ACADEMY, issn="9991-011X"),
    serial("yearbook", "Eiderjahrbuch", issn="9991-0128"),
    serial("review", "The estuary historical review"),
    serial("plan", "Ecoplan mudflats", issn="9991-0063"),
    serial("cell", "Molecular kelp", issn="9991-0071"),
    serial("cells", "Molecules and kelps", issn="9991-1007"),
    serial("its", "Tidal geometry and its applications"),
    serial("urban", "Harbour affairs review", imprint="$pThousand Reeds, Calif.$nWrack"),
    serial("marine", "Marsh biology", issn="9991-0012"),
    serial("marine-local", "Marsh biology", imprint="$pHull$nEbb"),
    serial("brine", "BRINE"),
    serial("capitals", "ACP"),
    serial("young", "Wrack", "031@ $a1.2005 -", years="2005"),
    serial("unusual", "Schlick-Monatshefte", issn="9991-0020"),
    serial("obscure", "Sports mud"),
    *(serial(f"crowd-{n}", f"Sand mill{'s' * n}") for n in range(30)),
]


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    path = tmp_path_factory.mktemp("certainty") / "index"
    Catalog.build(path, SERIALS)
    with Catalog.open(path) as catalog:
        yield catalog.find


@pytest.mark.parametrize(
    ("text", "first", "sure"),
    [
        ("Proc. Natl. Acad. Dredg.", "short-lived", False),
        ("Proc. Natl. Acad. Dredg. 7 (1937)", "short-lived", True),
        ("EHR", "review", False),
        ("Ecol. Mudflats", "plan", False),
        ("Mol. Kelp", "cell", True),
        ("Tidal Geom. Appl.", "its", True),
        ("Harb Aff Rev Thousand Reeds Calif", "urban", True),
        ("Marsh Biol.", "marine", True),
        ("Marsh Biol. 1960", "marine", False),
        ("BRINE : Broad Research of Inlets, Narrows and Estuaries", "brine", True),
        ("AcP", "capitals", False),
        ("Wrack 205 (2005)", "young", False),
        ("Schlick Monatsh.", "unusual", True),
        ("Schl. M.", "unusual", False),
        ("Sp. Mud", "obscure", False),
        ("Sp. Mud 1960", "obscure", True),
    ],
)
def test_what_comes_first_and_whether_it_is_sure(found, text, first, sure):
    result = found(text)
    assert (result.hits[0].id, result.sure) == (first, sure)
