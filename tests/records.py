"""Records written briefly, for tests."""

from indexer import Field, Record


def record(record_id, *lines):
    """A record from lines of PICA Plain. A line without a tag is the main title."""
    fields = [Field("003@", "", (("0", record_id),))]
    for line in lines:
        name, *subfields = (line if " $" in line[:9] else f"021A $a{line}").split("$")
        tag, _, occurrence = name.strip().partition("/")
        fields.append(Field(tag, occurrence, tuple((each[0], each[1:]) for each in subfields)))
    return Record(fields)


def ids(catalog, query, **options):
    return [hit.id for hit in catalog.search(query, limit=None, **options).hits]
