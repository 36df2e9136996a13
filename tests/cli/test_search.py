import csv
import io
import json
import re

import pytest

from indexer import Catalog, Field, Record
from indexer.cli.terminal import width
from indexer.formats import OUTPUT_FORMATS, read

COAST = ["81000061X", "810000628", "810000636"]
HOSTILE = "Gift \x1b[2J\x9b31m\x07 \u202eteg\u2066 \u2028 Ende"


def index_titles(*titles):
    records = [
        Record([Field("003@", "", (("0", str(number)),)), Field("021A", "", (("a", title),))])
        for number, title in enumerate(titles, 1)
    ]
    Catalog.build("index", records)


def test_the_table_shows_what_matched_outside_the_title(zeta):
    assert zeta("search", "tig norddeutsche", "--facet", "spr") == (
        0,
        "No  ID         Type  Years      Title\n"
        " 1  810000628  Abxz  1933-1989  Die Küstenwarte : Zeitschrift für Meereskunde und "
        "Küstenschutz\n"
        "                                  tig: Norddeutsche Zeitschriften auf Mikrofilm\n"
        "1 hit for: tig norddeutsche\n"
        "\n"
        "spr  Language\n"
        "        1  ger\n",
        "",
    )


def test_a_terminal_gets_highlights_and_lines_that_fit(zeta, monkeypatch):
    monkeypatch.setenv("COLUMNS", "45")
    index_titles("Die Küstenwarte und ihre vielen langen Beilagen " + "東京大学" * 8)
    out = zeta("search", 'tit "ihre vielen"', terminal=True).out
    assert re.findall(r"\x1b\[31m\x1b\[1m(.*?)\x1b\[0m", out) == ["ihre", "vielen"]
    lines = re.sub(r"\x1b\[\d+m", "", out).splitlines()
    assert max(map(width, lines)) <= 45
    assert "".join(lines).replace(" ", "").count("東京大学") == 8
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in zeta("search", "ihre", terminal=True).out


def test_json_is_the_librarys_result(zeta):
    arguments = "--limit", 3, "--offset", 2, "--sort", "-year", "--facet", "spr"
    out = zeta("search", "tit ?", "--format", "json", "--filter", "spr ger", *arguments).out
    with Catalog.open("index") as catalog:
        result = catalog.search(
            "tit ?", limit=3, offset=2, sort="-year", facets=["spr"], filters=["spr ger"]
        )
        assert json.loads(out) == result.to_dict()
    assert len(result.hits) == 3


@pytest.mark.parametrize("offset", [0, 5, 1000])
def test_all_gives_the_same_hits_in_every_list_format(zeta, offset):
    def out(format):
        outcome = zeta("search", "idn ?", "--all", "--offset", offset, "--format", format)
        assert (outcome.status, outcome.err) == (0, "")
        return outcome.out

    total = int(zeta("search", "idn ?", "--count").out)
    wanted = out("ids").split()
    assert len(wanted) == max(total - offset, 0)
    assert json.loads(out("json"))["total"] == total > 10
    assert [hit["id"] for hit in json.loads(out("json"))["hits"]] == wanted
    assert [json.loads(line)["id"] for line in out("jsonl").splitlines()] == wanted
    assert [row["id"] for row in csv.DictReader(io.StringIO(out("csv")))] == wanted
    assert re.findall(r"(?m)^ *\d+  (\w+)", out("table")) == wanted


def test_the_total_fits_the_hits_even_across_a_commit(zeta, monkeypatch):
    def stream_after_a_commit(catalog, *arguments, stream=Catalog.stream, **settings):
        catalog.delete(COAST)
        return stream(catalog, *arguments, **settings)

    monkeypatch.setattr(Catalog, "stream", stream_after_a_commit)
    result = json.loads(zeta("search", "idn ?", "--all", "--format", "json").out)
    assert result["total"] == len(result["hits"]) > 0


@pytest.mark.parametrize("format", OUTPUT_FORMATS)
def test_record_formats_read_back(zeta, format):
    outcome = zeta("search", "idn 8100006?", "--sort", "year", "--format", format)
    with Catalog.open("index") as catalog:
        entries = read([io.BytesIO(outcome.out.encode())], catalog.profile)
        assert (outcome.status, [entry.record.id for entry in entries]) == (0, COAST)


def test_a_list_that_is_cut_unasked_says_so(zeta):
    outcome = zeta("search", "idn ?", "--format", "ids")
    assert len(outcome.out.split()) == 10
    assert re.fullmatch(r"These are 10 of \d+ hits; --all gives all.\n", outcome.err)
    assert zeta("search", "idn ?", "--format", "ids", "--limit", 10) == (0, outcome.out, "")


def test_a_query_may_be_several_arguments_and_start_with_a_hyphen(ids):
    assert (
        ids("eja", "-1992", "und", "idn", "8100006?")
        == ids("eja -1992 und idn 8100006?")
        == [COAST[1]]
    )
    assert ids("-küstenwarte") == ids("-hohe", "oder", "küstenwarte") == [COAST[1]]


def test_two_hyphens_end_the_options(zeta):
    assert zeta("search", "--count", "--", "--küstenwarte") == (0, "1\n", "")


def test_other_query_languages(ids):
    assert ids("--cql", "tit = küstenwarte") == ids("--plain", "(Küstenwarte") == [COAST[1]]


def test_cql_brings_its_own_order(ids):
    assert ids("--cql", "ver = möwen and eje > 1900 sortby eje/sort.descending") == COAST[:0:-1]
    assert ids("--cql", "ver = möwen and eje > 1900 sortby eje") == COAST[1:]


def test_no_hits_brings_a_suggestion(zeta):
    status, out, _ = zeta("search", "vlg möven")
    assert (status, out) == (0, "No hits for: vlg möven\nDid you mean: vlg moewen\n")
    assert zeta("search", "vlg möven", "--format", "ids") == (0, "", "Did you mean: vlg moewen\n")


@pytest.mark.parametrize(
    ("query", "shown", "column"),
    [
        ("tit (a", "tit (a", 4),
        ("東京 \x1b (a", "東京 \\x1b (a", 10),
        ("wort " * 40 + "(a", "..." + ("wort " * 40)[-36:] + "(a", 39),
    ],
)
def test_a_broken_query_gets_a_caret(zeta, query, shown, column):
    status, out, err = zeta("search", query)
    assert (status, out) == (2, "")
    assert err.startswith("zeta: this parenthesis is never closed")
    assert err.splitlines()[1:] == [f"  {shown}", " " * (2 + column) + "^"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["x", "--limt", "3"], "--limit"),
        (["x", "--limit"], "requires an argument"),
        (["x", "--limit", "-1"], "--limit"),
        (["x", "--limit", "3", "--all"], "exclude each other"),
        (["x", "--cql", "--plain"], "exclude each other"),
        (["x", "--facet", "nope"], "no facet 'nope'"),
        ([""], "the query is empty"),
        ([], "Missing argument"),
    ],
)
def test_wrong_calls(zeta, arguments, message):
    status, out, err = zeta("search", *arguments)
    assert (status, out) == (2, "")
    assert message in err


def test_csv_cells_are_no_formulas(zeta):
    index_titles("=1+1", "+x", "-x", "x;=1", 'x; "@A1', "plain - text")
    rows = csv.DictReader(io.StringIO(zeta("search", "idn ?", "--format", "csv").out))
    titles = {row["id"]: row["title"] for row in rows}
    assert [titles[n] for n in "12346"] == ["'=1+1", "'+x", "'-x", "x;'=1", "plain - text"]
    assert titles["5"].startswith("x;' ")


@pytest.mark.slow
@pytest.mark.parametrize(
    "call",
    [
        *(["search", "gift", "--format", name] for name in ("table", "json", "jsonl", "csv")),
        *(["search", "gift", "--format", name] for name in OUTPUT_FORMATS),
        ["show", "1"],
        ["show", "1", "--format", "json"],
        ["keys", "hostile.dat"],
        ["convert", "hostile.dat", "--to", "pica3"],
        ["index", HOSTILE],
        ["search", HOSTILE + "("],
        ["search", f"--{HOSTILE}"],
    ],
    ids=lambda call: ascii(" ".join(call)[:28]),
)
def test_control_characters_do_not_reach_the_terminal(zeta, monkeypatch, tmp_path, call):
    monkeypatch.setenv("NO_COLOR", "1")
    index_titles(HOSTILE)
    (tmp_path / "hostile.dat").write_bytes(f"003@ \x1f01\x1e021A \x1fa{HOSTILE}\x1e\n".encode())
    _, out, err = zeta(*call, terminal=True)
    assert "Gift" in out + err
    assert (out + err).replace("\n", "").isprintable()


def test_pipes_get_records_exactly(zeta):
    index_titles(HOSTILE)
    assert HOSTILE in zeta("search", "gift", "--format", "pica").out
    with Catalog.open("index") as catalog:
        title = catalog.search("gift").hits[0].title
    assert json.loads(zeta("search", "gift", "--format", "jsonl").out)["title"] == title


def test_real_records_are_found(zeta, ids, shared):
    assert zeta("index", shared / "data/pica/zdb-10.dat").status == 0
    assert sorted(ids('tig "digitale sammlungen" und eja 2013')) == ["104133527X", "1041335652"]
