"""What is known of the serial beside its name, and what tells namesakes apart without that."""

from __future__ import annotations

from typing import NamedTuple

from indexer.errors import UsageError
from indexer.finding import costs
from indexer.finding.candidate import Candidate
from indexer.finding.comparison import Comparison
from indexer.finding.likeness import known_share
from indexer.finding.reference import Numbering
from indexer.finding.volumes import Fit
from indexer.finding.words import Words, words_of
from indexer.serial.years import OPEN_END

_CARRIERS = {"print": "A", "online": "O"}
_TRADE_WORDS = ("verl", "publ", "press", "gmbh", "inc", "ltd", "co", "univ", "edit", "group")


class Hints(NamedTuple):
    year: int | None = None
    volume: int | None = None
    publisher: Words = ()
    carrier: str = ""

    @classmethod
    def read(
        cls, year: int | None, volume: int | None, publisher: str | None, carrier: str | None
    ) -> Hints:
        if year is not None and not 0 <= year <= OPEN_END:
            raise UsageError(f"the year must have at most four digits, not {year}")
        if volume is not None and volume < 0:
            raise UsageError(f"the volume must be 0 or more, not {volume}")
        carrier = (carrier or "").strip()
        letter = _CARRIERS.get(carrier.lower(), carrier.upper())
        if len(letter) > 1 or not (letter.isalpha() or not letter):
            raise UsageError(f"there is no carrier {carrier!r}: use print, online or a letter")
        words = [word for word in words_of(publisher or "") if not word.minor]
        telling = [word for word in words if not word.text.startswith(_TRADE_WORDS)]
        return cls(year, volume, tuple(telling or words), letter)

    def with_cited(self, cited: Numbering) -> Hints:
        """What is given goes before what the text says."""
        year = cited.year if self.year is None else self.year
        return self._replace(year=year, volume=cited.volume if self.volume is None else self.volume)

    def is_disputed_by_text(self, candidate: Candidate, cited: Numbering) -> bool:
        """What cites a year or a volume that the serial did not have may be of another serial.

        One that is given beside the text only orders namesakes.
        """
        year = cited.year if self.year is None else None
        volume = cited.volume if self.volume is None else None
        return bool(Hints(year, volume).weigh(candidate).notes)

    def weigh(self, candidate: Candidate) -> Comparison:
        """What speaks against the candidate. It orders namesakes, but rules none out."""
        serial, weighed = candidate.serial, Comparison(0)
        if self.year is not None:
            if not serial.years:
                weighed = weighed.plus(costs.UNKNOWN_YEARS)
            elif not serial.years.includes(self.year):
                weighed = weighed.plus(costs.OTHER_YEARS, f"not appearing in {self.year}")
        if self.volume and weighed.notes:  # the wrong year has said it all
            weighed = weighed.plus(costs.VOLUME_UNCONFIRMED)
        elif self.volume:
            weighed = weighed.plus(*self._against_volume(self.volume, candidate))
        if self.publisher:
            known = known_share(self.publisher, candidate.imprint + candidate.described)
            cost = costs.PUBLISHER_IN_PART * (1 - known) if known else costs.OTHER_PUBLISHER
            weighed = weighed.plus(cost)
        if self.carrier and serial.carrier != self.carrier:
            weighed = weighed.plus(costs.OTHER_CARRIER)
        return weighed

    def _against_volume(self, volume: int, candidate: Candidate) -> tuple[float, str]:
        fit = candidate.volumes.fit(volume, self.year)
        if fit is Fit.OUTSIDE:
            return costs.OTHER_VOLUMES, f"has no volume {volume}"
        if fit is Fit.TOO_HIGH:
            return costs.OTHER_VOLUMES, f"has no volume {volume} in {self.year}"
        if fit is Fit.CONFIRMED or self.year is None:
            return 0, ""
        return costs.VOLUME_UNCONFIRMED if fit is Fit.POSSIBLE else costs.VOLUME_TOO_LOW, ""


def settled(cited: Numbering, candidate: Candidate) -> Numbering:
    """Whether a number on its own is the volume or the issue shows in the serial's run."""
    number = cited.volume or cited.issue
    if not (cited.is_open and number and cited.year):
        return cited
    fit = candidate.volumes.fit(number, cited.year)
    if fit is Fit.CONFIRMED:
        return cited._replace(volume=number, issue=None)
    return cited._replace(volume=None, issue=number) if fit is Fit.TOO_LOW else cited
