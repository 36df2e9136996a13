"""Building XML from text that may hold anything."""

from __future__ import annotations

import re

from lxml import etree

SRW = "http://www.loc.gov/zing/srw/"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def new(namespace: str, tag: str, **prefixes: str) -> etree._Element:
    """An element that declares its namespace as the default."""
    return etree.Element(f"{{{namespace}}}{tag}", nsmap={None: namespace, **prefixes})  # type: ignore[dict-item]


def add(parent: etree._Element, tag: str, text: object = None, /, **attrib: str) -> etree._Element:
    """A child, in its parent's namespace unless `tag` has one."""
    if not tag.startswith("{"):
        tag = parent.tag[: parent.tag.index("}") + 1] + tag
    child = etree.SubElement(parent, tag, attrib)
    if text is not None:
        child.text = _NOT_IN_XML.sub("\ufffd", str(text))
    return child


def response(operation: str, version: str) -> etree._Element:
    root = new(SRW, f"{operation}Response")
    add(root, "version", version)
    return root


def add_record(
    parent: etree._Element, schema: str, packing: str, content: etree._Element
) -> etree._Element:
    record = add(parent, "record")
    add(record, "recordSchema", schema)
    add(record, "recordPacking", packing)
    if packing == "string":
        add(record, "recordData", etree.tostring(content, encoding="unicode"))
    else:
        add(record, "recordData").append(content)
    return record
