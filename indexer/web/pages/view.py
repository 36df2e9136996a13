"""What every page needs: its language, its links and its template."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any
from urllib.parse import quote, quote_plus, urlencode

import jinja2
from markupsafe import Markup, escape
from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response

from indexer.errors import UsageError
from indexer.query.highlights import Span
from indexer.web.addresses import is_web_address
from indexer.web.pages.language import Language

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'"
    ),
    "Referrer-Policy": "same-origin",
    "Vary": "Accept-Language",
    "X-Content-Type-Options": "nosniff",
}
_quoted = lru_cache(16384)(quote_plus)


class View:
    def __init__(self, request: Request, asked: dict[str, str] | None = None) -> None:
        """`asked` stands in for the parameters of the address."""
        self._parameters = request.query_params if asked is None else QueryParams(asked)
        self.asked = dict(self._parameters)
        self.record_id: str = request.path_params.get("id", "")
        self.language = Language.chosen(
            self.asked.get("lang", ""), request.headers.get("accept-language", "")
        )
        self.chosen_language = self.language.code if "lang" in self.asked else None
        self.base = quote(request.scope.get("root_path", "").rstrip("/"))

    def all_of(self, name: str) -> list[str]:
        """The values of a parameter that may be repeated."""
        return self._parameters.getlist(name)

    def page_number(self) -> int:
        if not re.fullmatch("0*[1-9][0-9]{0,8}", text := self.asked.get("page", "1")[:20]):
            raise UsageError("page must be a number from 1 on")
        return int(text)

    def url(self, path: str = "", **parameters: object) -> str:
        """A link to one of our pages, under the prefix that we are mounted at."""
        query = _query({**parameters, "lang": self.chosen_language})
        return f"{self.base}/{path}{query}"

    def record_url(self, id: str, **parameters: object) -> str:
        return self.url(f"records/{quote(id, safe='')}", **parameters)

    def changed(self, **changes: object) -> str:
        """A link to this page with other parameters. None removes one."""
        return _query(self._parameters_with(changes)) or "?"

    def link_for(self, name: str, **changes: object) -> Callable[[str], str]:
        """`changed` for many values of one parameter, as a facet has hundreds."""
        parameters = [*self._parameters_with({name: "", **changes}).items()]
        after = 1 + parameters.index((name, ""))
        start, end = _query(dict(parameters[:after])), _query(dict(parameters[after:]))
        end = end.replace("?", "&", 1)
        return lambda value: start + _quoted(value) + end

    def _parameters_with(self, changes: Mapping[str, object]) -> dict[str, object]:
        return {**self.asked, "library": self.all_of("library") or None, **changes}

    def render(self, template: str, status: int = 200, **context: Any) -> Response:
        language = self.language
        html = _templates.get_template(template).render(
            context, view=self, language=language, _=language.translate
        )
        return HTMLResponse(html, status, _HEADERS)


def marked(text: str, highlights: Iterable[Span]) -> Markup:
    """
    >>> marked("a <b> c", [(2, 5)])
    Markup('a <mark>&lt;b&gt;</mark> c')
    """
    parts, done = [], 0
    for start, end in highlights:
        parts.append(
            f"{escape(text[done:start])}<mark>{escape(text[max(start, done) : end])}</mark>"
        )
        done = max(done, end)
    return Markup("".join([*parts, escape(text[done:])]))


def _query(parameters: dict[str, object]) -> str:
    given = {
        name: value if isinstance(value, list | tuple) else str(value)
        for name, value in parameters.items()
        if value is not None
    }
    return f"?{query}" if (query := urlencode(given, doseq=True)) else ""


_templates = jinja2.Environment(
    loader=jinja2.PackageLoader("indexer.web"),
    autoescape=True,
    auto_reload=False,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals.update(marked=marked)
_templates.tests.update(web_address=is_web_address)
