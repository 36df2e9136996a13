"""Numbers, years and carriers from cells, after whatever a spreadsheet has done to them."""

from __future__ import annotations

import re
import unicodedata

from indexer.tables.sheet import folded

_DASH = r"[-‐-―−]"
_ISSN = re.compile(rf"(?<![\d])(?<!\d-)(\d{{4}}) ?{_DASH}? ?(\d{{3}}[\dX])(?![\dX]|-\d)", re.A)
_NUMBER = re.compile(r"(\d{2,8}|\d{1,3}(?:[.,' ]\d{3}){1,2})(?:[.,]0{1,2})?", re.A)
_EXPONENT = re.compile(r"\d(?:[.,]\d+E\+?0?[1-7]|E\+0[0-7])", re.A)
_MONTH = re.compile(r"(\d{4})-(\d\d)-01", re.A)
_ISBN = re.compile(r"(?:97[89]-?)?(?:\d-?){9}[\dX]", re.A)
_ZDB_ID = re.compile(
    rf"(?:ZDB\W?(?:ID)?\W*|\(DE-600\) ?|HTTP\S+[/=])?(\d{{1,10}})( ?{_DASH} ?|)([\dX])", re.A
)
_PLACEHOLDER = re.compile(r"\W*(n\W?an?|none|null)?\W*", re.IGNORECASE)
_LABEL = re.compile(
    r"^(?:vol(?:ume)?|bd|band|jg|jahrg(?:ang)?|iss(?:ue)?|no|nr|heft|[vh])\b\W*", re.I
)
_NO_SERIAL = re.compile(
    "monogra(ph|f)(s|ie|ien)?|(e|in|ed|mv)?(book|buch)(s|let|chapter|section)?|e?chap(ter)?"
    "|(in)?(collection|proceedings)|conf|cpaper|(phd|masters)?thes(is)?|(tech)?report|rprt"
)
_YEAR = re.compile(r"(?<!\d)(1[5-9]\d\d|20\d\d)(?:[01]\d[0-3]\d)?(?!\d)", re.A)
_CARRIERS = {
    "print": re.compile(r"^p$|print|druck|paper|papier|imprim"),
    "online": re.compile(r"^[eo]$|online|ele[ck]troni|digital|\be-?(only|journal|paper)"),
}


def issns(cell: str) -> list[str]:
    """The ISSNs in a cell. One that became a number or a date must have the right check digit.

    >>> issns("0001-6993; 1936122x"), issns("16993.0"), issns("n/a"), issns("978-3-1614-8410-0")
    (['0001-6993', '1936-122X'], ['0001-6993'], [], [])
    """
    text = _plain(cell)
    if number := _NUMBER.fullmatch(text):
        digits = re.sub(r"\D", "", number[1])
    elif _EXPONENT.fullmatch(text):
        digits = _written_out(text)
    elif month := _MONTH.fullmatch(text):
        digits = f"{month[1]}00{month[2]}"
    elif re.fullmatch(r"\d{2,6}X", text, re.A):
        digits = text
    else:
        return [f"{a}-{b}" for a, b in _ISSN.findall(text) if a + b != "00000000"]
    digits = digits.zfill(8)
    return [f"{digits[:4]}-{digits[4:]}"] if _checks(digits) else []


def is_issn(cell: str) -> bool:
    """Whether the cell is an ISSN in all its eight places, and nothing else."""
    parts = _ISSN.fullmatch(_plain(cell).removeprefix("ISSN").lstrip(": "))
    return parts is not None and _checks(parts[1] + parts[2])


def zdb_id(cell: str) -> str | None:
    """One that has lost its hyphen, or became a date, must have the right check digit.

    >>> zdb_id("(DE-600)9910006-x"), zdb_id("99100058"), zdb_id("99100059")
    ('9910006-X', '9910005-8', None)
    """
    text = _plain(cell)
    if number := _NUMBER.fullmatch(text):
        text = re.sub(r"\D", "", number[1])
    elif month := _MONTH.fullmatch(text):
        text = f"{month[1]}{int(month[2])}"
    parts = _ZDB_ID.fullmatch(text)
    if not parts or not (parts[2] or _zdb_id_checks(parts[1], parts[3])):
        return None
    return f"{int(parts[1])}-{parts[3]}"


def is_zdb_id(cell: str) -> bool:
    """Whether the cell is a ZDB-ID with its hyphen and the right check digit."""
    parts = _ZDB_ID.fullmatch(_plain(cell))
    return parts is not None and bool(parts[2]) and _zdb_id_checks(parts[1], parts[3])


def is_identifier(cell: str) -> bool:
    return is_issn(cell) or is_zdb_id(cell)


def is_placeholder(cell: str) -> bool:
    """Whether the cell is empty, or says that it is."""
    return _PLACEHOLDER.fullmatch(cell) is not None


def is_no_serial(publication_type: str) -> bool:
    """By the words of KBART, RIS and BibTeX."""
    return _NO_SERIAL.fullmatch(folded(publication_type)) is not None


def numbering(cell: str) -> str | None:
    """A volume or an issue.

    >>> numbering("Vol. 05"), numbering("12.0"), numbering("3/4"), numbering("n/a")
    ('5', '12', '3/4', None)
    """
    cell = unicodedata.normalize("NFKC", cell).strip().strip("='\"")
    text = _LABEL.sub("", cell) or cell
    if _EXPONENT.fullmatch(text):
        return _written_out(text)
    return None if is_placeholder(text) else re.sub(r"^0+(?=\d)|[.,]0{0,2}$", "", text)


def is_isbn(cell: str) -> bool:
    return _ISBN.fullmatch(_plain(cell)) is not None


def year(cell: str) -> int | None:
    """
    >>> year("1987-02-01"), year("Vol. 42 Iss. 1 (Jan, 1999)"), year("1.997"), year("current")
    (1987, 1999, 1997, None)
    """
    text = _plain(cell)
    if number := _NUMBER.fullmatch(text):
        text = re.sub(r"\D", "", number[1])
    found = _YEAR.search(text)
    return int(found[1]) if found else None


def carrier(cell: str) -> str | None:
    """
    >>> carrier("Druckausgabe"), carrier("E-Paper"), carrier("print + online")
    ('print', 'online', None)
    """
    text = cell.strip().lower().replace("e-paper", "online")
    named = [name for name, words in _CARRIERS.items() if words.search(text)]
    return named[0] if len(named) == 1 else None


def _plain(cell: str) -> str:
    """Without invisible characters, and without what keeps a spreadsheet from reading a number."""
    if not cell.isascii():
        visible = (char for char in cell if unicodedata.category(char) != "Cf")
        cell = unicodedata.normalize("NFKC", "".join(visible))
    return cell.strip().strip("='\"").upper()


def _written_out(exponential: str) -> str:
    return f"{float(exponential.replace(',', '.')):.0f}"


def _checks(digits: str) -> bool:
    places = (10 if digit == "X" else int(digit) for digit in digits)
    total = sum(weight * place for weight, place in zip(range(8, 0, -1), places, strict=False))
    return len(digits) == 8 and total > 0 and total % 11 == 0


def _zdb_id_checks(digits: str, check: str) -> bool:
    total = sum(weight * int(digit) for weight, digit in enumerate(reversed(digits), 2))
    return "0123456789X"[total % 11] == check
