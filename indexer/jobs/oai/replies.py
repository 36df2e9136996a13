"""What an OAI-PMH server's answer says, apart from its records."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import NamedTuple

from lxml import etree

from indexer.jobs.oai.periods import parse_time
from indexer.network.session import PassingError, page_text

_RECORD_START = re.compile(rb"<(?:[\w.-]+:)?record[\s>]")
_UP_TO_LAST_RECORD_END = re.compile(rb".*</(?:[\w.-]+:)?record\s*>", re.DOTALL)
_HEADER = re.compile(rb"<(?:[\w.-]+:)?header[\s>]")


class Reply(NamedTuple):
    data: bytes
    time: datetime
    errors: Mapping[str, str]
    records: int
    envelope: etree._Element
    """The reply without its records."""

    def text(self, name: str) -> str:
        return (self.envelope.findtext(f"*/{{*}}{name}") or "").strip()

    @property
    def list_size(self) -> int:
        """How many records the whole list is said to have; 0 if nothing is said."""
        token = self.envelope.find("*/{*}resumptionToken")
        size = "" if token is None else token.get("completeListSize", "")
        return int(size) if re.fullmatch("[0-9]{1,12}", size) else 0


def parse(data: bytes, verb: str, quote: Callable[[str], str]) -> Reply:
    """`quote` makes the server's words fit for a message."""
    around, records = data, 0
    first = _RECORD_START.search(data) if verb == "ListRecords" else None
    if first and (last := _UP_TO_LAST_RECORD_END.match(data, first.start())):
        around = data[: first.start()] + data[last.end() :]
        records = max(len(_HEADER.findall(data)), 1)
    try:
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        envelope = etree.fromstring(around.lstrip(), parser)
    except etree.XMLSyntaxError:
        envelope = None
    if envelope is None or envelope.tag.rpartition("}")[2] != "OAI-PMH":
        said = "" if b"OAI-PMH" in data else quote(page_text(data))
        raise PassingError(f"the reply is cut off, damaged or not OAI-PMH{said and f' ({said})'}")
    errors = {
        quote(error.get("code", "error")): quote(error.text or "")
        for error in envelope.iterfind("{*}error")
    }
    time = parse_time(envelope.findtext("{*}responseDate") or "")
    if time is None or not (errors or envelope.find(f"{{*}}{verb}") is not None):
        raise PassingError(f"the reply lacks a valid <responseDate> or <{verb}>")
    return Reply(data, time, errors, records, envelope)
