"""Runs a night and dies by SIGKILL in one step: ``killed.py CONFIG STEP before|after|download``.

``before`` and ``after`` are about that step's commit.
"""

import os
import signal
import sys

from indexer import Catalog, Options
from indexer.engines.whoosh.folder import Folder
from indexer.jobs.nightly.night import Night


def main(config, step, moment):
    names = []
    begin, publish = Night.step, Folder.publish

    def die_at(now):
        if now == moment and names[-1].startswith(step):
            os.kill(os.getpid(), signal.SIGKILL)

    def begin_step(night, name):
        names.append(name)
        return begin(night, name)

    def commit(folder, manifest):
        die_at("before")
        publish(folder, manifest)
        die_at("after")

    def on_progress(progress):
        if progress.phase == "downloading":
            die_at("download")

    Night.step, Folder.publish = begin_step, commit
    Catalog.nightly(config, options=Options(on_progress=on_progress))


if __name__ == "__main__":
    main(*sys.argv[1:])
