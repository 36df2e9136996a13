"""No command writes over one of its own inputs, whatever it is called."""

import os
from pathlib import Path

import pytest

from indexer import UsageError
from indexer.outputs import refuse_overwriting, replacing
from tests.jobs.deliveries import contents

RECORDS = "fixtures/title-history.pica3"


@pytest.fixture(params=["itself", "roundabout", "symbolic link", "hard link", "linked folder"])
def alias(request):
    """Gives another name of a file."""

    def of(name):
        path = Path(name)
        if request.param == "symbolic link":
            Path("link").symlink_to(path)
        elif request.param == "hard link":
            os.link(path, "link")
        elif request.param == "linked folder":
            Path("there").symlink_to(Path.cwd())
            return f"there/{name}"
        return {"itself": name, "roundabout": f"{Path.cwd()}/index/../{name}"}.get(
            request.param, "link"
        )

    return of


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "victim"),
    [
        (f"convert {RECORDS} --to pica --output", RECORDS),
        ("convert fixtures/holdings --to pica --output", "fixtures/holdings/demo.xml"),
        (f"convert {RECORDS} --to pica --profile own.toml --output", "own.toml"),
        (f"update {RECORDS} --report", RECORDS),
        ("update fixtures/holdings --report", "fixtures/holdings/demo.xml"),
        (f"sync {RECORDS} --library-table libraries.tsv --report", "libraries.tsv"),
        ("reindex --profile own.toml --report", "own.toml"),
        ("nightly night.toml --report", "night.toml"),
        ("nightly night.toml --report", "libraries.tsv"),
    ],
)
def test_an_input_is_not_overwritten(zeta, alias, command, victim):
    Path("own.toml").write_text("[keys.pro]\nroutine = 'words'\n")
    Path("libraries.tsv").write_text("isil\tsigel\tname\nDE-X1\tX 1\tKiel\n")
    Path("night.toml").write_text(
        f"index = 'index'\nlibrary_table = 'libraries.tsv'\n[[dump]]\nfiles = '{RECORDS}'"
    )
    before = Path(victim).read_bytes(), contents(Path("index"))
    status, _, err = zeta(*command.split(), alias(victim))
    assert (status, "would overwrite the input" in err and victim in err) == (2, True)
    assert (Path(victim).read_bytes(), contents(Path("index"))) == before


@pytest.mark.parametrize(
    "command", ["export --output", "reindex --report", f"convert {RECORDS} --to pica --output"]
)
@pytest.mark.parametrize("name", ["zeta-1.json", "zeta-2.json", "zeta-index", "zeta.lock"])
def test_nor_is_a_file_of_an_index(zeta, command, name):
    before = contents(Path("index"))
    status, _, err = zeta(*command.split(), f"index/{name}")
    assert (status, "a file of an index" in err, contents(Path("index"))) == (2, True, before)


def test_a_report_does_not_take_the_place_of_records_when_its_name_is_missing(zeta):
    before = Path(RECORDS).read_bytes()
    status, _, err = zeta("update", "--report", RECORDS, "fixtures/original-scripts.pica3")
    assert (status, "overwrite the records" in err, Path(RECORDS).read_bytes()) == (2, True, before)


@pytest.mark.slow
@pytest.mark.parametrize("report", ["report.json", "index/report.json", "fixtures/holdings/a.log"])
def test_a_report_replaces_the_last_one_wherever_it_is_not_read(zeta, report):
    for _ in range(2):
        assert zeta("update", "fixtures/holdings", "--report", report).status == 0


def test_an_open_file_is_an_input_too():
    with Path(RECORDS).open("rb") as stream, pytest.raises(UsageError, match="title-history"):
        refuse_overwriting(RECORDS, [None, "https://example.org/a", "missing", stream])


def test_an_output_that_fails_half_way_leaves_the_good_file():
    before = contents(Path("fixtures/holdings"))
    with pytest.raises(TypeError), replacing("fixtures/holdings/demo.xml") as stream:
        stream.writelines([b"half", None])
    assert contents(Path("fixtures/holdings")) == before
