"""``zeta serve`` as a process."""

import re
import signal
import socket
import subprocess
import sys

import pytest

from tests.web.serving import PATIENCE, connect

SERVE = [sys.executable, "-m", "indexer", "serve"]


@pytest.mark.parametrize("workers", [1, 2])
def test_it_serves_on_loopback_until_interrupted(index, workers):
    before = {path.name: path.stat().st_mtime_ns for path in index.iterdir()}
    options = [f"--index={index}", "--port=0", f"--workers={workers}", "--cors=*"]
    with subprocess.Popen(SERVE + options, stderr=subprocess.PIPE, text=True) as server:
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
