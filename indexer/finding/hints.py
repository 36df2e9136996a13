"""What is known of the serial beside its name, and what tells namesakes apart without that."""

from __future__ import annotations

from typing import NamedTuple

from indexer.errors import UsageError
from indexer.finding import costs
from indexer.finding.candidate import Candidate
from indexer.finding.comparison import Comparison
from indexer.finding.likeness import known_share
from indexer.finding.words import Words, words_of
from indexer.serial.years import OPEN_END

_CARRIERS = {"print": "A", "online": "O"}
_TRADE_WORDS = ("verl", "publ", "press", "gmbh", "inc", "ltd", "co", "univ", "edit", "group")


class Hints(NamedTuple):
    year: int | None = None
    publisher: Words = ()
    carrier: str = ""

    @classmethod
    def read(cls, year: int | None, publisher: str | None, carrier: str | None) -> Hints:
        if year is not None and not 0 <= year <= OPEN_END:
            raise UsageError(f"the year must have at most four digits, not {year}")
        carrier = (carrier or "").strip()
        letter = _CARRIERS.get(carrier.lower(), carrier.upper())
        if len(letter) > 1 or not (letter.isalpha() or not letter):
            raise UsageError(f"there is no carrier {carrier!r}: use print, online or a letter")
        words = [word for word in words_of(publisher or "") if not word.minor]
        telling = [word for word in words if not word.text.startswith(_TRADE_WORDS)]
        return cls(year, tuple(telling or words), letter)

    def weigh(self, candidate: Candidate) -> Comparison:
        """What speaks against the candidate. It orders namesakes, but rules none out."""
        serial, weighed = candidate.serial, Comparison(0)
        if self.year is not None:
            if not serial.years:
                weighed = weighed.plus(costs.UNKNOWN_YEARS)
            elif not serial.years.includes(self.year):
                weighed = weighed.plus(costs.OTHER_YEARS, f"not appearing in {self.year}")
        if self.publisher:
            known = known_share(self.publisher, candidate.imprint + candidate.described)
            cost = costs.PUBLISHER_IN_PART * (1 - known) if known else costs.OTHER_PUBLISHER
            weighed = weighed.plus(cost)
        if self.carrier and serial.carrier != self.carrier:
            weighed = weighed.plus(costs.OTHER_CARRIER)
        return weighed
