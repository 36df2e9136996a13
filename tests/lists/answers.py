"""Lists for tests, and their answers."""

_KBART = {
    "title": "publication_title",
    "issn": "print_identifier",
    "eissn": "online_identifier",
    "first": "date_first_issue_online",
    "volume": "num_first_vol_online",
    "issue": "num_first_issue_online",
    "last": "date_last_issue_online",
    "last_volume": "num_last_vol_online",
    "url": "title_url",
    "embargo": "embargo_info",
    "depth": "coverage_depth",
    "note": "notes",
    "type": "publication_type",
    "zdb_id": "zdb_id",
}


def kbart(*rows):
    """Each row is a dict, with short names for the columns."""
    lines = [_KBART.values(), *([str(row.get(name, "")) for name in _KBART] for row in rows)]
    return "".join("\t".join(line) + "\n" for line in lines)


def answers(matched, *names):
    columns = [matched.rows[matched.header].index(f"zeta_{name}") for name in names]
    return [tuple(row[n] for n in columns) for row in matched.rows[matched.header + 1 :]]
