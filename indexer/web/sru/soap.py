"""SRU in a SOAP 1.1 envelope, which is what YAZ sends unless told otherwise."""

from __future__ import annotations

from lxml import etree

from indexer.query.languages.faults import Fault
from indexer.web.sru.diagnostics import Diagnostic
from indexer.web.sru.elements import SRW, add

_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"


def parameters(body: bytes) -> dict[str, str]:
    """The request in an envelope, as a GET would have put it."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    try:
        envelope = etree.fromstring(body, parser)
    except etree.XMLSyntaxError as error:
        raise Diagnostic(
            Fault.SYSTEM_ERROR, "", f"the request is not well-formed XML ({error})"
        ) from None
    request = envelope.find(f"{{{_SOAP}}}Body/{{{SRW}}}*")
    if request is None or envelope.getroottree().docinfo.doctype:  # type: ignore[union-attr]
        raise Diagnostic(
            Fault.OPERATION, "", "send an SRU request in a SOAP 1.1 envelope, without a DOCTYPE"
        )
    given = {etree.QName(each).localname: each.text or "" for each in request.iterfind("*")}
    given.pop("extraRequestData", None)
    return given | {"operation": etree.QName(request).localname.removesuffix("Request")}


def enveloped(response: etree._Element) -> etree._Element:
    envelope = etree.Element(f"{{{_SOAP}}}Envelope", nsmap={"soap": _SOAP})
    add(envelope, "Body").append(response)
    return envelope
