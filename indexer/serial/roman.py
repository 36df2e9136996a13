"""Roman numerals, as volumes have them in references and in holdings."""

from itertools import pairwise

_VALUES = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100, "d": 500, "m": 1000}


def roman_value(numeral: str) -> int:
    """The caller has seen that it is a numeral.

    >>> roman_value("LIX"), roman_value("CXIV")
    (59, 114)
    """
    values = [_VALUES[letter] for letter in numeral.lower()]
    return sum(-each if each < after else each for each, after in pairwise([*values, 0]))
