import io

import openpyxl
import pytest

from indexer import UsageError
from indexer.tables import writing
from indexer.tables.sheet import TypedCell


@pytest.mark.parametrize("format", ["csv", "tsv"])
def test_control_characters_are_spelt_out_and_line_breaks_kept(format):
    text = writing.to_bytes([["a\x1b[2J\u202e\x9b", "b\r\nc\rd"]], format).decode("utf-8-sig")
    assert text.replace("\t", ",") == 'a\\x1b[2J\\x9b,"b\r\nc\\rd"\n'


def test_a_formula_cannot_hide_behind_a_bidi_override():
    assert writing.to_bytes([["\u202e=1+1"]], "tsv") == b"'=1+1\n"


def test_a_workbook_is_written_as_its_rows_come_and_is_ready_to_filter():
    rows = (["Title", "Copies"] if n == 0 else ["Watt", TypedCell.of(n)] for n in range(300))
    sheet = openpyxl.load_workbook(io.BytesIO(writing.to_bytes(rows, "xlsx"))).active
    assert (sheet.auto_filter.ref, sheet.freeze_panes, sheet["B300"].value) == (
        "A1:B300",
        "A2",
        299,
    )


def test_a_second_sheet_can_tell_of_the_rows():
    rows, stream = iter([["Title"], ["Watt"]]), io.BytesIO()
    writing.write(stream, rows, "xlsx", about=lambda: [["=Left", str(len(list(rows)))]])
    label, value = openpyxl.load_workbook(stream)["About"][1]
    assert (label.value, label.data_type, value.value) == ("=Left", "s", "0")


def test_a_late_cell_that_is_too_long_is_refused():
    with pytest.raises(UsageError, match="row 301 has a cell too long"):
        writing.to_bytes([["Watt"]] * 300 + [["x" * 40_000]], "xlsx")
