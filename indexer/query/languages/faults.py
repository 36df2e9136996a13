"""What can be wrong with a CQL query or an SRU request, by SRU's list of diagnostics."""

from __future__ import annotations

from enum import Enum


class Fault(Enum):
    """Each is named for what is at fault, and has the standard's number and words."""

    SYSTEM_ERROR = 1, "General system error"
    UNAVAILABLE = 2, "System temporarily unavailable"
    OPERATION = 4, "Unsupported operation"
    VERSION = 5, "Unsupported version"
    PARAMETER_VALUE = 6, "Unsupported parameter value"
    MISSING_PARAMETER = 7, "Mandatory parameter not supplied"
    PARAMETER = 8, "Unsupported parameter"
    SYNTAX = 10, "Query syntax error"
    QUERY_TOO_LONG = 12, "Too many characters in query"
    PARENTHESES = 13, "Invalid or unsupported use of parentheses"
    QUOTES = 14, "Invalid or unsupported use of quotes"
    CONTEXT_SET = 15, "Unsupported context set"
    INDEX = 16, "Unsupported index"
    RELATION = 19, "Unsupported relation"
    RELATION_MODIFIER = 20, "Unsupported relation modifier"
    RELATION_FOR_INDEX = 22, "Unsupported combination of relation and index"
    EMPTY_TERM = 27, "Empty term unsupported"
    ANCHOR = 31, "Anchoring character not supported"
    TERM_FORMAT = 36, "Term in invalid format for index or relation"
    TOO_MANY_OPERATORS = 38, "Too many boolean operators in query"
    PROXIMITY = 39, "Proximity not supported"
    OPERATOR_MODIFIER = 46, "Unsupported boolean modifier"
    CANNOT_PROCESS = 47, "Cannot process query"
    FIRST_RECORD = 61, "First record position out of range"
    SCHEMA = 66, "Unknown schema for retrieval"
    NOT_IN_SCHEMA = 67, "Record not available in this schema"
    PACKING = 71, "Unsupported record packing"
    XPATH = 72, "XPath retrieval unsupported"
    SORT = 80, "Sort not supported"
    SORT_DIRECTION = 82, "Unsupported sort sequence"
    TOO_MANY_SORT_KEYS = 84, "Too many sort keys to sort"
    SORT_INDEX = 88, "Unsupported path for sort"
    STYLESHEET = 110, "Stylesheets not supported"
    RESPONSE_POSITION = 120, "Response position out of range"
    TOO_MANY_TERMS = 121, "Too many terms requested"

    def __init__(self, number: int, words: str) -> None:
        self.number, self.words = number, words
