"""Bulk analysis skips the word splitter where it can, and must give the same keys."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzers.splitting import chunks, plain_words, split
from analyzers.words import append_words, word_tokens

_TEXTS = st.lists(
    st.sampled_from([*"aaBBu19  ..--@'`+#_(=\t\u0301\u0308\u0338\u0345\u034f\u0364", "Ost", " @"]),
    max_size=9,
).map("".join)


@pytest.mark.slow
@settings(max_examples=1500, derandomize=True, deadline=None)
@given(_TEXTS)
def test_bulk_keys_are_the_tokens(text):
    keys, positions = [], []
    append_words(text, keys, positions)
    assert list(zip(keys, positions, strict=True)) == [token[:2] for token in word_tokens(text)]
    if (plain := plain_words(text)) is not None:
        words = [word for chunk in chunks(text) for word in split(chunk)]
        assert [set(word.spellings) for word in words] == [{key} for key in plain]
