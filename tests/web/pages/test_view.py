"""The links of a page."""

import pytest
from starlette.requests import Request

from indexer.web.pages.view import View


@pytest.mark.parametrize(
    "query", ["", "q=a%3Fb&page=2", "isil=x&q=%00&lang=de", "q=1&library=a&library=b&isil=&z=%3F"]
)
def test_the_links_of_a_facet_are_those_of_a_single_change(query):
    view = View(Request({"type": "http", "query_string": query.encode(), "headers": []}))
    for value in ("de-1", "gö 1/2&?"):
        assert view.link_for("isil", page=None)(value) == view.changed(isil=value, page=None)
