import re

import pytest

from indexer.formats import read, to_text
from tests.formats.reading import PROFILE, plain, records, results, written

SPELLINGS = [
    ("4000 Titel : Zusatz = Title / A : B = C", "021A $aTitel$dZusatz$fTitle$hA : B = C"),
    ("4000 Bericht // Amt [[Tonträger]] : Zusatz", "021A $aBericht$eAmt$nTonträger$dZusatz"),
    ("4000 M*A*S*H {news}", "021A $aM*A*S*H {news}"),
    ("4000 US$$ bonds", "021A $aUS$$ bonds"),
    ("4000 $aEins : zwei", "021A $aEins : zwei"),
    ("4000 Titel$dEins : zwei", "021A $aTitel$dEins : zwei"),
    ("4000 $T01$UCyrl%%Книга : журнал", "021A $T01$UCyrl$aКнига$dжурнал"),
    ("4005 *Reihe A*Leitfaden", "021C $lReihe A$aLeitfaden"),
    ("4005 *Reihe A* / Archiv", "021C $lReihe A$hArchiv"),
    ("4005 *1* [[Tonträger]]", "021C $l1$nTonträger"),
    ("4005 *1*|a|Titel // Amt = Title // Office", "021C $l1$Sa$aTitel$eAmt$fTitle$eOffice"),
    ("4005 * A,* Titel", "021C $l A,$a Titel"),
    ("4005 *Reihe A", "021C $a*Reihe A"),
    ("4005 {05. Krimi : Auswahl / Heyne}", "021C $r05. Krimi : Auswahl / Heyne"),
    ("4119 Katalog // Archiv : 2 / Amt", "036L/09 $aKatalog$bArchiv : 2 / Amt"),
    ("1109 1987-1989", "011B $a1987$b1989"),
    ("0600 sm;fz", "017A $asm$afz"),
    ("1500 /1ger/1eng", "010@ $ager$aeng"),
    ("2013 |p|0940-9211*", "005P $Sp$00940-9211"),
    ("0599 13-09-04 : u!800000021!", "009@ $a13-09-04$bu$9800000021"),
    ("3100 !123X!Land$bAmt [Tb1]$BVerfasser", "029A $9123X$8Land$$bAmt [Tb1]$BVerfasser"),
    ("4024 /v1/b1870/V44/E1912", "031N $d1$j1870$n44$k1912"),
    ("4030 Köln ; Bonn : Verlag", "033A $pKöln$pBonn$nVerlag"),
    ("4085 =u http://example.org/?a=b=x H", "009Q $uhttp://example.org/?a=b$xH"),
    ("4212 Abweichender Titel: RBTI", "046C $bAbweichender Titel$aRBTI"),
    ("4213 %Gesehen: 2007", "046D $pGesehen: 2007"),
    ("4244 f#Vorg.!123!--Abxz--: C# news", "039E $bf$aVorg.$9123$8--Abxz--: C# news"),
    ("4244 s#{Forts.: Bote}", "039E $bs$rForts.: Bote"),
    ("4999 Unbekannt : ganz$bmehr", "4999 $aUnbekannt : ganz$bmehr"),
    ("099Q/03 $zfremd", "099Q/03 $zfremd"),
]
ALSO_READ = [
    ("1109 2008$b2013$n2014", "011B $a2008$b2013$n2014"),
    ("1100 1973-", "011@ $a1973"),
    ("1100 1904 – 1933", "011@ $a1904$b1933"),
    ("0600 sm; fz", "017A $asm$afz"),
    ("2010 0940-9211", "005A $00940-9211"),
    ("3120 !123!Amt", "029F $9123$8Amt"),
    ("4000 Preis in $ und €", "021A $aPreis in $$ und €"),
    ("4000 Titel\xa0:\xa0Zusatz", "021A $aTitel$dZusatz"),
    ("4000 Titel = |a|Title", "021A $aTitel$Sa$fTitle"),
    ("4000 $T01$UCyrlКнига", "021A $T01$UCyrl$aКнига"),
]


@pytest.mark.parametrize(("line", "expected"), SPELLINGS + ALSO_READ)
def test_marks_divide_a_field(line, expected):
    assert plain(f"0100 1\n{line}\n").replace("003@ $01", "").strip() == expected


@pytest.mark.parametrize("line", [line for line, _ in SPELLINGS])
def test_fields_are_written_as_cataloguers_type_them(line):
    text = f"0100 1\n{line}\n"
    assert to_text(records(text)[0], "pica3", PROFILE) == text


def test_a_copy_numbers_its_fields():
    assert plain("0100 1\n7002 x\n7101 Fd 7\n8032 #2#1904\n7003 x\n7100 MF").splitlines()[1:] == [
        "208@/02 $bx",
        "209A/02 $aFd 7$x01",
        "209B/02 $g2$a1904$x32",
        "208@/03 $bx",
        "209A/03 $aMF$x00",
    ]


def test_fields_keep_their_lines_when_put_in_order():
    (entry,) = results("\n\n0100 1\n4000 Titel\n0500 Abxz\n")
    assert [field.tag for field in entry.record] == ["002@", "003@", "021A"]
    assert entry.lines == [5, 3, 4]


def test_slips_are_read_with_a_warning():
    (entry,) = results("0100 1\n4000 $T01$UCyrlКнига\n4119\n")
    assert entry.warnings == ["field 4000: %% is missing after $T01$UCyrl", "field 4119 is empty"]


def test_a_download_takes_its_id_and_dates_from_the_header():
    download = (
        "SET: S1 [2] TTL: {0}    PPN: 12{0}    SEITE1 .\r\n\r\n"
        "Eingabe: 0206:06-09-18 Änderung: 2026:25-01-19 20:10:17 Status: 0206:17-10-18\r\n\r\n"
        "0500 Abxz\r\n4000 Bote\r\n\r\n[0001 ] Leipzig\r\n7001 x\r\n\r\n"
    )
    first, second = records(download.format(1) + download.format(2))
    assert (first.id, second.id) == ("121", "122")
    assert first.values("001B", "0t") == ["2026:25-01-19", "20:10:17"]
    assert first.first("208@", "b") == "x"


def test_fixtures_are_known_distinct_and_written_back_unchanged(fixtures):
    seen = []
    for path in fixtures.glob("*.pica3"):
        found = records(path.read_bytes())
        assert {field.tag for record in found for field in record} <= PROFILE.fields.known
        assert written(found, "pica3").strip() == path.read_bytes().strip()
        seen += [record.id for record in found]
    assert len(seen) == len(set(seen)) > 20


def test_every_tag_in_the_field_descriptions_is_known(shared):
    text = "".join(path.read_text(encoding="utf-8") for path in (shared / "zeta").iterdir())
    tags = set(re.findall(r"(?m)^(?:\.\.\.|\*\*)?(\d{4}) ", text))
    assert len(tags) > 40
    assert [tag for tag in tags if not PROFILE.fields.target(tag)] == []


def test_acceptance_records_are_the_same_in_pica3_and_plain(shared):
    pica3, pp = (
        [entry.record for entry in read([shared / "acceptance" / name], PROFILE)]
        for name in ("records.pica3", "records.pp")
    )
    assert len(pica3) == 23
    assert pica3 == pp
