from pathlib import Path

import pytest

from tests.tables.workbooks import cells


@pytest.fixture(autouse=True)
def _offer(workplace):
    text = "Angebot\nTitel;ISSN\nKüstenwarte;99900114\nQuantum basket weaving;\n"
    Path("offer.csv").write_bytes(text.encode("cp1252"))


def test_it_says_what_it_chose_and_ends_with_counts(zeta):
    status, out, err = zeta("match", "offer.csv", "--output", "matched.xlsx")
    assert (status, "read as Windows-1252, as in 'Küstenwarte'" in err) == (0, True)
    assert out == (
        "Form      semicolon-separated text in Windows-1252\n"
        "Headings  row 2\n"
        "Title     A (Titel)\n"
        "ISSN      B (ISSN)\n"
        "2 rows: 1 sure, 0 likely, 1 none.\n"
    )
    row = cells(Path("matched.xlsx").read_bytes())[2]
    assert [cell.value for cell in row[:4]] == ["Küstenwarte", "99900114", "sure", "9900012-X"]


def test_in_a_pipe_only_the_list_goes_to_standard_output(zeta):
    status, out, err = zeta("match", "-", input="Coastal research letters\n")
    assert [line.split("\t")[:3] for line in out.splitlines()] == [
        ["title", "zeta_verdict", "zeta_zdb_id"],
        ["Coastal research letters", "sure", "9900013-1"],
    ]
    assert (status, err.splitlines()[-1]) == (0, "1 row: 1 sure, 0 likely, 0 none.")
    assert zeta("match", "-", "--quiet", input="Coastal research letters\n") == (0, out, "")


def test_a_list_becomes_holdings_against_which_an_offer_is_judged(zeta):
    Path("licence.csv").write_text("Titel;von;bis\nKüstenwarte;1950;1960\nXylqz;1950;\n")
    status, out, err = zeta(
        "match", "licence.csv", "--library", "DE-X9", "--format", "holdings", "--output", "held.mrc"
    )
    assert (status, err) == (0, "warning: row 3 (Xylqz) is left out: nothing found\n")
    assert out.endswith("1 sure, 0 likely, 1 none. 1 holdings record; 1 row left out.\n")
    assert zeta("update", "held.mrc").status == 0
    offer = "Titel;von;bis\nKüstenwarte;1955;1965\n"
    _, out, err = zeta("match", "-", "--library", "DE-X9", "--library", "DE-X8", input=offer)
    assert out.endswith("\tyes\tpartly\tDE-X9 print 9900012-X: 1950 - 1960\t1961-1965\n")
    assert "no holdings of 'DE-X8'" in err
    assert err.endswith("DE-X9 and DE-X8 hold 1.\n")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["missing.csv", "--output", "out.csv"], 3, "missing.csv: No such file"),
        (["fixtures", "--output", "out.csv"], 3, "fixtures: Is a directory"),
        (["offer.csv", "--output", "out.ods"], 2, "must end in .csv, .tsv or .xlsx"),
        (["offer.csv", "--output", "./offer.csv"], 2, "would overwrite the list"),
        (["offer.csv", "--output", "nowhere/out.csv"], 3, "nowhere/out.csv: No such file"),
        (["offer.csv", "--output", "out.csv", "--title-column", "Z"], 2, "no column 'Z'"),
        (["offer.csv", "--output", "out.xml", "--format", "holdings"], 2, "needs one --library"),
        (["offer.csv", "--output", "out.csv", "--zdb-id-column", "Z"], 2, "use --zdb-id-column"),
        (["offer.csv", "--output", "out.csv", "--sheet", "1"], 2, "is no workbook"),
        (["offer.csv", "--output", "out.csv", "--index", "nowhere"], 3, "nowhere"),
    ],
)
def test_a_failure_names_its_cause_and_writes_nothing(zeta, arguments, status, message):
    before = sorted(Path().iterdir())
    outcome = zeta("match", *arguments)
    assert (outcome.status, message in outcome.err) == (status, True)
    assert sorted(Path().iterdir()) == before
