import json
from xml.sax.saxutils import escape

import pytest

from indexer.errors import InputError, TruncatedInputError
from tests.formats.reading import ids, records, results

HEADER = "<header{}><identifier>oai:dnb.de/zdb/{}</identifier></header>"
DELETED = HEADER.format(' status="deleted"', "99X")


def picaxml(id, more=""):
    field = f'<datafield tag="003@"><subfield code="0">{id}</subfield></datafield>'
    return f"<record>{field}{more}</record>"


def oai(*items):
    inner = "".join(
        f"<record>{item}</record>"
        if item.startswith("<header")
        else f"<record>{HEADER.format('', 0)}<metadata>{item}</metadata></record>"
        for item in items
    )
    return (
        '<?xml version="1.0"?>\n<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        f"<ListRecords>{inner}</ListRecords></OAI-PMH>\n"
    )


def sru(*items):
    inner = "".join(f"<z:record><z:recordData>{item}</z:recordData></z:record>" for item in items)
    return (
        '<z:searchRetrieveResponse xmlns:z="http://www.loc.gov/zing/srw/">'
        f"<z:records>{inner}</z:records></z:searchRetrieveResponse>"
    )


def test_replies_may_be_appended():
    assert ids(oai(picaxml(1)) + sru(picaxml(2)) + oai() + picaxml(3)) == ["1", "2", "3"]


def test_a_cut_reply_is_noticed_although_another_follows():
    with pytest.raises(TruncatedInputError):
        results(oai(picaxml(1)).removesuffix("</ListRecords></OAI-PMH>\n") + oai(picaxml(2)))


@pytest.mark.parametrize("declaration", [' xmlns:p="info:srw/schema/5/picaXML-v1.0"', ""])
def test_a_prefix_may_be_declared_outside_or_not_at_all(declaration):
    prefixed = picaxml(1).replace("</", "\0").replace("<", "<p:").replace("\0", "</p:")
    assert ids(f"<dump{declaration}>{prefixed}</dump>") == ["1"]


def test_records_packed_as_strings():
    assert ids(sru(escape(picaxml("1&amp;")), f"<![CDATA[{picaxml(2)}]]>")) == ["1&", "2"]


def test_comments_and_cdata_hide_tags():
    inner = picaxml("<![CDATA[</record>]]>", "<!-- </record> -->")
    assert ids(f"<collection><!-- {picaxml(1)} -->{inner}</collection>") == ["</record>"]


def test_a_missing_end_tag_costs_one_record():
    assert ids(f"<collection>{picaxml(1)[:-9]}{picaxml(2)}</collection>") == ["!1", "2"]


def test_a_missing_start_tag_is_not_silent():
    assert ids(f"<collection>{picaxml(1)[8:]}{picaxml(2)}</collection>") == ["!1", "2"]


REDIRECT = (
    '<datafield tag="009@">'
    '<subfield code="b">u</subfield><subfield code="9">7</subfield></datafield>'
)


@pytest.mark.parametrize(
    ("metadata", "target"),
    [("", None), (picaxml("99X"), None), ("<record/>", None), (picaxml("99X", REDIRECT), "7")],
)
def test_a_deleted_header_decides(metadata, target):
    gone, kept = records(oai(f"{DELETED}<metadata>{metadata}</metadata>", picaxml(1)))
    assert (gone.id, gone.deleted, gone.redirect) == ("99X", True, target)
    assert (kept.id, kept.deleted) == ("1", False)


@pytest.mark.parametrize(("code", "said"), [("noRecordsMatch", 0), ("badResumptionToken", 1)])
def test_error_replies_have_no_records(code, said):
    warnings = []
    assert (
        results(f'<OAI-PMH><error code="{code}">No</error></OAI-PMH>', warn=warnings.append) == []
    )
    assert [code in warning for warning in warnings] == [True] * said


def test_a_diagnostic_in_place_of_a_record_is_a_reject():
    rejected, _ = results(sru("<diagnostic><message>Too big</message></diagnostic>", picaxml(1)))
    assert "Too big" in rejected.reason


def test_other_metadata_formats_are_not_passed_over():
    with pytest.raises(InputError, match="not PICA-XML, PPXML or MARCXML"):
        results(oai("<dc><title>Bote</title></dc>"))
    assert ids(oai(picaxml(1), "<dc/>")) == ["1", "!None"]


def test_entities_are_never_expanded(tmp_path):
    (secret := tmp_path / "secret").write_text("hidden")
    doctype = f'<!DOCTYPE c [<!ENTITY x SYSTEM "{secret.as_uri()}"><!ENTITY y "inner">]>'
    found = results(f"{doctype}<c>{picaxml('&x;')}{picaxml('&y;')}{picaxml(3)}</c>")
    assert ["not defined" in result.reason for result in found[:2]] == [True, True]
    assert found[2].record.id == "3"


FIELDS = [["003@", None, "0", "1"], ["036L", "09", "a", 'Klammern ]] [["']]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([FIELDS, FIELDS], indent=2),
        f"```json\n{json.dumps(FIELDS)}\n{json.dumps(FIELDS)}\n```\n",
        json.dumps([{"_id": "1", "record": FIELDS}, {"record": FIELDS, "_id": "1"}]),
    ],
)
def test_json_layouts(text):
    assert [record.first("036L", "a") for record in records(text)] == ['Klammern ]] [["'] * 2
