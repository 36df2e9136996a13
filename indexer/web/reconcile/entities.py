"""A serial as an entity: named, suggested while one types, and shown in a preview."""

from __future__ import annotations

import re
from typing import Any
from urllib.parse import quote

from markupsafe import Markup
from starlette.exceptions import HTTPException
from starlette.responses import HTMLResponse, Response

from indexer.catalog import Catalog
from indexer.lists.verdicts import LONGEST_NAME, RowQuestion, is_likely, particulars
from indexer.query.tree import Query
from indexer.serial import Serial

TYPE = {"id": "serial", "name": "Serial"}

_ZDB_ID = re.compile("[0-9]{1,10}-[0-9Xx]")
_POLICY = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
_PREVIEW = Markup("""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>{title}</title>
<style>
body {{ margin: 8px; font: 13px/1.4 system-ui, sans-serif; color: #1d262c; background: #fff }}
a {{ font-weight: bold; color: #0f5680 }}
dl {{ display: grid; grid-template-columns: auto 1fr; gap: 0 1em; margin: 6px 0 }}
dt {{ color: #56636c }}
dd {{ margin: 0 }}
</style>
<a href="{address}" target="_blank" rel="noopener" dir="auto">{title}</a>
<dl>{facts}</dl>
</html>
""")
_FACT = Markup('<dt>{}</dt><dd dir="auto">{}</dd>')


def entity_id(serial: Serial) -> str:
    """The ZDB-ID, which is what people reconcile for. A record without one has its own id."""
    return serial.zdb_id if serial.zdb_id and _ZDB_ID.fullmatch(serial.zdb_id) else serial.id


def entity(serial: Serial) -> dict[str, Any]:
    id = entity_id(serial)
    return {"id": id, "name": serial.title or id, "description": particulars(serial)}


def suggested(catalog: Catalog, prefix: str, page: slice, timeout: float) -> list[dict[str, Any]]:
    """The serial with that id, those that the text names, and then those that it begins."""
    if not (prefix := prefix[:LONGEST_NAME].strip()) or not page.stop:
        return []
    found = RowQuestion(prefix).ask(catalog, page.stop)
    named = [hit for hit in found.hits if is_likely(hit)]
    begun = catalog.search(Query.prefix(prefix, key="tst"), limit=page.stop, timeout=timeout).hits
    if len(named) + len(begun) < page.stop:
        begun += catalog.search(Query.plain(f"{prefix}*"), limit=page.stop, timeout=timeout).hits
    # Half a word is read loosely as many things that it does not begin.
    hits = [*named, *begun] if found.sure or not found.loose else [*begun, *named]
    records = [catalog.get(prefix), *(hit.record for hit in hits)]
    distinct = {record.id: record for record in records if record is not None}
    return [entity(Serial(each)) | {"notable": [TYPE]} for each in list(distinct.values())[page]]


def preview(catalog: Catalog, id: str, base: str) -> Response:
    if (record := catalog.get(id)) is None:
        raise HTTPException(404, "there is no record with this id")
    serial = Serial(record)
    facts = {
        "Original title": serial.original_title,
        "Published": particulars(serial),
        "Numbering": " ; ".join(serial.numbering),
        "Body": " ; ".join(serial.bodies),
        "ISSN": ", ".join(serial.issns),
        "ZDB-ID": serial.zdb_id,
    }
    html = _PREVIEW.format(
        title=serial.title,
        address=f"{base}/records/{quote(serial.id, safe='')}",
        facts=Markup().join(_FACT.format(*fact) for fact in facts.items() if fact[1]),
    )
    return HTMLResponse(html, headers=_POLICY)
