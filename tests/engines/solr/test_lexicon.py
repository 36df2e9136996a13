from hypothesis import assume, given
from hypothesis import strategies as st

from indexer.engines.solr.lexicon import between

TEXTS = st.text("\0 abz\ud7ff\ue000\U0010ffff", max_size=4) | st.text(max_size=4)


@given(TEXTS, TEXTS)
def test_the_middle_lies_in_the_stretch_and_can_be_sent(one, other):
    assume(one != other)
    low, high = sorted([one, other])
    assert low.encode() <= between(low, high).encode() < high.encode()
