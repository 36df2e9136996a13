"""Original script: a field is repeated, and both versions carry $T (a number) and $U (a script)."""

from __future__ import annotations

import re
from collections import Counter
from functools import cache

import icu

from analyzers.scripts import script_code
from indexer.record import Field
from indexer.validation.rule import ANY_WITH_SCRIPT, Subject, quoted, rule

_PAIR_NUMBER = re.compile("[0-9]{1,2}").fullmatch
_NEUTRAL = frozenset({"zyyy", "zinh"})
# The codes that stand for a variant of a Unicode script, or for a mixture of several.
_MADE_OF = {
    "hans": {"hani"},
    "hant": {"hani", "bopo"},
    "hanb": {"hani", "bopo"},
    "jpan": {"hani", "hira", "kana"},
    "hrkt": {"hira", "kana"},
    "kore": {"hani", "hang"},
    "jamo": {"hang"},
    "latf": {"latn"},
    "latg": {"latn"},
    "cyrs": {"cyrl"},
    "aran": {"arab"},
    "geok": {"geor"},
    **dict.fromkeys(("syre", "syrj", "syrn"), frozenset({"syrc"})),
}
_BOTH = "Start both versions with $T and $U: $T01$ULatn%%… and $T01$UCyrl%%…"


@rule("error", ANY_WITH_SCRIPT, _BOTH)
def script_subfield_missing(field: Field, subject: Subject) -> str | None:
    """Some fields use $T or $U for other things, so the one that is there has to look the part."""
    number, code = field.first("T"), field.first("U")
    if not _is_described(field):
        return None
    if number and not code and _PAIR_NUMBER(number):
        return "the field has $T but no $U"
    if code and not number:
        return "the field has $U but no $T"
    return None


@rule("error", "021A 021C 036L", _BOTH)
def script_repeat_unmarked(field: Field, subject: Subject) -> str | None:
    if subject.tags.count(field.tag) < 2 or field.values("TU"):
        return None
    others = [other for other in subject.record.all(field.tag) if other is not field]
    if not _is_latin(field) and any(map(_is_latin, others)):
        return "the field is repeated in original script, without $T and $U"
    numbers = Counter(number for other in others if (number := other.first("T")))
    if 1 in numbers.values() and not subject.is_converted:
        return "the field has a repeat in another script, but no $T and $U itself"
    return None


@rule("error", "047P", "Join the notes with ; or, for original script, give both $T and $U.")
def index_note_repeated(field: Field, subject: Subject) -> str | None:
    notes = subject.record.all(field.tag)
    if field is notes[0]:
        return None
    scripts = [note.first("U") if note.first("T") else None for note in notes]
    if all(scripts) and len(set(scripts)) == len(scripts):
        return None
    return "the field may only be repeated in another script, with $T and $U in each"


@rule("error", ANY_WITH_SCRIPT, "Use a code of ISO 15924, such as Latn, Cyrl, Grek or Arab.")
def script_code_unknown(field: Field, subject: Subject) -> str | None:
    code = field.first("U")
    if code and _is_described(field) and not script_code(code):
        return f"{quoted(code)} in $U is not an ISO 15924 code"
    return None


@rule("error", ANY_WITH_SCRIPT, "Give in $U the script that the text is written in.")
def script_mismatch(field: Field, subject: Subject) -> str | None:
    """Original-script text may quote any amount of Latin, but not the other way round."""
    code = script_code(field.first("U") or "")
    if not code or not _is_described(field) or not (wanted := _unicode_scripts(code)):
        return None
    used = _letter_scripts(field)
    fitting = sum(script in wanted for script in used)
    if not used or (2 * fitting >= len(used) if "latn" in wanted else fitting):
        return None
    actual = max(sorted(set(used) - wanted), key=used.count)
    return f"$U says {code.capitalize()}, but the text is in {actual.capitalize()}"


def _is_described(field: Field) -> bool:
    """Whether $T and $U are the field's own: no other format's, no copy's, no linked record's."""
    codes = "".join(code for code, _ in field.subfields).partition("9")[0]
    return len(field.tag) == 4 and field.tag[0] == "0" and ("T" in codes or "U" in codes)


def _is_latin(field: Field) -> bool:
    used = _letter_scripts(field)
    return 2 * used.count("latn") >= len(used)


def _letter_scripts(field: Field) -> list[str]:
    text = "".join(
        value for code, value in field.subfields if code not in "TULS" and not code.isdigit()
    )
    return [
        script
        for letter in text
        if letter.isalpha() and (script := _script(letter)) not in _NEUTRAL
    ]


@cache
def _script(letter: str) -> str:
    return str(icu.Script.getScript(ord(letter)).getShortName()).lower()


@cache
def _unicode_scripts(code: str) -> frozenset[str]:
    """Empty for a code that Unicode has no letters for."""
    if code in _MADE_OF:
        return frozenset(_MADE_OF[code])
    if code[0] in "qz" or icu.UnicodeSet(f"[:Script={code}:]").isEmpty():
        return frozenset()
    return frozenset({code})
