"""A short way to what an index needs of the ZDB's usual holdings record: one pattern for it all.

It gives what `reading` would, or None. A property test holds the two equal.
"""

from __future__ import annotations

import re
from functools import partial
from typing import NamedTuple

from indexer.holdings.coverage.evidence import Extent
from indexer.holdings.formats.marc import ends, policies
from indexer.holdings.formats.texts import tidy
from indexer.holdings.ranges import Range, new_point, new_range
from indexer.record import FIELD_END

_usual = re.compile(
    r"""
    003@ \ $0 (?P<id>NUMBER) END
    LDR \ $_ .{5} [^d] [uvxy] REST
    001 \ $_ (?P=id) END
    003 \ $_ DE-101 END
    004 \ $_ (?P<idn>NUMBER) END
    005 \ $_ (?P<changed>[0-9.]*) END
    (?: 007 REST )*
    (?: 008 \ $_ [^END]{6} (?P<codes>[^END]{16}) REST )?
    016/7\# \ $a (?P<zdb_id>NUMBER) $2 DE-600 END
    (?: 035 REST )*
    (?: 092/\#\# \ $a TEXT (?: $d (?P<sigel>TEXT) )? (?: $[^dEND] TEXT )* END )?
    (?: (?:094|541|56[12]|843) REST )*
    (?: 852/[\#0-9]{2} \ (?: $[89=bcm] TEXT )+ END )*
    852/\#\# \ $a (?P<isil>[!-~]+) END
    (?: 856 REST )*
    (?P<coded> (?: 859 REST )* )
    (?: 866/30 \ $9 (?P<prefix>TEXT) END )?
    (?: 866/30 \ $a (?P<statement>TEXT) END )?
    (?: 866/30 \ $z (?P<gaps>TEXT) END )?
    (?: 866/\#0 \ $z (?P<comment>TEXT) END )?
    (?: 933 REST )?
    """.replace("NUMBER", "[0-9][-0-9Xx]{0,19}")
    .replace("TEXT", "[^END$]*")
    .replace("REST", "[^END]*END")
    .replace("END", r"\x1e")
    .replace("$", r"\x1f"),
    re.VERBOSE,
).fullmatch

_VOLUME_AND_YEAR = r"(?:\x1fa([0-9/]+))?\x1fi([0-9/]+)\x1e"
_whole_volumes = re.compile(
    rf"859/0([01]) \x1f8([0-9]+)\.1\\x{_VOLUME_AND_YEAR}"
    rf"(?:859/10 \x1f8\2\.2\\x{_VOLUME_AND_YEAR})?"
).findall


class UsualRecord(NamedTuple):
    id: str
    idn: str
    zdb_id: str
    """With `idn`, its title."""
    changed: str
    """The content of 005."""
    isil: str
    sigel: str
    extent: Extent


_new_record, _new_extent = partial(tuple.__new__, UsualRecord), partial(tuple.__new__, Extent)


def read(text: str) -> UsualRecord | None:
    """`text` is a packed record."""
    if not (found := _usual(text)):
        return None
    number, idn, changed, codes, zdb_id, sigel, isil, fields, *texts = found.groups("")
    if any(policies.limits(codes)) or (coded := _coded(fields)) is None:
        return None
    tidied = map(str.strip if text.isascii() else tidy, texts)
    extent = _new_extent((*tidied, coded, (), (), "zdb", (), ()))
    return _new_record((number, idn, zdb_id, changed, isil, tidy(sigel), extent))


def _coded(fields: str) -> tuple[Range, ...] | None:
    """The ranges of these 859; None if any of them limits the holding."""
    ranges, unread = [], fields.count(FIELD_END)
    for is_open, _, volume, year, last_volume, last_year in _whole_volumes(fields):
        end = new_point((last_volume, last_year, "", "", "")) if last_year else None
        start = new_point((volume, year, "", "", ""))
        ranges.append(new_range((start, end, is_open == "1" and not end)))
        unread -= 2 if end else 1
    if not unread:
        return tuple(ranges)
    held, limiting = ends.read(fields.split(FIELD_END))
    return None if limiting else ends.ranges(held)
