"""Notes that tell of something done to the volumes: ``An die Erben restituiert``, ``Pulped``.

There are too many ways of losing volumes to list them. So a verb is known by its form and its
place in the clause, and the list is of those that do no harm.
"""

from __future__ import annotations

import re

from indexer.holdings.coverage import phrases

_PARTICLE = "(?:ab|an|auf|aus|ein|fort|frei|heraus|los|mit|nach|um|unter|weg|weiter|zurück)"
_NOUN_ENDING = r"\w*(?:schaft|heit|keit|ung|wesen|bericht|gericht|gebiet|ität|dienst)(?:en)?\b"
_GERMAN = (
    rf"(?!{_NOUN_ENDING})"
    rf"(?:{_PARTICLE}?(?:ge|be|ver|zer|ent|er|über)[a-zäöüß]{{3,}}(?:t|en)|[a-zäöüß]{{3,}}iert)"
)
_ENGLISH = r"(?:[a-z]{3,}(?<!e)ed|sent|given|thrown|taken|eaten)"
_PREPOSITION = "(?:to|in|into|at|on|by|for|from|with|during|after|when|away|out|off)"
_VERBS = re.compile(
    rf"^\W*((?i:{_GERMAN}))\W*$|\b({_GERMAN})\W*$"  # a noun has a capital, and the verb comes last
    rf"|\b((?i:{_ENGLISH}))(?=\W*$| {_PREPOSITION}\b| [0-9]| [a-z]+ly\b)"
)
_names_a_person = re.compile(r" by [A-Z]").search


def tells_of_event(clause: str) -> bool:
    """Whether something happened that is not known to be harmless.

    >>> [tells_of_event(note) for note in ("Gelöscht", "Gestempelt", "Im Magazin verstaut")]
    [True, False, False]
    """
    if _names_a_person(clause):
        return False
    verbs = [found[found.lastindex or 0].lower() for found in _VERBS.finditer(clause)]
    if all(map(phrases.is_harmless_verb, verbs)):
        return False
    return not phrases.says_where_or_how(clause.lower())
