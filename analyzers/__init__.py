"""From text to search keys. Knows no record, file or index.

Each routine is a plain function and a Whoosh analyzer. The names in `__all__` are the public
interface; the modules behind them are not.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from analyzers.codes import code_key
from analyzers.folding import fold
from analyzers.nonsort import display_text, filing_text
from analyzers.numbers import number_key
from analyzers.phrases import phrase_keys
from analyzers.scripts import script_code
from analyzers.sorting import sort_key
from analyzers.words import WordToken, word_tokens
from analyzers.years import year_key

if TYPE_CHECKING:
    from analyzers.adapters import (
        CodeAnalyzer,
        NumberAnalyzer,
        PhraseAnalyzer,
        ScriptAnalyzer,
        SortKeyAnalyzer,
        WordAnalyzer,
        YearAnalyzer,
    )

__all__ = [
    "CodeAnalyzer",
    "NumberAnalyzer",
    "PhraseAnalyzer",
    "ScriptAnalyzer",
    "SortKeyAnalyzer",
    "WordAnalyzer",
    "WordToken",
    "YearAnalyzer",
    "code_key",
    "display_text",
    "filing_text",
    "fold",
    "number_key",
    "phrase_keys",
    "script_code",
    "sort_key",
    "word_tokens",
    "year_key",
]


def __getattr__(name: str) -> Any:
    """Load the adapters, and Whoosh with them, only for those who ask."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from analyzers import adapters

    return getattr(adapters, name)
