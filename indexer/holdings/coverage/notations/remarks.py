"""Taking remarks out of a statement: ``1990-1999 [N=1995]``, ``v.1-10, lacks v.5``."""

from __future__ import annotations

import re
import unicodedata

from indexer.holdings.coverage import phrases
from indexer.holdings.coverage.notations.pieces import NotUnderstood
from indexer.holdings.coverage.words import CAPTION, INDEX, SUPPLEMENT, WORD, is_time_of_year

GAP_MARK = r"\b[NL] ?[=:]"

_LONGEST = 10_000
_SIGNS = str.maketrans("–—‐‑−", "-----", "\xad\u200b\ufeff")
_LINE_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
_LABEL = re.compile(
    r"^(?:lizenziert|bestand|vorhanden|nachgewiesen|nur|only|holdings?|has|print"
    r"|(?:library|lib\.?) (?:has|owns))\b:? (?=\S*[0-9]|\w+\.)",
    re.IGNORECASE,
)
_AFFIRMATION = re.compile(r"(?<=[0-9)]) (?:only|vorh(?:anden)?)\.?$", re.IGNORECASE)
_AGO = re.compile(r"\b(?:to|until) ([0-9]{1,3} \w+) ago\b", re.IGNORECASE)
_PRESENT = re.compile(
    r"- ?(?:present|current|(?:to )?date|ongoing|heute|laufend|lfd)\.?(?= ?(?:$|[;,.()\[]))",
    re.IGNORECASE,
)
_ONWARDS = re.compile(r"(?<=[0-9)])(?: onwards?\.?| ?\+)$", re.IGNORECASE)
_FROM_VOLUME = re.compile(
    rf"^(?:volltext:? )?(?:ab|seit|from) ({CAPTION}\b[^-;()]*\([^-()]*\))$", re.IGNORECASE
)
_BRACKETS = re.compile(r" ?(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_is_gap_list = re.compile(rf" ?(?:{GAP_MARK}|[NL] ?$)").match
_ASIDE = re.compile(
    r"(?:repr(?:int)?|nachdr(?:uck)?|neudr(?:uck)?)\b.{0,20}|[0-9]{1,2}\. ?aufl\.?", re.IGNORECASE
)
_EXTRAS = re.compile(
    rf" ?(?:\+|&|with|mit|incl\.) ?(?:{INDEX}|{SUPPLEMENT})\.?(?= ?(?:$|[;,]))", re.IGNORECASE
)
_COPIES = re.compile(r"\bc(?:opy|\.) ?[0-9]\b|\b[0-9]\.? ?(?:ex|copies)\b", re.IGNORECASE)
_LACKING = f"{phrases.MISSING}|{phrases.EXCEPT}|{phrases.UNPUBLISHED}"
_remark_word = re.compile(
    rf"(?P<lacking>{_LACKING})|(?P<gaps>{phrases.INCOMPLETE}|{phrases.SELECTION})"
    rf"|(?P<harmless>{phrases.PLACE_OR_FORM}|\bonline\b(?!.* (?:from|ab|von) ))"
    rf"|{phrases.ENDED}|{phrases.LACK}|\bmehr nicht\b|\bno more\b"
    r"|\b(?:nur|only|nicht|letzte\w*|aktuelle\w*|laufende\w*|lfd|neueste\w*|latest|last|recent"
    r"|current(?= [\w+]))\b"
).search
_has_long_word = re.compile(r"[^\W\d]{3}|\b[NL]\b").search
_WORDS_BEFORE = re.compile(rf"(?:\b{WORD}[.:]? ){{0,6}}$")
_run_goes_on = re.compile(r"[.)]? ?(?:-|, ?\S*[0-9])").match
"""As in ``1990-1995 missing, 1997-``, where the word belongs to what is before it."""
_has_letter = re.compile(r"[^\W\d]").search
_may_be_open = re.compile(r"^[aA]|\+$").search  # of a text without long words
_gap_mark = re.compile(GAP_MARK).search
_has_digit = re.compile("[0-9]").search


def tidied(text: str) -> str:
    """In NFC, with one kind of dash and of blank."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_SIGNS)
    return " ".join(text.split())


def without_remarks(statement: str) -> tuple[str, list[str]]:
    """
    >>> without_remarks("Library has: v.1(1970)-present [Microfilm]; lacks v.5, v.7")
    ('v.1(1970)-', ['Microfilm', 'lacks v.5, v.7'])
    """
    if len(statement) > _LONGEST:
        raise NotUnderstood
    text = tidied(statement)
    if not _has_long_word(text) and "<" not in text:
        return _with_open_dash(text) if _may_be_open(text) else text, []
    remarks: list[str] = []

    def taken(found: re.Match[str]) -> str:
        content = (found[1] or found[2] or "").strip()
        if not _has_letter(content):
            return found[0]
        if _ASIDE.fullmatch(content):
            return ""
        if _is_gap_list(content):
            remarks.append(f"[{content}]")
        elif word := _remark_word(content.lower()):
            remarks.append(_checked(content, word))
        else:
            return found[0]
        return ""

    text = _AFFIRMATION.sub("", _LABEL.sub("", tidied(_LINE_BREAK.sub(" ", text))))
    text = _PRESENT.sub("-", _AGO.sub(r"to present (\1 embargo)", text))
    text = _with_open_dash(_EXTRAS.sub("", _BRACKETS.sub(taken, text)))
    kept: list[str] = []
    parts = text.split(";")
    while parts:
        run, remark, is_list = _cut(parts.pop(0))
        if is_list and parts:  # what follows may be lacking, or held
            if run or kept:
                raise NotUnderstood
            remark, parts = ";".join([remark, *parts]), []
        kept += [run] if run else []
        remarks += [remark] if remark else []
    return "; ".join(kept), remarks


def _with_open_dash(text: str) -> str:
    """``ab Jg. 1 (1997)``, ``v.1(1997) onwards`` and ``1997+`` are open runs."""
    return _ONWARDS.sub(" -", _FROM_VOLUME.sub(r"\1 -", text))


def _cut(part: str) -> tuple[str, str, bool]:
    """The run, the remark that ends it, and whether that lists what is lacking."""
    if not _has_letter(part):
        return part.strip(), "", False
    if mark := _gap_mark(part):
        return part[: mark.start()].strip(" ,(["), part[mark.start() :], True
    if len(part.lower()) != len(part) or not (word := _remark_word(part.lower())):
        return part.strip(), "", False
    before, names_volumes = part[: word.start()], bool(_has_digit(part, word.end()))
    if (
        word["lacking"] and not part[word.end() :].strip(" .!") and _has_digit(before)
    ):  # v.5 missing
        if "," in before:
            raise NotUnderstood
        return "", part.strip(), False
    if _has_digit(before) and _run_goes_on(part, word.end()):
        raise NotUnderstood
    lead = _WORDS_BEFORE.search(before)
    start = lead.start() if lead and not any(map(is_time_of_year, lead[0].split())) else len(before)
    is_list = names_volumes and bool(word["lacking"] or word["gaps"])
    return part[:start].strip(" ,:"), _checked(part[start:].strip(), word), is_list


def _checked(remark: str, word: re.Match[str]) -> str:
    """``1996-1999 on microfilm`` is no harmless remark, as it may add to the run."""
    if word["harmless"] and _has_digit(_COPIES.sub("", remark)):
        raise NotUnderstood
    return remark
