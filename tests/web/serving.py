"""A real server on loopback, in a thread of the test process."""

import os
import shutil
import socket
import threading
from contextlib import contextmanager

import httpx
import pytest
import uvicorn

PATIENCE = 60
"""Seconds after which a test that hangs fails. No test passes or fails by being quick."""


@contextmanager
def served(app):
    """A client for the application. The socket listens from the start, so nothing is polled."""
    config = uvicorn.Config(app, log_config=None, ws="none", lifespan="off")
    server = uvicorn.Server(config)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            with connect(address) as client:
                yield client
        finally:
            server.should_exit = True
            thread.join(PATIENCE)


def connect(address):
    return httpx.Client(base_url=address, trust_env=False, timeout=PATIENCE)


def address_of(client):
    return str(client.base_url).rstrip("/")


def program(name):
    """The path of a program that the tests can do without, except in CI."""
    if path := shutil.which(name):
        return path
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
