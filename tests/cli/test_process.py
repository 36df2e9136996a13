"""What only a real process shows: pipes, signals, locales, terminals and imports."""

import json
import os
import select
import signal
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals"),
]

ZETA = [sys.executable, "-m", "indexer"]
PATIENCE = 120
FULL = Path("/dev/full")


def run(*arguments, stdout=subprocess.PIPE, input=b"", **environment):
    return subprocess.run(
        [*ZETA, *arguments],
        input=input,
        stdout=stdout,
        stderr=subprocess.PIPE,
        env=os.environ | environment,
        timeout=PATIENCE,
    )


@pytest.mark.parametrize(
    ("call", "status"), [(["search", "idn ?", "--all"], 0), (["validate", "-"], 1)]
)
def test_a_closed_pipe_is_no_error(call, status):
    reading, writing = os.pipe()
    os.close(reading)
    done = run(*call, stdout=writing, input=b"0500 Abxz\n1109 1987\n\n" * 500)
    os.close(writing)
    assert (done.returncode, done.stderr) == (status, b"")


@pytest.mark.skipif(not FULL.exists(), reason="needs /dev/full")
def test_a_full_disk_fails_a_search_but_not_a_job_that_has_committed(ids):
    with FULL.open("wb") as full:
        done = run("search", "idn ?", stdout=full)
        assert done.stderr == b"zeta: cannot write the output: No space left on device\n"
        assert done.returncode == 3
        done = run("update", "-", "--report", FULL, stdout=full, input=b"003@ $01\n")
    assert (done.returncode, ids("idn 1")) == (1, ["1"])
    assert done.stderr == b"warning: cannot write the report /dev/full: No space left on device\n"


def test_sigterm_cleans_up_and_is_reported():
    command = [*ZETA, "index", "-", "--index", "new", "--report", "report.json"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0) as job:
        job.stdin.write(b"003@ $01\n\n" * 20_000)  # more than a pipe holds: the job is reading
        job.terminate()
        assert job.stderr.read() == b"zeta: stopped by SIGTERM\n"
    assert (job.returncode, Path("new").exists()) == (-signal.SIGTERM, False)
    report = json.loads(Path("report.json").read_text())
    assert (report["status"], report["error"]) == (143, "interrupted")


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_an_ascii_locale_takes_umlauts_and_gives_utf8(encoding):
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = run("search", "tit küstenwarte".encode(encoding), **ascii_only)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "Die Küstenwarte".encode() in done.stdout


def test_a_search_imports_nothing_heavy_but_numpy():
    done = run("search", "tit küstenwarte", PYTHONPROFILEIMPORTTIME="1")
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert (done.returncode, "numpy" in loaded) == (0, True)
    assert not loaded & {"rich", "whoosh", "lxml", "pymarc", "httpx", "fastapi", "filelock"}


class Terminal:
    def __init__(self, *arguments):
        self._screen, device = os.openpty()
        self.process = subprocess.Popen(
            [*ZETA, *arguments], stdin=device, stdout=device, stderr=device
        )
        os.close(device)
        self._unread = b""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self._screen)

    def type(self, keys):
        os.write(self._screen, keys.encode())

    def expect(self, text):
        while text.encode() not in self._unread:
            assert select.select([self._screen], [], [], PATIENCE)[0], self._unread
            self._unread += os.read(self._screen, 4096)
        self._unread = self._unread.partition(text.encode())[2]


def test_a_terminal_shows_progress():
    with Terminal("index", "fixtures/title-history.pica3") as terminal:
        terminal.expect("reading")
        terminal.expect("The index has 3 titles.")
        assert terminal.process.wait(PATIENCE) == 0


def test_the_shell_remembers_earlier_runs():
    pytest.importorskip("readline")
    for keys in ("f idn 8100006?\n", "\x10\x10\n"):  # Ctrl-P recalls a line
        with Terminal("shell") as terminal:
            terminal.expect("zeta> ")
            terminal.type(keys)
            terminal.expect("s1: 3 hits")
            terminal.expect("zeta> ")
            terminal.type("q\n")
            assert terminal.process.wait(PATIENCE) == 0
