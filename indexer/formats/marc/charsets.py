"""From the bytes of a MARC or MAB2 record to text."""

from __future__ import annotations

import re

from indexer.errors import RecordError

MARC_8, ISO_5426 = "MARC-8", "ISO 5426"

_OWN = {"marc8": MARC_8, "ansel": MARC_8, "iso5426": ISO_5426, "mab2": ISO_5426}
_REFERENCE = re.compile("&#x([0-9A-Fa-f]{4,6});")


def decode(data: bytes, declared: str, chosen: str | None) -> tuple[str, list[str]]:
    """The text and any warnings. `declared` is the record's word, `chosen` the user's.

    Records are often mislabelled, but bytes are hardly ever valid UTF-8 by accident.
    """
    if chosen:
        return _decode(data, _OWN.get(re.sub("[-_ ]", "", chosen.lower()), chosen)), []
    try:
        text = data.decode()
    except UnicodeDecodeError:
        if declared != "UTF-8":
            return _decode(data, declared), []
        return _resaved(data)
    if declared == "UTF-8":
        return text, []
    if text.isascii():
        return (_decode(data, declared) if "\x1b" in text or "&#" in text else text), []
    return text, [f"declared as {declared} but read as UTF-8; --encoding overrides"]


def _resaved(data: bytes) -> tuple[str, list[str]]:
    """A record without any UTF-8 was saved in another encoding; one with some is damaged."""
    if not data.decode(errors="ignore").isascii():
        return _decode(data, "UTF-8"), []
    # Windows-1252 has letters where Latin-1 has the non-sort marks.
    is_windows = re.search(rb"[\x80-\x9f]", data) and not re.search(
        rb"[\x81\x8d\x8f\x90\x98\x9d]", data
    )
    name = "Windows-1252" if is_windows else "Latin-1"
    return data.decode(name), [f"declared as UTF-8 but read as {name}; --encoding overrides"]


def _decode(data: bytes, name: str) -> str:
    try:
        if name == MARC_8:
            from indexer.formats.marc.marc8 import decode as decode_own
        elif name == ISO_5426:
            from indexer.formats.mab.iso5426 import decode as decode_own
        else:
            return data.decode(name)
        return _REFERENCE.sub(_referenced, decode_own(data))
    except UnicodeDecodeError as error:
        number = data.count(b"\x1e", 0, error.start) + 1
        raise RecordError(
            f"byte 0x{data[error.start]:02X} in field number {number} is not {name}; "
            "if the file has another encoding, name it with --encoding"
        ) from None


def _referenced(match: re.Match[str]) -> str:
    """Both old character sets spell what they lack as ``&#x2013;``."""
    point = int(match[1], 16)
    return chr(point) if 0x20 <= point < 0xD800 or 0xE000 <= point <= 0x10FFFF else match[0]
