"""What counts as a near spelling, so that all engines suggest the same words."""

from __future__ import annotations

from string import ascii_lowercase

MOST_SIMILAR = 8


def most_edits(word: str) -> int:
    return 1 if len(word) < 6 else 2


def first_letter_guesses(word: str) -> set[str]:
    """The word, and what it would be after a slip in its first letter.

    Engines look for near keys only among those with the same first letter.

    >>> {"unst", "gunst", "skunst", "uknst"} < first_letter_guesses("kunst")
    True
    """
    guesses = {first + rest for first in ("", *ascii_lowercase) for rest in (word, word[1:])}
    return guesses | {word[1:2] + word[:1] + word[2:]}
