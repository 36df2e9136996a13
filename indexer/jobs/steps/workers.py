"""Running one task in several processes.

Workers are plain child interpreters that talk pickle over their pipes. Unlike `multiprocessing`,
that neither forks an application's threads nor imports its main module again, and a worker
cannot outlive its parent: when its input closes, it ends.
"""

from __future__ import annotations

import gc
import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any, Generic, Protocol, TypeVar

from indexer.errors import StorageError, ZetaError

_In = TypeVar("_In", contravariant=True)
_Out = TypeVar("_Out", covariant=True)

GC_THRESHOLDS = 200_000, 50, 100  # a build keeps millions of objects and makes few cycles

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


class Task(Protocol[_In, _Out]):
    """Each worker gets a copy, calls `run` with some of the batches, and at last `finish`."""

    def run(self, batch: _In) -> _Out: ...

    def finish(self) -> Any: ...


class Pool(Generic[_In, _Out]):
    """With one worker, the task runs in this process."""

    def __init__(self, task: Task[_In, _Out]) -> None:
        self._task = task

    def map(self, batches: Iterable[_In]) -> Iterator[_Out]:
        """The results in the order of the batches."""
        return map(self._task.run, batches)

    def finish(self) -> list[Any]:
        return [self._task.finish()]


@contextmanager
def pool(task: Task[_In, _Out], workers: int) -> Iterator[Pool[_In, _Out]]:
    if workers == 1:
        yield Pool(task)
        return
    processes = _Processes(task, workers)
    try:
        processes.start()
        yield processes
    finally:
        processes.stop()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Processes(Pool[_In, _Out]):
    def __init__(self, task: Task[_In, _Out], count: int) -> None:
        super().__init__(task)
        self._count = count
        self._workers: list[_Worker] = []
        self._idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
        self._threads = ThreadPoolExecutor(count)

    def start(self) -> None:
        for _ in range(self._count):
            self._workers.append(_Worker())
        for worker in self._workers:
            worker.send(self._task)
            self._idle.put(worker)

    def map(self, batches: Iterable[_In]) -> Iterator[_Out]:
        # The others go on while one worker writes a segment, but memory stays bounded.
        waiting: deque[Future[_Out]] = deque()
        free = threading.Semaphore(2 * self._count)
        for batch in batches:
            free.acquire()
            waiting.append(self._threads.submit(self._run, batch))
            waiting[-1].add_done_callback(lambda _: free.release())
            while waiting and waiting[0].done():
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()

    def finish(self) -> list[Any]:
        return list(self._threads.map(lambda worker: worker.call("finish"), self._workers))

    def stop(self) -> None:
        for worker in self._workers:
            worker.process.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close()

    def _run(self, batch: _In) -> Any:
        worker = self._idle.get()
        try:
            return worker.call("run", batch)
        finally:
            self._idle.put(worker)


class _Worker:
    def __init__(self) -> None:
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _START, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,  # Ctrl-C is for the parent, which then ends the workers
            )
        except OSError as error:
            raise StorageError(f"cannot start a worker ({error}): try --workers 1") from None
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        self._input, self._output = self.process.stdin, self.process.stdout

    def send(self, message: object) -> None:
        with self._alive():
            pickle.dump(pickle.dumps(message, pickle.HIGHEST_PROTOCOL), self._input)
            self._input.flush()

    def call(self, method: str, *arguments: object) -> Any:
        self.send((method, arguments))
        with self._alive():
            result = pickle.load(self._output)
        if isinstance(result, Exception):
            raise result
        return result

    def close(self) -> None:
        self.process.wait()
        self._output.close()
        with suppress(OSError):
            self._input.close()

    @contextmanager
    def _alive(self) -> Iterator[None]:
        try:
            yield
        except (OSError, EOFError, pickle.UnpicklingError):
            self.process.kill()
            status = self.process.wait()
            cause = f"signal {-status}" if status < 0 else f"status {status}"
            raise StorageError(
                f"worker process {self.process.pid} died ({cause}); "
                "if memory ran out, try fewer --workers"
            ) from None


def serve() -> None:
    """A worker's life."""
    output = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    sys.stdout = sys.stderr
    messages: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(messages,), daemon=True).start()
    gc.set_threshold(*GC_THRESHOLDS)
    task = pickle.loads(messages.get())
    while True:
        method, arguments = pickle.loads(messages.get())
        try:
            result = getattr(task, method)(*arguments)
        except ZetaError as error:
            result = error
        except MemoryError:
            result = StorageError("a worker ran out of memory: try fewer --workers")
        except Exception:
            result = RuntimeError(f"a worker failed:\n{traceback.format_exc()}")
        try:
            pickle.dump(result, output, pickle.HIGHEST_PROTOCOL)
            output.flush()
        except OSError:
            os._exit(1)


def _listen(messages: queue.SimpleQueue[bytes]) -> None:
    """Pass messages on, and end the process, whatever it is doing, once the parent is gone."""
    try:
        while True:
            messages.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)
