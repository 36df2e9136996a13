"""The JSON API, SRU and the search page as one ASGI application. Needs the extra ``[serve]``."""

from indexer.web.app import create_app

__all__ = ["create_app"]
