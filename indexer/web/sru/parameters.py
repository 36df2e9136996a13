"""The parameters of an SRU request."""

from __future__ import annotations

import re
from collections.abc import Mapping

from indexer.query.languages.faults import Fault
from indexer.web import limits
from indexer.web.sru.diagnostics import Diagnostic

_VERSIONS = ("1.1", "1.2")
_OF_OPERATION = {
    "explain": ("recordPacking",),
    "scan": ("scanClause", "responsePosition", "maximumTerms"),
    "searchRetrieve": (
        *("query", "startRecord", "maximumRecords"),
        *("recordPacking", "recordSchema", "sortKeys"),
    ),
}
# Clients of the ZDB's server may still send the token that it once asked for.
_KNOWN = {"operation", "version", "resultSetTTL", "accessToken"}.union(*_OF_OPERATION.values())
_DECLINED = {"stylesheet": Fault.STYLESHEET, "recordXPath": Fault.XPATH}


class Parameters:
    """An empty parameter counts as absent, and `operation` and `version` may be left out."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self._given = {name: value for name, value in given.items() if value}
        implied = "searchRetrieve" if "query" in given else "scan" if "scanClause" in given else ""
        self._operation = self.get("operation", implied or "explain")

    @property
    def operation(self) -> str:
        """The operation whose kind of response is due."""
        return self._operation if self._operation in _OF_OPERATION else "explain"

    @property
    def version(self) -> str:
        return "1.1" if self.get("version") == "1.1" else "1.2"

    @property
    def packing(self) -> str:
        packing = self.get("recordPacking", "xml")
        if packing not in ("xml", "string"):
            raise Diagnostic(Fault.PACKING, packing, "use xml or string")
        return packing

    def check(self) -> None:
        if self.get("version", self.version) not in _VERSIONS:
            raise Diagnostic(Fault.VERSION, _VERSIONS[-1], f"use {' or '.join(_VERSIONS)}")
        if self._operation not in _OF_OPERATION:
            raise Diagnostic(
                Fault.OPERATION, self._operation, f"use one of {', '.join(_OF_OPERATION)}"
            )
        for name in self._given:
            if name not in _KNOWN and not name.startswith("x-"):
                raise Diagnostic(_DECLINED.get(name, Fault.PARAMETER), name)

    def get(self, name: str, default: str = "") -> str:
        return self._given.get(name, default)

    def query(self, name: str) -> str:
        if not (text := self.get(name)):
            raise Diagnostic(Fault.MISSING_PARAMETER, name)
        if len(text) > limits.LONGEST_QUERY:
            raise Diagnostic(Fault.QUERY_TOO_LONG, str(limits.LONGEST_QUERY))
        return text

    def number(self, name: str, default: int, lowest: int) -> int:
        text = self.get(name, str(default)).strip()
        if not re.fullmatch("-?[0-9]{1,18}", text) or int(text) < lowest:
            raise Diagnostic(
                Fault.PARAMETER_VALUE, name, f"{name} is a whole number from {lowest} up"
            )
        return int(text)

    def echo(self) -> list[tuple[str, str]]:
        """The operation's own parameters that were given, in the order of the response's schema."""
        names = _OF_OPERATION[self.operation]
        return [("version", self.version), *((n, self.get(n)) for n in names if self.get(n))]
