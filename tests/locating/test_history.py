import pytest

from indexer import Catalog, Serial
from tests.locating.world import ONLINE, earlier, edition, held, later, title

TITLES = [
    # A merger of two titles that ran at the same time, with counts of their own.
    title("m-a", "Alpha", "1950-1979", later("m"), numbering="1.1950 - 30.1979"),
    title("m-b", "Beta", "1930-1979", later("m"), numbering="1.1930 - 50.1979"),
    title(
        "m",
        "Merged",
        "1980",
        earlier("m-a"),
        earlier("m-b"),
        edition("m-web"),
        numbering="31.1980 -",
    ),
    title("m-web", "Merged", "1930", type=ONLINE),
    # A split.
    title("s", "Whole", "1950-1979", later("s-a"), later("s-b"), numbering="1.1950 - 30.1979"),
    title("s-a", "Half A", "1980", earlier("s"), numbering="31.1980 -"),
    title("s-b", "Half B", "1980-1990", earlier("s"), numbering="1.1980 - 11.1990"),
    # A former title, and a stranger that was absorbed later.
    title("a-old", "Former", "1950-1979", later("a")),
    title("a-side", "Stranger", "1920-1995", later("a"), numbering="1.1920 - 76.1995"),
    title("a-said", "Said to be absorbed", "1900-1915", later("a", "Aufgeg. in")),
    title("a", "Absorber", "1980", earlier("a-old"), earlier("a-side")),
    # Links that go round in a circle, and one to the record itself.
    title("c1", "Circle one", "1950-1959", earlier("c3"), later("c2"), later("c1")),
    title("c2", "Circle two", "1960-1969", earlier("c1"), later("c3")),
    title("c3", "Circle three", "1970-1979", earlier("c2"), later("c1")),
    # Only the earlier record has the link.
    title("o-old", "Pointing", "1950-1979", later("o")),
    title("o", "Pointed at", "1980"),
    # A title for a time.
    title("t", "Usual", "1900-1960", "039E $bz$9t-war"),
    title("t-war", "Wartime", "1940-1944", "039E $bz$9t"),
    title(
        "g",
        "With a gap",
        "1900-1960",
        earlier("g-war"),
        later("g-war"),
        numbering="1900 - 1939; 1945 - 1960",
    ),
    title("g-war", "In the gap", "1940-1944", earlier("g"), later("g")),
    # The change falls within a year.
    title("y-old", "Spring", "1950-1980", later("y"), numbering="1.1950 - 31.1980"),
    title("y", "Autumn", "1980", earlier("y-old"), numbering="32.1980 -"),
    # The count starts anew.
    title("r-old", "Old count", "1950-1979", later("r"), numbering="1.1950 - 30.1979"),
    title("r", "New count", "1980-1989", earlier("r-old"), numbering="1.1980 - 10.1989"),
    # One of two predecessors is not in the index.
    title("l-old", "Indexed", "1950-1979", later("l"), numbering="1.1950 - 30.1979"),
    title("l", "Loose", "1980", earlier("l-old"), earlier("absent")),
    # Nobody knows when it ceased.
    title("u-old", "Vague", "1950-XXXX", later("u")),
    title("u", "Clear", "1980", earlier("u-old")),
    # Online, one record has all the years.
    title("h-old", "Before", "1950-1979", later("h"), edition("h-web")),
    title("h", "After", "1980", earlier("h-old"), edition("h-web")),
    title("h-web", "After", "1950", type=ONLINE),
    held("h-old", "DE-X1", "1950 - 1979"),
    held("h-web", "DE-X2", "1950 -"),
    held("h", "DE-X3", "1950 -"),
    held("h", "DE-X4", "1980 -"),
    # A long row.
    *(title(f"n{n}", f"Step {n}", f"{1900 + n}-{1900 + n}", later(f"n{n + 1}")) for n in range(12)),
]


@pytest.fixture(scope="module")
def locate(tmp_path_factory):
    path = tmp_path_factory.mktemp("history") / "index"
    Catalog.build(path, TITLES)
    with Catalog.open(path) as catalog:
        yield lambda id, *part: catalog.locate(Serial(catalog.get(id)), *part)


@pytest.mark.parametrize(
    ("start", "year", "volume", "carrier"),
    [
        ("m", 1940, None, "m-b"),
        ("m", 1960, 11, "m-a"),
        ("m", 1960, 31, "m-b"),
        ("m-b", 1990, None, "m"),
        ("m-web", 1960, None, "m-web"),
        ("s", 1995, None, "s-a"),
        ("s", 1985, 6, "s-b"),
        ("s", None, 36, "s-a"),
        ("s-b", 1960, None, "s"),
        ("a", 1960, None, "a-old"),
        ("a", 1990, None, "a"),
        ("a", 1930, 11, "a-side"),
        ("c1", 1975, None, "c3"),
        ("c3", 1955, None, "c1"),
        ("o", 1960, None, "o-old"),
        ("t", 1942, None, "t-war"),
        ("t", 1950, None, "t"),
        ("t-war", 1950, None, "t"),
        ("g", 1942, None, "g-war"),
        ("g-war", 1920, None, "g"),
        ("y", 1980, None, "y"),
        ("y", 1980, 31, "y-old"),
        ("y", None, "XI", "y-old"),
        ("r", None, 5, "r"),
        ("r", 1954, 5, "r-old"),
        ("l", 1960, 11, "l-old"),
        ("u-old", 1960, None, "u-old"),
        ("u-old", 1990, None, "u"),
        ("u", 1960, None, "u-old"),
        ("n0", 1911, None, "n11"),
        ("n11", 1900, None, "n0"),
    ],
)
def test_the_title_that_carried_it(locate, start, year, volume, carrier):
    located = locate(start, year, volume)
    assert (located.sure, located.named.id) == (True, start)
    assert located.title.id == carrier


@pytest.mark.parametrize(
    ("start", "year", "volume", "candidates"),
    [
        ("m", 1960, None, {"m-a", "m-b", "m-web"}),
        ("s", 1985, None, {"s-a", "s-b"}),
        ("a", 1930, None, {"a-side"}),
        ("a", 1910, None, {"a-said"}),
        ("a-side", 2000, None, {"a"}),
        ("r", None, 25, {"r-old"}),
        ("l", 1960, None, {"l-old"}),
        ("y", 1960, 900, {"y-old"}),
    ],
)
def test_a_doubt_lists_the_candidates(locate, start, year, volume, candidates):
    located = locate(start, year, volume)
    assert (located.sure, located.title, located.holdings) == (False, None, [])
    assert {each.id for each in located.candidates} == candidates


@pytest.mark.parametrize(
    ("start", "year", "volume"),
    [
        ("c1", 2000, None),
        ("c2", 1900, None),
        ("s-b", 1995, None),  # its sister is no later title of it
        ("m-a", 1940, None),
        ("y", 1979, 32),  # the volume is its own, and the earlier title has none such
    ],
)
def test_what_the_history_lacks_stays_with_the_title(locate, start, year, volume):
    located = locate(start, year, volume)
    assert (located.title.id, located.to_dict()["outcome"]) == (start, "not_appeared")


def test_records_that_span_several_titles_are_kept(locate):
    located = locate("h", 1960)
    assert located.title.id == "h-old"
    assert [(each.isil, each.edition.id, each.covers) for each in located.holdings] == [
        ("DE-X1", "h-old", "yes"),
        ("DE-X2", "h-web", "yes"),
        ("DE-X3", "h", "yes"),
    ]


def test_the_partner_in_a_merger_is_no_former_title(tmp_path):
    """MARC links each partner to the other as well as to the title that they formed."""
    titles = [
        title("north", "North", "1900-1949", later("south"), later("both")),
        title("south", "South", "1930-1949", later("north"), later("both")),
        title("both", "Both", "1950"),
    ]
    Catalog.build(tmp_path / "index", titles)
    with Catalog.open(tmp_path / "index") as catalog:
        south = Serial(catalog.get("south"))
        before, after = (catalog.locate(south, year) for year in (1910, 1955))
    assert (before.sure, [each.id for each in before.candidates]) == (False, ["north"])
    assert (after.sure, after.title.id) == (True, "both")
