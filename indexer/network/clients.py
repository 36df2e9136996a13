"""HTTP clients that follow the environment's proxy settings, or say which one is at fault."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any
from urllib.request import getproxies, proxy_bypass

import httpx

from indexer.errors import ZetaError

_UNUSABLE = (ImportError, ValueError, httpx.InvalidURL)


def http_client(failure: Callable[[str], ZetaError], **settings: Any) -> httpx.Client:
    """`failure` makes the error to raise. It never hears a setting's value, which may be secret."""
    try:
        return httpx.Client(**settings)
    except OSError as error:
        name = "SSL_CERT_FILE" if os.environ.get("SSL_CERT_FILE") else "SSL_CERT_DIR"
        raise failure(f"the certificates in {name} cannot be read: {error.strerror}") from None
    except _UNUSABLE:
        raise failure(_proxy_fault()) from None


def proxy_note(address: str) -> str:
    """What to add to a failure to connect, which may be the proxy's and not the server's."""
    url, proxies = httpx.URL(address), getproxies()
    scheme = next((each for each in (url.scheme, "all") if proxies.get(each)), None)
    if scheme is None or proxy_bypass(url.host):
        return ""
    return f" (through the proxy in {_variable(scheme)})"


def _proxy_fault() -> str:
    for scheme, proxy in getproxies().items():
        if scheme not in ("http", "https", "all"):
            continue
        try:
            httpx.HTTPTransport(proxy=proxy if "://" in proxy else f"http://{proxy}").close()
        except ImportError:
            mend = "SOCKS needs 'pip install httpx[socks]'"
        except _UNUSABLE:
            mend = "write it as http://HOST:PORT"
        else:
            continue
        return f"the proxy in {_variable(scheme)} cannot be used: {mend}, or unset the variable"
    return (
        f"the proxy exceptions in {_variable('no')} cannot be used: "
        "list host names and plain IP addresses, with commas between them"
    )


def _variable(scheme: str) -> str:
    """The name in lower case wins where both are set."""
    name = f"{scheme}_proxy"
    return name if os.environ.get(name) else name.upper()
