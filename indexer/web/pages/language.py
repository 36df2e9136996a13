"""German and English: which one a visitor gets, and words and names in it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

import icu

from indexer.holdings.ranges import Wall
from indexer.web.pages.german import GERMAN
from indexer.web.pages.names import PLACES, SUBJECT_GROUPS
from indexer.web.pages.reasons import in_german

_ACCEPTED = re.compile(r"(?:^|,)\s*(de|en)\b[^,;]*(?:;\s*q=([01](?:\.[0-9]*)?))?", re.I)

CARRIERS = {
    "a": "Print",
    "b": "Audiovisual",
    "c": "Braille",
    "e": "Microform",
    "o": "Online",
    "s": "Electronic, on a carrier",
    "z": "Mixed media",
}
"""By the first letter of the record type."""

KINDS = {"journal": "Journal", "newspaper": "Newspaper", "series": "Monographic series"}

FREQUENCIES = {
    "d": "daily",
    "t": "three to five times a week",
    "c": "twice a week",
    "w": "weekly",
    "e": "fortnightly",
    "j": "three times a month",
    "s": "twice a month",
    "m": "monthly",
    "b": "every two months",
    "q": "quarterly",
    "i": "three times a year",
    "f": "twice a year",
    "a": "yearly",
    "g": "every two years",
    "h": "every three years",
    "z": "irregular",
}

UNITS = {
    "Y": ("year", "years"),
    "M": ("month", "months"),
    "D": ("day", "days"),
    "V": ("volume", "volumes"),
    "I": ("issue", "issues"),
}
"""Of a moving wall."""


@dataclass(frozen=True)
class Language:
    code: str

    @classmethod
    def chosen(cls, asked: str, accepted: str) -> Language:
        """The one asked for, else the browser's favourite, else English.

        >>> Language.chosen("", "fr, en;q=0.5, de-CH;q=0.8").code
        'de'
        """
        if asked in ("de", "en"):
            return cls(asked)
        weights = [(code.lower(), float(q or 1)) for code, q in _ACCEPTED.findall(accepted)]
        return cls(max([("en", 0.0), *weights], key=lambda each: each[1])[0])

    def translate(self, english: str) -> str:
        """Labels that a profile adds have no translation, and stay as they are."""
        return GERMAN.get(english, english) if self.code == "de" else english

    def number(self, number: int) -> str:
        return f"{number:,}".replace(",", "." if self.code == "de" else ",")

    def reason(self, english: str) -> str:
        """Why a title was found."""
        return in_german(english) if self.code == "de" else english

    def wall(self, wall: Wall) -> str:
        """
        >>> Language("de").wall(Wall(True, 5, "Y"))
        'nur die neuesten: 5 Jahre'
        """
        rule = "only the latest: {} {}" if wall.only_last else "without the latest: {} {}"
        unit = self.translate(UNITS[wall.unit][wall.length != 1])
        return self.translate(rule).format(wall.length, unit)

    def name(self, key: str, code: str) -> str:
        """What a code under this key stands for, else the code itself."""
        if key == "bbg":
            return self.translate(CARRIERS.get(code[:1].lower(), code[:1].upper()))
        if key == "erf":
            return self.translate(FREQUENCIES.get(code.lower(), code))
        if key == "efo":
            return self.translate(KINDS.get(code.lower(), code))
        if key == "dcz":
            return SUBJECT_GROUPS.get(code.lower(), {}).get(self.code, code)
        if key in ("lce", "lnd"):
            return self._place(code.lower()) or code.upper()
        return _icu_name(self.code, key, code.lower()) or code

    def _place(self, code: str) -> str | None:
        """
        >>> [Language("en").name("lce", code) for code in ("XA-SUHH", "XA-DE-BY", "XA-AT-9")]
        ['Soviet Union', 'Germany: Bavaria', 'Austria: AT-9']
        """
        code = re.sub("^x[a-z]-", "", code)
        country, _, part = code.partition("-")
        name = PLACES.get(country, {}).get(self.code) or _icu_name(self.code, "lce", country)
        if not (name and part):
            return name
        return f"{name}: {PLACES.get(code, {}).get(self.code, code.upper())}"


@lru_cache(2048)
def _icu_name(language: str, key: str, code: str) -> str | None:
    reader = icu.Locale(language)
    if key == "spr" and re.fullmatch("[a-z]{3}", code):
        name = icu.Locale(code).getDisplayLanguage(reader)
    elif key == "scr" and re.fullmatch("[a-z]{4}", code):
        name = icu.Locale(f"und_{code}").getDisplayScript(reader)
    elif key == "lce" and re.fullmatch("[a-z]{2}", code):
        name = icu.Locale(f"und_{code}").getDisplayCountry(reader)
    else:
        return None
    return None if name.lower() in code else str(name)
