"""SRU's standard diagnostics."""

from __future__ import annotations

from lxml import etree

from indexer.errors import ZetaError
from indexer.query.languages.cql_tokens import CqlError
from indexer.query.languages.faults import Fault
from indexer.web.refusals import refusal
from indexer.web.sru.elements import add, new

_NAMESPACE = "http://www.loc.gov/zing/srw/diagnostic/"

_BY_REFUSAL = {
    "bad-query": Fault.TERM_FORMAT,
    "bad-request": Fault.INDEX,
    "too-costly": Fault.CANNOT_PROCESS,
    "busy": Fault.UNAVAILABLE,
    "unavailable": Fault.UNAVAILABLE,
}


class Diagnostic(ZetaError):
    """`details` is for programs, in the form that the standard gives; `advice` is for people."""

    def __init__(self, fault: Fault, details: str, advice: str = "") -> None:
        super().__init__(fault.words + (f": {advice}" if advice else ""))
        self.number = fault.number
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
        return Diagnostic(error.fault, error.details, str(error))
    refused = refusal(error)
    return Diagnostic(_BY_REFUSAL[refused.code], "", refused.message)
