"""Brings a fault upon an unchanged `zeta` process, or one of its workers, at a chosen step.

Python runs this file at start-up if its folder is on PYTHONPATH. A step is either ``disk``, the
moment before a file of the index is created, synced, renamed or removed, or ``work``, every so
many function calls. Unlike a timer, that reaches each part of a commit, however short.
"""

import json
import os
import signal
import sys
from collections import Counter
from contextlib import suppress

CALLS_A_STEP = 500


class Saboteur:
    def __init__(self, plan):
        self.plan = plan
        self.job = int(os.environ.setdefault("SABOTEUR_JOB", str(os.getpid())))
        self.role = "job" if self.job == os.getpid() else "worker"
        self.log = os.open(plan["log"], os.O_WRONLY | os.O_APPEND | os.O_CREAT)
        self.steps = Counter()
        self.calls = 0
        self.struck = False

    def start(self):
        self.note("start", "")
        # Tests that run as a shell's background job would hand down that Ctrl-C is ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.addaudithook(self.audit)
        self.real_fsync, os.fsync = os.fsync, self.fsync
        if self.role == "worker":
            sys.setprofile(self.count_call)

    def audit(self, event, arguments):
        if event not in ("open", "os.rename", "os.remove"):
            return
        if str(arguments[0]).startswith(self.plan["index"] + os.sep):
            if self.role == "job" and not self.steps:
                sys.setprofile(self.count_call)
            if event != "open" or arguments[2] & (os.O_WRONLY | os.O_RDWR):
                self.step("disk", f"{event} {os.path.basename(arguments[0])}")  # noqa: PTH119

    def fsync(self, descriptor):
        self.step("disk", f"fsync {os.fstat(descriptor).st_ino}")
        self.real_fsync(descriptor)

    def count_call(self, frame, event, argument):
        if event == "call":
            self.calls += 1
            if self.calls % CALLS_A_STEP == 0:
                self.step("work", frame.f_globals.get("__name__"))

    def step(self, kind, what):
        if self.struck:
            return
        self.steps[kind] += 1
        self.note(kind, what)
        if [self.role, kind, self.steps[kind]] == self.plan["point"]:
            self.struck = True
            sys.setprofile(None)
            self.note("fault", what)
            self.strike(self.plan["fault"])

    def strike(self, fault):
        if fault == "full disk":  # From here on, no file of this process can grow past 20 bytes.
            import resource

            resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))
        elif fault == "dead worker":
            os.kill(os.getpid(), signal.SIGKILL)
        else:
            # Only the first worker to get here: a second signal would cut the clean-up short.
            with suppress(FileExistsError):
                os.close(os.open(self.plan["log"] + ".signalled", os.O_CREAT | os.O_EXCL))
                os.kill(self.job, signal.Signals[fault])

    def note(self, kind, what):
        os.write(self.log, json.dumps([os.getpid(), self.role, kind, what]).encode() + b"\n")


if "SABOTEUR_PLAN" in os.environ:
    Saboteur(json.loads(os.environ["SABOTEUR_PLAN"])).start()
