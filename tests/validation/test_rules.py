"""Each rule on records that break it and on near misses that do not."""

import io
import sys
from collections import Counter

import pytest

from indexer import formats
from indexer.record import Record
from indexer.validation import RULES, Finding, validate
from tests.formats.marc_samples import PROFILE, read, record

TWINS = "{0} $T01$ULatn%%Mir¦{0} $T01$UCyrl%%Мир"
MICROFORM = "0500 Abxz¦0600 sm¦"

# For each rule: the records that break it, then those that are valid.
CASES = {
    "microform-code-missing": (
        ["0500 Abxz¦1109 1987", "0500 Abxz¦0600 ld¦4119 Katalog"],
        ["0500 Abxz¦0600 fz;sm¦1109 1987¦4119 Katalog", "0500 Ebxz¦1109 1987"],
    ),
    "digitisation-code-missing": (
        ["0500 Obxz¦1109 1987", "0500 Sbxz¦0600 sm¦4119 Katalog"],
        ["0500 Obxz¦0600 ld¦1109 1987¦4119 Katalog"],
    ),
    "series-record-type": (
        [MICROFORM + "1505 $erda¦4119 Katalog", "0500 Bbxz¦1505 $erda¦4119 Katalog"],
        ["0500 Ebxz¦1505 $erda¦4119 Katalog", "0500 Bbxz¦4119 Katalog"],
    ),
    "reproduction-year-form": (
        ["1109 87", "1109 1987-90", "1109 19XX", "1109 $b1990"],
        ["1109 1987", "1109 1987$b1990$n[1987]"],
    ),
    "reproduction-years-order": (["1109 1990-1987"], ["1109 1987-1987"]),
    "reproduction-series-missing": (
        [
            "4237 Mikrofilm # Bonn : FES. (Alte Zeitungen)",
            "4119 Erste¦4237 Film # Kiel. (Erste) ; (Zweite)",
        ],
        ["4119 Die @Bände¦4237 Film # Kiel. (Die Bände ; 3)", "4237 Film # Frankfurt (Oder) : UB"],
    ),
    "reproduction-year-missing": (
        ["4237 Film # Bonn : FES, 1987", "1109 1987¦4237 Film # Bonn : FES, 1987-1990. 3 Rollen"],
        [
            "1109 1987-1990¦4237 Film # Bonn : FES, 1987 - 1990",
            "4119 Papers¦4237 Film # Kiel. (Papers, 1850 - 1900)",
        ],
    ),
    "script-subfield-missing": (
        ["4119 $T01%%Mir", "4203 $UCyrl%%Мир"],
        [TWINS.format("4119")],
    ),
    "script-repeat-unmarked": (
        ["4119 Mir¦4119 Мир", "4119 Mir¦4119 $T01$UCyrl%%Мир"],
        ["4119 Mir¦4119 Pravda", "4119 Мир", TWINS.format("4119") + "¦4119 Pravda"],
    ),
    "index-note-repeated": (
        ["4203 Index 1¦4203 Index 2", "4203 $T01$ULatn%%Index 1¦4203 $T02$ULatn%%Index 2"],
        ["4203 Index 1", TWINS.format("4203")],
    ),
    "script-code-unknown": (["4119 $T01$UKyri%%Мир"], ["4119 $T01$UCyrl%%Мир"]),
    "script-mismatch": (
        ["4119 $T01$UGrek%%Мир", "4119 $T01$ULatn%%Мир a", "4000 $T01$UHant%%Zhong guo"],
        [
            "4119 $T01$UCyrl%%Мир Personal Computer",
            "4119 $T01$ULatn%%pečatʹ α",
            "4000 $T01$UJpan%%ひらがな",
            "4000 $T01$UHans%%中国",
            "4000 $T01$ULatf%%Zeitung",
            "4203 $T01$UGrek%%1/10",
        ],
    ),
    "subseries-record-type": (
        ["0500 Aau¦4005 Beiheft", "0500 Acxz¦4005 Beiheft"],
        ["0500 Abvz¦4005 Beiheft", "0500 Odxz¦4005 Beiheft"],
    ),
    "legacy-record-type": (
        ["0500 Ad¦4005 Beiheft", "0500 Abn¦4005 Beiheft", "0500 AE¦4005 Beiheft"],
        ["0500 Ad¦4000 Bote"],
    ),
    "legacy-function-code": (["4005 |a|Denkmalpflege"], ["4005 Denkmalpflege"]),
    "legacy-subseries-text": (["4005 {05. Krimis}"], ["4005 Listen {[u.a.] Bücher"]),
    "subseries-numbering-blank": (
        [
            "4005 * A*Recht",
            "4005 *A *Recht",
            "4005 *A* Recht",
            "4005 *A*/ Kiel",
            "4005 *A* : Zusatz",
        ],
        ["4005 *Reihe A*Recht", "4005 *A* / Kiel"],
    ),
    "subseries-numbering-punctuation": (
        ["4005 *Reihe A,*Recht", "4005 *Reihe 1.*", "4005 *A*, Recht"],
        ["4005 *N.F.*Recht", "4005 *2. Abt.*", "4005 *A*... und Recht"],
    ),
    "subseries-numbering-unclosed": (["4005 *A Recht"], ["4005 Leser*innen"]),
    "subseries-order": (
        ["4005 Recht : Zusatz [[Mikroform]]"],
        ["4005 *A*Recht // Kiel [[Mikroform]] : Zusatz = Law // Kiel / Verein"],
    ),
    "material-designation-misplaced": (
        ["4000 Bote [[Mikroform]]¦4005 Recht", "4005 Recht [[Mikroform]]¦4005 Beiheft"],
        [
            "4000 Bote [[Mikroform]]",
            "4005 Recht¦4005 Beiheft [[Mikroform]]",
            "4005 $T01$ULatn%%Mir [[Mikroform]]¦4005 $T01$UCyrl%%Мир [[Mikroform]]",
        ],
    ),
    "subfield-repeated": (
        ["1109 2005$b2005$b2005", "4119 A // B // C", "4203 A$aB"],
        ["4005 A : B : C = D = E"],
    ),
    "nonsort-mark-missing": (
        ["1500 /1ger¦4000 Der Bote", "1500 /1fre¦4005 L'œuvre", "1500 /1ara¦4119 al-Ahrām"],
        [
            "1500 /1ger¦4000 Der @Bote",
            "1500 /1eng¦4000 Die casting",
            "1500 /1eng¦4000 A to Z",
            "1500 /1ger¦4000 Derby heute",
        ],
    ),
    "title-missing": (
        ["4000  ¦0100 800000013", "4000 $hAmt"],
        ["4000 Bote", "0500 Af¦4000 $9800000013", "4000 $hAmt¦009@ $bd"],
    ),
    "issn-check-digit": (
        ["2010 0940-9212*", "2010 0940-921*"],
        ["2010 0940-9211*", "2010 0103-507X*", "2019 0940-9212*"],
    ),
    "zdb-id-check-digit": (["2110 731377-8", "2110 ZDB60-7"], ["2110 731377-9", "2110 127806-x"]),
    "idn-check-digit": (["0100 800000014", "0100 abc"], ["0100 800000013", "0100 104133527X"]),
}


def findings(text):
    text += "" if "4000 " in text else "¦4000 Bote"
    stream = io.BytesIO(text.replace("¦", "\n").encode())
    (entry,) = formats.read([stream], PROFILE, format="pica3")
    return validate(entry.record, PROFILE)


def test_every_rule_has_cases_and_is_in_the_manual(fixtures):
    assert CASES.keys() == RULES.keys()
    manual = (fixtures.parent / "docs/validation.md").read_text(encoding="utf-8")
    assert [
        rule.name for rule in RULES.values() if f"| `{rule.name}` | {rule.severity} |" not in manual
    ] == []


@pytest.mark.parametrize(
    ("name", "text"), [(name, text) for name in CASES for text in CASES[name][0]]
)
def test_broken(name, text):
    assert [finding.rule for finding in findings(text)] == [name]


@pytest.mark.parametrize("text", [text for _, valid in CASES.values() for text in valid])
def test_valid(text):
    assert findings(text) == []


def test_a_finding_names_the_field_as_cataloguers_do():
    message = "in a record of type O, the field needs the code ld in 0600"
    assert validate(record("002@ $0Obxz|036L/09 $aKatalog|021A $aBote"), PROFILE) == [
        Finding(
            "digitisation-code-missing", "error", 1, "4119", message, "Add the code ld to 0600."
        )
    ]


@pytest.mark.parametrize(
    "source",
    [
        record("001A $01240:04-09-13|002@ $0Aau|006S $0447134485|011B $a2013|021C $aBeiheft"),
        record("002@ $0Abxz|009@ $bd|011B $a87"),
        record("002@ $0Abxz|021A $aA|009Q $THTTP$uhttp://example.org|039E $91$Ufoo"),
        read("001 ocm1|245 10$aA$pB|533 ##$7d19871990|555 8#$aA|555 8#$aB"),
        read("005 2013|016 7#$a60-7$2DE-600|245 10$aA$h[Mikroform]$n[...]$pB"),
        read("016 7#$a60-7$2DE-600|040 ##$erda|245 10$aA|533 ##$aFilm$fKatalog$m1.1900"),
    ],
)
def test_no_alarm_for_what_other_catalogues_and_formats_do_otherwise(source):
    assert validate(source, PROFILE) == []


def test_a_zdb_record_in_marc_is_checked():
    found = validate(read("016 7#$a60-7$2DE-600|245 10$aA|533 ##$7d19901987"), PROFILE)
    assert [own.rule for own in found] == ["microform-code-missing", "reproduction-years-order"]


@pytest.mark.slow
def test_the_real_files_have_notices_only(shared):
    files = [path for own in ("pica", "marc", "mab") for path in (shared / "data" / own).iterdir()]
    large_or_foreign = ("gpo-9054.mrc.xz", "unimarc-3.mrc")
    paths = [shared / "acceptance/records.pica3"]
    paths += [path for path in files if path.name not in large_or_foreign]
    entries = [entry for entry in formats.read(paths, PROFILE) if entry.kind == "title"]
    found = Counter(own.severity for entry in entries for own in validate(entry.record, PROFILE))
    assert list(found) == ["notice"]


def test_an_001_without_003_is_no_idn():
    fields = "001 000554281|{}016 7#$a60-7$2DE-600|245 10$aA"
    assert validate(read(fields.format("")), PROFILE) == []
    (finding,) = validate(read(fields.format("003 DE-101|")), PROFILE)
    assert finding.rule == "idn-check-digit"


def test_a_record_without_a_title_is_reported_whatever_its_catalogue():
    (finding,) = validate(read("001 ocm1|003 OCoLC|022 ##$a0940-9211"), PROFILE)
    assert (finding.rule, finding.field, finding.tag) == ("title-missing", None, "4000")


def test_an_identical_repeat_counts_as_one():
    note = record("047P $aIndex").fields[0]
    found = validate(Record([*record("021A $aBote"), note, note]), PROFILE)
    assert [(own.rule, own.field) for own in found] == [("index-note-repeated", 2)]


def calls(work):
    """How many Python functions and lines the work runs."""
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(before)
    return count


@pytest.mark.slow
@pytest.mark.parametrize(
    "group",
    [
        "011B $a1987|033N $pKiel|036L/09 $aReihe {0}|037G $aFilm # Kiel, 1990. (Andere {0})",
        "021C $lReihe {0}$aDer Bote$nFilm|010@ $ager|017A $ax{0}",
        "021C $aМир {0}|021C $T{0}$UCyrl$aМир|047P $aIndex {0}|010E $ex|533/## $7d|011B $a1987",
    ],
)
def test_work_is_linear_in_repeated_fields(group):
    def work(count):
        groups = "|".join(group.format(number) for number in range(count))
        repeated = record(f"002@ $0Abxz|021A $aBote|{groups}")
        return calls(lambda: validate(repeated, PROFILE))

    assert work(1200) < 4.2 * work(300)


def test_the_date_in_a_mab2_003_does_not_make_a_record_foreign():
    fields = b"001 1\x1e003 20160519023236\x1e025z60-7\x1e052 p\x1e331 Bote\x1e619b1990\x1e\x1d"
    (entry,) = formats.read([io.BytesIO(b"00000nM2.01200024      h" + fields)], PROFILE)
    assert "microform-code-missing" in [own.rule for own in validate(entry.record, PROFILE)]
