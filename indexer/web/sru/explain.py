"""The server's description of itself, in ZeeRex."""

from __future__ import annotations

from lxml import etree
from starlette.datastructures import URL

from indexer.catalog import Catalog
from indexer.profile.keys import KeyTable
from indexer.query.languages.cql_indexes import CHOICES, CONTEXT_SETS, INDEXES, SORT_KEYS
from indexer.query.tree import HELD
from indexer.web import limits
from indexer.web.sru import elements
from indexer.web.sru.elements import add
from indexer.web.sru.operations import DEFAULT_RECORDS
from indexer.web.sru.parameters import Parameters
from indexer.web.sru.record_schemas import SCHEMAS

_ZEEREX = "http://explain.z3950.org/dtd/2.0/"


def response(catalog: Catalog, asked: Parameters, url: URL) -> etree._Element:
    explain = elements.new(_ZEEREX, "explain")
    _server(add(explain, "serverInfo", protocol="SRU", version=asked.version), url)
    database = add(explain, "databaseInfo")
    add(database, "title", "Catalogue of serials", lang="en", primary="true")
    add(database, "description", f"{len(catalog):,} titles, served by zeta-index", lang="en")
    _indexes(add(explain, "indexInfo"), catalog.profile.keys)
    schemas = add(explain, "schemaInfo")
    for schema in SCHEMAS:
        entry = add(
            schemas, "schema", name=schema.name, identifier=schema.identifier, retrieve="true"
        )
        add(entry, "title", schema.title)
    config = add(explain, "configInfo")
    add(config, "default", DEFAULT_RECORDS, type="numberOfRecords")
    add(config, "default", SCHEMAS[0].name, type="retrieveSchema")
    add(config, "default", "dnb", type="contextSet")
    add(config, "default", "woe", type="index")
    add(config, "setting", limits.LARGEST_PAGE, type="maximumRecords")
    root = elements.response("explain", asked.version)
    elements.add_record(root, _ZEEREX, asked.packing, explain)
    return root


def _server(info: etree._Element, url: URL) -> None:
    try:
        host, port, path = url.hostname, url.port, url.path
    except ValueError:  # the Host header is the client's, and may be anything
        host, port, path = None, None, "sru"
    add(info, "host", host or "localhost")
    add(info, "port", port or (443 if str(url).startswith("https:") else 80))
    add(info, "database", path.lstrip("/"))


def _indexes(info: etree._Element, keys: KeyTable) -> None:
    for name, identifier in CONTEXT_SETS.items():
        add(info, "set", name=name, identifier=identifier)
    built_in = {index: keys.built_in(key) for index, key in INDEXES.items()}
    for index, key in (built_in | {f"zeta.{key}": key for key in keys.labels}).items():
        context, _, name = index.partition(".")
        if context == "cql" or key is None:
            continue
        choice = CHOICES.get(index)
        has_list = not (choice or key in keys.spans or key == keys.built_in(HELD))
        can = {"search": True, "scan": has_list, "sort": key in SORT_KEYS}
        entry = add(info, "index", **{what: str(yes).lower() for what, yes in can.items()})
        add(entry, "title", choice.label if choice else keys.labels[key], lang="en")
        add(add(entry, "map"), "name", name, set=context)
