import pytest

from indexer import Catalog, Serial
from indexer.locating import free_access
from indexer.record import Field, Record
from tests.locating.world import FILM, ONLINE, edition, link, title

TITLES = [
    title(
        "p",
        "Wattbote",
        "1950",
        "010@ $ager",
        edition("web", "Erscheint auch als$nOnline-Ausgabe"),
        edition("disc", "CD-ROM-Ausg."),
        edition("english", "Engl. Online-Ausg."),
        edition("regional", "Parallelausg."),
        edition("short", "Verkürzte Online-Ausg."),
        "039D $9unsaid",
        "039E $bs$aOnline-Ausg. u. Forts.$9going-on",
        "039C $9supplement",
    ),
    title("web", "Wattbote", "1990", edition("licence", "Nationallizenz"), type=ONLINE),
    title("licence", "Wattbote", "1990", type=ONLINE),
    title("reprint", "Wattbote", "1950", "039H $aNachdruck von$9p"),
    title("unsaid", "Wattbote", "1950", type=FILM),
    title("going-on", "Wattbote online", "2000", type=ONLINE),
    title("disc", "All our journals", "1995", edition("stranger", "Druckausg."), type="Sbxz"),
    title("stranger", "Moorbote", "1950"),
    title("english", "Mudflat messenger", "1950", "010@ $aeng", type=ONLINE),
    title("regional", "Wattbote Nord", "1950"),
    title("short", "Wattbote kompakt", "1950", type=ONLINE),
    title("supplement", "Beiheft", "1950"),
]


def test_only_records_with_the_same_pages_are_editions(tmp_path):
    Catalog.build(tmp_path / "index", TITLES)
    with Catalog.open(tmp_path / "index") as catalog:

        def editions(id):
            return {each.id for each in catalog.editions(Serial(catalog.get(id)))}

        assert editions("p") == {"web", "licence", "reprint", "unsaid", "going-on", "disc"}
        assert editions("reprint") == {"p", "web", "unsaid"}
        assert editions("stranger") == {"disc"}
        assert editions("english") == set()


@pytest.mark.parametrize(
    ("subfields", "answers"),
    [
        ("$zkostenfrei", "no yes yes"),
        ("$xH$zLF", "no yes yes"),
        ("$4LF", "no yes yes"),
        ("$zOpen Access", "no yes yes"),
        ("$zkostenfrei$31995-2005", "no yes no"),
        ("$xVerlag; 6.1995 - 16.2005$zkostenfrei", "no yes no"),
        ("$xVerlag; 1.1990 - 15.2004: Abstracts; 16.2005 -: Volltexte$zkostenfrei", "no no yes"),
        ("$zteilw. kostenfrei", "no partly partly"),
        ("$zKW", "no partly partly"),
        ("$xVerlag; Volltexte nach 12 Monaten frei verfügbar$zteilw. kostenfrei", "no yes yes"),
        ("$xVerlag", ""),
        ("$xVerlag; 1.1990 -$zDeutschlandweit zugänglich", ""),
        ("$znicht kostenfrei", ""),
        ("$zFree access for subscribers", ""),
        ("$zkostenfrei$3Inhaltsverzeichnis", ""),
        ("$zkostenfrei$3Table of contents 1990-", ""),
    ],
)
def test_free_access_in_1980_2000_and_2010(subfields, answers):
    serial = Serial(title("1", "Tidal notes", "1990", link(subfields), type=ONLINE))
    covers = [
        each.judged(year).covers for each in free_access(serial) for year in (1980, 2000, 2010)
    ]
    assert " ".join(covers) == answers


def test_a_link_without_coverage_has_the_numbering_of_its_title():
    numbering = "5.1994 - 9.1998; damit Ersch. eingest."
    [free] = free_access(Serial(title("1", "T", "1994-1998", link("$zLF"), numbering=numbering)))
    assert [free.judged(volume=volume).covers for volume in (4, 5)] == ["no", "yes"]


@pytest.mark.parametrize(
    "numbering", ["Nachgewiesen 5.1994 - 9.1998[?]", "Folge 5 - 9", "wechselt"]
)
def test_a_link_has_the_years_of_its_title_however_that_is_numbered(numbering):
    [free] = free_access(Serial(title("1", "T", "1994-1998", link("$zLF"), numbering=numbering)))
    assert [free.judged(year).covers for year in (1996, 2000)] == ["yes", "no"]


@pytest.mark.parametrize("tag", ["037J", "533"])
def test_a_scan_is_free_only_as_far_as_it_goes(tag):
    scan = title("scan", "Wattbote", "1900-1949", link("$zkostenfrei"), type=ONLINE)
    note = Field(tag, "", (("a", "Online-Ausgabe"), ("m", "1.1900 - 10.1909")))
    [free] = free_access(Serial(Record([*scan, note])))
    assert [free.judged(year).covers for year in (1909, 1910)] == ["yes", "no"]
