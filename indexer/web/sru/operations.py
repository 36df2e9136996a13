"""searchRetrieve and scan."""

from __future__ import annotations

from lxml import etree

from analyzers import code_key, number_key, phrase_keys
from indexer.catalog import Catalog
from indexer.errors import RecordError
from indexer.holdings import Holding
from indexer.profile import Profile
from indexer.query.languages.cql import parse_scan_clause, parse_sorted_cql
from indexer.query.languages.faults import Fault
from indexer.record import Record
from indexer.web import limits
from indexer.web.sru import record_schemas
from indexer.web.sru.diagnostics import Diagnostic
from indexer.web.sru.elements import add, add_record, response
from indexer.web.sru.parameters import Parameters

DEFAULT_RECORDS = 10
_DEFAULT_TERMS = 20
_DIAGNOSTIC_SCHEMA = "info:srw/schema/1/diagnostics-v1.1"


def search_retrieve(catalog: Catalog, asked: Parameters, timeout: float) -> etree._Element:
    start = asked.number("startRecord", 1, lowest=1)
    if start > (last := limits.LARGEST_OFFSET + 1):
        raise Diagnostic(Fault.FIRST_RECORD, str(start), f"startRecord can be {last} at most")
    # The standard lets a server send fewer records than asked for, and clients page on.
    limit = min(asked.number("maximumRecords", DEFAULT_RECORDS, lowest=0), limits.LARGEST_PAGE)
    schema, packing = record_schemas.named(asked.get("recordSchema")), asked.packing
    profile = catalog.profile
    query, sort = parse_sorted_cql(asked.query("query"), profile.keys.labels)
    sort = sort or _sort_keys(asked.get("sortKeys")) or "relevance"
    result = catalog.search(query, limit=limit, offset=start - 1, sort=sort, timeout=timeout)

    root = response("searchRetrieve", asked.version)
    add(root, "numberOfRecords", result.total)
    if result.hits:
        records = add(root, "records")
        room = limits.MOST_HOLDINGS
        for position, hit in enumerate(result.hits, start):
            holdings = catalog.holdings(hit.id) if schema.holdings else []
            if (room := room - len(holdings)) < 0 and position > start:
                break
            name, content = _content(hit.record, holdings, schema, profile)
            record = add_record(records, name, packing, content)
            if asked.version != "1.1":
                add(record, "recordIdentifier", hit.id)
            add(record, "recordPosition", position)
        if (following := start + len(records)) <= result.total:
            add(root, "nextRecordPosition", following)
    _echo(root, "echoedSearchRetrieveRequest", asked)
    if limit and start > max(result.total, 1):
        add(root, "diagnostics").append(Diagnostic(Fault.FIRST_RECORD, str(start)).element())
    return root


def scan(catalog: Catalog, asked: Parameters) -> etree._Element:
    limit = asked.number("maximumTerms", _DEFAULT_TERMS, lowest=1)
    if limit > limits.LARGEST_PAGE:
        raise Diagnostic(Fault.TOO_MANY_TERMS, str(limits.LARGEST_PAGE))
    position = asked.number("responsePosition", 1, lowest=0)
    if position > limit + 1:
        raise Diagnostic(
            Fault.RESPONSE_POSITION, str(position), "it goes from 0 to maximumTerms + 1"
        )
    keys = catalog.profile.keys
    key, term = parse_scan_clause(asked.query("scanClause"), keys.labels, keys.built_in)
    if position:
        entries = catalog.scan(key, term, limit=limit, before=position - 1)
    else:  # the list begins just after the term
        entries = catalog.scan(key, term, limit=limit + 1)
        spellings = (*phrase_keys(term)[:1], number_key(term), code_key(term))
        entries = entries[1:] if entries and entries[0].key in spellings else entries[:limit]

    root = response("scan", asked.version)
    if entries:
        terms = add(root, "terms")
        for entry in entries:
            element = add(terms, "term")
            add(element, "value", entry.key)
            add(element, "numberOfRecords", entry.records)
    _echo(root, "echoedScanRequest", asked)
    return root


def failure(asked: Parameters, diagnostic: Diagnostic) -> etree._Element:
    root = response(asked.operation, asked.version)
    if asked.operation == "searchRetrieve":
        add(root, "numberOfRecords", 0)
    add(root, "diagnostics").append(diagnostic.element())
    return root


def _content(
    record: Record, holdings: list[Holding], schema: record_schemas.Schema, profile: Profile
) -> tuple[str, etree._Element]:
    """A record that the schema cannot hold keeps its place in the list, as a diagnostic."""
    try:
        return schema.name, schema.content(record, holdings, profile)
    except RecordError as error:
        return _DIAGNOSTIC_SCHEMA, Diagnostic(
            Fault.NOT_IN_SCHEMA, schema.name, str(error)
        ).element()


def _sort_keys(keys: str) -> str | None:
    """SRU 1.1's way to sort: ``path,schema,ascending``, where the path is an index here."""
    if not keys.strip():
        return None
    if len(keys.split()) > 1:
        raise Diagnostic(Fault.TOO_MANY_SORT_KEYS, "1")
    path, _, ascending, *_ = [*keys.strip().split(","), "", ""]
    try:
        _, sort = parse_sorted_cql(f"any sortby {path}")
    except ValueError:
        raise Diagnostic(Fault.SORT_INDEX, path, "use tit or eje") from None
    return f"-{sort}" if ascending in ("0", "false") and sort in ("title", "year") else sort


def _echo(root: etree._Element, tag: str, asked: Parameters) -> None:
    echo = add(root, tag)
    for name, value in asked.echo():
        add(echo, name, value)
