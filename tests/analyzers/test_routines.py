import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import analyzers as a
from analyzers.words import append_words, query_words

AWKWARD = "aouAÄöüßéǖİıŀ'’´ʹʿ-.@{ +#1²½йёЩέᾳςأَשׁが한글ก้ำ圖\u0308\u0301\u034f\u00ad\u1ffd≠"
TEXTS = st.text(AWKWARD, max_size=12) | st.text(max_size=8)


def by_position(text):
    found = {}
    for token in a.word_tokens(text):
        found.setdefault(token.position, []).append(token.text)
    return " ".join("|".join(keys) for keys in found.values())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Der freie ARBEITER", "der freie arbeiter"),
        ("Straße Æon Œuvre Łódź Søren Kırım Þing", "strasse aeon oeuvre lodz soren kirim thing"),
        ("Müller Mu\u0308ller Mu\u034f\u0308ller Mu\u0364ller", " ".join(["mueller|muller"] * 4)),
        ("Zei\u00adtung t\u0361s i\ufe20a\ufe21 pečatʹ Qurʾān", "zeitung ts ia pecat quran"),
        ("l'enfant l’enfant l´enfant", " ".join(["lenfant|l|enfant"] * 3)),
        ("L' @œuvre neuve", "loeuvre|l|oeuvre neuve"),
        ("'quoted' boys' own", "quoted boys own"),
        ("Heyne-Bücher", "heynebuecher|heynebucher|heyne buecher|bucher"),
        ("al- @ʿUlūm", "alulum|al ulum"),
        ("Nord- und Ostsee", "nord und ostsee"),
        ("U.S.A. Dr.med. 1.2", "usa|u s a dr med 1 2"),
        ("Anti-U.S.", "antius|anti us|u s"),
        ("C++ C# a+b Nr#1", "c++|c c#|c a b nr 1"),
        ("M@gazin a/b c_d (e)", "m gazin a b c d e"),
        ("Книжное", "книжное|kniznoe|knizhnoe"),
        ("ΛΌΓΟΣ λόγος", "λογοσ|logos λογοσ|logos"),
        ("الأَهْرَام ٱلاهرام", "الاهرام|اهرام الاهرام|اهرام"),
        ("שָׁלוֹם", "שלום"),
        ("हिन्दी पत्रिका", "हिन्दी पत्रिका"),
        ("圖書館CD", "图 书 馆 cd"),
        ("한국 ｶﾞｲド", "한 국 ガ イ ド"),
        ("ＩＳＯ ٢٠٢٠ H₂O", "iso 2020 h2o"),
        ("… & ʹ", ""),
    ],
)
def test_words(text, expected):
    assert by_position(text) == expected


@pytest.mark.parametrize(
    ("text", "key", "shown"),
    [
        ("Der @freie Arbeiter", "freie arbeiter", "Der freie Arbeiter"),
        ("@Anfang", "anfang", "Anfang"),
        ("al-@Ahrām", "ahram", "al-Ahrām"),
        ("al- @ʿUlūm", "ulum", "al-ʿUlūm"),
        ("L' @œuvre de l'enfant", "oeuvre de lenfant", "L'œuvre de l'enfant"),
        ("\x98Die \x9cZeit", "zeit", "Die Zeit"),
        ("Schul-M@gazin", "schul m gazin", "Schul-M@gazin"),
        ("Library @ work", "library work", "Library @ work"),
        ("Listen {[u.a.] Bücher {etc", "listen buecher", "Listen [u.a.] Bücher etc"),
        ("中國圖書館 學報", "中国图书馆 学报", "中國圖書館 學報"),
    ],
)
def test_phrase_keys_and_display(text, key, shown):
    assert a.phrase_keys(text)[0] == key
    assert a.display_text(unicodedata.normalize("NFD", text)) == shown


def test_a_title_of_punctuation_has_no_phrase_key():
    assert a.phrase_keys("...") == []


@pytest.mark.parametrize(
    ("routine", "text", "key"),
    [
        (a.year_key, " 0999 ", "0999"),
        (a.year_key, "198", None),
        (a.year_key, "١٩٨٧", None),
        (a.script_code, "HANT", "hant"),
        (a.script_code, "Jpan", "jpan"),
        (a.script_code, "Qaab", "qaab"),
        (a.script_code, "Abcd", None),
        (a.code_key, " XA-DE\n", "xa-de"),
        (a.code_key, " ", None),
        (a.number_key, "0103 – 507X", "0103507x"),
        (a.number_key, "-", None),
    ],
)
def test_single_values(routine, text, key):
    assert routine(text) == key


def test_titles_sort_as_in_a_phone_book():
    titles = [
        ("Band 2",),
        ("Band 10",),
        ("Bote",),
        ("bote", "Reihe 2"),
        ("Der @Bote", "Reihe 11"),
        ("Bote aus Bern",),
        ('"Botenstoffe"',),
        ("Mudra",),
        ("Müller",),
        ("Muff",),
    ]
    assert sorted(titles[1::2] + titles[::2], key=lambda parts: a.sort_key(*parts)) == titles


@pytest.mark.slow
@settings(max_examples=1500)
@given(TEXTS)
def test_nfc_and_nfd_give_the_same_keys(text):
    def keys(text):
        words = [token[:2] for token in a.word_tokens(text)]
        single = a.code_key(text), a.number_key(text), a.sort_key(text), a.display_text(text)
        return words, query_words(text), a.phrase_keys(text), single

    assert keys(unicodedata.normalize("NFC", text)) == keys(unicodedata.normalize("NFD", text))


@settings(max_examples=500)
@given(TEXTS)
def test_a_text_is_indexed_under_what_it_would_ask_for(text):
    keys, positions = [], []
    append_words(text, keys, positions)
    indexed = list(zip(keys, positions, strict=True))
    assert indexed == [token[:2] for token in a.word_tokens(text)]
    assert positions == sorted(positions)
    asked = [part for compound in query_words(text) for part in compound.parts]
    assert {(part, position) for position, part in enumerate(asked)} <= set(indexed)


def test_offsets_are_those_of_the_text_as_given():
    text = unicodedata.normalize("NFD", "Für Süd-Ösé 한국")
    slices = {token.text: text[token.start : token.end] for token in a.word_tokens(text)}
    assert [a.display_text(slices[key]) for key in ("fuer", "sued", "oese", "국")] == [
        "Für",
        "Süd",
        "Ösé",
        "국",
    ]
