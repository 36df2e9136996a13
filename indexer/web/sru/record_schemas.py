"""The forms in which SRU gives out records, under the names that the ZDB has for them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal, NamedTuple

from lxml import etree

from indexer.formats.marc import marcxml
from indexer.formats.pica import picaxml, ppxml
from indexer.formats.pica.fields import Lost
from indexer.holdings import Holding, as_record, only, with_copies
from indexer.profile import Profile
from indexer.query.languages.faults import Fault
from indexer.record import Record
from indexer.serial import Serial
from indexer.web.sru import dublin_core, elements
from indexer.web.sru.diagnostics import Diagnostic


class Schema(NamedTuple):
    name: str
    title: str
    identifier: str
    aliases: tuple[str, ...]
    element: Callable[[Record, Profile, Lost], etree._Element]
    holdings: Literal["copies", "records"] | None = None
    """Whether a title has its holdings as PICA+ copies, or is followed by them as MARC records."""

    def content(
        self, record: Record, holdings: Sequence[Holding], profile: Profile
    ) -> etree._Element:
        if self.holdings == "copies" and holdings:
            record = with_copies(record, holdings)
        if self.holdings != "records":
            return self.element(record, profile, _ignore)
        serial = Serial(record)
        link = serial.idn or "", serial.zdb_id or ""
        collection = elements.new(marcxml.NAMESPACE, "collection")
        collection.append(self.element(only(record, lambda _: False), profile, _ignore))
        for holding in holdings:
            collection.append(
                _marc(as_record(holding, *link, "marc"), profile, _ignore, "Holdings")
            )
        return collection


def _marc(
    record: Record, profile: Profile, lost: Lost, kind: str = "Bibliographic"
) -> etree._Element:
    """Clients of the ZDB's server tell titles from holdings by the ``type``."""
    element = marcxml.element(record, profile, lost)
    element.set("type", kind)
    return element


def _ignore(lost: object) -> None:
    """A response has no place to say which fields its schema cannot hold."""


SCHEMAS = (
    Schema(
        "MARC21-xml",
        "MARC 21 in MARCXML",
        marcxml.NAMESPACE,
        (
            *("marcxml", "marc21", "info:srw/schema/1/marcxml-v1.1"),
            "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd",
        ),
        _marc,
    ),
    Schema(
        "MARC21plus-xml",
        "MARC 21 in MARCXML, each title followed by its holdings",
        marcxml.NAMESPACE,
        (),
        _marc,
        holdings="records",
    ),
    Schema("PicaPlus-xml", "PICA+ in PPXML", ppxml.NAMESPACE, ("ppxml",), ppxml.element, "copies"),
    Schema(
        "picaxml",
        "PICA+ in PICA-XML",
        "info:srw/schema/5/picaXML-v1.0",
        (),
        picaxml.element,
        "copies",
    ),
    Schema("oai_dc", "Dublin Core", dublin_core.OAI, ("dc",), dublin_core.element),
    Schema(
        "srw_dc",
        "Dublin Core in SRU's own wrapper",
        "info:srw/schema/1/dc-v1.1",
        (dublin_core.SRW,),
        partial(dublin_core.element, wrapper=dublin_core.SRW),
    ),
)
"""The first is the default."""


def named(name: str) -> Schema:
    for schema in SCHEMAS:
        names = (schema.name, schema.identifier, *schema.aliases)
        if not name or name.lower() in map(str.lower, names):
            # Whoever asks by a standard identifier looks for it in the response.
            return schema._replace(name=name) if name.startswith("info:") else schema
    raise Diagnostic(
        Fault.SCHEMA, name, f"use one of {', '.join(schema.name for schema in SCHEMAS)}"
    )
