"""References in the styles of the world, taken apart without an index. All are invented."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from indexer.finding import costs
from indexer.finding.citation import read_citation

STYLES = Path(__file__).with_name("styles.txt").read_text(encoding="utf-8")
BOOKS = """
Doe, Jan (1990): Die Wissenschaft der Deiche, Frankfurt/Main: Möwe.
Doe, J. (2004). Kelp. Hull: Wrack University Press.
Doe, J. (2004). On mud. In R. Roe (Ed.), Kelp (Vol. 2, pp. 327-331). Hull: Wrack.
Doe, Jan, 1998: Vom Watt. S. 651-695 in: Roe, R. (Hrsg.), Kelp. Kiel: Möwe.
Doe J (2004) On mud. In: Roe R (ed) Mud. Lecture Notes in Kelp, vol 123. Wrack, Hull, pp 1-10
Doe J (2004) Mud. Lecture Notes in Kelp, vol 123. Wrack, Hull
Doe, Jan (2000): Keine Zeit! 18 Versuche über Schlick. Kiel: Möwe.
Doe, J., Roe, R.: Kelp, 3. Aufl., 1991, S. 12.
Doe J (2004) Kelp. PhD thesis, Hull
"""


def rows(table):
    return [line for line in table.splitlines() if line and not line.startswith("#")]


@pytest.mark.slow
@pytest.mark.parametrize("row", rows(STYLES))
def test_a_reference_is_taken_apart(row):
    text, name, numbers = row.split(" | ")
    readings = {reading.name: reading for reading in read_citation(text).readings}
    assert name in readings
    assert readings[name].cost < costs.PART_OF_NAME or name == "NJW"
    assert [str(number or "-") for number in readings[name].numbering[:3]] == numbers.split()
    assert len(readings) <= 5


@pytest.mark.parametrize("text", rows(BOOKS))
def test_a_book_is_known_as_one(text):
    assert min(reading.cost for reading in read_citation(text).readings) >= costs.BOOK


def test_a_long_list_of_authors_does_not_hide_the_journal():
    text = "Doe JA, " * 90 + "Roe R. On mud. J Tidal Chem. 2001;276(10):1-9."
    assert read_citation(text).readings[0].name == "J Tidal Chem."


PIECES = (
    "Doe J. A, ( ) [ ] : ; / - “ ” in: 1999 12 3-4 vol. S. H. XII Jg. Mai doi: et al. (Hg.) ٣ ²"
)


@given(st.lists(st.sampled_from([*PIECES.split(), " ", " "])).map("".join))
def test_any_text_has_a_reading(text):
    assert read_citation(text).readings
