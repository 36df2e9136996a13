import pytest

from indexer import Catalog
from tests.locating.world import ISSN, KEPT_ISSN, RECORDS

pytestmark = pytest.mark.solr


def test_both_engines_locate_alike(new_index, tmp_path):
    answers = []
    for index in (tmp_path / "index", new_index()):
        Catalog.build(index, RECORDS)
        with Catalog.open(index) as catalog:
            answers.append(
                [
                    catalog.locate(text, year, libraries=["DE-X6", "DE-X99"]).to_dict()
                    for text in (ISSN, KEPT_ISSN, "Marsch und Geest", "Mitteilungen")
                    for year in (None, 1920, 1960, 1998)
                ]
            )
    assert answers[0] == answers[1]
    assert {each["edition"]["id"] for each in answers[1][3]["holdings"]} == {"third", "web", "film"}
