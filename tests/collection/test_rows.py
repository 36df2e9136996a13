"""What a row says. Whatever is in doubt has to count towards keeping."""

import csv
import io
import json

import openpyxl
import pytest

from indexer import Options, QueryTooCostlyError, UsageError
from indexer.collection import Collection
from indexer.holdings.ranges import Wall
from indexer.record import Field, Record
from tests.collection.shelves import OWNER, THIS_YEAR, held, title

URLS = ("https://example.org/",)
ONLINE = "039D $aErscheint auch als$nOnline-Ausgabe$92"


@pytest.fixture
def row_of(catalog_of):
    def row(*records, library=OWNER, **question):
        with catalog_of(title(), *records) as catalog:
            return next(each for each in catalog.collection(library, **question) if each.id == "1")

    return row


def test_a_whole_row(row_of):
    row = row_of(
        title("1", "005A $09991-0020", "046X $31950 - 1955$aaa$5DE-X2", "046X $aca$5DE-X3"),
        held(OWNER, "1950 - 1959; 1962", shelf_mark="Z 1", location="Magazin"),
        held(OWNER, "2020 -", shelf_mark="Z 2"),
        held("DE-X2", "1950 - 1955"),
        held("DE-X3", "1958 -"),
    )
    assert row.to_dict() == {
        "zdb_id": "1-0",
        "title": "Bote",
        "issns": ["9991-0020"],
        "carrier": "print",
        "shelf_marks": ["Z 1", "Z 2"],
        "statements": ["1950 - 1959; 1962", "2020 -"],
        "years": f"1950-1959, 1962, 2020-{THIS_YEAR}",
        "current": "yes",
        "other_libraries": 2,
        "other_current": 1,
        "last_copy_years": "1956-1957",
        "online_years": "",
        "archived_by": ["DE-X2 (1950-1955)"],
        "doubts": [],
        "keep": ["last copy"],
        "locations": ["Magazin", ""],
        "id": "1",
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("other", "libraries", "last", "doubt"),
    [
        (held("DE-X2", "1950 - 1952"), 1, "", ""),
        (held("DE-X2", "1950 - 1952", gaps="[N=1951]"), 1, "1951", ""),
        (held("DE-X2", "1950 - 1952", gaps="[L=1951]"), 1, "1951", "1951: DE-X2 (held in part)"),
        (held("DE-X2", "1950 - 1952", prefix="- Beil. zu"), 1, "1950-1952", "held in part"),
        (held("DE-X2", "1950 - 1952", prefix="- Index zu"), 1, "1950-1952", "index"),
        (held("DE-X2", "wer weiß"), 1, "1950-1952", "not counted for 1950-1952: DE-X2"),
        (held("DE-X2", "1950 -", walls=(Wall(True, 150, "Y"),)), 1, "1950-1952", "latest years"),
        (held("DE-X2", "1950 -", walls=(Wall(False, 1, "Y"),)), 1, "", ""),
        (held("DE-X2", "1950 -", caveats=("limited retention",)), 1, "1950-1952", "not kept"),
        (held("DE-X2", "1950 -", urls=URLS), 1, "1950-1952", "DE-X2 (online access, and no copy)"),
        (held("DE-X2", "1950 -", urls=URLS, shelf_mark="Z 2"), 1, "", ""),
        (held("ZDB-1-NTA", "1950 -"), 0, "1950-1952", ""),
        (held("", "1950 -", sigel="WWW 5/SPR"), 0, "1950-1952", ""),
        (held("", "1950 -"), 0, "1950-1952", "name no library"),
        (held("", "1950 -", sigel="X 1"), 0, f"1950-{THIS_YEAR}", ""),
    ],
)
def test_only_a_library_that_keeps_a_year_whole_counts(row_of, other, libraries, last, doubt):
    row = row_of(held(OWNER, "1950 - 1952"), other)
    assert (row.other_libraries, row.last_copy_years) == (libraries, last)
    assert doubt in " ".join(row.doubts) if doubt else not row.doubts


def test_a_library_counts_once_whatever_its_names_and_copies(row_of):
    row = row_of(
        held(OWNER, "1950 - 1953"),
        held("DE-X2", "1950 -", sigel="Zwei"),
        held("", "1950 -", sigel="Zwei"),
        held("de-x2", "1950 -"),
        held("Zwei <Z 4>", "1950 -", sigel="Zwei"),
        held("DE-X3", "1950"),
        held("", "1951", sigel="X 3"),
        copies=2,
    )
    assert (row.other_libraries, row.other_current, row.last_copy_years) == (2, 1, "1952-1953")


def test_several_libraries_are_one_owner(row_of):
    records = held(OWNER, "1950"), held("DE-X2", "1950 - 1951", location="Keller")
    assert row_of(*records).last_copy_years == ""
    row = row_of(*records, library=["x 1", "DE-X2"])
    assert (row.other_libraries, row.last_copy_years) == (0, "1950-1951")
    assert row.locations == ["DE-X1", "DE-X2: Keller"]


def test_the_owner_is_found_by_a_sigel_of_another_spelling(row_of):
    assert row_of(held("", sigel="Gö 116/3"), library="DE-Goe116-3").keep == ["doubt"]


@pytest.mark.parametrize(
    ("own", "years", "doubt"),
    [
        (held(OWNER, "wer weiß", shelf_mark="Z 1"), "", "own holding Z 1 cannot be judged"),
        (held(OWNER), "", "cannot be judged"),
        (held(OWNER, "1.1950 - 20"), "1950", f"cannot be judged for 1951-{THIS_YEAR}"),
        (held(OWNER, "1950 - 1952", prefix="- Beil. zu"), "1950-1952", "supplements or indexes"),
        (held(OWNER, "1950 - 1952", prefix="- Index zu"), "", "supplements or indexes"),
    ],
)
def test_the_owners_doubts_speak_for_keeping_though_another_has_all(row_of, own, years, doubt):
    row = row_of(own, held("DE-X2", "1900 -"))
    assert (row.years, row.last_copy_years, row.keep) == (years, "", ["doubt"])
    assert doubt in " ".join(row.doubts)


def test_an_open_run_ends_with_its_serial(row_of):
    row = row_of(title(years="$a1950$b1960"), held(OWNER, "1950 -"), held("DE-X2", "1955 -"))
    assert (row.years, row.last_copy_years) == ("1950-1960", "1950-1954")
    assert (row.current, row.other_current) == ("no", 0)


@pytest.mark.parametrize(
    ("among", "libraries", "last"),
    [("nrw", 1, "1951-1952"), ("DE-X3", 1, "1950, 1952"), ("NRW, X 3", 2, "1952"), ((), 3, "")],
)
def test_among(row_of, among, libraries, last):
    row = row_of(
        held(OWNER, "1950 - 1952", loan_region="NRW"),
        held("DE-X2", "1950", loan_region="NRW"),
        held("DE-X3", "1951", loan_region="BAY", comment="Geschenk aus NRW"),
        held("DE-X4", "1952"),
        among=among,
    )
    assert (row.other_libraries, row.last_copy_years) == (libraries, last)


@pytest.mark.parametrize("linking", ["print", "online"])
def test_online_years_are_the_owners_and_the_free_ones(row_of, linking):
    links = {"print": [], "online": []}
    links[linking] = [ONLINE if linking == "print" else "039D $nDruck-Ausgabe$91"]
    free = "009Q $uhttps://example.org$xVerlag; 1940 - 1951$zkostenfrei"
    row = row_of(
        title("1", *links["print"]),
        title("2", free, *links["online"], type="Obxz"),
        held(OWNER, "1950 - 1969"),
        held(OWNER, "1960 - 1980", "2", gaps="[L=1965]"),
        held("DE-X2", "1900 -", "2"),
    )
    assert row.online_years == "1950-1951, 1960-1964, 1966-1969"
    assert row.last_copy_years == "1950-1969"
    assert [each.partition(":")[0] for each in row.doubts] == ["not counted as online for 1965"]


def test_the_owners_licence_on_the_printed_title_is_online(row_of):
    row = row_of(held(OWNER, "1950 - 1959"), held(OWNER, "1955 - 1959", urls=URLS))
    assert row.online_years == "1955-1959"


def test_a_translation_is_no_online_edition(row_of):
    records = title("1", "039D $aÜbersetzt als$92"), title("2", name="Messenger", type="Obxz")
    assert row_of(*records, held(OWNER, "1950"), held(OWNER, "1950", "2")).online_years == ""


def test_promises(row_of):
    lines = (
        *("046X $aaa$5DE-X1", "046X $aab$5DE-X2", "046X $3Teil A$aaa$5DE-X3"),
        *("046X $aaa$d20011231$5DE-X4", "046X $aaa$d2299$5DE-X5"),
    )
    row = row_of(title("1", *lines), held(OWNER, "1950"), held("DE-X2", "1950"))
    assert row.archived_by == ["DE-X1", "DE-X3 (Teil A)", "DE-X5 (until 2299)"]
    assert row.doubts == ["a promise has run out: DE-X4 (until 20011231)"]
    assert row.keep == ["own promise"]


def test_promises_in_holdings_records(row_of):
    def noting(holding, action, *more, indicators="1#"):
        return Record([*holding, Field("583", indicators, (("a", action), *more))])

    row = row_of(
        title(),
        noting(held(OWNER, "1950"), "committed to retain", ("d", "2299")),
        noting(held("DE-X2", "1950 - 1959", gaps="[N=1955]"), "committed to retain"),
        noting(held("DE-X3", "1950 - 1959"), "committed to retain", ("3", "1950 - 1951")),
        noting(held("DE-X4", "1950"), "committed to retain", indicators="0#"),  # private
        noting(held("DE-X5", "1950"), "condition reviewed"),
    )
    assert row.archived_by == [
        *("DE-X1 (1950, until 2299)", "DE-X2 (1950-1954, 1956-1959)", "DE-X3 (1950-1951)")
    ]
    assert row.keep == ["own promise"]


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"library": "DE-Xl"}, "no holdings of 'DE-Xl'"),
        ({"library": [OWNER, "DE-X*"]}, "no holdings of 'DE-X\\*'"),
        ({"library": " "}, "name the library"),
        ({"library": OWNER, "among": "NWR"}, "neither a library .* nor a loan region"),
        ({"library": OWNER, "among": [""]}, "names no library"),
        ({"library": OWNER, "copies": 0}, "1 or more"),
        ({"library": OWNER, "limit": -1}, "0 or more"),
    ],
)
def test_a_slip_is_refused(catalog_of, question, message):
    with (
        catalog_of(title(), held(OWNER, "1950")) as catalog,
        pytest.raises(UsageError, match=message),
    ):
        catalog.collection(**question)


def test_what_the_index_lacks_is_told(catalog_of):
    with catalog_of(title(), held(OWNER, "1950"), held(OWNER, "1950", "9")) as catalog:
        region, waiting = catalog.collection(OWNER, among="BAY").warnings
    assert "loan region BAY" in region
    assert "whose title the index lacks" in waiting


def test_a_partial_index_says_so_in_every_file(catalog_of, tmp_path):
    records = title(), held(OWNER, "1950"), held("DE-X2", "1950")
    with catalog_of(*records, options=Options(libraries=[OWNER])) as catalog:
        found = catalog.collection(OWNER)
        for ending in ("csv", "jsonl", "xlsx"):
            found.write(tmp_path / f"list.{ending}")
        with pytest.raises(UsageError, match="keeps only the holdings of DE-X1"):
            catalog.collection(OWNER, among="DE-X2")
    (warning,) = found.warnings
    assert warning.startswith("PARTIAL INDEX")
    assert all(warning in (tmp_path / name).read_text() for name in ("list.csv", "list.jsonl"))
    rows, about = (list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "list.xlsx"))
    assert rows[1][rows[0].index("doubts")] == warning
    assert about[0] == ("Warning", warning)


def test_the_files_agree_and_have_no_formula(catalog_of):
    records = title(name="=1+1"), held(OWNER, "1950", shelf_mark="@Z\x1b[2J"), held("DE-X2", "1951")
    files = {format: io.BytesIO() for format in ("csv", "jsonl", "xlsx")}
    with catalog_of(*records) as catalog:
        found = catalog.collection(OWNER)
        totals = [found.write(stream, format) for format, stream in files.items()]
        (row,) = found
    assert [(each["Titles"], each["With last-copy years"]) for each in totals] == [(1, 1)] * 3
    assert json.loads(files["jsonl"].getvalue()) == row.to_dict()
    assert b"\x1b" not in files["jsonl"].getvalue() + files["csv"].getvalue()
    (line,) = csv.DictReader(io.StringIO(files["csv"].getvalue().decode("utf-8-sig")))
    assert (line["title"], line["other_libraries"], line["years"]) == ("'=1+1", "1", "1950")
    sheet = openpyxl.load_workbook(files["xlsx"]).active
    assert (sheet.auto_filter.ref, sheet.freeze_panes) == ("A1:Q2", "A2")
    assert (sheet["B2"].value, sheet["B2"].data_type, sheet["I2"].value) == ("=1+1", "s", 1)


@pytest.fixture
def many(catalog_of):
    titles = [title(str(n), name=f"{'Bote' if n % 2 else 'Post'} {n}") for n in range(1, 26)]
    with catalog_of(*titles, *(held(OWNER, "1950", str(n)) for n in range(2, 26))) as catalog:
        yield catalog


def test_query_pages_and_progress(many):
    heard = []
    page = many.collection(
        OWNER, "tit bote", offset=2, limit=3, on_progress=lambda *n: heard.append(n)
    )
    assert isinstance(page, Collection)
    assert ([row.title for row in page], page.total) == (["Bote 7", "Bote 9", "Bote 11"], 12)
    assert (heard, page.totals.titles) == ([(3, 3)], 3)


def test_a_list_ends_when_its_time_is_up(many, monkeypatch):
    rows = iter(many.collection(OWNER, timeout=60))
    next(rows)
    monkeypatch.setattr("indexer.collection.listing.time.monotonic", lambda: float("inf"))
    with pytest.raises(QueryTooCostlyError):
        list(rows)


@pytest.mark.slow
def test_workers_give_the_same_rows(many):
    assert list(many.collection(OWNER, workers=2)) == list(many.collection(OWNER, workers=1))
