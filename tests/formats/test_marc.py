"""The MARC 21 mapping, field by field and in both directions."""

import pymarc
import pytest

from indexer import formats
from indexer.errors import ProfileError
from indexer.formats.marc import iso2709
from indexer.profile import Profile
from tests.formats.marc_samples import PROFILE, marc, plain, read, record, shown, written


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("245 10$a\x98Der\x9c Bote", "021A $aDer @Bote"),
        ("245 10$a\x98Der \x9cBote", "021A $aDer @Bote"),
        ("245 10$a<<Der>> Bote", "021A $aDer @Bote"),
        ("245 14$aDer Bote", "021A $aDer @Bote"),
        ("245 14$a<<Der>> Bote", "021A $aDer @Bote"),
        ("245 12$aL'œuvre", "021A $aL'@œuvre"),
        ("245 13$aal-Ahrām", "021A $aal-@Ahrām"),
        ("245 14$aHē Kathēmerinē", "021A $aHē @Kathēmerinē"),
        ("245 13$aBote", "021A $aBote"),
        ("245 19$aDie Zeit", "021A $aDie Zeit"),
        ("245 10$aListen \x98u.a.\x9c Bücher", "021A $aListen {u.a. Bücher"),
        ("245 10$aMail @work", "021A $aMail ＠work"),
        ("245 10$aMitteilungen / Stadt Kiel", "021A $aMitteilungen$eStadt Kiel"),
        ("245 10$aA$bB : C = \x98The\x9c D / E$cF", "021A $aA$dB$dC$fThe @D$eE$hF"),
        ("245 10$aA$h[Mikroform]$b= B", "021A $aA$nMikroform$fB"),
        ("245 10$aA$n[...]$pBeiheft", "021A $aA|021C $aBeiheft"),
        ("245 10$aA$nN$nI$pLöhne : Zahlen", "021A $aA|021C $lN|021C $lI$aLöhne$dZahlen"),
        ("245 10$aA$pB$pC$h[Mikroform]", "021A $aA|021C $aB|021C $aC$nMikroform"),
        ("245 10$aA$nReihe D, Recht|930 ##$rReihe D, Recht", "021A $aA|021C $rReihe D, Recht"),
        ("245 10$aA$pB|930 ##$aShelf 3", "021A $aA|021C $aB"),
        ("246 19$aA|246 10$aB|246 3#$aC", "025@ $aA|027A $aC|047C $aB"),
        ("246 1#$iUmschlag$aA|247 10$aB$fbis 1990", "046C $bUmschlag$aA|046D $aB$bbis 1990"),
        ("490 0#$aA / B|490 0#$aC$v3", "036E $aC$l3|036G $aA$bB"),
        ("533 ##$fA / B$fC$7d19871990", "011B $a1987$b1990|036L/09 $aA$bB|036L/09 $aC"),
        ("533 ##$7c2013uuuu|533 ##$7c20149999|533 ##$7nuuuuuuuu", "011B $a2013|011B $a2014"),
        ("533 ##$bBonn ; Kiel$c[s.n.]$d1987", "033N $pBonn$pKiel"),
        ("040 ##$erda|533 ##$fA / B", "010E $erda|036L/09 $aA / B"),
        ("530 ##$aMikrofilm: Bonn : FES", "037G $aMikrofilm$bBonn : FES"),
        ("001 77$a8", "003@ $077 a8"),
        ("555 8#$aIndex 1/10", "047P $aIndex 1/10"),
        ("090 ##$nsm$nfz|925 r#$arb", "013H $0fz|017A $asm$afz$arb"),
        ("022 ##$a0940-9211$y1234-5678", "005A $00940-9211|005B $01234-5678"),
        ("029 ad$a0940-9211|029 1#$aAU@", "005P $Sp$00940-9211"),
        (
            "082 74$a070$qDE-600|084 ##$a070$a320$qDE-600$2sdnb|082 04$a1",
            "045F $a1|045U $e070$e320",
        ),
        ("264 31$aBonn$bDietz|264 21$aKiel$canfangs", "033A $pBonn$nDietz|033B $pKiel$hanfangs"),
        ("780 00$tA$w(DE-101)1|785 00$tB$w(DE-600)2-3", "039E $bf$YA$91|039E $bs$YB$02-3"),
        ("856 40$uhttp://example.org/a-@b,", "009Q $uhttp://example.org/a-@b,"),
        ("889 ##$w(DE-600)60-7", "006S $060-7"),
        ("022 ##$a1$l2$m3$z4|023 0#$a5$z6", "005A $01$l2$m3$z4|005A $l5$m6"),
        ("210 0#$aBull.$bKiel|222 #4$aThe gull$bKiel", "005I $aThe @gull$bKiel|026C $aBull.$bKiel"),
        ("130 4#$aDie Möwe$pBeiheft|740 02$aTang", "022A $aDie @Möwe$pBeiheft|022A $aTang"),
        ("246 3#$aA$bB|247 10$aC$bD", "027A $aA$dB|046D $aC$dD"),
        ("700 1#$aGrimm, Jacob$0(DE-101)7", "028C $aGrimm$dJacob$97"),
        ("264 ##$aReston$bSurvey|264 #4$c1990", "033A $pReston$nSurvey"),
        ("024 7#$a10.5555/1$2doi|024 8#$aX1", "004P $010.5555/1|006Y $0X1"),
        ("084 ##$a7,26$2ssgn|651 #0$aKiel$vMaps", "044K $aKiel$xMaps|045T $a7,26"),
        ("776 ##$x1|787 0#$aKiel$sBote|773 08$tC", "039B $YC|039D $I1|039Z $lKiel$WBote"),
        ("001 z1|035 ##$a(DE-599)ZDB60-7", "003@ $0z1|006Z $060-7"),
        ("016 7#$a60-7$2DE-600|035 ##$a(DE-600)60-7$z(DE-600)3-x", "006S $03-X|006Z $060-7"),
        ("500 ##$a$aA|264 31$a :$bB", "033A $nB|037A $aA"),
    ],
)
def test_reading(source, expected):
    assert shown(read(source)) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("245 04$aThe times :$ba daily /$cby Us.", "021A $aThe @times$da daily$hby Us"),
        ("245 00$aZeit =$bTime.$nPart 1,$pU.S.A.", "021A $aZeit$fTime|021C $lPart 1$aU.S.A."),
        ("245 00$aA$h[microform] :$bfor ...", "021A $aA$nmicroform$dfor ..."),
        ("245 00$a法令集\u3000／$c北韓", "021A $a法令集$h北韓"),
        ("260 ##$aBonn ;$aKiel :$bDietz,$c1990.", "033A $pBonn$pKiel$nDietz"),
        ("533 ##$bKiel :$cUB,$f(Papers ; 12).", "033N $pKiel$nUB|036L/09 $aPapers$l12"),
        ("110 2#$aKiel.$bArchiv.", "029A $aKiel$bArchiv"),
    ],
)
def test_isbd_punctuation_is_removed(source, expected):
    assert shown(read(source, leader="00000nas a2200000 a 4500")) == expected


@pytest.mark.parametrize(
    ("code", "text", "script"),
    [
        ("Cyrl", "Мир", "Cyrl"),
        ("(N", "Мир", "Cyrl"),
        ("(3/r", "مصر", "Arab"),
        ("(2/r", "עם", "Hebr"),
        ("(S", "Νέα", "Grek"),
        ("$$1", "中國", "Hani"),
        ("$$1", "中の", "Jpan"),
        ("$$1", "中국", "Kore"),
        ("", "Мир", "Cyrl"),
    ],
)
def test_880_gives_the_twin_and_its_script(code, text, script):
    found = read(f"245 10$6880-07$aMir$pPro|880 10$6245-07/{code}$a{text}")
    assert shown(found) == f"021A $T01$ULatn$aMir|021A $T01$U{script}$a{text}|021C $aPro"


@pytest.mark.parametrize(
    ("leader", "fields", "expected"),
    [
        ("nas", "008 991118d19041933gw i||m|o|||||||||||ger c", "Od|ger|1904$b1933|t"),
        ("nas", "007 cr|008 991118c20009999gw u||p| |||||||||||und c", "Ob|2000"),
        ("nam", "008 991118t20001999gw ||||| |||||||||||eng c", "Aa|eng|2000"),
        ("nas", "008 991118d19uuuuuugw |||p|b|||||||||||||| c", "Eb|19XX$bXXXX"),
        ("ngs", "008 short", "Bb"),
    ],
)
def test_coded_fields(leader, fields, expected):
    data = marc(*fields.replace("cr|", "cr\n").split("\n"), leader=f"00000{leader} a2200000 c 4500")
    found = iso2709.parse(data, PROFILE, None).record
    assert "|".join(plain(field)[7:] for field in found if len(field.tag) == 4) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("001 123|003 DLC", "123"),
        ("001 99|003 DE-605|016 7#$a010000445$2DE-101|016 7#$a60-7$2DE-600", "010000445"),
        ("001 99|003 DE-605|016 7#$2DE-600$a60-7", "60-7"),
        ("001 99|003 DE-605|035 ##$a(DE-600)60-7", "99"),
        ("001 010000445|003 DE-101|016 7#$2DE-600$a60-7", "010000445"),
    ],
)
def test_id(source, expected):
    assert read(source).id == expected


@pytest.mark.parametrize(
    ("status", "source", "deleted", "target"),
    [
        ("d", "001 1", True, None),
        ("d", "001 1|889 ##$w(DE-600)60-7|889 ##$w(DE-101)010000445", True, "010000445"),
        ("c", "001 1|889 ##$w(DE-101)010000445", False, None),
    ],
)
def test_deletions_and_redirects_both_ways(status, source, deleted, target):
    found = read(source, leader=f"00000{status}as a2200000 c 4500")
    again = iso2709.parse(iso2709.write(found, PROFILE, print)[:-1], PROFILE, None).record
    assert (found.deleted, found.redirect) == (again.deleted, again.redirect) == (deleted, target)


def test_missing_indicators_do_not_hide_a_title():
    data = marc("245 10$aBote").replace(b"10\x1f", b"\x1f")
    assert shown(iso2709.parse(data, PROFILE, None).record) == "021A $aBote"


def test_a_pica_redirect_is_written_as_889():
    source = record("003@ $01|006S $060-7|009@ $bzu$9010000445")
    found = pymarc.Record(iso2709.write(source, PROFILE, print))
    assert found.leader[5] == "d"
    assert [field["w"] for field in found.get_fields("889")] == ["(DE-101)010000445"]


@pytest.mark.parametrize(("code", "kind"), [("z", "authority"), ("y", "holdings"), ("a", "title")])
def test_kinds(code, kind):
    parsed = iso2709.parse(marc("001 7", leader=f"00000n{code}  a2200000   4500"), PROFILE, None)
    assert (parsed.kind, parsed.record.id) == (kind, "7")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "021A $aDer @Bote$eKiel$dZeitung$hVerein",
            "245 10$a\x98Der\x9c Bote / Kiel$bZeitung$cVerein",
        ),
        ("021A $aA|021C $aB", "245 10$aA$n[...]$pB|930 ##$aB"),
        ("011B $a1987$b1990|036L/09 $aA$bB", "533 ##$aReproduktion$fA / B$7d19871990"),
        ("011B $a2016$n2016|033N $pKöln", "533 ##$aReproduktion$bKöln$d2016$7c2016uuuu"),
        ("010E $erda|036L $aA$bB", "040 ##$erda|533 ##$aReproduktion$fA // B"),
        (
            "047P $T01$UGrek$aΕυρετήριο|047P $T01$ULatn$aHeuretērio",
            "555 8#$6880-01/Latn$aHeuretērio|880 8#$6555-01/Grek$aΕυρετήριο",
        ),
        ("027A $T01$UArab$aمصر", "880 13$6246-00/Arab/r$aمصر"),
        ("029A $91$8Kiel$$bArchiv [Tb1]", "110 2#$0(DE-101)1$aKiel. Archiv"),
        ("039E $bf$aVorg.$91$aKiel$YBote", "780 00$iVorg.$w(DE-101)1$aKiel$tBote"),
        ("028C $97$dJacob$aGrimm", "700 1#$0(DE-101)7$aGrimm, Jacob"),
        ("005I $01$aBote$bKiel", "029 aa$a1 = Bote|222 #0$aBote$bKiel"),
        ("005I $aBote", "222 #0$aBote"),
        ("039C $91$060-7$7Tb1$04-3$YBote", "770 08$w(DE-101)1$w(DE-600)60-7$tBote"),
        ("039C $rBote", "740 0#$aBote|770 08$tBote"),
        ("034D $aBände|034I $a30 cm", "300 ##$aBände$c30 cm"),
        ("017B $aZDB-1-A$aZDB-1-B", "912 ##$aZDB-1-A|912 ##$aZDB-1-B"),
    ],
)
def test_writing(source, expected):
    assert written(record(source)) == expected


def test_what_marc_cannot_carry_is_named_alike_for_every_record():
    lost = []
    for note in ("one", "two"):
        source = record(f"002@ $0Abvz|021A $aA|021C $Sa$aB|047A $a{note}")
        iso2709.write(source, PROFILE, lost.append)
    assert lost == 2 * [
        "all of 002@ $0",
        "021C $S as such",
        "field 047A as such",
    ]


def test_what_has_no_mapping_survives_marc_to_marc():
    source = (
        "653 1#$6880-01$aTolstoj|245 10$6880-02/Latn$aMir|264 31$aBonn$c1990-|650 #7$aMusik$2gnd"
        "|880 1#$6653-01/(N$aТолстой|880 10$6245-02/Cyrl$aМир"
    )
    found = read("001 1|" + source)
    assert [field.name for field in found if field.tag > "099" and len(field.tag) == 3] == [
        "653/1#",
        "264/31",
        "650/#7",
        "880/1#",
    ]
    assert sorted(written(found).split("|")) == sorted(source.split("|"))


@pytest.mark.parametrize(
    "source",
    [
        "022 ##$a1|023 0#$a2|222 #0$aBote",
        "029 aa$a1 = Bote|222 #0$aBote",
        "035 ##$a(DE-600)60-7|772 08$tA|773 08$tB",
        "016 7#$a60-7$2DE-600",
        "530 ##$aAlso online : free",
        "245 10$6880-01$aMir|246 13$aA$bB$nC",
    ],
)
def test_marc_to_marc_neither_loses_nor_repeats(source):
    assert written(read("001 1|" + source)) == source


def test_the_id_of_a_record_without_a_number_outlasts_marc_to_marc():
    found = read("653 1#$aTolstoj|245 10$aMir|264 31$aBonn|651 #0$aRussia|650 #0$aPeace")
    assert read(written(found)).id == found.id


def test_a_zdb_id_in_035_never_becomes_the_id():
    found = read("035 ##$a(DE-600)60-7|245 10$aBote")
    assert (found.id[0], found.values("006S", "0")) == ("h", ["60-7"])


def test_a_holdings_record_is_written_as_it_came():
    fields = "001 7", "004 8", "852 ##$aDE-1", "500 ##$aNote", "859 01$i1990"
    data = marc(*fields, leader="00000ny  a22000003n 4500")
    lost = []
    found = iso2709.parse(data, PROFILE, None).record
    assert (iso2709.write(found, PROFILE, lost.append)[:-1], lost) == (data, [])


def test_a_profile_adds_a_field():
    rule = {"marc": "520 3#", "subfields": {"a": "a"}}
    profile = Profile.extended({"marc": {"fields": {"047I": rule}}})
    data = iso2709.write(record("047I $aSummary"), profile, print)
    assert pymarc.Record(data)["520"]["a"] == "Summary"
    assert shown(iso2709.parse(data[:-1], profile, None).record) == "047I $aSummary"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"fields": {"47I": []}}, "expected a PICA"),
        ({"fields": {"047I": "520"}}, "expected a table"),
        ({"fields": {"047I": {"subfields": {"a": "a"}}}}, "'marc' is missing"),
        ({"fields": {"047I": {"marc": "520"}}}, "either subfields or a routine"),
        ({"fields": {"047I": {"marc": "008", "subfields": {"a": "a"}}}}, "not '008'"),
        ({"fields": {"047I": {"marc": "520", "subfields": {"a": 1}}}}, "subfields.a"),
        ({"fields": {"047I": {"marc": "520", "routine": "magic"}}}, "not 'magic'"),
        ({"fields": {"047I": {"marc": "520", "nonfiling": 3}}}, "from 1 to 2"),
        ({"carriers": {"X": {"type": "a"}}}, "'forms' is missing"),
        ({"colour": 1}, "unknown setting 'colour'"),
    ],
)
def test_a_malformed_profile_is_refused(section, message):
    with pytest.raises(ProfileError, match=message):
        Profile.extended({"marc": section})


def test_the_fixtures_lose_no_title_on_the_way(fixtures):
    for entry in formats.read(sorted(fixtures.glob("*.pica3")), PROFILE):
        data = iso2709.write(entry.record, PROFILE, print)
        found = iso2709.parse(data[:-1], PROFILE, None).record
        for tag in ("021A", "021C", "036L", "047P", "011B"):
            assert sorted(found.values(tag, "abelr")) == sorted(entry.record.values(tag, "abelr"))
