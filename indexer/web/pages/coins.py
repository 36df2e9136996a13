"""COinS: an OpenURL inside a page, which Zotero and link resolvers pick up."""

from __future__ import annotations

from collections.abc import Mapping
from urllib.parse import quote, urlencode

from indexer.serial import Serial
from indexer.serial.titles import join_title, title_fields

_TITLE_PROPER = "alr"


def context_object(serial: Serial, asked: Mapping[str, str]) -> str:
    """It cites the year, volume and issue that the page was `asked` for."""
    fields = [
        field._replace(subfields=tuple(own for own in field.subfields if own[0] in _TITLE_PROPER))
        for field in title_fields(serial.record)
    ]
    title = join_title(fields)
    keys = {
        "ctx_ver": "Z39.88-2004",
        "ctx_enc": "info:ofi/enc:UTF-8",
        "rft_val_fmt": "info:ofi/fmt:kev:mtx:journal",
        "rfr_id": "info:sid/zeta-index",
        "rft.genre": "journal",
        "rft.jtitle": title,
        "rft.title": title,
        "rft.stitle": next(iter(serial.abbreviated_titles), ""),
        "rft.issn": next(iter(serial.issns), ""),
        "rft.aucorp": next(iter(serial.creators), ""),
        "rft.date": asked.get("year", ""),
        "rft.volume": asked.get("volume", ""),
        "rft.issue": asked.get("issue", ""),
        "rft_dat": f"zdbid={serial.zdb_id}" if serial.zdb_id else "",
    }
    return urlencode({key: value for key, value in keys.items() if value}, quote_via=quote)
