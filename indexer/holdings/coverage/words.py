"""The words and numbers that all notations share."""

from __future__ import annotations

import re
from functools import lru_cache

from indexer.holdings.coverage.years import Span
from indexer.holdings.ranges import YEAR
from indexer.serial.roman import roman_value

WORD = r"[^\W\d_]+"
YEARS = rf"{YEAR}(?:/[0-9]{{1,4}}){{0,9}}(?![0-9])"
"""``1929``, or one volume's ``1929/30``."""

VOLUME_CAPTION = (
    r"(?:v|vols?|volumes?|bd|bde|band|bände|jg|jgg|jahrg|jahrgang|jahrgänge|t|tomes?|tomo|tom|année"
    r"|annata|anno|año|ano|årg|jaarg|jrg|roč|rok|évf|year|yr|ed|edition|éd|aufl|auflage|ausg"
    r"|ausgabe|folge|wahlper|wahlperiode|legislaturper)"
)
ISSUE_CAPTION = r"(?:nos?|nr|nrn|n|nº|num|núm|numbers?|nummer|h|hefte?|iss|issues?)"
PART_CAPTION = r"(?:pts?|parts?|teil|tl|fasc|lfg|sect?|abt)"
CAPTION = f"(?:{VOLUME_CAPTION}|{ISSUE_CAPTION}|{PART_CAPTION})"
SERIES = (
    r"\b(?:N\. ?[FSR]\b\.?|N[FS]\b|[0-9]{1,2}\. ?(?:F|R|Folge|Reihe)\b\.?"
    r"|(?i:n\. ?s\b\.?|ns\b|neue (?:folge|serie|reihe)|(?:new|nouv\w{0,4}\.?|nuova|nueva"
    r"|[0-9]{1,2}(?:\.|st|n?d|rd|th|e)) ?s[ée]r(?:ies?)?\b\.?"
    r"|s[ée]r(?:ies?)?\.? ?[0-9]{1,2}(?=[,: ])))"
)
INDEX = (
    r"(?:(?:cum(?:ulative|\.)? |general )?ind(?:ex|exes|ices)|\w*register|(?:sach|gesamt)?reg"
    r"|inhaltsverz\w*)"
)
SUPPLEMENT = (
    r"(?:supp(?:l\w*)?|special (?:issues?|no)|beil(?:agen?)?|beih(?:efte?)?|anh(?:ang)?|sonder\w+"
    r"|erg(?:\.-\w+|änzungs\w+)|nachtr(?:ag|äge)?|kriegsbd)"
)

series_in = re.compile(SERIES).search
is_issue_caption = re.compile(rf"{ISSUE_CAPTION}\b", re.IGNORECASE).match

_MONTH_NAMES = (
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz maerz mrz mars marzo março maart",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
)
_SHORTEST_NAME = 3
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(_SHORTEST_NAME, len(name) + 1)
} | {f"{number:{width}}": number for number in range(1, 13) for width in ("", "02")}
_is_season = re.compile(
    r"spr(?:ing)?|sum(?:mer)?|fall|aut(?:umn)?|win(?:ter)?|printemps|été|automne|hiver|primavera"
    r"|verano|otoño|invierno|frü(?:h\w*)?|so(?:m|mmer\w*)?|he(?:rb|rbst\w*)?|wi(?:nter\w+)?|[ws]s"
).fullmatch

_is_roman = re.compile("(?=.)m{0,2}(cm|cd|d?c{0,3})(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})").fullmatch
_years = re.compile(f"({YEAR})(?:/(?:[0-9]{{1,4}}/){{0,9}}([0-9]{{1,4}}))?").fullmatch
_numbers = re.compile("([0-9]{1,6})(?:/(?:[0-9]{1,6}/){0,9}([0-9]{1,6}))?").fullmatch
_LAST_NAMED_YEAR = 2099
_LONGEST_TURN = 50
"""``1899/02`` goes into the next century; ``1922/21`` is a slip."""


def month_number(word: str) -> int | None:
    """
    >>> month_number("Févr."), month_number("03"), month_number("Spring")
    (2, 3, None)
    """
    return _MONTHS.get(word.lower().strip(". "))


def is_time_of_year(word: str) -> bool:
    """A month or a season."""
    return bool(month_number(word) or _is_season(word.lower().rstrip(".")))


def roman(word: str) -> int | None:
    """
    >>> roman("XLIV"), roman("IIII")
    (44, None)
    """
    return roman_value(word) if _is_roman(word.lower()) else None


@lru_cache(8192)
def number_span(text: str) -> Span | None:
    """
    >>> number_span("46/47"), number_span("XII"), number_span("12a")
    ((46, 47), (12, 12), None)
    """
    if found := _numbers(text):
        return int(found[1]), max(int(found[1]), int(found[2] or 0))
    return (value, value) if (value := roman(text)) else None


@lru_cache(8192)
def year_span(text: str) -> Span | None:
    """
    >>> year_span("1899/00"), year_span("1886/1989"), year_span("11962"), year_span("1990/3")
    ((1899, 1900), (1886, 1989), None, None)
    """
    if not (found := _years(text)):
        return None
    first, digits = int(found[1]), found[2] or found[1]
    last = int(found[1][: 4 - len(digits)] + digits)
    if last < first:
        last += 10 ** len(digits)
        if last - first > _LONGEST_TURN:
            return None
    is_odd = len(digits) % 2 and last != first + 1
    return None if is_odd or last > _LAST_NAMED_YEAR else (first, last)
