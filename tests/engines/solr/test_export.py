import io
import json

from indexer import Field, Profile, Record
from indexer.engines.solr.export import export
from indexer.jobs.steps.versions import deletion


def exported(records):
    stream = io.BytesIO()
    return export(records, Profile.load(), stream), json.loads(stream.getvalue())


def test_keys_become_fields_and_deletions_no_documents():
    record = Record(
        [Field("003@", "", (("0", "1"),)), Field("021A", "", (("a", 'Der @"Müller"'),))]
    )
    document = {
        "id": "1",
        "title": 'Der "Müller"',
        "tih": ["der", "mueller", "muller"],
        "tst": ["mueller", "muller"],
        "idn": ["1"],
    }
    assert exported([deletion("2"), record, record]) == (2, [document, document])


def test_no_records_are_still_json():
    assert exported([]) == (0, [])
