import subprocess
import sys

import pytest

import analyzers as a
from analyzers.adapters import WordAnalyzer

# isort: split
from whoosh import fields, highlight, index, qparser


@pytest.fixture(scope="module")
def searcher(tmp_path_factory):
    folder = str(tmp_path_factory.mktemp("own-schema"))
    schema = fields.Schema(
        title=fields.TEXT(analyzer=WordAnalyzer(), stored=True),
        phrase=fields.ID(analyzer=a.PhraseAnalyzer()),
        year=fields.ID(analyzer=a.YearAnalyzer()),
        script=fields.ID(analyzer=a.ScriptAnalyzer()),
        country=fields.ID(analyzer=a.CodeAnalyzer()),
        issn=fields.ID(analyzer=a.NumberAnalyzer()),
        order=fields.ID(analyzer=a.SortKeyAnalyzer()),
    )
    with index.create_in(folder, schema).writer() as writer:
        for title, values in {
            "Der @Zaun": {"year": "19XX"},
            "Mu\u0308ller-Bote de l'enfant": {"year": "1987", "script": "Cyrl"},
            "Русская печать": {"country": "XA-RU", "issn": "0940-9211"},
        }.items():
            writer.add_document(title=title, phrase=title, order=title, **values)
    with index.open_dir(folder).searcher() as searcher:
        yield searcher


def search(searcher, text, **options):
    return searcher.search(qparser.QueryParser("title", searcher.schema).parse(text), **options)


@pytest.mark.parametrize(
    ("query", "start"),
    [
        ("müller", "Mu"),
        ("muller-bote", "Mu"),
        ('"bote de l’enfant"', "Mu"),
        ("pecat", "Ру"),
        ("phrase:Zaun", "De"),
        ("phrase:'muller bote de lenfant'", "Mu"),
        ("year:1987", "Mu"),
        ("script:CYRL", "Mu"),
        ("country:xa-ru", "Ру"),
        ("issn:09409211", "Ру"),
    ],
)
def test_whooshs_parser_finds_through_the_analyzers(searcher, query, start):
    assert [hit["title"][:2] for hit in search(searcher, query)] == [start]


@pytest.mark.parametrize(
    ("query", "marked"),
    [
        ("müller", "MU\u0308LLER-Bote de l'enfant"),
        ("bote", "Mu\u0308ller-BOTE de l'enfant"),
        ("muellerbote", "MU\u0308LLER-BOTE de l'enfant"),
        ("enfant", "Mu\u0308ller-Bote de l'ENFANT"),
        ("russkaia", "РУССКАЯ печать"),
    ],
)
@pytest.mark.parametrize(
    "fragmenter", [highlight.WholeFragmenter(), highlight.ContextFragmenter(surround=99)]
)
def test_highlighting_marks_the_text_as_written(searcher, query, marked, fragmenter):
    results = search(searcher, query)
    results.fragmenter, results.formatter = fragmenter, highlight.UppercaseFormatter()
    assert results[0].highlights("title") == marked


def test_sort_keys_order_results(searcher):
    assert [
        hit["title"][:2] for hit in search(searcher, "zaun OR bote OR pecat", sortedby="order")
    ] == [
        "Mu",
        "De",
        "Ру",
    ]


@pytest.mark.slow
def test_whooshs_warnings_stay_hidden_when_it_is_first_compiled(tmp_path):
    code = "import analyzers; analyzers.WordAnalyzer; import whoosh.codec.whoosh3, whoosh.fields"
    command = [sys.executable, "-X", f"pycache_prefix={tmp_path}", "-c", code]
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""
