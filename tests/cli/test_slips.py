"""Ordinary mistakes at the command line: each names its flag, and a warning outlasts --quiet."""

from pathlib import Path

import pytest

from tests.jobs.deliveries import contents
from tests.jobs.slips import HOLDINGS, TITLES, title


@pytest.fixture
def large(zeta):
    for name, records in (("titles", TITLES), ("one", HOLDINGS[:120]), ("two", HOLDINGS[120:])):
        Path(name).write_bytes(b"".join(records))
    Path("old").write_bytes(b"".join(title(f"t{n}", date="20250101") for n in range(120)))
    assert zeta("index", "titles", "one", "two", "--index", "large", "--quiet") == (0, "", "")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "flag"),
    [
        ("sync old --index large", "--allow-older"),
        ("index old --index large", "--allow-older"),
        ("reindex --library DE-Xl --index large", "--allow-unknown-library"),
        ("restore index --index large", "--allow-shrink"),
        ("backup large --index index", "--replace"),
    ],
)
def test_the_flag_that_a_refusal_names_insists(zeta, large, command, flag):
    before = contents(Path("large"))
    status, _, err = zeta(*command.split())
    assert (status, f"; {flag} accepts that" in err, contents(Path("large"))) == (3, True, before)
    assert zeta(*command.split(), flag).status == 0
    assert contents(Path("large")) != before


def test_cron_gets_a_warning_of_an_unusual_loss(zeta, large):
    status, out, err = zeta("sync", "titles", "one", "--index", "large", "--quiet")
    assert (status, out, "lost 112 of 232 holdings" in err) == (0, "", True)


@pytest.mark.parametrize(
    "command",
    [
        ["reindex", "--library", ""],
        ["reindex", "--library", "DE-X1,"],
        ["reindex", "--profile", ""],
        ["restore", ""],
        ["backup", ""],
        ["restore", "./index"],
        ["update", "fixtures/holdings", "--rejects", "fixtures/holdings/rejects"],
        ["update", ""],
    ],
    ids=" ".join,
)
def test_an_empty_variable_or_a_wrong_folder_changes_nothing(zeta, command):
    before = contents(Path("index"))
    status, _, err = zeta(*command)
    assert (status in (2, 3), "internal" in err, contents(Path("index"))) == (True, False, before)


def test_an_empty_set_is_not_taken_for_all_sets(zeta):
    status, _, err = zeta("harvest", "no address", "--set", "")
    assert (status, "--set is empty" in err) == (2, True)


def test_a_wrong_list_to_delete_is_told(zeta):
    status, _, err = zeta("delete", "-", "--quiet", input="\n".join(f"{n}-X" for n in range(12)))
    assert (status, "12 of the 12 ids are not in the index" in err) == (0, True)


def test_the_choices_of_a_missing_option_stand_in_one_line(zeta):
    status, _, err = zeta("convert", "x.mrc", "--output", "x.mrc")
    assert (status, "Choose from: pica3, pica, " in err) == (2, True)
