"""``zeta serve`` as a process."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager

import psutil
import pytest

from indexer import ZetaError
from indexer.web.supervisor import Supervisor
from tests.web.serving import PATIENCE, connect

pytestmark = pytest.mark.slow

SERVE = [sys.executable, "-m", "indexer", "serve"]

# Only the name goes: socketpair, which asyncio needs, is there on Windows too.
WITHOUT_AF_UNIX = """
import functools, socket
socket.socketpair = functools.partial(socket.socketpair, socket.AF_UNIX)
del socket.AF_UNIX
"""


@contextmanager
def running(index, *options, **settings):
    """The server's process, and a function that gives a path's status on a new connection."""
    command = [*SERVE, f"--index={index}", "--port=0", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **settings) as server:
        try:
            with connect(server.stderr.readline().split()[-1]) as client:
                client.headers["Connection"] = "close"
                yield server, lambda path="/api/search?q=jahrbuch": client.get(path).status_code
        finally:
            server.terminate()
        assert "Traceback" not in server.communicate(timeout=PATIENCE)[1]
        assert server.returncode == 0


@pytest.fixture
def copy(index, tmp_path):
    return shutil.copytree(index, tmp_path / "index")


def cut_short(folder):
    for path in folder.glob("*.trm"):
        os.truncate(path, 0)


@pytest.mark.parametrize("workers", [1, 2])
def test_it_serves_on_loopback_until_interrupted(index, workers):
    before = {path.name: path.stat().st_mtime_ns for path in index.iterdir()}
    options = [f"--index={index}", "--port=0", f"--workers={workers}", "--cors=*"]
    in_background = ["sh", "-c", 'trap "" INT; exec "$@"', "sh"] * (workers == 1)
    command = in_background + SERVE + options
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            greeting = server.stderr.readline()
            told = re.fullmatch(r"Serving 27 records at (http://127\.0\.0\.1:\d+/)\n", greeting)
            assert told, greeting
            with connect(told[1]) as client:
                response = client.get("/api/search?q=jahrbuch", headers={"Origin": "http://a"})
        finally:
            server.send_signal(signal.SIGINT)
        assert (server.wait(PATIENCE), server.stderr.read()) == (0, "")
    assert response.json()["total"] == 2
    assert response.headers["access-control-allow-origin"] == "*"
    assert {path.name: path.stat().st_mtime_ns for path in index.iterdir()} == before


def test_no_worker_outlives_a_killed_server(index):
    command = [*SERVE, f"--index={index}", "--port=0", "--workers=2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            with connect(server.stderr.readline().split()[-1]) as client:
                assert client.get("/health").status_code == 200
        finally:
            server.kill()
        server.communicate(timeout=PATIENCE)  # the pipe ends only with the last worker


def test_several_workers_need_no_unix_sockets(index, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_AF_UNIX)
    paths = filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    with running(index, "--workers=2", env=environment) as (_, status):
        assert status() == 200


@pytest.mark.parametrize("workers", [1, 2])
def test_damage_is_an_outage_that_ends_by_itself_even_if_workers_die(index, copy, workers):
    with running(copy, f"--workers={workers}") as (server, status):
        assert status() == 200
        cut_short(copy)
        assert {status() for _ in range(5)} == {503}

        children = psutil.Process(server.pid).children()
        for worker in [each for each in children if "spawn_main" in " ".join(each.cmdline())]:
            worker.send_signal(signal.SIGBUS)
        ended = (line for line in server.stderr if f"ended (signal {signal.SIGBUS:d})" in line)
        assert len([next(ended) for _ in range(workers)]) == workers
        assert [status(path) for path in ("/health", "/?q=a", "/records/1")] == [503] * 3

        shutil.copytree(index, copy, dirs_exist_ok=True)
        assert {status() for _ in range(5)} == {200}


def test_it_starts_over_a_damaged_index(index, copy):
    cut_short(copy)
    with running(copy, "--workers=1") as (_, status):
        assert status() == 503
        shutil.copytree(index, copy, dirs_exist_ok=True)
        assert status() == 200


def test_it_does_not_start_without_an_index(tmp_path):
    command = [*SERVE, f"--index={tmp_path}", "--port=0"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 3
    assert str(tmp_path) in done.stderr


def test_workers_that_can_never_start_end_the_server():
    with Supervisor(int, 1) as supervisor, pytest.raises(ZetaError, match="each time it starts"):
        supervisor.watch()


@pytest.mark.parametrize(
    ("option", "status", "told"),
    [("--workers=1", 3, "choose another with --host or --port"), ("--cors=opac", 2, "no origin")],
)
def test_it_says_why_it_cannot_start(index, option, status, told):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [*SERVE, f"--index={index}", f"--port={taken.getsockname()[1]}", option]
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == status
    (line,) = done.stderr.splitlines()
    assert told in line


def test_it_names_the_missing_extra(index):
    script = "import sys; sys.modules['fastapi'] = None; from indexer.cli import main; main()"
    command = [sys.executable, "-c", script, "serve", f"--index={index}"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 3
    assert "serving needs fastapi: install zeta-index with its extra [serve]" in done.stderr
