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


def _pattern(layout: str) -> re.Pattern[str]:
    """A verbose pattern for a packed record, in which `$` is the subfield mark."""
    for name, meaning in (
        ("NUMBER", "[0-9][-0-9Xx]{0,19}"),
        ("TEXT", "[^END$]*"),
        ("REST", "[^END]*END"),
        ("END", r"\x1e"),
        ("$", r"\x1f"),
    ):
        layout = layout.replace(name, meaning)
    return re.compile(layout, re.VERBOSE)


_record = _pattern(r"""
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
    (?P<extent_fields>
        (?: 859 REST )*
        (?: 866/30 \ $9 TEXT END )?
        (?: 866/30 \ $a TEXT END )?
        (?: 866/30 \ $z TEXT END )?
        (?: 866/\#0 \ $z TEXT END )?
    )
    (?: 933 REST )?
""").fullmatch
_may_limit = _pattern("$[xy]").search
_extent_parts = _pattern(r"""
    (?P<coded> (?: 859 REST )* )
    (?: 866/30 \ $9 (?P<prefix>[^END]*) END )?
    (?: 866/30 \ $a (?P<statement>[^END]*) END )?
    (?: 866/30 \ $z (?P<gaps>[^END]*) END )?
    (?: 866/\#0 \ $z (?P<comment>[^END]*) END )?
""").match
_whole_volumes = _pattern(r"""
    859/0([01]) \ $8 ([0-9]+) \.1\\x (?: $a ([0-9/]+) )? $i ([0-9/]+) END
    (?: 859/10 \ $8 \2 \.2\\x (?: $a ([0-9/]+) )? $i ([0-9/]+) END )?
""").findall


class UsualRecord(NamedTuple):
    id: str
    idn: str
    zdb_id: str
    """With `idn`, its title."""
    changed: str
    """The content of 005."""
    isil: str
    sigel: str
    extent_fields: str
    """The packed fields that `extent` reads."""
    packed: str


_new_record = partial(tuple.__new__, UsualRecord)


def read(packed: str) -> UsualRecord | None:
    if not (found := _record(packed)):
        return None
    number, idn, changed, codes, zdb_id, sigel, isil, extent_fields = found.groups("")
    if any(policies.limits(codes)) or _may_limit(extent_fields):
        return None
    return _new_record((number, idn, zdb_id, changed, isil, tidy(sigel), extent_fields, packed))


def extent(extent_fields: str) -> Extent:
    found = _extent_parts(extent_fields)
    assert found  # all its parts are optional
    coded, *texts = found.groups("")
    prefix, statement, gaps, comment = map(str.strip if extent_fields.isascii() else tidy, texts)
    return Extent(prefix, statement, gaps, comment, _ranges(coded), notation="zdb")


def _ranges(fields: str) -> tuple[Range, ...]:
    """Those of the 859s, which are mostly pairs of whole volumes."""
    ranges, unmatched = [], fields.count(FIELD_END)
    for is_open, _, volume, year, last_volume, last_year in _whole_volumes(fields):
        end = new_point((last_volume, last_year, "", "", "")) if last_year else None
        start = new_point((volume, year, "", "", ""))
        ranges.append(new_range((start, end, is_open == "1" and not end)))
        unmatched -= 2 if end else 1
    return ends.ranges(ends.read(fields.split(FIELD_END))[0]) if unmatched else tuple(ranges)
