"""What one request may ask for. docs/embedding.md lists the same figures."""

LARGEST_PAGE = 100
LARGEST_OFFSET = 100_000
LONGEST_QUERY = 4_000
"""Characters, of a query and its filters together."""
MOST_FILTERS = 20
MOST_FACETS = 20
MOST_FACET_VALUES = 1_000
LONGEST_NAME = 200
"""Characters of a publisher, library or volume."""
MOST_ISSNS = 20
MOST_LIBRARIES = 50
MOST_HOLDINGS = 2_000
"""An SRU response ends before the title that would bring more, unless that is its first."""
MOST_HOLDINGS_ON_PAGE = 500
MOST_FIELDS_ON_PAGE = 2_000
"""Of a record in PICA, which may have thousands of copies in it."""
MOST_DOWNLOADED = 5_000
"""Hits."""
LARGEST_BODY = 65_536
"""Bytes, of an SRU request or an OpenURL sent by POST."""

QUICK_SECONDS = 0.25
"""A search that takes longer starts again among the expensive ones."""
LONGEST_QUICK_QUERY = 1_000
"""Longer queries count as expensive at once: analysing them is work that no timeout ends."""
MOST_QUICK_HOLDINGS = 500
"""A request that comes upon more holdings starts again among the expensive ones."""
SEARCH_SECONDS = 5.0
WAITING_SECONDS = 10.0
"""How long an expensive search waits for its turn."""
