"""Invented journals with histories and editions, and those who hold them."""

from indexer.holdings import Holding, as_record
from indexer.holdings.ranges import Wall
from tests.records import record

PRINT, ONLINE, FILM = "Abxz", "Obxz", "Ebxz"


def title(id, name, years="", *more, type=PRINT, numbering=""):
    first, _, last = years.partition("-")
    lines = [f"011@ $a{first}" + (f"$b{last}" if last else "")] if years else []
    lines += [f"031@ $a{numbering}"] if numbering else []
    return record(id, name, f"002@ $0{type}", *lines, *more)


def earlier(id, words=""):
    return f"039E $bf$a{words}$9{id}" if words else f"039E $bf$9{id}"


def later(id, words=""):
    return f"039E $bs$a{words}$9{id}" if words else f"039E $bs$9{id}"


def edition(id, words="Online-Ausg."):
    return f"039D $a{words}$9{id}"


def held(title_id, isil, statement, **more):
    return as_record(
        Holding(f"{title_id}-{isil}", isil, statement=statement, **more), title_id, "", "marc"
    )


def link(*subfields):
    return "009Q $uhttps://example.org/text" + "".join(subfields)


ISSN, KEPT_ISSN, FREE_ISSN, EMBARGO_ISSN = "9990-0211", "9990-022X", "9990-0238", "9990-0246"

RECORDS = [
    # Three titles in a row. The last is also online and on film, and has a translation.
    title("first", "Sielblatt", "1900-1949", later("second"), numbering="1.1900 - 50.1949"),
    title(
        "second",
        "Schlickforschung",
        "1950-1979",
        *(earlier("first"), later("third")),
        numbering="51.1950 - 80.1979; damit Ersch. eingest.",
    ),
    title(
        "third",
        "Marsch und Geest",
        "1980",
        *(f"005A $0{ISSN}", "006Z $09900101-9", earlier("second"), edition("web")),
        edition("english", "Engl. Ausg."),
        numbering="81.1980 -",
    ),
    title(
        "web",
        "Marsch und Geest",
        "1995",
        link("$xVerlag; 96.1995 - 101.2000$zkostenfrei"),
        type=ONLINE,
    ),
    title("film", "Marsch und Geest", "1980", "039I $aReproduktion von$9third", type=FILM),
    title("english", "Marsh and heath", "1980", edition("third", "Dt. Ausg.")),
    title(
        "scan",
        "Schlickforschung",
        "1950-1979",
        edition("second", "Druckausg."),
        link("$xD$zLF"),
        type=ONLINE,
    ),
    held("first", "DE-X1", "1.1900 - 50.1949", shelf_mark="A 1", name="Dyke Library"),
    held("second", "DE-X1", "51.1950 - 80.1979", shelf_mark="A 2", name="Dyke Library"),
    held("third", "DE-X1", "81.1980 - 99.1998,6", shelf_mark="A 3", name="Dyke Library", loan="c"),
    held("third", "DE-X2", "81.1980 -", loan="b", bik="990002-2"),
    held("third", "DE-X3", "81.1980 -", loan="d"),
    held("third", "DE-X4", "81.1980 - 85.1984", loan="a"),
    held("film", "DE-X5", "81.1980 -", loan="a"),
    held("web", "ZDB-1-NAT", "96.1995 -", loan="e", urls=("https://example.org/licensed",)),
    held("english", "DE-X6", "81.1980 -"),
    # One ISSN through a change of title, and no numbering in the records.
    title("old", "Buhnenbote", "1950-1969", f"005A $0{KEPT_ISSN}", later("new")),
    title("new", "Buhne und Lahnung", "1970", f"005A $0{KEPT_ISSN}", earlier("old")),
    held("old", "DE-X1", "1.1950 - 20.1969"),
    held("new", "DE-X1", "21.1970 -"),
    title(
        "free",
        "Tidal notes",
        "1990",
        f"005A $0{FREE_ISSN}",
        link("$zkostenfrei$31995-2005"),
        type=ONLINE,
    ),
    title("embargo", "Seagrass bulletin", "2000", f"005A $0{EMBARGO_ISSN}", type=ONLINE),
    held("embargo", "DE-X1", "1.2000 -", walls=(Wall(False, 6, "M"),)),
    title("twin1", "Mitteilungen", "1950", "033A $pHusum"),
    title("twin2", "Mitteilungen", "1950", "033A $pEmden"),
    held("twin1", "DE-X1", "1950 -"),
]
