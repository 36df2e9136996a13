"""What speaks against a find, and how much: the heaviest first.

A hit starts with 100 points. It loses the cost of each difference between the cited name and its
title, of each hint that it does not fit, and a little for being obscure: `ranking` adds them up.
The thresholds stand among the costs, so that whatever is above one is enough on its own to miss it.

"Extra" words are those that only the name has; "missing" words are those that only the title has.
"""

from __future__ import annotations

from typing import NamedTuple

FULL_SCORE = 100


class Growing(NamedTuple):
    """A cost that grows with the share of the words that it is about.

    >>> Growing(9, 8).at(0.5)
    13.0
    """

    least: float
    more: float
    """What is added if it is about all the words."""
    steeply_more: float = 0
    """The same, but by the square of the share."""

    def at(self, share: float) -> float:
        return self.least + (self.more + self.steeply_more * share) * share


# Thresholds: the name is that of another serial.

HOPELESS = 100.0
"""Name and title have no word in common that says anything."""
TOO_FAR = 75
"""From here on, a record is no hit."""
OTHER_NAME = 50
"""From here on, a record that has the cited number "has another title"."""
WORTH_A_LOOK = 40
"""Up to here, a hit is offered as an alternative. Beyond, nearly all are other journals."""

EXTRA_LETTER_OF_ACRONYM = 40
ACRONYM_AS_CUT = 38  # EHR for "Eifeljahrbuch": any title with these initials is likelier
BOOK = 31  # the reference has editors or a publisher

# Threshold for `likely`: up to here, most first hits are the journal meant.

LIKELY = 30

OTHER_DESIGNATION = 30  # Part A for Part B
TITLE_OF_LINKED_SERIAL = 30
NUMBER_WITH_OTHER_TITLE = 30

AGREES_WITH_NUMBER = 28
"""Threshold: below it, a name does not dispute the record that has the cited number."""

ONE_WORD_CUT = 25  # titles of one word are not abbreviated
GUESS = 24  # nothing but some letters in common
EXTRA_SUPPLEMENT = 24
EXTRA_DESIGNATION_WITHIN = 22  # the B of Kelp B letters
EXTRA_WORDS = Growing(20, 45)  # not set off from the rest
EXTRA_WORDS_AT_END = Growing(20, 15, 45)  # a few cost less there, as titles often go on
EXTRA_BEFORE_PAUSE = Growing(20, 30)
PART_OF_NAME = 20  # only the end of what a reference seems to give as the name
KIND_OF_SERIAL = 20  # only one side says "journal" or "magazine"
SECTION_BY_ONE_WORD = 20  # without the main title
ISSN_OF_LINKED_SERIAL = 20
READ_AS_ACRONYM = 20
MISSING_WORDS = Growing(18, 45)
SECOND_SLIP = 18

# Threshold for `sure`: a name that costs more is never sure. Down to `SLIGHT`, a difference
# rules that out as well, unless it is of a harmless kind.

SURE = 18

EXTRA_AFTER_PAUSE = Growing(16, 12)
OTHER_NUMBER = 16
EXTRA_BEFORE_STOP = Growing(15, 25)
EXTRA_LETTER_IN_COMPOUND = 14  # the G of ZKG, the Zeitschrift für Kirchengeschichte
SUPPLEMENT_IN_BRACKETS = 13
MISSING_SECTION = 12
MOST_FOR_IMPRINT = 12  # extra words that are its place or publisher
TITLE_OF_GIVEN_YEAR = 12  # reached by links; above `OTHER_YEARS`, so the named title stays first
EXTRA_DESIGNATION = 11

WIDE_MARGIN = 11
"""Threshold: a first hit without an ISSN is sure only so far ahead of a journal that has one."""
FAR_BEHIND = 10
"""Threshold: a look-up is given up after a few records that are so far behind the best."""

MISSING_LONG_TAIL = Growing(10, 20)  # … of the United States of America
SLIP = 10
EXTRA_SUBTITLE = Growing(9, 8)
MISSING_SUBTITLE = 9
COMPOUND_CONTRACTED = 9  # Verwarch

CONFIRMS_NUMBER = 8
"""Threshold: up to here, a name confirms the record that has the cited number."""

OTHER_YEARS = 8  # it was not appearing in the year
OTHER_VOLUMES = 8  # its run does not have the volume
UNNUMBERED_REFERENCE = 8  # without a volume or an issue, it may be of a book
PERHAPS_FROM_REFERENCE = 8  # without authors or pages, all of the text may be the name
SECTION_ALONE = 8  # without the main title
MISSING_DESIGNATION = 8
MISSING_REPEATED_WORD = 8  # the last of Journal of physiology. Renal physiology
CUT_AMONG_FULL_WORDS = 8  # a word without a dot, in a name that has "of" or "für"
LETTERS_ONLY = 8  # for each of J. T. I. C.
VOLUME_TOO_LOW = 7  # for the year, though the record may not know that the count began anew
OTHER_ENDING = 7
OUT_OF_ORDER = 7

SURE_OF_SHORT_ABBREVIATION = 6.5
"""Threshold for two words whose initials many titles have. Obscurity counts towards it."""

OTHER_PUBLISHER = 6
MISSING_REMARK = 6
TITLE_HAS_THE_ACRONYM = 6  # and the name spells it out
CAPITALS_FOR_WORD = 6  # JAMA need not be Jama, nor CR be CR
QUALIFIER_OF_SHORT_TITLE = 6  # unconfirmed, and given because such a title has namesakes
CONTRACTION_LIKE_A_CUT = 5.5  # Va, Fla; Res is rather not "reviews", nor Ecol "Ecoplan"

# Threshold: what costs no more than this raises no doubt.

SLIGHT = 5

QUALIFIER = 5  # in brackets, and unconfirmed
OTHER_CARRIER = 5
OTHER_TITLE = 5
CUT_TO_A_LETTER = 5
LEADING_SMALL_WORD = 4.5
CONTRACTION_WITHOUT_END = 4.5
VOLUME_UNCONFIRMED = (
    4  # above `MARGIN`, so it settles namesakes if one has that volume in that year
)
OTHER_SPELLING = 4
WORK_TITLE = 4
OTHER_ISSN = 4  # a cancelled one, or that of another edition
EXTRA_IN_RECORD = 4
TITLE_OF_CITED_YEAR = 4  # reached by links; below `OTHER_YEARS`, so it comes first
LEAST_FOR_ACRONYM = 4

MARGIN = 3
"""Threshold: `sure` needs such a lead over any other journal. Editions lie within it."""

PARALLEL_TITLE = 3
CONTRACTION = 3  # Natl, Ztg
CUT_IN_OTHER_SPELLING = 3  # besides the cut
CUT_AND_JOINED = 3
ACRONYM_IN_NAME = 3  # USA
ACRONYM_OF_SECTION = 3  # for each such letter
MISSING_QUALIFIER = 3
MISSING_LABEL = 3  # in a section, "Series" says nothing
OTHER_LANGUAGE = 2.9  # of a subtitle: it outweighs obscurity, but makes no hit sure
CEASED = 2.8  # obscurity
ADDED_ACCENT = 2.6  # many lists drop accents, but none adds any
SMALL_WORD = 2
SMALL_WORD_CUT = 2  # F. for "für"
ONLY_WORD_RESPELLED = 2  # besides the spelling
EXTRA_LABEL = 2  # "Series"; or a designation, where the section's title is cited too
PUBLISHER_IN_PART = 2  # for the share of its words that the record lacks
UNKNOWN_YEARS = 2
NO_ISSN = 1.9  # obscurity
CUT_AFTER_VOWEL = 1.5
SPACED_LETTER = 1.5  # U S A
EXTRA_REPEATS_TITLE = 1.5
QUALIFIER_IN_RECORD = Growing(1.5, -1)
CUT_OF_LITTLE = 1.2  # fewer than three letters are dropped
ABBREVIATED_TITLE = 1
KEY_TITLE = 1
CUT_TO_ITS_USUAL_LETTER = 1  # J for "journal"
JOINED_OR_SPLIT = 1
SUBTITLE_IN_RECORD = 1
QUALIFIER_REPEATS_TITLE = 1
MISSING_TITLE_OF_DESIGNATED_SECTION = 1
ACRONYM_WITHOUT_TAIL = 1
SHORT_LIVED = 0.7  # obscurity, for the share of a century that it did not last
CUT = 0.5
CUT_LETTER_OF_STEM = 0.35  # Phys is rather physics than physiology
ARTICLE = 0.3
MISSING_POSSESSIVE = 0.3  # … and its applications
HOST = 0.2  # (via …)
SAME_WORD_OTHER_FORM = 0.2  # "and" for "&", 19 for XIX
ONE_EDITION = 0.2  # obscurity

EQUAL = 0.15
"""Threshold: up to here the name is the title proper, and other titles are not tried."""

DROPPED_ACCENT = 0.1
LATER_EDITION = 0.01  # keeps the editions of a journal in their order

# Factors and reductions

OBSCURITY_AMONG_ACRONYMS = 3  # where many titles fit, it counts for more
NAME_BESIDE_NUMBER = 0.3  # the number has found the record, and the name only orders
PAIR_IN_ACRONYM = 0.5  # the reading has paid for being a guess
LONE_ACRONYM = 2
EXTRA_IN_IMPRINT = 1 / 3
EXTRA_PARTLY_KNOWN = 0.6  # so much is taken off, for the square of the share that the record has
PARTLY_KNOWN_BONUS = 2  # and these points
ACRONYM_LETTER_BONUS = 3  # for each letter after a word's first, as in HarvTheolR

# The cost of the best name so far, at which wider look-ups are not worth their time

ENOUGH_IN_PART = 25
ENOUGH_BY_WORDS = 17
ENOUGH_AS_ACRONYM = 12
ENOUGH_AS_TITLE = 6
NEVER_ENOUGH = -1
