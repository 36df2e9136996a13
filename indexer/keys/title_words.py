"""The words of a title as people cite it: which of them count, and what they begin with."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from unidecode import unidecode

from analyzers.splitting import CACHED_CHUNKS, HYPHEN, Word, chunks, plain_words, split

MOST_INITIALS = 5
"""More would tell few more titles apart, and give most titles a term of their own."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


ARTICLES = _words("the a an der die das ein eine le la les l el los las il lo gli het")
"""Those that are hardly anything else at the start of a title, as "de" or "i" are."""
CONJUNCTIONS = _words("and und et y e ed i en och og ja es si ve dan")
FUNCTION_WORDS = (
    ARTICLES
    | CONJUNCTIONS
    | _words(
        """
        of for in on to at from with by
        des dem den einer fuer fur zur zum zu im aus von vom ueber uber mit am auf bei
        de du d pour sur au aux un une dans
        del o os as da do dos para em no na por sobre
        di della delle dell dei degli dello per nel nella nell sul sulla al alla all
        een van voor foer af av til till
        w v z po pro dla dlja dlya dlia za u az ad ac wa ha
        """
    )
)
"""Articles, conjunctions and prepositions, which abbreviations and acronyms leave out."""


def unelided(chunk: str) -> Iterator[Word]:
    """The words of a chunk, with ``l'enfant`` as two and ``women's`` as one."""
    for word in split(chunk):
        if len(word.pieces) == 2 and word.pieces[0].spellings.plain in FUNCTION_WORDS:
            yield word.pieces[0]._replace(link=word.link)
            yield word.pieces[1]
        else:
            yield word


def latin(word: Word) -> str:
    """A word's plain spelling, romanised if it is Cyrillic or Greek."""
    plain = word.spellings.plain
    if plain == word.spellings.popular:
        return plain
    return "".join(filter(str.isalnum, unidecode(plain))).lower() or plain


def initials(text: str) -> tuple[str, str]:
    """The first letters of the words that count; and again with ``a-b`` as one word.

    >>> initials("Revue d'histoire de la neuro-chirurgie")
    ('rhnc', 'rhn')
    """
    if (words := plain_words(text)) is not None:
        letters = "".join([word[0] for word in words if word not in FUNCTION_WORDS])
        return letters, letters
    apart = joined = ""
    for of_parts, of_whole in map(_chunk_initials, chunks(text)):
        apart += of_parts
        joined += of_whole
    return apart, joined


@lru_cache(CACHED_CHUNKS * 2)
def _chunk_initials(chunk: str) -> tuple[str, str]:
    apart = joined = ""
    for word in unelided(chunk):
        if (text := latin(word)) not in FUNCTION_WORDS:
            apart += text[:1]
            joined += "" if joined and word.link == HYPHEN else text[:1]
    return apart, joined
