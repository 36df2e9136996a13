"""The keys that the search page narrows by give the same on Solr."""

import pytest

from indexer import Catalog
from tests.web.pages.test_narrowing import RECORDS

pytestmark = pytest.mark.solr


def test_kind_country_subject_group_and_years(new_index, tmp_path):
    answers = []
    for index in (new_index(), tmp_path / "index"):
        Catalog.build(index, RECORDS)
        with Catalog.open(index) as catalog:
            filters = ["jahr 1900-1955", "efo journal oder efo series"]
            result = catalog.search("deichbote", facets=["efo", "lnd", "dcz"], filters=filters)
            answers.append(result.to_dict())
    assert answers[0] == answers[1]
    assert answers[0]["total"] == 2
