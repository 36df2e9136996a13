"""Moving walls in words: ``Nur die letzten fünf Jahre``, ``Most recent 1 year(s) not available``.

Each word has a meaning, which is one letter. A text with any other word is no wall.
"""

from __future__ import annotations

import re

from indexer.holdings.ranges import Wall

_MEANINGS = {
    "o": "nur lediglich ausschließlich only just",
    "l": r"letzte\w? aktuell(?:st)?e\w? laufende\w? lfd neue?ste\w? jüngste\w? "
    "latest last current recent newest past",
    "p": r"vor(?:her)?ige\w? vorhergehende\w? vorangegangene\w? vergangene\w? previous preceding "
    "prior back",
    "+": r"und u sowie plus and \+ &",
    "k": r"aufbew\w* aufgehoben behalten vorgehalten archiviert retain\w* retention kept keeps?",
    "h": r"vorh(?:anden)? verfügbar zugänglich lizen[sz]iert (?:kosten)?frei "
    "held holds has available accessible free(?:ly)?",
    "x": "nicht ohne außer not except excluding without unavailable gesperrt",
    "e": r"embargo\w* sperrfrist delay\w*",
    "d": r"ausgesondert makuliert entsorgt aussonderung makulierung discard\w* withdrawn",
    "a": "nach after",
    "Y": r"jahr(?:gang|es)? jg jahrg year yr",
    "M": "monat month mo",
    "W": "woche week",
    "D": "tag day",
    "V": "band bd volume vol v",
    "I": "heft ausgabe nummer issue number",
    "Ys": r"jahren? jahrg(?:ä|ae)ngen? jgg jge years yrs",
    "Ms": "monaten? months mos",
    "Ws": "wochen weeks",
    "Ds": "tagen? days",
    "Vs": "bänden? bde volumes vols",
    "Is": "heften? ausgaben nummern issues numbers",
    "pY": "vorjahr vorjahrgang",
    "pYs": "vorjahre vorjahrgänge",
    "": r"d(?:er|ie|as|en|es|em) jeweils immer es sind ist wird werden im bestand für zugriff "
    "volltexte? online "
    "bibliothek the most is are library we for of a with full text access",
}
_NUMBERS = (
    "ein eine einen einem one",
    "zwei beiden two",
    "drei three",
    "vier four",
    "fünf fuenf five",
    "sechs six",
    "sieben seven",
    "acht eight",
    "neun nine",
    "zehn ten",
    "elf eleven",
    "zwölf twelve",
)
_VALUES = {word: value for value, words in enumerate(_NUMBERS, 1) for word in words.split()}
_VALUES |= {"fünfzehn": 15, "fifteen": 15, "zwanzig": 20, "twenty": 20, "dreißig": 30, "thirty": 30}
_TESTS = [(re.compile(words.replace(" ", "|")).fullmatch, own) for own, words in _MEANINGS.items()]
_tokens = re.compile(r"[^\W\d]+|[0-9]+(?:[.,][0-9]+)?|[^\s.:,!()\[\]]").findall

_UNIT = "[YMWDVI]"
_LENGTHS = [
    re.compile(form).fullmatch
    for form in (
        f"l?l?(?P<n>n)l?(?P<unit>{_UNIT})s?",  # the last five years
        f"ll?(?P<unit>{_UNIT})",  # the current year
        r"l(?P<more>Y?\+)[lp]?(?P<n>n)[lp]?(?P<unit>Y)s?",  # the current and two previous years
        r"l(?P<more>Y?\+)[lp](?P<unit>Y)",  # the current and the previous year
        r"l?(?P<n>n)(?P<unit>Y)s?(?P<more>\+)lY?",
        r"l(?P<more>V?\+)[lp](?P<unit>V)",
    )
]
_is_years_and_months = re.compile(r"l?nYs?\+?nMs?").fullmatch
_END_OF_YEAR = re.compile(r"(?<=nach )(?:ende|ablauf) des (?:kalender)?jahres")
_SUBJECT = re.compile("^[IV]s(?=l?n)|(?<=[YMWD]s)[IV]s$")
"""As in `issues are kept six months`."""
_RULES = re.compile("[okhxeda]")
_MONTHS_A_YEAR, _DAYS_A_WEEK = 12, 7


def worded_wall(clause: str, *, is_statement: bool = False) -> Wall | None:
    """The wall that a clause in lower case is.

    A note has to say that the latest years are the only ones or are left out: they may just stand
    in the reading room. For a statement it is enough to name them.

    >>> print(worded_wall("nur laufender und vorheriger jg. vorh."), worded_wall("letzte 5 jg."))
    +002Y None
    """
    meanings, numbers = "", []
    clause = _END_OF_YEAR.sub("1 jahr", clause.replace("(s)", "s").replace("(e)", "e"))
    for word in _tokens(clause):
        if word in _VALUES or (word.isascii() and word.isdigit() and len(word) <= 3):
            meanings += "n"
            numbers.append(_VALUES.get(word) or int(word))
        elif (meaning := next((own for test, own in _TESTS if test(word)), None)) is None:
            return None
        else:
            meanings += meaning
    rules, length = set(_RULES.findall(meanings)), _RULES.sub("", meanings)
    only_last = _keeps_the_last(rules, "l" in length, is_statement)
    amount = _amount(_SUBJECT.sub("", length), numbers)
    return Wall(only_last, *amount) if amount and only_last is not None else None


def _keeps_the_last(rules: set[str], names_latest: bool, is_statement: bool) -> bool | None:
    """True if only the last so many are held, False if all but those, None if that is not said."""
    if rules & {"d", "a"}:  # discarded after two years; available after six months
        is_clear = rules in ({"d", "a"}, {"h", "a"}) and not names_latest
        return "d" in rules if is_clear else None
    if rules & {"x", "e"}:
        is_clear = rules & {"x", "e", "o"} == {"e"} or (names_latest and not rules & {"o", "e"})
        return False if is_clear else None
    return True if "k" in rules or (names_latest and (rules or is_statement)) else None


def _amount(meanings: str, numbers: list[int]) -> tuple[int, str] | None:
    if _is_years_and_months(meanings):
        return numbers[0] * _MONTHS_A_YEAR + numbers[1], "M"
    found = next(filter(None, (form(meanings) for form in _LENGTHS)), None)
    if not found:
        return None
    length = (numbers[0] if numbers else 1) + ("more" in found.groupdict())
    return (length * _DAYS_A_WEEK, "D") if found["unit"] == "W" else (length, found["unit"])
