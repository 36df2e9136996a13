"""Runs `zeta` commands under the saboteur without waiting for Python to start and import.

That would be nine tenths of a small job. So this process imports everything once, and forks a job
for each line of its input; the job forks its workers. They are still processes of their own that
share nothing but their pipes.
"""

import gc
import json
import os
import signal
import subprocess
import sys
import tempfile
from functools import partial
from importlib import import_module

from sitecustomize import Saboteur

from indexer import Catalog
from indexer.cli import main
from indexer.jobs.steps import workers

PATIENCE = 120


def warm_up(files):
    for command in ("index", "update", "sync", "rollback", "harvest"):
        import_module(f"indexer.cli.commands.{command}")
    for job in ("update", "sync", "restore", "harvest"):
        import_module(f"indexer.jobs.{job}")
    with tempfile.TemporaryDirectory() as folder:
        Catalog.build(folder, files)
    gc.freeze()


def next_order():
    """Returns only in a child, with what that is to do."""
    for line in sys.stdin.buffer:
        reading, writing = os.pipe()
        if not (job := os.fork()):
            nothing = os.open(os.devnull, os.O_RDWR)
            for descriptor, replacement in enumerate((nothing, nothing, writing)):
                os.dup2(replacement, descriptor)
            sys.stderr = os.fdopen(2, "w", buffering=1, closefd=False)
            return json.loads(line)
        os.close(writing)
        signal.alarm(PATIENCE)
        with os.fdopen(reading) as pipe:  # Workers share it, so this also waits for them.
            errors = pipe.read()
        status = os.waitstatus_to_exitcode(os.waitpid(job, 0)[1])
        signal.alarm(0)
        print(json.dumps([status, errors]), flush=True)
    sys.exit()


def be_worker(saboteur):
    """In place of a new interpreter, once the pipes are connected."""
    sys.setprofile(None)
    gc.freeze()  # No file object of the job may close a descriptor whose number is used again.
    gc.enable()
    os.closerange(3, 1024)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    saboteur.begin()
    workers.serve()


if __name__ == "__main__":
    warm_up(sys.argv[1:])
    sys.argv[1:], plan = next_order()
    subprocess.Popen = partial(subprocess.Popen, preexec_fn=partial(be_worker, Saboteur(plan)))
    main()
