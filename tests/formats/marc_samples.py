"""Short notations for test records: fields apart by ``|``, subfields by ``$``, a blank as ``#``."""

import re

import pymarc

from indexer.formats.marc import iso2709
from indexer.profile import Profile
from indexer.record import Field, Record

PROFILE = Profile.load()
LEADER = "00000nas a2200000 c 4500"


def _marked(text):
    return re.sub(r"\$(\$?)", lambda match: match[1] or "\x1f", text)


def marc(*fields, leader=LEADER, encoding="utf-8"):
    """ISO 2709 without the terminator, from fields such as ``245 10$aTitle``."""
    directory, data = "", b""
    for field in fields:
        body = (field[4:6].replace("#", " ") + _marked(field[6:]) + "\x1e").encode(encoding)
        directory += f"{field[:3]}{len(body):04}{len(data):05}"
        data += body
    base = 25 + len(directory)
    head = f"{base + len(data) + 1:05}{leader[5:12]}{base:05}{leader[17:]}{directory}\x1e"
    return head.encode() + data


def read(fields, leader=LEADER):
    return iso2709.parse(marc(*fields.split("|"), leader=leader), PROFILE, None).record


def record(fields):
    """From PICA Plain."""
    lines = [_marked(line).split("\x1f") for line in fields.split("|")]
    return Record(
        Field(name[:4], name[5:-1], tuple((own[0], own[1:]) for own in subfields))
        for name, *subfields in lines
    )


def plain(field):
    return field.name + " " + "".join(f"${code}{value}" for code, value in field.subfields)


def shown(found):
    """The PICA+ fields, without the record type that every record gets."""
    return "|".join(plain(own) for own in found if len(own.tag) == 4 and own.tag != "002@")


def written(source):
    """The data fields of a record as pymarc reads them from our ISO 2709."""
    fields = pymarc.Record(iso2709.write(source, PROFILE, print)).get_fields()
    return "|".join(
        plain(Field(field.tag, "", field.subfields)).replace(
            " ", " " + "".join(field.indicators).replace(" ", "#"), 1
        )
        for field in fields
        if not field.is_control_field()
    )
