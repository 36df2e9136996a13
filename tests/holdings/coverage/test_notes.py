"""What notes do to the run ``1.1990 - 37.2026``."""

import pytest

from indexer.holdings import Holding
from indexer.serial import Years
from tests.holdings.coverage.asking import TODAY, answers

RUN = "1.1990 - 37.2026"


@pytest.mark.parametrize(
    ("note", "wall"),
    [
        ("Nur laufender und vorheriger Jg. vorh.", "+002Y"),
        ("nur die aktuellsten 2 Jahrgänge", "+002Y"),
        ("Nur die letzten fünf Jahre vorhanden", "+005Y"),
        ("Nur lfd. Jg. und 2 Vorjahre", "+003Y"),
        ("Nur lfd. Jg., ältere werden ausgesondert", "+001Y"),
        ("Aufbewahrungsfrist 3 Jahre", "+003Y"),
        ("Hefte werden sechs Monate aufbewahrt", "+006M"),
        ("Wird nach 2 Jahren makuliert", "+002Y"),
        ("Current 5 years only retained", "+005Y"),
        ("Latest 2 years only", "+002Y"),
        ("Library retains latest 3 years plus current year", "+004Y"),
        ("Issues discarded after 6 weeks", "+042D"),
        ("Der letzte Jg. ist nicht zugänglich", "-001Y"),
        ("Volltexte nach 12 Monaten frei verfügbar", "-012M"),
        ("Most recent 1 year(s) 6 month(s) not available.", "-018M"),
        ("Embargo: twelve months", "-012M"),
    ],
)
def test_a_note_that_is_a_wall(note, wall):
    holding = Holding("1", statement="1.1990 -", comment=note)
    assert str(holding.wall) == wall
    assert holding.judged(2000, None, TODAY).covers == ("no" if wall[0] == "+" else "yes")


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("[L]", "2000=partly 1980=no"),
        ("Es sind nur Ausgaben mit Sportbezug im Bestand", "2005=partly"),
        ("Einzelne Hefte fehlen", "2005=partly"),
        ("Teilw. vorh.", "2005=partly"),
        ("Nahezu lückenlos", "2005=partly"),
        ("Almost complete", "2005=partly"),
        ("Scattered issues", "2005=partly"),
        ("Es fehlen 1995, 1997 und 1999", "1995=no 1996=yes 1997=no 1999=no"),
        ("Jg. 3-5 fehlen", "1991=yes 1993=no v5=no"),
        ("Heft 3 fehlt", "1992=partly v3=partly"),
        ("1995, H. 3 fehlt", "1995=partly 1995#3=no 1995#4=yes 1996=yes"),
        ("Lacking v.5, 7", "1994=no 1995=yes 1996=no"),
        ("v.5-7 withdrawn", "v4=yes v6=no"),
        ("Lacks index v.1-5", "1992=unknown"),
        ("Nicht erschienen: 1995; 1997-98", "1996=yes 1998=no"),
        ("Ab 2010 nur online", "2009=yes 2010=unknown"),
        ("Vorh.: 1985", "1985=unknown 1984=no"),
    ],
)
def test_a_note_on_gaps(note, expected):
    assert answers(expected, statement=RUN, comment=note) == expected


@pytest.mark.parametrize(
    "note",
    [
        *("Kriegsverlust", "Jg. 1995 Wasserschaden", "Stark beschädigt", "Bestand erfragen"),
        *("Ältere Jahrgänge werden ausgesondert", "Nur jeder zweite Jahrgang", "Nur Register"),
        *("Nur lfd. Jg., ältere im Magazin", "Nur die letzten 2 Jahre im Lesesaal"),
        *("Standort: Magazin, nur 1990-1995", "Magazin, bis 1995 vorhanden", "Zwei Jahrgänge"),
        *("Bestand wird aufgelöst", "Wird nicht archiviert", "Wegen Umbau nicht zugänglich"),
        *("Retained until microfilm received", "Current issues only", "Latest edition only"),
        *("Latest 2 years only; earlier on microfilm", "Pre-2000 volumes sent elsewhere"),
        *("Paper until microfilm received", "Verbleib unbekannt"),
        *("Print through 2005", "Holdings vary", "Abstracts only", "Lost", "Conservation 5 ans"),
        *("An die Erben restituiert", "Magazinbestand 2010 geräumt", "Zugang entzogen", "Pulped"),
        *("Stacks copy purged in 2015", "Vanished from the stacks", "Access revoked", "Patchy"),
        *("Zwei Drittel", "About 80%", "Wochenendausgaben", "Splitterbestand", "Isn't archived"),
    ],
)
def test_a_note_that_may_limit_the_run_turns_yes_into_unknown(note):
    expected = "2000=unknown v11=unknown 1980=no"
    assert answers(expected, statement=RUN, comment=note) == expected


@pytest.mark.parametrize(
    "note",
    [
        *("Standort: Magazin", "Bis 1995 im Magazin, ab 1996 Freihand", "Teilweise im Magazin"),
        *("Laufender Jahrgang im Lesesaal", "Benutzung nur im Lesesaal", "Keine Fernleihe"),
        *("Vor Erscheinungsjahr 1900 nicht ausleihbar", "Nur als Mikrofilm benutzbar"),
        *("Zugang nur im Hochschulnetz", "Lückenlos vorhanden", "7-10 u. 12 in 2 Ex. vorh."),
        *("1995 - 1997 u.d.T.: Der Bote", "Teilbestand Bibliothek des Landtags", "Z 1998 a"),
        *("Current issues in Periodicals Room", "Latest in Reference, earlier in Stacks"),
        *("Title varies", "Also available online from 1997", "Allow 2 days for delivery"),
        *("Library use only", "Does not circulate", "Permanently retained", "Shelved by title"),
        *("Volumes before 2000 are in remote storage", "Online access limited to 3 users"),
        *("Gestempelt", "Geowissenschaften", "Im Magazin verstaut", "Vom Verlag überlassen"),
        *("Bitte Personal ansprechen", "In Schubern aufbewahrt", "Nicht gebunden", "Digitized"),
        *("Kopieren nicht gestattet", "Ausleihe nur über Nacht", "United Nations Collection"),
        *("May not be checked out", "Held in Music Library", "Endowed by J. Smith", "No holds"),
        *("Available to current students only", "Published irregularly", "Must be paged"),
    ],
)
def test_a_harmless_note_changes_nothing_and_is_shown(note):
    holding = Holding("1", statement=RUN, comment=note)
    assert holding.timeline(TODAY) == [(1990, 2026, "yes")]
    assert holding.judged(2000).to_dict()["notes"] == [note]


@pytest.mark.parametrize(
    ("statement", "note", "expected"),
    [
        ("1990 -", "2005 abbestellt", "2004=yes 2005=unknown 2020=unknown"),
        ("1990 -", "No longer received", "1990=yes 1991=unknown"),
        ("1990 - 2005", "Bezug abgebrochen", "2005=yes 2006=no"),
        ("1990 - 2005", "Mit 2005 Erscheinen eingestellt", "2005=yes"),
        ("1990 - 2005", "Nur die letzten 2 Jahre", "2000=no 2005=unknown"),
    ],
)
def test_a_note_on_the_end_of_a_run(statement, note, expected):
    assert answers(expected, statement=statement, comment=note) == expected


def test_the_last_years_of_a_serial_that_has_ceased_may_be_kept():
    ceased = Years.read("1990", "2005")
    expected = "2000=no 2005=unknown 2026=no"
    note = "Latest 2 years only"
    assert answers(expected, statement="1990-", comment=note, appeared=ceased) == expected


@pytest.mark.parametrize(
    "note",
    [
        "Digitalisat vorhanden",
        "Kopien werden angefertigt",
        "Issues filed in pamphlet boxes",
        "Indexed in Chemical Abstracts",
    ],
)
def test_a_service_or_a_way_of_filing_limits_nothing(note):
    assert Holding("1", statement="1.1990 -", comment=note).judged(2005).covers == "yes"
