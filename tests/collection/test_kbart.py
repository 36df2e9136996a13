"""The owner's holdings for a link resolver."""

import io

import pytest

from indexer.collection.kbart import COLUMNS
from indexer.holdings.ranges import Point, Range, Wall
from tests.collection.shelves import OWNER, held, title


@pytest.fixture
def kbart_of(catalog_of):
    def write(*records):
        warnings = []
        with catalog_of(title(), *records) as catalog:
            found = catalog.collection(OWNER)
            totals = found.write(stream := io.BytesIO(), "kbart", on_warning=warnings.append)
        head, *lines = (line.split("\t") for line in stream.getvalue().decode().splitlines())
        return [dict(zip(head, line, strict=True)) for line in lines], warnings, totals

    return write


def extent(row):
    return "|".join(row[name] for name in (*COLUMNS[3:9], "embargo_info"))


BY_DAY = Range(Point("1", "1987", "3", "06", "15"), Point("9", "1995", "2", "04", "01"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "more", "rows", "left_out"),
    [
        ("1.1950 - 10.1959; 13.1962", {}, ["1950|1||1959|10||", "1962|13||1962|13||"], ""),
        ("1.1950 -", {"gaps": "[N=1955]"}, ["1950|1||1954|||", "1956||||||"], ""),
        ("1950 - 1959", {"gaps": "[L=1955]"}, ["1950|||1954|||", "1956|||1959|||"], "1955"),
        ("1.1950,3 - 10.1959,7", {}, ["1950|1|3|1959|10|7|"], ""),
        ("1.1950,3 - 10.1959", {"gaps": "[L=1950]"}, ["1951|||1959|10||"], "1950"),
        ("1.1950/51 - 5.1954/55", {}, ["1950|1||1955|5||"], ""),
        ("1.1950 - 5.1954; N.F. 1.1955 -", {}, ["1950|1||1954|5||", "1955|1|||||"], ""),
        ("", {"coded": (BY_DAY,)}, ["1987-06-15|1|3|1995-04-01|9|2|"], ""),
        ("1990 -", {"walls": (Wall(False, 12, "M"),)}, ["1990||||||P12M"], ""),
        ("1990 -", {"comment": "Nur die letzten 5 Jahre vorhanden"}, ["1990||||||R5Y"], ""),
        (
            "1990 -",
            {"periods": (Range(Point(year="2000"), Point(year="2005")),)},
            ["2000|||2005|||"],
            "",
        ),
    ],
)
def test_one_row_a_range(kbart_of, statement, more, rows, left_out):
    found, warnings, _ = kbart_of(held(OWNER, statement, **more), held("DE-X2", "1900 -"))
    assert ([*map(extent, found)], warnings) == (rows, [])
    assert found[0]["notes"].partition("in doubt: ")[2] == left_out


def test_an_open_run_of_a_ceased_serial_has_an_end(kbart_of):
    rows, _, _ = kbart_of(title(years="$a1950$b1960"), held(OWNER, "1.1950 -"))
    assert [*map(extent, rows)] == ["1950|1||1960|||"]


@pytest.mark.parametrize(
    "holding",
    [
        held(OWNER, "wer weiß"),
        held(OWNER, "1950 - 1959", gaps="[L]"),
        held(OWNER, "1950 - 1959", prefix="- Index zu"),
        held(OWNER, "1950 -", walls=(Wall(True, 3, "I"),)),
    ],
)
def test_what_is_not_sure_is_left_out_and_named(kbart_of, holding):
    rows, (warning,), totals = kbart_of(holding)
    assert (rows, totals["Holdings left out"]) == ([], 1)
    assert warning.startswith("left out 1-0: ")


def test_print_is_not_offered_as_online(kbart_of):
    address = "009Q $uhttps://example.org/$zkostenfrei"
    (paper, online), _, _ = kbart_of(
        title("1", "005A $09991-0020", address, name='"Alt"\tund neu'),
        title("2", "005A $09991-0039", "005P $Sp$09991-0020", address, name="=Neu", type="Obxz"),
        *(held(OWNER, "1990 -", id) for id in "12"),
    )
    names = "publication_title print_identifier online_identifier title_url access_type"
    assert [[row[name] for name in names.split()] for row in (paper, online)] == [
        ["'Alt' und neu", "9991-0020", "", "", "P"],
        ["'=Neu", "9991-0020", "9991-0039", "https://example.org/", "F"],
    ]


def test_a_licence_on_the_printed_title_keeps_its_address(kbart_of):
    (row,), _, _ = kbart_of(held(OWNER, "1990 -", urls=("https://example.org/",)))
    assert (row["title_url"], row["notes"][:6]) == ("https://example.org/", "online")


@pytest.mark.parametrize(
    ("statement", "url", "access"),
    [
        ("2000 -", "https://example.org/current", "P"),
        ("1992 - 1994", "https://example.org/free", "F"),
        ("1950 - 1959", "", "P"),
    ],
)
def test_the_address_is_one_that_has_the_years(kbart_of, statement, url, access):
    links = (
        "009Q $uhttps://example.org/contents$3Inhaltsverzeichnis",
        "009Q $uhttps://example.org/archive$xH; 1980 - 2001",
        "009Q $uhttps://example.org/free$xH; 1990 - 1999$zLF",
        "009Q $uhttps://example.org/current$xH; 1997 -",
    )
    [row], _, _ = kbart_of(title("2", *links, type="Obxz"), held(OWNER, statement, "2"))
    assert (row["title_url"], row["access_type"]) == (url, access)
