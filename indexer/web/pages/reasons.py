"""The reasons of a find in German."""

from __future__ import annotations

import re

_GERMAN = {
    "title": "Titel",
    "abbreviation": "Abkürzung",
    "acronym": "Akronym",
    "other spelling": "andere Schreibung",
    "near spelling": "ähnliche Schreibung",
    "other ending": "andere Endung",
    "other word order": "andere Wortfolge",
    "joined or split": "zusammen oder getrennt geschrieben",
    "small words differ": "andere Artikel oder Bindewörter",
    "from a reference": "aus einer Literaturangabe",
    "cites a book": "zitiert ein Buch",
    "without": "ohne",
    "record adds": "im Katalog zusätzlich",
    "section of": "Unterreihe von",
    "is in the record": "steht in der Beschreibung",
    "is in the imprint": "steht in der Verlagsangabe",
    "abbreviated title": "abgekürzter Titel",
    "key title": "Key-Titel",
    "parallel title": "Paralleltitel",
    "work title": "Werktitel",
    "other title": "weiterer Titel",
    "successor of": "Nachfolger von",
    "predecessor of": "Vorgänger von",
    "supplement to": "Beilage zu",
    "other edition of": "andere Ausgabe von",
    "linked to": "verknüpft mit",
    "appearing in": "erschienen",
    "not appearing in": "nicht erschienen",
    "has volume": "hat Band",
    "has no volume": "hat keinen Band",
    "other ISSN of the record": "weitere ISSN des Titels",
    "has another title": "hat einen anderen Titel",
    "has another number": "hat eine andere Nummer",
}
_QUOTATION_OR_PHRASE = re.compile(r"“.*?”|\(.*?\)|\[.*?\]|[A-Za-z]+(?: [A-Za-z]+)*")


def in_german(reason: str) -> str:
    """What it quotes stays as it is.

    >>> in_german("abbreviation; without (title); record adds “other ending”")
    'Abkürzung; ohne (title); im Katalog zusätzlich “other ending”'
    """
    return _QUOTATION_OR_PHRASE.sub(lambda part: _GERMAN.get(part[0], part[0]), reason)
