"""A true run with gaps is written in each notation, and has to come back."""

import random
import re
from dataclasses import dataclass

import pytest

from indexer.holdings import Holding
from indexer.holdings.coverage.evidence import evidence_of
from indexer.holdings.coverage.notations import NotUnderstood
from indexer.holdings.coverage.notations import zdb as grammar
from indexer.holdings.coverage.plain import plain
from indexer.holdings.coverage.weighing import Coverage
from indexer.holdings.ranges import Point, Range
from indexer.serial import Years
from tests.holdings.coverage.asking import TODAY

MONTHS = ["Jan.", "Feb.", "Mar.", "Apr.", "May", "June", "July", "Aug.", "Sept.", "Oct.", "Nov."]


@dataclass
class Truth:
    """A monthly with one volume a year. Each run has a first and last year and issue."""

    founded: int
    runs: list
    is_open: bool

    def issues(self, year):
        for first, start, last, stop in self.runs:
            if self.is_open and last == self.runs[-1][2]:
                last, stop = TODAY.year, 12
            if first <= year <= last:
                return range(start if year == first else 1, (stop if year == last else 12) + 1)
        return range(0)

    def covers(self, year):
        return {0: "no", 12: "yes"}.get(len(self.issues(year)), "partly")


def invented(rng):
    founded = rng.randrange(1880, 1980)
    runs, year = [], founded + rng.randrange(10)
    for _ in range(rng.randint(1, 4)):
        last = year + rng.choice([0, 1, 3, 8])
        start, stop = (rng.choice([whole, whole, rng.randint(2, 11)]) for whole in (1, 12))
        runs.append((year, start, last, stop) if last > year else (year, 1, last, 12))
        year = last + rng.randint(2, 4)
    return Truth(founded, runs, rng.random() < 0.3)


def zdb(volume, year, issue):
    return f"{volume}.{year}" + (f",{issue}" if issue else "")


def z3971(volume, year, issue):
    return f"v.{volume}:no.{issue}({year}:{MONTHS[issue - 1]})" if issue else f"v.{volume}({year})"


def american(volume, year, issue):
    return (
        f"v. {volume}, no. {issue} ({MONTHS[issue - 1]} {year})"
        if issue
        else f"v. {volume} ({year})"
    )


def resolver(volume, year, issue):
    return f"{year} volume: {volume}" + (f" issue: {issue}" if issue else "")


# The sign in the record; how to write an end, a range, an open range and one volume; the break.
NOTATIONS = {
    "zdb": ("zdb", zdb, "{} - {}", "{} -", "{}", "; "),
    "z39.71": ("z39.71", z3971, "{}-{}", "{}-", "{}", ","),
    "american": ("", american, "{}-{}", "{}-", "{}", " ; "),
    "resolver": (
        *(
            "",
            resolver,
            "Available from {} until {}.",
            "Available from {}.",
            "Available in {}.",
            " ",
        ),
    ),
}


def written(truth, name):
    _, end, closed, opened, single, separator = NOTATIONS[name]
    pieces = []
    for first, start, last, stop in truth.runs:
        ends = [
            end(year - truth.founded + 1, year, 0 if issue == whole else issue)
            for year, issue, whole in ((first, start, 1), (last, stop, 12))
        ]
        is_open = truth.is_open and last == truth.runs[-1][2]
        pieces.append((opened if is_open else closed if last > first else single).format(*ends))
    return separator.join(pieces)


def asked(truth, holding, rng):
    """Pairs of the true answer and the holding's."""
    for year in range(truth.runs[0][0] - 2, truth.runs[-1][2] + 3):
        volume, issue = year - truth.founded + 1, rng.randint(1, 12)
        yield truth.covers(year), holding.judged(year, None, TODAY).covers
        if volume > 0:
            yield truth.covers(year), holding.judged(year, volume, TODAY).covers
            yield truth.covers(year), holding.judged(None, volume, TODAY).covers
            expected = "yes" if issue in truth.issues(year) else "no"
            given = holding.judged(year, volume, TODAY, issue=issue).covers
            is_unplaced = given == truth.covers(year) == "partly"  # true of its volume
            yield expected, "unknown" if is_unplaced else given


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTATIONS)
def test_the_truth_comes_back_from_each_notation(name):
    rng = random.Random(name)
    for _ in range(25):
        truth = invented(rng)
        sign = rng.choice([NOTATIONS[name][0], ""])
        holding = Holding("1", statement=written(truth, name), notation=sign)
        assert all(true == given for true, given in asked(truth, holding, rng)), holding


NOISE = [
    *("?", "*", "ca.", "xq", "etc.", "...", "<", "~", "§", "(?)", "[sic]", "vielleicht", "oder"),
    *("nicht", "only", "Xyz", "suppl.?", "\u200b", "�"),
]


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTATIONS)
def test_noise_never_turns_the_truth_into_its_opposite(name):
    """The noise leaves the numbers alone: a statement with others is another statement."""
    rng = random.Random(name)
    for _ in range(60):
        truth = invented(rng)
        tokens = re.findall(r"\w+|\W", written(truth, name))
        for _ in range(rng.randint(1, 2)):
            noise = rng.choice(NOISE)
            tokens.insert(rng.randint(0, len(tokens)), rng.choice([noise, f" {noise} "]))
        holding = Holding("1", statement="".join(tokens), notation=NOTATIONS[name][0])
        assert all(given in (true, "unknown") for true, given in asked(truth, holding, rng)), (
            holding
        )


ISSUES = [
    *(",1", ",7", ",2-5,9", ",97", ",4u.6", ",2.Quartal", ",3. Qu.", ",Qu.1-3", ", Nr. 17"),
    *(",Sept.", ",Jan.", ",Mai", ",Dez.", ",23(7.Juli)-30(25.Aug.)"),
]


def plain_side(rng, year):
    volume = rng.choice(["", "", f"{rng.randrange(300)}.", "7.", "3/4.", "[2.]", "5. "])
    caption = rng.choice([""] * 8 + ["Nr. ", "Nr.", "Jg. ", "Bd.", "N.F. ", "N.F."])
    years = rng.choice([f"{year}", f"{year}", f"{year}/{(year + rng.randint(-1, 3)) % 100:02}"])
    printed = rng.choice(["", "", "", "", f"({year + 1})", f" ({year - 1})", "(1867-1868)"])
    issues = rng.choice([""] * 16 + ISSUES)
    through = rng.choice([""] * 12 + [" = Nr. 1-29/30", "=Nr.79"])
    return caption + volume + years + printed + issues + through, Point(
        volume.strip("[. ]"), rng.choice([years] * 4 + [f"{year}", f"{year + 1}"])
    )


def nearly_plain(rng):
    year, pieces, coded = rng.randrange(1890, 2020), [], []
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        (start, first), kind = (
            plain_side(rng, year),
            rng.choice(["single", "range", "range", "open"]),
        )
        year += rng.randint(-1, 9)
        stop, last = plain_side(rng, year)
        dash, blank = (
            rng.choice([" - ", " - ", " - ", "-", "  - ", "- ", " -"]),
            rng.choice(["", "", "", " "]),
        )
        text = {"single": start, "range": start + dash + stop, "open": f"{start} -"}[kind] + blank
        pieces.append(text)
        last = rng.choice([last] * 8 + [last._replace(issue="3"), last._replace(year="1950")])
        coded.append(Range(first, last if kind == "range" else None, kind == "open"))
        year += rng.randint(-3, 6)
    return Holding(
        "1",
        prefix=rng.choice(
            [""] * 9 + ["N.F.", "Nr.", "Bd.", "Jg.", "Aufl.", "N.F.Nr.", "2. Ex.", "- Index zu"]
        ),
        statement="; ".join(pieces),
        comment=rng.choice(["", "", "", "Magazin", "lückenhaft"]),
        coded=rng.choice([(), tuple(coded), tuple(coded), tuple(coded[1:]), tuple(coded[::-1])]),
        notation=rng.choice(["", "zdb", "zdb"]),
        appeared=rng.choice([Years(), Years.read("1890", "2010"), Years.read("1890", "XXXX")]),
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_short_way_gives_what_the_grammars_give(seed):
    rng = random.Random(seed)
    holdings = [nearly_plain(rng) for _ in range(900)]
    short = [(holding, found) for holding in holdings if (found := plain(holding.extent))]
    assert len(short) > 150
    for holding, found in short:
        full = Coverage(evidence_of(holding.extent)).of_serial(holding.appeared)
        assert (found.held, found.open_from, []) == (full.years.held, full.open_from, full.walls)
        assert holding.timeline(TODAY) == full.timeline(TODAY), holding
        for year in (1880, rng.randrange(1890, 2030), 2020):
            assert holding.judged(year, None, TODAY).reason == full.reason(year, TODAY).words


def outcome(read, text):
    try:
        return read(text)
    except NotUnderstood:
        return None


def test_a_simple_piece_is_what_the_whole_grammar_makes_of_it():
    rng = random.Random(0)
    texts = [text for _ in range(1500) for text in nearly_plain(rng).statement.split("; ")]
    simple = [text for text in texts if grammar._whole_volumes(text)]
    assert len(simple) > 100
    for text in simple:
        assert outcome(grammar._pieces, text) == outcome(lambda t: (grammar._piece(t),), text), text
