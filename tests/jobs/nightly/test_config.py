import pytest

from indexer import Catalog, UsageError
from indexer.jobs.nightly.config import Config
from tests.conftest import ROOT

DUMP = '[[dump]]\nfiles = "a_*.mrc"\n'
OAI = '[[harvest]]\nurl = "http://127.0.0.1/oai"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"libaries = []\n{DUMP}", "line 2: unknown key 'libaries'; did you mean 'libraries'"),
        (f'{DUMP}\n# file = 1\n[[dump]]\n"file" = "b"', "line 7: unknown key 'file'; did you"),
        (f'{OAI}set = "a"\n{DUMP}set = "b"', "line 7: unknown key 'set'; there are files, "),
        ("\n[[dumps]]", "line 3: unknown key 'dumps'"),
        ('\ndump = [{ files = "a", sums = "b" }]', "line 3: unknown key 'sums'"),
        (f'{DUMP}report = "r"', "line 4: 'report' belongs at the top"),
        ('[dump]\nfiles = "a"', r"line 2: write \[\[dump\]\]"),
        (f"{DUMP}[[changes]]", "line 4: 'files' is missing"),
        (DUMP + DUMP, "line 5: an earlier"),
        (OAI + OAI, "line 4: an earlier"),
        (f'libraries = "DE-1"\n{DUMP}', "line 2: 'libraries' must be a list"),
        (f"libraries = [1]\n{DUMP}", "line 2: 'libraries' must be a list of ISILs"),
        (f"workers = 0\n{DUMP}", "line 2: 'workers' must be at least 1"),
        (f"retries = true\n{DUMP}", "line 2: 'retries' must be a whole number"),
        (f'allow_shrink = "no"\n{DUMP}', "line 2: 'allow_shrink' must be true or false"),
        (f'{OAI}since = "May"', "line 4: 'since' is no time"),
        (f'{OAI}user = "me"\npassword = "${{UNSET_HERE}}"', "line 5: .* no variable UNSET_HERE"),
        ('[[harvest]]\nurl = "ftp://me:secret@127.0.0.1"', "line 3: 'url' is no valid http"),
        ('[[dump]]\nfiles = "http://127.0.0.1/a_*.mrc"', "line 3: .* needs 'checksums'"),
        ('[[dump]]\nfiles = "*/a.mrc"', "line 3: 'files' must end in a file's name"),
        (f'report = "zdb.toml"\n{DUMP}', "line 2: 'report' would overwrite the input"),
        (f'downloads = "zdb/new"\n{DUMP}', "line 2: 'downloads' must lie outside the index"),
        ("report = r", "not valid TOML.*line 2"),
        ("", r"has no \[\[dump\]\]"),
    ],
)
def test_a_fault_is_refused_with_its_line(tmp_path, text, message):
    (config := tmp_path / "zdb.toml").write_text(f'index = "zdb"\n{text}')
    with pytest.raises(UsageError, match=message) as raised:
        Catalog.nightly(config)
    assert "secret" not in str(raised.value)
    assert [*tmp_path.iterdir()] == [config]


def test_the_example_for_the_zdb_follows_titles_and_holdings():
    config = Config.read(ROOT / "examples" / "zdb.toml")  # reading contacts nobody
    assert [each.kinds for each in config.sets] == [["titles"], ["holdings"]]
    assert [series.pattern for series in config.dumps] == ["titles_*.mrc.gz", "holdings_*.mrc.gz"]
