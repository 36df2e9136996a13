"""Messy names, and the serial that each must bring first."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from indexer.finding import find
from indexer.keys.titles import INITIALS
from indexer.query.plan import wanted_leaves

# The text, the serial, and words of the reason.
SURE = [
    ("Journal of tidal inorganic chemistry", "inorganic", "title"),
    ("JOURNAL OF TIDAL INORGANIC CHEMISTRY", "inorganic", "title"),
    # Abbreviations and contractions
    ("J. Tidal Chem.", "tidal", "abbreviation"),
    ("J Tidal Chem", "tidal", "abbreviation"),
    ("j tid chem", "tidal", "abbreviation"),
    ("J.Tidal Inorg.Chem.", "inorganic", "abbreviation"),
    ("Adv. Dune Physiol.", "physiology", "abbreviation"),
    ("Proc Natl Acad Dredg USA", "academy", "abbreviation"),
    ("Proc. Natl. Acad. Dredg. U.S.A.", "academy", "abbreviation"),
    ("Am J Saltmarsh For", "american", "abbreviation"),
    ("Dtsch. naut. Wschr.", "weekly", "abbreviation"),
    ("Fries. Ztg. f. Wattkd.", "zeitung", "abbreviation"),
    ("Rev Hist Phares Balises", "french", "abbreviation"),
    ("Coast. Paleontol. Rep.", "palaeo", "abbreviation"),
    ("Bl. Wattf.", "listed", "abbreviat"),
    # And, and articles
    ("Mud and Estuary Science Letters", "earth", "small words"),
    ("Mud &amp; Estuary Science Letters", "earth", "title"),
    ("Kutter und Kahn", "plus", "small words"),
    ("Zeitschrift für Schleusenbau & Baggerwesen", "locks", "small words"),
    ("Revue d’histoire des phares & balises", "french", "small words"),
    ("Monde des écluses", "monde", "small words"),
    ("The Seabird Behaviour", "behaviour", "small words"),
    ("Journal of Tidal Chemistry, The (via Shoal Host)", "tidal", "without (via Shoal Host)"),
    # What only one side has
    ("Kelp (Chichester, England)", "kelp", "without (Chichester, England)"),
    ("Kelp (Boston)", "kelp-us", "without (Boston)"),
    ("Brine", "brine", "title"),
    ("Brine : an international review of salt", "brine", "in the record"),
    ("Seabird behaviour : a quarterly", "behaviour", "without “a quarterly”"),
    ("Ebbtide (1996-)", "ebb", "title"),
    ("Plankton", "plankton", "title"),
    ("Shallow-sea research. Part B", "deep-b", "Mudflat studies"),
    ("Shallow Sea Res Part A Sandbank Pap", "deep-a", "abbreviation"),
    ("SHALLOW-SEA RESEARCH-MUDFLAT STUDIES", "deep-b", "title"),
    # A generic title with its body
    ("Mitteilungen Verein für Priele Nordstrand", "verein", "in the record"),
    ("Mitteilungen der Gesellschaft für Halligforschung", "body", "in the record"),
    ("Mitt. Ges. Halligforsch.", "body", "abbreviation"),
    ("Sielverband Eiderstedt: Jahresbericht", "complement", "in the record"),
    # Spellings
    ("Centralblatt für Seetang", "central", "other spelling"),
    ("Zentralblatt fuer Seetang", "central", "title"),
    ("Seabird Behavior", "behaviour", "other spelling"),
    ("Lotsen Zeitung", "compound", "joined or split"),
    ("Hafenrundschau", "split", "joined or split"),
    ("Haigang Ribao", "pinyin", "joined or split"),
    ("Nineteenth-Century Harbours", "century", "other spelling"),
    ("Ports du 18e siècle", "roman", "other spelling"),
    ("Волна", "volna", ""),
    ("Zhurnal morskoi khimii", "zurnal", "other spelling"),
    ("Журнал морской химии", "zurnal", ""),
    ("Маяк", "cyrillic", "title"),
    ("潮汐学刊", "han", "title"),
    # Other titles of the record
    ("Wattenpost", "listed", "other title"),
    ("Ferry Service Q.", "parallel", "parallel title"),
    # Numbers
    ("9991-011X", "inorganic", "ISSN"),
    ("ISSN 9991-011x (Print)", "inorganic", "ISSN"),
    ("eISSN: 9991011X", "inorganic", "ISSN"),
    ("J Tidal Inorg Chem, ISSN 9991–011X", "inorganic", "ISSN"),
    ("9991-0071", "pilot", "other edition"),
    ("ZDB-ID: 9900101-9", "ebb", "ZDB-ID"),
    ("9900101-9", "ebb", "ZDB-ID"),
    ("IDN annals-2", "annals-2", "IDN"),
]
LIKELY = [
    ("Ebbtide : a journal of low water", "ebb", "without “a journal of low water”"),
    ("Ebbtide (Tokyo)", "ebb", "without (Tokyo)"),
    ("Litoral : revista de las costas", "litoral-es", "without"),
    ("Litoral : a journal of the coast", "litoral-en", "without"),
    ("Schurnal morskoj chimii", "zurnal", "other spelling"),
    ("Sandbank papers", "deep-a", "section of"),
    ("Coastal paleontology report", "palaeo", "other ending"),
    ("Wolna", "volna", "other spelling"),
    ("PNAD", "academy", "acronym"),
    ("DNW", "weekly", "acronym"),
    ("dnw", "weekly", "acronym"),
    ("ZfSB", "locks", "acronym"),
    ("J.T.I.C.", "inorganic", "acronym"),
    ("RevHistPhB", "french", "acronym"),
    ("Ebbtide magazine", "ebb", "without “magazine”"),
    ("Adv. Dune Phys.", "physics", "abbreviation"),
    ("Oysterman", "oyster", "small words"),
    ("Journal of tidal inorgnaic chemistry", "inorganic", "near spelling"),
    ("Lotsenzietung", "compound", "near spelling"),
    ("Otsenzeitung", "compound", "near spelling"),
    ("Estuary and mud science letters", "earth", "other word order"),
    ("Turf cutters' gazette", "peat", "successor of"),
    ("9991-1007", "peat", "successor of"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("text", "serial", "reason"), SURE + LIKELY)
def test_the_serial_comes_first_with_its_reason(found, text, serial, reason):
    first = found(text).hits[0]
    assert first.id == serial
    assert reason in first.reason
    assert first.score >= 50


@pytest.mark.slow
@pytest.mark.parametrize("text", [text for text, *_ in SURE])
def test_sure(found, text):
    assert found(text).sure


@pytest.mark.parametrize(
    "text",
    [
        "Kelp",
        "Mitteilungen",
        "Annalen der Deichkunde",
        "Adv. Dune Phys.",
        "Shallow-sea research",
        "Shallow-sea research. Part C",
        "Journal of tidal organic chemistry",
        "Journal of tidal chemistry education",
        "Ebbtide. Supplement",
        "New seabird behaviour",
        "Seabird behaviour : Genetics",
        "Seabird",
        "DNW",
        "Turf cutters' gazette",
    ],
)
def test_not_sure_of_a_namesake_a_relative_or_a_guess(found, text):
    result = found(text)
    assert result.hits
    assert not result.sure


@pytest.mark.parametrize(
    "text", ["", " ", "?!", "&", "()", "the", "\udcff", "x" * 5000, "a b " * 400, "1", "(-"]
)
def test_odd_texts_are_no_error(found, text):
    assert not found(text).sure


@pytest.mark.slow
@pytest.mark.parametrize(("text", "serial"), [row[:2] for row in SURE])
def test_an_index_without_initials_is_not_asked_for_them(harbour, text, serial):
    snapshot = harbour._snapshot()

    def search(request):
        assert INITIALS not in {leaf.field for leaf in wanted_leaves(request.plan.where)}
        return snapshot.search(request)

    state = replace(snapshot.state, analysis=1)
    old = SimpleNamespace(state=state, search=search, scan=snapshot.scan, similar=snapshot.similar)
    assert find(old, text).hits[0].id == serial
