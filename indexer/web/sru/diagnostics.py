"""SRU's standard diagnostics."""

from __future__ import annotations

from lxml import etree

from indexer.errors import ZetaError
from indexer.query.languages.cql_tokens import CqlError
from indexer.web.refusals import refusal
from indexer.web.sru.elements import add, new

_NAMESPACE = "http://www.loc.gov/zing/srw/diagnostic/"

_NAMES = {
    1: "General system error",
    2: "System temporarily unavailable",
    4: "Unsupported operation",
    5: "Unsupported version",
    6: "Unsupported parameter value",
    7: "Mandatory parameter not supplied",
    8: "Unsupported parameter",
    10: "Query syntax error",
    12: "Too many characters in query",
    13: "Invalid or unsupported use of parentheses",
    14: "Invalid or unsupported use of quotes",
    15: "Unsupported context set",
    16: "Unsupported index",
    19: "Unsupported relation",
    20: "Unsupported relation modifier",
    22: "Unsupported combination of relation and index",
    27: "Empty term unsupported",
    31: "Anchoring character not supported",
    36: "Term in invalid format for index or relation",
    38: "Too many boolean operators in query",
    39: "Proximity not supported",
    46: "Unsupported boolean modifier",
    47: "Cannot process query",
    61: "First record position out of range",
    66: "Unknown schema for retrieval",
    67: "Record not available in this schema",
    71: "Unsupported record packing",
    72: "XPath retrieval unsupported",
    82: "Unsupported sort sequence",
    84: "Too many sort keys to sort",
    88: "Unsupported path for sort",
    110: "Stylesheets not supported",
    120: "Response position out of range",
    121: "Too many terms requested",
}
_BY_REFUSAL = {"bad-query": 36, "bad-request": 16, "too-costly": 47, "busy": 2, "unavailable": 2}


class Diagnostic(ZetaError):
    """`details` is for programs, in the form that the standard gives; `advice` is for people."""

    def __init__(self, number: int, details: str, advice: str = "") -> None:
        super().__init__(_NAMES[number] + (f": {advice}" if advice else ""))
        self.number = number
        self.details = details

    def element(self) -> etree._Element:
        root = new(_NAMESPACE, "diagnostic")
        add(root, "uri", f"info:srw/diagnostic/1/{self.number}")
        add(root, "details", self.details or str(self))
        add(root, "message", self)
        return root


def diagnosed(error: ZetaError) -> Diagnostic:
    if isinstance(error, Diagnostic):
        return error
    if isinstance(error, CqlError):
        return Diagnostic(error.diagnostic, error.details, str(error))
    refused = refusal(error)
    return Diagnostic(_BY_REFUSAL[refused.code], "", refused.message)
