"""MARC-8, by pymarc's character tables.

pymarc's own decoder drops the non-sort marks and turns what it does not know into blanks.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from pymarc.marc8_mapping import CODESETS, ODD_MAP

_ASCII, _ANSEL, _EAST_ASIAN = b"BE1"
_ESCAPE = re.compile(rb"\x1b(?:(?P<g1>\$?[)\-])!?|\$[(,]?|[(,]!?)?(?P<set>[!-~])")
_TABLES: Mapping[int, Mapping[int, tuple[int, int]]] = CODESETS


def decode(data: bytes) -> str:
    r"""The text, with accents after their letters.

    >>> decode(b"M\xe8unchen \x1b(NmIR\x1b(B") == "Mu\u0308nchen Мир"
    True
    """
    text: list[str] = []
    accents: list[str] = []
    sets = [_ASCII, _ANSEL]
    position = 0
    while position < len(data):
        byte = data[position]
        if byte == 0x1B:
            escape = _ESCAPE.match(data, position)
            name = escape["set"].replace(b"s", b"B")[0] if escape else 0
            if not escape or name not in _TABLES:
                raise UnicodeDecodeError("MARC-8", data, position, position + 1, "unknown escape")
            sets[bool(escape["g1"])] = name
            position = escape.end()
        elif byte < 0x20:
            # A subfield code is ASCII whatever set is in use, and a field starts afresh.
            size = 2 if byte == 0x1F and b" " < data[position + 1 : position + 2] < b"\x7f" else 1
            text += [*accents, data[position : position + size].decode("ascii")]
            accents.clear()
            position += size
            if byte == 0x1E:
                sets = [_ASCII, _ANSEL]
        else:
            point, is_accent, size = _character(data, position, sets[byte >> 7])
            position += size
            if is_accent:
                accents.append(chr(point))
            else:
                text += [chr(point), *accents]
                accents.clear()
    return "".join(text + accents)


def _character(data: bytes, position: int, name: int) -> tuple[int, int, int]:
    """The code point, whether it is an accent, and how many bytes it takes."""
    code, size, other_half = data[position], 1, 0x80
    if code == 0x20 or 0x80 <= code < 0xA0:
        name, other_half = (_ASCII if code == 0x20 else _ANSEL), 0
    elif name == _EAST_ASIAN:
        code, size, other_half = int.from_bytes(data[position : position + 3], "big"), 3, 0x808080
        if code in ODD_MAP:
            return ODD_MAP[code], False, size
    found = _TABLES[name].get(code) or _TABLES[name].get(code ^ other_half)
    if not found or found[0] < 0x20:
        raise UnicodeDecodeError("MARC-8", data, position, position + size, "no such character")
    return *found, size
