from datetime import date
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer import Catalog, Field, Profile, Query, QueryError, QueryTooCostlyError, Record
from indexer.engines.whoosh.lexicon import Lexicon
from indexer.query.held import held, left_open
from indexer.query.languages.winibw import parse
from indexer.query.masks import ANY, ONE, OPTIONAL, Pattern, Wild
from indexer.query.plan import Term, Without, all_of, any_of
from indexer.query.planning import libraries
from indexer.query.planning.planner import make_plan
from indexer.query.planning.years import ceased_before
from tests.oracle import fits
from tests.records import ids, record

KEYS = Profile.load().keys
TODAY = date(2026, 6, 1)


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("language") / "index"
    records = [
        record("kunst", "Kunst und Kultur", "011@ $a1950$b1960", "005A $00940-9211"),
        record("amp", "Kunst & Kultur", "011@ $a1961"),
        record("bote", "Der @Müller-Bote", "019@ $aXA-DE", "011B $a1987"),
        record("joined", "Müllerbote aktuell"),
        record("wer", "Wer ist wer!", "021C $lReihe A$aJahr und Tag"),
        record("han", "中國圖書館學報"),
        record("thai", "วารสารห้องสมุด"),
        Record([*record("sharp", "C# journal"), Field("029A", "", (("8", "V$bAbteilung [Tb1]"),))]),
        record("long", "a" * 900),
    ]
    Catalog.build(folder, records)
    return Catalog.open(folder)


@pytest.mark.parametrize(
    ("typed", "understood"),
    [
        ("f TIT/TIG a", "tig a"),
        ("f", "all f"),
        ("tit dok", "tit dok"),
        ("tit", "all tit"),
        ("tit jahr buch", "tit jahr buch"),
        ("sc ger", "spr ger"),
        ("tit a oder b und eja 1987 nicht 1988", "tit a oder tit b und eja 1987 nicht eja 1988"),
        ("(a OR b) AND NOT c", "(all a oder all b) nicht all c"),
        ("tit (a oder b) c", "(tit a oder tit b) und tit c"),
        ('tst "kunst und kul"?', 'tst "kunst und kul"?'),
        ("tit „a b“ c*", 'tit "a b" und tit c?'),
        ("m[Üe]ller", "all m[ue]ller"),
        ("nicht a", "nicht all a"),
        ("per aspera", "all per aspera"),
        ("voz y voto", "all voz y voto"),
        ("Bestand an Kraftfahrzeugen 1990", "all Bestand an Kraftfahrzeugen 1990"),
        ("bestand am 1. januar", "all bestand am 1. januar"),
        ("bestand ab 1990", "all bestand ab 1990"),
        ("bestand 1990/91", "all bestand 1990/91"),
        ("bestand DE-1a", "bestand DE-1a"),
        ("bestand 1887 1930-", "bestand 1887 1930-"),
        ("bestand 291/415 -1930", "bestand 291/415 -1930"),
        ("bestand Gö 116 1930 - 1939", "bestand Gö 116 1930 - 1939"),
        ('bestand "Kn A" 1930', 'bestand "Kn A 1930"'),
    ],
)
def test_how_queries_are_understood(typed, understood):
    assert str(parse(typed, KEYS)) == understood


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("tit müller-bote", "bote joined"),
        ('tit "müller-bote aktuell"', "joined"),
        ("tit müller-bo?", "bote joined"),
        ('tit "der mül"?', "bote"),
        ('tit "wer reihe"', ""),
        ('tit "reihe a jahr"', ""),
        ('tit "wer!"', "wer"),
        ("tit wer!", ""),
        ('tit "c#"', "sharp"),
        ("tst c journal", "sharp"),
        ("tit 图书?", "han"),
        ("tit 中国?学报", "han"),
        ("tit 图!馆", "han"),
        ('tit "图书"?', "han"),
        ("tst 中国?", "han"),
        ("tit ห้องสมุด", "thai"),
        ("iss 0940 9211", "kunst"),
        ("0940-9211", "kunst"),
        ("iss 0940?", "kunst"),
        ("cod xa-de", "bote"),
        ("cod 1980-1990", "bote"),
        ("lce xa?", "bote"),
        ("jahr 1960", "kunst"),
        ("jahr 196!", "amp kunst"),
        ("jahr 1961 - 1970", "amp"),
        ("kor abteilung", "sharp"),
        ("kor tb1 oder babteilung", ""),
        ("kunst & kultur", "amp kunst"),
        ("tit " + "?a" * 300 + "?b", ""),
        ("tit " + "a#" * 8 + "?" + "a?" * 100, "long"),
        ("tit \udcffkunst", "amp kunst"),
    ],
)
def test_what_queries_find(catalog, query, expected):
    assert sorted(ids(catalog, query)) == expected.split()


@pytest.mark.parametrize(
    ("query", "position", "reason"),
    [
        ("", 0, "empty"),
        ("tit a und", 6, "nothing follows 'und'"),
        ("oder a", 0, "nothing stands before 'oder'"),
        ("tit (a oder b", 4, "never closed"),
        ("a) b", 1, "closes nothing"),
        ("a ()", 3, "term is missing"),
        ('tit "a b', 4, "never closed"),
        ("tit a[9-0]", 5, "no class"),
        ("tit [u.a.]", 4, "no class"),
        ("tit/tix a", 0, "no key type tix"),
        ("tit a und eja neu", 14, "no year"),
        ("eja 1990-1980", 4, "backwards"),
        ("tit " + "a#" * 9, 4, "more than 8"),
        ("tit &", 0, "nothing to search for"),
        ("(" * 51 + "a" + ")" * 51, 50, "nested"),
        ("a " * 5001, None, "10,002 characters"),
    ],
)
def test_a_broken_query_gets_a_place_and_a_mend(catalog, query, position, reason):
    with pytest.raises(QueryError, match=reason) as caught:
        catalog.search(query)
    assert caught.value.position == position
    assert caught.value.mend


@pytest.mark.slow
def test_the_deepest_and_longest_queries_allowed_do_run(catalog):
    deep = "kunst"
    for _ in range(50):
        deep = f'x oder kultur und "kunst" kultur ({deep})'
    assert sorted(ids(catalog, deep)) == ["amp", "kunst"]
    assert sorted(ids(catalog, " oder ".join(["kunst", *map(str, range(1100))]))) == [
        "amp",
        "kunst",
    ]


def test_a_search_past_its_time_is_refused(catalog):
    with pytest.raises(QueryTooCostlyError):
        catalog.search("tit ?a?", timeout=-1)


def test_the_time_is_checked_within_a_phrase_of_masks(catalog, monkeypatch):
    looked_up, matching = [], Lexicon.matching
    monkeypatch.setattr(Lexicon, "matching", lambda *a: looked_up.append(a) or matching(*a))
    monkeypatch.setattr("time.monotonic", lambda: len(looked_up))  # a second for each mask
    with pytest.raises(QueryTooCostlyError):
        catalog.search("tih " + "-".join(f"?{letter}?" for letter in "abcdefgh"), timeout=2)
    assert len(looked_up) == 3


def test_no_spelling_is_sought_for_a_word_longer_than_any_key(catalog, monkeypatch):
    sought = []
    monkeypatch.setattr(Lexicon, "near", lambda _, field, word, edits: sought.append(word) or [])
    assert catalog.search("tih kunsd " + "ﷺ" * 1000).suggestions == []
    assert set(sought) == {"kunsd"}


def test_sets_stand_for_earlier_queries(catalog):
    sets = {"s1": parse("kunst", KEYS), "s2": parse("jahr 1955", KEYS)}
    assert ids(catalog, parse("f s1 nicht S2", KEYS, sets)) == ["amp"]
    with pytest.raises(QueryError, match="no set s3"):
        parse("s3", KEYS, sets)


@pytest.mark.parametrize(
    ("query", "suggestion"),
    [
        ("tit kultru", "tit kultur"),
        ("tit junst", "tit kunst"),
        ("tit kult", "tit kult?"),
        ("tst der müller bote", "tst müller bote"),
        ("tst wer ist", "tst wer ist?"),
        ("tst kunst und kultur", 'tst "kunst und kultur"'),
        ("tit wer ist wer!", 'tit "wer ist wer!"'),
        ("tit bote eja 1987", "tit bote und eja 1987"),
    ],
)
def test_no_hits_bring_a_suggestion_that_finds_something(catalog, query, suggestion):
    result = catalog.search(query)
    assert (result.total, result.suggestions[0]) == (0, suggestion)
    assert all(catalog.search(each).total for each in result.suggestions)


def test_nothing_is_suggested_without_cause_or_hope(catalog):
    assert catalog.search("kunst").suggestions == catalog.search("xyzzyx").suggestions == []


def test_built_queries_take_text_as_text(catalog):
    assert ids(catalog, Query.words("wer ist wer! (", key="tit")) == ["wer"]
    assert ids(catalog, Query.words("kunst oder bote")) == []
    assert ids(catalog, Query.prefix("Kunst und K", key="tst")) == ["kunst"]
    assert ids(catalog, Query.words("kunst") - Query.years(None, 1955)) == ["amp"]
    assert ids(catalog, Query.phrase("XA-DE", key="lce") | ~Query.everything()) == ["bote"]
    with pytest.raises(QueryError, match="no key 'titel'"):
        catalog.search(Query.words("x", key="titel"))


@pytest.mark.parametrize(
    ("pasted", "expected"),
    [
        ("Wer ist wer! Reihe A, Jahr und Tag", ["wer"]),
        ("ISSN: 0940-9211", ["kunst"]),
        ('"kunst und kultur', ["kunst"]),
        ('"kultur kunst"', []),
        ("Müllerb*", ["bote", "joined"]),
        ("K* u* Kult*", ["kunst"]),
        ("?!", []),
    ],
)
def test_plain_words(catalog, pasted, expected):
    assert sorted(ids(catalog, Query.plain(pasted))) == expected


SYNTAX = st.lists(
    st.sampled_from(
        [*"\"()[]?*!#-/@{' 图ä\0\U0010fe00", "tit ", "tst ", "eja ", "jahr ", "iss ", "cod "]
    )
    | st.sampled_from([" und ", " oder ", " nicht ", "kunst", "19", "1950"]),
    max_size=10,
).map("".join)


@pytest.mark.slow
@settings(max_examples=600)
@given(SYNTAX | st.text())
def test_any_text_gives_an_answer_or_a_query_error_and_plain_words_always_an_answer(catalog, text):
    assert catalog.search(Query.plain(text)).to_dict()["total"] <= len(catalog)
    try:
        outcome = catalog.search(text).to_dict()["query"]
    except QueryError as error:
        outcome = error.mend
    assert outcome


@pytest.mark.slow
@settings(max_examples=1000)
@given(
    st.lists(st.sampled_from([*"aab?!#", "[a-b]"]), min_size=1, max_size=8),
    st.text("abc", max_size=8),
)
def test_patterns_match_as_trying_every_way_does(mask, key):
    wilds = {"?": ANY, "!": ONE, "#": OPTIONAL, "[a-b]": Wild("[", (("a", "b"),))}
    assert Pattern.of(wilds.get(each, each) for each in mask).matches(key) == fits(tuple(mask), key)


def held_from(library, first, last):
    over = all_of([left_open(library, first), ceased_before(KEYS.spans["jahr"], first)])
    return all_of([held(library, first, last, TODAY), Without(over)])


@pytest.mark.parametrize(
    ("query", "node"),
    [
        ("sigel Mar 1", Term("sigel", "mar 1")),
        ("isil DE-1a", Term("isil", "de-1a")),
        ("bestand Mar 1 1930", held_from("Mar 1", 1930, 1930)),
        ("bestand 291/415 1930 - 1939", held_from("291/415", 1930, 1939)),
        ("bestand DE-1a -1939", held("DE-1a", None, 1939, TODAY)),
        (Query.held("B 1532", 1930), held_from("B 1532", 1930, 1930)),
        (
            Query.held("B 1532"),
            any_of(
                Term(key, code)
                for code in ("b 1532", "de-b1532", "b1532")
                for key in ("isil", "sigel")
            ),
        ),
    ],
)
def test_a_holdings_key_names_one_library(query, node, monkeypatch):
    monkeypatch.setattr(libraries, "held", partial(held, today=TODAY))
    assert make_plan(parse(query, KEYS) if isinstance(query, str) else query, KEYS).where == node


@pytest.mark.parametrize("query", ["bestand DE-1? 1930", "bestand DE-1 1939-1930"])
def test_a_faulty_question_about_holdings_gets_a_mend(query):
    with pytest.raises(QueryError, match="write "):
        make_plan(parse(query, KEYS), KEYS)
